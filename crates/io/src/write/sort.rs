//! The orders in which statements are written.

use std::borrow::Cow;

use rayon::prelude::*;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Quad, Statements};

/// Sorts statements into the byte order of their N-Quads lines.
///
/// What follows a term in its line, a space, sorts before all that could continue the term. So
/// lines compare as their terms do, and only the terms' text is sorted.
pub(super) fn by_line(quads: Vec<Quad>, dictionary: &Dictionary) -> Vec<Quad> {
    by_rank(quads, dictionary, |quad, _| (quad.triple, default_first(quad.graph)))
}

/// Sorts by graph, subject and predicate, with the default graph and `rdf:type` first. Terms are in
/// the order of their text if `by_text`, and else in that of their ids.
pub(super) fn by_subject(
    statements: &Statements<'_>,
    dictionary: &Dictionary,
    by_text: bool,
) -> Vec<Quad> {
    let key = |&Quad { graph, triple: [s, p, o] }: &Quad, type_: Id| {
        // One wide number compares faster than a tuple. No term has the greatest id.
        let predicate = if p == type_ { 0 } else { p + 1 };
        [default_first(graph), s, predicate, o]
            .into_iter()
            .fold(0, |key, id| key << 32 | u128::from(id))
    };
    if by_text {
        return by_rank(statements.to_vec(), dictionary, key);
    }
    statements.sorted_by_subject(dictionary.term_count(), |quad| key(quad, TYPE))
}

fn default_first(graph: Id) -> Id {
    graph.wrapping_sub(DEFAULT_GRAPH)
}

/// Sorts with each term's rank in place of its id. `key` is also given the rank of `rdf:type`.
fn by_rank<K: Ord>(
    mut quads: Vec<Quad>,
    dictionary: &Dictionary,
    key: impl Fn(&Quad, Id) -> K + Sync,
) -> Vec<Quad> {
    let text = |id: Id| match dictionary.text(id) {
        "" => Cow::Owned(dictionary.to_string(id)),
        text => Cow::Borrowed(text),
    };
    let mut is_used = vec![false; dictionary.term_count()];
    let used = quads.iter().flat_map(|quad| quad.triple.into_iter().chain([quad.graph, TYPE]));
    for id in used.filter(|&id| id != DEFAULT_GRAPH) {
        is_used[id as usize] = true;
    }
    let used = (0..).zip(is_used).filter(|(_, is_used)| *is_used);
    let mut terms: Vec<_> = used.map(|(id, _)| (text(id), id)).collect();
    terms.par_sort_unstable();

    let ids: Vec<Id> = terms.into_iter().map(|(_, id)| id).collect();
    let mut ranks = vec![0; dictionary.term_count()];
    for (rank, &id) in (0..).zip(&ids) {
        ranks[id as usize] = rank;
    }
    let translate = |quads: &mut [Quad], table: &[Id]| {
        let of = |id: Id| if id == DEFAULT_GRAPH { id } else { table[id as usize] };
        quads
            .par_iter_mut()
            .for_each(|quad| *quad = Quad { graph: of(quad.graph), triple: quad.triple.map(of) });
    };
    translate(&mut quads, &ranks);
    quads.par_sort_unstable_by_key(|quad| key(quad, ranks[TYPE as usize]));
    translate(&mut quads, &ids);
    quads
}
