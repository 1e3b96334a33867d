//! Sets of ids.

use std::fmt;
use std::sync::Arc;

use either::Either::{Left, Right};
use roaring::{MultiOps, RoaringBitmap};
use smallvec::SmallVec;

use crate::{Id, prefetch, sorted};

/// The most ids kept as a list. A bitmap costs some hundred bytes however little it holds, and a
/// taxonomy has hundreds of thousands of small sets.
const FEW: usize = 128;
/// Up to this many ids enter or leave a bitmap one at a time. In a sparse bitmap each of them moves
/// all the ids behind it, so more are done in one merge.
const ONE_BY_ONE: usize = 16;

/// A set of terms: a short sorted list, or a bitmap that its clones share.
#[derive(Clone)]
pub struct IdSet(Repr);

enum Repr {
    Few(SmallVec<[Id; 4]>),
    Many(Arc<RoaringBitmap>),
}

use Repr::{Few, Many};

/// `SmallVec` would clone its items one by one.
impl Clone for Repr {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Few(ids) => Few(SmallVec::from_slice(ids)),
            Many(bitmap) => Many(bitmap.clone()),
        }
    }
}

impl IdSet {
    #[inline]
    pub fn of(id: Id) -> Self {
        Self(Few(SmallVec::from_buf_and_len([id, 0, 0, 0], 1)))
    }

    /// `ids` must ascend, without repeats.
    #[inline]
    pub fn from_sorted(ids: impl IntoIterator<Item = Id>) -> Self {
        let mut ids = ids.into_iter();
        let few: SmallVec<_> = ids.by_ref().take(FEW + 1).collect();
        if few.len() <= FEW {
            return Self(Few(few));
        }
        let bitmap = RoaringBitmap::from_sorted_iter(few.into_iter().chain(ids));
        bitmap.expect("the ids ascend").into()
    }

    /// As [`Self::from_sorted`], and quicker for a short slice.
    #[inline]
    pub fn from_slice(ids: &[Id]) -> Self {
        if ids.len() <= FEW {
            return Self(Few(SmallVec::from_slice(ids)));
        }
        bitmap(ids).into()
    }

    /// `ids` may be in any order, with repeats.
    pub fn from_unsorted(ids: impl ExactSizeIterator<Item = Id> + Clone) -> Self {
        let bytes = ids.clone().reduce(Id::max).map_or(0, |max| max as usize / 8 + 1);
        if ids.len() <= FEW || bytes > ids.len() * 64 {
            let mut ids: Vec<Id> = ids.collect();
            sorted::normalize(&mut ids);
            return Self::from_slice(&ids);
        }
        // Setting plain bits is several times faster than sorting, or inserting into a bitmap.
        let mut bits = vec![0u8; bytes];
        ids.for_each(|id| bits[id as usize / 8] |= 1 << (id % 8));
        Self::from_bits(0, &bits)
    }

