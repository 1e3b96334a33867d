//! Functions on strings.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rdfs_reasoner_values::arithmetic::Rounding;
use sha2::Digest;

use crate::error::{Failure, Stop};
use crate::limits::MOST_TERM_BYTES;
use crate::regex::Regex;
use crate::value::Value;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Changes the text, and keeps the language.
pub fn map<'a>(
    string: Value<'a>,
    change: impl FnOnce(&str) -> Result<String, Failure>,
) -> Result<Value<'a>, Failure> {
    let Value::String { text, tag } = string else { return Err(Failure::Type) };
    Ok(Value::String { text: change(&text)?.into(), tag })
}

/// `REPLACE`, or without a replacement `REGEX`.
#[inline]
pub fn search<'a>(
    regex: &Regex,
    string: Value<'a>,
    replacement: Option<&Value<'_>>,
) -> Result<Value<'a>, Failure> {
    match replacement {
        Some(replacement) => map(string, |text| regex.replace(text, replacement.simple_string()?)),
        None => Ok(Value::Boolean(regex.is_match(string.string()?.0)?)),
    }
}

/// A part of the text, without a copy if the text is borrowed.
pub fn cut(text: Cow<'_, str>, part: Range<usize>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => text[part].into(),
        Cow::Owned(text) => text[part].to_owned().into(),
    }
}

/// The texts of two strings, of which the second has the language of the first, or none.
#[inline]
fn compatible<'v>(whole: &'v Value<'_>, part: &'v Value<'_>) -> Result<[&'v str; 2], Failure> {
    let ((text, tag), (part, part_tag)) = (whole.string()?, part.string()?);
    if part_tag.is_empty() || part_tag == tag { Ok([text, part]) } else { Err(Failure::Type) }
}

#[inline]
pub fn test(
    whole: &Value<'_>,
    part: &Value<'_>,
    holds: impl Fn(&str, &str) -> bool,
) -> Result<Value<'static>, Failure> {
    compatible(whole, part).map(|[text, part]| Value::Boolean(holds(text, part)))
}

/// `side` chooses what to keep, given where `part` is found and the length of the whole.
pub fn split<'a>(
    whole: Value<'a>,
    part: &Value<'_>,
    side: impl Fn(Range<usize>, usize) -> Range<usize>,
) -> Result<Value<'a>, Failure> {
    let [text, part] = compatible(&whole, part)?;
    let kept = text.find(part).map(|start| side(start..start + part.len(), text.len()));
    Ok(match (whole, kept) {
        (Value::String { text, tag }, Some(kept)) => Value::String { text: cut(text, kept), tag },
        _ => Value::simple(""),
    })
}

/// As in XPath, characters count from 1, and both numbers are rounded and may be out of range.
pub fn substring<'a>(
    string: Value<'a>,
    start: &Value<'_>,
    length: Option<&Value<'_>>,
) -> Result<Value<'a>, Failure> {
    let Value::String { text, tag } = string else { return Err(Failure::Type) };
    let rounded = |it: &Value<'_>| it.number().map(|it| it.round(Rounding::Nearest).to_double());
    let start = rounded(start)?;
    let end = length.map(rounded).transpose()?.map_or(f64::INFINITY, |length| start + length);
    // The cast makes 0 of a position before the first.
    let offset = |position: f64| {
        text.char_indices().nth((position - 1.0) as usize).map_or(text.len(), |(offset, _)| offset)
    };
    let kept = if start < end { offset(start)..offset(end) } else { 0..0 };
    Ok(Value::String { text: cut(text, kept), tag })
}

/// The result has a language only if all the strings have that one.
pub fn concat(first: &Value<'_>, rest: &[Value<'_>]) -> Result<Value<'static>, Failure> {
    let length = first.size() + rest.iter().map(Value::size).sum::<usize>();
    if length > MOST_TERM_BYTES {
        return Err(Stop::TermTooLong.into());
    }
    let (mut all, mut common) = (String::with_capacity(length), first.string()?.1);
    for string in [first].into_iter().chain(rest) {
        let (text, tag) = string.string()?;
        all.push_str(text);
        if tag != common {
            common = "";
        }
    }
    Ok(Value::String { text: all.into(), tag: common.to_owned().into() })
}

pub fn encode_for_uri(string: &Value<'_>) -> Result<Value<'static>, Failure> {
    Ok(Value::simple(utf8_percent_encode(string.string()?.0, RESERVED).to_string()))
}

/// The basic filtering of RFC 4647. SPARQL 1.2 adds that an empty tag or range matches nothing.
pub fn language_matches(tag: &Value<'_>, range: &Value<'_>) -> Result<Value<'static>, Failure> {
    let (tag, range) = (tag.simple_string()?, range.simple_string()?);
    let has_prefix = tag.split_at_checked(range.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-'))
    });
    Ok(Value::Boolean(!tag.is_empty() && !range.is_empty() && (range == "*" || has_prefix)))
}

pub fn hash<D: Digest>(string: &Value<'_>) -> Result<Value<'static>, Failure> {
    Ok(Value::simple(hexadecimal(&D::digest(string.simple_string()?))))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    let mut digits = String::with_capacity(2 * bytes.len());
    for byte in bytes {
        let _ = write!(digits, "{byte:02x}");
    }
    digits
}
