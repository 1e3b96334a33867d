//! Merges batches into the dictionary on all threads, and gives each term the id that merging
//! them one by one would give it.
//!
//! The batches' terms are laid end to end, so each has a *position*. A new term is first filed
//! under a provisional id, made from the position where it first occurs. One quick pass in
//! order, the only serial step, then replaces those with dense ids.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rayon::prelude::*;

use super::arena::{Arena, Span};
use super::{Dictionary, DictionaryFull, SHARDS, Slot, shard_of};
use crate::{Batch, Id, Kind, LocalId};

/// Fewer terms than this are not worth waking other threads for.
const FEW_TERMS: usize = 2048;

impl Dictionary {
    /// Interns all terms of the batches. Returns their ids, batch after batch.
    pub fn absorb(&mut self, batches: &[Batch]) -> Result<Vec<Id>, DictionaryFull> {
        let terms: usize = batches.iter().map(|batch| batch.terms.len()).sum();
        let fits_a_page = |batch: &Batch| batch.text_len() <= u32::MAX as usize;
        if terms < FEW_TERMS || self.check_room(terms).is_err() || !batches.iter().all(fits_a_page)
        {
            return self.absorb_one_by_one(batches);
        }
        let wave = Wave::new(batches, self.term_count() as Id);
        let arena = &self.arena;
        let claimed: Vec<Vec<usize>> = (self.shards.par_iter_mut().enumerate())
            .map(|(shard, table)| wave.find_or_claim(shard, table, arena))
            .collect();

        let first_provisional = wave.first_provisional;
        let mut ids: Vec<Id> = wave.ids.into_iter().map(AtomicU32::into_inner).collect();
        let new_terms = self.number(batches, first_provisional, &mut ids);

        let pages = batches.par_iter().zip(&new_terms).map(|(batch, new)| page(batch, new));
        let settle = |(table, buckets): (&mut HashTable<Slot>, Vec<usize>)| {
            for bucket in buckets {
                if let Some(slot) = table.get_bucket_mut(bucket) {
                    slot.id = ids[(slot.id - first_provisional) as usize];
                }
            }
        };
        rayon::join(
            || self.arena.pages.par_extend(pages),
            || self.shards.par_iter_mut().zip(claimed).for_each(settle),
        );
        Ok(ids)
    }

    fn absorb_one_by_one(&mut self, batches: &[Batch]) -> Result<Vec<Id>, DictionaryFull> {
        let mut ids = Vec::new();
        for batch in batches {
            let (start, mut triple_terms) = (ids.len(), batch.triple_terms.iter());
            for (local, term) in (0..).zip(&batch.terms) {
                let parts = (term.kind == Kind::TripleTerm).then(|| triple_terms.next());
                ids.push(match parts.flatten() {
                    Some(parts) => self.intern_triple_term(parts.map(|p| ids[start + p as usize])),
                    None => self.intern(batch.spelling(local)),
                }?);
            }
        }
        Ok(ids)
    }

