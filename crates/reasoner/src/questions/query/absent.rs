//! The IRIs of a query that the closure lacks, and what each may have been meant to be.

use std::ops::Range;

use hashbrown::HashSet;
use oxrdf::Term;
use rdfs_reasoner_io::{self as rdf_io, ErrorKind};
use rdfs_reasoner_sparql as sparql;
use rdfs_reasoner_store::canonical::inside;
use rdfs_reasoner_store::vocab::{self, DIR_LANG_STRING, LANG_STRING};
use rdfs_reasoner_store::{Id, Kind};
use rdfs_reasoner_values::Datatype;

use super::source::Source;
use crate::Error;
use crate::advice::glossary::{Glossary, split};
use crate::closure::View;

/// Past this many, the others are only counted.
const MOST_NAMED: usize = 10;
const MOST_EDITS: usize = 2;

pub(super) fn warnings(
    view: View<'_>,
    query: &sparql::Query,
    bindings: &[(String, Term)],
    source: &Source,
) -> Vec<Error> {
    let written = query.iris.iter().map(|(text, span)| (text.to_string(), Some(span.clone())));
    let bound = bindings
        .iter()
        .filter(|(_, term)| term.is_named_node())
        .map(|(_, it)| (it.to_string(), None));
    let mut seen = HashSet::new();
    let absent: Vec<(String, Option<Range<usize>>)> = written
        .chain(bound)
        .filter(|(text, _)| seen.insert(text.clone()) && is_absent(text, view))
        .collect();
    let note = |message: String| rdf_io::Error::new(ErrorKind::Note, message);
    let mut warnings = Vec::from_iter(absent.iter().take(MOST_NAMED).map(|(text, span)| {
        let hint = match near_match(&inside(text), view) {
            Some(near) => format!("did you mean {}?", view.dictionary().text(near)),
            None => "check its spelling and its prefix".into(),
        };
        let warning = note(format!("no triple has {text}")).with_hint(hint);
        match span {
            Some(span) => source.place(warning, span.clone()),
            None => Error(warning),
        }
    }));
    if absent.len() > MOST_NAMED {
        let message = format!("no triple has {} more of its IRIs", absent.len() - MOST_NAMED);
        warnings.push(Error(note(message).in_file(&source.name)));
    }
    warnings
}

/// Whether no triple has the IRI. A known datatype never counts as absent, because a query may
/// compare it with `DATATYPE(…)`.
fn is_absent(text: &str, view: View<'_>) -> bool {
    let iri = inside(text);
    let is_datatype = Datatype::named(&iri).is_some()
        || [LANG_STRING, DIR_LANG_STRING].map(vocab::iri).contains(&&*iri);
    !is_datatype && !view.dictionary().find(text).is_some_and(|term| occurs(term, view))
}

fn occurs(term: Id, view: View<'_>) -> bool {
    let layers = view.layers();
    let is_at = |position| {
        let pattern = [0, 1, 2].map(|at| (at == position).then_some(term));
        layers.matching(pattern).chain(layers.quoted.matching(pattern)).next().is_some()
    };
    let is_graph =
        || view.placement().named().binary_search_by_key(&term, |quad| quad.graph).is_ok();
    [1, 0, 2].into_iter().any(is_at) || is_graph()
}

/// The term that the IRI was probably meant to be. The first choice is the same name in the same
/// namespace or a near miss of it, whatever its case. Then comes the same name in any namespace,
/// and then a similar name.
fn near_match(iri: &str, view: View<'_>) -> Option<Id> {
    let (dictionary, name) = (view.dictionary(), split(iri).1);
    let name_of = |term: Id| split(dictionary.text(term).trim_end_matches('>')).1;
    // A typing error seldom changes both the first and the last letter of a name.
    let ends = |name: &str| {
        [name.bytes().next(), name.bytes().next_back()]
            .map(|it| it.map(|it| it.to_ascii_lowercase()))
    };
    let candidates = dictionary.terms_of_kind(Kind::is_iri).filter(|term| {
        let other = name_of(term);
        let shares_an_end = ends(other).into_iter().zip(ends(name)).any(|(a, b)| a == b);
        shares_an_end && other.len().abs_diff(name.len()) <= MOST_EDITS
    });
    let glossary = Glossary::with_built_ins(&candidates, dictionary);
    let within = |edits| {
        let nearest = glossary.read(iri)?.nearest(edits, |_| true)?.term;
        occurs(nearest, view).then_some(nearest)
    };
    let elsewhere = |is_same: fn(&str, &str) -> bool| {
        candidates
            .iter()
            .find(|&term| !name.is_empty() && is_same(name_of(term), name) && occurs(term, view))
    };
    within(0)
        .or_else(|| elsewhere(|a, b| a == b))
        .or_else(|| elsewhere(str::eq_ignore_ascii_case))
        .or_else(|| within(MOST_EDITS.min(name.len() / 4 + 1)))
}
