use std::cell::OnceCell;

use hashbrown::HashSet;
use rdfs_reasoner_store::{Builder, Dictionary, IdSet, Tables};

/// The triples that an evaluation starts from, and what occurs in them.
///
/// No rule makes up a literal, a triple term or an `rdf:_n`, so the rules about those look here,
/// once.
pub(crate) struct Input<'a> {
    pub asserted: &'a Tables,
    /// The triples inside triple terms, at any depth. They occur, but do not hold.
    pub quoted: Tables,
    /// Terms that count as occurring, though no triple has them.
    pub mentioned: IdSet,
    terms: OnceCell<IdSet>,
}

/// Every term in the triples, at any depth.
pub fn occurring(triples: &Tables, dictionary: &Dictionary) -> IdSet {
    Input::new(triples, dictionary).terms().clone()
}

/// The triples inside the triple terms of these triples, at any depth.
pub fn quoted(triples: &Tables, dictionary: &Dictionary) -> Tables {
    let (mut quoted, mut seen) = (Builder::default(), HashSet::new());
    if dictionary.has_triple_terms() {
        for mut term in triples.objects().iter() {
            while let Some(triple) = dictionary.parts(term)
                && seen.insert(term)
            {
                quoted.add(triple);
                term = triple[2];
            }
        }
    }
    quoted.build()
}

impl<'a> Input<'a> {
    pub fn new(asserted: &'a Tables, dictionary: &Dictionary) -> Self {
        let quoted = quoted(asserted, dictionary);
        Self { asserted, quoted, mentioned: IdSet::default(), terms: OnceCell::new() }
    }

    /// Every term that occurs.
    pub fn terms(&self) -> &IdSet {
        self.terms.get_or_init(|| {
            let columns =
                |tables: &Tables| [tables.subjects(), tables.predicates(), tables.objects()];
            IdSet::union_of(
                [columns(self.asserted), columns(&self.quoted)]
                    .iter()
                    .flatten()
                    .chain([&self.mentioned]),
            )
        })
    }
}
