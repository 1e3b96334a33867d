//! Finds the matches of the rules that conclude "false". Those rules derive nothing, so they run
//! only when someone asks whether a closure is consistent.

use std::ops::ControlFlow;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::join::{Condition, Planner, Slot};
use rdfs_reasoner_store::{Id, IdSet, Tables, Triple};

use super::budget::Stop;
use super::context::Evaluator;
use super::facts::Facts;
use super::joins::{may_all_match, specialized};
use super::specialize::for_each_specialization;
use crate::lists::{List, Lists};
use crate::program::Plan;
use crate::rule::{HAS_CELL, atoms};

/// A rule's name, and triples that hold and that it forbids together.
pub struct Violation {
    pub rule: &'static str,
    pub triples: Vec<Triple>,
}

impl Evaluator<'_> {
    /// Visits the violations among the first `most` matches of each rule in a closure.
    ///
    /// One mistake often has many matches, since a rule may be symmetric and `owl:sameAs` copies
    /// triples. So matches count as one if they have the same terms, in any order and up to
    /// equality.
    pub fn for_each_violation(
        &self,
        closure: &[&Tables],
        most: usize,
        mut visit: impl FnMut(Violation),
    ) -> Result<(), Stop> {
        let same_as = self.dictionary.same_as();
        let mut found: HashMap<&str, (usize, HashSet<Vec<Id>>)> = HashMap::new();
        for (rule, plan) in self.program.plans().filter(|(_, plan)| plan.rule.head.is_empty()) {
            let (matches, distinct) = found.entry(rule).or_default();
            self.for_each_match(plan, closure, |mut triples| {
                if *matches == most {
                    return ControlFlow::Break(());
                }
                *matches += 1;
                triples.retain(|triple| triple[1] != HAS_CELL);
                if distinct.insert(things_in(&triples, same_as, closure)) {
                    visit(Violation { rule, triples });
                }
                ControlFlow::Continue(())
            })?;
        }
        Ok(())
    }

    fn for_each_match(
        &self,
        plan: &Plan,
        closure: &[&Tables],
        mut visit: impl FnMut(Vec<Triple>) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        let lists = Lists::new(closure);
        let cells = plan.rule.picks_from_lists_of().map(|it| lists.cells(it, &IdSet::default()));
        let layers = &Vec::from_iter(closure.iter().copied().chain(cells.iter().flatten()));
        let mut order = ListOrder { plan, lists, read: HashMap::new() };
        let facts = Facts { layers, closed_end: 0, seen_end: 0, own_end: 0 };
        let mut has_enough = false;
        for_each_specialization(plan, facts, *self, |fixed, _| {
            let specialize = |slot: Slot| specialized(slot, fixed);
            let premises = Vec::from_iter(plan.data.iter().map(|atom| atom.map(specialize)));
            if has_enough || !may_all_match(&premises, layers) {
                return Ok(());
            }
            let triples = premises.iter().map(|&atom| Condition::triple(atom, layers));
            let tests = plan.data_tests.iter().map(|test| self.condition(test, specialize));
            let variables = premises.iter().flat_map(atoms::variables);
            let join = Planner::default().plan(triples.chain(tests).collect(), variables);
            let mut matches = join.solutions(self.join_limits());
            while !has_enough && let Some(values) = matches.next_solution()? {
                let value = |slot| specialize(slot).value(values);
                if order.is_kept(value) {
                    has_enough =
                        visit(plan.rule.body.iter().map(|it| it.map(value)).collect()).is_break();
                }
            }
            Ok(())
        })
    }
}

/// The terms of the triples, sorted, with one term for each class of equal ones.
fn things_in(triples: &[Triple], same_as: Option<Id>, closure: &[&Tables]) -> Vec<Id> {
    let representative = |term: Id| {
        // A term is the same as itself only where the rules of equality have run.
        let same_as = same_as.filter(|&p| closure.iter().any(|it| it.contains([term, p, term])))?;
        closure.iter().filter_map(|layer| layer.table(same_as)?.objects_of(term).next()).min()
    };
    let terms = triples.iter().flatten().filter(|&&term| Some(term) != same_as);
    let mut things = Vec::from_iter(terms.map(|&term| representative(term).unwrap_or(term)));
    things.sort_unstable();
    things.dedup();
    things
}

/// Checks that two items which a rule picks from a list come in the rule's order.
struct ListOrder<'a> {
    plan: &'a Plan,
    lists: Lists<'a>,
    read: HashMap<Id, Option<List>>,
}

impl ListOrder<'_> {
    fn is_kept(&mut self, value: impl Fn(Slot) -> Id) -> bool {
        let mut cells = self.plan.rule.cell_premises().map(|atom| atom.map(&value));
        let (Some([start, _, earlier]), Some([_, _, later])) = (cells.next(), cells.next()) else {
            return true;
        };
        let list = self.read.entry(start).or_insert_with(|| self.lists.read(start));
        list.as_ref().is_some_and(|list| list.has_in_order(earlier, later))
    }
}
