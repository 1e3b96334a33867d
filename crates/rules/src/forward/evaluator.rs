//! The semi-naive loop, which closes a graph under a program's rules.
//!
//! The rules take *turns* in a fixed order, and one pass over them is a *round*. On its turn a rule
//! draws only the conclusions that use a triple which it has not yet seen. Those triples are its
//! *delta*. Whatever is new among the conclusions becomes a layer of its own, which is in each
//! rule's delta once. The loop ends when no rule has anything left to look at.
//!
//! Take rdfs11 and then rdfs9, on `A subClassOf B . B subClassOf C . x a A`:
//!
//! | round | rule | its delta | it derives |
//! | --- | --- | --- | --- |
//! | 1 | rdfs11 | the input | layer 1: `A subClassOf C` |
//! | 1 | rdfs9 | the input, and layer 1 | layer 2: `x a B . x a C` |
//! | 2 | rdfs11 | layers 1 and 2 | nothing |
//! | 2 | rdfs9 | layer 2 | nothing |
//!
//! `schedule.rs` says whose turn is next, `layers.rs` what that rule has seen, and `apply.rs` what
//! it concludes.

use rdfs_reasoner_store::Tables;

use super::apply::apply;
use super::budget::Stop;
use super::context::Evaluator;
use super::facts::Facts;
use super::input::{Input, Occurrences};
use super::layers::Layers;
use super::output::Output;
use super::schedule::Schedule;
use super::tally::Tally;
use crate::program::Method;

impl Evaluator<'_> {
    /// The triples that follow from `closed` and the input together, and are in neither.
    ///
    /// The layers of `closed` must be a closure under the same rules, or there must be none. They
    /// are only read, so many evaluations can share them, each at a cost set by its own input.
    pub fn close<'i>(
        &self,
        closed: &[&Tables],
        input: impl Into<Input<'i>>,
        tally: &mut Tally,
    ) -> Result<Tables, Stop> {
        self.fixpoint(closed, input.into(), tally, |method, facts, occurrences| {
            self.derive(method, facts, occurrences, facts.layers)
        })
    }

    /// What [`Self::close`] gives, together with those of `more` that `closed` lacks. With the
    /// result as one more layer, `closed` is a closure again.
    pub fn extend(
        &self,
        closed: &[&Tables],
        more: Tables,
        tally: &mut Tally,
    ) -> Result<Tables, Stop> {
        let more = more.without(closed.iter().copied());
        // With no layer at all, the axioms still have to be derived.
        if more.is_empty() && !closed.is_empty() {
            return Ok(more);
        }
        let mut all = self.close(closed, &more, tally)?;
        all.unite(more);
        Ok(all)
    }

    /// Gives the rules their turns until none derives anything, and returns all that they derived.
    /// `take_turn` must return only triples that neither the input nor an earlier turn has.
    pub(super) fn fixpoint(
        &self,
        closed: &[&Tables],
        input: Input<'_>,
        tally: &mut Tally,
        take_turn: impl Fn(&Method, Facts<'_>, Option<&Occurrences<'_>>) -> Result<Tables, Stop>,
    ) -> Result<Tables, Stop> {
        let mut schedule = Schedule::new(self.program, input.triples);
        let mut layers = Layers::new(closed, input.triples);
        let occurrences = Occurrences::new(input, self.dictionary);
        tally.rounds = tally.rounds.max(1);

        while let Some(turn) = schedule.next_turn() {
            let method = &self.program.methods[turn.rule];
            // No rule makes up a term, so the terms that occur need to be looked at only once.
            let occurrences = turn.is_in_first_round().then_some(&occurrences);
            let derived = layers.with_facts(turn, |facts| take_turn(method, facts, occurrences))?;
            if !derived.is_empty() {
                tally.count(turn.rule, derived.len());
                tally.rounds = tally.rounds.max(turn.round + 1);
                schedule.wake_readers_of(&derived);
                layers.push(turn, derived);
            }
        }
        Ok(layers.into_derived())
    }

    /// One turn: what the rule concludes from its delta, less the triples of `known`.
    pub(super) fn derive(
        &self,
        method: &Method,
        facts: Facts<'_>,
        occurrences: Option<&Occurrences<'_>>,
        known: &[&Tables],
    ) -> Result<Tables, Stop> {
        let mut out = Output::new(*self, known);
        apply(method, facts, occurrences, &mut out)?;
        out.finish()
    }
}
