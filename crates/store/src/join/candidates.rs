//! The matches of one step, read from the tables a batch at a time.

use super::condition::{Condition, Slot};
use super::step::Step;
use crate::{Id, Pattern, Table, Triple};

/// Most look-ups have fewer matches than this, and so allocate nothing.
const FIRST_BATCH: usize = 16;
const LATER_BATCH: usize = 256;

#[derive(Default)]
pub(super) struct Candidates<'a> {
    batch: Vec<Triple>,
    taken: usize,
    /// What is left of a look-up that has more matches than the batch took.
    rest: Option<Box<dyn Iterator<Item = Triple> + Send + 'a>>,
    /// How many of the step's tables or layers have been looked into.
    sources_opened: usize,
}

impl<'a> Candidates<'a> {
    /// Exactly these, in place of a look-up.
    pub fn listed(batch: Vec<Triple>) -> Self {
        Self { batch, taken: 0, rest: None, sources_opened: usize::MAX }
    }

    /// Starts again, for new values of the variables. The batch keeps its allocation.
    #[inline]
    pub fn restart(&mut self) {
        self.batch.clear();
        self.taken = 0;
        self.rest = None;
        self.sources_opened = 0;
    }

    /// After [`Self::restart`], leaves no candidate.
    pub fn skip_all(&mut self) {
        self.sources_opened = usize::MAX;
    }

    #[inline]
    pub fn next(&mut self, step: &Step<'a>, values: &[Id]) -> Option<Triple> {
        while self.taken == self.batch.len() {
            self.batch.clear();
            self.taken = 0;
            if let Some(rest) = &mut self.rest {
                self.batch.extend(rest.take(LATER_BATCH));
                if self.batch.len() < LATER_BATCH {
                    self.rest = None;
                }
            } else {
                self.open_next_source(step, values)?;
            }
        }
        self.taken += 1;
        Some(self.batch[self.taken - 1])
    }

    /// Returns `None` if there is no further source.
    #[inline]
    fn open_next_source(&mut self, step: &Step<'a>, values: &[Id]) -> Option<()> {
        let source = self.sources_opened;
        match &step.condition {
            &Condition::Triple { atom: [_, Slot::Constant(predicate), _], .. } => {
                self.open_table(*step.tables.get(source)?, predicate, step.pattern(values));
            }
            Condition::Triple { layers, .. } => {
                let layer = *layers.get(source)?;
                match step.pattern(values) {
                    pattern @ [_, Some(predicate), _] => {
                        if let Some(table) = layer.table(predicate) {
                            self.open_table(table, predicate, pattern);
                        }
                    }
                    pattern => self.open(layer.matching(pattern)),
                }
            }
            // The other conditions have a single source.
            _ if source > 0 => return None,
            Condition::TripleTerm { quoted, dictionary, .. } => {
                let pattern = step.pattern(values);
                match step.known(3, values) {
                    None => self.open(quoted.matching(pattern)),
                    Some(term) => {
                        self.batch.extend(dictionary.parts(term).filter(|&it| fits(pattern, it)));
                    }
                }
            }
            Condition::Among { terms, .. } => match step.known(0, values) {
                None => self.batch.extend(terms.iter().map(|term| [term, 0, 0])),
                Some(term) if terms.contains(term) => self.batch.push([term, 0, 0]),
                Some(_) => {}
            },
            Condition::Test { operands, holds } => {
                let [a, b] = operands.map(|slot| slot.value(values));
                if holds(a, b) {
                    self.batch.push([a, b, 0]);
                }
            }
        }
        self.sources_opened += 1;
        Some(())
    }

    #[inline]
    fn open_table(&mut self, table: Table<'a>, p: Id, [subject, _, object]: Pattern) {
        match (subject, object) {
            (Some(s), Some(o)) if table.contains(s, o) => self.batch.push([s, p, o]),
            (Some(_), Some(_)) => {}
            (Some(s), None) => self.open(table.objects_of(s).map(move |o| [s, p, o])),
            (None, Some(o)) => self.open(table.subjects_of(o).map(move |s| [s, p, o])),
            (None, None) => self.open(table.pairs().map(move |(s, o)| [s, p, o])),
        }
    }

    #[inline]
    fn open(&mut self, mut matches: impl Iterator<Item = Triple> + Send + 'a) {
        while self.batch.len() < FIRST_BATCH {
            let Some(triple) = matches.next() else { return };
            self.batch.push(triple);
        }
        self.rest = Some(Box::new(matches));
    }
}

fn fits(pattern: Pattern, triple: Triple) -> bool {
    pattern.into_iter().zip(triple).all(|(wanted, term)| wanted.is_none_or(|wanted| wanted == term))
}
