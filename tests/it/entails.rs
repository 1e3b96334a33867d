use proptest::prelude::*;
use rdfs_reasoner::oxrdf::Triple;
use rdfs_reasoner::{
    Datatypes, Entailment, ErrorKind, Input, ReadOptions, Regime, Result, Rules, Semantics,
};

use crate::naive::{self, Graph, to_turtle};
use crate::strategies::tangle;
use crate::support::*;

fn ask(premise: &str, conclusion: &str, semantics: &Semantics) -> Result<Entailment> {
    closure(premise, "full")
        .entails(&Vec::from_iter(quads(conclusion).into_iter().map(Triple::from)), semantics)
}

#[test]
fn rdfs_entailment_goes_by_value() {
    for (premise, conclusion, holds) in [
        ("", ":z a rdfs:Resource . rdf:_7 rdfs:subPropertyOf rdfs:member . [] a xsd:gDay .", true),
        ("", ":z a rdfs:Class .", false),
        ("", "xsd:int rdfs:subClassOf xsd:long .", false),
        (
            ":x :p 7 .",
            ":x :p '007'^^xsd:byte, 7.0, [ a xsd:positiveInteger, rdfs:Literal ] .",
            true,
        ),
        (":x :p 7 .", ":x :p [ a xsd:negativeInteger ] .", false),
        (":x :p 7 . :y :p 07 .", ":x :p _:v . :y :p _:v .", true),
        (":x :p 'a'^^xsd:token .", ":x :p 'a', [ a xsd:NCName ] .", true),
        (
            ":x :p <<( :a :b <<( :c :d 07 )>> )>>, 7 .",
            ":x :p <<( _:a :b <<( :c :d 7.0 )>> )>>, [ a rdfs:Proposition ] .",
            true,
        ),
        (":x :p <<( :a :b :c )>> .", ":x :p <<( _:n :b _:n )>> .", false),
        (":p rdfs:subPropertyOf [ rdfs:range :C ] . :x :p 'a' .", ":x :p [ a :C ] .", true),
        ("_:n :p :a . _:m :q :a .", "_:n :q :a .", true),
    ] {
        let answer = ask(premise, conclusion, &Semantics::new()).unwrap();
        assert_eq!(
            (answer.holds(), answer.is_vacuous()),
            (holds, false),
            "{premise} ⊨ {conclusion}"
        );
    }
}

#[test]
fn a_literal_that_a_rule_concludes_compares_by_value() {
    let rule = turtle("{ ?x :p ?y } => { ?x :q 07 ; :r 007 } .");
    let mut reasoner = reasoner("full");
    load(&mut reasoner, ":a :p :b ; :n 7 .");
    reasoner.load_rules([Input::reader("r.n3", rule.as_bytes())], &ReadOptions::new()).unwrap();
    let conclusion = quads(":a :q 07, 7.0 ; :r 007, 7 .").into_iter().map(Triple::from);
    let answer =
        reasoner.saturate().unwrap().entails(&Vec::from_iter(conclusion), &Semantics::new());
    assert_eq!(answer.unwrap().failing(), []);
}

#[test]
fn each_regime_knows_more_than_the_one_before() {
    let regimes =
        [Regime::Simple, Regime::Rdf, Regime::Rdfs].map(|regime| Semantics::new().regime(regime));
    for (conclusion, first) in [
        ("[] :p [] .", 0),
        (":p a rdf:Property . rdf:_9 a rdf:Property . :x :p 01 .", 1),
        (":x a rdfs:Resource .", 2),
    ] {
        assert_eq!(
            regimes.iter().position(|it| ask(":x :p 1 .", conclusion, it).unwrap().holds()),
            Some(first),
            "{conclusion}"
        );
    }
    assert!(
        !ask(":x :p 1 .", ":x :p 01 .", &Semantics::new().datatypes(Datatypes::NONE))
            .unwrap()
            .holds()
    );
}

