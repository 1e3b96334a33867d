//! Room for the algorithms' recursion.

/// Runs one level of a recursion, on a new stack if the thread's is nearly full.
///
/// The specification's algorithms recurse on the document. The limits on nesting bound their depth,
/// but a pool's threads have too small a stack for that.
pub fn with_room<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}
