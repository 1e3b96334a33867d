//! The triples that an evaluation starts from, and the terms that occur in them.

use std::cell::OnceCell;

use hashbrown::HashSet;
use rdfs_reasoner_store::{Builder, Dictionary, IdSet, Tables};

/// What [`Evaluator::close`](super::Evaluator::close) starts from. A `&Tables` converts into one.
pub struct Input<'a> {
    pub triples: &'a Tables,
    /// Terms that count as occurring, as if each were the subject of a triple in a triple term.
    pub mentioned: IdSet,
}

impl<'a> From<&'a Tables> for Input<'a> {
    fn from(triples: &'a Tables) -> Self {
        Self { triples, mentioned: IdSet::default() }
    }
}

/// What occurs in an input, for the rules about terms and those that reach into triple terms.
pub(super) struct Occurrences<'a> {
    pub input: Input<'a>,
    /// The triples inside triple terms, at any depth. They occur, but do not hold.
    pub quoted: Tables,
    terms: OnceCell<IdSet>,
}

impl<'a> Occurrences<'a> {
    pub fn new(input: Input<'a>, dictionary: &Dictionary) -> Self {
        Self { quoted: quoted(input.triples, dictionary), input, terms: OnceCell::new() }
    }

    /// Every term that occurs.
    pub fn terms(&self) -> &IdSet {
        self.terms.get_or_init(|| {
            let columns = [self.input.triples, &self.quoted]
                .map(|triples| [triples.subjects(), triples.predicates(), triples.objects()]);
            IdSet::union_of(columns.iter().flatten().chain([&self.input.mentioned]))
        })
    }
}

/// Every term in the triples, at any depth.
pub fn occurring(triples: &Tables, dictionary: &Dictionary) -> IdSet {
    Occurrences::new(triples.into(), dictionary).terms().clone()
}

/// The triples inside the triple terms of these triples, at any depth.
pub fn quoted(triples: &Tables, dictionary: &Dictionary) -> Tables {
    if !dictionary.has_triple_terms() {
        return Tables::default();
    }
    let mut quoted = Builder::default();
    let mut seen = HashSet::new();
    // Triple terms nest only as objects.
    for mut term in triples.objects().iter() {
        while let Some(triple) = dictionary.parts(term)
            && seen.insert(term)
        {
            quoted.add(triple);
            term = triple[2];
        }
    }
    quoted.build()
}
