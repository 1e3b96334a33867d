//! Triple patterns that the store's join matches together.

use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;
use rdfs_reasoner_store::join::{Condition, Join, Order, Planner, Repeats};

use crate::algebra::Variable;

/// The join has its own numbers for variables, from 0. Each list here pairs those with the query's.
pub struct Matcher<'a> {
    pub(super) conditions: Vec<Condition<'a>>,
    pub(super) repeats: Repeats,
    /// These have values whenever the matcher is entered.
    pub given: Vec<(usize, Variable)>,
    /// These may have, after an `OPTIONAL` for example.
    pub perhaps_given: Vec<(usize, Variable)>,
    /// These are read elsewhere in the query.
    pub wanted: Vec<(usize, Variable)>,
    /// How often the conditions use each variable of the join.
    pub(super) uses: Vec<u32>,
    /// The joins that have been planned, by which of `perhaps_given` have values.
    pub(super) joins: Mutex<HashMap<Vec<bool>, Join<'a>>>,
}

impl<'a> Matcher<'a> {
    /// The join for when just these of the variables that are perhaps given have values.
    pub fn join(&self, is_given: &[bool]) -> Join<'a> {
        let mut joins = self.joins.lock().unwrap_or_else(PoisonError::into_inner);
        let plan = || {
            let also_given = self.perhaps_given.iter().zip(is_given).filter(|(_, is)| **is);
            let given = self.given.iter().chain(also_given.map(|(variable, _)| variable));
            let given = Vec::from_iter(given.map(|(number, _)| *number));
            let wanted = self.wanted.iter().map(|(number, _)| *number);
            // The conditions are in a good order, unless that depends on what is given.
            let order = if is_given.is_empty() { Order::Given } else { Order::Estimated };
            Planner::new(order).plan_given(self.conditions.clone(), &given, wanted, self.repeats)
        };
        joins.entry_ref(is_given).or_insert_with(plan).clone()
    }
}