    /// Bit `n % 8` of byte `n / 8` stands for the id `first + n`.
    pub(crate) fn from_bits(first: Id, bits: &[u8]) -> Self {
        RoaringBitmap::from_lsb0_bytes(first, bits).into()
    }

    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut ids, mut bitmaps) = (Vec::new(), Vec::new());
        for set in sets {
            match &set.0 {
                // A call to copy one id would take most of the time for a table of short rows.
                Few(few) if few.len() == 1 => ids.push(few[0]),
                Few(few) => ids.extend_from_slice(few),
                Many(bitmap) => bitmaps.push(bitmap),
            }
        }
        let mut union = match bitmaps[..] {
            [] => Self::default(),
            [only] => Self(Many(only.clone())),
            _ => bitmaps.into_iter().map(Arc::as_ref).union().into(),
        };
        union.unite(&Self::from_unsorted(ids.iter().copied()));
        union
    }

    #[inline]
    pub fn len(&self) -> u64 {
        match &self.0 {
            Few(ids) => ids.len() as u64,
            Many(bitmap) => bitmap.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        match &self.0 {
            Few(ids) => ids.is_empty(),
            Many(bitmap) => bitmap.is_empty(),
        }
    }

    /// The ids, if the set is so small that it has no bitmap.
    #[inline]
    pub(crate) fn as_few(&self) -> Option<&[Id]> {
        match &self.0 {
            Few(ids) => Some(ids),
            Many(_) => None,
        }
    }

    #[inline]
    pub fn contains(&self, id: Id) -> bool {
        match &self.0 {
            Few(ids) => ids.binary_search(&id).is_ok(),
            Many(bitmap) => bitmap.contains(id),
        }
    }

    /// Asks for a short set to be brought into the cache.
    #[inline]
    pub fn prefetch(&self) {
        if let Few(ids) = &self.0 {
            prefetch::ends(ids);
        }
    }

    /// Readies the set for about this many calls of `contains`.
    pub(crate) fn membership_test(&self, calls: usize) -> MembershipTest<'_> {
        let greatest = match &self.0 {
            Few(ids) => ids.last().copied(),
            Many(bitmap) => bitmap.max(),
        };
        let words = greatest.map_or(0, |id| id as usize / 64 + 1);
        if words / 4 + self.len() as usize > calls {
            return MembershipTest::Set(self);
        }
        let mut bits = vec![0u64; words];
        self.for_each(|id| bits[id as usize / 64] |= 1 << (id % 64));
        MembershipTest::Bits(bits)
    }

    /// The ids, ascending.
    pub fn iter(&self) -> impl Iterator<Item = Id> + Clone + '_ {
        match &self.0 {
            Few(ids) => Left(ids.iter().copied()),
            Many(bitmap) => Right(bitmap.iter()),
        }
    }

    /// Visits at most `take` ids, after skipping `skip`.
    #[inline]
    pub(crate) fn for_each_in(&self, skip: usize, take: usize, mut visit: impl FnMut(Id)) {
        match &self.0 {
            Few(ids) => ids[skip..].iter().take(take).for_each(|&id| visit(id)),
            Many(bitmap) => {
                let Some(first) = bitmap.select(skip as u32) else { return };
                let (mut ids, mut buffer, mut left) = (bitmap.range(first..), [0; 256], take);
                while let some @ [_, ..] = ids.next_many(&mut buffer[..left.min(256)]) {
                    left -= some.len();
                    some.iter().for_each(|&id| visit(id));
                }
            }
        }
    }

    /// Visits the ids in order. On a bitmap this is several times as fast as [`Self::iter`].
    #[inline]
    pub fn for_each(&self, visit: impl FnMut(Id)) {
        self.for_each_in(0, usize::MAX, visit);
    }

    /// The ids, ascending.
    pub fn to_vec(&self) -> Vec<Id> {
        let mut ids = Vec::with_capacity(self.len() as usize);
        self.for_each(|id| ids.push(id));
        ids
    }

    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        if let (Few(a), Few(b)) = (&self.0, &other.0) {
            return merged(a, b).unwrap_or_else(|| self.clone());
        }
        let mut union = self.clone();
        union.unite(other);
        union
    }

    pub fn unite(&mut self, other: &Self) {
        match (&mut self.0, &other.0) {
            (_, Few(b)) if b.is_empty() => {}
            (Few(a), _) if a.is_empty() => *self = other.clone(),
            (Few(a), Few(b)) => {
                if let Some(both) = merged(a, b) {
                    *self = both;
                }
            }
            (Few(_), Many(_)) => {
                let few = std::mem::replace(self, other.clone());
                self.unite(&few);
            }
            (Many(a), Few(b)) => {
                if b.iter().all(|&id| a.contains(id)) {
                    return;
                }
                match b.len() {
                    ..=ONE_BY_ONE => Arc::make_mut(a).extend(b.iter().copied()),
                    _ => *Arc::make_mut(a) |= bitmap(b),
                }
            }
            (Many(a), Many(b)) => {
                if !Arc::ptr_eq(a, b) {
                    *Arc::make_mut(a) |= b.as_ref();
                }
            }
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        if let (Few(a), Few(b)) = (&mut self.0, &other.0) {
            let kept = sorted::retain_others(a, b);
            return a.truncate(kept);
        }
        if !self.intersects(other) {
            return;
        }
        match (&mut self.0, &other.0) {
            (Few(a), _) => a.retain(|id| !other.contains(*id)),
            (Many(a), Few(b)) if b.len() > ONE_BY_ONE => *Arc::make_mut(a) -= bitmap(b),
            (Many(a), Few(b)) => {
                let a = Arc::make_mut(a);
                b.iter().for_each(|&id| _ = a.remove(id));
            }
            (Many(a), Many(b)) if *a == *b => *self = Self::default(),
            (Many(a), Many(b)) => *self = (a.as_ref() - b.as_ref()).into(),
        }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Few(a), Few(b)) => sorted::common(a, b).next().is_some(),
            (Few(ids), Many(bitmap)) | (Many(bitmap), Few(ids)) => {
                ids.iter().any(|&id| bitmap.contains(id))
            }
            (Many(a), Many(b)) => !a.is_disjoint(b),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Few(a), Few(b)) => Self(Few(sorted::common(a, b).map(|(at, _)| a[at]).collect())),
            (Few(_), _) => self.filter(|id| other.contains(id)),
            (_, Few(_)) => other.filter(|id| self.contains(id)),
            (Many(a), Many(b)) => (a.as_ref() & b.as_ref()).into(),
        }
    }

    /// The ids that are also in one of `others`. This set bounds the cost.
    pub fn intersection_with_any<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut shared = Self::default();
        for other in others {
            shared.unite(&self.intersection(other));
        }
        shared
    }

    pub fn filter(&self, is_kept: impl Fn(Id) -> bool) -> Self {
        if let Few(ids) = &self.0 {
            return Self(Few(ids.iter().copied().filter(|&id| is_kept(id)).collect()));
        }
        let mut kept = Vec::new();
        self.for_each(|id| kept.extend(is_kept(id).then_some(id)));
        Self::from_unsorted(kept.iter().copied())
    }
}

