//! A condition in its place in a plan, where it is known which variables have values.

use smallvec::SmallVec;

use super::condition::{Condition, Slot, Variable};
use super::memo::StateVariables;
use crate::{Id, Pattern, Table};

/// A match of a condition: a term for each of its [slots](Condition::slots).
pub(super) type Candidate = [Id; 4];

/// Stands for the step that binds a variable, if the caller gives its value.
pub(super) const GIVEN: usize = usize::MAX;

/// What a step does with one position of its candidates.
#[derive(Clone, Copy)]
enum Role {
    /// The value is known before the step, and narrows the look-up.
    Known(Slot),
    /// The candidate gives the variable its value.
    Binds(Variable),
    /// An earlier position of the same candidate has bound the variable, and the two must agree.
    Repeats(Variable),
    Unused,
}

pub(super) struct Step<'a> {
    pub condition: Condition<'a>,
    /// The tables of the predicate, if that is a constant.
    pub tables: SmallVec<[Table<'a>; 4]>,
    /// In how many tables or layers it looks.
    pub sources: usize,
    roles: [Role; 4],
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
        let roles = condition.slots().map(|slot| match slot {
            None => Role::Unused,
            Some(Slot::Constant(id)) => Role::Known(Slot::Constant(id)),
            Some(Slot::Variable(variable)) => match bound_at[variable] {
                None => {
                    bound_at[variable] = Some(at);
                    Role::Binds(variable)
                }
                Some(step) if step == at => Role::Repeats(variable),
                Some(GIVEN) => Role::Known(Slot::Variable(variable)),
                Some(step) => {
                    parents.push(step);
                    Role::Known(Slot::Variable(variable))
                }
            },
        });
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
        Self { condition, tables, sources, roles, parents, memo: None }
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
        !matches!(self.condition, Condition::TripleTerm { .. })
            && !self.roles.iter().any(|role| matches!(role, Role::Repeats(_)))
    }

    /// The value at a position, if it is known before the step.
    #[inline]
    pub fn known(&self, position: usize, values: &[Id]) -> Option<Id> {
        match self.roles[position] {
            Role::Known(slot) => Some(slot.value(values)),
            _ => None,
        }
    }

    #[inline]
    pub fn pattern(&self, values: &[Id]) -> Pattern {
        [self.known(0, values), self.known(1, values), self.known(2, values)]
    }

    /// Takes the values of a candidate that fits the pattern. Returns whether they agree with
    /// each other.
    #[inline]
    pub fn bind(&self, candidate: Candidate, values: &mut [Id]) -> bool {
        let mut take = |role, id| match role {
            Role::Binds(variable) => {
                values[variable] = id;
                true
            }
            Role::Repeats(variable) => values[variable] == id,
            Role::Known(_) | Role::Unused => true,
        };
        if !(0..3).all(|position| take(self.roles[position], candidate[position])) {
            return false;
        }
        match &self.condition {
            Condition::TripleTerm { dictionary, .. } => {
                let [s, p, o, _] = candidate;
                dictionary.find_triple_term([s, p, o]).is_some_and(|term| take(self.roles[3], term))
            }
            Condition::Quad { .. } => take(self.roles[3], candidate[3]),
            _ => true,
        }
    }
}
