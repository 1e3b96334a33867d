//! Reads the text of many terms in turn, without waiting for memory at each.

use super::terms::Dictionary;
use crate::{Id, prefetch};

/// A term's text is asked for this many terms before its turn, and its span twice as many.
const AHEAD: usize = 32;

/// What [`Dictionary::texts`] returns.
pub struct Texts<'a> {
    dictionary: &'a Dictionary,
    ids: &'a [Id],
    /// The position in `ids` of the next term.
    next: usize,
    /// The texts that are on their way into the cache, each at its position modulo `AHEAD`.
    upcoming: [&'a [u8]; AHEAD],
}

impl Dictionary {
    /// Each id with its [text](Self::text). For scattered ids this is much faster than asking for
    /// each, as the texts come into the cache while the caller works on earlier ones.
    pub fn texts<'a>(&'a self, ids: &'a [Id]) -> Texts<'a> {
        let mut texts = Texts { dictionary: self, ids, next: 0, upcoming: [&[]; AHEAD] };
        (0..AHEAD).for_each(|position| texts.ask_for(position));
        texts
    }
}

impl Texts<'_> {
    #[inline(always)]
    fn ask_for(&mut self, position: usize) {
        if let Some(&id) = self.ids.get(position + AHEAD) {
            self.dictionary.arena.prefetch_span(id.wrapping_sub(self.dictionary.first));
        }
        if let Some(&id) = self.ids.get(position) {
            let text = self.dictionary.bytes(id);
            prefetch::ends(text);
            self.upcoming[position % AHEAD] = text;
        }
    }
}

impl<'a> Iterator for Texts<'a> {
    type Item = (Id, &'a [u8]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let term = (*self.ids.get(self.next)?, self.upcoming[self.next % AHEAD]);
        self.ask_for(self.next + AHEAD);
        self.next += 1;
        Some(term)
    }
}
