//! Collects what a rule concludes on one turn.

use std::mem;
use std::ops::Range;

use rayon::prelude::*;
use rdfs_reasoner_store::{Builder, Id, IdSet, Pair, RowTable, Table, Tables, Triple};

use super::budget::Stop;
use super::context::Evaluator;

/// A budget is not consulted for fewer conclusions than this.
const LEAST_BETWEEN_CHECKS: u64 = 1 << 10;

/// Work on fewer items is not worth another thread.
const ITEMS_PER_TASK: usize = 1 << 11;

/// Takes conclusions in bulk, with repeats, and keeps those that are new.
///
/// Adding never fails, so that kernels can do it from inside any loop. Once the budget is spent,
/// what is added is ignored, and [`Self::check`] says so.
pub(super) struct Output<'a> {
    pub evaluator: Evaluator<'a>,
    /// A conclusion that one of these layers has is not new.
    known: &'a [&'a Tables],
    /// The conclusions since the last [`Self::flush`], which may be repeats or known.
    pending: Builder,
    /// How many more conclusions may be pending before they are counted against the budget.
    room: u64,
    /// The conclusions that are known to be new.
    derived: Tables,
    stop: Option<Stop>,
}

impl<'a> Output<'a> {
    pub fn new(evaluator: Evaluator<'a>, known: &'a [&'a Tables]) -> Self {
        let (pending, derived) = Default::default();
        let mut output = Self { evaluator, known, pending, room: 0, derived, stop: None };
        output.room = output.full_room();
        output
    }

    /// A flush takes time in proportion to what has been derived. Waiting for at least that many
    /// conclusions again keeps the cost of all flushes together linear.
    fn full_room(&self) -> u64 {
        let Some(budget) = self.evaluator.budget else { return u64::MAX };
        budget.remaining().max(self.derived.len()).max(LEAST_BETWEEN_CHECKS)
    }

    /// How many conclusions a kernel may hold back before the budget needs to see them.
    pub fn room(&self) -> u64 {
        self.room
    }

    #[inline]
    fn add(&mut self, count: impl FnOnce() -> u64, add: impl FnOnce(&mut Builder)) {
        if self.evaluator.budget.is_none() {
            return add(&mut self.pending);
        }
        if self.stop.is_none() {
            add(&mut self.pending);
            match self.room.checked_sub(count()) {
                Some(room) => self.room = room,
                None => self.flush(),
            }
        }
    }

    #[inline]
    pub fn add_triple(&mut self, triple: Triple) {
        self.add(|| 1, |builder| builder.add(triple));
    }

    #[inline]
    pub fn add_subjects(&mut self, subjects: &IdSet, predicate: Id, object: Id) {
        self.add(|| subjects.len(), |builder| builder.add_subjects(subjects, predicate, object));
    }

    /// Adds `x predicate x` for each of the terms.
    pub fn add_loops(&mut self, terms: &IdSet, predicate: Id) {
        self.add(|| terms.len(), |builder| builder.add_one_each(terms, predicate, |term| term));
    }

    pub fn add_pairs(&mut self, predicate: Id, pairs: Vec<Pair>) {
        let count = pairs.len() as u64;
        self.add(|| count, |builder| builder.add_pairs(predicate, pairs));
    }

    #[inline]
    pub fn add_table(&mut self, predicate: Id, table: Table<'_>) {
        self.add(|| table.triple_count(), |builder| builder.add_table(predicate, table));
    }

    pub fn add_rows(&mut self, predicate: Id, rows: RowTable) {
        if rows.is_empty() {
            return;
        }
        if rows.len() <= self.room {
            let count = rows.len();
            return self.add(|| count, |builder| builder.add_rows(predicate, rows));
        }
        // Rows that share a bitmap may stand for billions of triples. The budget sees a part first.
        let mut rest = rows.iter().peekable();
        while rest.peek().is_some() && self.stop.is_none() {
            let mut count = 0;
            let mut part = (Vec::new(), Vec::new());
            while count <= self.room
                && let Some((key, row)) = rest.next()
            {
                count += row.len();
                part.extend([(key, row.clone())]);
            }
            self.add(
                || count,
                |builder| builder.add_rows(predicate, RowTable::new(part.0, part.1)),
            );
        }
    }

    /// Cuts `0..count` into ranges, and calls `conclude` on them on all threads.
    ///
    /// This thread does all the work if there is a budget, which has to see the conclusions as they
    /// come, or if `most_matches` shows that few of the items can give any.
    pub fn share(
        &mut self,
        count: usize,
        most_matches: u64,
        conclude: impl Fn(Range<usize>, &mut Output<'_>) + Sync,
    ) {
        let threads = rayon::current_num_threads();
        if self.evaluator.budget.is_some()
            || threads == 1
            || (count as u64).min(most_matches) < 2 * ITEMS_PER_TASK as u64
        {
            return conclude(0..count, self);
        }
        let Evaluator { dictionary, program, datatypes, is_cancelled, .. } = self.evaluator;
        let task = |&start: &usize| {
            let evaluator =
                Evaluator { is_cancelled, ..Evaluator::new(dictionary, program, datatypes) };
            let mut part = Output::new(evaluator, &[]);
            conclude(start..count.min(start + ITEMS_PER_TASK), &mut part);
            part.pending
        };
        for round in Vec::from_iter((0..count).step_by(ITEMS_PER_TASK)).chunks(8 * threads) {
            let parts: Vec<Builder> = round.par_iter().with_max_len(1).map(task).collect();
            parts.into_iter().for_each(|part| self.pending.append_derived(part));
        }
    }

    /// How many new triples there were at the last [`Self::flush`].
    pub fn derived_count(&self) -> u64 {
        self.derived.len()
    }

    /// Drops the repeats and the known triples among what is pending, and pays for the rest.
    pub fn flush(&mut self) {
        let known = self.known.iter().copied().chain([&self.derived]);
        let new = mem::take(&mut self.pending).build().without(known);
        if let Some(budget) = self.evaluator.budget
            && !new.is_empty()
            && let Err(stop) = budget.spend(&new)
        {
            self.stop = Some(stop);
        }
        self.derived.unite(new);
        self.room = self.full_room();
    }

    /// Fails if the budget is spent or the evaluation is cancelled, so that the kernel stops.
    pub fn check(&self) -> Result<(), Stop> {
        self.stop.map_or_else(|| self.evaluator.check_cancelled(), Err)
    }

    pub fn finish(mut self) -> Result<Tables, Stop> {
        self.flush();
        self.check()?;
        Ok(self.derived)
    }
}
