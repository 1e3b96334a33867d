//! OWL axioms that the chosen rules leave unused, and the set of rules that would use them.

use rdfs_reasoner_io::{Phrase, Setting, phrase};
use rdfs_reasoner_rules::{AxiomKind, RuleSet};
use rdfs_reasoner_store::vocab::OWL;
use rdfs_reasoner_store::{Dictionary, Tables};

use crate::Rules;
use crate::closure::logic::Logic;

/// The sets that may be advised, the smallest first.
const SETS: [RuleSet; 3] = [RuleSet::RDFS_PLUS, RuleSet::SAME_AS, RuleSet::OWL_RL];
/// How many kinds of axiom a message names.
const MOST_NAMED: usize = 3;

/// Kinds of axiom that no rule of the closure uses, and that the input has.
#[derive(Default)]
pub(crate) struct UnusedAxioms(Vec<&'static AxiomKind>);

impl UnusedAxioms {
    /// Notes the unused kinds of axiom that these triples have.
    pub fn add(&mut self, triples: &Tables, dictionary: &Dictionary, logic: &Logic) {
        for kind in AxiomKind::possible_in(triples, dictionary) {
            let is_in_own_rule =
                || dictionary.find(&kind.term).is_some_and(|it| logic.own_terms().contains(it));
            if !logic.rules.0.intersects(kind.rules)
                && !self.0.iter().any(|known| known.term == kind.term)
                && kind.find(triples, dictionary).next().is_some()
                && !is_in_own_rule()
            {
                self.0.push(kind);
            }
        }
    }

    pub fn kinds(&self) -> &[&'static AxiomKind] {
        &self.0
    }

    /// The kinds, grouped by the smallest set of rules that uses them.
    pub fn by_set(&self) -> impl Iterator<Item = Self> + '_ {
        let of_set =
            |set| Self(self.0.iter().copied().filter(|kind| smallest_set(kind) == set).collect());
        SETS.into_iter().map(of_set).filter(|part| !part.0.is_empty())
    }

    pub fn problem(&self) -> String {
        let name =
            |kind: &&AxiomKind| format!("owl:{}", &kind.term[OWL.len() + 1..kind.term.len() - 1]);
        // The order of the table does not depend on how a stream was cut into pieces.
        let is_unused = |kind: &&AxiomKind| self.0.iter().any(|it| it.term == kind.term);
        let kinds = Vec::from_iter(AxiomKind::all().iter().filter(is_unused));
        let names = Vec::from_iter(kinds.iter().take(MOST_NAMED).map(name)).join(", ");
        let more = match kinds.len().saturating_sub(MOST_NAMED) {
            0 => String::new(),
            1 => " and 1 more kind of axiom".into(),
            count => format!(" and {count} more kinds of axiom"),
        };
        format!("the input has OWL that the chosen rules leave unused: {names}{more}")
    }

    /// Which rules to choose. It names the current ones too, since a list of rules replaces the one
    /// before.
    pub fn remedy(&self, chosen: Rules, is_stream: bool) -> Phrase {
        let added = self.0.iter().fold(RuleSet::NONE, |set, kind| set.with(smallest_set(kind)));
        // Each set includes the rules of `rhodf`, but those that the user took out are to stay out.
        let needed = chosen.0.with(added.without(chosen.taken_out()));
        let remedy =
            phrase!["to use it, pass ", (Setting::Rules, Rules(needed).to_short_list().as_str())];
        if is_stream && !RuleSet::RDFS_PLUS.contains(added) {
            return phrase![remedy, ", and leave out ", Setting::Stream];
        }
        remedy
    }
}

fn smallest_set(kind: &AxiomKind) -> RuleSet {
    SETS.into_iter().find(|set| set.intersects(kind.rules)).unwrap_or(RuleSet::OWL_RL)
}
