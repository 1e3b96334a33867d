//! A term's *canonical text* is the term in canonical N-Triples. Equal terms have equal text, so
//! the dictionary compares bytes, and writing a term is a copy.

use std::borrow::Cow;
use std::fmt::Write;

use oxrdf::{
    BaseDirection, BlankNode, BlankNodeRef, Literal, LiteralRef, NamedNode, NamedNodeRef, Term,
    TermRef,
};

use crate::vocab;

/// Whether the grammar allows this byte between `<` and `>` only as an escape.
#[inline]
pub fn is_barred_from_iri(byte: u8) -> bool {
    // `|`, not `||`, so that a loop over this vectorizes.
    (byte <= b' ')
        | (byte == b'"')
        | (byte == b'<')
        | (byte == b'>')
        | (byte == b'\\')
        | (byte == b'^')
        | (byte == b'`')
        | (byte.wrapping_sub(b'{') < 3)
}

/// Whether the IRI is written without escapes.
#[inline]
pub fn is_plain_iri(iri: &str) -> bool {
    !has_any(iri.as_bytes(), is_barred_from_iri)
}

/// Whether the string is surely written without escapes.
#[inline]
pub fn is_plain_string(value: &str) -> bool {
    // 0xEF starts U+FFFE and U+FFFF.
    !has_any(value.as_bytes(), |byte| {
        (byte < b' ') | (byte == b'"') | (byte == b'\\') | (byte == 0x7F) | (byte == 0xEF)
    })
}

/// Tests 16 bytes at a time, the last 16 overlapping the others, so that all of it vectorizes.
#[inline]
fn has_any(text: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = text.last_chunk::<16>() else { return text.iter().any(|&byte| test(byte)) };
    let mut found = last.map(&test);
    for chunk in text.as_chunks::<16>().0 {
        (0..16).for_each(|at| found[at] |= test(chunk[at]));
    }
    found != [false; 16]
}

pub fn push_iri(out: &mut String, iri: &str) {
    out.push('<');
    if is_plain_iri(iri) {
        out.push_str(iri);
    } else {
        for c in iri.chars() {
            match u8::try_from(c) {
                Ok(byte) if is_barred_from_iri(byte) => push_escape(out, c),
                _ => out.push(c),
            }
        }
    }
    out.push('>');
}

/// Appends `value` in double quotes.
pub fn push_string(out: &mut String, value: &str) {
    out.push('"');
    if is_plain_string(value) {
        out.push_str(value);
    } else {
        for c in value.chars() {
            match c {
                '\u{8}' => out.push_str("\\b"),
                '\t' => out.push_str("\\t"),
                '\n' => out.push_str("\\n"),
                '\u{C}' => out.push_str("\\f"),
                '\r' => out.push_str("\\r"),
                '"' => out.push_str("\\\""),
                '\\' => out.push_str("\\\\"),
                '\0'..='\u{1F}' | '\u{7F}' | '\u{FFFE}' | '\u{FFFF}' => push_escape(out, c),
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}

fn push_escape(out: &mut String, c: char) {
    let _ = write!(out, "\\u{:04X}", u32::from(c));
}

pub fn push_language(out: &mut String, tag: &str) {
    out.push('@');
    out.extend(tag.chars().map(|c| c.to_ascii_lowercase()));
}

pub fn push_datatype(out: &mut String, iri: &str) {
    if iri != vocab::iri(vocab::STRING) {
        out.push_str("^^");
        push_iri(out, iri);
    }
}

pub fn push_literal(out: &mut String, literal: LiteralRef<'_>) {
    push_string(out, literal.value());
    match literal.language() {
        Some(tag) => push_language(out, tag),
        None => push_datatype(out, literal.datatype().as_str()),
    }
    match literal.direction() {
        Some(BaseDirection::Ltr) => out.push_str("--ltr"),
        Some(BaseDirection::Rtl) => out.push_str("--rtl"),
        None => {}
    }
}

/// Undoes the escapes of N-Triples and Turtle strings. `None` if one of them is no character.
pub fn unescape(text: &str) -> Option<Cow<'_, str>> {
    unescape_with(text, escaped_char)
}

/// As [`unescape`], with the caller's own [`escaped_char`].
pub fn unescape_with(
    text: &str,
    escaped_char: impl Fn(&str) -> Option<(char, usize)>,
) -> Option<Cow<'_, str>> {
    let Some((start, mut rest)) = text.split_once('\\') else {
        return Some(text.into());
    };
    let mut out = String::with_capacity(text.len());
    out.push_str(start);
    loop {
        let (c, length) = escaped_char(rest)?;
        out.push(c);
        let Some((plain, next)) = rest[length..].split_once('\\') else {
            out.push_str(&rest[length..]);
            return Some(out.into());
        };
        out.push_str(plain);
        rest = next;
    }
}

/// The character that `text` stands for after a backslash, and how many bytes name it.
pub fn escaped_char(text: &str) -> Option<(char, usize)> {
    let by_number = |digits: usize| {
        let mut hex = text.get(1..=digits)?.chars();
        let code = hex.try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))?;
        Some((char::from_u32(code)?, digits + 1))
    };
    let c = match text.bytes().next()? {
        b'u' => return by_number(4),
        b'U' => return by_number(8),
        b'b' => '\u{8}',
        b't' => '\t',
        b'n' => '\n',
        b'f' => '\u{C}',
        b'r' => '\r',
        byte @ (b'"' | b'\'' | b'\\') => byte.into(),
        _ => return None,
    };
    Some((c, 1))
}

