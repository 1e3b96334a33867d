use std::str::FromStr;

use crate::{Datatypes, Error};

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
}

/// Takes `simple`, `rdf` or `rdfs`.
impl FromStr for Regime {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &*name.to_ascii_lowercase() {
            "simple" => Ok(Self::Simple),
            "rdf" => Ok(Self::Rdf),
            "rdfs" => Ok(Self::Rdfs),
            _ => Err(Error::invalid_option(
                format!("unknown regime `{name}`"),
                "choose from simple, rdf, rdfs",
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
}
