//! The grammar of Turtle's names and numbers. What it shares with XML comes from the vocabulary.

use rdfs_reasoner_store::vocab::names::is_letter;
pub use rdfs_reasoner_store::vocab::names::{
    is_language_tag, is_name_char, is_name_start, is_xml_char, is_xml_name,
};

/// Whether this is a `PN_PREFIX`, or is empty.
pub fn is_prefix(name: &str) -> bool {
    name.is_empty() || name.starts_with(is_letter) && is_blank_label(name)
}

/// Whether this may follow `_:` in a `BLANK_NODE_LABEL`.
pub fn is_blank_label(label: &str) -> bool {
    label.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit())
        && label.chars().all(is_name_char)
        && !label.ends_with('.')
}

/// Whether this is a `PN_LOCAL` without backslashes, or is empty.
pub fn is_local_name(name: &str) -> bool {
    let may_start = |c: char| is_name_start(c) || matches!(c, '0'..='9' | ':' | '%');
    let is_allowed = |(at, c): (usize, char)| match c {
        '%' => {
            name.get(at + 1..at + 3).is_some_and(|hex| hex.bytes().all(|b| b.is_ascii_hexdigit()))
        }
        _ => c == ':' || is_name_char(c),
    };
    name.is_empty()
        || name.starts_with(may_start)
            && name.char_indices().all(is_allowed)
            && !name.ends_with('.')
}

/// The datatype's name in XSD and the length of the Turtle number that `text` starts with.
pub fn number(text: &[u8]) -> Option<(&'static str, usize)> {
    let digits =
        |from: usize| text.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
    let after_sign = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let whole = digits(after_sign(0));
    let point = after_sign(0) + whole;
    let has_point = text.get(point) == Some(&b'.');
    let fraction = if has_point { digits(point + 1) } else { 0 };
    let end = point + usize::from(has_point) + fraction;
    let exponent = matches!(text.get(end), Some(b'e' | b'E')).then(|| after_sign(end + 1));
    match exponent.filter(|&start| digits(start) > 0) {
        _ if whole + fraction == 0 => None,
        Some(start) => Some(("double", start + digits(start))),
        None if fraction > 0 => Some(("decimal", end)),
        None => Some(("integer", point)),
    }
}

/// Whether Turtle can write this literal without quotes or its datatype.
pub fn is_bare(value: &str, datatype: &str) -> bool {
    datatype.strip_prefix(rdfs_reasoner_store::vocab::XSD).is_some_and(|name| {
        name == "boolean" && matches!(value, "true" | "false")
            || number(value.as_bytes()) == Some((name, value.len()))
    })
}
