//! The solution at hand, with a record by which bindings can be taken back.

use rdfs_reasoner_store::Id;

use crate::algebra::Variable;
use crate::error::Stop;
use crate::term::{Cell, Term};

#[derive(Clone)]
pub struct Solution {
    cells: Vec<Cell>,
    /// The variables that are bound, in the order in which they were.
    trail: Vec<Variable>,
    /// How many solutions this one stands for. Only an aggregate is given more than 1.
    pub count: u64,
}

/// An earlier state of a solution.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    trail: usize,
    count: u64,
}

impl Solution {
    pub fn new(variables: usize) -> Self {
        Self { cells: vec![None; variables], trail: Vec::new(), count: 1 }
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub fn get(&self, variable: Variable) -> &Cell {
        &self.cells[variable as usize]
    }

    #[inline]
    pub fn cells<'s>(&'s self, variables: &'s [Variable]) -> impl Iterator<Item = &'s Cell> {
        variables.iter().map(|&variable| self.get(variable))
    }

    /// Binds a variable. Returns false if it has another term already.
    #[inline]
    pub fn bind(&mut self, variable: Variable, term: Term) -> bool {
        let cell = &mut self.cells[variable as usize];
        if let Some(known) = cell {
            return *known == term;
        }
        *cell = Some(term);
        self.trail.push(variable);
        true
    }

    /// As [`Self::bind`], for a variable that is unbound or has this term already. Building the term
    /// in its place is quicker than moving it there.
    #[inline]
    pub fn set(&mut self, variable: Variable, id: Id) {
        if let cell @ None = &mut self.cells[variable as usize] {
            *cell = Some(Term::Stored(id));
            self.trail.push(variable);
        }
    }

    /// Merges in a row, if it is compatible. If not, some of its variables may have been bound.
    #[inline]
    pub fn bind_row(&mut self, variables: &[Variable], row: &[Cell]) -> bool {
        variables
            .iter()
            .zip(row)
            .all(|(&variable, cell)| cell.clone().is_none_or(|it| self.bind(variable, it)))
    }

    /// Notes that each solution that this one stands for has `count` matches of a further pattern.
    #[inline]
    pub fn multiply(&mut self, count: u64) -> Result<(), Stop> {
        // The join's count saturates, so `u64::MAX` may stand for more.
        let product = self.count.checked_mul(count).filter(|&product| product < u64::MAX);
        self.count = product.ok_or(Stop::TooManySolutions)?;
        Ok(())
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), count: self.count }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail
            && let Some(variable) = self.trail.pop()
        {
            self.cells[variable as usize] = None;
        }
        self.count = mark.count;
    }

    /// What has been bound since the mark.
    pub fn bindings_since(&self, mark: Mark) -> impl Iterator<Item = (Variable, Term)> {
        self.trail[mark.trail..]
            .iter()
            .filter_map(|&variable| Some((variable, self.get(variable).clone()?)))
    }
}
