//! Triples on their way through a cluster's shuffle, which drops the repeats.
//!
//! A triple's subject chooses its *bucket*, so all its repeats meet there. A *parcel* has one piece's
//! triples for one bucket, and spells out each term only once. It is made of 32-bit words: the number
//! of asserted triples, that of inferred ones, and three for each triple. Its terms follow, each on
//! a line.

use std::hash::{DefaultHasher, Hasher};

use hashbrown::HashMap;
use rdfs_reasoner_store::{Dictionary, Id, Statements};

use crate::{Error, Result};

const ABSENT: u32 = u32::MAX;

/// Deals the triples out to the buckets, and returns one parcel for each bucket.
pub(super) fn pack(
    asserted_and_inferred: [&Statements<'_>; 2],
    dictionary: &Dictionary,
    buckets: usize,
) -> Vec<Vec<u8>> {
    let mut dealt = vec![[Vec::new(), Vec::new()]; buckets];
    let mut bucket_of = vec![ABSENT; dictionary.term_count()];
    for (origin, statements) in asserted_and_inferred.into_iter().enumerate() {
        for chunk in statements.chunks(1 << 20) {
            chunk.for_each(|quad| {
                let bucket = &mut bucket_of[quad.triple[0] as usize];
                if *bucket == ABSENT {
                    // Unlike a hash table's, this hasher gives the same in every process.
                    let mut hasher = DefaultHasher::new();
                    hasher.write(dictionary.text(quad.triple[0]).as_bytes());
                    *bucket = (hasher.finish() % buckets as u64) as u32;
                }
                dealt[*bucket as usize][origin].push(quad.triple);
            });
        }
    }
    let mut numbers = vec![ABSENT; dictionary.term_count()];
    dealt.iter().map(|triples| parcel(triples, dictionary, &mut numbers)).collect()
}

/// One bucket's asserted and inferred triples as a parcel, which is empty if there are none.
///
/// `numbers` is scratch space, to number the terms within the parcel. It must be all [`ABSENT`],
/// and is left so.
fn parcel(triples: &[Vec<[Id; 3]>; 2], dictionary: &Dictionary, numbers: &mut [u32]) -> Vec<u8> {
    if triples.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let mut bytes = Vec::from_iter(triples.iter().flat_map(|it| (it.len() as u32).to_le_bytes()));
    let mut terms = Vec::new();
    for &term in triples.iter().flatten().flatten() {
        if numbers[term as usize] == ABSENT {
            numbers[term as usize] = terms.len() as u32;
            terms.push(term);
        }
        bytes.extend(numbers[term as usize].to_le_bytes());
    }
    for term in terms {
        numbers[term as usize] = ABSENT;
        dictionary.push_text(term, &mut bytes);
        bytes.push(b'\n');
    }
    bytes
}

/// The triples of some parcels, each once.
pub struct Bucket {
    terms: Vec<Box<[u8]>>,
    /// Each is three 32-bit indexes into `terms`, and then one bit that is set if it is only
    /// inferred.
    triples: std::vec::IntoIter<u128>,
}

impl Bucket {
    /// With `inferred_only` it leaves out each triple that any parcel has as asserted.
    pub fn new(parcels: &[&[u8]], inferred_only: bool) -> Result<Self> {
        let mut numbers = HashMap::new();
        let mut terms = Vec::new();
        let mut triples = Vec::new();
        let damaged = || {
            Error::invalid_option(
                "a parcel of triples is damaged",
                "install one version on all executors",
            )
        };
        for parcel in parcels {
            let word = |bytes: &[u8; 4]| u32::from_le_bytes(*bytes) as usize;
            let [asserted, inferred, rest @ ..] = parcel.as_chunks().0 else {
                return Err(damaged());
            };
            let (asserted, count) = (word(asserted), word(asserted) + word(inferred));
            let words = rest.get(..3 * count).ok_or_else(damaged)?;
            let (text, mut start) = (&parcel[8 + 12 * count..], 0);
            let own = Vec::from_iter(memchr::memchr_iter(b'\n', text).map(|end| {
                let term = &text[std::mem::replace(&mut start, end + 1)..end];
                *numbers.entry(term).or_insert_with(|| {
                    terms.push(term.into());
                    terms.len() as u32 - 1
                })
            }));
            for (at, triple) in words.chunks(3).enumerate() {
                let key = triple
                    .iter()
                    .try_fold(0, |key, it| Some(key << 32 | u128::from(*own.get(word(it))?)));
                // The last bit puts an asserted triple before its inferred repeats.
                triples.push(key.ok_or_else(damaged)? << 1 | u128::from(at >= asserted));
            }
        }
        triples.sort_unstable();
        triples.dedup_by_key(|triple| *triple >> 1);
        triples.retain(|triple| !inferred_only || triple & 1 == 1);
        Ok(Self { terms, triples: triples.into_iter() })
    }

    /// About `bytes` bytes of N-Triples, without the last line's newline. The result is empty once
    /// all triples have been given.
    pub fn next_lines(&mut self, bytes: usize) -> Vec<u8> {
        let mut lines = Vec::with_capacity(bytes + bytes / 8);
        while lines.len() < bytes
            && let Some(triple) = self.triples.next()
        {
            for shift in [65, 33, 1] {
                lines.extend_from_slice(&self.terms[(triple >> shift) as u32 as usize]);
                lines.push(b' ');
            }
            lines.extend_from_slice(b".\n");
        }
        lines.pop();
        lines
    }
}
