//! What no longer follows once triples are withdrawn, by the backward/forward method.
//!
//! Forward, whatever one rule derives from a lost triple becomes a *candidate*. Backward, a
//! candidate is *lost* only if the search finds no proof of it from what is still given. Proofs
//! are never circular, so a cycle cannot hold itself up.
//!
//! Deleting first and deriving again would not do: under the full rules, nearly all of a closure
//! follows in a few steps from any one triple.

use rdfs_reasoner_store::{Builder, Tables};

use super::prover::Prover;
use super::search::Search;
use crate::forward::{Budget, Evaluator, Stop};

/// About the fewest look-ups that deciding a candidate takes, on average.
const LEAST_EFFORT: u64 = 12;

impl<'a> Prover<'a> {
    /// The triples of the closure that do not hold without `withdrawn`, which are given ones.
    ///
    /// It gives up if finding them takes more than `most_effort` look-ups.
    pub fn retract(mut self, withdrawn: &'a Tables, most_effort: u64) -> Result<Tables, Stop> {
        self.withdrawn = Some(withdrawn);
        let mut search = Search::new(&self);
        let mut candidates = self.candidates(withdrawn, true, most_effort)?;
        candidates.unite(withdrawn.clone());
        let mut lost = Tables::default();
        while !candidates.is_empty() {
            let mut unproved = Builder::default();
            for triple in candidates.iter().filter(|&triple| self.holds(triple)) {
                if !search.decide(triple, most_effort)? {
                    unproved.add(triple);
                }
            }
            let unproved = unproved.build();
            candidates = self.candidates(&unproved, false, most_effort)?;
            lost.unite(unproved);
            candidates.subtract(&lost);
        }
        Ok(lost)
    }

    /// What one rule derives from the lost triples. In a deep hierarchy just listing that can take
    /// as long as closing it, so this stops at more candidates than could be decided.
    fn candidates(&self, lost: &Tables, is_input: bool, most_effort: u64) -> Result<Tables, Stop> {
        let affordable = most_effort.saturating_sub(self.effort.get()) / LEAST_EFFORT;
        if lost.len() > affordable {
            return Err(Stop::OverBudget);
        }
        let budget = Budget::new(affordable, &Tables::len);
        let evaluator = Evaluator { budget: Some(&budget), ..self.evaluator };
        evaluator.consequences(&self.layers, lost, is_input)
    }
}
