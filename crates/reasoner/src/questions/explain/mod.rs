//! Why a triple holds.

mod render;

use oxrdf::{Term, TripleRef};
use rdfs_reasoner_rules::Prover;

use crate::Closure;

/// A short derivation of a triple from asserted triples and axioms.
///
/// It displays as a tree, with the input's prefixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    steps: Vec<Step>,
}

/// One triple of a [`Proof`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    triple: [Term; 3],
    rule: &'static str,
    premises: Vec<usize>,
    /// With the input's prefixes.
    shown: String,
}

impl Proof {
    /// Each step comes after its premises, and each is used. The last is the triple asked about.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl Step {
    /// Subject, predicate and object. On the way, any term may stand anywhere.
    pub fn triple(&self) -> &[Term; 3] {
        &self.triple
    }

    /// `asserted`, or the name of a rule or of a family of axioms.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// Positions in [`Proof::steps`].
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }
}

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
        let (TripleRef { subject, predicate, object }, layers) = (triple.into(), &self.layers);
        let id = |term| self.dictionary.find_term(term);
        let (given, derived) = (&[&layers.asserted, &layers.schema], &layers.all()[1..]);
        let prover = Prover::new(self.evaluator(), given, derived, &layers.quoted);
        let steps = prover.prove([id(subject.into())?, id(predicate.into())?, id(object)?])?;
        let steps = steps.into_iter().map(|step| Step {
            triple: step.triple.map(|id| self.dictionary.term(id)),
            rule: step.rule.map_or("asserted", |rule| rule.name()),
            premises: step.premises,
            shown: self.notation().triple(step.triple),
        });
        Some(Proof { steps: steps.collect() })
    }
}
