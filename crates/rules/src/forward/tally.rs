//! The counts that `--stats` shows.

/// How much work one or more evaluations did.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The most rounds that one of them took, counting a last one that finds nothing.
    pub rounds: usize,
    /// How many triples each rule was the first to derive, by the rule's position in the program.
    /// Zeros at the end may be missing.
    pub derived: Vec<u64>,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.rounds = self.rounds.max(other.rounds);
        for (rule, &count) in other.derived.iter().enumerate() {
            self.count(rule, count);
        }
    }

    pub(super) fn count(&mut self, rule: usize, count: u64) {
        if self.derived.len() <= rule {
            self.derived.resize(rule + 1, 0);
        }
        self.derived[rule] += count;
    }
}
