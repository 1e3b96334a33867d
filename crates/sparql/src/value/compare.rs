//! `=`, `<` and `sameTerm`.

use std::cmp::Ordering;

use rdfs_reasoner_store::canonical::split_triple_term;
use rdfs_reasoner_store::vocab;
use rdfs_reasoner_values::Datatype;

use super::term::{Meaning, Value};
use crate::error::Failure;

impl Value<'_> {
    #[inline]
    pub fn is_same_term(&self, other: &Value<'_>) -> bool {
        match (self, other) {
            (Self::Iri(a), Value::Iri(b)) | (Self::Blank(a), Value::Blank(b)) => a == b,
            (Self::Iri(_) | Self::Blank(_), _) | (_, Value::Iri(_) | Value::Blank(_)) => false,
            (Self::String { .. }, _) | (_, Value::String { .. }) => self.string() == other.string(),
            _ => self.to_text() == other.to_text(),
        }
    }

    /// Whether no other term [equals](Self::equals) this one.
    #[inline]
    pub fn equals_only_itself(&self) -> bool {
        matches!(self, Self::Iri(_) | Self::Blank(_) | Self::String { .. })
    }

    /// `=`. Two literals that may stand for the same value, for all that is known, are an error.
    #[inline]
    pub fn equals(&self, other: &Self) -> Result<bool, Failure> {
        match (self, other) {
            (Self::Triple(a), Value::Triple(b)) => triples_equal(a, b),
            (Self::String { .. }, Value::String { .. }) => Ok(self.is_same_term(other)),
            _ if !self.is_literal() || !other.is_literal() => Ok(self.is_same_term(other)),
            (Self::String { tag, .. }, _) | (_, Value::String { tag, .. }) if !tag.is_empty() => {
                Ok(false)
            }
            _ => match (self.meaning(), other.meaning()) {
                (Some(Meaning::Instant(a)), Some(Meaning::Instant(b))) if a.kind == b.kind => {
                    a.compare(&b).map(Ordering::is_eq).ok_or(Failure::Type)
                }
                (Some(a), Some(b)) => Ok(a.compare(&b) == Ok(Some(Ordering::Equal))),
                _ => self.equals_by_datatype(other),
            },
        }
    }

    /// For literals of which at least one has no [`Meaning`].
    fn equals_by_datatype(&self, other: &Value<'_>) -> Result<bool, Failure> {
        if self.is_same_term(other) {
            return Ok(true);
        }
        let value = |literal: &Value<'_>| {
            let datatype = Datatype::named(&literal.datatype()?)?;
            Some(datatype.value(&literal.clone().into_lexical().ok()?)?.into_owned())
        };
        let (a, b) = value(self).zip(value(other)).ok_or(Failure::Type)?;
        // SPARQL does not make an `xsd:token` equal to a string, and the planner relies on that.
        let is_string =
            |it: &Value<'_>| it.datatype().is_some_and(|it| it == vocab::iri(vocab::STRING));
        if a == b && (is_string(self) || is_string(other)) {
            Err(Failure::Type)
        } else {
            Ok(a == b)
        }
    }

    /// The order of `<` and its kin. `None` if one of the two is NaN.
    #[inline]
    pub fn compare(&self, other: &Value<'_>) -> Result<Option<Ordering>, Failure> {
        if let (Ok((a, tag)), Ok((b, other_tag))) = (self.string(), other.string()) {
            return if tag == other_tag { Ok(Some(a.cmp(b))) } else { Err(Failure::Type) };
        }
        let (Some(a), Some(b)) = (self.meaning(), other.meaning()) else {
            return Err(Failure::Type);
        };
        a.compare(&b)
    }
}

impl Meaning<'_> {
    #[inline]
    fn compare(&self, other: &Self) -> Result<Option<Ordering>, Failure> {
        let order = match (self, other) {
            (Self::Number(a), Self::Number(b)) => return Ok(a.compare(b)),
            (Self::Boolean(a), Self::Boolean(b)) => Some(a.cmp(b)),
            (Self::Instant(a), Self::Instant(b)) => a.compare(b),
            (Self::Duration(a), Self::Duration(b)) => a.compare(b),
            _ => None,
        };
        order.map(Some).ok_or(Failure::Type)
    }
}

/// Subjects and predicates must be the same terms, and the innermost objects equal.
fn triples_equal(mut a: &str, mut b: &str) -> Result<bool, Failure> {
    while let (Some(first), Some(second)) = (split_triple_term(a), split_triple_term(b)) {
        if first[..2] != second[..2] {
            return Ok(false);
        }
        (a, b) = (first[2], second[2]);
    }
    match (Value::from_text(a), Value::from_text(b)) {
        (Value::Triple(a), Value::Triple(b)) => Ok(a == b),
        (a, b) => a.equals(&b),
    }
}
