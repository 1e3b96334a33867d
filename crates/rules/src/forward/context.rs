//! What stays the same throughout an evaluation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rdfs_reasoner_store::join::{Condition, Limits, Slot};
use rdfs_reasoner_store::{Dictionary, Id, IdSet};

use super::budget::{Budget, Stop};
use crate::program::Program;
use crate::rule::Test;

/// A program of rules, and all that it needs to run. [`Self::close`] runs it.
///
/// It has no state of its own, so it can be copied freely and shared among threads.
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub dictionary: &'a Dictionary,
    pub program: &'a Program,
    /// The recognized datatypes, `xsd:string` and `rdf:langString` among them.
    pub datatypes: &'a IdSet,
    /// Once this is set, an evaluation soon ends with [`Stop::Cancelled`].
    pub is_cancelled: Option<&'a AtomicBool>,
    pub budget: Option<&'a Budget<'a>>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator that runs to the end, however long that takes.
    pub fn new(dictionary: &'a Dictionary, program: &'a Program, datatypes: &'a IdSet) -> Self {
        Self { dictionary, program, datatypes, is_cancelled: None, budget: None }
    }

    pub(crate) fn check_cancelled(&self) -> Result<(), Stop> {
        if self.is_cancelled.is_some_and(|flag| flag.load(Relaxed)) {
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn passes(&self, test: &Test, operands: [Id; 2]) -> bool {
        test.comparison.holds(operands, self.dictionary, self.datatypes)
    }

    /// The test as part of a join, with `substitute` applied to its operands.
    pub(crate) fn condition(
        &self,
        test: &Test,
        substitute: impl Fn(Slot) -> Slot,
    ) -> Condition<'a> {
        let (evaluator, test) = (*self, *test);
        Condition::Test {
            operands: test.operands.map(substitute),
            holds: Arc::new(move |a, b| evaluator.passes(&test, [a, b])),
        }
    }

    pub(crate) fn join_limits(&self) -> Limits<'a> {
        Limits::until_cancelled(self.is_cancelled)
    }
}
