//! The character classes of Turtle's and XML's names, which are nearly the same.

/// `PN_CHARS_BASE`
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(u32::from(c),
            0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF
            | 0x200C..=0x200D | 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF
            | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD | 0x10000..=0xEFFFF)
}

/// `PN_CHARS_U`, and the first character of an XML name.
pub fn is_name_start(c: char) -> bool {
    is_letter(c) || c == '_'
}

/// `PN_CHARS` and the dot, and any character of an XML name.
pub fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// `PN_PREFIX`, or nothing.
pub fn is_prefix(name: &str) -> bool {
    name.is_empty() || name.starts_with(is_letter) && is_blank_label(name)
}

pub fn is_blank_label(label: &str) -> bool {
    label.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit())
        && label.chars().all(is_name_char)
        && !label.ends_with('.')
}

/// `PN_LOCAL` without backslashes, or nothing.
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

/// `NCName`
pub fn is_xml_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_name_char)
}

/// `Char` of XML 1.0
pub fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// `LANG_DIR`, without the `@` and the direction.
pub fn is_language_tag(tag: &str) -> bool {
    let mut parts = tag.split('-');
    let is_all =
        |part: &str, test: fn(&u8) -> bool| !part.is_empty() && part.as_bytes().iter().all(test);
    parts.next().is_some_and(|language| is_all(language, u8::is_ascii_alphabetic))
        && parts.all(|part| is_all(part, u8::is_ascii_alphanumeric))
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
