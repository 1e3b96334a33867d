//! What a query gives, as the terms of `oxrdf`.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashSet;
use oxrdf::{Term, Triple, Variable};
use rdfs_reasoner_sparql::{self as sparql, Answer, Cell, Results, Stop};

use super::source::Source;
use crate::closure::View;
use crate::{Cancellation, Error, Result};

/// What a query gives. Rows and triples are computed as they are asked for.
#[derive(Debug)]
pub enum QueryResults<'a> {
    /// The rows of a SELECT query.
    Solutions(Solutions<'a>),
    /// The answer to an ASK query.
    Boolean(bool),
    /// The triples of a CONSTRUCT or DESCRIBE query.
    Triples(Triples<'a>),
}

/// An iterator over the rows of a SELECT query. A row has a cell for each of the
/// [variables](Self::variables), which is `None` where that is unbound.
pub struct Solutions<'a> {
    pub(super) origin: Origin<'a>,
    variables: Vec<Variable>,
    rows: Items<'a, Vec<Cell>>,
}

/// An iterator over the triples that a query builds. One may come more than once.
pub struct Triples<'a> {
    pub(super) origin: Origin<'a>,
    triples: Items<'a, [sparql::Term; 3]>,
}

/// The query that some results are of.
#[derive(Clone)]
pub(super) struct Origin<'a> {
    pub view: View<'a>,
    pub parsed: Arc<sparql::Query>,
    pub source: Arc<Source>,
    pub cancellation: Cancellation,
}

impl Origin<'_> {
    pub fn stopped(&self, stop: Stop) -> Error {
        self.source.stopped(stop, &self.cancellation)
    }

    fn term(&self, term: &sparql::Term) -> Option<Term> {
        term.to_oxrdf(self.view.dictionary())
    }
}

/// Results with one item of look-ahead. `Peekable` would do the same, but is invariant in the
/// lifetime, which callers could then not shorten.
struct Items<'a, T> {
    next: Option<Result<T, Stop>>,
    rest: Results<'a, T>,
}

impl<T: Send + 'static> Items<'_, T> {
    fn is_empty(&mut self) -> bool {
        self.next = self.next.take().or_else(|| self.rest.next());
        self.next.is_none()
    }

    /// Items may be ready beforehand, but none is handed on once the query is cancelled.
    fn next(&mut self, origin: &Origin<'_>) -> Option<Result<T>> {
        let mut item = self.next.take().or_else(|| self.rest.next())?;
        if origin.cancellation.is_cancelled() {
            (item, self.rest) = (Err(Stop::Interrupted), Box::new(std::iter::empty()));
        }
        Some(item.map_err(|stop| origin.stopped(stop)))
    }
}

impl<'a> QueryResults<'a> {
    pub(super) fn new(answer: Answer<'a>, origin: Origin<'a>) -> Self {
        match answer {
            Answer::Boolean(answer) => Self::Boolean(answer),
            Answer::Triples(rest) => {
                Self::Triples(Triples { origin, triples: Items { next: None, rest } })
            }
            Answer::Rows(names, rest) => {
                let variables = names.into_iter().map(Variable::new_unchecked).collect();
                Self::Solutions(Solutions { origin, variables, rows: Items { next: None, rest } })
            }
        }
    }

    /// Whether no row or triple is left, or the answer to ASK is false.
    ///
    /// This computes the next item, and keeps it for the iterator. If computing it fails, this
    /// returns `false`, and the iterator gives the error.
    pub fn is_empty(&mut self) -> bool {
        match self {
            Self::Solutions(rows) => rows.rows.is_empty(),
            Self::Boolean(answer) => !*answer,
            Self::Triples(triples) => triples.triples.is_empty(),
        }
    }
}

impl Solutions<'_> {
    /// The rows as they are, for a writer, which needs only their text.
    pub(super) fn into_cells(mut self) -> impl Iterator<Item = Result<Vec<Cell>>> {
        std::iter::from_fn(move || self.rows.next(&self.origin))
    }

    /// The selected variables, in the order of a row's cells.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }
}

impl Triples<'_> {
    /// The triples as rows, each once.
    pub(super) fn into_cells(mut self) -> impl Iterator<Item = Result<Vec<Cell>>> {
        let mut seen = HashSet::new();
        let triples = std::iter::from_fn(move || self.triples.next(&self.origin));
        let triples = triples
            .filter(move |it| it.as_ref().map_or(true, |triple| seen.insert(triple.clone())));
        triples.map(|triple| Ok(triple?.map(Some).into()))
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Vec<Option<Term>>>;

    fn next(&mut self) -> Option<Self::Item> {
        let terms =
            |row: Vec<Cell>| row.iter().map(|cell| self.origin.term(cell.as_ref()?)).collect();
        Some(self.rows.next(&self.origin)?.map(terms))
    }
}

impl Iterator for Triples<'_> {
    type Item = Result<Triple>;

    fn next(&mut self) -> Option<Self::Item> {
        let triple = |parts: [sparql::Term; 3]| {
            let [subject, predicate, object] = parts.map(|part| self.origin.term(&part));
            Triple::from_terms(subject?, predicate?, object?).ok()
        };
        std::iter::from_fn(|| self.triples.next(&self.origin))
            .find_map(|it| it.map(triple).transpose())
    }
}

impl fmt::Debug for Solutions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").field("variables", &self.variables).finish_non_exhaustive()
    }
}

impl fmt::Debug for Triples<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triples").finish_non_exhaustive()
    }
}
