//! What `entails` gives back.

use std::fmt;

use oxrdf::Triple;

use crate::Regime;

/// The answer of [`Closure::entails`](crate::Closure::entails). It displays as a verdict, with the
/// triples that fail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entailment {
    pub(super) is_vacuous: bool,
    pub(super) regime: Regime,
    pub(super) failing: Vec<Triple>,
    /// The failing triples in groups, each of which fails as a whole.
    pub(super) shown: Vec<Vec<String>>,
}

impl Entailment {
    /// Whether the conclusion follows.
    pub fn holds(&self) -> bool {
        self.failing.is_empty()
    }

    /// Whether it follows only because the input is inconsistent, and so entails everything.
    pub fn is_vacuous(&self) -> bool {
        self.is_vacuous
    }

    /// The conclusion's triples that do not follow.
    ///
    /// Triples that share blank nodes are matched together. If some of them fail even alone, only
    /// those are listed, and otherwise the whole group is.
    pub fn failing(&self) -> &[Triple] {
        &self.failing
    }
}

impl fmt::Display for Entailment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.holds() {
            return writeln!(f, "entailed");
        }
        writeln!(f, "not entailed; these do not follow:")?;
        for group in &self.shown {
            match &group[..] {
                [triple] => writeln!(f, "  {triple} .")?,
                _ => {
                    writeln!(f, "  # together, though each does alone:")?;
                    writeln!(f, "    {} .", group.join(" .\n    "))?;
                }
            }
        }
        if self.regime == Regime::OwlRl {
            writeln!(
                f,
                "note: the rules of OWL 2 RL find few new axioms, so these may still hold in OWL"
            )?;
        }
        Ok(())
    }
}
