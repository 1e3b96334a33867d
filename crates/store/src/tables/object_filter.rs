//! Finds an object in a table that is sorted by subject, without an index by object.

use super::pair::Pair;
use super::run::Pairs;
use crate::Id;

/// Scanning a block takes about as long as asking the filters of a million pairs.
pub(super) const BLOCK_PAIRS: usize = 1 << 12;
/// At 16 bits a pair, about one block in 200 is scanned in vain.
const BLOCK_WORDS: usize = BLOCK_PAIRS / 4;

/// Says where in a table an object may be: a Bloom filter for each block of pairs.
///
/// It is made in one pass, some ten times as fast as sorting by object, and in a quarter of the
/// memory. A block is a range of values and not of positions, so the table may change under it.
#[derive(Clone)]
pub(super) struct ObjectFilter {
    /// The least pair of each block but the first.
    bounds: Vec<Pair>,
    blocks: Vec<Box<[u64; BLOCK_WORDS]>>,
}

/// The word that stands for an object in any block, and its bits there.
#[inline]
fn place(object: Id) -> (usize, u64) {
    // Ids in one block are often evenly spaced, which a multiplication alone would not hide.
    let product = u128::from(u64::from(object) ^ 0xA076_1D64_78BD_642F) * 0x9E37_79B9_7F4A_7C15;
    let hash = (product >> 64) as u64 ^ product as u64;
    let bit = |shift: u32| 1 << (hash >> shift & 63);
    ((hash >> 32) as usize % BLOCK_WORDS, bit(58) | bit(52) | bit(46))
}

#[inline]
fn insert(block: &mut [u64; BLOCK_WORDS], pair: &Pair) {
    let (word, bits) = place(pair.second());
    block[word] |= bits;
}

impl ObjectFilter {
    /// `pairs` must ascend, and there must be some.
    pub fn new(pairs: &[Pair]) -> Self {
        let block = |pairs: &[Pair]| {
            let mut block = Box::new([0; BLOCK_WORDS]);
            pairs.iter().for_each(|pair| insert(&mut block, pair));
            block
        };
        Self {
            bounds: pairs.iter().copied().step_by(BLOCK_PAIRS).skip(1).collect(),
            blocks: pairs.chunks(BLOCK_PAIRS).map(block).collect(),
        }
    }

    /// Follows an addition. Removals need not be followed.
    pub fn add(&mut self, pairs: &[Pair]) {
        for pair in pairs {
            insert(&mut self.blocks[self.bounds.partition_point(|bound| bound <= pair)], pair);
        }
    }

    /// The parts of the table's `pairs` that may have the object, in order.
    pub fn candidates<'a>(
        &'a self,
        pairs: Pairs<'a>,
        object: Id,
    ) -> impl Iterator<Item = Pairs<'a>> {
        let (word, bits) = place(object);
        let blocks = (0..self.blocks.len()).filter(move |&at| self.blocks[at][word] & bits == bits);
        blocks.map(move |at| {
            let rest = at.checked_sub(1).map_or(pairs, |it| pairs.starting_at(self.bounds[it]));
            self.bounds.get(at).map_or(rest, |&end| rest.before(end))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::run::Run;
    use super::*;

    #[test]
    fn an_object_is_found_by_reading_a_small_part_of_a_changing_table() {
        let pairs = Vec::from_iter((1..200_000).map(|n| Pair::new(2 * n, n % 90_000 * 64)));
        let (mut filter, mut run) = (ObjectFilter::new(&pairs), Run::new(pairs.clone()));
        let bound = pairs[BLOCK_PAIRS];
        let added = [0, bound.first() - 1, bound.first() + 1, Id::MAX].map(|it| Pair::new(it, 7));
        run.add(&added);
        filter.add(&added);
        run.remove(&pairs[..3]);

        let (objects, mut read) = ([7, 64, bound.second(), 640, 64_000, 6400, 1], 0);
        for object in objects {
            let has_object = |pair: &Pair| pair.second() == object;
            let found = filter.candidates(run.pairs(), object).flatten().inspect(|_| read += 1);
            assert!(found.filter(has_object).eq(run.pairs().filter(has_object)));
        }
        assert!(read < objects.len() * 4 * BLOCK_PAIRS, "{read} pairs were read");
    }
}