/// As [`escaped_char`], and also a character past U+FFFF as two escapes, as Java and JSON write it.
pub fn escaped_char_or_pair(text: &str) -> Option<(char, usize)> {
    escaped_char(text).or_else(|| {
        let (high, low) = text.get(..11)?.strip_prefix('u')?.split_once("\\u")?;
        let unit = |hex: &str| {
            u16::from_str_radix(hex, 16).ok().filter(|unit| (0xD800..0xE000).contains(unit))
        };
        Some((char::decode_utf16([unit(high)?, unit(low)?]).next()?.ok()?, 11))
    })
}

/// A term's canonical text, taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parts<'a> {
    Iri(Cow<'a, str>),
    Blank(&'a str),
    Literal(Cow<'a, str>, Suffix<'a>),
}

/// What follows a literal's closing quote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suffix<'a> {
    None,
    Language(&'a str, Option<BaseDirection>),
    Datatype(Cow<'a, str>),
}

impl<'a> Parts<'a> {
    /// `text` must come from this module, and so is no triple term.
    pub fn of(text: &'a str) -> Self {
        if let Some(label) = text.strip_prefix("_:") {
            Self::Blank(label)
        } else if text.starts_with('<') {
            Self::Iri(inside(text))
        } else {
            let (string, suffix) = split_literal(text);
            Self::Literal(inside(string), Suffix::of(suffix))
        }
    }

    pub fn into_term(self) -> Term {
        match self {
            Self::Iri(iri) => NamedNode::new_unchecked(iri).into(),
            Self::Blank(label) => BlankNode::new_unchecked(label).into(),
            Self::Literal(value, suffix) => Term::Literal(match suffix {
                Suffix::None => Literal::new_simple_literal(value),
                Suffix::Language(tag, None) => {
                    Literal::new_language_tagged_literal_unchecked(value, tag)
                }
                Suffix::Language(tag, Some(direction)) => {
                    Literal::new_directional_language_tagged_literal_unchecked(
                        value, tag, direction,
                    )
                }
                Suffix::Datatype(iri) => {
                    Literal::new_typed_literal(value, NamedNode::new_unchecked(iri))
                }
            }),
        }
    }

    /// The term, lent from its text. `None` if that has an escape.
    pub fn into_term_ref(self) -> Option<TermRef<'a>> {
        let lent = |text| if let Cow::Borrowed(text) = text { Some(text) } else { None };
        Some(match self {
            Self::Iri(iri) => NamedNodeRef::new_unchecked(lent(iri)?).into(),
            Self::Blank(label) => BlankNodeRef::new_unchecked(label).into(),
            Self::Literal(value, suffix) => TermRef::Literal(match (lent(value)?, suffix) {
                (value, Suffix::None) => LiteralRef::new_simple_literal(value),
                (value, Suffix::Language(tag, None)) => {
                    LiteralRef::new_language_tagged_literal_unchecked(value, tag)
                }
                (value, Suffix::Language(tag, Some(direction))) => {
                    LiteralRef::new_directional_language_tagged_literal_unchecked(
                        value, tag, direction,
                    )
                }
                (value, Suffix::Datatype(iri)) => {
                    LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(lent(iri)?))
                }
            }),
        })
    }
}

