use std::cell::OnceCell;

use hashbrown::HashSet;
use rdfs_reasoner_store::{Builder, Dictionary, IdSet, Kind, Tables};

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

impl<'a> Input<'a> {
    pub fn new(asserted: &'a Tables, dictionary: &Dictionary) -> Self {
        let (mut quoted, mut seen) = (Builder::default(), HashSet::new());
        if dictionary.has_triple_terms() {
            for mut term in asserted.objects().iter() {
                while let Some(triple) = dictionary.parts(term)
                    && seen.insert(term)
                {
                    quoted.add(triple);
                    term = triple[2];
                }
            }
        }
        Self {
            asserted,
            quoted: quoted.build(),
            mentioned: IdSet::default(),
            terms: OnceCell::new(),
        }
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

    pub fn terms_of_kind(&self, kind: Kind, dictionary: &Dictionary) -> IdSet {
        let terms = self.terms();
        // A pass over the whole dictionary is quicker, unless the input is a small part of it.
        if terms.len() > dictionary.term_count() as u64 / 8 {
            return terms.intersection(&dictionary.terms_of_kind(|it| it == kind));
        }
        terms.filter(|term| dictionary.kind(term) == kind)
    }
}
