//! One member.

use std::fmt;

use oxrdf::Term;
use rdfs_reasoner_store::Id;

use crate::closure::View;

/// A member of a [`Container`](crate::Container) or an item of a [`List`](crate::List).
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(super) view: View<'a>,
    pub(super) id: Id,
}

impl Item<'_> {
    /// The term itself. For a list, that is its first cell.
    pub fn term(self) -> Term {
        self.view.dictionary().term(self.id)
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.view.dictionary().to_string(self.id))
    }
}
