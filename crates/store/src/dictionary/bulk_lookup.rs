//! Looks up the terms of many batches at once, and claims a slot for each new one.
//!
//! Shard by shard, terms are matched by hash alone. Batch by batch, the matches are then checked
//! against the text. That way each step stays within one region of memory. Comparing the text shard
//! by shard would miss the cache three more times for each term.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rayon::prelude::*;

use super::arena::Arena;
use super::terms::{SHARDS, Slot, shard_of};
use crate::{Batch, Id, Kind, LocalId, prefetch};

/// The text of this many matches is fetched together, which hides its cache misses.
const FETCHED_TERMS: usize = 128;

/// The batches of one call to `absorb`, with their terms sorted by shard.
pub(super) struct BulkLookup<'a> {
    batches: &'a [Batch],
    arena: &'a Arena,
    by_shard: Vec<ByShard>,
    /// Each batch's provisional ids start here.
    first_ids: Vec<Id>,
}

/// What one shard says of its terms.
struct Matches {
    /// The id matched to each term, batch after batch.
    ids: Vec<Id>,
    starts: Vec<usize>,
    /// The buckets that now hold a provisional id.
    claimed: Vec<usize>,
}

impl<'a> BulkLookup<'a> {
    pub fn new(batches: &'a [Batch], arena: &'a Arena) -> Self {
        let mut next = arena.len() as Id;
        let first_id = |batch: &Batch| {
            next += batch.terms.len() as Id;
            next - batch.terms.len() as Id
        };
        let first_ids = batches.iter().map(first_id).collect();
        let by_shard = batches.par_iter().with_max_len(1).map(ByShard::new).collect();
        Self { batches, arena, by_shard, first_ids }
    }

    /// The id of the term at each position, and the buckets claimed in each shard.
    pub fn find_or_claim(&self, shards: &mut [HashTable<Slot>]) -> (Vec<Id>, Vec<Vec<usize>>) {
        let by_hash = |(shard, table)| self.match_by_hash(shard, table);
        let matches: Vec<Matches> =
            shards.par_iter_mut().with_max_len(1).enumerate().map(by_hash).collect();
        let checked: Vec<_> = (0..self.batches.len())
            .into_par_iter()
            .with_max_len(1)
            .map(|batch| self.check(batch, &matches))
            .collect();

        let mut claimed: Vec<_> = matches.into_iter().map(|matches| matches.claimed).collect();
        let mut all = Vec::with_capacity(checked.iter().map(|(ids, _)| ids.len()).sum());
        for ((mut ids, collisions), (batch, first_id)) in
            checked.into_iter().zip(self.batches.iter().zip(&self.first_ids))
        {
            for local in collisions {
                let hash = batch.terms[local as usize].hash;
                let shard = shard_of(hash);
                let new = Slot { id: first_id + local, hash: hash as u32 };
                let is_term = |slot: &Slot| self.bytes(slot.id) == batch.bytes(local);
                ids[local as usize] =
                    find_or_claim(&mut shards[shard], new, is_term, &mut claimed[shard]);
            }
            all.extend(ids);
        }
        (all, claimed)
    }

    fn match_by_hash(&self, shard: usize, table: &mut HashTable<Slot>) -> Matches {
        // With room for every term, no bucket moves before it is settled.
        let most: usize = self.by_shard.iter().map(|terms| terms.get(shard).len()).sum();
        table.reserve(most + 1, Slot::table_hash);
        let mut ids = Vec::with_capacity(most);
        let mut starts = Vec::new();
        let mut claimed = Vec::with_capacity(most);
        for (terms, first_id) in self.by_shard.iter().zip(&self.first_ids) {
            starts.push(ids.len());
            ids.extend(terms.get(shard).iter().map(|&Slot { id, hash }| {
                find_or_claim(
                    table,
                    Slot { id: first_id + id, hash },
                    |slot| slot.hash == hash,
                    &mut claimed,
                )
            }));
        }
        Matches { ids, starts, claimed }
    }

    /// Returns the ids matched to one batch's terms, and those of its terms whose match turns out
    /// to be another term with the same hash.
    fn check(&self, number: usize, matches: &[Matches]) -> (Vec<Id>, Vec<LocalId>) {
        let batch = &self.batches[number];
        let first_id = self.first_ids[number];
        let mut ids = Vec::from_iter((first_id..).take(batch.terms.len()));
        for (shard, matches) in matches.iter().enumerate() {
            let matched =
                self.by_shard[number].get(shard).iter().zip(&matches.ids[matches.starts[number]..]);
            matched.for_each(|(term, &id)| ids[term.id as usize] = id);
        }
        let known: Vec<LocalId> = (0..ids.len() as LocalId)
            .filter(|&local| ids[local as usize] != first_id + local)
            .collect();
        let mut collisions = Vec::new();
        let mut texts = Vec::with_capacity(FETCHED_TERMS);
        for known in known.chunks(FETCHED_TERMS) {
            texts.clear();
            known.iter().for_each(|&local| self.prefetch_span(ids[local as usize]));
            texts.extend(known.iter().map(|&local| self.bytes(ids[local as usize])));
            texts.iter().for_each(|text| prefetch::ends(text));
            let differing =
                known.iter().zip(&texts).filter(|(local, text)| batch.bytes(**local) != **text);
            collisions.extend(differing.map(|(local, _)| local));
        }
        (ids, collisions)
    }

    #[inline]
    fn bytes(&self, id: Id) -> &'a [u8] {
        match self.provisional(id) {
            Some((batch, local)) => batch.bytes(local),
            None => self.arena.bytes(id),
        }
    }

    #[inline]
    fn prefetch_span(&self, id: Id) {
        match self.provisional(id) {
            Some((batch, local)) => prefetch::item(&batch.terms, local as usize),
            None => self.arena.prefetch_span(id),
        }
    }

    /// Where the term first occurs, if the id is a provisional one.
    #[inline]
    fn provisional(&self, id: Id) -> Option<(&'a Batch, LocalId)> {
        if (id as usize) < self.arena.len() {
            return None;
        }
        let batch = self.first_ids.partition_point(|&first| first <= id) - 1;
        Some((&self.batches[batch], id - self.first_ids[batch]))
    }
}

#[inline]
fn find_or_claim(
    table: &mut HashTable<Slot>,
    new: Slot,
    is_term: impl FnMut(&Slot) -> bool,
    claimed: &mut Vec<usize>,
) -> Id {
    match table.entry(new.table_hash(), is_term, Slot::table_hash) {
        Entry::Occupied(entry) => entry.get().id,
        Entry::Vacant(entry) => {
            claimed.push(entry.insert(new).bucket_index());
            new.id
        }
    }
}

/// One batch's terms, with their local ids, sorted by shard.
struct ByShard {
    terms: Vec<Slot>,
    starts: [u32; SHARDS + 1],
}

impl ByShard {
    fn new(batch: &Batch) -> Self {
        let atoms = || (0..).zip(&batch.terms).filter(|(_, term)| term.kind != Kind::TripleTerm);
        let mut starts = [0; SHARDS + 1];
        atoms().for_each(|(_, term)| starts[shard_of(term.hash) + 1] += 1);
        (0..SHARDS).for_each(|shard| starts[shard + 1] += starts[shard]);
        let (mut terms, mut next) = (vec![Slot::default(); starts[SHARDS] as usize], starts);
        for (id, term) in atoms() {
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
