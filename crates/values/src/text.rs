//! Strings, booleans and binary data.

use std::borrow::Cow;

use rdfs_reasoner_vocab::names;

pub fn string(lexical: &str) -> Option<Cow<'_, str>> {
    lexical.chars().all(names::is_xml_char).then_some(lexical.into())
}

pub fn is_normalized(text: &str) -> bool {
    !text.bytes().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r'))
}

pub fn is_token(text: &str) -> bool {
    is_normalized(text) && !text.starts_with(' ') && !text.ends_with(' ') && !text.contains("  ")
}

pub fn is_name_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c == ':' || names::is_name_char(c))
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c| c == ':' || names::is_name_start(c)) && is_name_token(text)
}

pub fn is_local_name(text: &str) -> bool {
    names::is_xml_name(text)
}

pub fn is_language(text: &str) -> bool {
    text.split('-').all(|part| part.len() <= 8) && names::is_language_tag(text)
}

pub fn boolean(lexical: &str) -> Option<Cow<'_, str>> {
    match lexical {
        "true" | "1" => Some("true".into()),
        "false" | "0" => Some("false".into()),
        _ => None,
    }
}

pub fn hex(lexical: &str) -> Option<Cow<'_, str>> {
    let is_hex =
        lexical.len().is_multiple_of(2) && lexical.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hex.then(|| lexical.to_ascii_uppercase().into())
}

/// The key is the text without its spaces.
pub fn base64(lexical: &str) -> Option<Cow<'_, str>> {
    let key = lexical.replace(' ', "");
    // The bits that padding leaves over must be zero, so each value has one key.
    let digits = match key.as_bytes() {
        [digits @ .., b'=', b'='] if b"AQgw".contains(digits.last()?) => digits,
        [digits @ .., b'='] if b"AEIMQUYcgkosw048".contains(digits.last()?) => digits,
        [.., b'='] => return None,
        digits => digits,
    };
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
    if !is_token(lexical) || !key.len().is_multiple_of(4) || !digits.iter().all(is_digit) {
        return None;
    }
    Some(key.into())
}
