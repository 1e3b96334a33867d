//! Why a query is refused, and why its evaluation stops.

use std::ops::Range;

use rdfs_reasoner_store::join::Interrupted;

/// Why a query cannot be run. A warning about a query has the same form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub kind: RefusalKind,
    pub message: String,
    /// What to do about it.
    pub hint: String,
    /// The bytes of the query that are at fault.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RefusalKind {
    Syntax,
    /// The query is valid, but asks for something that is never done.
    Unsupported,
    Limit,
}

/// What ends an evaluation before its answer is complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It was cancelled, or its deadline has passed.
    Interrupted,
    Backtracking,
    RegexTooLarge,
    NumberTooLong,
    TermTooLong,
    TermTooDeep,
    TooManySolutions,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// What SPARQL calls an error, such as an unbound variable or an operand of the wrong type. It
    /// concerns only the solution at hand.
    Type,
    Stop(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// The value of an expression, or `None` if it is a type error.
#[inline]
pub(crate) fn recover<T>(result: Result<T, Failure>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Type) => Ok(None),
        Err(Failure::Stop(stop)) => Err(stop),
    }
}
