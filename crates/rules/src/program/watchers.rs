//! Which rules read which tables, so that a rule sleeps until one of its own has grown.

use std::collections::BTreeMap;

use rdfs_reasoner_store::join::Atom;
use rdfs_reasoner_store::join::Slot::Constant;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, Tables, sorted};

/// Rules are known by their positions in the program.
#[derive(Clone, Debug)]
pub(crate) struct Watchers {
    of_predicates: Index,
    of_classes: Index,
    /// The rules that have a variable for a predicate.
    of_everything: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Index {
    /// Ascending.
    keys: Vec<Id>,
    rules: Vec<Vec<usize>>,
}

impl Watchers {
    /// Takes each premise, with its rule.
    pub fn new(premises: impl Iterator<Item = (usize, Atom)>) -> Self {
        let mut of_predicates: BTreeMap<Id, Vec<usize>> = BTreeMap::new();
        let mut of_classes: BTreeMap<Id, Vec<usize>> = BTreeMap::new();
        let mut of_everything = Vec::new();
        for (rule, premise) in premises {
            let rules = match premise {
                [_, Constant(TYPE), Constant(class)] => of_classes.entry(class).or_default(),
                [_, Constant(predicate), _] => of_predicates.entry(predicate).or_default(),
                _ => &mut of_everything,
            };
            if rules.last() != Some(&rule) {
                rules.push(rule);
            }
        }
        let index = |map: BTreeMap<Id, Vec<usize>>| {
            let (keys, rules) = map.into_iter().unzip();
            Index { keys, rules }
        };
        Self { of_predicates: index(of_predicates), of_classes: index(of_classes), of_everything }
    }

    /// The rules that read a table which these triples are in. A rule may come more than once.
    pub fn woken_by<'a>(&'a self, triples: &'a Tables) -> impl Iterator<Item = usize> {
        let classes = triples.types().map_or(&[][..], |types| types.keys());
        let [rows, pairs] = triples.predicate_lists();
        let of_everything = if triples.is_empty() { &[][..] } else { &self.of_everything };
        [(&self.of_predicates, rows), (&self.of_predicates, pairs), (&self.of_classes, classes)]
            .into_iter()
            .flat_map(|(index, keys)| {
                sorted::common(&index.keys, keys).flat_map(|(at, _)| &index.rules[at])
            })
            .chain(of_everything)
            .copied()
    }
}
