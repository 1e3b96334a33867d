//! Sorted pairs that are cheap to change a little.

use std::borrow::Cow;

use super::pair::Pair;
use crate::{Id, sorted};

/// A sorted set of pairs that a small change does not rewrite.
///
/// Changes gather in a patch, which is folded into the base once it has some 16 √n pairs. That
/// balances the cost of keeping the patch sorted against the cost of folding.
#[derive(Clone)]
pub(crate) struct Run {
    base: Vec<Pair>,
    patch: Option<Box<Patch>>,
}

#[derive(Clone, Default)]
struct Patch {
    /// None of these is in the base.
    added: Vec<Pair>,
    /// All of these are.
    removed: Vec<Pair>,
}

/// Ascending pairs of a [`Run`], or of a slice.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pairs<'a> {
    base: &'a [Pair],
    added: &'a [Pair],
    removed: &'a [Pair],
}

impl Run {
    /// `base` must ascend, without repeats.
    pub fn new(mut base: Vec<Pair>) -> Self {
        base.shrink_to_fit();
        Self { base, patch: None }
    }

    #[inline]
    pub fn pairs(&self) -> Pairs<'_> {
        match self.patch.as_deref() {
            None => self.base.as_slice().into(),
            Some(Patch { added, removed }) => Pairs { base: &self.base, added, removed },
        }
    }

    /// `pairs` must ascend, without repeats.
    pub fn add(&mut self, pairs: &[Pair]) {
        self.edit(pairs, |patch, in_base, others| {
            sorted::subtract(&mut patch.removed, in_base);
            patch.added = sorted::union(&patch.added, others);
        });
    }

    /// `pairs` must ascend, without repeats.
    pub fn remove(&mut self, pairs: &[Pair]) {
        if self.patch.is_none() && pairs.len() > self.longest_patch() {
            sorted::subtract(&mut self.base, pairs);
            return self.base.shrink_to_fit();
        }
        self.edit(pairs, |patch, in_base, others| {
            sorted::subtract(&mut patch.added, others);
            patch.removed = sorted::union(&patch.removed, in_base);
        });
    }

    fn longest_patch(&self) -> usize {
        (self.base.len() / 4).min(16 * self.base.len().isqrt())
    }

    fn edit(&mut self, pairs: &[Pair], edit: impl FnOnce(&mut Patch, &[Pair], &[Pair])) {
        let in_base = sorted::present(pairs, &self.base);
        let mut others = pairs.to_vec();
        sorted::subtract(&mut others, &in_base);
        let patch = self.patch.get_or_insert_default();
        edit(patch, &in_base, &others);
        match patch.added.len() + patch.removed.len() {
            0 => self.patch = None,
            changes if changes > self.longest_patch() => {
                *self = Self::new(self.pairs().to_slice().into_owned());
            }
            _ => {}
        }
    }
}

impl<'a> From<&'a [Pair]> for Pairs<'a> {
    #[inline]
    fn from(base: &'a [Pair]) -> Self {
        Self { base, ..Self::default() }
    }
}

