//! Runs the store's join from the solution at hand.

use rdfs_reasoner_store::join::{Part, Solutions};

use super::evaluation::Evaluation;
use super::solution::Solution;
use crate::error::Stop;
use crate::plan::Matcher;
use crate::term::Term;

/// The state of a [`Matcher`]. The search is planned once, and restarted for each solution.
#[derive(Default)]
pub struct Matching<'a> {
    search: Option<Solutions<'a>>,
    /// Which of the variables that are perhaps given had values when that search was planned.
    is_given: Vec<bool>,
    /// A variable has a term that the dictionary lacks, so nothing matches.
    is_hopeless: bool,
}

impl<'a> Matching<'a> {
    #[inline]
    pub fn open(&mut self, matcher: &Matcher<'a>, part: Option<Part>, evaluation: &Evaluation<'a>) {
        let solution = &evaluation.solution;
        let is_given = matcher.perhaps_given.iter().map(|(_, it)| solution.get(*it).is_some());
        if !is_given.clone().eq(self.is_given.iter().copied()) {
            (self.is_given, self.search) = (is_given.collect(), None);
        }
        let plan = || matcher.join(&self.is_given).solutions(evaluation.context.limits());
        let search = self.search.get_or_insert_with(plan);
        let values = search.restart();
        self.is_hopeless = false;
        for &(number, variable) in matcher.given.iter().chain(&matcher.perhaps_given) {
            match solution.get(variable) {
                Some(Term::Stored(id)) => values[number] = *id,
                Some(Term::Other(_)) => self.is_hopeless = true,
                None => {}
            }
        }
        if let Some(part) = part {
            search.narrow(part);
        }
    }

    /// The search that has been opened, if it is worth cutting into parts.
    pub fn divisible(&mut self) -> Option<&mut Solutions<'a>> {
        self.search.as_mut().filter(|search| !self.is_hopeless && search.join().is_divisible())
    }

    #[inline]
    pub fn next(&mut self, matcher: &Matcher<'a>, solution: &mut Solution) -> Result<bool, Stop> {
        let Some(search) = self.search.as_mut().filter(|_| !self.is_hopeless) else {
            return Ok(false);
        };
        let Some(values) = search.next_solution()? else { return Ok(false) };
        for &(number, variable) in &matcher.wanted {
            solution.set(variable, values[number]);
        }
        solution.multiply(search.count())?;
        Ok(true)
    }
}
