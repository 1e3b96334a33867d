//! What no longer follows once triples are withdrawn, by the backward/forward method.
//!
//! Forward, whatever one rule derives from a lost triple is *doubted*. Backward, a doubted triple
//! is *lost* only if the search finds no proof of it from what is still given. Proofs are never
//! circular, so a cycle cannot hold itself up.
//!
//! Deleting first and deriving again would not do: under the full rules, nearly all of a closure
//! follows in a few steps from any one triple.

use rdfs_reasoner_store::{Builder, Tables};

use crate::Prover;
use crate::search::Search;

/// No doubted triple takes fewer look-ups than this, unless it is given.
const LEAST_EFFORT: u64 = 8;

impl<'a> Prover<'a> {
    /// The triples of the closure that do not hold without `withdrawn`, which are given ones.
    ///
    /// `None` if finding them takes more than `budget` look-ups.
    pub fn retract(mut self, withdrawn: &'a Tables, budget: u64) -> Option<Tables> {
        self.withdrawn = Some(withdrawn);
        let is_affordable =
            |doubted: &Tables| self.effort.get() + doubted.len() * LEAST_EFFORT <= budget;
        is_affordable(withdrawn).then_some(())?;

        let (layers, mut search) = (Vec::from_iter(self.layers()), Search::new(&self));
        let mut doubted = self.evaluator.step(&layers, withdrawn, true);
        doubted.unite(withdrawn.clone());
        let mut lost = Tables::default();
        while !doubted.is_empty() {
            is_affordable(&doubted).then_some(())?;
            let mut unproved = Builder::default();
            for triple in doubted.iter().filter(|&triple| self.holds(triple)) {
                if !search.decide(triple, budget)? {
                    unproved.add(triple);
                }
            }
            let unproved = unproved.build();
            doubted = self.evaluator.step(&layers, &unproved, false);
            lost.unite(unproved);
            doubted.subtract(&lost);
        }
        Some(lost)
    }
}
