//! Some of a dictionary's terms, copied out of it.

use hashbrown::HashMap;
use oxrdf::{Term, TermRef};
use rayon::prelude::*;

use super::terms::Dictionary;
use crate::canonical::Parts;
use crate::{Id, IdSet};

const PAGE_TERMS: usize = 1 << 12;

/// Terms that outlive their ids in the dictionary. Nearly all are lent straight from their
/// text, so making and dropping an excerpt takes no allocation for each term.
#[derive(Clone)]
pub struct Excerpt {
    /// Ascending.
    ids: Vec<Id>,
    pages: Vec<Page>,
}

#[derive(Clone, Default)]
struct Page {
    text: String,
    ends: Vec<usize>,
    /// Triple terms, and terms with escapes. These have no text.
    built: HashMap<Id, Term>,
}

impl Dictionary {
    /// An id that stands for no term is left out.
    pub fn excerpt(&self, ids: &IdSet) -> Excerpt {
        let page = |ids: &[Id]| {
            let texts = Vec::from_iter(ids.iter().map(|&id| self.text(id)));
            let mut page = Page::default();
            page.text.reserve(texts.iter().map(|text| text.len()).sum());
            for (&id, text) in ids.iter().zip(texts) {
                if self.parts(id).is_some() || text.contains('\\') {
                    page.built.insert(id, self.term(id));
                } else {
                    page.text.push_str(text);
                }
                page.ends.push(page.text.len());
            }
            page
        };
        let ids = Vec::from_iter(ids.iter());
        Excerpt { pages: ids.par_chunks(PAGE_TERMS).map(page).collect(), ids }
    }
}

impl Excerpt {
    pub fn term(&self, id: Id) -> Option<TermRef<'_>> {
        let position = self.ids.binary_search(&id).ok()?;
        let page = &self.pages[position / PAGE_TERMS];
        let at = position % PAGE_TERMS;
        let start = at.checked_sub(1).map_or(0, |before| page.ends[before]);
        match &page.text[start..page.ends[at]] {
            "" => page.built.get(&id).map(Term::as_ref),
            text => Parts::of(text).into_term_ref(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_has_the_terms_that_the_dictionary_had() {
        let mut dictionary = Dictionary::default();
        (0..PAGE_TERMS).for_each(|n| _ = dictionary.intern(&format!("<urn:{n}>")));
        let forgotten = dictionary.intern("<urn:forgotten>").unwrap();
        let texts = [
            "_:b",
            "_:1f",
            "<a:\\u0020>",
            "\"\"",
            "\"a\\n\"",
            "\"a\"@en",
            "\"a\"@ar--rtl",
            "\"1\"^^<a:b>",
            "\"1\"^^<a:\\u0020>",
            "<<( _:b <urn:1> \"a\"@en )>>",
        ];
        texts.iter().for_each(|text| _ = dictionary.intern_text(text).unwrap());
        let all = IdSet::from_sorted(0..dictionary.term_count() as Id);
        let kept = all.filter(|id| id != forgotten);
        dictionary.retain(&kept);

        let excerpt = dictionary.excerpt(&all);
        kept.for_each(|id| assert_eq!(excerpt.term(id), Some(dictionary.term(id).as_ref())));
        assert_eq!([forgotten, Id::MAX].map(|id| excerpt.term(id)), [None, None]);
    }
}
