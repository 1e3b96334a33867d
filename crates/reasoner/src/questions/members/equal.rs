//! Under `owl:sameAs` an item stands in its list once for each of its names. It is still one item.

use rdfs_reasoner_store::{Id, Triple};

use crate::closure::View;

impl<'a> View<'a> {
    /// A test for the inferred triples that only repeat another, with an equal object.
    pub(super) fn copy_test(self) -> impl Fn(Triple) -> bool + 'a {
        let (layers, same_as) = (self.layers(), self.dictionary().same_as());
        move |triple @ [subject, predicate, object]| {
            let Some(same_as) = same_as else { return false };
            if layers.is_asserted(triple) {
                return false;
            }
            // Of equal objects the asserted ones are kept, or else the one with the least id.
            layers.objects(subject, predicate).any(|other| {
                (other < object || layers.is_asserted([subject, predicate, other]))
                    && layers.contains([other, same_as, object])
            })
        }
    }

    /// The objects, without the other names that equality has given them.
    pub fn distinct_objects(self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + 'a {
        let is_copy = self.copy_test();
        let objects = self.layers().objects(subject, predicate);
        objects.filter(move |&object| !is_copy([subject, predicate, object]))
    }
}
