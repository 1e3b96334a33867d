//! Evaluations that stop short of a closure. Retraction uses them to find out what a withdrawn
//! triple may have supported.

use std::collections::BTreeSet;

use rdfs_reasoner_store::{IdSet, Tables};

use super::apply::apply;
use super::budget::Stop;
use super::context::Evaluator;
use super::facts::Facts;
use super::input::Occurrences;
use super::output::Output;
use super::tally::Tally;
use crate::program::Method;

impl Evaluator<'_> {
    /// Derives again, starting from `input`, the triples that have one of `terms` as subject or
    /// object. Each step may take its other premises from `closure`.
    ///
    /// Unlike that of [`Self::close`], the result includes `input`, and triples that `closure` has.
    pub(crate) fn close_around(
        &self,
        closure: &[&Tables],
        input: &Tables,
        terms: &IdSet,
    ) -> Result<Tables, Stop> {
        let tally = &mut Tally::default();
        let mut all =
            self.fixpoint(closure, input.into(), tally, |method, facts, occurrences| {
                // The closure supplies premises, but must not keep a conclusion from being drawn.
                let known = &facts.layers[closure.len()..];
                let derived =
                    self.derive(method, Facts { closed_end: 0, ..facts }, occurrences, known)?;
                // Inheritance keeps the terms of its data premise, which spares filtering its
                // result.
                Ok(if method.is_inheritance() { derived } else { derived.around(terms) })
            })?;
        all.unite(input.clone());
        Ok(all)
    }

    /// What follows from `input` by those of the rules that pass `is_used`.
    pub(crate) fn close_by(
        &self,
        input: &Tables,
        is_used: fn(&Method) -> bool,
    ) -> Result<Tables, Stop> {
        self.fixpoint(&[], input.into(), &mut Tally::default(), |method, facts, occurrences| {
            if !is_used(method) {
                return Ok(Tables::default());
            }
            self.derive(method, facts, occurrences, facts.layers)
        })
    }

    /// All that a single use of a rule derives, where one premise is in `delta` and the others are
    /// anywhere in `closure`, which includes `delta`. The kernels work a set at a time, so the
    /// result may have more of the closure than that.
    ///
    /// If `is_input`, the terms of `delta` count as occurring, so the rules about terms run too.
    pub(crate) fn consequences(
        &self,
        closure: &[&Tables],
        delta: &Tables,
        is_input: bool,
        is_used: fn(&Method) -> bool,
    ) -> Result<Tables, Stop> {
        let mut awake = BTreeSet::from_iter(self.program.watchers.woken_by(delta));
        let mut occurrences = None;
        if is_input {
            awake.extend(&self.program.awake_at_first);
            occurrences = Some(Occurrences::new(delta.into(), self.dictionary));
        }
        let layers = [closure, &[delta]].concat();
        let seen_end = closure.len();
        let facts = Facts { layers: &layers, closed_end: 0, seen_end, own_end: seen_end };
        let mut out = Output::new(*self, &[]);
        for rule in awake.into_iter().filter(|&rule| is_used(&self.program.methods[rule])) {
            apply(&self.program.methods[rule], facts, occurrences.as_ref(), &mut out)?;
        }
        out.finish()
    }
}
