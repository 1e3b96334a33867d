//! Tells the syntax from the first bytes and the name.
//!
//! The four text formats are not told apart here: their parser does that as it goes.

use rdfs_reasoner_store::vocab::RDF;

use crate::{Error, ErrorKind, Format, Phrase, Result, Setting, names, phrase};

pub(super) const HEAD_BYTES: usize = 8 << 10;

/// The format of a document that starts with `head`, and whose file name suggests `named`. It is
/// `None` for one of the text formats, if the name does not say which.
pub(super) fn format(head: &[u8], named: Option<Format>) -> Result<Option<Format>> {
    let start = head.trim_ascii_start();
    if named == Some(Format::Html) && is_page(start) {
        return Ok(named);
    }
    if let Some((what, hint)) = something_else(head, start) {
        let error =
            Error::new(ErrorKind::Unsupported, format!("this is {what}, not an RDF syntax"));
        return Err(error.with_hint(hint));
    }
    // XHTML may have `rdf:RDF` inside. If it has not, the XML reader says that it is a page.
    let may_hold_rdf =
        named == Some(Format::RdfXml) && memchr::memmem::find(start, RDF.as_bytes()).is_some();
    if is_html(start) && !may_hold_rdf {
        let error = Error::new(ErrorKind::Unsupported, "this is an HTML page, not an RDF syntax");
        return Err(error.with_hint(raw_file_hint()));
    }
    Ok(match start {
        [] if head.len() == HEAD_BYTES => named,
        [b'<', ..] if is_xml(start) || has_bare_root(start, named) => Some(Format::RdfXml),
        [b'{' | b'[', ..] if named == Some(Format::JsonLines) && is_whole_on_its_line(start) => {
            named
        }
        [b'{' | b'[', ..] if is_json(start, named) => Some(Format::JsonLd),
        _ => named.filter(|format| format.is_like_turtle()),
    })
}

/// Replaces the error's hint if the text does not look like the format that the user forced.
pub(super) fn with_likely_format(error: Error, forced: Format, head: &[u8]) -> Error {
    let is_text = forced.is_like_turtle();
    let looks_like = match format(head, Some(forced)) {
        _ if forced == Format::JsonLines => return error,
        Ok(Some(other)) if other != forced => other.title(),
        Ok(None) if !is_text => "another syntax",
        _ => return error,
    };
    error.with_only_hint(phrase![
        format!("this looks like {looks_like}, so try without "),
        Setting::InputFormat
    ])
}

/// Whether a file that is named as a page may be one, and is not plainly RDF of another kind.
fn is_page(start: &[u8]) -> bool {
    let has = |text: &[u8]| memchr::memmem::find(&start.to_ascii_lowercase(), text).is_some();
    let starts_as_rdf =
        ["@prefix", "@base", "prefix ", "base ", "_:", "{", "["].iter().any(|it| begins(start, it));
    let first_word =
        start.split(|byte| byte.is_ascii_whitespace() || *byte == b'>').next().unwrap_or(start);
    let is_iri = first_word.starts_with(b"<") && first_word.windows(3).any(|it| it == b"://");
    !starts_as_rdf && !is_iri && (!has(b"<rdf:rdf") || has(b"<html"))
}

fn is_xml(mut start: &[u8]) -> bool {
    // `<?a?>` is a processing instruction or a relative IRI, and what follows tells which.
    while start.starts_with(b"<?")
        && let Some(end) = memchr::memmem::find(start, b"?>")
        && !start[..end].iter().any(u8::is_ascii_whitespace)
        && let rest @ [b'<', ..] = start[end + 2..].trim_ascii_start()
    {
        start = rest;
    }
    // An IRI holds no white space, and a root element needs some before its first xmlns.
    let tag = start.split(|&byte| byte == b'>').next().unwrap_or(start);
    let mut words = tag[1..].split(u8::is_ascii_whitespace);
    let is_name = words.next().is_some_and(|name| !name.contains(&b'/') && !name.starts_with(b"<"));
    start.starts_with(b"<!--")
        || tag == b"<rdf:RDF"
        || is_name && words.any(|word| matches!(tag[1], b'?' | b'!') || word.contains(&b'='))
}