#[test]
fn an_inconsistent_input_entails_everything() {
    for premise in [":x :p 'twelve'^^xsd:integer .", "xsd:decimal rdfs:subClassOf xsd:integer ."] {
        let answer = ask(premise, ":moon a :Cheese .", &Semantics::new()).unwrap();
        assert!(answer.holds() && answer.is_vacuous());
    }
}

#[test]
fn the_failing_triples_are_named() {
    let failing = |conclusion| {
        let answer = ask(":x a :A . :y a :B .", conclusion, &Semantics::new()).unwrap();
        Lines::from_iter(answer.failing().iter().map(Triple::to_string))
    };
    assert_eq!(failing(":x a :A, :B . _:n a :A, :C ."), lines(":x a :B . _:n a :C ."));
    assert_eq!(failing(":x a :A . _:n a :A, :B ."), lines("_:n a :A, :B ."));
}

#[test]
fn long_lists_and_wide_trees_match_within_a_small_budget() {
    let list = format!(":s :p ({}) .", " 1".repeat(20_000));
    assert!(ask(&list, &list, &Semantics::new().max_steps(100_000)).unwrap().holds());
    // Thirty branches with two matches each, and one with none.
    let branches: String = (0..30).map(|n| format!(":p{n} [], [] ; ")).collect();
    let (premise, conclusion) = (
        format!("[ a :R; {branches} :q :a, :b, :c ] . :d :r 1, 2, 3 ."),
        format!("[ a :R; {branches} :q [ :r [] ] ] ."),
    );
    assert!(!ask(&premise, &conclusion, &Semantics::new().max_steps(1000)).unwrap().holds());
}

#[test]
fn a_wide_tree_is_matched_from_its_leaves() {
    let tree = |root: &str| {
        (0..400)
            .map(|n| format!("_:{root} :has _:{root}{n} . _:{root}{n} :v [ :w {n} ] ."))
            .collect::<String>()
    };
    assert!(ask(&tree("a"), &tree("b"), &Semantics::new().max_steps(5000)).unwrap().holds());
}

#[test]
fn a_part_of_the_input_needs_no_search() {
    let tangle: String =
        (0..600).map(|n| format!("_:n{} :knows _:n{} .", n % 200, n * n % 199)).collect();
    assert!(ask(&tangle, &tangle, &Semantics::new().max_steps(0)).unwrap().holds());
}

#[test]
fn a_hard_match_stops_at_its_budget() {
    let clique = |kind: &str, size| {
        let pairs = (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).filter(|(a, b)| a != b);
        pairs.map(|(a, b)| format!("{kind}{a} :differs {kind}{b} .")).collect::<String>()
    };
    let error = ask(&clique(":c", 11), &clique("_:n", 12), &Semantics::new().max_steps(10_000))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_says(&error, &["limit", "Semantics::max_steps"]);
}

fn edges(nodes: &'static [&'static str], most: usize) -> impl Strategy<Value = Graph> {
    let pick = |choices: &'static [&str]| prop::sample::select(choices).prop_map(String::from);
    prop::collection::btree_set([pick(nodes), pick(&[":p", ":q"]), pick(nodes)], 1..most)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn matching_agrees_with_trying_every_assignment(premise in edges(&[":a", ":b", ":c"], 9), conclusion in edges(&[":a", "_:0", "_:1", "_:2", "_:3"], 6)) {
        let expected = (0..81usize).any(|assignment| {
            let value = |term: &String| term.strip_prefix("_:").map_or(term.clone(), |n| [":a", ":b", ":c"][assignment / 3usize.pow(n.parse().unwrap()) % 3].into());
            conclusion.iter().all(|triple| premise.contains(&triple.each_ref().map(value)))
        });
        let answer = ask(&to_turtle(&premise), &to_turtle(&conclusion), &Semantics::new().regime(Regime::Simple));
        prop_assert_eq!(answer.unwrap().holds(), expected);
    }

    #[test]
    fn a_graph_entails_its_closure(graph in tangle()) {
        prop_assert!(ask(&to_turtle(&graph), &to_turtle(&naive::closure(&graph, Rules::FULL)), &Semantics::new()).unwrap().holds());
    }
}
