//! From an IRI or a prefixed name as it is written to the absolute IRI that it stands for.

use std::borrow::Cow;

use rdfs_reasoner_store::canonical;
use rdfs_reasoner_store::vocab::STANDARD_PREFIXES;

use super::context::Context;
use super::fault::Fault;
use super::lexer::{Kind, Token};
use crate::read::validate;
use crate::{Error, Result, Setting, names, phrase};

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
    let Some(reference) = unescape(written, is_strict) else {
        return Err(Error::syntax("this IRI has an escape that is no character"));
    };
    match reference {
        Cow::Borrowed(reference) => validate::iri(reference, base, is_strict),
        Cow::Owned(reference) => {
            Ok(validate::iri(&reference, base, is_strict)?.into_owned().into())
        }
    }
}

/// The IRI that a prefixed name stands for.
fn expand(name: &str, context: &Context, is_strict: bool) -> Result<String> {
    let (prefix, local) = name.split_once(':').unwrap_or((name, ""));
    let Some(namespace) = context.prefixes.get(prefix) else {
        if prefix.starts_with('\u{FEFF}') {
            return Err(Fault::stray("\u{FEFF}", 0..0).error);
        }
        let known = STANDARD_PREFIXES
            .iter()
            .find(|(name, _)| *name == prefix)
            .map_or("…", |(_, iri)| iri);
        return Err(Error::syntax(format!("the prefix `{prefix}:` is not declared"))
            .with_hint(format!("put `@prefix {prefix}: <{known}> .` before its first use")));
    };
    let Some(local) = local_name(local) else {
        return Err(Error::syntax(format!("`{name}` is not a valid prefixed name"))
            .with_hint("write the IRI in full, between < and >"));
    };
    let iri = [namespace.as_str(), &local].concat();
    validate::iri(&iri, None, is_strict)?;
    Ok(iri)
}

/// The part of a prefixed name after its colon, without backslashes. `None` if it is ill-formed.
fn local_name(written: &str) -> Option<Cow<'_, str>> {
    if names::is_local_name(written) {
        return Some(written.into());
    }
    let mut local = String::new();
    // This has a letter for each escaped character, so that it can be checked as a plain name.
    let mut shape = String::new();
    let mut chars = written.chars();
    while let Some(c) = chars.next() {
        if c == '\\' {
            local.push(chars.next().filter(|&c| "_~.-!$&'()*+,;=/?#@%".contains(c))?);
            shape.push('x');
        } else {
            local.push(c);
            shape.push(c);
        }
    }
    names::is_local_name(&shape).then(|| local.into())
}

/// Only strict reading refuses a character that is escaped as a surrogate pair.
pub(super) fn escaped_char(text: &str, is_strict: bool) -> Option<(char, usize)> {
    if is_strict { canonical::escaped_char(text) } else { canonical::escaped_char_or_pair(text) }
}

fn unescape(text: &str, is_strict: bool) -> Option<Cow<'_, str>> {
    canonical::unescape_with(text, |escape| escaped_char(escape, is_strict))
}
