//! Asks the processor to bring memory into its cache, without waiting for it.
//!
//! A loop that compares or copies scattered items misses the cache for one after the other. If the
//! items are asked for first, their misses overlap.

use prefetch_index::prefetch_index;

/// Asks for one item. A position past the end does no harm.
#[inline(always)]
pub fn item<T>(items: &[T], position: usize) {
    prefetch_index(items, position);
}

/// Asks for the first item and the last, which is all of a short slice.
#[inline(always)]
pub fn ends<T>(items: &[T]) {
    item(items, 0);
    item(items, items.len().wrapping_sub(1));
}