impl<'a> Pairs<'a> {
    /// The pairs, unless a patch lies over them.
    #[inline]
    pub fn as_slice(self) -> Option<&'a [Pair]> {
        (self.added.is_empty() && self.removed.is_empty()).then_some(self.base)
    }

    pub fn to_slice(self) -> Cow<'a, [Pair]> {
        self.as_slice()
            .map_or_else(|| Vec::from_iter(self.stretches()).concat().into(), Cow::Borrowed)
    }

    /// The pairs, in the slices into which the patch cuts them.
    #[inline]
    pub fn stretches(mut self) -> impl Iterator<Item = &'a [Pair]> {
        std::iter::from_fn(move || {
            self.skip_removed();
            let change = self.added.first().into_iter().chain(self.removed.first()).min();
            match change.map_or(self.base.len(), |change| sorted::gallop(self.base, change)) {
                0 => self.added.split_off_first().map(std::slice::from_ref),
                plain => self.base.split_off(..plain),
            }
        })
    }

    #[inline]
    fn skip_removed(&mut self) {
        while self.removed.first().is_some_and(|removed| self.base.first() == Some(removed)) {
            (self.base, self.removed) = (&self.base[1..], &self.removed[1..]);
        }
    }

    #[inline]
    pub fn contains(self, pair: Pair) -> bool {
        let has = |pairs: &[Pair]| pairs.binary_search(&pair).is_ok();
        has(self.added) || (has(self.base) && !has(self.removed))
    }

    /// Those of the ascending `wanted` that are among the pairs.
    pub fn present(self, wanted: &[Pair]) -> Vec<Pair> {
        let mut present = sorted::present(wanted, self.base);
        sorted::subtract(&mut present, self.removed);
        match self.added {
            [] => present,
            added => sorted::union(&present, &sorted::present(wanted, added)),
        }
    }

    /// The ids that are paired with `first`.
    #[inline]
    pub fn seconds(self, first: Id) -> impl Iterator<Item = Id> + 'a {
        let pairs = self.starting_at(Pair::new(first, 0));
        pairs.take_while(move |pair| pair.first() == first).map(Pair::second)
    }

    #[inline]
    pub fn starting_at(self, least: Pair) -> Self {
        self.cut(|pairs| &pairs[pairs.partition_point(|&pair| pair < least)..])
    }

    /// Those less than `end`, found in time logarithmic in their number.
    pub fn before(self, end: Pair) -> Self {
        self.cut(|pairs| &pairs[..sorted::gallop(pairs, &end)])
    }

    #[inline]
    fn cut(self, cut: impl Fn(&'a [Pair]) -> &'a [Pair]) -> Self {
        Self { base: cut(self.base), added: cut(self.added), removed: cut(self.removed) }
    }

    /// The first `count`. Unlike `take`, it keeps the speed of a slice.
    #[inline]
    pub fn up_to(self, count: usize) -> Self {
        let rest = self.after(count);
        let cut = |all: &'a [Pair], rest: &[Pair]| &all[..all.len() - rest.len()];
        Self {
            base: cut(self.base, rest.base),
            added: cut(self.added, rest.added),
            removed: cut(self.removed, rest.removed),
        }
    }

    /// All but the first `count`, without walking over those.
    #[inline]
    pub fn after(self, count: usize) -> Self {
        if let Some(pairs) = self.as_slice() {
            return pairs[count..].into();
        }
        let is_skipped = |&pair: &Pair| self.len() - self.starting_at(pair).len() < count;
        self.cut(|pairs| &pairs[pairs.partition_point(is_skipped)..])
    }
}

impl Iterator for Pairs<'_> {
    type Item = Pair;

    #[inline]
    fn next(&mut self) -> Option<Pair> {
        self.skip_removed();
        match self.added.first() {
            Some(added) if self.base.first().is_none_or(|next| added < next) => &mut self.added,
            _ => &mut self.base,
        }
        .split_off_first()
        .copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.base.len() + self.added.len() - self.removed.len();
        (length, Some(length))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Pair) -> B>(self, start: B, step: F) -> B {
        match self.as_slice() {
            Some(pairs) => pairs.iter().copied().fold(start, step),
            None => self.stretches().flatten().copied().fold(start, step),
        }
    }
}

impl ExactSizeIterator for Pairs<'_> {}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    fn pairs(most: usize) -> impl Strategy<Value = BTreeSet<Pair>> {
        btree_set((0..20u32, 0..20u32).prop_map(|(a, b)| Pair::new(a, b)), 0..most)
    }

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn a_patched_run_is_the_set_it_stands_for(
            mut model in pairs(200),
            edits in vec((any::<bool>(), pairs(12)), 0..20),
        ) {
            let mut run = Run::new(Vec::from_iter(model.clone()));
            for (adds, edit) in edits {
                (if adds { Run::add } else { Run::remove })(&mut run, &Vec::from_iter(edit.clone()));
                model = if adds { &model | &edit } else { &model - &edit };
                prop_assert_eq!(run.pairs().len(), model.len());
                prop_assert!(run.pairs().to_slice().iter().eq(&model));
                for count in (0..=model.len()).step_by(7) {
                    prop_assert!(run.pairs().after(count).eq(model.iter().skip(count).copied()));
                    prop_assert!(run.pairs().up_to(count).eq(model.iter().take(count).copied()));
                }
                for pair in edit {
                    prop_assert_eq!(run.pairs().contains(pair), adds);
                    let row = model.iter().filter(|it| it.first() == pair.first());
                    prop_assert!(run.pairs().seconds(pair.first()).eq(row.map(|it| it.second())));
                }
            }
        }
    }
}
