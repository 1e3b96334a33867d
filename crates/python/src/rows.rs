//! Answers on their way to Python.

use std::collections::HashMap;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use rdfs_reasoner::oxrdf::{Term, Triple};

use crate::terms::Originals;

/// Rows of terms, each term kept once. They are a copy, so an update may come while they are read.
#[derive(Default)]
pub struct Table {
    numbers: HashMap<Term, u32>,
    /// The number of the term in each cell, row after row. An empty cell has 0.
    cells: Vec<u32>,
    rows: usize,
}

impl Table {
    /// Adds a row, which must be as long as the others.
    pub fn push(&mut self, row: impl IntoIterator<Item = Option<Term>>) {
        for cell in row {
            let next = self.numbers.len() as u32 + 1;
            self.cells.push(cell.map_or(0, |term| *self.numbers.entry(term).or_insert(next)));
        }
        self.rows += 1;
    }

    pub fn push_triple(&mut self, Triple { subject, predicate, object }: Triple) {
        self.push([subject.into(), predicate.into(), object].map(Some));
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.numbers.keys()
    }

    pub fn into_rows(self, originals: &Arc<Originals>) -> Rows {
        let mut terms = Vec::from_iter((0..=self.numbers.len()).map(|_| Cell::Empty));
        for (term, at) in self.numbers {
            terms[at as usize] = Cell::Term(term);
        }
        let width = self.cells.len().checked_div(self.rows).unwrap_or(0);
        Rows {
            terms,
            cells: self.cells.into_iter(),
            width,
            left: self.rows,
            originals: originals.clone(),
        }
    }
}

impl FromIterator<Triple> for Table {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut table = Self::default();
        for triple in triples {
            table.push_triple(triple);
        }
        table
    }
}

enum Cell {
    Empty,
    Term(Term),
    Object(Py<PyAny>),
}

/// An iterator of tuples. A term's object is made when it is first needed.
#[pyclass(module = "rdfs_reasoner._native")]
pub struct Rows {
    terms: Vec<Cell>,
    cells: std::vec::IntoIter<u32>,
    width: usize,
    left: usize,
    originals: Arc<Originals>,
}

#[pymethods]
impl Rows {
    fn __iter__(rows: PyRef<'_, Self>) -> PyRef<'_, Self> {
        rows
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        let numbers = Vec::from_iter(self.cells.by_ref().take(self.width));
        let row = numbers.into_iter().map(|number| {
            let cell = &mut self.terms[number as usize];
            if let Cell::Term(term) = cell {
                *cell = Cell::Object(self.originals.object(py, term)?.unbind());
            }
            Ok(if let Cell::Object(object) = cell { object.clone_ref(py) } else { py.None() })
        });
        PyTuple::new(py, row.collect::<PyResult<Vec<_>>>()?).map(Some)
    }
}
