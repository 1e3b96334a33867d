//! What one thread makes of one block of a document.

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
    /// Empty unless the reader was asked for it.
    pub lines: Lines,
}

/// Where the statements of a [`Batch`] stand.
#[derive(Default)]
pub struct Lines {
    /// The name of the document.
    pub document: String,
    /// Each statement's triple, and its line. Lines count from 1.
    pub triples: Vec<(Triple, u64)>,
}

/// How many statements a [`Batch`] had at some point.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    triples: usize,
    quads: usize,
    lines: usize,
}

/// A term of a batch. It keeps its hash, so that the dictionary need not compute it again.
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

/// How much memory a new [`Batch`] starts with. Too little makes it grow, which hashes its terms
/// again, and too much spreads the batches that wait over more memory.
#[derive(Clone, Copy)]
pub struct Room {
    text: usize,
    terms: usize,
    triples: usize,
}

/// Very dense Turtle has so many times the statements of N-Triples in the same number of bytes.
const TIMES_AS_DENSE: usize = 12;

impl Room {
    /// A guess for a document of so many bytes: a short line of N-Triples has about 96, and brings
    /// one new term.
    pub fn for_bytes(bytes: usize) -> Self {
        Self { text: bytes / 4, terms: bytes / 96, triples: bytes / 96 }
    }

    /// A little more than this batch has needed, for the next part of the same document.
    pub fn like(batch: &Batch) -> Self {
        let more = |count: usize| count + count / 8;
        let (text, terms, triples) = (batch.text.len(), batch.terms.len(), batch.triples.len());
        Self { text: more(text), terms: more(terms), triples: more(triples) }
    }

    /// Cuts it down to what very dense Turtle of so many bytes would need, since the part that it
    /// was measured on may have been far longer.
    #[must_use]
    pub fn within(self, bytes: usize) -> Self {
        let most = Self::for_bytes(TIMES_AS_DENSE * bytes);
        Self {
            text: self.text.min(most.text),
            terms: self.terms.min(most.terms),
            triples: self.triples.min(most.triples),
        }
    }
}

impl Batch {
    pub fn with_room(Room { text, terms, triples }: Room) -> Self {
        Self {
            text: String::with_capacity(text),
            terms: Vec::with_capacity(terms),
            ids: HashTable::with_capacity(terms),
            triples: Vec::with_capacity(triples),
            ..Self::default()
        }
    }

    /// Empties the batch, and keeps its memory.
    pub fn clear(&mut self) {
        let Self { text, terms, ids, triple_terms, triples, quads, lines } = self;
        text.clear();
        terms.clear();
        ids.clear();
        triple_terms.clear();
        triples.clear();
        quads.clear();
        lines.triples.clear();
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

    /// The term with this canonical text, if the batch has it.
    pub fn get(&self, text: &str) -> Option<LocalId> {
        self.find(hash(text.as_bytes()), text)
    }

    /// What each term stands for elsewhere, by its local id. `of_text` looks up a term's canonical
    /// text, and `of_parts` the parts of a triple term.
    pub fn look_up<T: Copy>(
        &self,
        of_text: impl Fn(&str) -> Option<T>,
        of_parts: impl Fn([T; 3]) -> Option<T>,
    ) -> Vec<Option<T>> {
        let mut found: Vec<Option<T>> = Vec::with_capacity(self.terms.len());
        let mut triple_terms = self.triple_terms.iter();
        for (id, term) in (0..).zip(&self.terms) {
            let meaning = match term.kind {
                Kind::TripleTerm => triple_terms.next().and_then(|parts| {
                    let [subject, predicate, object] = parts.map(|part| found[part as usize]);
                    of_parts([subject?, predicate?, object?])
                }),
                _ => of_text(self.text(id)),
            };
            found.push(meaning);
        }
        found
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

    /// Adds a triple term. Repeats get ids of their own here, and become one in the dictionary.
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
    pub fn mark(&self) -> Mark {
        Mark {
            triples: self.triples.len(),
            quads: self.quads.len(),
            lines: self.lines.triples.len(),
        }
    }

    /// The triples of all statements, whatever their graphs.
    pub fn all_triples(&self) -> impl Iterator<Item = Triple> + '_ {
        self.triples_between(Mark::default(), self.mark())
    }

    /// The triples of the statements that were added between two marks.
    pub fn triples_between(&self, start: Mark, end: Mark) -> impl Iterator<Item = Triple> + '_ {
        let of_quads = self.quads[start.quads..end.quads].iter().map(|quad| quad.triple);
        self.triples[start.triples..end.triples].iter().copied().chain(of_quads)
    }

    /// Notes that the statements added since `mark` stand on this line.
    pub fn set_line_since(&mut self, mark: Mark, line: u64) {
        let placed = Vec::from_iter(self.triples_between(mark, self.mark()).map(|it| (it, line)));
        self.lines.triples.extend(placed);
    }

    /// Drops the statements added since `mark`. Their terms stay, which does no harm.
    pub fn roll_back(&mut self, Mark { triples, quads, lines }: Mark) {
        self.triples.truncate(triples);
        self.quads.truncate(quads);
        self.lines.triples.truncate(lines);
    }
}
