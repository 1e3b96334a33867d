//! What JSON-LD leaves out of a document without an error, kept for one warning of each kind.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::json::Json;
use crate::Error;
use crate::place::Place;

/// How many different names of one kind a warning gives.
const MOST_NAMED: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    UnmappedKey,
    LanguageTag,
    NoIri,
    BlankPredicate,
    NoProperty,
    Direction,
}

#[derive(Default)]
pub struct Dropped {
    kinds: BTreeMap<Reason, Names>,
    /// Whether something was left out that is not meant as a statement: a key that is mapped to
    /// null, an `@index`, or a context that stands alone.
    pub has_asides: bool,
}

struct Names {
    names: BTreeSet<String>,
    has_more: bool,
    first: Option<Place>,
}

impl Dropped {
    pub fn add(&mut self, reason: Reason, name: &str, json: &Json, span: Range<usize>) {
        let known = self.kinds.entry(reason).or_insert_with(|| {
            let first = json.locate(Error::syntax(""), span).place.clone();
            Names { names: BTreeSet::new(), has_more: false, first }
        });
        if known.names.contains(name) {
            return;
        }
        if known.names.len() < MOST_NAMED {
            known.names.insert(name.into());
        } else {
            known.has_more = true;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && !self.has_asides
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Error> {
        self.kinds.into_iter().map(|(reason, Names { names, has_more, first })| {
            let (what, hint) = match reason {
                Reason::UnmappedKey => (
                    "the keys that stand for no IRI",
                    "to keep them, define them or @vocab in the @context",
                ),
                Reason::LanguageTag => (
                    "the statements with these ill-formed language tags",
                    "write a tag with hyphens, as in en-GB",
                ),
                Reason::NoIri => (
                    "the statements with these names, which are no absolute IRIs",
                    "write them in full, or give the @context a @base",
                ),
                Reason::BlankPredicate => ("the properties that are blank nodes", "give them IRIs"),
                Reason::Direction => {
                    ("the direction of a string that has no language", "give it a @language too")
                }
                Reason::NoProperty => (
                    "the values and lists that belong to no property",
                    "put them under a key of some node",
                ),
            };
            let names = Vec::from_iter(names).join("`, `");
            let more = if has_more { " and more" } else { "" };
            Error::syntax(format!("JSON-LD leaves out {what}: `{names}`{more}"))
                .with_hint(hint)
                .in_place(first)
        })
    }
}
