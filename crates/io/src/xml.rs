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
    push_escaped(out, text, &['&', '<', '>', '\r']);
}

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, &['&', '<', '"', '\t', '\n', '\r']);
    out.push('"');
}

fn push_escaped(out: &mut String, mut text: &str, special: &[char]) {
    while let Some(at) = text.find(special) {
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
