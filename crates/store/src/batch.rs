use std::hash::{BuildHasher, Hasher};
use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Kind, Quad, Triple};

/// A term's number within one [`Batch`].
pub type LocalId = u32;

/// Statements with a small dictionary of their own.
///
/// A parser fills a batch without touching anything shared, and within the processor's cache.
/// The real dictionary then sees each distinct term of the batch once.
#[derive(Default)]
pub struct Batch {
    text: String,
    pub(crate) terms: Vec<LocalTerm>,
    ids: HashTable<LocalId>,
    /// The parts of the triple terms, in the order of `terms`.
    pub(crate) triple_terms: Vec<Triple>,
    pub triples: Vec<Triple>,
    pub quads: Vec<Quad>,
}

#[derive(Clone, Copy)]
pub(crate) struct LocalTerm {
    pub hash: u64,
    start: usize,
    pub length: u32,
    pub kind: Kind,
}

/// The seed differs between runs, so that no input can be crafted to collide. No id depends on it.
#[inline]
pub(crate) fn hash(text: &[u8]) -> u64 {
    static SEED: LazyLock<DefaultHashBuilder> = LazyLock::new(Default::default);
    let mut hasher = SEED.build_hasher();
    hasher.write(text);
    hasher.finish()
}

impl Batch {
    /// A batch with room for what a document of so many bytes usually holds.
    pub fn for_bytes(bytes: usize) -> Self {
        let terms = bytes / 96;
        Self {
            text: String::with_capacity(bytes / 4),
            terms: Vec::with_capacity(terms),
            ids: HashTable::with_capacity(terms),
            triples: Vec::with_capacity(terms),
            ..Self::default()
        }
    }

    /// Empties the batch, and keeps its memory.
    pub fn clear(&mut self) {
        let Self { text, terms, ids, triple_terms, triples, quads } = self;
        text.clear();
        terms.clear();
        ids.clear();
        triple_terms.clear();
        triples.clear();
        quads.clear();
    }

    /// The term with this canonical text, which must be shorter than 4 GiB.
    #[inline]
    pub fn intern(&mut self, text: &str) -> LocalId {
        let hash = hash(text.as_bytes());
        self.find(hash, text).unwrap_or_else(|| self.insert(hash, text))
    }

    /// As [`Self::intern`], for text that may not be canonical. `is_canonical` decides, and is
    /// asked only about text that the batch lacks.
    #[inline]
    pub fn intern_if(
        &mut self,
        text: &str,
        is_canonical: impl FnOnce() -> bool,
    ) -> Option<LocalId> {
        let hash = hash(text.as_bytes());
        self.find(hash, text).or_else(|| is_canonical().then(|| self.insert(hash, text)))
    }

    #[inline]
    fn find(&self, hash: u64, text: &str) -> Option<LocalId> {
        self.ids.find(hash, |&id| self.bytes(id) == text.as_bytes()).copied()
    }

    fn insert(&mut self, hash: u64, text: &str) -> LocalId {
        let id = self.push(hash, text, Kind::of(text));
        self.ids.insert_unique(hash, id, |&id| self.terms[id as usize].hash);
        id
    }

    pub fn triple_term(&mut self, parts: Triple) -> LocalId {
        self.triple_terms.push(parts);
        self.push(0, "", Kind::TripleTerm)
    }

    fn push(&mut self, hash: u64, text: &str, kind: Kind) -> LocalId {
        let start = self.text.len();
        let length = text.len() as u32;
        self.text.push_str(text);
        self.terms.push(LocalTerm { hash, start, length, kind });
        (self.terms.len() - 1) as LocalId
    }

    /// The term's canonical text, which is empty for a triple term.
    #[inline]
    pub fn text(&self, id: LocalId) -> &str {
        let term = &self.terms[id as usize];
        &self.text[term.start..][..term.length as usize]
    }

    #[inline]
    pub(crate) fn bytes(&self, id: LocalId) -> &[u8] {
        let term = &self.terms[id as usize];
        &self.text.as_bytes()[term.start..][..term.length as usize]
    }

    /// The bytes that the terms' text takes.
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    /// Adds a statement to the default graph or to a named one.
    #[inline]
    pub fn add(&mut self, triple: Triple, graph: Option<LocalId>) {
        match graph {
            None => self.triples.push(triple),
            Some(graph) => self.quads.push(Quad { graph, triple }),
        }
    }

    /// The number of statements.
    pub fn len(&self) -> usize {
        self.triples.len() + self.quads.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A point to [`Self::roll_back`] to.
    pub fn mark(&self) -> (usize, usize) {
        (self.triples.len(), self.quads.len())
    }

    /// Drops the statements added since `mark`. Their terms stay, which does no harm.
    pub fn roll_back(&mut self, (triples, quads): (usize, usize)) {
        self.triples.truncate(triples);
        self.quads.truncate(quads);
    }
}
