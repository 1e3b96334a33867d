//! Pairs of ids, and how to sort many of them.

use crate::Id;
use crate::buckets::{Share, deal, each, order_each};

const BUCKETS: usize = 1 << 13;
/// Fewer are not worth another thread.
const PAIRS_PER_THREAD: usize = 1 << 14;
/// Several shares for each thread let a quick one help a slow one, but each needs its own place in
/// every bucket. That pays for shares of this size.
const PAIRS_PER_SHARE: usize = 1 << 17;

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

/// The pairs of all parts, sorted and without repeats, on all threads if they are many.
pub(super) fn sorted_from(parts: &[&[Pair]]) -> Vec<Pair> {
    sorted_with(parts, threads_for(parts))
}

pub(super) fn threads_for(parts: &[&[Pair]]) -> usize {
    let count: usize = parts.iter().map(|part| part.len()).sum();
    if count < 2 * PAIRS_PER_THREAD {
        1
    } else {
        rayon::current_num_threads().min(count / PAIRS_PER_THREAD)
    }
}

/// As [`sorted_from`], on this many threads.
pub(super) fn sorted_with(parts: &[&[Pair]], threads: usize) -> Vec<Pair> {
    let mut pairs = in_buckets(parts, 0, threads, <[Pair]>::sort_unstable);
    pairs.dedup();
    pairs
}

/// Deals the pairs into buckets by their high bits, has `order` put each bucket in order, and
/// returns the buckets end to end. Pairs that differ only in their `low_bits` land in the same
/// bucket.
///
/// With one thread it does not call rayon at all, so it can run while a lock is held.
pub(super) fn in_buckets(
    parts: &[&[Pair]],
    low_bits: u32,
    threads: usize,
    order: fn(&mut [Pair]),
) -> Vec<Pair> {
    let count: usize = parts.iter().map(|part| part.len()).sum();
    if count < BUCKETS {
        let mut pairs = parts.concat();
        if count > 1 {
            order(&mut pairs);
        }
        return pairs;
    }
    let shares_per_thread =
        if threads == 1 { 1 } else { (count / threads / PAIRS_PER_SHARE).clamp(1, 4) };
    let shares = shares(parts, count.div_ceil(threads * shares_per_thread));
    let ranges = each(threads, shares.iter().collect(), |share| {
        let all = share.iter().copied().flatten();
        all.fold((u64::MAX, 0), |(least, most), pair| (least.min(pair.0), most.max(pair.0)))
    });
    let (least, most) = ranges.iter().fold((u64::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)));
    let least = least >> low_bits << low_bits;
    let shift =
        (u64::BITS - (most - least).leading_zeros()).saturating_sub(BUCKETS.ilog2()).max(low_bits);
    let (words, sizes) = deal(&shares, BUCKETS, |word| ((word - least) >> shift) as usize);
    let mut pairs = Vec::from_iter(words.into_iter().map(Pair));
    order_each(&mut pairs, &sizes, threads, order);
    pairs
}

impl Share for Vec<&[Pair]> {
    type Item = u64;

    #[inline]
    fn for_each(&self, visit: impl FnMut(u64)) {
        self.iter().copied().flatten().map(|pair| pair.0).for_each(visit);
    }
}

/// Cuts the parts into groups with `size` pairs each.
fn shares<'a>(parts: &[&'a [Pair]], size: usize) -> Vec<Vec<&'a [Pair]>> {
    let (mut shares, mut room) = (Vec::<Vec<_>>::new(), 0);
    for &(mut part) in parts {
        while !part.is_empty() {
            if room == 0 {
                shares.push(Vec::new());
                room = size;
            }
            let (taken, rest) = part.split_at(room.min(part.len()));
            shares.last_mut().into_iter().for_each(|share| share.push(taken));
            (part, room) = (rest, room - taken.len());
        }
    }
    shares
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
            for threads in [1, 3] {
                assert!(
                    sorted_with(&[&pairs[..7], &[], &pairs[7..]], threads).iter().eq(&expected)
                );
            }
        }
    }
}
