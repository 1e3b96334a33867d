//! The bounds that keep each single step of a query short, and its recursion within the stack.

/// Of brackets in a query, and of triple terms that it builds.
pub const MOST_NESTING: usize = 1000;
/// Of a number that arithmetic takes or gives.
pub const MOST_DIGITS: usize = 1_000_000;
/// Of a term that a query builds, as of one that is read.
pub const MOST_TERM_BYTES: usize = 256 << 20;
/// For one match of a regular expression that has a back-reference.
pub const MOST_BACKTRACKS: usize = 1_000_000;
/// Of a compiled regular expression.
pub const MOST_REGEX_BYTES: usize = 64 << 20;

/// Runs one level of a recursion over the query, on a new stack if this one is nearly used up.
/// [`MOST_NESTING`] bounds the depth, but a caller's thread may have little stack to spare.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVE: usize = if cfg!(debug_assertions) { 512 << 10 } else { 96 << 10 };
    stacker::maybe_grow(RESERVE, 4 << 20, work)
}
