use std::fmt;
use std::str::FromStr;

use rdfs_reasoner_rules::{Rule, RuleSet};

use crate::Error;

/// Which rules run. The default is [`Rules::FULL`].
///
/// Any other choice is parsed from a comma-separated list, read from left to right, of `full`,
/// `rhodf`, `none` and the rules' names. `-name` takes one away.
///
/// ```
/// use rdfs_reasoner::Rules;
///
/// let rules: Rules = "rhodf,-rdfs3,rdfs12".parse()?;
/// assert_eq!(rules.to_string(), "rdfs2,rdfs5,rdfs7,rdfs9,rdfs11,rdfs12");
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rules(pub(crate) RuleSet);

impl Rules {
    /// The axioms and all entailment rules of RDF 1.1 and 1.2 Semantics.
    pub const FULL: Self = Self(RuleSet::of(&Rule::ALL));
    /// rdfs2, 3, 5, 7, 9 and 11: domain, range and the two hierarchies. This is what most other
    /// tools mean by RDFS.
    pub const RHODF: Self = Self(RuleSet::of(&[
        Rule::Rdfs2,
        Rule::Rdfs3,
        Rule::Rdfs5,
        Rule::Rdfs7,
        Rule::Rdfs9,
        Rule::Rdfs11,
    ]));
    /// No rule, so the closure is the input without its duplicates.
    pub const NONE: Self = Self(RuleSet::of(&[]));

    /// The rules in the order of the specification.
    pub(crate) fn listed(self) -> Vec<Rule> {
        let mut rules = Vec::from_iter(self.0.iter());
        rules.sort_by_key(|rule| {
            let number =
                rule.name().strip_prefix("rdfs").map(|rest| rest.trim_end_matches(['a', 'b']));
            number.map(|number| (number.len(), number))
        });
        rules
    }

    fn named(name: &str) -> Result<RuleSet, Error> {
        let sets = [("full", Self::FULL), ("rhodf", Self::RHODF), ("none", Self::NONE)]
            .map(|(name, set)| (name, set.0));
        let mut known =
            sets.into_iter().chain(Rule::ALL.map(|rule| (rule.name(), RuleSet::of(&[rule]))));
        known.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, set)| set).ok_or_else(
            || {
                let known = Self::FULL.to_string().replace(',', ", ");
                Error::invalid_option(
                    format!("unknown rule `{name}`"),
                    format!("choose from full, rhodf, none, {known}"),
                )
            },
        )
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self::FULL
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        if list.trim_start().starts_with('-') {
            let message = format!("`{list}` takes a rule away from nothing");
            return Err(Error::invalid_option(message, format!("write full,{list}")));
        }
        list.split(',').map(str::trim).try_fold(Self::NONE, |Self(set), word| {
            Ok(Self(match word.strip_prefix('-') {
                Some(name) => set.without(Self::named(name)?),
                None => set.with(Self::named(word)?),
            }))
        })
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.listed().into_iter().map(Rule::name).collect();
        f.write_str(&if names.is_empty() { "none".into() } else { names.join(",") })
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rules({self})")
    }
}
