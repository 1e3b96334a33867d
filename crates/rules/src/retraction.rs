//! What no longer follows once triples are withdrawn, by the backward/forward method.
//!
//! Forward, whatever one rule derives from a lost triple is *doubted*. Backward, a doubted triple
//! is *lost* only if the search finds no proof of it from what is still given. Proofs are never
//! circular, so a cycle cannot hold itself up.
//!
//! Deleting first and deriving again would not do: under the full rules, nearly all of a closure
//! follows in a few steps from any one triple.

use rdfs_reasoner_store::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF};
use rdfs_reasoner_store::{Builder, IdSet, Tables};

use crate::Prover;
use crate::search::Search;

/// About the fewest look-ups that deciding a triple takes, on average.
const LEAST_EFFORT: u64 = 12;

impl<'a> Prover<'a> {
    /// The triples of the closure that do not hold without `withdrawn`, which are given ones.
    ///
    /// `None` if finding them takes more than `budget` look-ups.
    pub fn retract(mut self, withdrawn: &'a Tables, budget: u64) -> Option<Tables> {
        self.withdrawn = Some(withdrawn);
        let is_affordable = |doubts: u64| {
            self.effort.get().saturating_add(doubts.saturating_mul(LEAST_EFFORT)) <= budget
        };
        let (layers, mut search) = (Vec::from_iter(self.layers()), Search::new(&self));
        let step = |from: &Tables, is_input| {
            is_affordable(from.len() + edges_above(&layers, from))
                .then(|| self.evaluator.step(&layers, from, is_input))
        };
        let mut doubted = step(withdrawn, true)?;
        doubted.unite(withdrawn.clone());
        let mut lost = Tables::default();
        while !doubted.is_empty() {
            is_affordable(doubted.len()).then_some(())?;
            let mut unproved = Builder::default();
            for triple in doubted.iter().filter(|&triple| self.holds(triple)) {
                if !search.decide(triple, budget)? {
                    unproved.add(triple);
                }
            }
            let unproved = unproved.build();
            doubted = step(&unproved, false)?;
            lost.unite(unproved);
            doubted.subtract(&lost);
        }
        Some(lost)
    }
}

/// How many hierarchy triples start below the edges of `lost`. All those would be doubted, and in
/// a deep hierarchy just listing them takes as long as closing it.
fn edges_above(layers: &[&Tables], lost: &Tables) -> u64 {
    let count = |hierarchy| {
        let edges = lost.hierarchy(hierarchy).iter();
        let sources = edges.filter(|&(node, above)| above.len() > 1 || !above.contains(node));
        let sources = IdSet::from_sorted(sources.map(|(node, _)| node));
        let tables =
            layers.iter().map(|layer| layer.hierarchy(hierarchy)).filter(|_| !sources.is_empty());
        let below = tables.flat_map(|table| {
            let nodes = Vec::from_iter(table.keys_of_any(&sources).iter());
            nodes.into_iter().filter_map(|node| table.get(node))
        });
        below.map(IdSet::len).sum::<u64>()
    };
    count(SUB_CLASS_OF) + count(SUB_PROPERTY_OF)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::sample::subsequence;
    use proptest::test_runner::{Config, RngSeed};
    use rdfs_reasoner_store::vocab::*;
    use rdfs_reasoner_store::{Dictionary, Triple};

    use super::*;
    use crate::{Evaluator, Rule, RuleSet, Tally, quoted};

    /// The vocabulary, then three IRIs, two `rdf:_n`, a blank node, two literals, two triple terms.
    fn dictionary() -> Dictionary {
        let mut dictionary = Dictionary::default();
        let (two, three) = (format!("<{RDF}_2>"), format!("<{RDF}_3>"));
        let terms = ["<a:a>", "<a:b>", "<a:c>", &two, &three, "_:n", "\"s\"", "\"s\"@ar--rtl"];
        let [a, b, _, two, .., text] = terms.map(|term| dictionary.intern(term).unwrap());
        let inner = dictionary.intern_triple_term([a, two, text]).unwrap();
        dictionary.intern_triple_term([b, b, inner]).unwrap();
        dictionary
    }

    fn triples() -> impl Strategy<Value = Vec<(Triple, bool)>> {
        let own = IRIS.len() as Id;
        let subject = prop_oneof![2 => own..own + 6, 1 => 0..=DIR_LANG_STRING, 1 => 0..own];
        let predicate = prop_oneof![2 => 0..=RANGE, 1 => own..own + 5];
        let object = prop_oneof![2 => own..own + 10, 1 => 0..=DIR_LANG_STRING, 1 => 0..own];
        let triple = (subject, predicate, object).prop_map(Triple::from);
        prop::collection::vec((triple, prop::bool::weighted(0.3)), 1..16)
    }

    proptest! {
        #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn what_is_lost_is_what_a_fresh_run_lacks(triples in triples(), off in subsequence(&Rule::ALL, 0..8)) {
            let (dictionary, datatypes) = (&dictionary(), &IdSet::from_sorted([STRING, LANG_STRING]));
            let rules = RuleSet::of(&Rule::ALL).without(RuleSet::of(&off));
            let evaluator = Evaluator { dictionary, rules, datatypes, is_cancelled: None };
            let close = |given: &Tables| evaluator.close(&[], given.clone(), &mut Tally::default());
            let given = Tables::from_iter(triples.iter().map(|it| it.0));
            let withdrawn = Tables::from_iter(triples.iter().filter(|it| it.1).map(|it| it.0));

            let (before, after) = (close(&given), close(&given.clone().without([&withdrawn])));
            let (layers, quoted) = ([&given, &before.clone().without([&given])], quoted(&given, dictionary));
            let prover = || Prover::new(evaluator, &layers[..1], &layers[1..], &quoted);
            let lost = prover().retract(&withdrawn, u64::MAX).unwrap();
            prop_assert_eq!(BTreeSet::from_iter(lost.iter()), BTreeSet::from_iter(before.without([&after]).iter()));
            prop_assert!(withdrawn.is_empty() || prover().retract(&withdrawn, 1).is_none());
        }
    }
}
