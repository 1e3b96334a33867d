//! What a rule sees on its turn.

use rdfs_reasoner_store::{Id, Table, Tables};

/// All known triples, in layers, from those that the rule has known longest to the newest.
///
/// ```text
/// | closed | other seen layers | own | what other rules have added |
/// |------------ seen ----------|------------- delta ---------------|
/// ```
///
/// Semi-naive evaluation rests on this: all that follows from the seen layers alone has been
/// derived, so the rule need only find the matches that use a triple of the *delta*.
#[derive(Clone, Copy)]
pub(super) struct Facts<'a> {
    pub layers: &'a [&'a Tables],
    /// The first `closed_end` layers are already saturated under all rules.
    pub closed_end: usize,
    /// The rule has seen the first `seen_end` layers on earlier turns.
    pub seen_end: usize,
    /// One more than `seen_end` if the delta starts with what the rule itself derived on its last
    /// turn, and else the same. A kernel that reaches its fixpoint in one turn can skip that layer.
    pub own_end: usize,
}

impl<'a> Facts<'a> {
    /// The same triples, for a rule that has seen none of them.
    pub fn all_unseen(self) -> Self {
        Self { closed_end: 0, seen_end: 0, own_end: 0, ..self }
    }

    /// The same triples, with the rule's own last conclusions counted as those of another rule.
    pub fn own_as_others(self) -> Self {
        Self { own_end: self.seen_end, ..self }
    }

    pub fn seen(self) -> &'a [&'a Tables] {
        &self.layers[..self.seen_end]
    }

    pub fn delta(self) -> &'a [&'a Tables] {
        &self.layers[self.seen_end..]
    }

    /// The delta without the rule's own last conclusions.
    pub fn delta_of_others(self) -> &'a [&'a Tables] {
        &self.layers[self.own_end..]
    }
}

/// The tables that some layers have for a predicate.
pub(super) fn tables<'a>(
    layers: &'a [&'a Tables],
    predicate: Id,
) -> impl Iterator<Item = Table<'a>> + Clone {
    layers.iter().filter_map(move |layer| layer.table(predicate))
}
