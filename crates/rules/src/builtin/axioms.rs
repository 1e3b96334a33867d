//! The kinds of OWL axiom that the rules use, read off their table: each rule's first premise is
//! the axiom that it is about.

use std::sync::LazyLock;

use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_store::vocab::{OWL, TYPE};
use rdfs_reasoner_store::{Dictionary, IdSet, Tables, Triple};

use super::set::RuleSet;
use crate::rule::{Comparison, Definition, Rule};

/// These rules start from what nearly every ontology says of its terms, and add only the trivial.
const OF_DECLARATIONS: [&str; 3] = ["scm-cls", "scm-op", "scm-dp"];

/// All triples that have one predicate of OWL, or that give one class of OWL as a type.
#[derive(Debug)]
pub struct AxiomKind {
    /// That predicate or class, in canonical N-Triples.
    pub term: String,
    is_class: bool,
    /// The rules that use such axioms.
    pub rules: RuleSet,
    /// For each of those rules, the tests that it makes of the object. An axiom that passes the
    /// tests of no rule, such as a cardinality of 2, is not used.
    tests: Vec<Vec<Comparison>>,
}

impl AxiomKind {
    /// In the order of the table of rules.
    pub fn all() -> &'static [Self] {
        static KINDS: LazyLock<Vec<AxiomKind>> = LazyLock::new(AxiomKind::read_off_rules);
        &KINDS
    }

    fn read_off_rules() -> Vec<Self> {
        let mut dictionary = Dictionary::default();
        let mut kinds: Vec<Self> = Vec::new();
        // This cannot fail: the tests parse every built-in rule, and a new dictionary has room.
        for rule in RuleSet::OWL.rules(&mut dictionary).unwrap_or_default() {
            let Some(new) = Self::of(&rule, &dictionary) else { continue };
            match kinds.iter_mut().find(|known| known.term == new.term) {
                Some(known) => {
                    known.rules = known.rules.with(new.rules);
                    known.tests.extend(new.tests);
                }
                None => kinds.push(new),
            }
        }
        kinds
    }

    fn of(rule: &Rule, dictionary: &Dictionary) -> Option<Self> {
        let (term, is_class, tests) = match &rule.definition {
            _ if OF_DECLARATIONS.contains(&rule.name) => return None,
            Definition::Terms(_) => return None,
            Definition::Lists(family) => (family.predicate, false, Vec::new()),
            Definition::Triples(implication) => match *implication.body.first()? {
                [_, Slot::Constant(TYPE), class] => (class.constant()?, true, Vec::new()),
                [_, predicate, object] => {
                    let of_object =
                        implication.tests.iter().filter(|it| it.operands == [object; 2]);
                    (predicate.constant()?, false, of_object.map(|it| it.comparison).collect())
                }
            },
        };
        let term = dictionary.text(term);
        if !term[1..].starts_with(OWL) {
            return None;
        }
        let rules = RuleSet::named(rule.name)?;
        Some(Self { term: term.into(), is_class, rules, tests: vec![tests] })
    }

    /// The axioms of this kind among the triples.
    pub fn find<'a>(
        &'a self,
        triples: &'a Tables,
        dictionary: &'a Dictionary,
    ) -> impl Iterator<Item = Triple> + 'a {
        let pattern = dictionary.find(&self.term).map(|term| match self.is_class {
            true => [None, Some(TYPE), Some(term)],
            false => [None, Some(term), None],
        });
        let no_datatypes = IdSet::default();
        let is_used = move |&[_, _, object]: &Triple| {
            let passes = |test: &Comparison| test.holds([object; 2], dictionary, &no_datatypes);
            self.tests.iter().any(|tests| tests.iter().all(passes))
        };
        pattern.into_iter().flat_map(|pattern| triples.matching(pattern)).filter(is_used)
    }
}
