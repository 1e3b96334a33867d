//! Keeps track of which triples each rule has seen.

use std::collections::VecDeque;

use rdfs_reasoner_store::Tables;

use super::facts::Facts;
use super::schedule::Turn;

/// All triples that an evaluation knows.
///
/// A derived layer is *recent* for exactly one round, in which every rule has one turn, and then it
/// *settles*. So on any turn, the recent layers are exactly the derived triples that the rule has
/// not yet seen, and no rule needs a record of its own. The input counts as recent throughout the
/// first round.
pub(super) struct Layers<'a> {
    closed: &'a [&'a Tables],
    input: &'a Tables,
    /// Each has more than twice the triples of the next.
    settled: Vec<Tables>,
    /// The oldest comes first.
    recent: VecDeque<Recent>,
}

struct Recent {
    triples: Tables,
    /// The last turn on which it is recent, which is the next turn of the rule that derived it.
    until: Turn,
}

impl<'a> Layers<'a> {
    pub fn new(closed: &'a [&'a Tables], input: &'a Tables) -> Self {
        Self { closed, input, settled: Vec::new(), recent: VecDeque::new() }
    }

    /// Adds what was derived on this turn.
    pub fn push(&mut self, turn: Turn, triples: Tables) {
        self.recent.push_back(Recent { triples, until: turn.a_round_later() });
    }

    /// Lends the triples to the rule whose turn it is, split into those it has seen and its delta.
    pub fn with_facts<T>(&mut self, turn: Turn, read: impl FnOnce(Facts<'_>) -> T) -> T {
        while self.recent.front().is_some_and(|oldest| oldest.until < turn) {
            self.settle_oldest();
        }
        let mut layers = Vec::from_iter(self.closed.iter().copied().chain(&self.settled));
        if !turn.is_in_first_round() {
            layers.push(self.input);
        }
        let seen_end = layers.len();
        layers.extend(self.recent.iter().map(|layer| &layer.triples));
        if turn.is_in_first_round() {
            layers.push(self.input);
        }
        // If the rule derived anything a round ago, that is now the oldest of the recent layers.
        let has_own = self.recent.front().is_some_and(|oldest| oldest.until == turn);
        let own_end = seen_end + usize::from(has_own);
        read(Facts { layers: &layers, closed_end: self.closed.len(), seen_end, own_end })
    }

    /// All that was [pushed](Self::push), as one set.
    pub fn into_derived(mut self) -> Tables {
        while !self.recent.is_empty() {
            self.settle_oldest();
        }
        let mut all = Tables::default();
        while let Some(mut layer) = self.settled.pop() {
            layer.unite(all);
            all = layer;
        }
        all
    }

    /// A layer is merged only with those of about its own size or less. The settled layers then
    /// stay few, and a round that derives little never rewrites a large one.
    fn settle_oldest(&mut self) {
        let Some(Recent { triples: mut layer, .. }) = self.recent.pop_front() else { return };
        while let Some(mut last) = self.settled.pop_if(|last| last.len() <= 2 * layer.len()) {
            last.unite(layer);
            layer = last;
        }
        self.settled.push(layer);
    }
}
