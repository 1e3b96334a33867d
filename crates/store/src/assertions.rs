//! Collects the statements of the batches that the parsers fill.

use rayon::prelude::*;

use crate::{Batch, Builder, Dictionary, DictionaryFull, Id, Quad, Tables, sorted};

/// The statements read so far, not yet sorted.
#[derive(Default)]
pub struct Assertions {
    default_graph: Builder,
    named: Vec<Vec<Quad>>,
}

impl Assertions {
    /// Takes the batches' statements, and puts their terms in the dictionary.
    pub fn absorb(
        &mut self,
        batches: &[Batch],
        dictionary: &mut Dictionary,
    ) -> Result<(), DictionaryFull> {
        let ids = dictionary.absorb(batches)?;
        let mut rest = ids.as_slice();
        let ids_of = |batch: &Batch| rest.split_off(..batch.terms.len()).unwrap_or_default();
        let ids: Vec<&[Id]> = batches.iter().map(ids_of).collect();
        let parts: Vec<Self> =
            batches.par_iter().zip(ids).with_max_len(1).map(Self::from_batch).collect();
        parts.into_iter().for_each(|part| self.append(part));
        Ok(())
    }

    fn from_batch((batch, ids): (&Batch, &[Id])) -> Self {
        let mut part = Self::default();
        part.default_graph.add_local(&batch.triples, ids);
        if !batch.quads.is_empty() {
            let id = |local| ids[local as usize];
            let global = |quad: &Quad| Quad { graph: id(quad.graph), triple: quad.triple.map(id) };
            part.named.push(batch.quads.iter().map(global).collect());
        }
        part
    }

    pub fn append(&mut self, other: Self) {
        self.default_graph.append(other.default_graph);
        self.named.extend(other.named);
    }

    /// All triples, without their graph names.
    pub fn into_merged(mut self) -> Tables {
        self.named.into_iter().flatten().for_each(|quad| self.default_graph.add(quad.triple));
        self.default_graph.build()
    }

    /// The default graph, and the statements of the named graphs, sorted.
    pub fn into_graphs(self) -> (Tables, Vec<Quad>) {
        let mut named = Vec::with_capacity(self.named.iter().map(Vec::len).sum());
        self.named.into_iter().for_each(|quads| named.extend(quads));
        sorted::normalize(&mut named);
        (self.default_graph.build(), named)
    }
}
