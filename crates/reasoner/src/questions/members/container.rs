//! `rdf:Bag`, `rdf:Seq` and `rdf:Alt` as values.

use std::fmt;

use oxrdf::TermRef;
use rayon::slice::ParallelSliceMut;
use rdfs_reasoner_store::vocab::{ALT, BAG, CONTAINER, FIRST_MEMBER, MEMBER, SEQ, TYPE};
use rdfs_reasoner_store::{Id, IdSet, Kind, Triple};

use crate::closure::View;
use crate::{Closure, Item};

/// What a [`Container`] says of its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ContainerKind {
    /// `rdf:Bag`: the order has no meaning.
    Bag,
    /// `rdf:Seq`: the order matters.
    Seq,
    /// `rdf:Alt`: the members are alternatives, and the first is the default.
    Alt,
}

/// Something that has members by `rdf:_n` or `rdfs:member`, or that is typed as a container.
#[derive(Clone)]
pub struct Container<'a> {
    view: View<'a>,
    node: Id,
    members: Vec<Id>,
}

impl<'a> Container<'a> {
    /// Which kind its type makes it, or `None` if it has none of the three types. Of several, `Seq`
    /// comes first, and then `Alt`.
    pub fn kind(&self) -> Option<ContainerKind> {
        let kinds =
            [(SEQ, ContainerKind::Seq), (ALT, ContainerKind::Alt), (BAG, ContainerKind::Bag)];
        kinds
            .into_iter()
            .find(|(class, _)| self.view.layers().contains([self.node, TYPE, *class]))
            .map(|(_, kind)| kind)
    }

    /// The members in numeric order, with repeats. Members that have no index come last. A
    /// container may be a member of itself.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Item<'a>> + '_ {
        self.members.iter().map(|&id| Item { view: self.view, id })
    }

    /// The `rdf:_1` of an `rdf:Alt`.
    pub fn default_choice(&self) -> Option<Item<'a>> {
        if !self.view.layers().contains([self.node, TYPE, ALT]) {
            return None;
        }
        let id = self.view.layers().objects(self.node, FIRST_MEMBER).min()?;
        Some(Item { view: self.view, id })
    }
}

impl fmt::Debug for Container<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Container")
            .field("kind", &self.kind())
            .field("members", &Vec::from_iter(self.iter()))
            .finish()
    }
}

impl Closure {
    /// The term as a container, if it is one. Sub-properties of `rdf:_n` and `rdfs:member` count.
    pub fn container<'t>(&self, term: impl Into<TermRef<'t>>) -> Option<Container<'_>> {
        let view = self.view();
        view.container_at(view.dictionary().find_term(term.into())?)
    }
}

impl<'a> Item<'a> {
    /// As [`Closure::container`].
    pub fn as_container(self) -> Option<Container<'a>> {
        self.view.container_at(self.id)
    }
}

impl<'a> View<'a> {
    fn container_at(self, node: Id) -> Option<Container<'a>> {
        let mut members: Vec<Id> =
            self.indexed_members(Some(node)).into_iter().map(|[.., member]| member).collect();
        let mut unindexed = IdSet::from_iter(self.layers().objects(node, MEMBER));
        unindexed.subtract(&IdSet::from_unsorted(members.iter().copied()));
        members.extend(unindexed.iter());
        let is_typed = || {
            [BAG, SEQ, ALT, CONTAINER]
                .into_iter()
                .any(|class| self.layers().contains([node, TYPE, class]))
        };
        (!members.is_empty() || is_typed()).then_some(Container { view: self, node, members })
    }

    /// The `rdf:_n` triples of one container or of all, by container and then in numeric order.
    pub fn indexed_members(self, container: Option<Id>) -> Vec<Triple> {
        let is_indexed = |predicate| self.dictionary().kind(predicate) == Kind::Membership;
        let digits = |predicate| self.dictionary().membership_index(predicate).unwrap_or_default();
        let keyed = |triple: Triple| (digits(triple[1]).parse().unwrap_or(u64::MAX), triple);
        let mut triples: Vec<(u64, Triple)> = Vec::new();
        for layer in self.layers().ordinary() {
            if container.is_some() {
                layer
                    .matching([container, None, None])
                    .filter(|it| is_indexed(it[1]))
                    .for_each(|it| triples.push(keyed(it)));
            } else {
                let tables = layer.tables().filter(|(predicate, _)| is_indexed(*predicate));
                tables.for_each(|(p, table)| {
                    table.pairs().for_each(|(s, o)| triples.push(keyed([s, p, o])))
                });
            }
        }
        // Only an index past 2⁶⁴ needs its digits again.
        let exact = |&(index, [_, p, o]): &(u64, Triple)| {
            ((index == u64::MAX).then(|| (digits(p).len(), digits(p))), o)
        };
        self.workers().resume(|| {
            triples.par_sort_unstable_by(|a, b| {
                (a.1[0], a.0).cmp(&(b.1[0], b.0)).then_with(|| exact(a).cmp(&exact(b)))
            })
        });
        let is_copy = self.copy_test();
        triples.into_iter().map(|(_, triple)| triple).filter(|&it| !is_copy(it)).collect()
    }
}

impl<'a, 'c> IntoIterator for &'a Container<'c> {
    type Item = Item<'c>;
    type IntoIter = Box<dyn Iterator<Item = Item<'c>> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}
