//! What `entails` and `check` go by.

use std::str::FromStr;

use rdfs_reasoner_rules::RuleSet;

use crate::{Datatypes, Error, Rules};

/// How much of RDF's vocabulary has a fixed meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Regime {
    /// None of it.
    Simple,
    /// `rdf:type`, `rdf:Property` and the datatypes.
    Rdf,
    /// All of it, as far as the closure's [`Rules`](crate::Rules) go.
    #[default]
    Rdfs,
    /// All of it, and OWL's as far as the rules of OWL 2 RL go, whichever rules the closure has.
    /// Those rules are sound, but find few new axioms.
    OwlRl,
}

impl Regime {
    /// The rules that a closure had best be made with, if it is only for this regime. Under
    /// [`Regime::Rdfs`] that is the caller's choice.
    pub const fn rules(self) -> Option<Rules> {
        match self {
            Self::Simple | Self::Rdf => Some(Rules::NONE),
            Self::Rdfs => None,
            Self::OwlRl => Some(Rules(RuleSet::FULL.with(RuleSet::OWL))),
        }
    }
}

/// Takes `simple`, `rdf`, `rdfs` or `owl-rl`.
impl FromStr for Regime {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &*name.to_ascii_lowercase() {
            "simple" => Ok(Self::Simple),
            "rdf" => Ok(Self::Rdf),
            "rdfs" => Ok(Self::Rdfs),
            "owl-rl" => Ok(Self::OwlRl),
            _ => Err(Error::invalid_option(
                format!("unknown regime `{name}`"),
                "choose from simple, rdf, rdfs, owl-rl",
            )),
        }
    }
}

/// What [`entails`](crate::Closure::entails) and [`check`](crate::Closure::check) go by.
/// The default is RDFS with all datatypes.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Semantics {
    pub(crate) regime: Regime,
    pub(crate) datatypes: Option<Datatypes>,
    pub(crate) max_steps: Option<u64>,
    pub(crate) all_findings: bool,
}

impl Semantics {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the entailment regime.
    pub fn regime(self, regime: Regime) -> Self {
        Self { regime, ..self }
    }

    /// Recognizes these datatypes. By default that is all, but none under [`Regime::Simple`].
    pub fn datatypes(self, datatypes: Datatypes) -> Self {
        Self { datatypes: Some(datatypes), ..self }
    }

    /// Gives up matching a conclusion's blank nodes after trying this many triples. The default is
    /// 20 million, and 1,000 more for each triple of the conclusion.
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Has `check` report every finding, and not only the first few of each code.
    pub fn all_findings(self, all_findings: bool) -> Self {
        Self { all_findings, ..self }
    }
}

/// The name that `parse` takes.
impl std::fmt::Display for Regime {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Simple => "simple",
            Self::Rdf => "rdf",
            Self::Rdfs => "rdfs",
            Self::OwlRl => "owl-rl",
        })
    }
}