    /// Makes the provisional `ids` final. Returns the terms that each batch's page must hold.
    fn number(&mut self, batches: &[Batch], first: Id, ids: &mut [Id]) -> Vec<Vec<LocalId>> {
        let mut position = 0;
        let pages = (self.arena.pages.len() as u32..).zip(batches).map(|(page, batch)| {
            let (batch_start, mut triple_terms) = (position, batch.triple_terms.iter());
            let (mut new_terms, mut start) = (Vec::with_capacity(batch.terms.len()), 0);
            for (local, term) in (0..).zip(&batch.terms) {
                if term.kind == Kind::TripleTerm
                    && let Some(parts) = triple_terms.next()
                {
                    ids[position] = self.triple_term(parts.map(|p| ids[batch_start + p as usize]));
                } else if ids[position] == first + position as Id {
                    let span = Span { page, start, length: term.length };
                    ids[position] = self.arena.push_span(span, term.kind);
                    new_terms.push(local);
                    start += term.length;
                } else if ids[position] >= first {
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
    terms.iter().for_each(|&term| page.push_str(batch.spelling(term)));
    page
}

/// The batches being absorbed together.
struct Wave<'a> {
    batches: &'a [Batch],
    by_shard: Vec<ByShard>,
    /// The position of each batch's first term.
    starts: Vec<u32>,
    first_provisional: Id,
    /// The id of the term at each position.
    ids: Vec<AtomicU32>,
}

impl<'a> Wave<'a> {
    fn new(batches: &'a [Batch], first_provisional: Id) -> Self {
        let (mut starts, mut total) = (Vec::with_capacity(batches.len()), 0);
        for batch in batches {
            starts.push(total);
            total += batch.terms.len() as u32;
        }
        let by_shard = batches.par_iter().map(ByShard::new).collect();
        let ids = (0..total).map(|_| AtomicU32::new(0)).collect();
        Self { batches, by_shard, starts, first_provisional, ids }
    }

    /// Looks up one shard's terms. Returns the buckets that now hold a provisional id.
    fn find_or_claim(
        &self,
        shard: usize,
        table: &mut HashTable<Slot>,
        arena: &Arena,
    ) -> Vec<usize> {
        // With room for every term, no bucket moves before it is settled.
        let most = self.by_shard.iter().map(|terms| terms.get(shard).len()).sum();
        table.reserve(most, Slot::table_hash);
        let mut claimed = Vec::with_capacity(most);
        for ((batch, terms), start) in self.batches.iter().zip(&self.by_shard).zip(&self.starts) {
            for term in terms.get(shard) {
                let position = start + term.id;
                let is_term = |slot: &Slot| {
                    slot.hash == term.hash && self.bytes(slot.id, arena) == batch.bytes(term.id)
                };
                let id = match table.entry(term.table_hash(), is_term, Slot::table_hash) {
                    Entry::Occupied(entry) => entry.get().id,
                    Entry::Vacant(entry) => {
                        let id = self.first_provisional + position;
                        claimed.push(entry.insert(Slot { id, hash: term.hash }).bucket_index());
                        id
                    }
                };
                self.ids[position as usize].store(id, Relaxed);
            }
        }
        claimed
    }

    fn bytes(&self, id: Id, arena: &'a Arena) -> &'a [u8] {
        let Some(position) = id.checked_sub(self.first_provisional) else {
            return arena.bytes(id);
        };
        let batch = self.starts.partition_point(|&start| start <= position) - 1;
        self.batches[batch].bytes(position - self.starts[batch])
    }
}

/// One batch's terms, with their local ids, sorted by shard.
struct ByShard {
    terms: Vec<Slot>,
    starts: [u32; SHARDS + 1],
}

impl ByShard {
    fn new(batch: &Batch) -> Self {
        let spelled = || (0..).zip(&batch.terms).filter(|(_, term)| term.kind != Kind::TripleTerm);
        let mut starts = [0; SHARDS + 1];
        spelled().for_each(|(_, term)| starts[shard_of(term.hash) + 1] += 1);
        (0..SHARDS).for_each(|shard| starts[shard + 1] += starts[shard]);
        let (mut terms, mut next) = (vec![Slot::default(); starts[SHARDS] as usize], starts);
        for (id, term) in spelled() {
            let next = &mut next[shard_of(term.hash)];
            terms[*next as usize] = Slot { id, hash: term.hash as u32 };
            *next += 1;
        }
        Self { terms, starts }
    }

    fn get(&self, shard: usize) -> &[Slot] {
        &self.terms[self.starts[shard] as usize..self.starts[shard + 1] as usize]
    }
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
    fn ids_are_those_of_interning_one_by_one() {
        let (mut parallel, mut serial) = (Dictionary::default(), Dictionary::default());
        for wave in 0..3 {
            let batches: Vec<_> = (wave * 5..wave * 5 + 6).map(batch).collect();
            assert_eq!(parallel.absorb(&batches), serial.absorb_one_by_one(&batches));
        }
        for id in 0..serial.term_count() as Id {
            assert_eq!(parallel.to_string(id), serial.to_string(id));
            assert_eq!(parallel.find(serial.spelling(id)), serial.find(serial.spelling(id)));
        }
    }
}
