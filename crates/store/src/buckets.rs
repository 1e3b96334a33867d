//! Deals items into buckets on several threads. Sorting buckets that fit in the cache is about
//! three times as fast as one comparison sort.

use rayon::prelude::*;

/// Work is cut into about so many tasks, so that a thread that is ahead always finds one to take.
const MOST_TASKS: usize = 512;

/// The items that one task deals.
pub(crate) trait Share: Sync {
    /// This should be made of plain numbers, for which zeroed memory costs nothing until each
    /// thread writes its own part.
    type Item: Copy + Default + Send;

    fn for_each(&self, visit: impl FnMut(Self::Item));
}

/// The buckets end to end, and the size of each. `bucket_of` gives a number below `buckets`.
pub(crate) fn deal<S: Share>(
    shares: &[S],
    buckets: usize,
    bucket_of: impl Fn(S::Item) -> usize + Sync,
) -> (Vec<S::Item>, Vec<usize>) {
    let threads = shares.len();
    let counts = each(threads, shares.iter().collect(), |share| {
        let mut counts = vec![0; buckets];
        share.for_each(|item| counts[bucket_of(item)] += 1);
        counts
    });
    let sizes =
        Vec::from_iter((0..buckets).map(|at| counts.iter().map(|it| it[at]).sum::<usize>()));

    let mut items = vec![S::Item::default(); sizes.iter().sum()];
    let mut rest = items.as_mut_slice();
    let mut places = Vec::from_iter(shares.iter().map(|_| Vec::with_capacity(buckets)));
    for bucket in 0..buckets {
        for (places, counts) in places.iter_mut().zip(&counts) {
            places.extend(rest.split_off_mut(..counts[bucket]).map(|it| it.iter_mut()));
        }
    }
    each(threads, shares.iter().zip(places).collect(), |(share, mut places)| {
        share.for_each(|item| places[bucket_of(item)].next().into_iter().for_each(|it| *it = item));
    });
    (items, sizes)
}

/// Has `order` put in order each of the buckets, of these sizes, that has several items.
pub(crate) fn order_each<T: Send>(
    mut items: &mut [T],
    sizes: &[usize],
    threads: usize,
    order: impl Fn(&mut [T]) + Sync + Send,
) {
    let buckets = sizes.iter().filter_map(|&size| items.split_off_mut(..size));
    each(threads, buckets.filter(|bucket| bucket.len() > 1).collect(), order);
}

/// Maps the items in order, in parallel unless `threads` is 1.
pub(crate) fn each<T: Send, R: Send>(
    threads: usize,
    items: Vec<T>,
    work: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    if threads > 1 {
        let most_per_task = items.len().div_ceil(MOST_TASKS);
        items.into_par_iter().with_max_len(most_per_task).map(work).collect()
    } else {
        items.into_iter().map(work).collect()
    }
}

/// Does both, side by side unless `threads` is 1.
pub(crate) fn both<A: Send, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads > 1 { rayon::join(first, second) } else { (first(), second()) }
}
