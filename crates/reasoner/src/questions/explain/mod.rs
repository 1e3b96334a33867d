//! Why a triple holds.

mod proof;
mod render;

use oxrdf::TripleRef;
use rdfs_reasoner_rules::Prover;

pub use self::proof::{Proof, Step};
use crate::Closure;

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
        let TripleRef { subject, predicate, object } = triple.into();
        let view = self.view();
        let id = |term| view.dictionary().find_term(term);
        let goal = [id(subject.into())?, id(predicate.into())?, id(object)?];

        let layers = view.layers();
        let prover =
            Prover::new(view.evaluator(), &layers.input(), &layers.derived(), &layers.quoted);
        let steps = prover.prove(goal)?.into_iter().map(|step| Step {
            triple: step.triple.map(|id| view.dictionary().term(id)),
            rule: step.rule.unwrap_or("asserted"),
            premises: step.premises,
            shown: view.notation().triple(step.triple),
        });
        Some(Proof { steps: steps.collect() })
    }
}
