//! A set of rules, with the indexes that the evaluator and the prover look into.

use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::{Id, IdSet, Selection, Tables};

use super::plan::Plan;
use super::watchers::Watchers;
use crate::rule::{Definition, Implication, Rule, TermClause, Terms};

/// Rules that are ready to run. Their ids belong to the dictionary that they were read with.
#[derive(Clone, Debug)]
pub struct Program {
    names: Vec<&'static str>,
    /// In the order in which the rules take turns.
    pub(crate) methods: Vec<Method>,
    pub(crate) watchers: Watchers,
    /// The rules that run in the first round even if no table that they read has a triple.
    pub(crate) awake_at_first: Vec<usize>,
    /// Every atom of every head. Rules with fewer premises come first, as they give shorter proofs.
    pub(crate) conclusions: Vec<Conclusion>,
    /// The predicates that a rule makes transitive whatever the schema says.
    transitive: IdSet,
    trivial: Vec<Atom>,
}

/// How one rule is run.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    Triples(Box<Plan>),
    Terms(Vec<TermClause>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Conclusion {
    pub atom: Atom,
    pub rule: usize,
    /// Which clause has the atom, in a rule about terms.
    pub clause: usize,
}

impl Program {
    pub fn new(rules: Vec<Rule>) -> Self {
        Self::planned_by(rules, Plan::new)
    }

    pub(crate) fn planned_by(rules: Vec<Rule>, plan: fn(Implication) -> Plan) -> Self {
        let names = rules.iter().map(|rule| rule.name).collect();
        let methods = Vec::from_iter(rules.into_iter().map(|rule| match rule.definition {
            Definition::Triples(implication) => Method::Triples(plan(implication).into()),
            Definition::Terms(clauses) => Method::Terms(clauses),
        }));
        let plans = || methods.iter().enumerate().filter_map(|(at, it)| Some((at, it.plan()?)));
        let premises =
            plans().flat_map(|(at, it)| it.rule.body.iter().map(move |&atom| (at, atom)));
        let reads_terms =
            |&at: &usize| methods[at].plan().is_none_or(|plan| plan.rule.reaches_into_triple_terms);
        let unconditional = plans().filter(|(_, plan)| plan.schema.is_empty());
        Self {
            names,
            watchers: Watchers::new(premises),
            awake_at_first: (0..methods.len()).filter(reads_terms).collect(),
            conclusions: conclusions(&methods),
            transitive: unconditional
                .filter_map(|(_, plan)| plan.transitive_predicate()?.constant())
                .collect(),
            trivial: Vec::new(),
            methods,
        }
    }

    /// Sets the patterns for [`Self::remove_trivial`]. Each has a constant predicate.
    pub(crate) fn with_trivial(self, trivial: Vec<Atom>) -> Self {
        Self { trivial, ..self }
    }

    /// The rules' names, in the order of [`Tally::derived`](crate::Tally::derived).
    pub fn names(&self) -> &[&'static str] {
        &self.names
    }

    pub(crate) fn plans(&self) -> impl Iterator<Item = (&'static str, &Plan)> {
        self.names.iter().zip(&self.methods).filter_map(|(name, it)| Some((*name, it.plan()?)))
    }

    pub(crate) fn is_transitive(&self, predicate: Id) -> bool {
        self.transitive.contains(predicate)
    }

    /// The terms that the rules name. The dictionary must keep them.
    pub fn constants(&self) -> IdSet {
        let mut slots = Vec::from_iter(self.conclusions.iter().flat_map(|it| it.atom));
        slots.extend(self.trivial.as_flattened());
        for (_, plan) in self.plans() {
            slots.extend(plan.rule.body.as_flattened());
            slots.extend(plan.rule.tests.iter().flat_map(|test| test.operands));
        }
        slots.into_iter().filter_map(Slot::constant).collect()
    }

    /// Whether a rule makes each literal an instance of its datatype.
    pub fn gives_literals_types(&self) -> bool {
        let mut clauses = self.methods.iter().flat_map(Method::clauses);
        clauses.any(|clause| clause.terms == Terms::RecognizedLiterals)
    }

    /// Removes the triples that would hold of anything, such as `x a rdfs:Resource`.
    pub fn remove_trivial(&self, triples: &mut Tables) {
        for atom in &self.trivial {
            match atom.map(Slot::constant) {
                [None, Some(p), None] => triples.remove(p, Selection::Reflexive),
                [Some(s), Some(p), _] => triples.remove(p, Selection::Subjects(&IdSet::of(s))),
                [_, Some(p), Some(o)] => triples.remove(p, Selection::Objects(&IdSet::of(o))),
                [_, None, _] => {}
            }
        }
    }
}

impl Method {
    pub fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Triples(plan) => Some(plan),
            Self::Terms(_) => None,
        }
    }

    pub fn clauses(&self) -> &[TermClause] {
        match self {
            Self::Triples(_) => &[],
            Self::Terms(clauses) => clauses,
        }
    }
}

fn conclusions(methods: &[Method]) -> Vec<Conclusion> {
    let mut all = Vec::new();
    for (rule, method) in methods.iter().enumerate() {
        let mut add = |premises: usize, clause: usize, head: &[Atom]| {
            all.extend(head.iter().map(|&atom| (premises, Conclusion { atom, rule, clause })));
        };
        if let Some(plan) = method.plan() {
            add(plan.rule.body.len(), 0, &plan.rule.head);
        }
        for (at, clause) in method.clauses().iter().enumerate() {
            add(clause.has_premise.into(), at, &clause.head);
        }
    }
    all.sort_by_key(|(premises, _)| *premises);
    all.into_iter().map(|(_, conclusion)| conclusion).collect()
}
