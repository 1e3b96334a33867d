//! Puts the conditions of a join in order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::condition::{Condition, Slot, Variable};
use super::estimate::Estimator;
use super::memo::{self, Repeats};
use super::search::Join;
use super::step::{GIVEN, Memo, Step};
use crate::IdSet;

/// How a [`Planner`] orders the conditions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// By the number of matches that each is expected to have.
    #[default]
    Estimated,
    /// As they are given, with each test as early as it can be. This is for a long join whose
    /// author knows an order that is soon done with each variable, so that its states are few.
    Given,
}

/// Plans joins. It remembers what it has counted, so the tables must not change while it lives.
#[derive(Default)]
pub struct Planner {
    estimator: Estimator,
    order: Order,
}

impl Planner {
    pub fn new(order: Order) -> Self {
        Self { order, ..Self::default() }
    }

    /// Whether the condition fails whatever the values of its variables.
    pub fn is_unsatisfiable(&mut self, condition: &Condition<'_>) -> bool {
        let mut is_absent =
            |atom: &[Slot; 3], layer| self.estimator.count(atom.map(Slot::constant), layer) == 0;
        match condition {
            Condition::Triple { atom, layers } => layers.iter().all(|layer| is_absent(atom, layer)),
            Condition::Quad { atom, quads, .. } => is_absent(atom, quads.triples()),
            Condition::TripleTerm { parts, quoted, .. } => is_absent(parts, quoted),
            Condition::Among { terms, .. } => terms.is_empty(),
            Condition::Test { .. } => false,
        }
    }

    /// About how many matches a condition has, for given values of the variables that are bound.
    pub fn fan_out(
        &mut self,
        condition: &Condition<'_>,
        is_bound: impl Fn(Variable) -> bool,
    ) -> u64 {
        self.estimator.fan_out(condition, is_bound)
    }

    /// Puts the conditions in order, greedily.
    ///
    /// By default the next is the one with the fewest expected matches, given the variables that
    /// those before it bind. Among equals it takes the one whose variable was bound last, so that
    /// one branch of a query is finished before the next is begun.
    ///
    /// `wanted` are the variables that the caller will read. The search skips solutions that
    /// differ in none of them, where it can tell.
    pub fn plan<'a>(
        &mut self,
        conditions: Vec<Condition<'a>>,
        wanted: impl IntoIterator<Item = Variable>,
    ) -> Join<'a> {
        self.plan_given(conditions, &[], wanted, Repeats::Skipped)
    }

    /// As [`Self::plan`], for a search that [starts](super::Solutions::restart) with values for the
    /// `given` variables.
    pub fn plan_given<'a>(
        &mut self,
        conditions: Vec<Condition<'a>>,
        given: &[Variable],
        wanted: impl IntoIterator<Item = Variable>,
        repeats: Repeats,
    ) -> Join<'a> {
        let used = conditions.iter().flat_map(Condition::variables);
        let variables = used.chain(given.iter().copied()).max().map_or(0, |v| v + 1);
        // For each variable, the step that binds it and the conditions that use it.
        let mut bound_at = vec![None; variables];
        given.iter().for_each(|&variable| bound_at[variable] = Some(GIVEN));
        let mut users = vec![SmallVec::<[usize; 4]>::new(); variables];
        let mut queue = BinaryHeap::with_capacity(conditions.len());
        for (at, condition) in conditions.iter().enumerate() {
            condition.variables().for_each(|variable| users[variable].push(at));
            let is_alone = conditions.len() == 1;
            let count =
                if is_alone { 0 } else { self.rank(at, condition, |it| bound_at[it].is_some()) };
            queue.push((Reverse(count), 0, Reverse(at)));
        }

        let mut waiting: Vec<Option<Condition<'a>>> = conditions.into_iter().map(Some).collect();
        let mut steps = Vec::with_capacity(waiting.len());
        while let Some((.., Reverse(at))) = queue.pop() {
            // A condition is in the queue once for each time that its estimate changed.
            let Some(mut condition) = waiting[at].take() else { continue };
            let fresh: SmallVec<[Variable; 4]> =
                condition.variables().filter(|&variable| bound_at[variable].is_none()).collect();
            if let [variable] = fresh[..]
                && condition.is_membership()
            {
                condition = intersect(condition, variable, &users[variable], &mut waiting);
            }
            steps.push(Step::new(condition, steps.len(), &mut bound_at));
            for &user in fresh.iter().flat_map(|&variable| &users[variable]) {
                if let Some(condition) = &waiting[user] {
                    let count = self.rank(user, condition, |it| bound_at[it].is_some());
                    queue.push((Reverse(count), steps.len(), Reverse(user)));
                }
            }
        }
        let wanted: SmallVec<[Variable; 8]> = wanted.into_iter().collect();
        let binder = |&variable: &Variable| bound_at.get(variable)?.filter(|&at| at != GIVEN);
        let last_wanted = wanted.iter().filter_map(binder).max();
        let variables_of = steps.iter().map(|step| step.condition.variables());
        let (remember, states) = memo::state_variables(variables_of, &wanted, repeats);
        for (step, variables) in steps.iter_mut().zip(states) {
            step.memo = variables.map(|variables| {
                let binders = variables.iter().filter_map(binder).collect();
                Box::new(Memo { variables, binders })
            });
        }
        let first_factor = match repeats {
            Repeats::Counted => first_factor(&steps, last_wanted),
            Repeats::Skipped | Repeats::Listed => steps.len(),
        };
        Join { steps: steps.into(), variables, last_wanted, first_factor, repeats, remember }
    }

    /// The condition with the least rank comes next.
    fn rank(
        &mut self,
        at: usize,
        condition: &Condition<'_>,
        is_bound: impl Fn(usize) -> bool,
    ) -> u64 {
        match (self.order, condition) {
            (Order::Estimated, _) | (_, Condition::Test { .. }) => {
                self.estimator.fan_out(condition, is_bound)
            }
            (Order::Given, _) => at as u64 + 1,
        }
    }
}

/// The [first factor](Join::first_factor) of a join whose repeats are counted.
fn first_factor(steps: &[Step<'_>], last_wanted: Option<usize>) -> usize {
    // The last step that binds a variable which the caller or a factor reads.
    let mut last_read = last_wanted;
    for (at, step) in steps.iter().enumerate().rev() {
        // A count is wasted if a later factor has no match. So only the last may have to walk its
        // matches, and the others must have tables that know their sizes.
        let is_worth_counting = at + 1 == steps.len() || !step.tables.is_empty();
        if last_read == Some(at) || !step.takes_all() || !is_worth_counting {
            return at + 1;
        }
        last_read = last_read.max(step.parents.last().copied());
    }
    0
}

/// Merges all conditions of membership on one variable, by intersecting their bitmaps. `first` is
/// the smallest, and `users` are the positions in `waiting` of the conditions on the variable.
fn intersect<'a>(
    first: Condition<'a>,
    variable: Variable,
    users: &[usize],
    waiting: &mut [Option<Condition<'a>>],
) -> Condition<'a> {
    let others = users.iter().filter_map(|&at| waiting[at].take_if(|it| it.is_membership()));
    let others = Vec::from_iter(others);
    if others.is_empty() {
        return first;
    }
    let mut terms = IdSet::union_of(first.member_sets());
    for other in others {
        terms = terms.intersection_with_any(other.member_sets());
    }
    Condition::Among { variable, terms }
}
