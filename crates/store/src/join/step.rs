//! A condition in its place in a plan, where it is known which variables have values.

use smallvec::SmallVec;

use super::condition::{Condition, Slot, Variable};
use super::memo::StateVariables;
use crate::{Id, Pattern, Table};

/// A match of a condition: a term for each of its [slots](Condition::slots).
pub(super) type Candidate = [Id; 4];

/// Stands for the step that binds a variable, if the caller gives its value.
pub(super) const GIVEN: usize = usize::MAX;

pub(super) struct Step<'a> {
    pub condition: Condition<'a>,
    /// The tables of the predicate, if that is a constant.
    pub tables: SmallVec<[Table<'a>; 4]>,
    /// In how many tables or layers it looks.
    pub sources: usize,
    /// What is known of each position before the step, and narrows the look-up.
    known: [Option<Slot>; 4],
    /// The positions where a candidate gives a variable its value.
    binds: SmallVec<[(usize, Variable); 4]>,
    /// The positions of a variable that an earlier position binds. The two must agree.
    repeats: SmallVec<[(usize, Variable); 1]>,
    /// The earlier steps that bind its variables, ascending.
    pub parents: SmallVec<[usize; 4]>,
    pub memo: Option<Box<Memo>>,
}

/// What a step needs to tell a state that it has been in before.
pub(super) struct Memo {
    pub variables: StateVariables,
    /// The steps that bind those.
    pub binders: SmallVec<[usize; 4]>,
}

impl<'a> Step<'a> {
    /// Makes step number `at`, and notes in `bound_at` the variables that it is the first to bind.
    pub fn new(condition: Condition<'a>, at: usize, bound_at: &mut [Option<usize>]) -> Self {
        let mut parents = SmallVec::new();
        let mut known = [None; 4];
        let (mut binds, mut repeats) = (SmallVec::new(), SmallVec::new());
        for (position, slot) in condition.slots().into_iter().enumerate() {
            let Some(Slot::Variable(variable)) = slot else {
                known[position] = slot;
                continue;
            };
            match bound_at[variable] {
                None => {
                    bound_at[variable] = Some(at);
                    binds.push((position, variable));
                }
                Some(step) if step == at => repeats.push((position, variable)),
                Some(step) => {
                    known[position] = slot;
                    parents.extend((step != GIVEN).then_some(step));
                }
            }
        }
        parents.sort_unstable();
        parents.dedup();
        let tables: SmallVec<_> = match condition {
            Condition::Triple { atom: [_, Slot::Constant(predicate), _], layers } => {
                layers.iter().filter_map(|layer| layer.table(predicate)).collect()
            }
            _ => SmallVec::new(),
        };
        let sources = match &condition {
            Condition::Triple { atom: [_, Slot::Constant(_), _], .. } => tables.len(),
            Condition::Triple { layers, .. } => layers.len(),
            _ => 1,
        };
        Self { condition, tables, sources, known, binds, repeats, parents, memo: None }
    }

    /// How many matches one of its sources has, if the tables can tell.
    pub fn count(&self, source: usize, values: &[Id]) -> Option<u64> {
        let pattern = self.pattern(values);
        match (self.tables.get(source), &self.condition) {
            (Some(table), _) => Some(table.count(pattern[0], pattern[2])),
            (None, Condition::Triple { layers, .. }) => Some(layers[source].count(pattern)),
            _ => None,
        }
    }

    /// Whether [`Self::bind`] takes every candidate, so that they can be counted unseen.
    pub fn takes_all(&self) -> bool {
        !matches!(self.condition, Condition::TripleTerm { .. }) && self.repeats.is_empty()
    }

    /// The value at a position, if it is known before the step.
    #[inline]
    pub fn known(&self, position: usize, values: &[Id]) -> Option<Id> {
        self.known[position].map(|slot| slot.value(values))
    }

    #[inline]
    pub fn pattern(&self, values: &[Id]) -> Pattern {
        [self.known(0, values), self.known(1, values), self.known(2, values)]
    }

    /// Takes the values of a candidate that fits the pattern. Returns whether they agree with
    /// each other.
    #[inline]
    pub fn bind(&self, mut candidate: Candidate, values: &mut [Id]) -> bool {
        if let Condition::TripleTerm { dictionary, .. } = &self.condition {
            let [s, p, o, _] = candidate;
            let Some(term) = dictionary.find_triple_term([s, p, o]) else { return false };
            candidate[3] = term;
        }
        for &(position, variable) in &self.binds {
            values[variable] = candidate[position];
        }
        self.repeats.iter().all(|&(position, variable)| values[variable] == candidate[position])
    }
}
