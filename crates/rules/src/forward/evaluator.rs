//! The semi-naive loop.
//!
//! The rules take turns, in *rounds*. What a rule derives on a turn, less what is known, becomes a
//! layer of its own. One round later every rule has had the chance to see that layer, and it
//! *settles*. So on any turn, the layers that have not settled are exactly the triples that the
//! rule has not yet joined with the others.
//!
//! A rule sleeps through its turn unless a new layer has a table that it reads.

use std::collections::{BTreeSet, VecDeque};

use rdfs_reasoner_store::{IdSet, Tables};

use super::apply::apply;
use super::budget::Stop;
use super::context::Evaluator;
use super::facts::Facts;
use super::input::{Input, Occurrences};
use super::output::Output;
use super::terms;
use crate::program::Method;
use crate::rule::TermClause;

/// What evaluations did.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The most rounds that one of them took, counting a last one that finds nothing.
    pub rounds: usize,
    /// How many triples each rule was the first to derive. The end is left off if it is all zero.
    pub derived: Vec<u64>,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.rounds = self.rounds.max(other.rounds);
        for (rule, &count) in other.derived.iter().enumerate() {
            self.count(rule, count);
        }
    }

    fn count(&mut self, rule: usize, count: u64) {
        if self.derived.len() <= rule {
            self.derived.resize(rule + 1, 0);
        }
        self.derived[rule] += count;
    }
}

/// A point in an evaluation. Turns compare in the order in which they happen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    round: usize,
    rule: usize,
}

