//! Whose turn is next.

use std::collections::BTreeSet;

use rdfs_reasoner_store::Tables;

use crate::program::Program;

/// A point in an evaluation. Turns compare in the order in which they happen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    /// Rounds count from 1.
    pub round: usize,
    /// The rule's position in the program.
    pub rule: usize,
}

impl Turn {
    pub fn is_in_first_round(self) -> bool {
        self.round == 1
    }

    /// The same rule's turn in the next round.
    pub fn a_round_later(self) -> Self {
        Self { round: self.round + 1, ..self }
    }
}

/// Hands out turns in the program's order, round after round.
///
/// A rule sleeps through its turns until a table that it reads has grown, so thousands of idle
/// rules cost nothing.
pub(super) struct Schedule<'a> {
    program: &'a Program,
    awake: BTreeSet<usize>,
    /// The turn that would come next if every rule were awake.
    earliest: Turn,
}

impl<'a> Schedule<'a> {
    pub fn new(program: &'a Program, input: &Tables) -> Self {
        let awake = BTreeSet::from_iter(program.awake_at_first.iter().copied());
        let mut schedule = Self { program, awake, earliest: Turn { round: 1, rule: 0 } };
        schedule.wake_readers_of(input);
        schedule
    }

    pub fn wake_readers_of(&mut self, triples: &Tables) {
        self.awake.extend(self.program.watchers.woken_by(triples));
    }

    /// The next turn of a rule that is awake, which then goes back to sleep. `None` if all sleep.
    pub fn next_turn(&mut self) -> Option<Turn> {
        let round = self.earliest.round;
        let turn = match self.awake.range(self.earliest.rule..).next() {
            Some(&rule) => Turn { round, rule },
            None => Turn { round: round + 1, rule: *self.awake.first()? },
        };
        self.awake.remove(&turn.rule);
        self.earliest = Turn { rule: turn.rule + 1, ..turn };
        Some(turn)
    }
}
