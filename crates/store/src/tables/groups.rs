//! The sorted map that holds the tables of a set of triples, and the rows of a table.

use rayon::prelude::*;

use crate::{Id, sorted};

const GROUPS_PER_TASK: usize = 1 << 13;
const ITEMS_PER_TASK: usize = 1 << 13;
/// Threads share a subtraction only if it has this many groups, and this size.
const LEAST_SHARED_GROUPS: usize = 16;
const LEAST_SHARED_SIZE: u64 = 1 << 11;
/// A shared subtraction surveys all groups afterwards. That pays only if they are at most so many
/// times those that it takes away.
const MOST_SURVEYED_PER_SUBTRACTED: usize = 16;
/// Groups differ in size, so each thread gets several tasks and a quick one takes more.
const TASKS_PER_THREAD: usize = 16;

/// What [`Groups`] keeps under each key.
pub trait Group: Clone + Send + Sync {
    /// Any group that costs nothing to make. It holds a place until it is overwritten.
    fn filler() -> Self;
    fn size(&self) -> u64;
    fn add(&mut self, other: Self);
    fn remove(&mut self, other: &Self);
    fn common(&self, other: &Self) -> Self;
}

/// A sorted map from ids to groups, none of them empty.
///
/// Sorted vectors rather than a hash map: joins are merges, and the order is the same in each run.
#[derive(Clone)]
pub struct Groups<G> {
    keys: Vec<Id>,
    groups: Vec<G>,
    size: u64,
}

impl<G> Default for Groups<G> {
    fn default() -> Self {
        Self { keys: Vec::new(), groups: Vec::new(), size: 0 }
    }
}

/// The keys must ascend, without repeats.
impl<G: Group> FromIterator<(Id, G)> for Groups<G> {
    fn from_iter<I: IntoIterator<Item = (Id, G)>>(entries: I) -> Self {
        let (keys, groups) = entries.into_iter().unzip();
        Self::new(keys, groups)
    }
}

impl<G: Group> Groups<G> {
    /// The keys must ascend, without repeats.
    pub fn new(keys: Vec<Id>, groups: Vec<G>) -> Self {
        debug_assert!(keys.is_sorted_by(|a, b| a < b) && keys.len() == groups.len());
        let mut all = Self { keys, groups, size: 0 };
        all.drop_empty_groups();
        all
    }

    /// Makes a group of each run of items with one key, on all threads if they are many. The keys
    /// must ascend, and no group may be empty.
    pub fn from_runs<T: Sync>(
        items: &[T],
        key: impl Fn(&T) -> Id + Sync,
        group: impl Fn(&[T]) -> G + Sync,
    ) -> Self {
        let same_key = |a: &T, b: &T| key(a) == key(b);
        if items.len() < 2 * ITEMS_PER_TASK {
            return items.chunk_by(same_key).map(|run| (key(&run[0]), group(run))).collect();
        }
        let mut rest = items;
        let parts = Vec::from_iter(std::iter::from_fn(|| {
            let last = key(rest[..rest.len().min(ITEMS_PER_TASK)].last()?);
            rest.split_off(..rest.partition_point(|item| key(item) <= last))
        }));
        let counts: Vec<usize> = parts.par_iter().map(|it| it.chunk_by(same_key).count()).collect();
        let count = counts.iter().sum();
        let mut keys = vec![0; count];
        let mut groups: Vec<G> = (0..count).into_par_iter().map(|_| G::filler()).collect();

        let (mut keys_left, mut groups_left) = (keys.as_mut_slice(), groups.as_mut_slice());
        let places = Vec::from_iter(counts.iter().filter_map(|&count| {
            keys_left.split_off_mut(..count).zip(groups_left.split_off_mut(..count))
        }));
        let fill = |(part, (keys, groups)): (&[T], (&mut [Id], &mut [G]))| {
            for (at, run) in part.chunk_by(same_key).enumerate() {
                (keys[at], groups[at]) = (key(&run[0]), group(run));
            }
            groups.iter().map(G::size).sum::<u64>()
        };
        let size = parts.into_par_iter().zip(places).with_max_len(1).map(fill).sum();
        debug_assert!(keys.is_sorted_by(|a, b| a < b) && groups.iter().all(|it| it.size() > 0));
        Self { keys, groups, size }
    }