/// `<reply>` is a root element or a relative IRI. It is the former if a namespace is declared before
/// anything that could hide that in Turtle, or if an element that starts that early also ends.
fn has_bare_root(start: &[u8], named: Option<Format>) -> bool {
    let text = String::from_utf8_lossy(start);
    let plain = text.split(['"', '\'', '#']).next().unwrap_or_default();
    let has_namespace = plain.split_ascii_whitespace().any(|word| word.starts_with("xmlns"))
        && plain.trim_end().ends_with('=');
    let first_end =
        text.split_once("</").and_then(|(before, after)| Some((before, after.split_once('>')?.0)));
    let has_end = first_end.is_some_and(|(before, name)| {
        names::is_xml_name(name)
            && before[..before.len().min(plain.len())].contains(&format!("<{name}"))
    });
    let may_be_xml = named == Some(Format::RdfXml) || named.is_none() && text.contains(" xmlns");
    let root = text[1..].split('>').next().unwrap_or_default();
    names::is_xml_name(root) && (has_namespace || has_end && may_be_xml)
}

fn is_json(start: &[u8], named: Option<Format>) -> bool {
    let mut signs = start.iter().filter(|byte| !byte.is_ascii_whitespace());
    match (signs.next(), signs.next(), signs.next()) {
        (_, Some(b'"'), _) | (Some(b'['), Some(b'{' | b'[' | b'0'..=b'9'), _) => true,
        (_, Some(b']' | b'}'), None) => true,
        _ => named == Some(Format::JsonLd) && !start.contains(&b'<'),
    }
}

/// Whether the first line of some JSON may be a whole document. One that ends with `{`, `[` or `,`
/// is the start of a document that is laid out over many lines.
fn is_whole_on_its_line(start: &[u8]) -> bool {
    let line = start.split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or(start);
    line.len() == start.len() || !matches!(line.trim_ascii_end(), [.., b'{' | b'[' | b','])
}

pub(super) const SAVE_FROM_OWL: &str =
    "save it as RDF/XML or Turtle, with Protégé or `robot convert`";

pub(super) fn raw_file_hint() -> Phrase {
    let text = "the download may have fetched a web page: get the raw file; to read the page itself, pass ";
    phrase![text, (Setting::InputFormat, "html")]
}

fn is_html(start: &[u8]) -> bool {
    ["<!doctype html", "<html>", "<html ", "<html\n", "<html\r"].iter().any(|it| begins(start, it))
}

/// Whether `text` starts with `word`, in upper or lower case.
fn begins(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
}

/// What the file is and what to do about it, if it is something that is often mistaken for RDF.
fn something_else(head: &[u8], start: &[u8]) -> Option<(&'static str, &'static str)> {
    let lines = || start.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii_start);
    let first =
        lines().find(|line| !line.is_empty() && !line.starts_with(b"#")).unwrap_or_default();
    let calls = |word: &str| {
        first
            .strip_prefix(word.as_bytes())
            .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"("))
    };
    let is_frame =
        |line: &[u8]| line.trim_ascii_end() == b"Ontology:" || line.starts_with(b"Ontology: <");
    let convert = "convert it to Turtle or N-Triples first";
    Some(if begins(start, "version https://git-lfs") {
        ("a Git LFS pointer", "run `git lfs pull` to get the file itself")
    } else if calls("Prefix") || calls("Ontology") {
        ("OWL functional syntax", SAVE_FROM_OWL)
    } else if is_frame(first) || first.starts_with(b"Prefix: ") && lines().any(is_frame) {
        ("OWL Manchester syntax", SAVE_FROM_OWL)
    } else if first.starts_with(b"format-version: ") {
        ("an OBO file", SAVE_FROM_OWL)
    } else if begins(start, "$HDT") {
        ("an HDT file", convert)
    } else if begins(start, "%PDF-")
        || head.starts_with(b"\x89PNG")
        || head.starts_with(b"\xFF\xD8\xFF")
    {
        ("a PDF or an image", "extract its XMP packet first, with `exiftool -xmp -b`")
    } else if head.starts_with(b"7z\xBC\xAF")
        || head.starts_with(b"Rar!\x1A")
        || head.starts_with(b"\x04\x22\x4D\x18")
    {
        ("a 7z, RAR or LZ4 archive", "unpack it first")
    } else {
        return None;
    })
}
