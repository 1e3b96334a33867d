//! The ways in which one use of a rule can derive a triple of a closure.

use std::iter;

use rdfs_reasoner_store::join::Atom;
use rdfs_reasoner_store::{Pattern, Triple};
use smallvec::smallvec;

use super::lists::is_auxiliary;
use super::matches::Need;
use super::prover::Prover;
use crate::program::{Conclusion, Plan};
use crate::rule::TermClause;
use crate::rule::atoms::{self, ANY_TRIPLE};

/// A rule, and premises that hold.
pub(super) struct Derivation {
    /// The rule's position in the program. An auxiliary goal has none.
    pub rule: Option<usize>,
    pub premises: Vec<Triple>,
}

pub(super) type Derivations<'a> = Box<dyn Iterator<Item = Derivation> + 'a>;
type Premises<'a> = Box<dyn Iterator<Item = Vec<Triple>> + 'a>;

impl Prover<'_> {
    /// They are found lazily, as there may be millions. `goal` must hold.
    pub(super) fn derivations(&self, goal: Triple) -> Derivations<'_> {
        if is_auxiliary(goal) {
            let ways = iter::once_with(move || self.auxiliary_derivations(goal)).flatten();
            return Box::new(ways.map(|premises| Derivation { rule: None, premises }));
        }
        Box::new(self.conclusions_like(goal.map(Some)).flat_map(move |conclusion| {
            let clause =
                self.evaluator.program.methods[conclusion.rule].clauses().get(conclusion.clause);
            let by_clause =
                clause.into_iter().flat_map(move |it| self.by_clause(it, conclusion, goal));
            self.heads(conclusion)
                .flat_map(move |(plan, head)| self.by_implication(plan, head, goal))
                .chain(by_clause)
                .filter(move |premises| !premises.contains(&goal))
                .map(|premises| Derivation { rule: Some(conclusion.rule), premises })
        }))
    }

    fn by_implication<'s>(
        &'s self,
        plan: &'s Plan,
        conclusion: &'s Atom,
        goal: Triple,
    ) -> Premises<'s> {
        let body = &plan.rule.body;
        let premises = self
            .matches(plan, conclusion, goal.map(Some), Need::Proof)
            .filter_map(|binding| body.iter().map(|it| atoms::instance(it, &binding)).collect());
        if plan.rule.reaches_into_triple_terms
            && let Some(binding) =
                atoms::unify(conclusion, goal.map(Some), smallvec![None; plan.rule.variables])
        {
            return Box::new(premises.chain(self.by_quoting(atoms::pattern(&body[0], &binding))));
        }
        Box::new(premises)
    }

    fn by_clause(
        &self,
        clause: &TermClause,
        conclusion: &Conclusion,
        goal: Triple,
    ) -> Premises<'_> {
        if !self.clause_applies(clause, &conclusion.atom, goal) {
            return Box::new(iter::empty());
        }
        if !clause.has_premise {
            return Box::new(iter::once(Vec::new()));
        }
        let with_the_term = [None, None, Some(goal[0])];
        let witnesses = self.witnesses(&ANY_TRIPLE, with_the_term[..].into());
        let premises = witnesses.filter_map(|it| Some(vec![atoms::instance(&ANY_TRIPLE, &it)?]));
        Box::new(premises.chain(self.by_quoting(with_the_term)))
    }

    /// A premise that matches inside a triple term is shown as the triple that has that term.
    fn by_quoting(&self, pattern: Pattern) -> impl Iterator<Item = Vec<Triple>> {
        iter::once_with(move || self.quoting(pattern)).flatten().map(|triple| vec![triple])
    }
}
