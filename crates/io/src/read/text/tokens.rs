//! Checks tokens before a library sees them.
//!
//! `oxttl` runs without its own checks, since it cannot keep an IRI that RFC 3987 frowns on while
//! still refusing one that the grammar forbids.

use std::borrow::Cow;

use rdfs_reasoner_store::canonical;
use rdfs_reasoner_store::vocab::STANDARD_PREFIXES;

use super::context::Context;
use super::lexer::{Kind, Token};
use super::piece::{Fault, Parser};
use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::read::{decode, vet};
use crate::{Error, Result, Setting, names, phrase};

pub(super) fn vet(parser: &Parser<'_>, tokens: &[Token]) -> Result<(), Fault> {
    let (text, context, is_strict) =
        (parser.scanner.text, &parser.scanner.context, parser.scanner.is_strict);
    let (mut depth, mut before) = (0usize, Kind::Dot);
    for token in tokens {
        let (span, raw) = (token.span.clone(), token.text(text));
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
                vet::datatype(&iri, is_strict && before == Kind::Carets).map_err(at)?;
            }
            Kind::Blank if !names::is_blank_label(&raw[2..]) => {
                return Err(Fault::new(format!("`{raw}` is not a blank node label"), span));
            }
            Kind::String | Kind::LongString => escapes(token, text, is_strict)?,
            Kind::At if matches!(before, Kind::String | Kind::LongString) => {
                vet::language_and_direction(&raw[1..], is_strict).map_err(at)?;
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
            Kind::Stray => return Err(stray(raw, span)),
            Kind::Word if raw.starts_with('\u{FEFF}') => return Err(stray("\u{FEFF}", span)),
            _ => {}
        }
        before = token.kind;
    }
    Ok(())
}

fn stray(raw: &str, span: std::ops::Range<usize>) -> Fault {
    let fault = Fault::new(format!("unexpected `{raw}`"), span);
    match raw {
        "=" | "?" | "!" | "^" => {
            fault.with_hint("if this is Notation3, only its Turtle subset can be read")
        }
        "\u{FEFF}" => fault
            .with_hint("files with byte-order marks were joined here: name each of them instead"),
        _ => fault,
    }
}

/// The absolute IRI that an `Iri` or `Name` token stands for.
pub(super) fn iri_of<'a>(
    token: &Token,
    text: &'a str,
    context: &Context,
    is_strict: bool,
) -> Result<Cow<'a, str>, Fault> {
    let raw = token.text(text);
    let iri = match token.kind {
        Kind::Iri => iri(&raw[1..raw.len() - 1], context, is_strict),
        _ => expand(raw, context, is_strict).map(Cow::Owned),
    };
    iri.map_err(|error| Fault { error, span: token.span.clone() })
}

/// The absolute IRI for what is written between `<` and `>`.
pub(super) fn iri<'a>(
    written: &'a str,
    context: &Context,
    is_strict: bool,
) -> Result<Cow<'a, str>> {
    let is_escape = |at: usize| matches!(written.as_bytes()[at..], [b'\\', b'u' | b'U', ..]);
    let is_barred =
        |&(at, byte): &(usize, u8)| canonical::is_barred_from_iri(byte) && !is_escape(at);
    if let Some((_, byte)) = written.bytes().enumerate().find(is_barred) {
        let what = if byte == b' ' { "a space".into() } else { format!("`{}`", char::from(byte)) };
        let hint = phrase![
            format!("write it as %{byte:02X}, or pass "),
            Setting::Lenient,
            " to skip the statements that cannot be read"
        ];
        return Err(Error::syntax(format!("an IRI cannot hold {what}")).with_hint(hint));
    }
    let base = context.base.as_deref();
    match unescape(written, is_strict)
        .ok_or_else(|| Error::syntax("this IRI has an escape that is no character"))?
    {
        Cow::Borrowed(reference) => vet::iri(reference, base, is_strict),
        Cow::Owned(reference) => Ok(vet::iri(&reference, base, is_strict)?.into_owned().into()),
    }
}

fn expand(name: &str, context: &Context, is_strict: bool) -> Result<String> {
    let (prefix, local) = name.split_once(':').unwrap_or((name, ""));
    let Some(namespace) = context.prefixes.get(prefix) else {
        if prefix.starts_with('\u{FEFF}') {
            return Err(stray("\u{FEFF}", 0..0).error);
        }
        let known = STANDARD_PREFIXES
            .iter()
            .find(|(name, _)| *name == prefix)
            .map_or("…", |(_, iri)| iri);
        return Err(Error::syntax(format!("the prefix `{prefix}:` is not declared"))
            .with_hint(format!("put `@prefix {prefix}: <{known}> .` before its first use")));
    };
    // `shape` has a letter for each escaped character, so that it can be checked as a plain name.
    let (mut iri, mut shape, mut chars) = (namespace.clone(), String::new(), local.chars());
    while let Some(c) = chars.next() {
        let escaped = (c == '\\').then(|| chars.next()).flatten();
        let escaped = escaped.filter(|&c| "_~.-!$&'()*+,;=/?#@%".contains(c));
        iri.push(escaped.unwrap_or(c));
        shape.push(escaped.map_or(c, |_| 'x'));
    }
    if !names::is_local_name(&shape) {
        return Err(Error::syntax(format!("`{name}` is not a valid prefixed name"))
            .with_hint("write the IRI in full, between < and >"));
    }
    vet::iri(&iri, None, is_strict)?;
    Ok(iri)
}

fn escapes(token: &Token, text: &str, is_strict: bool) -> Result<(), Fault> {
    let (raw, mut at) = (token.text(text), 0);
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

fn escaped_char(text: &str, is_strict: bool) -> Option<(char, usize)> {
    if is_strict { canonical::escaped_char(text) } else { canonical::escaped_char_or_pair(text) }
}

fn unescape(text: &str, is_strict: bool) -> Option<Cow<'_, str>> {
    canonical::unescape_with(text, |escape| escaped_char(escape, is_strict))
}
