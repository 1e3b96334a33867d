//! Scans single terms for the two fast paths, straight from the text into a batch.
//!
//! Each method returns `None` for anything that it is not sure of. It may then have moved `at`, so
//! the caller goes back to the start of the statement and leaves that to a library.
//!
//! Most terms are already written in canonical N-Triples. Such a term is looked up as it stands,
//! and is checked only the first time that the block has it.

use std::borrow::Cow;

use hashbrown::HashMap;
use rdfs_reasoner_store::{Id, LocalId, canonical, vocab};

use super::context::Context;
use super::{lexer, resolve};
use crate::read::terms::Terms;
use crate::read::validate;
use crate::{iri, names};

/// The fast paths recurse, and leave what is nested more deeply to a library.
pub(super) const MOST_SCANNED_NESTING: usize = 64;

/// A position in a block, with what is needed to turn the terms there into ids.
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    /// The first byte of `text` that has not been read.
    pub at: usize,
    pub terms: Terms,
    pub context: Context,
    pub is_strict: bool,
    /// The prefixed names met since the prefixes last changed.
    pub names: HashMap<&'a str, LocalId>,
    /// The few terms of the vocabulary that Turtle's short forms have stood for.
    built_in: Vec<(Id, LocalId)>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, terms: Terms, context: Context, is_strict: bool) -> Self {
        Self { text, at: 0, terms, context, is_strict, names: HashMap::new(), built_in: Vec::new() }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Steps over `byte` if it is next, and returns whether it was.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// As [`Self::eat`], for a sign of several bytes.
    #[inline]
    pub fn eat_text(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign.as_bytes());
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// Takes the text from the `<` at hand up to and including the next `>`.
    #[inline]
    fn bracketed(&mut self) -> Option<&'a str> {
        Some(self.take(memchr::memchr(b'>', self.rest())? + 1))
    }

    /// Scans the IRI whose `<` is next.
    #[inline]
    pub fn iri(&mut self) -> Option<LocalId> {
        let raw = self.bracketed()?;
        let is_strict = self.is_strict;
        let known = self.terms.batch.intern_if(raw, || is_canonical_iri(inside(raw), is_strict));
        known.or_else(|| self.unusual_iri(raw).map(|iri| self.terms.iri(&iri)))
    }

    /// Resolves an IRI that is relative or has escapes.
    fn unusual_iri(&self, raw: &'a str) -> Option<Cow<'a, str>> {
        // `<<` opens a triple term. Resolving would refuse it too, but only after wording an error.
        if raw.starts_with("<<") {
            return None;
        }
        resolve::iri(inside(raw), &self.context, self.is_strict).ok()
    }

    /// Scans the blank node whose `_` is next.
    pub fn blank(&mut self) -> Option<LocalId> {
        let label = self.word().strip_prefix("_:").filter(|label| names::is_blank_label(label))?;
        Some(self.terms.blank(label))
    }

    /// The longest run of the bytes that names are made of, without dots at its end.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        self.take(lexer::word_length(self.rest()))
    }

    /// Interns the IRI that `word` stands for, if it is a prefixed name.
    #[inline]
    pub fn prefixed(&mut self, word: &'a str) -> Option<LocalId> {
        self.names.get(word).copied().or_else(|| {
            let (namespace, local) = split_name(&self.context, word, self.is_strict)?;
            let id = self.terms.intern_with(|out| out.extend(["<", namespace, local, ">"]));
            self.names.insert(word, id);
            Some(id)
        })
    }

    /// Scans the literal whose opening `"` is next.
    #[inline]
    pub fn literal(&mut self) -> Option<LocalId> {
        let start = self.at;
        let string = inside(self.take(canonical::closing_quote(self.rest(), 1, b'"')? + 1));
        let suffix = match self.rest() {
            [b'@', tag @ ..] => {
                let length =
                    tag.iter().take_while(|b| b.is_ascii_alphanumeric() || **b == b'-').count();
                Suffix::Language(&self.take(length + 1)[1..])
            }
            [b'^', b'^', next, ..] => {
                self.at += 2;
                if *next == b'<' {
                    Suffix::Iri(self.bracketed()?)
                } else {
                    Suffix::Name(self.word())
                }
            }
            _ => Suffix::None,
        };
        let raw = &self.text[start..self.at];
        let is_strict = self.is_strict;
        let is_canonical = || canonical::is_plain_string(string) && suffix.is_canonical(is_strict);
        self.terms.batch.intern_if(raw, is_canonical).or_else(|| self.canonicalized(string, suffix))
    }

    /// Interns a literal that is not written in canonical form.
    fn canonicalized(&mut self, string: &str, suffix: Suffix<'a>) -> Option<LocalId> {
        if memchr::memchr3(b'\n', b'\r', 0, string.as_bytes()).is_some() {
            return None;
        }
        let value = canonical::unescape(string)?;
        let datatype = match suffix {
            Suffix::None => None,
            Suffix::Language(tag) => {
                validate::language_and_direction(tag, self.is_strict).ok()?;
                None
            }
            Suffix::Iri(raw) => Some(self.unusual_iri(raw)?),
            Suffix::Name(word) => {
                let (namespace, local) = split_name(&self.context, word, self.is_strict)?;
                Some([namespace, local].concat().into())
            }
        };
        if let Some(iri) = &datatype {
            validate::datatype(iri, self.is_strict).ok()?;
        }
        Some(self.terms.intern_with(|out| {
            canonical::push_string(out, &value);
            match (suffix, datatype) {
                (Suffix::Language(tag), _) => canonical::push_language(out, tag),
                (_, Some(iri)) => canonical::push_datatype(out, &iri),
                _ => {}
            }
        }))
    }

    /// Interns a term of the vocabulary.
    #[inline]
    pub fn built_in(&mut self, term: Id) -> LocalId {
        if let Some(&(_, id)) = self.built_in.iter().find(|(known, _)| *known == term) {
            return id;
        }
        let id = self.terms.iri(vocab::iri(term));
        self.built_in.push((term, id));
        id
    }

    /// Interns a number or a boolean, given the name of its datatype in XSD.
    pub fn bare_literal(&mut self, value: &str, datatype: &str) -> LocalId {
        self.terms.intern_with(|out| out.extend(["\"", value, "\"^^<", vocab::XSD, datatype, ">"]))
    }
}

