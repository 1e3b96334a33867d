//! A proof, as the caller gets it.

use oxrdf::Term;

/// A short derivation of a triple from asserted triples and axioms.
///
/// It displays as a tree, with the input's prefixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub(super) steps: Vec<Step>,
}

/// One triple of a [`Proof`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(super) triple: [Term; 3],
    pub(super) rule: &'static str,
    pub(super) premises: Vec<usize>,
    /// With the input's prefixes.
    pub(super) shown: String,
}

impl Proof {
    /// Each step comes after its premises, and each is used. The last is the triple asked about.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl Step {
    /// Subject, predicate and object. A step before the last may be a generalized triple, with a
    /// literal as its subject or a blank node as its predicate.
    pub fn triple(&self) -> &[Term; 3] {
        &self.triple
    }

    /// `asserted`, or the name of a rule or of a family of axioms. One of the user's own rules is
    /// called `FILE:LINE`.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The steps that this one follows from, as indexes into [`Proof::steps`].
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }
}

impl<'a> IntoIterator for &'a Proof {
    type Item = &'a Step;
    type IntoIter = std::slice::Iter<'a, Step>;

    fn into_iter(self) -> Self::IntoIter {
        self.steps.iter()
    }
}