    pub fn keys(&self) -> &[Id] {
        &self.keys
    }

    pub fn groups(&self) -> &[G] {
        &self.groups
    }

    /// The sizes of all groups together.
    pub fn size(&self) -> u64 {
        self.size
    }

    #[inline]
    pub fn get(&self, key: Id) -> Option<&G> {
        self.keys.binary_search(&key).ok().map(|at| &self.groups[at])
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &G)> {
        self.keys.iter().copied().zip(&self.groups)
    }

    pub fn edit(&mut self, mut edit: impl FnMut(Id, &mut G)) {
        self.keys.iter().zip(&mut self.groups).for_each(|(&key, group)| edit(key, group));
        self.drop_empty_groups();
    }

    /// Takes out the groups of the ascending `keys`.
    pub fn take(&mut self, keys: &[Id]) -> Self {
        let positions = Vec::from_iter(sorted::common(&self.keys, keys).map(|(at, _)| at));
        if positions.is_empty() {
            return Self::default();
        }
        let keys = sorted::take_at(&mut self.keys, &positions).collect();
        let taken = Self::new(keys, sorted::take_at(&mut self.groups, &positions).collect());
        self.size -= taken.size;
        taken
    }

    pub fn unite(&mut self, mut other: Self) {
        if self.keys.len() < other.keys.len() {
            std::mem::swap(self, &mut other);
        }
        self.size += other.size;
        let missing = if other.keys.len() < 2 * GROUPS_PER_TASK {
            let whole = Stretch { start: 0, keys: &self.keys, groups: &mut self.groups };
            vec![whole.add(&other.keys, other.groups)]
        } else {
            let keys = other.keys.par_chunks(GROUPS_PER_TASK);
            let groups = other.groups.into_par_iter().chunks(GROUPS_PER_TASK);
            let stretches = self.stretches(other.keys.chunks(GROUPS_PER_TASK));
            let tasks = stretches.into_par_iter().zip(keys).zip(groups);
            tasks
                .with_max_len(1)
                .map(|((stretch, keys), groups)| stretch.add(keys, groups))
                .collect()
        };
        self.size -= missing.iter().map(|part| part.repeats).sum::<u64>();
        self.insert(missing.into_iter().flat_map(|part| part.entries).collect());
    }

