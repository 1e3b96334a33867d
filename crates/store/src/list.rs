//! Walks a well-formed list along `rdf:first` and `rdf:rest`, and says where any other goes wrong.

use crate::Id;
use crate::vocab::{FIRST, NIL, REST};

/// One link of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub node: Id,
    pub item: Id,
}

/// Why a list does not go on from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// It has no value of this predicate.
    Missing(Id),
    /// It has several.
    Repeated(Id),
    /// Following `rdf:rest` comes back to it.
    Cycle,
}

/// The cells from `head` to `rdf:nil`, or up to a flaw and the node that has it.
///
/// `objects` gives the values of a node's predicate.
pub fn walk<I: Iterator<Item = Id>>(
    head: Id,
    objects: impl Fn(Id, Id) -> I,
) -> impl Iterator<Item = Result<Cell, (Id, Flaw)>> {
    let only = move |node, predicate| {
        let mut values = objects(node, predicate);
        match (values.next(), values.next()) {
            (Some(value), None) => Ok(value),
            (None, _) => Err((node, Flaw::Missing(predicate))),
            _ => Err((node, Flaw::Repeated(predicate))),
        }
    };
    // Brent's method: a cycle comes back to the node marked at the last power of two.
    let (mut next, mut marked, mut steps) = (head, NIL, 0u64);
    std::iter::from_fn(move || {
        let node = std::mem::replace(&mut next, NIL);
        if node == NIL {
            return None;
        }
        if node == marked {
            return Some(Err((node, Flaw::Cycle)));
        }
        steps += 1;
        if steps.is_power_of_two() {
            marked = node;
        }
        Some(only(node, FIRST).and_then(|item| {
            next = only(node, REST)?;
            Ok(Cell { node, item })
        }))
    })
}
