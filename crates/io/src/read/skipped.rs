//! The parts of a document that lenient reading leaves out.

use super::document::{Document, Notes};
use crate::Error;

/// How many of the skipped parts of one document get a warning of their own.
pub(super) const MOST_WARNINGS: usize = 5;

#[derive(Default)]
pub(super) struct Skipped {
    pub count: u64,
    /// Why the first few were skipped.
    faults: Vec<Error>,
}

impl Skipped {
    /// Keeps the reason if it is among the first, but does not count it.
    pub fn keep(&mut self, fault: impl FnOnce() -> Error) {
        if self.faults.len() < MOST_WARNINGS {
            self.faults.push(fault());
        }
    }

    #[cfg(feature = "jsonld")]
    pub fn append(&mut self, later: Self) {
        self.count += later.count;
        later.faults.into_iter().for_each(|fault| self.keep(|| fault));
    }

    /// Adds a warning for each reason that was kept, and one with the count. `part` is what was
    /// skipped, in the singular.
    pub fn report(self, part: &str, document: &Document<'_>, notes: &mut Notes) {
        if self.count == 0 {
            return;
        }
        let plural = if self.count == 1 { "" } else { "s" };
        let total =
            Error::syntax(format!("skipped {} {part}{plural} that could not be read", self.count));
        for warning in self.faults.into_iter().chain([total]) {
            document.warn(notes, warning);
        }
        notes.has_left_out = true;
    }
}
