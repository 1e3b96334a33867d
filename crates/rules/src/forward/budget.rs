//! What ends an evaluation early.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rdfs_reasoner_store::Tables;
use rdfs_reasoner_store::join::Interrupted;

/// Why an evaluation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    OverBudget,
}

impl From<Interrupted> for Stop {
    fn from(why: Interrupted) -> Self {
        match why {
            Interrupted::Cancelled => Self::Cancelled,
            Interrupted::OutOfAttempts => Self::OverBudget,
        }
    }
}

/// A bound on how many triples may be derived. Evaluations that share one are bounded together.
///
/// The triples are counted while a rule is still at work, so the bound holds for time and memory
/// too.
pub struct Budget<'a> {
    most: u64,
    spent: AtomicU64,
    count: &'a (dyn Fn(&Tables) -> u64 + Sync),
}

impl<'a> Budget<'a> {
    /// `count` says how many of some newly derived triples count against `most`.
    pub fn new(most: u64, count: &'a (dyn Fn(&Tables) -> u64 + Sync)) -> Self {
        Self { most, spent: AtomicU64::new(0), count }
    }

    pub(super) fn remaining(&self) -> u64 {
        self.most.saturating_sub(self.spent.load(Relaxed))
    }

    pub(super) fn spend(&self, triples: &Tables) -> Result<(), Stop> {
        let count = (self.count)(triples);
        if self.spent.fetch_add(count, Relaxed) + count > self.most {
            return Err(Stop::OverBudget);
        }
        Ok(())
    }
}
