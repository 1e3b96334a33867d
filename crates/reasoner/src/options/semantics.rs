//! The regime and the datatypes under which `entails` and `check` judge.

use std::str::FromStr;

use rdfs_reasoner_rules::RuleSet;

use crate::{Datatypes, Error, Rules};

/// The [entailment regime]: how much of the vocabulary of RDF, RDFS and OWL has a fixed meaning.
///
/// [entailment regime]: https://www.w3.org/TR/rdf11-mt/#semantic-extensions-and-entailment-regimes
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Regime {
    /// No term has one. A conclusion follows if it matches a part of the input.
    Simple,
    /// `rdf:type`, `rdf:Property` and the datatypes have one.
    Rdf,
    /// The terms of RDF and RDFS have one, as far as the closure's own [`Rules`] go.
    #[default]
    Rdfs,
    /// The terms of RDF and RDFS have one, and those of OWL as far as the rules of OWL 2 RL go,
    /// whichever rules the closure has. Those rules are sound, but find few new axioms.
    OwlRl,
}

impl Regime {
    /// The rules with which to make a closure that serves only this regime, so that no work is
    /// wasted or done twice. It is `None` for [`Regime::Rdfs`], which uses whichever rules the
    /// closure has.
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

/// The options of [`entails`](crate::Closure::entails) and [`check`](crate::Closure::check). The
/// default is the regime RDFS, with all datatypes recognized.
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

    /// Makes `check` report every finding, and not only the first few of each code.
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
