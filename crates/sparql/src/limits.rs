//! The bounds that keep each single step of a query short, and its recursion within the stack.

/// How deep the brackets of a query may nest, and the triple terms that it builds.
pub const MOST_NESTING: usize = 1000;
/// How many digits an operand of arithmetic may have.
pub const MOST_DIGITS: usize = 1_000_000;
/// How long a term that a query builds may be. The readers have the same limit.
pub const MOST_TERM_BYTES: usize = 256 << 20;
/// How often a regular expression may backtrack in search of one match.
pub const MOST_BACKTRACKS: usize = 1_000_000;
/// How much memory a compiled regular expression may take.
pub const MOST_REGEX_BYTES: usize = 64 << 20;

/// Runs one level of a recursion over the query, on a new stack if this one is nearly used up.
/// [`MOST_NESTING`] bounds the depth, but a caller's thread may have little stack to spare.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVE: usize = if cfg!(debug_assertions) { 512 << 10 } else { 96 << 10 };
    stacker::maybe_grow(RESERVE, 4 << 20, work)
}
