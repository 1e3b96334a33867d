//! Functions that make terms, and that take them apart.

use std::borrow::Cow;

use rdfs_reasoner_store::canonical::{is_plain_iri, join_triple_term, split_triple_term};
use rdfs_reasoner_store::iri::{self, Base};
use rdfs_reasoner_store::vocab::{self, names};

use super::strings::{cut, hexadecimal};
use crate::error::{Failure, Stop};
use crate::limits::MOST_NESTING;
use crate::value::Value;

/// Each is empty if the literal has none.
#[inline]
pub fn language_and_direction(literal: Value<'_>) -> Result<[Cow<'_, str>; 2], Failure> {
    match literal {
        Value::String { tag, .. } => Ok(match tag.find("--") {
            Some(at) => [0..at, at + 2..tag.len()].map(|part| cut(tag.clone(), part)),
            None => [tag, "".into()],
        }),
        _ if literal.is_literal() => Ok(["".into(), "".into()]),
        _ => Err(Failure::Type),
    }
}

/// It takes what the readers take: any text that needs no escape between `<` and `>`.
pub fn iri<'a>(text: Value<'a>, base: Option<&Base>) -> Result<Value<'a>, Failure> {
    if let Value::Iri(_) = text {
        return Ok(text);
    }
    let reference = text.simple_string()?;
    match base {
        _ if !is_plain_iri(reference) => Err(Failure::Type),
        _ if iri::has_scheme(reference) => text.into_lexical().map(Value::Iri),
        Some(base) => Ok(Value::Iri(iri::join(base, reference).into())),
        None => Err(Failure::Type),
    }
}

pub fn typed_literal<'a>(text: Value<'a>, datatype: &Value<'a>) -> Result<Value<'a>, Failure> {
    let Value::Iri(datatype) = datatype else { return Err(Failure::Type) };
    let is = |term| datatype == vocab::iri(term);
    text.simple_string()?;
    if is(vocab::LANG_STRING) || is(vocab::DIR_LANG_STRING) {
        return Err(Failure::Type);
    }
    Ok(if is(vocab::STRING) {
        text
    } else {
        Value::Typed { lexical: text.into_lexical()?, datatype: datatype.clone() }
    })
}

pub fn tagged_literal<'a>(
    text: Value<'a>,
    language: &Value<'_>,
    direction: Option<&Value<'_>>,
) -> Result<Value<'a>, Failure> {
    text.simple_string()?;
    let mut tag = language.simple_string()?.to_ascii_lowercase();
    if !names::is_language_tag(&tag) {
        return Err(Failure::Type);
    }
    match direction.map(Value::simple_string).transpose()? {
        Some(direction @ ("ltr" | "rtl")) => tag.extend(["--", direction]),
        Some(_) => return Err(Failure::Type),
        None => {}
    }
    Ok(Value::String { text: text.into_lexical()?, tag: tag.into() })
}

pub fn triple(parts: [&Value<'_>; 3]) -> Result<Value<'static>, Failure> {
    let [Value::Iri(_) | Value::Blank(_), Value::Iri(_), _] = parts else {
        return Err(Failure::Type);
    };
    let text = join_triple_term(parts.map(Value::to_text).each_ref().map(String::as_str));
    let levels =
        std::iter::successors(split_triple_term(&text), |parts| split_triple_term(parts[2]));
    if levels.count() > MOST_NESTING {
        return Err(Stop::TermTooDeep.into());
    }
    Ok(Value::Triple(text.into()))
}

pub fn part(triple: &Value<'_>, position: usize) -> Result<Value<'static>, Failure> {
    Ok(triple.parts().ok_or(Failure::Type)?[position].clone().into_owned())
}

/// A random UUID, of version 4.
pub fn uuid() -> Result<String, Failure> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|_| Failure::Type)?;
    bytes[6] = bytes[6] & 0x0F | 0x40;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    Ok([0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hexadecimal(&bytes[part])).join("-"))
}
