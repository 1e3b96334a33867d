//! Finds the matches of a rule's body, given what its conclusion must look like.
//!
//! All is lazy, since a body may have millions of matches and a proof needs one.

use std::iter;
use std::rc::Rc;

use either::Either::{Left, Right};
use rdfs_reasoner_store::join::{Atom, Condition, Planner, Slot};
use rdfs_reasoner_store::{Pattern, Triple};
use smallvec::smallvec;

use super::prover::Prover;
use crate::program::{Conclusion, Method, Plan};
use crate::rule::Test;
use crate::rule::atoms::{self, Binding};

/// A body is matched from the schema's side if that has no more matches than this, and else from
/// the goal's terms. A million `rdf:_n` may all have one domain.
const FEW_SCHEMA_MATCHES: usize = 16;

pub(super) type Matches<'a> = Box<dyn Iterator<Item = Binding> + 'a>;

/// Which of a body's matches are needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// Enough that a conclusion which has a proof has one through them.
    Proof,
    All,
}

impl Prover<'_> {
    /// The matches of the rule's body that make its `conclusion` fit the pattern.
    pub(super) fn matches<'s>(
        &'s self,
        plan: &'s Plan,
        conclusion: &'s Conclusion,
        pattern: Pattern,
        need: Need,
    ) -> Matches<'s> {
        let unbound = smallvec![None; plan.rule.variables];
        let Some(binding) = atoms::unify(&conclusion.atom, pattern, unbound) else {
            return Box::new(iter::empty());
        };
        if plan.schema.is_empty() {
            return self.data_matches(plan, binding, need);
        }
        let by_edges = need == Need::Proof && plan.link.is_some_and(|link| link.is_inheritance);
        let schema_matches = move |binding: Binding| match self.few_schema_matches(
            plan,
            conclusion.rule,
            by_edges,
            &binding,
        ) {
            Some(few) => Left(extensions(few, binding)),
            None => Right(self.schema_matches(plan, by_edges, binding)),
        };
        match (schema_matches(binding.clone()), &plan.data[..]) {
            (Left(few), _) => {
                let useful = few.filter(|binding| !is_circular(plan, &conclusion.atom, binding));
                Box::new(useful.flat_map(move |binding| self.data_matches(plan, binding, need)))
            }
            (Right(_), [_]) if plan.data_tests.is_empty() => {
                Box::new(self.solve(&plan.data, &[], binding).flat_map(schema_matches))
            }
            (Right(_), _) => self.solve(&plan.rule.body, &plan.rule.tests, binding),
        }
    }

    fn schema_matches<'s>(
        &'s self,
        plan: &'s Plan,
        by_edges: bool,
        binding: Binding,
    ) -> Matches<'s> {
        if by_edges {
            return self.edges(&plan.schema[0], binding);
        }
        self.solve(&plan.schema, &plan.schema_tests, binding)
    }

    /// The distinct values of the schema's variables, if there are few. Most goals start from the
    /// same ones, so they are found once.
    fn few_schema_matches(
        &self,
        plan: &Plan,
        rule: usize,
        by_edges: bool,
        binding: &Binding,
    ) -> Option<Rc<[Binding]>> {
        let query = (rule, by_edges, Binding::from_slice(&binding[..plan.schema_variables]));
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
        self.solve(&plan.data, &plan.data_tests, binding)
    }

    /// Matches a premise of which any one match will do. A given one ends the search, but a derived
    /// one might depend on the goal, so then all are offered.
    pub(super) fn witnesses<'s>(&'s self, premise: &'s Atom, binding: Binding) -> Matches<'s> {
        if atoms::instance(premise, &binding).is_some() {
            return self.solve(std::slice::from_ref(premise), &[], binding);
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
        let derived = self.conclusions_like(pattern).flat_map(move |conclusion| {
            let triples: Box<dyn Iterator<Item = Triple>> =
                match &self.evaluator.program.methods[conclusion.rule] {
                    Method::Triples(plan) if plan.transitive_predicate().is_some() => {
                        Box::new(iter::empty())
                    }
                    Method::Triples(plan) => Box::new(
                        self.matches(plan, conclusion, pattern, Need::All)
                            .filter(|binding| !is_circular(plan, &conclusion.atom, binding))
                            .filter_map(|binding| atoms::instance(&conclusion.atom, &binding)),
                    ),
                    Method::Terms(_) => {
                        let narrowed =
                            [0, 1, 2].map(|at| conclusion.atom[at].constant().or(pattern[at]));
                        Box::new(self.matching(narrowed))
                    }
                };
            triples
        });
        Box::new(bindings(premise, self.given_matching(pattern).chain(derived), binding))
    }

    /// The atoms of the rules' heads that a triple which fits the pattern may be an instance of.
    pub(super) fn conclusions_like(&self, pattern: Pattern) -> impl Iterator<Item = &Conclusion> {
        let conclusions = self.evaluator.program.conclusions.iter();
        conclusions.filter(move |conclusion| atoms::may_match(&conclusion.atom, pattern))
    }

    /// Every way to extend the binding so that the premises hold and the tests pass.
    fn solve<'s>(&'s self, premises: &'s [Atom], tests: &[Test], binding: Binding) -> Matches<'s> {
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
        let substitute = |slot: Slot| atoms::substitute_slot(slot, &binding);
        let triples = premises.iter().map(|premise| Condition::Triple {
            atom: premise.map(substitute),
            layers: &self.layers,
        });
        let conditions =
            Vec::from_iter(triples.chain(tests.iter().map(|it| it.condition(substitute))));
        let unbound = Vec::from_iter(conditions.iter().flat_map(Condition::variables));
        self.count_effort(conditions.len() as u64);
        let join = Planner::default().plan(conditions, unbound.iter().copied());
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
