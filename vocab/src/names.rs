//! The character classes of XML's names, and the grammar of language tags.
//!
//! Turtle builds its names from the same classes, and XSD its string types, so both the parsers
//! and the values of literals need them.

/// Whether this is one of Turtle's `PN_CHARS_BASE`.
#[inline]
pub fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(u32::from(c),
            0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF
            | 0x200C..=0x200D | 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF
            | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD | 0x10000..=0xEFFFF)
}

/// Whether an XML name may start with this. Turtle calls these characters `PN_CHARS_U`.
#[inline]
pub fn is_name_start(c: char) -> bool {
    is_letter(c) || c == '_'
}

/// Whether an XML name may hold this. These are Turtle's `PN_CHARS`, and the dot.
#[inline]
pub fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// Whether this is an `NCName`: an XML name without a colon.
#[inline]
pub fn is_xml_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_name_char)
}

/// Whether XML 1.0 allows this character at all.
#[inline]
pub fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Whether this is Turtle's `LANG_DIR`, without the `@` and the direction.
#[inline]
pub fn is_language_tag(tag: &str) -> bool {
    let mut parts = tag.split('-');
    let is_all =
        |part: &str, test: fn(&u8) -> bool| !part.is_empty() && part.as_bytes().iter().all(test);
    parts.next().is_some_and(|language| is_all(language, u8::is_ascii_alphabetic))
        && parts.all(|part| is_all(part, u8::is_ascii_alphanumeric))
}
