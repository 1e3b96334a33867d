//! The kinds of OWL axiom that the rules use, read off their table: each rule's first premise is
//! the axiom that it is about.

use std::sync::LazyLock;

use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_store::vocab::{OWL, TYPE};
use rdfs_reasoner_store::{Dictionary, IdSet, RowTable, Tables, Triple};

use super::set::RuleSet;
use crate::rule::{Comparison, Definition, Rule};

/// These rules start from what nearly every ontology says of its terms, and add only the trivial.
const OF_DECLARATIONS: [&str; 3] = ["scm-cls", "scm-op", "scm-dp"];
/// Looking through more predicates and classes than this takes longer than listing the kinds.
const MOST_LOOKED_THROUGH: usize = 1 << 12;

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

    /// All kinds, or none if a quick look shows that the triples have no predicate or class of OWL.
    /// The kinds are then not read off the rules, which would be a quarter of the work on a small
    /// file.
    pub fn possible_in(triples: &Tables, dictionary: &Dictionary) -> &'static [Self] {
        let [of_rows, of_pairs] = triples.predicate_lists();
        let classes = triples.types().map_or(&[][..], RowTable::keys);
        let may_have_owl = [of_rows, of_pairs, classes].into_iter().any(|terms| {
            terms.len() > MOST_LOOKED_THROUGH
                || terms.iter().any(|&term| is_of_owl(dictionary.text(term)))
        });
        if may_have_owl { Self::all() } else { &[] }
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
        if !is_of_owl(term) {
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

fn is_of_owl(term: &str) -> bool {
    term.strip_prefix('<').is_some_and(|iri| iri.starts_with(OWL))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kind_is_possible_wherever_it_is_found() {
        for kind in AxiomKind::all() {
            let mut dictionary = Dictionary::default();
            let one = "\"1\"^^<http://www.w3.org/2001/XMLSchema#integer>";
            let [node, one, term] =
                ["<urn:x>", one, &kind.term].map(|text| dictionary.intern(text).unwrap());
            let axiom = if kind.is_class { [node, TYPE, term] } else { [node, term, one] };
            let triples = Tables::from_iter([axiom]);
            assert!(kind.find(&triples, &dictionary).eq([axiom]), "{}", kind.term);
            assert!(!AxiomKind::possible_in(&triples, &dictionary).is_empty(), "{}", kind.term);

            let without_owl = Tables::from_iter([[node, TYPE, node], [node, node, term]]);
            assert!(AxiomKind::possible_in(&without_owl, &dictionary).is_empty());
        }
    }
}
