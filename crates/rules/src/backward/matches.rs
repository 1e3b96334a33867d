//! Finds the matches of a rule's body, given what its conclusion must look like.
//!
//! All is lazy, since a body may have millions of matches and a proof needs one.

use std::iter;
use std::rc::Rc;

use either::Either::{Left, Right};
use hashbrown::HashSet;
use rdfs_reasoner_store::join::{Atom, Condition, Layers, Order, Planner, Slot};
use rdfs_reasoner_store::{Pattern, Tables, Triple};
use smallvec::smallvec;

use super::prover::Prover;
use crate::program::{Conclusion, Plan};
use crate::rule::atoms::{self, Binding};
use crate::rule::{HAS_CELL, Test};

/// The schema premises are matched first if they have no more matches than this. Otherwise the
/// search starts from the goal's terms, since a million `rdf:_n` may all have one domain.
const FEW_SCHEMA_MATCHES: usize = 16;

pub(super) type Matches<'a> = Box<dyn Iterator<Item = Binding> + 'a>;

/// Which of a body's matches are needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// Only enough of them that a conclusion which has any proof has one through them.
    Proof,
    /// Every match in the closure.
    All,
    /// Those that have only given triples, or withdrawn ones.
    Direct,
}

impl Prover<'_> {
    /// The matches of the rule's body that make its `conclusion` fit the pattern.
    pub(super) fn matches<'s>(
        &'s self,
        plan: &'s Plan,
        conclusion: &'s Atom,
        pattern: Pattern,
        need: Need,
    ) -> Matches<'s> {
        let unbound = smallvec![None; plan.rule.variables];
        let Some(binding) = atoms::unify(conclusion, pattern, unbound) else {
            return Box::new(iter::empty());
        };
        if need == Need::Direct {
            return self.join(
                &plan.rule.body,
                &plan.rule.tests,
                plan.order,
                binding,
                self.given_layers(),
            );
        }
        if plan.schema.is_empty() {
            return self.data_matches(plan, binding, need);
        }
        let by_edges = need == Need::Proof && plan.link.is_some_and(|link| link.is_inheritance);
        let schema_matches =
            move |binding: Binding| match self.few_schema_matches(plan, by_edges, &binding) {
                Some(few) => Left(extensions(few, binding)),
                None => Right(self.schema_matches(plan, by_edges, binding)),
            };
        match (schema_matches(binding.clone()), &plan.data[..]) {
            // The schema has few matches, so each is tried with the data.
            (Left(few), _) => {
                let useful = few.filter(|binding| !is_circular(plan, conclusion, binding));
                Box::new(useful.flat_map(move |binding| self.data_matches(plan, binding, need)))
            }
            // It has many, so the one data premise is matched first, which narrows them down.
            (Right(_), [_]) if plan.data_tests.is_empty() => {
                Box::new(self.solve(&plan.data, &[], plan.order, binding).flat_map(schema_matches))
            }
            (Right(_), _) => self.solve(&plan.rule.body, &plan.rule.tests, plan.order, binding),
        }
    }

    /// With `by_edges`, the one schema premise is a link of a hierarchy, and matches only its
    /// [edges](Self::edges).
    fn schema_matches<'s>(
        &'s self,
        plan: &'s Plan,
        by_edges: bool,
        binding: Binding,
    ) -> Matches<'s> {
        if by_edges {
            return self.edges(&plan.schema[0], binding);
        }
        self.solve(&plan.schema, &plan.schema_tests, plan.order, binding)
    }

    /// The distinct values of the schema's variables, if there are few. Most goals start from the
    /// same ones, so they are found once.
    fn few_schema_matches(
        &self,
        plan: &Plan,
        by_edges: bool,
        binding: &Binding,
    ) -> Option<Rc<[Binding]>> {
        let query = (
            std::ptr::from_ref(plan),
            by_edges,
            Binding::from_slice(&binding[..plan.schema_variables]),
        );
        if let Some(known) = self.schema_matches.borrow().get(&query) {
            return known.clone();
        }
        let mut distinct = Vec::new();
        for found in self.schema_matches(plan, by_edges, query.2.clone()) {
            if !distinct.contains(&found) {
                distinct.push(found);
            }
            if distinct.len() > FEW_SCHEMA_MATCHES {
                break;
            }
        }
        let few = (distinct.len() <= FEW_SCHEMA_MATCHES).then(|| Rc::from(distinct));
        self.schema_matches.borrow_mut().insert(query, few.clone());
        few
    }

    fn data_matches<'s>(&'s self, plan: &'s Plan, binding: Binding, need: Need) -> Matches<'s> {
        if need == Need::Proof {
            if let Some([first, second]) = plan.transitive_premises() {
                let rest = move |binding: &Binding| {
                    atoms::instance(second, binding).is_some_and(|triple| self.holds(triple))
                };
                return Box::new(self.edges(first, binding).filter(rest));
            }
            if let ([premise], []) = (&plan.data[..], &plan.data_tests[..]) {
                return self.witnesses(premise, binding);
            }
        }
        self.solve(&plan.data, &plan.data_tests, plan.order, binding)
    }

    /// Matches a premise of which any one match will do. A given one ends the search, but a derived
    /// one might depend on the goal, so then all are offered.
    pub(super) fn witnesses<'s>(&'s self, premise: &'s Atom, binding: Binding) -> Matches<'s> {
        if atoms::instance(premise, &binding).is_some() {
            return self.solve(std::slice::from_ref(premise), &[], Order::Estimated, binding);
        }
        let pattern = atoms::pattern(premise, &binding);
        let given = bindings(premise, self.given_matching(pattern), binding.clone()).next();
        match given {
            Some(given) => Box::new(iter::once(given)),
            None => Box::new(bindings(premise, self.derived_matching(pattern), binding)),
        }
    }

    /// Matches a premise against its *edges*: the triples that may hold other than by transitivity.
    /// Every chain is made of these, so a chain of n needs n subgoals and not n².
    fn edges<'s>(&'s self, premise: &'s Atom, binding: Binding) -> Matches<'s> {
        let pattern = atoms::pattern(premise, &binding);
        // The edges that are one step from given triples come before the others, since a search
        // that follows those gets through a long chain without straying.
        let direct = self.derived_edges(pattern, Need::Direct).inspect(|&edge| {
            self.direct.borrow_mut().insert(edge);
        });
        let edges = self
            .given_matching(pattern)
            .chain(direct)
            .chain(self.derived_edges(pattern, Need::All));
        let mut seen = HashSet::new();
        Box::new(bindings(premise, edges.filter(move |&edge| seen.insert(edge)), binding))
    }

    /// The triples that fit the pattern and that some rule other than a transitive one derives.
    fn derived_edges(&self, pattern: Pattern, need: Need) -> impl Iterator<Item = Triple> {
        self.conclusions_like(pattern).flat_map(move |conclusion| {
            let is_about_terms =
                !self.evaluator.program.methods[conclusion.rule].clauses().is_empty();
            let narrowed = [0, 1, 2].map(|at| conclusion.atom[at].constant().or(pattern[at]));
            let axioms = (is_about_terms && need == Need::All).then(|| self.matching(narrowed));
            let heads =
                self.heads(conclusion).filter(|(plan, _)| plan.transitive_predicate().is_none());
            axioms.into_iter().flatten().chain(heads.flat_map(move |(plan, head)| {
                self.matches(plan, head, pattern, need)
                    .filter(|binding| !is_circular(plan, head, binding))
                    .filter_map(|binding| atoms::instance(head, &binding))
            }))
        })
    }

    /// The plans of the conclusion's rule, each with its own form of that conclusion.
    pub(super) fn heads<'s>(
        &'s self,
        conclusion: &'s Conclusion,
    ) -> impl Iterator<Item = (&'s Plan, &'s Atom)> {
        let position = conclusion.position;
        self.plans(conclusion.rule).iter().map(move |plan| (plan, &plan.rule.head[position]))
    }

    /// The atoms of the rules' heads that a triple which fits the pattern may be an instance of.
    pub(super) fn conclusions_like(&self, pattern: Pattern) -> impl Iterator<Item = &Conclusion> {
        let conclusions = self.evaluator.program.conclusions.iter();
        conclusions.filter(move |conclusion| atoms::may_match(&conclusion.atom, pattern))
    }

    /// Every way to extend the binding so that the premises hold and the tests pass.
    fn solve<'s>(
        &'s self,
        premises: &'s [Atom],
        tests: &[Test],
        order: Order,
        binding: Binding,
    ) -> Matches<'s> {
        // A single look-up needs no plan.
        if let ([premise], []) = (premises, tests) {
            return match atoms::instance(premise, &binding) {
                Some(triple) => Box::new(self.holds(triple).then_some(binding).into_iter()),
                None => {
                    let triples = self.matching(atoms::pattern(premise, &binding));
                    Box::new(bindings(premise, triples, binding))
                }
            };
        }
        self.join(premises, tests, order, binding, &self.layers)
    }

    fn join<'s>(
        &'s self,
        premises: &'s [Atom],
        tests: &[Test],
        order: Order,
        binding: Binding,
        layers: &'s [&'s Tables],
    ) -> Matches<'s> {
        // Most rules have a premise whose predicate the closure lacks, and are not worth a plan.
        let is_in_use = |predicate| {
            predicate == HAS_CELL || layers.iter().any(|it| it.table(predicate).is_some())
        };
        if !premises.iter().filter_map(|premise| premise[1].constant()).all(is_in_use) {
            return Box::new(iter::empty());
        }
        let substitute = |slot: Slot| atoms::substitute_slot(slot, &binding);
        let triples = premises.iter().map(|premise| match premise.map(substitute) {
            atom @ [_, Slot::Constant(HAS_CELL), _] => {
                Condition::Triple { atom, layers: Layers::One([self.cells()]) }
            }
            atom => Condition::triple(atom, layers),
        });
        let conditions = Vec::from_iter(
            triples.chain(tests.iter().map(|it| self.evaluator.condition(it, substitute))),
        );
        let unbound = Vec::from_iter(conditions.iter().flat_map(Condition::variables));
        self.count_effort(conditions.len() as u64);
        let join = Planner::new(order).plan(conditions, unbound.iter().copied());
        let mut solutions = join.solutions(self.evaluator.join_limits());
        Box::new(iter::from_fn(move || {
            let before = solutions.attempts();
            // A cancelled join just ends. The search looks at the flag before it trusts an answer.
            let found = solutions.next_solution().ok().flatten().map(|values| {
                let mut binding = binding.clone();
                unbound.iter().for_each(|&variable| binding[variable] = Some(values[variable]));
                binding
            });
            self.count_effort(solutions.attempts() - before);
            found
        }))
    }
}

/// The binding, extended by each of the triples that the premise matches.
fn bindings(
    premise: &Atom,
    triples: impl Iterator<Item = Triple>,
    binding: Binding,
) -> impl Iterator<Item = Binding> {
    triples.filter_map(move |triple| atoms::unify(premise, triple.map(Some), binding.clone()))
}

/// The binding, with each of these sets of values for its first variables.
fn extensions(prefixes: Rc<[Binding]>, binding: Binding) -> impl Iterator<Item = Binding> {
    (0..prefixes.len()).map(move |at| {
        let mut extended = binding.clone();
        extended[..prefixes[at].len()].copy_from_slice(&prefixes[at]);
        extended
    })
}

/// Whether the conclusion is one of its own premises, however the binding is completed.
fn is_circular(plan: &Plan, conclusion: &Atom, binding: &Binding) -> bool {
    let conclusion = atoms::substitute(conclusion, binding);
    plan.rule.body.iter().any(|premise| atoms::substitute(premise, binding) == conclusion)
}
