//! Where a dictionary keeps its terms' text.

use crate::{Id, Kind, Triple, prefetch};

/// Terms that come one at a time share a page until it is this long.
const PAGE_BYTES: usize = 1 << 20;

/// What each id stands for.
///
/// The text is in pages, so that it never moves and several threads can write it.
#[derive(Clone, Default)]
pub(super) struct Arena {
    pub pages: Vec<String>,
    spans: Vec<Span>,
    pub kinds: Vec<Kind>,
    triple_terms: Vec<Triple>,
    /// Ids that stand for nothing, to be given out again. The least is last.
    free: Vec<Id>,
    /// The length of all terms' text.
    pub text_bytes: usize,
}

/// Where a term's text is. For a triple term `length` is 0, and `start` indexes `triple_terms`.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub page: u32,
    pub start: u32,
    pub length: u32,
}

impl Arena {
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn free_ids(&self) -> usize {
        self.free.len()
    }

    pub fn push(&mut self, text: &str, kind: Kind) -> Id {
        let span = self.store(text);
        self.push_span(span, kind)
    }

    fn store(&mut self, text: &str) -> Span {
        if self.pages.last().is_none_or(|page| page.len() >= PAGE_BYTES) {
            self.pages.push(String::new());
        }
        let page = self.pages.len() - 1;
        let start = self.pages[page].len() as u32;
        self.pages[page].push_str(text);
        Span { page: page as u32, start, length: text.len() as u32 }
    }

    pub fn push_triple_term(&mut self, parts: Triple) -> Id {
        let span = self.store_parts(parts);
        self.push_span(span, Kind::TripleTerm)
    }

    fn store_parts(&mut self, parts: Triple) -> Span {
        self.triple_terms.push(parts);
        Span { page: 0, start: self.triple_terms.len() as u32 - 1, length: 0 }
    }

    #[inline]
    pub fn push_span(&mut self, span: Span, kind: Kind) -> Id {
        self.text_bytes += span.length as usize;
        if let Some(id) = self.free.pop() {
            (self.spans[id as usize], self.kinds[id as usize]) = (span, kind);
            return id;
        }
        self.spans.push(span);
        self.kinds.push(kind);
        (self.spans.len() - 1) as Id
    }

    /// Frees the other ids and their text. The rest keep their ids.
    pub fn retain(&mut self, is_kept: impl Fn(Id) -> bool) {
        let mut kept = Self::default();
        for id in 0..self.len() as Id {
            let (span, kind) = match self.parts(id) {
                _ if !is_kept(id) => (Span { page: 0, start: 0, length: 0 }, Kind::Iri),
                Some(parts) => (kept.store_parts(parts), Kind::TripleTerm),
                None => (kept.store(self.text(id)), self.kinds[id as usize]),
            };
            kept.push_span(span, kind);
        }
        kept.free = (0..self.len() as Id).rev().filter(|&id| !is_kept(id)).collect();
        *self = kept;
    }

    pub fn swap(&mut self, a: Id, b: Id) {
        self.spans.swap(a as usize, b as usize);
        self.kinds.swap(a as usize, b as usize);
    }

    #[inline]
    pub fn text(&self, id: Id) -> &str {
        match self.spans[id as usize] {
            Span { length: 0, .. } => "",
            Span { page, start, length } => {
                &self.pages[page as usize][start as usize..][..length as usize]
            }
        }
    }

    /// As [`Self::text`], without reading the text to check for character boundaries.
    #[inline]
    pub fn bytes(&self, id: Id) -> &[u8] {
        match self.spans[id as usize] {
            Span { length: 0, .. } => &[],
            Span { page, start, length } => {
                &self.pages[page as usize].as_bytes()[start as usize..][..length as usize]
            }
        }
    }

    /// Asks for the term's span to be brought into the cache. Any id will do.
    #[inline]
    pub fn prefetch_span(&self, id: Id) {
        prefetch::item(&self.spans, id as usize);
    }

    #[inline]
    pub fn parts(&self, id: Id) -> Option<Triple> {
        let is_triple_term = self.kinds[id as usize] == Kind::TripleTerm;
        is_triple_term.then(|| self.triple_terms[self.spans[id as usize].start as usize])
    }
}
