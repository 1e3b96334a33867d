//! A set of rules, with the indexes that the evaluator and the prover look into.

use std::borrow::Cow;

use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::vocab::REST;
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Selection, Tables};

use super::plan::{Link, Plan};
use super::shape::{Kernel, Replace};
use super::watchers::Watchers;
use crate::rule::atoms::ANY_TRIPLE;
use crate::rule::{Definition, Family, HAS_CELL, Implication, Layout, Rule, TermClause, Terms};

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
    /// The predicates that a rule makes symmetric whatever the schema says.
    symmetric: IdSet,
    /// The rules that replace a term by an equal one.
    replacements: Vec<Replace>,
    /// The literals that stand in heads. A triple may come to have one, though the input does not.
    concluded_literals: IdSet,
    /// The patterns of the triples that [`Self::remove_trivial`] removes.
    trivial: Vec<Atom>,
}

/// One rule of a program, in the form in which it is run.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    Triples(Box<Plan>),
    /// It is planned on each turn, once for each length that its lists then have.
    Lists(Box<Family>),
    Terms(Vec<TermClause>),
}

/// One atom of a rule's head. The prover tries those that fit its goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conclusion {
    pub atom: Atom,
    /// The rule's position in the program.
    pub rule: usize,
    /// Which clause has the atom, in a rule about terms.
    pub clause: usize,
    /// The place of the atom in its head.
    pub position: usize,
}

impl Program {
    pub fn new(rules: Vec<Rule>, dictionary: &Dictionary) -> Self {
        Self::planned_by(rules, dictionary, Plan::new)
    }

    /// As [`Self::new`], with another planner. The tests use that to run rules without kernels.
    pub(crate) fn planned_by(
        rules: Vec<Rule>,
        dictionary: &Dictionary,
        plan: fn(Implication) -> Plan,
    ) -> Self {
        let names = rules.iter().map(|rule| rule.name).collect();
        let methods = Vec::from_iter(rules.into_iter().map(|rule| match rule.definition {
            Definition::Triples(implication) => Method::Triples(plan(implication).into()),
            Definition::Lists(family) => Method::Lists(family.into()),
            Definition::Terms(clauses) => Method::Terms(clauses),
        }));
        let conclusions = conclusions(&methods);
        let objects = conclusions.iter().filter_map(|conclusion| conclusion.atom[2].constant());
        let concluded_literals: IdSet =
            objects.filter(|&it| dictionary.kind(it).is_literal()).collect();

        let mut premises = Vec::new();
        let mut awake_at_first = Vec::new();
        for (at, method) in methods.iter().enumerate() {
            let Some(rule) = method.sample() else {
                // A rule about terms runs once, unless another rule can bring in a new literal.
                awake_at_first.push(at);
                if !concluded_literals.is_empty()
                    && method.clauses().iter().any(|it| it.has_premise)
                {
                    premises.push((at, ANY_TRIPLE));
                }
                continue;
            };
            // A rule that concludes "false" derives nothing, so it never wakes.
            if rule.head.is_empty() {
                continue;
            }
            if rule.reaches_into_triple_terms || rule.body.is_empty() {
                awake_at_first.push(at);
            }
            premises.extend(rule.body.iter().map(|&premise| (at, reads(premise))));
        }

        // A rule without schema premises applies whatever the data, so the kernels can rely on it.
        let plans = || methods.iter().filter_map(Method::plan).filter(|it| it.schema.is_empty());
        let replacements = Vec::from_iter(plans().filter_map(|plan| match plan.kernels[..] {
            [Kernel::Replace(shape)] => Some(shape),
            _ => None,
        }));
        let unconditional = |predicate: fn(&Plan) -> Option<Slot>| -> IdSet {
            plans().filter_map(|plan| predicate(plan)?.constant()).collect()
        };
        Self {
            names,
            watchers: Watchers::new(premises.into_iter()),
            awake_at_first,
            conclusions,
            concluded_literals,
            transitive: unconditional(Plan::transitive_predicate),
            symmetric: unconditional(Plan::symmetric_predicate),
            replacements,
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

    /// Whether the rules make the predicate symmetric and transitive whatever the schema says.
    pub(crate) fn is_equivalence(&self, predicate: Id) -> bool {
        self.is_transitive(predicate) && self.symmetric.contains(predicate)
    }

    pub(crate) fn has_replacement(&self, shape: &Replace) -> bool {
        self.replacements.contains(shape)
    }

    /// The literals that a rule's head has as its object.
    pub fn concluded_literals(&self) -> &IdSet {
        &self.concluded_literals
    }

    /// The terms that the rules name. The dictionary must keep them.
    pub fn constants(&self) -> IdSet {
        let mut slots = Vec::from_iter(self.conclusions.iter().flat_map(|it| it.atom));
        slots.extend(self.trivial.as_flattened());
        for rule in self.methods.iter().filter_map(Method::sample) {
            slots.extend(rule.body.as_flattened());
            slots.extend(rule.tests.iter().flat_map(|test| test.operands));
        }
        slots.into_iter().filter_map(Slot::constant).filter(|&term| term != HAS_CELL).collect()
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
    /// Whether it only hands triples up a hierarchy, and so keeps their subjects and objects.
    pub fn is_inheritance(&self) -> bool {
        self.link().is_some_and(|link| link.is_inheritance)
    }

    /// Whether it joins several premises, other than as a [`Link`] and its data.
    pub fn is_join(&self) -> bool {
        self.link().is_none() && self.sample().is_some_and(|rule| rule.body.len() > 1)
    }

    pub fn link(&self) -> Option<Link> {
        self.plan()?.link
    }

    pub fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Triples(plan) => Some(plan),
            Self::Lists(_) | Self::Terms(_) => None,
        }
    }

    /// The rule itself, or for a family its rule for lists of one item, which has the same
    /// constants as those for any other length. `None` for a rule about terms.
    pub fn sample(&self) -> Option<Cow<'_, Implication>> {
        match self {
            Self::Triples(plan) => Some(Cow::Borrowed(&plan.rule)),
            Self::Lists(family) => Some(Cow::Owned(family.for_length(1, Layout::ListFirst, false))),
            Self::Terms(_) => None,
        }
    }

    pub fn clauses(&self) -> &[TermClause] {
        match self {
            Self::Triples(_) | Self::Lists(_) => &[],
            Self::Terms(clauses) => clauses,
        }
    }
}

/// The triples whose arrival can give the premise a new match.
fn reads([subject, predicate, object]: Atom) -> Atom {
    // A list gains cells through `rdf:rest` and `rdf:first`, and the rule reads the latter anyway.
    if predicate == Slot::Constant(HAS_CELL) {
        return [subject, Slot::Constant(REST), object];
    }
    [subject, predicate, object]
}

fn conclusions(methods: &[Method]) -> Vec<Conclusion> {
    let mut all = Vec::new();
    for (rule, method) in methods.iter().enumerate() {
        let mut add = |premises: usize, clause: usize, head: &[Atom]| {
            for (position, &atom) in head.iter().enumerate() {
                all.push((premises, Conclusion { atom, rule, clause, position }));
            }
        };
        if let Some(rule) = method.sample() {
            add(rule.body.len(), 0, &rule.head);
        }
        for (at, clause) in method.clauses().iter().enumerate() {
            add(clause.has_premise.into(), at, &clause.head);
        }
    }
    all.sort_by_key(|(premises, _)| *premises);
    all.into_iter().map(|(_, conclusion)| conclusion).collect()
}
