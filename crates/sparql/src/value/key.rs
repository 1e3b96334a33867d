//! The keys by which a hash join finds the values that may be equal. Two equal values share exactly
//! one key, and few others share any.

use rdfs_reasoner_store::canonical::split_triple_term;
use rdfs_reasoner_values::Datatype;
use rdfs_reasoner_values::arithmetic::Number;

use super::term::{Meaning, Value};

/// The two sides of a hash join.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Its rows are held in the table.
    Held,
    /// Its rows are looked up in the table.
    Probing,
}

impl Value<'_> {
    /// The first key. Two values that are equal have the same term as this key, unless they are
    /// equal only after one is rounded to a float.
    pub fn into_join_key(self) -> Self {
        if let Self::Triple(text) = &self {
            let [subject, predicate, _] = split_triple_term(text).unwrap_or_default();
            return Self::Iri(format!("{subject}{predicate}").into());
        }
        if self.equals_only_itself() {
            return self;
        }
        Self::Number(match self.meaning() {
            // Adding zero turns -0 into 0, which it equals.
            Some(Meaning::Number(number)) => Number::Double(number.to_double() + 0.0),
            Some(Meaning::Instant(instant)) => Number::Integer(instant.utc_minutes().into()),
            Some(Meaning::Duration(duration)) => Number::Decimal(duration.nominal_seconds()),
            Some(Meaning::Boolean(boolean)) => i64::from(boolean).into(),
            // Other known datatypes, such as `xsd:hexBinary`, are rare enough to share one key.
            None if self.datatype().is_some_and(|it| Datatype::named(&it).is_some()) => 0.into(),
            None => return self,
        })
    }

    /// A second key, by which an `xsd:float` meets the exact numbers that round to it. Those do not
    /// meet each other by it, since a thousand large integers in a row round to one float.
    pub fn rounding_key(&self, side: Side) -> Option<Self> {
        let Meaning::Number(number) = self.meaning()? else { return None };
        let (rounded, is_float) = (number.to_float() + 0.0, matches!(*number, Number::Float(_)));
        let is_rounded = number.exact().is_some() && f64::from(rounded) != number.to_double();
        // The two directions have keys of two kinds, so that no pair meets twice.
        match (side, is_float, is_rounded) {
            (Side::Probing, true, _) | (Side::Held, _, true) => {
                Some(Self::Number(Number::Float(rounded)))
            }
            (Side::Probing, _, true) | (Side::Held, true, _) => {
                Some(Self::Iri(rounded.to_string().into()))
            }
            _ => None,
        }
    }
}
