//! The terms of updates: into the dictionary as they come, and out of it once nothing has them.

use std::sync::Arc;

use oxrdf::{Term, TripleRef};
use rayon::prelude::*;
use rdfs_reasoner_io::Scope;
use rdfs_reasoner_io::read::Terms;
use rdfs_reasoner_rules::{occurring, quoted};
use rdfs_reasoner_store::{Assertions, Batch, DEFAULT_GRAPH, IdSet, Room, Tables};

use crate::closure::store::Store;
use crate::{Cancellation, Datatypes, Error, Result};

/// Fewer triples than this are not worth a batch of their own.
const FEW_TRIPLES: usize = 1 << 11;
const BATCHES_AT_ONCE: usize = 48;
/// A batch is sized as for a document with this many bytes for each triple. That is generous,
/// because triples in no order share few terms.
const ROOM_PER_TRIPLE: usize = 200;

impl Store {
    /// The triples as ids. Their new terms are added to the dictionary.
    pub(super) fn intern<'a>(
        &mut self,
        triples: impl Iterator<Item = TripleRef<'a>>,
    ) -> Result<Tables> {
        let to_batch = |(triples, mut batch): (&[TripleRef<'_>], Batch)| {
            batch.clear();
            let mut terms = Terms::new(Scope::verbatim(), 0, batch);
            terms.add_values(triples).map(|()| terms.batch).map_err(Error)
        };
        let mut triples = triples.peekable();
        let mut all = Assertions::default();
        let mut chunk = Vec::new();
        let mut batches = Vec::new();
        while triples.peek().is_some() {
            // Each chunk walks the whole look-up table, so it pays to make it larger as that grows.
            let size = (self.dictionary.term_count() / 100).clamp(FEW_TRIPLES, 8 * FEW_TRIPLES);
            chunk.clear();
            chunk.extend(triples.by_ref().take(BATCHES_AT_ONCE * size));
            let size = chunk.len().div_ceil(BATCHES_AT_ONCE).max(FEW_TRIPLES);
            let room = Room::for_bytes(chunk.len().min(size) * ROOM_PER_TRIPLE);
            batches.resize_with(chunk.len().div_ceil(size), || Batch::with_room(room));
            self.workers.run(|| {
                let parts = chunk.par_chunks(size).zip(std::mem::take(&mut batches));
                batches = parts.map(to_batch).collect::<Result<_>>()?;
                all.absorb(&batches, Arc::make_mut(&mut self.dictionary)).map_err(Error::wrap)
            })?;
            Cancellation::current().check()?;
        }
        self.workers.run(|| Ok(all.into_merged()))
    }

    /// As [`Self::intern`], for the few triples that RDF does not allow.
    pub(super) fn intern_generalized(&mut self, triples: &[[Term; 3]]) -> Result<Tables> {
        if triples.is_empty() {
            return Ok(Tables::default());
        }
        let (mut terms, mut all) =
            (Terms::new(Scope::verbatim(), 0, Batch::default()), Assertions::default());
        triples.iter().try_for_each(|triple| terms.add_generalized(triple)).map_err(Error)?;
        self.workers.run(|| {
            all.absorb(&[terms.batch], Arc::make_mut(&mut self.dictionary)).map_err(Error::wrap)?;
            Ok(all.into_merged())
        })
    }

    /// Forgets the terms that no statement has any more, if enough new ones have come.
    pub(super) fn sweep_terms(&mut self) -> Result<()> {
        if self.dictionary.bytes_used() < self.next_sweep {
            return Ok(());
        }
        self.workers.run(|| {
            let dictionary = Arc::make_mut(&mut self.dictionary);
            self.placement.settle();
            let datatypes = Datatypes::ALL.with_dir_lang_string();
            let others = [
                self.placement.graph_names(),
                IdSet::of(self.inferred_graph).filter(|graph| graph != DEFAULT_GRAPH),
                self.logic.program.constants(),
                datatypes.ids(dictionary),
                datatypes.witnesses(dictionary),
            ];
            let input = self.layers.given();
            let used = input.map(|triples| occurring(triples, dictionary));
            self.layers.quoted = Tables::union_of(&input.map(|it| quoted(it, dictionary)));
            dictionary.retain(&IdSet::union_of(used.iter().chain(&others)));
            Ok(())
        })?;
        self.plan_next_sweep();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use oxrdf::vocab::rdf;
    use oxrdf::{Literal, NamedNode, Triple};

    use crate::Reasoner;

    #[test]
    fn the_dictionary_stays_level_as_terms_come_and_go() {
        let triple = |n: u32| {
            let subject = NamedNode::new_unchecked(format!("urn:{n}"));
            Triple::new(subject, rdf::VALUE, Literal::from(format!("{n:0>2000}")))
        };
        let mut closure = Reasoner::new().saturate().unwrap();
        let (bytes, ids) =
            (closure.view().dictionary().bytes_used(), closure.view().dictionary().term_count());
        for n in 0..300 {
            closure.update([&triple(n + 1)], [&triple(n)]).unwrap();
            assert!(closure.view().dictionary().bytes_used() < bytes + 100_000);
            assert!(closure.view().dictionary().term_count() < ids + 100);
        }
    }
}
