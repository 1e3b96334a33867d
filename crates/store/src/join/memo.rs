//! Keeps a long join from searching the same state twice.
//!
//! Along a chain of premises there may be exponentially many paths to one node. But what happens
//! from a step on depends only on the few variables that later steps still use.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::condition::Variable;
use crate::Id;

/// A shorter join cannot blow up enough to pay for remembering its states.
const LEAST_STEPS: usize = 6;
const MOST_VARIABLES: usize = 4;

/// The values of a step's [state variables](state_variables), filled up with zeros.
pub(super) type State = [Id; MOST_VARIABLES];
pub(super) type StateVariables = SmallVec<[Variable; MOST_VARIABLES]>;

/// What a search does with solutions that agree in all the variables that its caller wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    /// It gives one of them, and skips the others where it can tell.
    Skipped,
    /// It gives each.
    Listed,
    /// It gives one for each run of them, with their [number](super::Solutions::count).
    Counted,
}

/// Which states a search does not enter again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Remember {
    /// Every state that it has entered before. The wanted variables are then part of a state, so a
    /// second visit could only repeat solutions.
    All,
    /// Only those that had no solution. This is for a caller who wants repeats, or who wants more
    /// variables than a state can hold.
    Failures,
}

/// For each step, the variables that tell its states apart, where remembering those can pay.
///
/// `variables_of` has the variables of each step.
pub(super) fn state_variables(
    variables_of: impl ExactSizeIterator<Item = impl Iterator<Item = Variable>>,
    wanted: &[Variable],
    repeats: Repeats,
) -> (Remember, Vec<Option<StateVariables>>) {
    if variables_of.len() < LEAST_STEPS {
        return (Remember::All, Vec::new());
    }
    let steps = Vec::from_iter(variables_of.map(StateVariables::from_iter));
    let mut last_use = Vec::new();
    for (at, variables) in steps.iter().enumerate() {
        for &variable in variables {
            last_use.resize(last_use.len().max(variable + 1), 0);
            last_use[variable] = at;
        }
    }
    let is_few = BTreeSet::from_iter(wanted).len() < MOST_VARIABLES;
    let remember =
        if is_few && repeats == Repeats::Skipped { Remember::All } else { Remember::Failures };
    let is_kept = |variable| remember == Remember::All && wanted.contains(&variable);

    let mut live = BTreeSet::new();
    let mut states = vec![None];
    for (at, variables) in steps.iter().enumerate() {
        live.extend(variables.iter().copied());
        let before = live.len();
        for &variable in variables.iter().filter(|&&it| last_use[it] == at && !is_kept(it)) {
            live.remove(&variable);
        }
        // Two paths can only meet where a variable has just dropped out.
        let may_pay = live.len() < before && live.len() <= MOST_VARIABLES && at + 2 < steps.len();
        states.push(may_pay.then(|| live.iter().copied().collect()));
    }
    (remember, states)
}

pub(super) fn state(variables: &[Variable], values: &[Id]) -> State {
    std::array::from_fn(|at| variables.get(at).map_or(0, |&variable| values[variable]))
}
