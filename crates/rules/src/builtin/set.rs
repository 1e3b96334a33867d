//! A choice among the built-in rules.

use rdfs_reasoner_store::Dictionary;

use super::declaration::Declaration;
use super::{owl, rdfs};
use crate::program::Program;
use crate::rule::{NotationError, Rule, parse_atoms};

/// The lines of the two tables are numbered as one list, in which those of RDFS come first.
const LINES: usize = rdfs::RULES.len() + owl::RULES.len();

const fn declaration(line: usize) -> Declaration {
    match line.checked_sub(rdfs::RULES.len()) {
        None => rdfs::RULES[line],
        Some(line) => owl::RULES[line],
    }
}

/// A set of built-in rules, as `--rules` names it. It has one bit for each line of the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSet([u64; LINES.div_ceil(64)]);

impl RuleSet {
    pub const NONE: Self = Self([0; _]);
    /// All of RDFS.
    pub const FULL: Self = Self::first_lines(rdfs::RULES.len());
    /// Every rule of the OWL table.
    pub const OWL: Self = Self::first_lines(LINES).without(Self::FULL);
    /// Domain, range and the two hierarchies.
    pub const RHODF: Self = Self::of(&["rdfs2", "rdfs3", "rdfs5", "rdfs7", "rdfs9", "rdfs11"]);
    pub const RDFS_PLUS: Self = Self::RHODF
        .with(Self::of(&["prp-inv1", "prp-inv2", "prp-symp", "prp-trp", "prp-eqp1", "prp-eqp2"]))
        .with(Self::of(&["cax-eqc1", "cax-eqc2", "scm-eqc1", "scm-eqc2", "scm-eqp1", "scm-eqp2"]));
    pub const SAME_AS: Self = Self::of(&["eq-sym", "eq-trans", "prp-fp", "prp-ifp"])
        .with(Self::of(&["eq-rep-s", "eq-rep-p", "eq-rep-o"]));
    pub const OWL_RL: Self =
        Self::RHODF.with(Self::of(&["GrdfD1"])).with(Self::OWL).without(Self::of(&["eq-ref"]));

    /// The sets that have names of their own.
    pub const NAMED: &[(&str, Self)] = &[
        ("full", Self::FULL),
        ("rhodf", Self::RHODF),
        ("none", Self::NONE),
        ("rdfs-plus", Self::RDFS_PLUS),
        ("same-as", Self::SAME_AS),
        ("owl-rl", Self::OWL_RL),
    ];

    const fn first_lines(mut count: usize) -> Self {
        let mut set = Self::NONE;
        while count > 0 {
            count -= 1;
            set = set.with_line(count);
        }
        set
    }

    /// For constants: a name that the tables lack stops the build.
    const fn of(mut names: &[&str]) -> Self {
        let mut set = Self::NONE;
        while let [name, rest @ ..] = names {
            set = set.with(Self::of_rule(name).expect("a table has a rule of this name"));
            names = rest;
        }
        set
    }

    const fn of_rule(name: &str) -> Option<Self> {
        let mut line = 0;
        while line < LINES {
            if declaration(line).name.eq_ignore_ascii_case(name) {
                return Some(Self::NONE.with_line(line));
            }
            line += 1;
        }
        None
    }

    /// The rule or set of this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let set = Self::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let alias = owl::ALIASES.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(name));
        set.map(|(_, set)| *set).or_else(|| Self::of_rule(alias.map_or(name, |(_, rule)| rule)))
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
    pub const fn without(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < self.0.len() {
            self.0[word] &= !other.0[word];
            word += 1;
        }
        self
    }

    pub fn contains(self, other: Self) -> bool {
        other.without(self) == Self::NONE
    }

    pub fn intersects(self, other: Self) -> bool {
        self.without(other) != self
    }

    pub(super) fn rules(self, dictionary: &mut Dictionary) -> Result<Vec<Rule>, NotationError> {
        to_rules(self.declarations(), dictionary)
    }

    fn declarations(self) -> impl Iterator<Item = Declaration> {
        (0..LINES).filter(move |line| self.0[line / 64] >> (line % 64) & 1 == 1).map(declaration)
    }

    /// The names of the RDFS rules, which the specification numbers, and then the others by name.
    pub fn names(self) -> Vec<&'static str> {
        let names_of = |set: Self| Vec::from_iter(set.declarations().map(|rule| rule.name));
        let mut names = names_of(self.without(Self::OWL));
        names.sort_by_key(|name| {
            let number = name.strip_prefix("rdfs")?.trim_end_matches(char::is_alphabetic);
            number.parse::<u32>().ok()
        });
        let mut of_owl = names_of(self.without(Self::FULL));
        of_owl.sort_unstable();
        [names, of_owl].concat()
    }

    /// These rules and then the user's `own`, ready to run. Their terms get ids in the dictionary.
    pub fn program(
        self,
        own: &[Rule],
        dictionary: &mut Dictionary,
    ) -> Result<Program, NotationError> {
        let mut rules = self.rules(dictionary)?;
        rules.extend_from_slice(own);
        let mut trivial = parse_atoms(rdfs::TRIVIAL, dictionary)?;
        if self.without(Self::FULL) != Self::NONE {
            trivial.extend(parse_atoms(owl::TRIVIAL, dictionary)?);
        }
        Ok(Program::new(rules, dictionary).with_trivial(trivial))
    }

    /// The rules of RDF entailment, which are no subset of the table since they have fewer axioms.
    pub fn rdf_entailment(dictionary: &mut Dictionary) -> Result<Program, NotationError> {
        const SHARED: RuleSet = RuleSet::of(&rdfs::RDF_ENTAILMENT.1);
        let declarations = [rdfs::RDF_ENTAILMENT.0].into_iter().chain(SHARED.declarations());
        Ok(Program::new(to_rules(declarations, dictionary)?, dictionary))
    }
}

fn to_rules(
    declarations: impl Iterator<Item = Declaration>,
    dictionary: &mut Dictionary,
) -> Result<Vec<Rule>, NotationError> {
    let mut rules = Vec::new();
    for declaration in declarations {
        rules.extend(declaration.to_rules(dictionary)?);
    }
    Ok(rules)
}
