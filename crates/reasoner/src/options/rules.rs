//! Which of the built-in rules run.

use std::fmt;
use std::str::FromStr;

use rdfs_reasoner_rules::RuleSet;

use crate::Error;

/// Which rules run. The default is [`Rules::FULL`].
///
/// Any other choice is parsed from a comma-separated list, read from left to right, of `full`,
/// `rhodf`, `none`, `rdfs-plus`, `same-as`, `owl-rl` and the rules' names. `-name` takes one away.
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
    pub const FULL: Self = Self(RuleSet::FULL);
    /// rdfs2, 3, 5, 7, 9 and 11: domain, range and the two hierarchies. This is what most other
    /// tools mean by RDFS.
    pub const RHODF: Self = Self(RuleSet::RHODF);
    /// [`Self::RHODF`], and OWL's inverse, symmetric and transitive properties, and its equivalent
    /// properties and classes.
    pub const RDFS_PLUS: Self = Self(RuleSet::RDFS_PLUS);
    /// `owl:sameAs`, and functional and inverse-functional properties. This is meant to be added
    /// to another set, by [`Self::union`].
    pub const SAME_AS: Self = Self(RuleSet::SAME_AS);
    /// [`Self::RHODF`], GrdfD1, and the rules of [OWL 2 RL] other than eq-ref, which would make
    /// each term the same as itself.
    ///
    /// [OWL 2 RL]: https://www.w3.org/TR/owl2-profiles/#OWL_2_RL
    pub const OWL_RL: Self = Self(RuleSet::OWL_RL);
    /// No rule, so the closure is the input without its duplicates.
    pub const NONE: Self = Self(RuleSet::NONE);

    /// The rules of both.
    ///
    /// ```
    /// use rdfs_reasoner::Rules;
    ///
    /// assert_eq!(Rules::RDFS_PLUS.union(Rules::SAME_AS), "rdfs-plus,same-as".parse()?);
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0.with(other.0))
    }

    /// The rules of [`Self::RHODF`] that the user seems to have taken out of a set, as in
    /// `full,-rdfs3`. Where more than a few are missing, the rules were chosen one by one instead.
    pub(crate) fn taken_out(self) -> RuleSet {
        const MOST_TAKEN_OUT: usize = 2;
        let missing = RuleSet::RHODF.without(self.0);
        if missing.names().len() <= MOST_TAKEN_OUT { missing } else { RuleSet::NONE }
    }

    /// A list of names that parses as these rules, with sets in place of their members.
    pub(crate) fn to_short_list(self) -> String {
        let whole = self.0.with(self.taken_out());
        let mut names = Vec::new();
        let mut named = RuleSet::NONE;
        for name in ["full", "owl-rl", "rdfs-plus", "rhodf", "same-as"] {
            let Some(set) = RuleSet::named(name) else { continue };
            if whole.contains(set) && !named.contains(set) {
                names.push(name.to_owned());
                named = named.with(set);
            }
        }
        names.extend(self.0.without(named).names().into_iter().map(String::from));
        names.extend(named.without(self.0).names().iter().map(|name| format!("-{name}")));
        names.join(",")
    }

    fn named(name: &str) -> Result<RuleSet, Error> {
        RuleSet::named(name).ok_or_else(|| {
            let sets = Vec::from_iter(RuleSet::NAMED.iter().map(|(name, _)| *name));
            let mut hint = format!(
                "choose from {}, or a rule of RDFS or OWL 2 RL such as rdfs9 or prp-inv1",
                sets.join(", ")
            );
            let known = sets.into_iter().chain(RuleSet::FULL.with(RuleSet::OWL).names());
            let distance = |known: &str| strsim::osa_distance(known, &name.to_lowercase());
            if let Some(near) = known.filter(|it| distance(it) <= 1).min_by_key(|it| distance(it)) {
                hint = format!("the nearest is {near}; {hint}");
            }
            Error::invalid_option(format!("unknown rule `{name}`"), hint)
        })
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
        let mut set = RuleSet::NONE;
        for word in list.split(',').map(str::trim) {
            set = match word.strip_prefix('-') {
                Some(name) => set.without(Self::named(name)?),
                None => set.with(Self::named(word)?),
            };
        }
        Ok(Self(set))
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.0.names();
        f.write_str(&if names.is_empty() { "none".into() } else { names.join(",") })
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rules({self})")
    }
}
