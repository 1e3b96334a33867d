//! The matches of one step, read from the tables as they are needed.

use super::condition::{Condition, Slot};
use super::step::{Candidate, Step};
use crate::triple::fits;
use crate::{Id, IdSet, Pair, Pattern, Table, Triple, sorted};

/// Most look-ups have fewer matches than this, and so allocate nothing.
const FIRST_BATCH: usize = 16;
const LATER_BATCH: usize = 256;
/// A look-up first tries this many pairs after the place where the last one ended.
const NEARBY_PAIRS: usize = 32;

/// A cursor over the matches of one step, for the current values of the variables.
///
/// A step has a *source* for each of its tables or layers, and opens them one after the other.
#[derive(Default)]
pub(super) struct Candidates<'a> {
    batch: Vec<Candidate>,
    taken: usize,
    /// The matches that are read straight from a table. Most look-ups have no others.
    pairs: TablePairs<'a>,
    /// What is left of the open source, after the batch and the pairs.
    rest: Option<Rest<'a>>,
    sources_opened: usize,
    /// Where the last look-up in each table ended. Keys often ascend, so the next is often near.
    fingers: [usize; 4],
}

/// Pairs of subject and object, or of object and subject.
#[derive(Default)]
struct TablePairs<'a> {
    left: &'a [Pair],
    predicate: Id,
    is_flipped: bool,
}

enum Rest<'a> {
    /// `template` with each member of a set at one position, except the first `skip`.
    Members { set: IdSet, skip: usize, template: Candidate, position: usize },
    /// `taken` of the matches have gone into batches.
    Other { matches: Box<dyn Iterator<Item = Candidate> + Send + 'a>, taken: u64 },
}

impl<'a> Candidates<'a> {
    /// Makes these the step's only candidates, so that it looks up none itself.
    pub fn list(&mut self, batch: Vec<Candidate>) {
        self.restart();
        self.skip_all();
        self.batch = batch;
    }

    /// Starts again, for new values of the variables. The batch keeps its allocation.
    #[inline]
    pub fn restart(&mut self) {
        self.drop_source();
        self.sources_opened = 0;
    }

    /// After [`Self::restart`], leaves no candidate.
    pub fn skip_all(&mut self) {
        self.sources_opened = usize::MAX;
    }

    #[inline]
    pub fn next(&mut self, step: &Step<'a>, values: &[Id]) -> Option<Candidate> {
        loop {
            if let Some(&candidate) = self.batch.get(self.taken) {
                self.taken += 1;
                return Some(candidate);
            }
            if let Some(&pair) = self.pairs.left.split_off_first() {
                let pair = if self.pairs.is_flipped { pair.flipped() } else { pair };
                return Some([pair.first(), self.pairs.predicate, pair.second(), 0]);
            }
            if self.rest.is_some() {
                self.refill();
            } else {
                self.open_next_source(step, values)?;
            }
        }
    }

    /// Takes all that are left, and returns their number, from the sizes of the tables if it can.
    #[inline]
    pub fn count_rest(&mut self, step: &Step<'a>, values: &[Id]) -> u64 {
        let mut count = 0;
        loop {
            count += (self.batch.len() - self.taken + self.pairs.left.len()) as u64;
            count += match &mut self.rest {
                None => 0,
                Some(Rest::Members { set, skip, .. }) => set.len() - *skip as u64,
                Some(Rest::Other { matches, taken }) => {
                    match step.count(self.sources_opened - 1, values) {
                        Some(all) => all - *taken,
                        None => matches.count() as u64,
                    }
                }
            };
            self.drop_source();
            if self.open_next_source(step, values).is_none() {
                return count;
            }
        }
    }

    #[inline]
    fn drop_source(&mut self) {
        self.batch.clear();
        self.taken = 0;
        self.pairs.left = &[];
        // Dropping is a call, which would be a good part of a short look-up.
        if self.rest.is_some() {
            self.rest = None;
        }
    }

    fn refill(&mut self) {
        self.batch.clear();
        self.taken = 0;
        match &mut self.rest {
            Some(Rest::Members { set, skip, template, position }) => {
                set.for_each_in(*skip, LATER_BATCH, |member| {
                    template[*position] = member;
                    self.batch.push(*template);
                });
                *skip += self.batch.len();
            }
            Some(Rest::Other { matches, taken }) => {
                self.batch.extend(matches.take(LATER_BATCH));
                *taken += self.batch.len() as u64;
            }
            None => {}
        }
        if self.batch.len() < LATER_BATCH {
            self.rest = None;
        }
    }

    /// Returns `None` if there is no further source.
    #[inline(always)]
    fn open_next_source(&mut self, step: &Step<'a>, values: &[Id]) -> Option<()> {
        if self.sources_opened >= step.sources {
            return None;
        }
        self.batch.clear();
        self.taken = 0;
        match step.tables.get(self.sources_opened) {
            Some(&table) => self.open_table(table, step.pattern(values)),
            None => self.open_condition(step, values),
        }
        self.sources_opened += 1;
        Some(())
    }

