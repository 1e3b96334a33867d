//! What no longer follows once triples are withdrawn, by the backward/forward method.
//!
//! Forward, whatever one rule derives from a lost triple becomes a *candidate*. Backward, a
//! candidate is *lost* only if the search finds no proof of it from what is still given. Proofs
//! are never circular, so a cycle cannot hold itself up.
//!
//! Deleting first and deriving again would not do: under the full rules, nearly all of a closure
//! follows in a few steps from any one triple. It is done only near individuals: see
//! `neighbourhood`.

use rdfs_reasoner_store::{Builder, Tables};

use super::neighbourhood::Settled;
use super::prover::Prover;
use super::search::Search;
use crate::forward::{Budget, Evaluator, Stop};

/// A low estimate of how many look-ups it takes to decide one candidate.
const LEAST_EFFORT: u64 = 12;

impl<'a> Prover<'a> {
    /// The triples of the closure that do not hold without `withdrawn`, which are given ones.
    ///
    /// It gives up if finding them takes more than `most_effort` look-ups.
    pub fn retract(mut self, withdrawn: &'a Tables, most_effort: u64) -> Result<Tables, Stop> {
        self.withdrawn = Some(withdrawn);
        let Settled { handled, lost, mut candidates } =
            self.settle_nearby(withdrawn, most_effort)?;
        let rest = withdrawn.clone().without([&handled]);
        candidates.unite(self.candidates(&rest, true, most_effort)?);
        candidates.unite(rest);
        candidates.subtract(&lost);
        self.unprovable = lost;
        let mut search = Search::new(&self);
        let mut lost = self.unprovable.clone();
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
        evaluator.consequences(&self.layers, lost, is_input, |_| true)
    }
}
