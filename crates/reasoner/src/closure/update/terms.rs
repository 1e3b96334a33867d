//! The terms of updates: into the dictionary as they come, and out of it once nothing has them.

use oxrdf::TripleRef;
use rayon::prelude::*;
use rdfs_reasoner_io::Scope;
use rdfs_reasoner_io::read::Terms;
use rdfs_reasoner_rules::{occurring, quoted};
use rdfs_reasoner_store::{Assertions, Batch, DEFAULT_GRAPH, Dictionary, IdSet, Tables};

use crate::closure::layers::Layers;
use crate::{Cancellation, Closure, Datatypes, Error, Result};

/// Fewer triples than this are not worth a batch of their own.
const FEW_TRIPLES: usize = 1 << 11;
const BATCHES_A_WAVE: usize = 48;
/// Triples in no order share few terms, so each needs the room of this many bytes of a document.
const ROOM_A_TRIPLE: usize = 200;

/// The size at which the dictionary is next swept. A sweep reads all terms and asserted triples,
/// so the room to grow is in proportion to both.
pub(crate) fn next_sweep(dictionary: &Dictionary, layers: &Layers) -> usize {
    let triples = layers.asserted.len() + layers.schema.len();
    dictionary.bytes_used() + dictionary.bytes_used() / 4 + triples as usize + (1 << 16)
}

impl Closure {
    pub(super) fn intern<'a>(
        &mut self,
        triples: impl Iterator<Item = TripleRef<'a>>,
    ) -> Result<Tables> {
        let spell = |(triples, mut batch): (&[TripleRef<'_>], Batch)| {
            batch.clear();
            let mut terms = Terms::new(Scope::verbatim(), 0, batch);
            terms.add_values(triples).map(|()| terms.batch).map_err(Error)
        };
        let (mut triples, mut all) = (triples.peekable(), Assertions::default());
        let (mut wave, mut batches) = (Vec::new(), Vec::new());
        while triples.peek().is_some() {
            // A wave walks the whole look-up table, so it pays to make it larger as that grows.
            let size = (self.dictionary.term_count() / 100).clamp(FEW_TRIPLES, 8 * FEW_TRIPLES);
            wave.clear();
            wave.extend(triples.by_ref().take(BATCHES_A_WAVE * size));
            let size = wave.len().div_ceil(BATCHES_A_WAVE).max(FEW_TRIPLES);
            let room = wave.len().min(size) * ROOM_A_TRIPLE;
            batches.resize_with(wave.len().div_ceil(size), || Batch::for_bytes(room));
            self.workers.run(|| {
                let parts = wave.par_chunks(size).zip(std::mem::take(&mut batches));
                batches = parts.map(spell).collect::<Result<_>>()?;
                all.absorb(&batches, &mut self.dictionary).map_err(Error::wrap)
            })?;
            Cancellation::current().check()?;
        }
        self.workers.run(|| Ok(all.into_merged()))
    }

    /// Forgets the terms that no statement has any more, if enough new ones have come.
    pub(super) fn sweep_terms(&mut self) -> Result<()> {
        if self.dictionary.bytes_used() < self.next_sweep {
            return Ok(());
        }
        self.workers.run(|| {
            let (dictionary, layers) = (&mut self.dictionary, &mut self.layers);
            self.placement.settle();
            let input = [&layers.asserted, &layers.schema];
            let datatypes = Datatypes::ALL.with_dir_lang_string();
            let others = [
                self.placement.graph_names(),
                IdSet::of(self.inferred_graph).filter(|graph| graph != DEFAULT_GRAPH),
                datatypes.ids(dictionary),
                datatypes.witnesses(dictionary),
            ];
            let used = input.map(|triples| occurring(triples, dictionary));
            layers.quoted = Tables::union_of(&input.map(|triples| quoted(triples, dictionary)));
            dictionary.retain(&IdSet::union_of(used.iter().chain(&others)));
            self.next_sweep = next_sweep(dictionary, layers);
            Ok(())
        })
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
        let (bytes, ids) = (closure.dictionary.bytes_used(), closure.dictionary.term_count());
        for n in 0..300 {
            closure.update([&triple(n + 1)], [&triple(n)]).unwrap();
            assert!(closure.dictionary.bytes_used() < bytes + 100_000);
            assert!(closure.dictionary.term_count() < ids + 100);
        }
    }
}
