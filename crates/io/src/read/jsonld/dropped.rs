//! What JSON-LD leaves out of a document without an error, kept for one warning of each kind.

use std::collections::BTreeMap;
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

#[derive(Clone, Default)]
pub struct Dropped {
    kinds: BTreeMap<Reason, Names>,
    /// Whether something was left out that is not meant as a statement: a key that is mapped to
    /// null, an `@index`, or a context that stands alone.
    pub has_asides: bool,
}

#[derive(Clone)]
struct Names {
    /// In the order of the text.
    names: Vec<String>,
    has_more: bool,
    first: Option<Place>,
}

impl Names {
    fn add(&mut self, name: &str) {
        if self.names.iter().any(|it| it == name) {
            return;
        }
        if self.names.len() < MOST_NAMED {
            self.names.push(name.into());
        } else {
            self.has_more = true;
        }
    }
}

impl Dropped {
    pub fn add(&mut self, reason: Reason, name: &str, json: &Json, span: Range<usize>) {
        let known = self.kinds.entry(reason).or_insert_with(|| {
            let first = json.locate(Error::syntax(""), span).place.clone();
            Names { names: Vec::new(), has_more: false, first }
        });
        known.add(name);
    }

    /// Adds what a later part of the document leaves out.
    pub fn append(&mut self, later: Self) {
        self.has_asides |= later.has_asides;
        for (reason, more) in later.kinds {
            let known = self.kinds.entry(reason).or_insert_with(|| more.clone());
            more.names.iter().for_each(|name| known.add(name));
            known.has_more |= more.has_more;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && !self.has_asides
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Error> {
        self.kinds.into_iter().map(|(reason, Names { mut names, has_more, first })| {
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
            names.sort();
            let names = names.join("`, `");
            let more = if has_more { " and more" } else { "" };
            Error::syntax(format!("JSON-LD leaves out {what}: `{names}`{more}"))
                .with_hint(hint)
                .in_place(first)
        })
    }
}
