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

    #[inline]
    pub fn flipped(self) -> Self {
        Self(self.0.rotate_left(32))
    }
}

/// The ids that are paired with `first` in a sorted run.
pub(super) fn seconds(run: &[Pair], first: Id) -> impl Iterator<Item = Id> + '_ {
    let start = run.partition_point(|pair| pair.first() < first);
    let pairs = run[start..].iter().take_while(move |pair| pair.first() == first);
    pairs.map(|pair| pair.second())
}