    /// For each of the consecutive `parts` of some ascending keys, the stretch where they belong.
    fn stretches<'k>(&mut self, parts: impl Iterator<Item = &'k [Id]>) -> Vec<Stretch<'_, G>> {
        let (mut start, mut rest) = (0, self.groups.as_mut_slice());
        let stretch = |part: &[Id]| {
            let end = self.keys.partition_point(|key| Some(key) <= part.last());
            let start = std::mem::replace(&mut start, end);
            let groups = rest.split_off_mut(..end - start)?;
            Some(Stretch { start, keys: &self.keys[start..end], groups })
        };
        parts.filter_map(stretch).collect()
    }

    /// Puts each key and group before the one that now has that position. The positions ascend.
    fn insert(&mut self, entries: Vec<(usize, Id, G)>) {
        // Working from the back moves each old entry once at most, and needs no second vector.
        let (mut end, length) = (self.keys.len(), self.keys.len() + entries.len());
        self.keys.resize(length, 0);
        self.groups.resize_with(length, G::filler);
        for (earlier, (at, key, group)) in entries.into_iter().enumerate().rev() {
            self.keys.copy_within(at..end, at + earlier + 1);
            (at..end).rev().for_each(|from| self.groups.swap(from, from + earlier + 1));
            (self.keys[at + earlier], self.groups[at + earlier], end) = (key, group, at);
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        let (mine, theirs) = (self.keys.len(), other.keys.len());
        let is_much = mine.min(theirs) >= LEAST_SHARED_GROUPS
            && self.size.min(other.size) >= LEAST_SHARED_SIZE;
        if is_much && theirs >= mine / MOST_SURVEYED_PER_SUBTRACTED {
            let share = self.groups_per_task().min(GROUPS_PER_TASK);
            let parts = self.keys.par_chunks(share).zip(self.groups.par_chunks_mut(share));
            parts.with_max_len(1).for_each(|(keys, groups)| {
                for (mine, theirs) in sorted::common(keys, &other.keys) {
                    groups[mine].remove(&other.groups[theirs]);
                }
            });
            return self.drop_empty_groups();
        }
        let mut emptied = Vec::new();
        for (mine, theirs) in sorted::common(&self.keys, &other.keys) {
            let group = &mut self.groups[mine];
            self.size -= group.size();
            group.remove(&other.groups[theirs]);
            self.size += group.size();
            if group.size() == 0 {
                emptied.push(mine);
            }
        }
        self.remove_at(&emptied);
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let shared = sorted::common(&self.keys, &other.keys);
        shared.map(|(a, b)| (self.keys[a], self.groups[a].common(&other.groups[b]))).collect()
    }

    /// What none of `others` has, worked out on all threads.
    pub fn difference(&self, others: &[&Self]) -> Self {
        let share = self.groups_per_task();
        let rest = |(keys, groups): (&[Id], &[G])| {
            let mut theirs = Vec::from_iter(others.iter().map(|&other| (other, 0)));
            let rest = keys.iter().zip(groups).filter_map(|(key, group)| {
                let mut group = group.clone();
                for (other, at) in &mut theirs {
                    *at += sorted::gallop(&other.keys[*at..], key);
                    if other.keys.get(*at) == Some(key) && group.size() > 0 {
                        group.remove(&other.groups[*at]);
                    }
                }
                (group.size() > 0).then_some((*key, group))
            });
            Vec::from_iter(rest)
        };
        let parts = self.keys.par_chunks(share).zip(self.groups.par_chunks(share)).map(rest);
        parts.collect::<Vec<_>>().into_iter().flatten().collect()
    }

    fn groups_per_task(&self) -> usize {
        self.keys.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads()).max(1)
    }

    fn drop_empty_groups(&mut self) {
        // The size of some groups, and the positions of the empty ones.
        let survey = |(part, groups): (usize, &[G])| {
            let (mut size, mut empty) = (0, Vec::new());
            for (at, one) in (part * GROUPS_PER_TASK..).zip(groups.iter().map(G::size)) {
                size += one;
                empty.extend((one == 0).then_some(at));
            }
            (size, empty)
        };
        let empty;
        (self.size, empty) = if self.groups.len() < 4 * GROUPS_PER_TASK {
            survey((0, &self.groups))
        } else {
            let parts = self.groups.par_chunks(GROUPS_PER_TASK).enumerate().map(survey);
            let (sizes, empty): (Vec<u64>, Vec<Vec<usize>>) = parts.unzip();
            (sizes.iter().sum(), empty.concat())
        };
        self.remove_at(&empty);
    }

    fn remove_at(&mut self, positions: &[usize]) {
        sorted::take_at(&mut self.keys, positions).for_each(drop);
        sorted::take_at(&mut self.groups, positions).for_each(drop);
        if positions.len() > self.keys.len() {
            self.keys.shrink_to_fit();
            self.groups.shrink_to_fit();
        }
    }
}

/// Consecutive entries of a [`Groups`], for one thread to change.
struct Stretch<'a, G> {
    /// The position of the first.
    start: usize,
    keys: &'a [Id],
    groups: &'a mut [G],
}

/// What is left after adding groups to a [`Stretch`].
struct Missing<G> {
    /// Each key that the stretch lacks, with its group, and before them the position for it.
    entries: Vec<(usize, Id, G)>,
    /// The size of what both sides had.
    repeats: u64,
}

impl<G: Group> Stretch<'_, G> {
    /// Adds each group to the one that has the same key, if there is one. The keys ascend.
    fn add(self, keys: &[Id], groups: Vec<G>) -> Missing<G> {
        let mut missing = Missing { entries: Vec::new(), repeats: 0 };
        let mut at = 0;
        for (&key, mut group) in keys.iter().zip(groups) {
            at += sorted::gallop(&self.keys[at..], &key);
            if self.keys.get(at) != Some(&key) {
                missing.entries.push((self.start + at, key, group));
                continue;
            }
            let mine = &mut self.groups[at];
            let sizes = [mine.size(), group.size()];
            if sizes[0] < sizes[1] {
                std::mem::swap(mine, &mut group);
            }
            mine.add(group);
            missing.repeats += sizes[0] + sizes[1] - mine.size();
        }
        missing
    }
}
