//! The terms and statements that RDFa gives, before any is checked.

use std::rc::Rc;

use oxrdf::Literal;
use rdfs_reasoner_store::vocab::{self, Id};

pub const RDFA: &str = "http://www.w3.org/ns/rdfa#";

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// It is still relative if the page has no base.
    Iri(Rc<str>),
    Labelled(Rc<str>),
    Anonymous(usize),
    Literal(Rc<Literal>),
}

impl Term {
    pub fn iri(namespace: &str, name: &str) -> Self {
        Self::Iri([namespace, name].concat().into())
    }

    pub fn of_rdf(term: Id) -> Self {
        Self::Iri(vocab::iri(term).into())
    }
}

#[derive(Clone)]
pub struct Statement {
    pub triple: [Term; 3],
    /// The line of the element that completed it.
    pub line: u64,
}