impl Evaluator<'_> {
    /// The triples that follow from `closed` and the input together, and are in neither.
    ///
    /// The layers of `closed` must be a closure under the same rules, or there must be none. They
    /// are only looked into, so many evaluations can share them, each at a cost set by its input.
    pub fn close<'i>(
        &self,
        closed: &[&Tables],
        input: impl Into<Input<'i>>,
        tally: &mut Tally,
    ) -> Result<Tables, Stop> {
        self.run(closed, input.into(), None, |_| true, tally)
    }

    /// The triples that have one of `terms` as subject or object, and follow from such triples of
    /// `input` step by step, whether or not `closure` has them. Each step may use the rest of that.
    pub(crate) fn close_around(
        &self,
        closure: &[&Tables],
        input: &Tables,
        terms: &IdSet,
    ) -> Result<Tables, Stop> {
        let mut all =
            self.run(closure, input.into(), Some(terms), |_| true, &mut Tally::default())?;
        all.unite(input.clone());
        Ok(all)
    }

    /// What follows from `input` by some of the rules.
    pub(crate) fn close_by(
        &self,
        input: &Tables,
        is_used: fn(&Method) -> bool,
    ) -> Result<Tables, Stop> {
        self.run(&[], input.into(), None, is_used, &mut Tally::default())
    }

    fn run(
        &self,
        closed: &[&Tables],
        input: Input<'_>,
        around: Option<&IdSet>,
        is_used: fn(&Method) -> bool,
        tally: &mut Tally,
    ) -> Result<Tables, Stop> {
        let (closed_end, known_start) =
            if around.is_some() { (0, closed.len()) } else { (closed.len(), 0) };
        let occurrences = Occurrences::new(input, self.dictionary);
        let asserted = occurrences.input.triples;
        let watchers = &self.program.watchers;
        let mut awake = BTreeSet::from_iter(self.program.awake_at_first.iter().copied());
        awake.extend(watchers.woken_by(asserted));
        tally.rounds = tally.rounds.max(1);

        let mut settled = Vec::new();
        // Each layer is here with the next turn of the rule that made it.
        let mut recent: VecDeque<(Turn, Tables)> = VecDeque::new();
        let mut earliest = Turn { round: 1, rule: 0 };
        while let Some(turn) = take_next_turn(&mut awake, earliest) {
            earliest = Turn { rule: turn.rule + 1, ..turn };
            let method = &self.program.methods[turn.rule];
            if !is_used(method) {
                continue;
            }
            while recent.front().is_some_and(|(due, _)| *due < turn) {
                settle(&mut settled, recent.pop_front());
            }

            let is_first = turn.round == 1;
            let mut layers = Vec::from_iter(closed.iter().copied().chain(&settled));
            if !is_first {
                layers.push(asserted);
            }
            let seen_end = layers.len();
            let has_own = recent.front().is_some_and(|(due, _)| *due == turn);
            layers.extend(recent.iter().map(|(_, layer)| layer));
            if is_first {
                layers.push(asserted);
            }
            let own_end = seen_end + usize::from(has_own);
            let facts = Facts { layers: &layers, closed_end, seen_end, own_end };

            let mut out = Output::new(*self, &layers[known_start..]);
            apply(method, facts, is_first.then_some(&occurrences), &mut out)?;
            let mut derived = out.finish()?;
            if let Some(terms) = around.filter(|_| !method.is_inheritance()) {
                derived = derived.around(terms);
            }
            if !derived.is_empty() {
                tally.count(turn.rule, derived.len());
                tally.rounds = tally.rounds.max(turn.round + 1);
                awake.extend(watchers.woken_by(&derived));
                recent.push_back((Turn { round: turn.round + 1, ..turn }, derived));
            }
        }
        while !recent.is_empty() {
            settle(&mut settled, recent.pop_front());
        }
        let mut all = Tables::default();
        while let Some(mut layer) = settled.pop() {
            layer.unite(all);
            all = layer;
        }
        Ok(all)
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
        if more.is_empty() && !closed.is_empty() {
            return Ok(more);
        }
        let mut all = self.close(closed, &more, tally)?;
        all.unite(more);
        Ok(all)
    }

    /// The axioms that hold, given the terms that occur in `input`.
    pub fn axioms(&self, input: &Tables) -> Result<Tables, Stop> {
        self.axioms_where(input, |_| true)
    }

    /// Those of the [axioms](Self::axioms) that there are more of, the more terms occur.
    pub fn axioms_of_each_term(&self, input: &Tables) -> Result<Tables, Stop> {
        self.axioms_where(input, TermClause::is_about_each_term)
    }

    fn axioms_where(
        &self,
        input: &Tables,
        is_wanted: fn(&TermClause) -> bool,
    ) -> Result<Tables, Stop> {
        let occurrences = Occurrences::new(input.into(), self.dictionary);
        let mut out = Output::new(Evaluator { budget: None, ..*self }, &[]);
        for clause in self.program.methods.iter().flat_map(Method::clauses) {
            if !clause.has_premise && is_wanted(clause) {
                terms::apply(clause, &|| occurrences.terms().clone(), &mut out);
            }
        }
        out.finish()
    }

    /// At least all that one use of a rule derives from a triple of `some` and any of `closure`,
    /// which has `some` in it. `is_input` says that the terms of `some` count as occurring.
    pub(crate) fn consequences(
        &self,
        closure: &[&Tables],
        some: &Tables,
        is_input: bool,
        is_used: fn(&Method) -> bool,
    ) -> Result<Tables, Stop> {
        let mut awake = BTreeSet::from_iter(self.program.watchers.woken_by(some));
        let mut occurrences = None;
        if is_input {
            awake.extend(&self.program.awake_at_first);
            occurrences = Some(Occurrences::new(some.into(), self.dictionary));
        }
        let layers = [closure, &[some]].concat();
        let seen_end = closure.len();
        let facts = Facts { layers: &layers, closed_end: 0, seen_end, own_end: seen_end };
        let mut out = Output::new(*self, &[]);
        for rule in awake.into_iter().filter(|&rule| is_used(&self.program.methods[rule])) {
            apply(&self.program.methods[rule], facts, occurrences.as_ref(), &mut out)?;
        }
        out.finish()
    }
}

/// The first turn of a rule that is awake, from `earliest` on. That rule goes back to sleep.
fn take_next_turn(awake: &mut BTreeSet<usize>, earliest: Turn) -> Option<Turn> {
    let turn = match awake.range(earliest.rule..).next() {
        Some(&rule) => Turn { round: earliest.round, rule },
        None => Turn { round: earliest.round + 1, rule: *awake.first()? },
    };
    awake.remove(&turn.rule);
    Some(turn)
}

/// Keeps each layer over twice the size of the next. There are then few of them, and a small
/// round never rewrites a large one.
fn settle(settled: &mut Vec<Tables>, oldest: Option<(Turn, Tables)>) {
    let Some((_, mut layer)) = oldest else { return };
    while let Some(mut last) = settled.pop_if(|last| last.len() <= 2 * layer.len()) {
        last.unite(layer);
        layer = last;
    }
    settled.push(layer);
}