/// A plain array of bits answers several times as fast as a compressed bitmap, once it is made.
pub(crate) enum MembershipTest<'a> {
    Set(&'a IdSet),
    Bits(Vec<u64>),
}

impl MembershipTest<'_> {
    #[inline]
    pub fn contains(&self, id: Id) -> bool {
        match self {
            Self::Set(set) => set.contains(id),
            Self::Bits(bits) => {
                bits.get(id as usize / 64).is_some_and(|it| it >> (id % 64) & 1 == 1)
            }
        }
    }
}

/// The union of two short lists. `None` if `b` adds nothing to `a`.
fn merged(a: &[Id], b: &[Id]) -> Option<IdSet> {
    let merge = |both: &mut [Id]| {
        let mut count = 0;
        sorted::merge(a, b, |id| (both[count], count) = (id, count + 1));
        (count > a.len()).then(|| IdSet::from_slice(&both[..count]))
    };
    // Clearing the larger buffer would take longer than most merges.
    if a.len() + b.len() <= 32 { merge(&mut [0; 32]) } else { merge(&mut [0; 2 * FEW]) }
}

fn bitmap(sorted: &[Id]) -> RoaringBitmap {
    RoaringBitmap::from_sorted_iter(sorted.iter().copied()).expect("the ids ascend")
}

impl Default for IdSet {
    fn default() -> Self {
        Self(Few(SmallVec::new()))
    }
}

impl From<RoaringBitmap> for IdSet {
    fn from(bitmap: RoaringBitmap) -> Self {
        Self(if bitmap.len() <= FEW as u64 {
            Few(bitmap.iter().collect())
        } else {
            Many(Arc::new(bitmap))
        })
    }
}

impl FromIterator<Id> for IdSet {
    fn from_iter<I: IntoIterator<Item = Id>>(ids: I) -> Self {
        Self::from_unsorted(Vec::from_iter(ids).iter().copied())
    }
}

impl fmt::Debug for IdSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    /// Sizes on both sides of the thresholds: ours, and that of roaring's array containers.
    fn ids() -> impl Strategy<Value = Vec<Id>> {
        prop_oneof![
            prop::collection::vec(0..300u32, 0..8),
            prop::collection::vec(0..300u32, 100..300),
            prop::collection::vec(any::<u32>(), 100..300),
            prop::collection::vec(0..70_000u32, 4000..5000),
            (4095..4098u32).prop_map(|n| (0..n).collect()),
        ]
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn sets_behave_as_btree_sets(a in ids(), b in ids(), skip in 0..300usize) {
            let (x, y) = (IdSet::from_iter(a.clone()), IdSet::from_iter(b.clone()));
            let (a, b) = (BTreeSet::from_iter(a), BTreeSet::from_iter(b));
            let (mut union, mut difference) = (x.clone(), x.clone());
            union.unite(&y);
            difference.subtract(&y);
            prop_assert!(x.iter().eq(a.iter().copied()));
            prop_assert!(union.iter().eq(&a | &b) && x.union(&y).iter().eq(&a | &b));
            prop_assert!(IdSet::union_of([&x, &y, &x]).iter().eq(&a | &b));
            prop_assert!(difference.iter().eq(&a - &b));
            prop_assert!(x.intersection(&y).iter().eq(&a & &b));
            prop_assert_eq!(x.intersects(&y), !a.is_disjoint(&b));

            let (skip, mut part) = (skip.min(a.len()), Vec::new());
            x.for_each_in(skip, 300, |id| part.push(id));
            prop_assert!(part.iter().eq(a.iter().skip(skip).take(300)));
        }
    }
}
