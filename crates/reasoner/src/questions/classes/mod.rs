//! What is in the data: the class hierarchy, with labels and counts.

mod answer;
mod render;

use std::borrow::Cow;

use rayon::prelude::*;
use rdfs_reasoner_store::canonical::{Parts, Suffix};
use rdfs_reasoner_store::vocab::{CLASS, LABEL, SUB_CLASS_OF, TYPE};
use rdfs_reasoner_store::{Id, IdSet};

pub use self::answer::{Class, Classes};
use self::answer::{Entry, Positions};
use crate::advice::vocabulary::{only_own, owl_term};
use crate::closure::View;
use crate::closure::hierarchy::{Closed, Hierarchy};
use crate::{Cancellation, Closure, Result};

const PREFERRED_LABEL: &str = "<http://www.w3.org/2004/02/skos/core#prefLabel>";

impl Closure {
    /// The class hierarchy, with each class's label and the number of its instances.
    ///
    /// A class is an IRI outside the namespaces of RDF, RDFS, OWL and XSD that the closure has as a
    /// type, on either side of `rdfs:subClassOf`, or as an `rdfs:Class` or `owl:Class`.
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner};
    ///
    /// let turtle = "PREFIX : <urn:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    ///     :Oak rdfs:subClassOf :Tree . :old a :Oak . :young a :Tree .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load([Input::reader("trees.ttl", turtle.as_bytes())], &ReadOptions::new())?;
    ///
    /// let classes = reasoner.saturate()?.classes()?;
    /// assert_eq!(classes.to_string(), ":Tree  [2, 1 direct]\n└─ :Oak  [1]\n");
    /// assert_eq!(classes.iter().map(|class| class.direct_instances()).sum::<u64>(), 2);
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn classes(&self) -> Result<Classes> {
        let (view, cancellation) = (self.view(), Cancellation::current());
        view.workers().run(|| {
            let layers = view.layers().ordinary();
            let closed = Closed::of_all_graphs(view, &layers);
            // A built-in class is not listed, but may be below one that is.
            let all = all_classes(closed);
            let classes = only_own(&all, view.dictionary());
            let hierarchy = Hierarchy::new(closed, SUB_CLASS_OF, all);
            cancellation.check()?;
            let entries = entries(view, closed, &hierarchy, &classes);
            // Freeing its many small sets need not keep the caller waiting.
            rayon::spawn(|| drop(hierarchy));
            cancellation.check()?;
            Ok(Classes::new(entries))
        })
    }
}

fn all_classes(closed: Closed<'_>) -> IdSet {
    let declared = [Some(CLASS), owl_term("Class", closed.dictionary)];
    let instances = |class| closed.layers.iter().filter_map(move |layer| layer.instances(class));
    let mut sets = Vec::from_iter(declared.into_iter().flatten().flat_map(instances).cloned());
    sets.extend(closed.tables(TYPE).iter().map(|table| table.objects()));
    sets.par_extend(
        closed.tables(SUB_CLASS_OF).par_iter().flat_map_iter(|it| [it.subjects(), it.objects()]),
    );
    IdSet::union_of(&sets)
}

