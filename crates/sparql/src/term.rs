//! What a variable is bound to.

use std::borrow::Cow;
use std::sync::Arc;

use rdfs_reasoner_store::canonical::{Parts, split_triple_term};
use rdfs_reasoner_store::{Dictionary, Id, Kind};

use crate::value::Value;

/// A term that the dictionary has is always [`Term::Stored`], so equal terms compare equal.
///
/// What a query computes is not added to the dictionary, and is freed with the last row that has it.
/// The order is that of the ids, and is not SPARQL's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Stored(Id),
    /// In canonical N-Triples.
    Other(Arc<String>),
}

/// A variable's term, or `None` if it is unbound.
pub type Cell = Option<Term>;

impl Term {
    pub fn from_text(text: impl AsRef<str> + Into<String>, dictionary: &Dictionary) -> Self {
        match dictionary.find_text(text.as_ref()) {
            Some(id) => Self::Stored(id),
            None => Self::Other(Arc::new(text.into())),
        }
    }

    pub(crate) fn from_value(value: &Value<'_>, dictionary: &Dictionary) -> Self {
        Self::from_text(value.to_text(), dictionary)
    }

    #[inline]
    pub fn id(&self) -> Option<Id> {
        match self {
            Self::Stored(id) => Some(*id),
            Self::Other(_) => None,
        }
    }

    #[inline]
    pub fn kind(&self, dictionary: &Dictionary) -> Kind {
        match self {
            Self::Stored(id) => dictionary.kind(*id),
            Self::Other(text) if text.starts_with("<<") => Kind::TripleTerm,
            Self::Other(text) => Kind::of(text),
        }
    }

    /// The term in canonical N-Triples.
    pub fn text<'a>(&'a self, dictionary: &'a Dictionary) -> Cow<'a, str> {
        match self {
            Self::Stored(id) if dictionary.parts(*id).is_some() => dictionary.to_string(*id).into(),
            Self::Stored(id) => dictionary.text(*id).into(),
            Self::Other(text) => text.as_str().into(),
        }
    }

    #[inline]
    pub(crate) fn value<'a>(&self, dictionary: &'a Dictionary) -> Value<'a> {
        match self {
            Self::Stored(id) => match dictionary.text(*id) {
                // The dictionary keeps a triple term as its parts, and has no text for it.
                "" => Value::Triple(dictionary.to_string(*id).into()),
                text => Value::from_text(text),
            },
            Self::Other(text) => Value::from_computed(text),
        }
    }

    /// `None` for a triple term that RDF does not allow, which no query makes.
    pub fn to_oxrdf(&self, dictionary: &Dictionary) -> Option<oxrdf::Term> {
        let mut text = match self {
            Self::Stored(id) => return Some(dictionary.term(*id)),
            Self::Other(text) => text.as_str(),
        };
        let mut enclosing = Vec::new();
        while let Some([subject, predicate, object]) = split_triple_term(text) {
            enclosing.push([subject, predicate].map(|part| Parts::of(part).into_term()));
            text = object;
        }
        enclosing.into_iter().try_rfold(
            Parts::of(text).into_term(),
            |object, [subject, predicate]| {
                Some(oxrdf::Triple::from_terms(subject, predicate, object).ok()?.into())
            },
        )
    }
}
