//! Merges batches into the dictionary on all threads, and gives each term the id that merging
//! them one by one would give it.
//!
//! The batches' terms are laid end to end, so each has a *position*. A new term is first filed
//! under a provisional id, made from the position where it first occurs. One quick pass in
//! order, the only serial step, then replaces those with dense ids.
//!
//! Each batch and each shard is a task of its own. The other threads are parsing, and join in late,
//! when rayon's own few large tasks would all be taken.

use hashbrown::HashTable;
use rayon::prelude::*;

use super::arena::Span;
use super::bulk_lookup::BulkLookup;
use super::terms::{Dictionary, DictionaryFull, Slot};
use crate::{Batch, Id, Kind, LocalId};

/// Fewer terms than this are not worth waking other threads for.
const FEW_TERMS: usize = 2048;

impl Dictionary {
    /// Interns all terms of the batches. Returns their ids, batch after batch.
    pub fn absorb(&mut self, batches: &[Batch]) -> Result<Vec<Id>, DictionaryFull> {
        let terms: usize = batches.iter().map(|batch| batch.terms.len()).sum();
        let fits_a_page = |batch: &Batch| batch.text_len() <= u32::MAX as usize;
        // A dictionary that extends another belongs to one thread, so it is filled serially.
        let is_serial = terms < FEW_TERMS || self.base.is_some();
        if is_serial || self.check_room(terms).is_err() || !batches.iter().all(fits_a_page) {
            return self.absorb_one_by_one(batches);
        }
        let first_provisional = self.term_count() as Id;
        let (mut ids, claimed) =
            BulkLookup::new(batches, &self.arena).find_or_claim(&mut self.shards);
        let new_terms = self.number(batches, first_provisional, &mut ids);

        let pages =
            batches.par_iter().zip(&new_terms).with_max_len(1).map(|(batch, new)| page(batch, new));
        // The slots that were claimed under provisional ids get the final ones.
        let settle = |(table, buckets): (&mut HashTable<Slot>, Vec<usize>)| {
            for bucket in buckets {
                if let Some(slot) = table.get_bucket_mut(bucket) {
                    slot.id = ids[(slot.id - first_provisional) as usize];
                }
            }
        };
        rayon::join(
            || self.arena.pages.par_extend(pages),
            || self.shards.par_iter_mut().zip(claimed).with_max_len(1).for_each(settle),
        );
        Ok(ids)
    }

    fn absorb_one_by_one(&mut self, batches: &[Batch]) -> Result<Vec<Id>, DictionaryFull> {
        let mut ids = Vec::new();
        for batch in batches {
            let start = ids.len();
            let mut triple_terms = batch.triple_terms.iter();
            for (local, term) in (0..).zip(&batch.terms) {
                let parts = (term.kind == Kind::TripleTerm).then(|| triple_terms.next());
                ids.push(match parts.flatten() {
                    Some(parts) => self.intern_triple_term(parts.map(|p| ids[start + p as usize])),
                    None => self.intern_hashed(term.hash, batch.text(local)),
                }?);
            }
        }
        Ok(ids)
    }

    /// Makes the provisional `ids` final. Returns the terms that each batch's page must hold.
    fn number(&mut self, batches: &[Batch], first: Id, ids: &mut [Id]) -> Vec<Vec<LocalId>> {
        let mut position = 0;
        let pages = (self.arena.pages.len() as u32..).zip(batches).map(|(page, batch)| {
            let batch_start = position;
            let mut triple_terms = batch.triple_terms.iter();
            let mut new_terms = Vec::with_capacity(batch.terms.len());
            let mut start = 0;
            for (local, term) in (0..).zip(&batch.terms) {
                if term.kind == Kind::TripleTerm
                    && let Some(parts) = triple_terms.next()
                {
                    ids[position] = self.triple_term(parts.map(|p| ids[batch_start + p as usize]));
                } else if ids[position] == first + position as Id {
                    // The term has its own provisional id, so this is where it first occurs.
                    let span = Span { page, start, length: term.length };
                    ids[position] = self.arena.push_span(span, term.kind);
                    new_terms.push(local);
                    start += term.length;
                } else if ids[position] >= first {
                    // It first occurred at an earlier position, whose id is final by now.
                    ids[position] = ids[(ids[position] - first) as usize];
                }
                position += 1;
            }
            new_terms
        });
        pages.collect()
    }
}

fn page(batch: &Batch, terms: &[LocalId]) -> String {
    let bytes = terms.iter().map(|&term| batch.terms[term as usize].length as usize);
    let mut page = String::with_capacity(bytes.sum());
    for &term in terms {
        page.push_str(batch.text(term));
    }
    page
}

#[cfg(test)]
mod tests {
    use super::*;

    fn batch(seed: u32) -> Batch {
        let mut batch = Batch::default();
        for n in 0..seed % 4 * 900 {
            let id = batch.intern(&format!("<urn:{}>", (n * 7 + seed * 331) % 5000));
            if n % 50 == 0 {
                let inner = batch.triple_term([id, id, id]);
                batch.triple_term([id, id, inner]);
            }
        }
        batch
    }

    #[test]
    fn terms_whose_hashes_collide_stay_apart() {
        let colliding = |seed| {
            let mut batch = batch(seed);
            batch.terms.iter_mut().for_each(|term| term.hash %= 1000);
            batch
        };
        let mut parallel = Dictionary::default();
        let mut serial = Dictionary::default();
        for seeds in [[3, 2, 7], [11, 3, 6]] {
            assert_eq!(
                parallel.absorb(&seeds.map(colliding)),
                serial.absorb_one_by_one(&seeds.map(batch))
            );
        }
    }

    #[test]
    fn ids_are_those_of_interning_one_by_one() {
        let mut parallel = Dictionary::default();
        let mut serial = Dictionary::default();
        for round in 0..3 {
            let batches: Vec<_> = (round * 5..round * 5 + 6).map(batch).collect();
            assert_eq!(parallel.absorb(&batches), serial.absorb_one_by_one(&batches));
        }
        for id in 0..serial.term_count() as Id {
            assert_eq!(parallel.to_string(id), serial.to_string(id));
            assert_eq!(parallel.find(serial.text(id)), serial.find(serial.text(id)));
        }
    }
}
