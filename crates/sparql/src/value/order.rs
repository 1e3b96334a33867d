//! The total order of `ORDER BY`, `MIN` and `MAX`.

use std::borrow::Cow;
use std::cmp::Ordering;

use rdfs_reasoner_store::canonical::split_triple_term;
use rdfs_reasoner_values::arithmetic::{Decimal, InstantKind, Number};

use super::term::{Meaning, Value};

/// Where a value sorts. The order agrees with `<` wherever that finds one value less than another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey<'a> {
    Unbound,
    Blank(Cow<'a, str>),
    Iri(Cow<'a, str>),
    Number(Ordered),
    /// An instant without a zone sorts as if it were in UTC.
    Instant {
        minutes: i128,
        second: Decimal,
        kind: InstantKind,
    },
    Duration(Decimal),
    Boolean(bool),
    String {
        text: Cow<'a, str>,
        tag: Cow<'a, str>,
    },
    OtherLiteral {
        lexical: Cow<'a, str>,
        datatype: Cow<'a, str>,
    },
    /// The keys of its parts. A triple term in it is an empty one, followed by the keys of its own.
    Triple(Vec<SortKey<'a>>),
}

/// A number, in the order that has a place for NaN.
#[derive(Clone, Debug)]
pub struct Ordered(Number);

impl<'a> SortKey<'a> {
    #[inline]
    pub fn of(value: Value<'a>) -> Self {
        match value {
            Value::Blank(label) => Self::Blank(label),
            Value::Iri(iri) => Self::Iri(iri),
            Value::String { text, tag } => Self::String { text, tag },
            Value::Boolean(boolean) => Self::Boolean(boolean),
            Value::Number(number) => Self::Number(Ordered(number)),
            Value::Triple(text) => Self::of_triple(&text),
            Value::Typed { ref lexical, ref datatype } => match value.meaning() {
                Some(Meaning::Boolean(boolean)) => Self::Boolean(boolean),
                Some(Meaning::Number(number)) => Self::Number(Ordered(number.into_owned())),
                Some(Meaning::Instant(instant)) => Self::Instant {
                    minutes: instant.utc_minutes(),
                    second: instant.second,
                    kind: instant.kind,
                },
                Some(Meaning::Duration(duration)) => Self::Duration(duration.nominal_seconds()),
                None => Self::OtherLiteral { lexical: lexical.clone(), datatype: datatype.clone() },
            },
        }
    }

    fn of_triple(mut text: &str) -> Self {
        let key = |part| match Value::from_text(part) {
            Value::Triple(_) => Self::Triple(Vec::new()),
            part => Self::of(part.into_owned()),
        };
        let mut keys = Vec::new();
        while let Some(parts) = split_triple_term(text) {
            keys.extend(parts.map(key));
            text = parts[2];
        }
        Self::Triple(keys)
    }
}

impl Ord for Ordered {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_order(&other.0)
    }
}

impl PartialOrd for Ordered {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ordered {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ordered {}
