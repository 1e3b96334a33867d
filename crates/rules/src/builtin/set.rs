//! A choice among the built-in rules.

use rdfs_reasoner_store::Dictionary;

use super::declaration::Declaration;
use super::rdfs::{self, RULES};
use crate::program::Program;
use crate::rule::{NotationError, parse_atoms};

/// One bit for each line of the table, however long that grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSet([u64; RULES.len().div_ceil(64)]);

impl RuleSet {
    pub const NONE: Self = Self([0; _]);
    /// All of RDFS.
    pub const FULL: Self = {
        let mut set = Self::NONE;
        let mut line = 0;
        while line < RULES.len() {
            set = set.with_line(line);
            line += 1;
        }
        set
    };
    /// Domain, range and the two hierarchies.
    pub const RHODF: Self = Self::of(&["rdfs2", "rdfs3", "rdfs5", "rdfs7", "rdfs9", "rdfs11"]);

    /// The sets that have names of their own.
    pub const NAMED: &[(&str, Self)] =
        &[("full", Self::FULL), ("rhodf", Self::RHODF), ("none", Self::NONE)];

    /// For constants: a name that the table lacks stops the build.
    const fn of(mut names: &[&str]) -> Self {
        let mut set = Self::NONE;
        while let [name, rest @ ..] = names {
            set = set.with(Self::of_rule(name).expect("the table has a rule of this name"));
            names = rest;
        }
        set
    }

    const fn of_rule(name: &str) -> Option<Self> {
        let mut line = 0;
        while line < RULES.len() {
            if RULES[line].name.eq_ignore_ascii_case(name) {
                return Some(Self::NONE.with_line(line));
            }
            line += 1;
        }
        None
    }

    /// The rule or set of this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let set = Self::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        set.map(|(_, set)| *set).or_else(|| Self::of_rule(name))
    }

    const fn with_line(mut self, line: usize) -> Self {
        self.0[line / 64] |= 1 << (line % 64);
        self
    }

    #[must_use]
    pub const fn with(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < self.0.len() {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    fn declarations(self) -> impl Iterator<Item = Declaration> {
        let lines = (0..RULES.len()).filter(move |line| self.0[line / 64] >> (line % 64) & 1 == 1);
        lines.map(|line| RULES[line])
    }

    /// The names in the order of the specification, which numbers most of its rules.
    pub fn names(self) -> Vec<&'static str> {
        let mut names = Vec::from_iter(self.declarations().map(|rule| rule.name));
        names.sort_by_key(|name| {
            let number = name.strip_prefix("rdfs")?.trim_end_matches(char::is_alphabetic);
            number.parse::<u32>().ok()
        });
        names
    }

    /// These rules, ready to run. Their terms get ids in the dictionary.
    pub fn program(self, dictionary: &mut Dictionary) -> Result<Program, NotationError> {
        program(self.declarations(), dictionary)
    }

    /// The rules of RDF entailment, which are no subset of the table since they have fewer axioms.
    pub fn rdf_entailment(dictionary: &mut Dictionary) -> Result<Program, NotationError> {
        const SHARED: RuleSet = RuleSet::of(&rdfs::RDF_ENTAILMENT.1);
        program([rdfs::RDF_ENTAILMENT.0].into_iter().chain(SHARED.declarations()), dictionary)
    }
}

fn program(
    declarations: impl Iterator<Item = Declaration>,
    dictionary: &mut Dictionary,
) -> Result<Program, NotationError> {
    let rules = declarations.map(|it| it.to_rule(dictionary)).collect::<Result<_, _>>()?;
    Ok(Program::new(rules).with_trivial(parse_atoms(rdfs::TRIVIAL, dictionary)?))
}
