//! Long lists are sent a page at a time.

use serde_json::{Value, json};

pub const PAGE_SIZE: usize = 50;

/// The page of `items` at `offset`, and whether more come after it.
pub fn page<T>(
    items: impl Iterator<Item = T>,
    offset: usize,
    size: usize,
    show: impl FnMut(T) -> Value,
) -> Value {
    let mut items = items.skip(offset);
    let shown = Vec::from_iter(items.by_ref().take(size).map(show));
    json!({ "items": shown, "more": items.next().is_some() })
}
