//! The order in which a group's joined patterns are matched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::planner::{Place, Planner};
use super::triples::Pattern;
use crate::algebra::{Element, Scope, Variable, Variables};

/// One of the things that are joined.
pub enum Part<'a> {
    Pattern(Pattern<'a>),
    Element(&'a Element),
}

/// Which parts come first, whatever their estimates.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// A subquery is evaluated whole wherever it stands. At the start its rows need not be held.
    Subquery,
    /// It shares a variable with what came before, or has at most one solution.
    Joined,
    /// It multiplies the solutions, and binds nothing that another part could look up by.
    Leaf,
    /// It would make a cross product.
    Apart,
}

type Rank = (Class, u64);

/// The parts that are yet to be placed. It gives next the one with the fewest expected solutions.
pub struct Agenda<'a> {
    parts: Vec<Option<(Part<'a>, Scope)>>,
    /// For each variable, the parts that may bind it.
    users: HashMap<Variable, Vec<usize>>,
    /// The variables that the estimates take as bound.
    bound: Variables,
    /// A part is in it once for each time that it was ranked. Of equals, the one that was ranked
    /// last comes first, so that one branch of a query is finished before the next is begun.
    queue: BinaryHeap<(Reverse<Rank>, usize, Reverse<usize>)>,
    ranks: Vec<Rank>,
    round: usize,
}

impl<'a> Agenda<'a> {
    pub fn new(parts: Vec<Part<'a>>, place: &Place, planner: &mut Planner<'a>) -> Self {
        let with_scope = |part: Part<'a>| {
            let scope = match &part {
                Part::Element(element) => element.scope(),
                // The variable of the graph is left out, as it links the patterns only loosely.
                Part::Pattern(pattern) => {
                    let variables = pattern.condition.variables().map(|it| it as Variable);
                    Scope::binding(
                        variables.filter(|&it| Some(it) != place.graph_variable()).collect(),
                    )
                }
            };
            Some((part, scope))
        };
        let parts = Vec::from_iter(parts.into_iter().map(with_scope));
        let mut users: HashMap<_, Vec<_>> = HashMap::new();
        for (at, (_, scope)) in parts.iter().flatten().enumerate() {
            scope.possible.for_each(|variable| users.entry(variable).or_default().push(at));
        }
        let (ranks, mut bound) = (vec![(Class::Apart, 0); parts.len()], place.possible.clone());
        bound.subtract(&planner.fixed);
        let mut agenda = Self { parts, users, bound, queue: BinaryHeap::new(), ranks, round: 0 };
        (0..agenda.parts.len()).for_each(|at| agenda.rank(at, place, planner));
        agenda
    }

    /// The next part with its scope, and whether it only checks the solutions that it is given.
    pub fn pop(&mut self) -> Option<(Part<'a>, Scope, bool)> {
        loop {
            let (Reverse(rank), _, Reverse(at)) = self.queue.pop()?;
            if let Some((part, scope)) = self.parts[at].take_if(|_| rank == self.ranks[at]) {
                return Some((part, scope, rank == (Class::Joined, 0)));
            }
        }
    }

    /// Whether every part that is left would make a cross product.
    pub fn is_stuck(&mut self) -> bool {
        while let Some(&(Reverse(rank), _, Reverse(at))) = self.queue.peek() {
            if self.parts[at].is_some() && rank == self.ranks[at] {
                return rank.0 == Class::Apart;
            }
            self.queue.pop();
        }
        false
    }

    /// Takes out the parts that bind these variables, and all that are linked to those. `None` if
    /// one of the variables is bound already, or no such part surely binds it.
    pub fn take_linked(&mut self, variables: &Variables) -> Option<Vec<(Part<'a>, Scope)>> {
        let is_open = |variable| {
            let mut users = self.users.get(&variable).into_iter().flatten();
            let binds = |&at: &usize| {
                self.parts[at].as_ref().is_some_and(|it| it.1.certain.contains(variable))
            };
            !self.bound.contains(variable) && users.any(binds)
        };
        if variables.is_empty() || !variables.iter().all(is_open) {
            return None;
        }
        let (mut waiting, mut taken) = (Vec::from_iter(variables.iter()), Vec::new());
        while let Some(variable) = waiting.pop() {
            for (part, scope) in
                self.users[&variable].iter().filter_map(|&at| self.parts[at].take())
            {
                waiting.extend(scope.possible.iter());
                taken.push((part, scope));
            }
        }
        Some(taken)
    }

    /// Ranks again the parts that can now look these variables up.
    pub fn bind(&mut self, variables: &Variables, place: &Place, planner: &mut Planner<'a>) {
        let fresh = variables.filter(|variable| !self.bound.contains(variable));
        self.bound.unite(&fresh);
        self.round += 1;
        let users = fresh.iter().filter_map(|variable| self.users.get(&variable)).flatten();
        let mut users = Vec::from_iter(users.copied());
        users.sort_unstable();
        users.dedup();
        users.into_iter().for_each(|at| self.rank(at, place, planner));
    }

    fn rank(&mut self, at: usize, place: &Place, planner: &mut Planner<'a>) {
        let Some((part, scope)) = &self.parts[at] else { return };
        let estimate = match part {
            // There is nothing to choose, and an estimate may have to count.
            _ if self.parts.len() == 1 => 1,
            Part::Pattern(pattern) => planner.estimate_condition(&pattern.condition, &self.bound),
            Part::Element(element) => planner.estimate(element, place.graph, &self.bound),
        };
        let leads_on = |variable| !self.bound.contains(variable) && self.users[&variable].len() > 1;
        let class = match part {
            Part::Element(Element::Select(_)) if self.round == 0 && place.is_first => {
                Class::Subquery
            }
            _ if estimate <= 1 => Class::Joined,
            _ if !scope.possible.intersects(&self.bound) => Class::Apart,
            _ if scope.possible.iter().any(leads_on) => Class::Joined,
            _ => Class::Leaf,
        };
        self.ranks[at] = (class, estimate);
        self.queue.push((Reverse(self.ranks[at]), self.round, Reverse(at)));
    }
}
