use crate::{Id, sorted};

/// What [`Groups`] keeps under each key.
pub trait Group: Clone {
    fn size(&self) -> u64;
    fn add(&mut self, other: &Self);
    fn remove(&mut self, other: &Self);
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

    pub fn unite(&mut self, mut other: Self) {
        if self.keys.len() < other.keys.len() {
            std::mem::swap(self, &mut other);
        }
        let (mut missing, mut at) = (Vec::new(), 0);
        for (key, group) in other.keys.into_iter().zip(other.groups) {
            at += sorted::gallop(&self.keys[at..], &key);
            if self.keys.get(at) == Some(&key) {
                self.size -= self.groups[at].size();
                self.groups[at].add(&group);
                self.size += self.groups[at].size();
            } else {
                self.size += group.size();
                missing.push((at, key, group));
            }
        }
        if missing.is_empty() {
            return;
        }
        let length = self.keys.len() + missing.len();
        let keys = std::mem::replace(&mut self.keys, Vec::with_capacity(length));
        let groups = std::mem::replace(&mut self.groups, Vec::with_capacity(length));
        let (mut keys, mut groups, mut moved) = (keys.into_iter(), groups.into_iter(), 0);
        for (at, key, group) in missing {
            self.keys.extend(keys.by_ref().take(at - moved).chain([key]));
            self.groups.extend(groups.by_ref().take(at - moved).chain([group]));
            moved = at;
        }
        self.keys.extend(keys);
        self.groups.extend(groups);
    }

    pub fn subtract(&mut self, other: &Self) {
        let mut emptied = false;
        for (mine, theirs) in sorted::common(&self.keys, &other.keys) {
            let group = &mut self.groups[mine];
            self.size -= group.size();
            group.remove(&other.groups[theirs]);
            self.size += group.size();
            emptied |= group.size() == 0;
        }
        if emptied {
            self.drop_empty_groups();
        }
    }

    fn drop_empty_groups(&mut self) {
        let (mut seen, mut kept) = (0, 0);
        self.size = 0;
        self.groups.retain(|group| {
            let size = group.size();
            self.keys[kept] = self.keys[seen];
            (seen, kept) = (seen + 1, kept + usize::from(size > 0));
            self.size += size;
            size > 0
        });
        self.keys.truncate(kept);
        if kept < seen / 2 {
            self.keys.shrink_to_fit();
            self.groups.shrink_to_fit();
        }
    }
}
