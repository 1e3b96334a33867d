//! The rules and datatypes that a closure is under, ready to run.

use hashbrown::HashMap;
use rdfs_reasoner_rules::{Evaluator, NotationError, Program, Rule, RuleSet, Tally};
use rdfs_reasoner_store::{Dictionary, IdSet};

use crate::{Datatypes, Error, Result, Rules, Stats};

pub(crate) struct Logic {
    pub rules: Rules,
    /// The user's, from rule files.
    pub own_rules: Vec<Rule>,
    pub program: Program,
    pub datatypes: Datatypes,
    datatype_ids: IdSet,
}

impl Logic {
    /// The rules' terms get ids in the dictionary, which must have the datatypes already.
    pub fn new(
        rules: Rules,
        own_rules: Vec<Rule>,
        datatypes: Datatypes,
        dictionary: &mut Dictionary,
    ) -> Result<Self> {
        let program = rules.0.program(&own_rules, dictionary).map_err(unreadable)?;
        Ok(Self { rules, own_rules, program, datatypes, datatype_ids: datatypes.ids(dictionary) })
    }

    /// `dictionary` is the one that this was made with, or extends it.
    pub fn evaluator<'a>(&'a self, dictionary: &'a Dictionary) -> Evaluator<'a> {
        Evaluator::new(dictionary, &self.program, &self.datatype_ids)
    }

    /// Whether the built-in rule of this name runs.
    pub fn has_rule(&self, name: &str) -> bool {
        RuleSet::named(name).is_some_and(|rule| self.rules.0.contains(rule))
    }

    /// The terms that the user's rules name.
    pub fn own_terms(&self) -> IdSet {
        self.own_rules.iter().flat_map(Rule::constants).collect()
    }

    /// Puts the rounds, and each rule's count, into the statistics.
    pub fn record(&self, tally: &Tally, stats: &mut Stats) {
        let mut counts: HashMap<&str, u64> = HashMap::new();
        for (name, count) in self.program.names().iter().zip(&tally.derived) {
            *counts.entry(name).or_default() += count;
        }
        let count = |name| (name, counts.get(name).copied().unwrap_or(0));
        let mut names = self.rules.0.names();
        names.extend(self.own_rules.iter().map(Rule::name));
        // Rules that start on the same line have the same name.
        names.dedup();
        stats.by_rule = names.into_iter().map(count).collect();
        stats.rounds = tally.rounds;
    }
}

/// The error for a built-in rule that could not be compiled. The tests compile them all, so in a
/// release the only cause is a dictionary with no room for the rule's terms.
pub(crate) fn unreadable(error: NotationError) -> Error {
    Error::limit(error.to_string(), "split the data, and reason over each part with the schema")
}
