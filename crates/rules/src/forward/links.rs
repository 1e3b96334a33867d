//! Runs a rule whose one schema premise links a predicate or a class to another term, as
//! `?c rdfs:subClassOf ?d` does in rdfs9, and `?p rdfs:domain ?c` in rdfs2.
//!
//! A hierarchy may have millions of such links, most of them from classes with no instance. So the
//! links are never listed: their table is merged with the predicates or classes that have data.

use rdfs_reasoner_store::{Id, Table, Tables};

use super::facts::{Facts, tables};
use super::kernels::{self, sets};
use super::output::Output;
use super::topmost;
use crate::program::{Kernel, Key, Link};

pub(super) fn apply(link: Link, kernel: &Kernel, facts: Facts<'_>, out: &mut Output<'_>) {
    // If another rule makes the links transitive, then a triple is handed to all ancestors at once.
    // That allows two shortcuts, which are named below.
    let goes_all_the_way =
        link.is_inheritance && out.evaluator.program.is_transitive(link.predicate);
    let (closed, open) = facts.layers.split_at(if goes_all_the_way { facts.closed_end } else { 0 });

    // First the new links are joined with all the data.
    let new_links = Vec::from_iter(tables(facts.delta(), link.predicate));
    for &links in &new_links {
        open.iter().for_each(|data| merge(link, kernel, links, data, out));
    }
    // Shortcut: in the closed layers, the top of a hierarchy already has all that is below it.
    if !new_links.is_empty() && closed.iter().any(|data| !data.is_empty()) {
        let closed_links = Vec::from_iter(tables(closed, link.predicate));
        let has_data = |source| closed.iter().any(|data| has_data(data, link.key, source));
        let links = topmost::edges(&new_links, &closed_links, has_data);
        closed.iter().for_each(|data| merge(link, kernel, Table::RowsBySubject(&links), data, out));
    }

    // Then the seen links are joined with the new data. Shortcut: what this rule has just handed up
    // need not be handed further.
    let new_data = if goes_all_the_way { facts.delta_of_others() } else { facts.delta() };
    for links in tables(facts.seen(), link.predicate) {
        new_data.iter().for_each(|data| merge(link, kernel, links, data, out));
    }
}

fn has_data(data: &Tables, key: Key, source: Id) -> bool {
    match key {
        Key::Predicate => data.table(source).is_some(),
        Key::Class => data.instances(source).is_some(),
    }
}

/// Runs the kernel for each of the links whose source has triples in `data`.
fn merge(link: Link, kernel: &Kernel, links: Table<'_>, data: &Tables, out: &mut Output<'_>) {
    // A class or a property inherits nothing from itself.
    let is_idle = |source, target| link.is_inheritance && source == target;
    if link.key == Key::Predicate {
        out.share(data.predicate_count(), links.triple_count(), |part, out| {
            data.join_predicates(links, part, |source, table, target| {
                if !is_idle(source, target) {
                    kernels::run_on_table(kernel, table, &[source, target], out);
                }
            })
        });
    } else if let (Some(types), Kernel::ForEach { variable, conclusion, .. }) =
        (data.types(), kernel)
    {
        out.share(types.keys().len(), links.triple_count(), |range, out| {
            links.join_subjects(&types.keys()[range.clone()], |at, target| {
                let (source, instances) = types.row(range.start + at);
                if !is_idle(source, target) {
                    sets::conclude(instances, *variable, conclusion, &[source, target], out);
                }
            });
        });
    }
}
