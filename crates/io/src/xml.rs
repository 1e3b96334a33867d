//! Text into XML, escaped as canonical XML has it, so that any reader gets the same text back.

/// Whether this is one of the names in the RDF namespace that RDF/XML keeps for its own syntax.
pub fn is_syntax_name(local: &str) -> bool {
    matches!(
        local,
        "RDF"
            | "Description"
            | "li"
            | "ID"
            | "about"
            | "parseType"
            | "resource"
            | "nodeID"
            | "datatype"
            | "aboutEach"
            | "aboutEachPrefix"
            | "bagID"
    )
}

pub const ITS: &str = "http://www.w3.org/2005/11/its";

pub fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, b"&<>\r");
}

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, b"&<\"\t\n\r");
    out.push('"');
}

#[inline]
fn push_escaped<const N: usize>(out: &mut String, mut text: &str, special: &[u8; N]) {
    let is_special = |byte: u8| special.iter().fold(false, |found, &it| found | (it == byte));
    // Most text has none, which a test without an early exit finds out many bytes at a time.
    if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return out.push_str(text);
    }
    while let Some(at) = text.bytes().position(is_special) {
        out.push_str(&text[..at]);
        out.push_str(match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\t' => "&#x9;",
            b'\n' => "&#xA;",
            _ => "&#xD;",
        });
        text = &text[at + 1..];
    }
    out.push_str(text);
}
