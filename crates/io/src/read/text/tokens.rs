//! Checks tokens before a library sees them.
//!
//! `oxttl` runs without its own checks, since with them it refuses every IRI that RFC 3987 does,
//! and by default we keep those that the grammar allows. So the checks are made here.

use super::fault::Fault;
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::resolve::{escaped_char, iri_of};
use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::read::{decode, validate};
use crate::{Setting, names, phrase};

/// Finds the first token that is ill-formed or passes a limit. Their order is not checked.
pub(super) fn check(parser: &Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let text = parser.scanner.text;
    let context = &parser.scanner.context;
    let is_strict = parser.scanner.is_strict;
    let mut depth = 0usize;
    let mut before = Kind::Dot;
    for token in tokens {
        let span = token.span.clone();
        let raw = token.text(text);
        let at = |error| Fault { error, span: span.clone() };
        let bad_byte =
            parser.bad_bytes.get(parser.bad_bytes.partition_point(|&at| at < span.start));
        if let Some(&bad) = bad_byte.filter(|&&bad| bad < span.end) {
            return Err(Fault { error: decode::invalid("UTF-8"), span: bad..bad + 1 });
        } else if raw.len() > MOST_BYTES {
            return Err(at(limits::too_long("term")));
        }
        match token.kind {
            Kind::Iri | Kind::Name => {
                let iri = iri_of(token, text, context, is_strict)?;
                validate::datatype(&iri, is_strict && before == Kind::Carets).map_err(at)?;
            }
            Kind::Blank if !names::is_blank_label(&raw[2..]) => {
                return Err(Fault::new(format!("`{raw}` is not a blank node label"), span));
            }
            Kind::String | Kind::LongString => check_escapes(token, text, is_strict)?,
            Kind::At if matches!(before, Kind::String | Kind::LongString) => {
                validate::language_and_direction(&raw[1..], is_strict).map_err(at)?;
            }
            Kind::Open if depth == MOST_NESTING => return Err(at(limits::too_deep())),
            Kind::Open => depth += 1,
            Kind::Close => depth = depth.saturating_sub(1),
            Kind::Unclosed if raw.starts_with('<') => {
                return Err(Fault::new("this IRI has no closing `>` on its line", span));
            }
            Kind::Unclosed => {
                return Err(Fault::new("this string has no closing quote on its line", span));
            }
            Kind::Stray => return Err(Fault::stray(raw, span)),
            Kind::Word if raw.starts_with('\u{FEFF}') => {
                return Err(Fault::stray("\u{FEFF}", span));
            }
            _ => {}
        }
        before = token.kind;
    }
    Ok(())
}

pub(super) fn check_escapes(token: &Token, text: &str, is_strict: bool) -> Result<(), Fault> {
    let raw = token.text(text);
    let mut at = 0;
    while let Some(offset) = memchr::memchr(b'\\', &raw.as_bytes()[at..]) {
        at += offset + 1;
        let Some((_, length)) = escaped_char(&raw[at..], is_strict) else {
            let start = token.span.start + at - 1;
            let shown: String =
                raw[at..].chars().take(if raw[at..].starts_with('u') { 5 } else { 1 }).collect();
            let message = format!("`\\{shown}` is not a valid escape");
            let hint = phrase![
                "write a backslash as \\\\, or pass ",
                Setting::Lenient,
                " to skip the statements that cannot be read"
            ];
            return Err(Fault::new(message, start..start + 1 + shown.len()).with_hint(hint));
        };
        at += length;
    }
    Ok(())
}
