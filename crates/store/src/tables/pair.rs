//! Pairs of ids, and how to sort many of them.

use rayon::prelude::*;

use crate::Id;

/// Two ids in one word, which sorts by the first and then the second in a single comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair(u64);

impl Pair {
    #[inline]
    pub fn new(first: Id, second: Id) -> Self {
        Self(u64::from(first) << 32 | u64::from(second))
    }

    #[inline]
    pub fn first(self) -> Id {
        (self.0 >> 32) as Id
    }

    #[inline]
    pub fn second(self) -> Id {
        self.0 as Id
    }

    /// The pairs in order, without repeats.
    pub fn sorted(pairs: &[Self]) -> Vec<Self> {
        sorted_from(&[pairs])
    }

    #[inline]
    pub fn flipped(self) -> Self {
        Self(self.0.rotate_left(32))
    }
}

/// The ascending `pairs`, each flipped, in ascending order again.
pub(super) fn sorted_flipped(pairs: &[Pair]) -> Vec<Pair> {
    let seconds = || pairs.iter().map(|pair| pair.second() as usize);
    let (least, most) = seconds().fold((usize::MAX, 0), |(a, b), it| (a.min(it), b.max(it)));
    if pairs.is_empty() || most - least > 8 * pairs.len() || pairs.len() > u32::MAX as usize {
        return sorted_from(&[&Vec::from_iter(pairs.iter().map(|pair| pair.flipped()))]);
    }
    // The first ids are in order already, so a stable counting sort by the second is enough.
    let mut starts = vec![0u32; most - least + 2];
    seconds().for_each(|second| starts[second - least + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let mut flipped = vec![Pair(0); pairs.len()];
    for pair in pairs {
        let start = &mut starts[pair.second() as usize - least];
        flipped[*start as usize] = pair.flipped();
        *start += 1;
    }
    flipped
}

/// The pairs of all parts, sorted and without repeats.
pub(super) fn sorted_from(parts: &[&[Pair]]) -> Vec<Pair> {
    sorted_with(parts, |buckets| buckets.into_par_iter().for_each(<[Pair]>::sort_unstable))
}

/// Deals the pairs into buckets by their high bits, for `sort_each` to sort in the cache. That is
/// about three times as fast as one comparison sort.
pub(super) fn sorted_with(parts: &[&[Pair]], sort_each: fn(Vec<&mut [Pair]>)) -> Vec<Pair> {
    const BUCKET_BITS: u32 = 13;
    let count: usize = parts.iter().map(|part| part.len()).sum();
    let mut pairs;
    if count < 1 << BUCKET_BITS {
        pairs = parts.concat();
        pairs.sort_unstable();
    } else {
        let all = || parts.iter().flat_map(|part| part.iter());
        let (least, most) =
            all().fold((u64::MAX, 0), |(least, most), pair| (least.min(pair.0), most.max(pair.0)));
        let shift = (u64::BITS - (most - least).leading_zeros()).saturating_sub(BUCKET_BITS);
        let bucket = |pair: &Pair| ((pair.0 - least) >> shift) as usize;
        let mut ends = vec![0; (1 << BUCKET_BITS) + 1];
        all().for_each(|pair| ends[bucket(pair) + 1] += 1);
        (1..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
        pairs = vec![Pair(0); count];
        all().for_each(|pair| {
            let end = &mut ends[bucket(pair)];
            pairs[*end] = *pair;
            *end += 1;
        });
        let (mut rest, mut start) = (pairs.as_mut_slice(), 0);
        let buckets = ends
            .into_iter()
            .filter_map(|end| rest.split_off_mut(..end - std::mem::replace(&mut start, end)));
        sort_each(buckets.filter(|bucket| bucket.len() > 1).collect());
    }
    pairs.dedup();
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_sort_whatever_their_spread() {
        for (firsts, seconds) in [(1, 1), (1, 50_000), (300, 40), (Id::MAX, Id::MAX)] {
            let pair = |n: u32| {
                Pair::new(n.wrapping_mul(2_654_435_761) % firsts, n.wrapping_mul(40_503) % seconds)
            };
            let pairs: Vec<Pair> = (0..20_000).map(pair).collect();
            let expected = std::collections::BTreeSet::from_iter(pairs.clone());
            assert_eq!(sorted_from(&[&pairs[..7], &pairs[7..]]), Vec::from_iter(expected));
        }
    }
}