impl<'a> Suffix<'a> {
    fn of(suffix: &'a str) -> Self {
        if let Some(datatype) = suffix.strip_prefix("^^") {
            return Self::Datatype(inside(datatype));
        }
        let Some(tag) = suffix.strip_prefix('@') else {
            return Self::None;
        };
        match tag.rsplit_once("--") {
            Some((tag, "ltr")) => Self::Language(tag, Some(BaseDirection::Ltr)),
            Some((tag, "rtl")) => Self::Language(tag, Some(BaseDirection::Rtl)),
            _ => Self::Language(tag, None),
        }
    }
}

/// The texts of a triple term's parts. `None` for any other term.
pub fn split_triple_term(text: &str) -> Option<[&str; 3]> {
    // No IRI has a space in it, and the predicate is an IRI.
    let inside = text.strip_prefix("<<( ")?.strip_suffix(" )>>")?;
    let (subject, rest) = inside.split_at(inside.find(" <")?);
    let (predicate, object) = rest[1..].split_once(' ')?;
    Some([subject, predicate, object])
}

/// The text of the triple term whose parts have these texts.
pub fn join_triple_term([subject, predicate, object]: [&str; 3]) -> String {
    format!("<<( {subject} {predicate} {object} )>>")
}

/// Splits a literal's text after its closing quote.
pub fn split_literal(text: &str) -> (&str, &str) {
    let end = closing_quote(text.as_bytes(), 1, b'"');
    text.split_at(end.map_or(text.len(), |end| end + 1))
}

/// The position of the first `quote` from `at` on that no backslash escapes.
#[inline]
pub fn closing_quote(text: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        at += memchr::memchr2(quote, b'\\', text.get(at..)?)?;
        if text[at] == quote {
            return Some(at);
        }
        at += 2;
    }
}

/// The value of a quoted string, or of an IRI in its brackets.
#[inline]
pub fn inside(delimited: &str) -> Cow<'_, str> {
    let text = delimited.get(1..delimited.len().saturating_sub(1)).unwrap_or_default();
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    unescape(text).unwrap_or(text.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const TEXT: &str = r#"[a-c"\\<> \x00-\x1F\x7Fé\u{FFFE}\u{FFFD}\u{1F375}]{0,8}"#;

    proptest! {
        #![proptest_config(crate::seeded(500))]

        #[test]
        fn a_literal_is_written_as_oxrdf_writes_it_and_comes_back(value in TEXT, form in 0..4) {
            let literal = match form {
                0 => Literal::new_simple_literal(value),
                1 => Literal::new_language_tagged_literal(value, "en-gb").unwrap(),
                2 => Literal::new_directional_language_tagged_literal(value, "ar", BaseDirection::Rtl).unwrap(),
                _ => Literal::new_typed_literal(value, oxrdf::vocab::xsd::INT),
            };
            let mut text = String::new();
            push_literal(&mut text, literal.as_ref());
            prop_assert_eq!(&text, &literal.to_string());
            prop_assert_eq!(Parts::of(&text).into_term(), literal.into());
        }

        #[test]
        fn any_iri_comes_back(iri in TEXT) {
            let mut text = String::new();
            push_iri(&mut text, &iri);
            prop_assert!(!text.contains([' ', '"', '\n']));
            prop_assert_eq!(Parts::of(&text), Parts::Iri(iri.into()));
        }
    }
}
