//! The sorted map that holds the tables of a set of triples, and the rows of a table.

use rayon::prelude::*;

use crate::{Id, sorted};

const GROUPS_PER_TASK: usize = 1 << 13;

/// What [`Groups`] keeps under each key.
pub trait Group: Clone + Send + Sync {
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
        let (mut missing, mut at) = (Vec::new(), 0);
        for (key, mut group) in other.keys.into_iter().zip(other.groups) {
            at += sorted::gallop(&self.keys[at..], &key);
            if self.keys.get(at) == Some(&key) {
                let size = self.groups[at].size();
                self.size -= size;
                if size < group.size() {
                    std::mem::swap(&mut self.groups[at], &mut group);
                }
                self.groups[at].add(group);
                self.size += self.groups[at].size();
            } else {
                self.size += group.size();
                missing.push((at, key, group));
            }
        }
        // New terms mostly have the highest ids, so little is behind the first new key.
        let Some(mut moved) = missing.first().map(|entry| entry.0) else { return };
        let mut keys = self.keys.split_off(moved).into_iter();
        let mut groups = self.groups.split_off(moved).into_iter();
        self.keys.reserve(keys.len() + missing.len());
        self.groups.reserve(keys.len() + missing.len());
        for (at, key, group) in missing {
            self.keys.extend(keys.by_ref().take(at - moved).chain([key]));
            self.groups.extend(groups.by_ref().take(at - moved).chain([group]));
            moved = at;
        }
        self.keys.extend(keys);
        self.groups.extend(groups);
    }

    pub fn subtract(&mut self, other: &Self) {
        let (mine, theirs) = (self.keys.len(), other.keys.len());
        if theirs >= GROUPS_PER_TASK && mine >= 2 * GROUPS_PER_TASK && theirs >= mine / 16 {
            let parts = self
                .keys
                .par_chunks(GROUPS_PER_TASK)
                .zip(self.groups.par_chunks_mut(GROUPS_PER_TASK));
            parts.for_each(|(keys, groups)| {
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
        let share = self.keys.len().div_ceil(16 * rayon::current_num_threads()).max(1);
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

    fn drop_empty_groups(&mut self) {
        let mut empty = Vec::new();
        self.size = 0;
        for (at, size) in self.groups.iter().map(G::size).enumerate() {
            self.size += size;
            if size == 0 {
                empty.push(at);
            }
        }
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
