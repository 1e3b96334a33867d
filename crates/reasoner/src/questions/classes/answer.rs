//! What `classes` gives back.

use std::fmt;
use std::sync::Arc;

use oxrdf::NamedNodeRef;
use smallvec::SmallVec;

/// A class hierarchy, or a part of one, from [`Closure::classes`](crate::Closure::classes).
///
/// It displays as a tree, in which a class with several parents shows its subclasses only once.
#[derive(Clone)]
pub struct Classes {
    /// All classes of the closure, in the order of their IRIs.
    pub(super) entries: Arc<Vec<Entry>>,
    /// Which of them this part has.
    pub(super) is_listed: Vec<bool>,
}

/// A class in a hierarchy of [`Classes`], with its label, its neighbours and its counts.
#[derive(Clone, Copy)]
pub struct Class<'a> {
    entries: &'a [Entry],
    pub(super) position: usize,
}

/// Nearly all classes have two parents at most, which then need no allocation.
pub(super) type Positions = SmallVec<[usize; 2]>;

/// What is known of one class. It refers to other classes by their positions among the entries.
#[derive(Default)]
pub(super) struct Entry {
    pub iri: String,
    /// With the input's prefixes, and safe to show on a terminal.
    pub shown: String,
    pub label: Option<String>,
    pub parents: Positions,
    /// What it is below by way of a built-in parent, such as `rdf:Bag`.
    pub further_parents: Positions,
    pub equivalents: Positions,
    pub instances: u64,
    pub direct_instances: u64,
}

impl Entry {
    /// The classes that it stands under in a tree.
    pub fn all_parents(&self) -> impl Iterator<Item = &usize> {
        self.parents.iter().chain(&self.further_parents)
    }
}

impl Classes {
    pub(super) fn new(entries: Vec<Entry>) -> Self {
        Self { is_listed: vec![true; entries.len()], entries: entries.into() }
    }

    /// The classes, in the order of their IRIs.
    pub fn iter(&self) -> impl Iterator<Item = Class<'_>> {
        let positions = (0..self.entries.len()).filter(|&position| self.is_listed[position]);
        positions.map(|position| Class { entries: &self.entries, position })
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether there is no class.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The class with this IRI, if it is among these.
    pub fn get<'a>(&self, iri: impl Into<NamedNodeRef<'a>>) -> Option<Class<'_>> {
        let iri = iri.into().as_str();
        let position = self.entries.binary_search_by(|entry| entry.iri.as_str().cmp(iri)).ok()?;
        self.is_listed[position].then_some(Class { entries: &self.entries, position })
    }

    /// The part at and below one class, with the classes equivalent to it. It is empty if that is
    /// not among these. Each class still has all its [parents](Class::parents).
    #[must_use]
    pub fn at_and_below<'a>(&self, iri: impl Into<NamedNodeRef<'a>>) -> Self {
        let children = self.children();
        let next = |at: usize| children[at].iter().chain(&self.entries[at].equivalents);
        self.reached_from(self.get(iri).into_iter(), next)
    }

    /// The part that has the classes with an instance, and those above them.
    #[must_use]
    pub fn without_empty(&self) -> Self {
        let populated = self.iter().filter(|class| class.instances() > 0);
        self.reached_from(populated, |at| self.entries[at].all_parents())
    }

    /// The part to which `next` leads from `start`, in any number of steps.
    fn reached_from<'a, I: Iterator<Item = &'a usize>>(
        &self,
        start: impl Iterator<Item = Class<'a>>,
        next: impl Fn(usize) -> I,
    ) -> Self {
        let mut is_listed = vec![false; self.entries.len()];
        let mut pending = Vec::from_iter(start.map(|class| class.position));
        while let Some(position) = pending.pop() {
            if self.is_listed[position] && !std::mem::replace(&mut is_listed[position], true) {
                pending.extend(next(position));
            }
        }
        Self { entries: self.entries.clone(), is_listed }
    }

    /// For each position, the listed classes that have it as a parent.
    fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.entries.len()];
        for class in self.iter() {
            for &parent in class.entry().all_parents() {
                children[parent].push(class.position);
            }
        }
        children
    }
}

impl<'a> Class<'a> {
    pub(super) fn entry(self) -> &'a Entry {
        &self.entries[self.position]
    }

    fn others(self, positions: &'a [usize]) -> impl ExactSizeIterator<Item = Self> {
        positions.iter().map(move |&position| Self { position, ..self })
    }

    /// Its IRI.
    pub fn iri(self) -> NamedNodeRef<'a> {
        NamedNodeRef::new_unchecked(&self.entry().iri)
    }

    /// The text of its `rdfs:label` or `skos:prefLabel`. One in English or in no language is
    /// preferred.
    pub fn label(self) -> Option<&'a str> {
        self.entry().label.as_deref()
    }

    /// The classes that it is strictly below, with none between, as
    /// [`WriteOptions::direct`](crate::WriteOptions::direct) has them.
    pub fn parents(self) -> impl ExactSizeIterator<Item = Self> {
        self.others(&self.entry().parents)
    }

    /// The other classes that it is both a subclass and a superclass of.
    pub fn equivalents(self) -> impl ExactSizeIterator<Item = Self> {
        self.others(&self.entry().equivalents)
    }

    /// How many IRIs and blank nodes have it as a type.
    pub fn instances(self) -> u64 {
        self.entry().instances
    }

    /// How many of those have no type that is strictly below it.
    pub fn direct_instances(self) -> u64 {
        self.entry().direct_instances
    }
}

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for Class<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Class")
            .field("iri", &self.entry().iri)
            .field("instances", &self.instances())
            .finish_non_exhaustive()
    }
}

impl<'a> IntoIterator for &'a Classes {
    type Item = Class<'a>;
    type IntoIter = Box<dyn Iterator<Item = Class<'a>> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}