/// What follows a literal's closing quote, as it is written.
#[derive(Clone, Copy)]
enum Suffix<'a> {
    None,
    Language(&'a str),
    Iri(&'a str),
    Name(&'a str),
}

impl Suffix<'_> {
    fn is_canonical(self, is_strict: bool) -> bool {
        match self {
            Self::None => true,
            Self::Language(tag) => {
                !tag.bytes().any(|byte| byte.is_ascii_uppercase())
                    && validate::language_and_direction(tag, is_strict).is_ok()
            }
            Self::Iri(raw) => {
                let iri = inside(raw);
                is_canonical_iri(iri, is_strict)
                    && iri != vocab::iri(vocab::STRING)
                    && validate::datatype(iri, is_strict).is_ok()
            }
            Self::Name(_) => false,
        }
    }
}

#[inline]
fn inside(delimited: &str) -> &str {
    &delimited[1..delimited.len() - 1]
}

#[inline]
fn is_canonical_iri(iri: &str, is_strict: bool) -> bool {
    canonical::is_plain_iri(iri)
        && iri::has_scheme(iri)
        && (!is_strict || validate::iri(iri, None, true).is_ok())
}

/// The namespace and the local name, if together they are a canonical IRI.
fn split_name<'a>(
    context: &'a Context,
    word: &'a str,
    is_strict: bool,
) -> Option<(&'a str, &'a str)> {
    let (prefix, local) = word.split_once(':')?;
    let namespace = context.prefixes.get(prefix)?;
    let is_sure = names::is_local_name(local)
        && canonical::is_plain_iri(namespace)
        && (!is_strict || is_canonical_iri(&[namespace, local].concat(), true));
    is_sure.then_some((namespace, local))
}
