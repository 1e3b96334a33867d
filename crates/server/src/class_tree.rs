//! The classes, with a way down from each to its subclasses.

use std::cmp::Reverse;
use std::collections::HashMap;

use rdfs_reasoner::oxrdf::NamedNode;
use rdfs_reasoner::{Class, Classes};

pub struct ClassTree {
    pub classes: Classes,
    /// Under the IRI of each class, and for those at the top under the empty text. Classes with
    /// more instances come first.
    children: HashMap<String, Vec<NamedNode>>,
}

impl ClassTree {
    pub fn new(classes: Classes) -> Self {
        let mut ordered = Vec::from_iter(classes.iter());
        ordered.sort_by_key(|class| Reverse(class.instances()));
        let mut children: HashMap<String, Vec<NamedNode>> = HashMap::new();
        for class in ordered {
            let parents = class.parents().map(|parent| parent.iri().as_str());
            for parent in parents.chain((class.parents().len() == 0).then_some("")) {
                children.entry(parent.into()).or_default().push(class.iri().into_owned());
            }
        }
        Self { classes, children }
    }

    /// The classes right below one, or at the top for the empty text.
    pub fn children(&self, parent: &str, with_empty: bool) -> &[NamedNode] {
        let all = self.children.get(parent).map_or(&[][..], Vec::as_slice);
        let is_listed = |iri: &NamedNode| {
            with_empty || self.classes.get(iri).is_some_and(|class| class.instances() > 0)
        };
        &all[..all.partition_point(is_listed)]
    }

    /// The class with the most instances of its own, and if possible one that has a parent.
    pub fn fullest(&self) -> Option<Class<'_>> {
        let populated = self.classes.iter().filter(|class| class.direct_instances() > 0);
        populated
            .min_by_key(|class| (class.parents().len() == 0, Reverse(class.direct_instances())))
    }
}
