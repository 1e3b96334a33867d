//! Why a triple holds.

mod proof;
mod render;

use std::sync::atomic::AtomicBool;

use oxrdf::TripleRef;
use rdfs_reasoner_rules::{Evaluator, Prover};

pub use self::proof::{Proof, Step};
use crate::{AsTriple, Cancellation, Closure, Result};

impl Closure {
    /// Why the triple holds, or `None` if it does not. The proof is searched for now, and goes
    /// through the input's own schema where it can.
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner};
    ///
    /// let turtle = "PREFIX : <urn:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    ///     :flies rdfs:domain :Pilot . :ada :flies :glider .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load([Input::reader("club.ttl", turtle.as_bytes())], &ReadOptions::new())?;
    /// let closure = reasoner.saturate()?;
    ///
    /// let proof = closure.explain(&closure.parse_triple(":ada a :Pilot")?).expect("it holds");
    /// assert_eq!(proof.steps().last().map(|step| step.rule()), Some("rdfs2"));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn explain<'a>(&self, triple: impl Into<TripleRef<'a>>) -> Option<Proof> {
        self.prove(triple.into(), None)
    }

    /// As [`Self::explain`], and fails if a [`Cancellation`] that watches it is cancelled.
    pub fn try_explain(&self, triple: impl AsTriple) -> Result<Option<Proof>> {
        let cancellation = Cancellation::current();
        let proof = self.prove(triple.as_triple(), Some(&cancellation.0));
        cancellation.check().map(|()| proof)
    }

    fn prove(&self, triple: TripleRef<'_>, is_cancelled: Option<&AtomicBool>) -> Option<Proof> {
        let TripleRef { subject, predicate, object } = triple;
        let view = self.view();
        let id = |term| view.dictionary().find_term(term);
        let goal = [id(subject.into())?, id(predicate.into())?, id(object)?];

        let (layers, evaluator) = (view.layers(), Evaluator { is_cancelled, ..view.evaluator() });
        let prover = Prover::new(evaluator, &layers.given(), &layers.derived(), &layers.quoted);
        let steps = prover.prove(goal)?.into_iter().map(|step| Step {
            triple: step.triple.map(|id| view.dictionary().term(id)),
            rule: step.rule.unwrap_or("asserted"),
            premises: step.premises,
            shown: view.notation().triple(step.triple),
        });
        Some(Proof { steps: steps.collect() })
    }
}