    #[inline(never)]
    fn open_condition(&mut self, step: &Step<'a>, values: &[Id]) {
        let pattern = step.pattern(values);
        match &step.condition {
            Condition::Triple { layers, .. } => {
                let layer = layers[self.sources_opened];
                match pattern[1] {
                    Some(predicate) => {
                        if let Some(table) = layer.table(predicate) {
                            self.open_table(table, pattern);
                        }
                    }
                    None => self.open(layer.matching(pattern).map(candidate)),
                }
            }
            Condition::Quad { quads, .. } => {
                let matches = quads.matching(pattern, step.known(3, values));
                self.open(matches.map(|it| [it.triple[0], it.triple[1], it.triple[2], it.graph]));
            }
            Condition::TripleTerm { quoted, dictionary, .. } => match step.known(3, values) {
                None => self.open(quoted.matching(pattern).map(candidate)),
                Some(term) => {
                    let parts = dictionary.parts(term).filter(|&it| fits(pattern, it));
                    self.batch.extend(parts.map(candidate));
                }
            },
            Condition::Among { terms, .. } => match pattern[0] {
                None => self.open_members(Some(terms), [0; 4], 0),
                Some(term) if terms.contains(term) => self.batch.push([term, 0, 0, 0]),
                Some(_) => {}
            },
            Condition::Test { operands, holds } => {
                let [a, b] = operands.map(|slot: Slot| slot.value(values));
                if holds(a, b) {
                    self.batch.push([a, b, 0, 0]);
                }
            }
        }
    }

    /// The predicate of the pattern is that of the table. Most look-ups are in sorted pairs, and so
    /// short that calls would be a good part of their work.
    #[inline(always)]
    fn open_table(&mut self, table: Table<'a>, [subject, predicate, object]: Pattern) {
        let p = predicate.unwrap_or_default();
        let is_flipped = subject.is_none() && object.is_some();
        if let Some(mut pairs) = table.sorted_pairs(is_flipped) {
            if let Some(key) = subject.or(object) {
                let finger = &mut self.fingers[self.sources_opened % 4];
                pairs = seek(pairs, key, subject.and(object), finger);
            }
            self.pairs = TablePairs { left: pairs, predicate: p, is_flipped };
        } else {
            self.open_other_table(table, subject, p, object);
        }
    }

    #[inline(never)]
    fn open_other_table(
        &mut self,
        table: Table<'a>,
        subject: Option<Id>,
        p: Id,
        object: Option<Id>,
    ) {
        match (table, subject, object) {
            (_, Some(s), Some(o)) if table.contains(s, o) => self.batch.push([s, p, o, 0]),
            (_, Some(_), Some(_)) => {}
            (Table::RowsBySubject(rows), Some(s), None) => {
                self.open_members(rows.get(s), [s, p, 0, 0], 2);
            }
            (Table::RowsByObject(rows), None, Some(o)) => {
                self.open_members(rows.get(o), [0, p, o, 0], 0);
            }
            (_, Some(s), None) => self.open(table.objects_of(s).map(move |o| [s, p, o, 0])),
            (_, None, Some(o)) => self.open(table.subjects_of(o).map(move |s| [s, p, o, 0])),
            (_, None, None) => {
                self.open(table.pairs().map(move |(s, o)| [s, p, o, 0]));
            }
        }
    }

    #[inline]
    fn open_members(&mut self, set: Option<&IdSet>, mut template: Candidate, position: usize) {
        let Some(set) = set else { return };
        match set.as_few() {
            Some(members) => self.batch.extend(members.iter().map(|&member| {
                template[position] = member;
                template
            })),
            None => {
                self.rest = Some(Rest::Members { set: set.clone(), skip: 0, template, position })
            }
        }
    }

    #[inline]
    fn open(&mut self, mut matches: impl Iterator<Item = Candidate> + Send + 'a) {
        while self.batch.len() < FIRST_BATCH {
            let Some(candidate) = matches.next() else { return };
            self.batch.push(candidate);
        }

        self.rest = Some(Rest::Other { matches: Box::new(matches), taken: FIRST_BATCH as u64 });
    }
}

fn candidate([subject, predicate, object]: Triple) -> Candidate {
    [subject, predicate, object, 0]
}

/// The pairs that have this first id, and this second if it is given. `finger` is where the last
/// search ended, and is moved to the first pair with this first id.
#[inline(always)]
fn seek<'a>(pairs: &'a [Pair], first: Id, second: Option<Id>, finger: &mut usize) -> &'a [Pair] {
    let least = Pair::new(first, 0);
    let start = (*finger).min(pairs.len());
    let nearby = &pairs[start..pairs.len().min(start + NEARBY_PAIRS)];
    let is_nearby =
        (start == 0 || pairs[start - 1] < least) && nearby.last().is_none_or(|&last| last >= least);
    *finger = match is_nearby {
        true => start + sorted::gallop(nearby, &least),
        false => pairs.partition_point(|&pair| pair < least),
    };
    let rest = &pairs[*finger..];
    match second {
        // No term has the greatest id.
        None => &rest[..sorted::gallop(rest, &Pair::new(first, Id::MAX))],
        Some(second) => {
            let wanted = Pair::new(first, second);
            let rest = &rest[sorted::gallop(rest, &wanted)..];
            &rest[..usize::from(rest.first() == Some(&wanted))]
        }
    }
}