/// An entry for each of the `classes`, in the order of their IRIs. A *place* is an index into the
/// hierarchy, and a *position* one into the result.
fn entries(
    view: View<'_>,
    closed: Closed<'_>,
    hierarchy: &Hierarchy,
    classes: &IdSet,
) -> Vec<Entry> {
    let dictionary = view.dictionary();
    let instances = hierarchy.instances(closed);
    let indirect = hierarchy.instances_below(closed, &instances);
    let labels = labels(closed, &hierarchy.nodes);

    let iri = |class: Id| match Parts::of(dictionary.text(class)) {
        Parts::Iri(iri) => iri,
        _ => Default::default(),
    };
    let named = |(place, &class)| classes.contains(class).then(|| (iri(class), place));
    let sorted =
        in_order_of_text(hierarchy.nodes.par_iter().enumerate().filter_map(named).collect());
    let mut positions = vec![None; hierarchy.nodes.len()];
    for (position, &place) in sorted.iter().enumerate() {
        positions[place] = Some(position);
    }
    let listed = |others: &IdSet| {
        let mut listed = Positions::new();
        others.for_each(|it| listed.extend(hierarchy.place(it).and_then(|place| positions[place])));
        listed.sort_unstable();
        listed
    };
    let entry = |place: usize, class: Id| Entry {
        iri: iri(class).into(),
        shown: view.notation().term(class),
        label: labels[place].and_then(|label| text_of(dictionary.text(label))),
        parents: listed(&hierarchy.parents[place]),
        further_parents: listed(&above_built_in_parents(hierarchy, place, classes)),
        equivalents: listed(&hierarchy.equivalents[place]),
        instances: instances[place].len(),
        direct_instances: instances[place].len()
            - instances[place].intersection(&indirect[place]).len(),
    };
    // Making them in the order of the ids, each in its own slot, misses the cache far less often.
    let mut entries: Vec<_> = sorted.par_iter().map(|_| Entry::default()).collect();
    let mut slots = Vec::from_iter(entries.iter_mut().map(Some));
    let slots = Vec::from_iter(positions.iter().map(|&position| slots[position?].take()));
    slots.into_par_iter().enumerate().for_each(|(place, slot)| {
        if let Some(slot) = slot {
            *slot = entry(place, hierarchy.nodes[place]);
        }
    });
    entries
}

/// The numbers, sorted by their texts. Comparing texts misses the cache, so the eight bytes after
/// their common prefix are kept beside each, and decide first.
fn in_order_of_text(named: Vec<(Cow<'_, str>, usize)>) -> Vec<usize> {
    let Some((first, _)) = named.first() else { return Vec::new() };
    let shared = |text: &str| first.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
    let start = named.par_iter().map(|(text, _)| shared(text)).min().unwrap_or(0);
    let key = |text: &str| {
        u64::from_be_bytes(std::array::from_fn(|at| *text.as_bytes().get(start + at).unwrap_or(&0)))
    };
    let mut keyed: Vec<_> =
        named.par_iter().map(|(text, place)| (key(text), &**text, *place)).collect();
    keyed.par_sort_unstable();
    keyed.into_iter().map(|(.., place)| place).collect()
}

/// The nearest of the `classes` that a class is below by way of parents that are not among them.
fn above_built_in_parents(hierarchy: &Hierarchy, place: usize, classes: &IdSet) -> IdSet {
    let is_unlisted = |class| !classes.contains(class);
    let mut pending = Vec::new();
    hierarchy.parents[place].for_each(|parent| {
        if is_unlisted(parent) {
            pending.push(parent);
        }
    });
    let mut reached = IdSet::default();
    while let Some(class) = pending.pop() {
        let Some(place) = hierarchy.place(class) else { continue };
        let new = hierarchy.parents[place].filter(|it| !reached.contains(it));
        pending.extend(new.iter().filter(|&it| is_unlisted(it)));
        reached.unite(&new);
    }
    reached.subtract(&hierarchy.parents[place]);
    reached
}

/// For each node its `rdfs:label`, or else its `skos:prefLabel`: in English or in no language if it
/// has such a one, and of several the first in byte order.
fn labels(closed: Closed<'_>, nodes: &[Id]) -> Vec<Option<Id>> {
    let dictionary = closed.dictionary;
    let mut best = vec![None; nodes.len()];
    for (order, predicate) in
        [Some(LABEL), dictionary.find(PREFERRED_LABEL)].into_iter().enumerate()
    {
        for table in predicate.into_iter().flat_map(|it| closed.tables(it)) {
            table.join_subjects(nodes, |place, label| {
                if !dictionary.kind(label).is_literal() {
                    return;
                }
                let text = dictionary.text(label);
                let is_foreign = matches!(Parts::of(text), Parts::Literal(_, Suffix::Language(tag, _))
                    if tag.split('-').next() != Some("en"));
                let candidate = (is_foreign, order, text, label);
                if best[place].is_none_or(|best| candidate < best) {
                    best[place] = Some(candidate);
                }
            });
        }
    }
    best.into_iter().map(|best| best.map(|(.., label)| label)).collect()
}

fn text_of(literal: &str) -> Option<String> {
    if let Parts::Literal(text, _) = Parts::of(literal) { Some(text.into()) } else { None }
}
