//! Splits a conclusion into parts that can be matched on their own.

use hashbrown::HashMap;
use rdfs_reasoner_store::join::{Atom, Slot, Variable};

/// A pattern to match. If `term` is `None`, it must hold. Otherwise it must be the inside of the
/// triple term that this variable stands for.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub atom: Atom,
    pub term: Option<Variable>,
    /// The position of the conclusion's triple that it comes from.
    pub source: usize,
}

impl Goal {
    fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        self.atom.into_iter().filter_map(Slot::variable).chain(self.term)
    }
}

/// Splits the goals into groups that share no variable, by union-find.
pub(super) fn connected(goals: Vec<Goal>, variables: usize) -> Vec<Vec<Goal>> {
    let mut parent = Vec::from_iter(0..variables);
    for goal in &goals {
        for (a, b) in goal.variables().zip(goal.variables().skip(1)) {
            let (a, b) = (root(&mut parent, a), root(&mut parent, b));
            parent[a.max(b)] = a.min(b);
        }
    }
    let mut groups: Vec<Vec<Goal>> = Vec::new();
    let mut group_of_root = HashMap::new();
    for goal in goals {
        let at = match goal.variables().next() {
            Some(it) => *group_of_root.entry(root(&mut parent, it)).or_insert(groups.len()),
            None => groups.len(),
        };
        match groups.get_mut(at) {
            Some(group) => group.push(goal),
            None => groups.push(vec![goal]),
        }
    }
    groups
}

fn root(parent: &mut [usize], mut at: Variable) -> usize {
    while parent[at] != at {
        parent[at] = parent[parent[at]];
        at = parent[at];
    }
    at
}
