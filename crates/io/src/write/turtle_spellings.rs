//! How Turtle spells each term of a document, worked out once however often the term occurs.

use hashbrown::HashSet;
use rayon::prelude::*;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Quad, canonical};

use super::turtle_term::push_spelling;
use crate::Prefixes;

const TERMS_PER_PAGE: usize = 1 << 12;
/// A longer term is spelled anew each time, so that large literals are not held twice.
const MOST_KEPT_BYTES: usize = 256;

pub(super) struct Spellings<'a> {
    dictionary: &'a Dictionary,
    prefixes: &'a Prefixes,
    pages: Vec<Page<'a>>,
}

/// The spellings of terms with consecutive ids. One that is the canonical text is left empty.
struct Page<'a> {
    text: Vec<u8>,
    /// Where each spelling starts, and where the last ends.
    bounds: Vec<usize>,
    /// The names of the prefixes that these terms use.
    names: HashSet<&'a str>,
}

impl<'a> Spellings<'a> {
    pub fn new(quads: &[Quad], dictionary: &'a Dictionary, prefixes: &'a Prefixes) -> Self {
        let page = |(number, is_used): (usize, &[bool])| {
            let mut page = Page { text: Vec::new(), bounds: vec![0], names: HashSet::new() };
            for (id, &is_used) in ((number * TERMS_PER_PAGE) as Id..Id::MAX).zip(is_used) {
                if is_used {
                    page.spell(dictionary.text(id), prefixes);
                }
                page.bounds.push(page.text.len());
            }
            page
        };
        let is_used = used_terms(quads, dictionary);
        let pages = is_used.par_chunks(TERMS_PER_PAGE).enumerate().map(page).collect();
        Self { dictionary, prefixes, pages }
    }

    /// The `@prefix` lines for those prefixes that the terms use.
    pub fn header(&self) -> Vec<u8> {
        let used = HashSet::<&str>::from_iter(self.pages.iter().flat_map(|it| &it.names).copied());
        let mut text = String::new();
        for (name, namespace) in self.prefixes.iter().filter(|(name, _)| used.contains(name)) {
            text.extend(["@prefix ", name, ": "]);
            canonical::push_iri(&mut text, namespace);
            text.push_str(" .\n");
        }
        text.into_bytes()
    }

    /// Brings the text of the statements' objects into the cache.
    pub fn fetch(&self, quads: &[Quad]) {
        let objects = Vec::from_iter(quads.iter().map(|quad| quad.triple[2]));
        self.dictionary.texts(&objects).for_each(drop);
    }

    /// Appends a term of the statements.
    #[inline]
    pub fn push(&self, id: Id, out: &mut Vec<u8>) {
        self.dictionary.push_text_with(id, out, |id, out| {
            let page = &self.pages[id as usize / TERMS_PER_PAGE];
            let at = id as usize % TERMS_PER_PAGE;
            match &page.text[page.bounds[at]..page.bounds[at + 1]] {
                [] => match self.dictionary.text(id) {
                    text if text.len() <= MOST_KEPT_BYTES => out.extend_from_slice(text.as_bytes()),
                    text => _ = push_spelling(text, self.prefixes, out),
                },
                spelling => out.extend_from_slice(spelling),
            }
        });
    }
}

impl<'a> Page<'a> {
    fn spell(&mut self, text: &str, prefixes: &'a Prefixes) {
        let start = self.text.len();
        self.names.extend(push_spelling(text, prefixes, &mut self.text));
        if text.len() > MOST_KEPT_BYTES || self.text[start..] == *text.as_bytes() {
            self.text.truncate(start);
        }
    }
}

/// For each id, whether the statements have that term, in triple terms too.
fn used_terms(quads: &[Quad], dictionary: &Dictionary) -> Vec<bool> {
    let mut is_used = vec![false; dictionary.term_count()];
    for &Quad { graph, triple: [s, p, mut o] } in quads {
        // `rdf:type` is written as `a`, which needs no prefix.
        is_used[p as usize] |= p != TYPE;
        is_used[s as usize] = true;
        if graph != DEFAULT_GRAPH {
            is_used[graph as usize] = true;
        }
        while !std::mem::replace(&mut is_used[o as usize], true)
            && let Some([subject, predicate, object]) = dictionary.parts(o)
        {
            (is_used[subject as usize], is_used[predicate as usize], o) = (true, true, object);
        }
    }
    is_used
}
