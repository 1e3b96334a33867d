//! Operations on ascending slices without repeats.

use rayon::slice::ParallelSliceMut;

/// Sorts and drops repeats, on several threads if that pays.
pub(crate) fn normalize<T: Ord + Send>(items: &mut Vec<T>) {
    if items.len() < 1 << 14 {
        items.sort_unstable();
    } else if !items.is_sorted() {
        items.par_sort_unstable();
    }
    items.dedup();
}

/// How many items are less than `wanted`, in time logarithmic in the answer.
#[inline]
pub(crate) fn gallop<T: Ord>(items: &[T], wanted: &T) -> usize {
    if items.first().is_none_or(|first| first >= wanted) {
        return 0;
    }
    let mut end = 1;
    while end < items.len() && items[end] < *wanted {
        end *= 2;
    }
    let start = end / 2 + 1;
    start + items[start..end.min(items.len())].partition_point(|item| item < wanted)
}

/// The positions of each item that is in both slices. The shorter slice sets the cost.
pub fn common<'a, T: Ord>(a: &'a [T], b: &'a [T]) -> impl Iterator<Item = (usize, usize)> {
    let (mut i, mut j) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            j += gallop(&b[j..], a.get(i)?);
            if *b.get(j)? == a[i] {
                (i, j) = (i + 1, j + 1);
                return Some((i - 1, j - 1));
            }
            i += gallop(&a[i..], &b[j]);
        }
    })
}

/// Those of `wanted` that `items` has.
pub(crate) fn present<T: Ord + Copy>(wanted: &[T], items: &[T]) -> Vec<T> {
    const SIDE_BY_SIDE: usize = 16;
    if wanted.len() >= items.len() / 64 {
        return common(wanted, items).map(|(at, _)| wanted[at]).collect();
    }
    // Each step of a binary search in a long slice misses the cache. Running several searches side
    // by side lets their misses overlap.
    let mut present = Vec::new();
    for wanted in wanted.chunks(SIDE_BY_SIDE) {
        let (mut starts, mut length) = ([0; SIDE_BY_SIDE], items.len());
        while length > 1 {
            let half = length / 2;
            for (start, item) in starts.iter_mut().zip(wanted) {
                *start += std::hint::select_unpredictable(items[*start + half] <= *item, half, 0);
            }
            length -= half;
        }
        present.extend(
            wanted.iter().zip(starts).filter(|&(item, at)| items[at] == *item).map(|it| it.0),
        );
    }
    present
}

/// Gives `emit` each item that is in either slice, in order.
#[inline]
pub(crate) fn merge<T: Ord + Copy>(a: &[T], b: &[T], mut emit: impl FnMut(T)) {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let least = a[i].min(b[j]);
        emit(least);
        i += usize::from(a[i] == least);
        j += usize::from(b[j] == least);
    }
    a[i..].iter().chain(&b[j..]).copied().for_each(emit);
}

/// The items that are in either slice.
pub(crate) fn union<T: Ord + Copy>(a: &[T], b: &[T]) -> Vec<T> {
    let mut both = Vec::with_capacity(a.len() + b.len());
    merge(a, b, |item| both.push(item));
    both
}

/// Gives `keep` the stretches of `items` that `others` lacks. Long stretches that both have, or
/// that only one has, cost little.
#[inline]
pub(crate) fn difference<T: Ord>(mut items: &[T], mut others: &[T], mut keep: impl FnMut(&[T])) {
    while let Some(first) = items.first() {
        others = &others[gallop(others, first)..];
        let shared = items.iter().zip(others).take_while(|(a, b)| a == b).count();
        (items, others) = (&items[shared..], &others[shared..]);
        let (kept, rest) =
            items.split_at(others.first().map_or(items.len(), |it| gallop(items, it)));
        keep(kept);
        items = rest;
    }
}

/// Takes the items of `others` out of `items`.
pub(crate) fn subtract<T: Ord + Copy>(items: &mut Vec<T>, others: &[T]) {
    let shared = Vec::from_iter(common(items, others).map(|(at, _)| at));
    let Some(&(mut kept)) = shared.first() else { return };
    for (&at, end) in shared.iter().zip(shared[1..].iter().copied().chain([items.len()])) {
        items.copy_within(at + 1..end, kept);
        kept += end - at - 1;
    }
    items.truncate(kept);
}

/// Moves the items that `others` lacks to the front, and returns their number. On short slices this
/// plain merge is the quickest, as it has no branch to mispredict.
#[inline]
pub(crate) fn retain_others<T: Ord + Copy>(items: &mut [T], others: &[T]) -> usize {
    let (mut at, mut other, mut kept) = (0, 0, 0);
    while at < items.len() && other < others.len() {
        let (item, unwanted) = (items[at], others[other]);
        items[kept] = item;
        kept += usize::from(item < unwanted);
        at += usize::from(item <= unwanted);
        other += usize::from(unwanted <= item);
    }
    if kept < at {
        items.copy_within(at.., kept);
    }
    kept + items.len() - at
}

/// Takes out the items at the ascending `positions`. Those before the first are not touched.
pub(crate) fn take_at<T>(items: &mut Vec<T>, mut positions: &[usize]) -> impl Iterator<Item = T> {
    let first = positions.first().copied().unwrap_or(items.len());
    let mut place = first;
    items.extract_if(first.., move |_| {
        let is_listed = positions.first() == Some(&place);
        if is_listed {
            positions = &positions[1..];
        }
        place += 1;
        is_listed
    })
}

/// Moves `more` to the end of `items`, without a copy if there is nothing there yet.
pub(crate) fn append<T>(items: &mut Vec<T>, mut more: Vec<T>) {
    if items.is_empty() {
        *items = more;
    } else {
        items.append(&mut more);
    }
}
