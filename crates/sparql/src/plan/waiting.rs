//! Tells when a filter can be applied: as soon as no later pattern can change what it reads.

use hashbrown::HashMap;

use crate::algebra::{Expression, Variable, Variables};

/// Expressions that wait until the variables that they read have their final values.
pub struct Waiting<'a, T> {
    /// Each with the number of variables that it still waits for.
    items: Vec<(Option<T>, usize)>,
    /// For each variable, the positions of the items that wait for it.
    watchers: HashMap<Variable, Vec<usize>>,
    ready: Vec<T>,
    unsettled: &'a Variables,
}

impl<'a, T> Waiting<'a, T> {
    pub fn new(unsettled: &'a Variables) -> Self {
        Self { items: Vec::new(), watchers: HashMap::new(), ready: Vec::new(), unsettled }
    }

    /// Adds an item that waits for the variables of `expression`.
    pub fn push(&mut self, item: T, expression: &Expression) {
        let awaited = expression.variables().intersection(self.unsettled);
        if awaited.is_empty() {
            return self.ready.push(item);
        }
        awaited
            .for_each(|variable| self.watchers.entry(variable).or_default().push(self.items.len()));
        self.items.push((Some(item), awaited.len() as usize));
    }

    /// Notes that a variable has its final value.
    pub fn settle(&mut self, variable: Variable) {
        for at in self.watchers.remove(&variable).unwrap_or_default() {
            let (item, awaited) = &mut self.items[at];
            *awaited -= 1;
            self.ready.extend(item.take_if(|_| *awaited == 0));
        }
    }

    pub fn pop_ready(&mut self) -> Option<T> {
        self.ready.pop()
    }

    pub fn take_ready(&mut self) -> Vec<T> {
        std::mem::take(&mut self.ready)
    }
}
