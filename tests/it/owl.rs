//! OWL 2 RL in every front of the library.

use std::num::NonZeroUsize;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use rdfs_reasoner::oxrdf::{Term, Triple};
use rdfs_reasoner::{
    Closure, ErrorKind, Input, ReadOptions, Regime, Rules, Semantics, WriteOptions,
};

use crate::naive_owl::{self, Graph, OWL, Rule, names, ontologies, to_lines, to_turtle};
use crate::support::*;

fn all(closure: &Closure) -> Lines {
    closure.iter().map(|triple| triple.to_string()).collect()
}

fn values(graph: &Graph) -> Vec<Triple> {
    quads(&to_turtle(graph)).into_iter().map(Triple::from).collect()
}

fn owl(text: &str, rules: &str) -> Closure {
    closure(&format!("{OWL}{text}"), rules)
}

fn inferred(text: &str, rules: &str) -> Lines {
    written(&owl(text, rules), &WriteOptions::new().inferred_only(true).skip_trivial(true))
}

/// As the naive engine writes it.
fn word(term: &Term) -> &'static str {
    let names =
        [("urn:x:", ""), (RDF, "rdf"), (RDFS, "rdfs"), ("http://www.w3.org/2002/07/owl#", "owl")];
    let word = match term {
        Term::NamedNode(node) => {
            let short = |(namespace, name)| {
                Some(format!("{name}:{}", node.as_str().strip_prefix(namespace)?))
            };
            names.into_iter().find_map(short).unwrap().replace("rdf:type", "a")
        }
        Term::Literal(literal) if literal.value() == "1" => "1".into(),
        other => other.to_string(),
    };
    word.leak()
}

/// All rules but eq-ref, or a random choice.
fn rule_names() -> impl Strategy<Value = Vec<&'static str>> {
    let usual = Vec::from_iter(names().into_iter().filter(|&name| name != "eq-ref"));
    prop_oneof![2 => Just(usual), 1 => subsequence(names(), 10..names().len())]
}

/// Rules of any shape. They start on line 2 of their file.
fn own_rules() -> impl Strategy<Value = Vec<Rule>> {
    let node = || prop_oneof![6 => select(&["?a", "?b", "?c"][..]), 1 => select(&[":x", ":A"][..])];
    let atom =
        (node(), select(&[":p", ":q", ":r", "a", "?c"][..]), node()).prop_map(<[&str; 3]>::from);
    let rule = (prop::collection::vec(atom.clone(), 1..4), atom);
    prop::collection::vec(rule, 0..3).prop_map(|rules| {
        let rule = |(name, (body, head)): (_, (Vec<[&'static str; 3]>, [&'static str; 3]))| {
            let is_bound =
                |word: &str| !word.starts_with('?') || body.as_flattened().contains(&word);
            Rule { name, head: vec![head.map(|it| if is_bound(it) { it } else { ":q" })], body }
        };
        ["own.n3:2", "own.n3:3"].into_iter().zip(rules).map(rule).collect()
    })
}

fn reasoner_with(names: &[&str], own: &[Rule]) -> rdfs_reasoner::Reasoner {
    let side =
        |atoms: &[[&str; 3]]| Vec::from_iter(atoms.iter().map(|it| it.join(" "))).join(" . ");
    let rules =
        own.iter().map(|it| format!("{{ {} }} => {{ {} }} .\n", side(&it.body), side(&it.head)));
    let mut reasoner = reasoner(&names.join(","));
    let text = turtle(&String::from_iter(rules));
    reasoner.load_rules([Input::reader("own.n3", text.as_bytes())], &ReadOptions::new()).unwrap();
    reasoner
}

fn close(graph: &Graph, names: &[&str], own: &[Rule]) -> Closure {
    let mut reasoner = reasoner_with(names, own);
    load(&mut reasoner, &to_turtle(graph));
    reasoner.saturate().unwrap()
}

fn expected(graph: &Graph, names: &[&'static str], own: &[Rule]) -> Graph {
    let names = Vec::from_iter(names.iter().copied().chain(own.iter().map(|rule| rule.name)));
    naive_owl::closure(graph, &names, own)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_closure_is_the_naive_one_and_each_proof_checks(graph in ontologies(), names in rule_names(), own in own_rules()) {
        let (closure, expected) = (close(&graph, &names, &own), expected(&graph, &names, &own));
        prop_assert_eq!(all(&closure), to_lines(&expected));

        let inferred = values(&(&expected - &graph));
        for goal in inferred.iter().step_by(inferred.len() / 12 + 1) {
            let proof = closure.explain(goal).unwrap();
            let triples = Vec::from_iter(proof.steps().iter().map(|step| step.triple().each_ref().map(word)));
            prop_assert_eq!(&proof.steps().last().unwrap().triple()[2], &goal.object);
            for (at, step) in proof.steps().iter().enumerate() {
                let premises = Graph::from_iter(step.premises().iter().map(|&it| triples[..at][it]));
                let allowed = match step.rule() {
                    "asserted" => graph.clone(),
                    rule => naive_owl::consequences(&premises, &[rule], &own),
                };
                prop_assert!(allowed.contains(&triples[at]), "step {} of\n{}", at, proof);
            }
        }
    }

    #[test]
    fn an_update_gives_what_a_fresh_run_gives(
        graph in ontologies().prop_map(Vec::from_iter).prop_shuffle(),
        names in rule_names(),
        own in own_rules(),
    ) {
        // A window moves over the triples, so each step adds two and removes one.
        let state = |step: usize| Graph::from_iter(graph.iter().take(graph.len() / 2 + 2 * step).skip(step).copied());
        let mut closure = close(&state(0), &names, &own);
        for step in 1..6 {
            let (before, after) = (state(step - 1), state(step));
            closure.update(&values(&(&after - &before)), &values(&(&before - &after))).unwrap();
            prop_assert_eq!(all(&closure), all(&close(&after, &names, &own)));
        }
    }

    #[test]
    fn a_stream_gives_the_closure_or_is_refused_by_name(graph in ontologies(), more in subsequence(names(), 0..3), own in own_rules(), is_full: bool) {
        let names = [&["rdfs-plus", if is_full { "full" } else { "none" }], &more[..]].concat();
        let parts = Vec::from_iter(graph.iter().map(|triple| turtle(&to_turtle([triple]))));
        let inputs = parts.iter().map(|text| Input::reader("part.ttl", text.as_bytes()));
        let stream = reasoner_with(&names, &own).stream(inputs, &ReadOptions::new());
        let mut bytes = Vec::new();
        match stream.with_piece_size(NonZeroUsize::MIN).write(&mut bytes, &WriteOptions::new()) {
            Ok(_) => {
                let lines = str::from_utf8(&bytes).unwrap().lines().map(|it| it.trim_end_matches(" .").into());
                prop_assert_eq!(lines.collect::<Lines>(), all(&close(&graph, &names, &own)));
            }
            Err(error) => {
                let mut culprits = more.iter().copied().chain(own.iter().map(|rule| rule.name));
                prop_assert!(bytes.is_empty() && culprits.any(|it| error.message().contains(it)), "{}", error);
            }
        }
    }
}

#[test]
fn the_sets_and_the_other_names() {
    let rules = |list: &str| list.parse::<Rules>().unwrap();
    assert_eq!(rules("prp-dom,prp-rng,prp-spo1,cax-sco,scm-sco,scm-spo"), Rules::RHODF);
    assert_eq!([rules("rdfs-plus"), rules("OWL-RL")], [Rules::RDFS_PLUS, Rules::OWL_RL]);
    assert_eq!(Rules::OWL_RL.union(Rules::RDFS_PLUS).union(Rules::SAME_AS), Rules::OWL_RL);
    assert_eq!(rules(&Rules::OWL_RL.to_string()), Rules::OWL_RL);
    assert_eq!(rules("eq-ref,-owl-rl").to_string(), "eq-ref");
    assert_says(&"rdfsplus".parse::<Rules>().unwrap_err(), &["the nearest is rdfs-plus"]);
    assert!(inferred(":p owl:inverseOf :q . :x :p :y .", "rhodf").is_empty());
}

#[test]
fn what_holds_of_anything_in_owl_is_trivial() {
    let text =
        ":A a owl:Class . :p a owl:ObjectProperty, owl:SymmetricProperty . :x a :A ; :p :y .";
    assert_eq!(inferred(text, "owl-rl,eq-ref"), lines(":y :p :x ."));
    assert_eq!(owl("", "prp-ap").len(), 9);
}

#[test]
fn a_literal_is_an_instance_of_a_filler_that_holds_its_value() {
    for (filler, members) in [
        ("xsd:byte", ":a a :R ."),
        ("xsd:string", ":c a :R ."),
        ("rdfs:Literal", ":a a :R . :b a :R . :c a :R ."),
    ] {
        let text = format!(
            ":R owl:onProperty :p ; owl:someValuesFrom {filler} . :a :p 5.0 . :b :p 500 . :c :p '5' . :d :p :e ."
        );
        assert_eq!(inferred(&text, "owl-rl"), lines(members), "{filler}");
    }
}

#[test]
fn a_cardinality_may_have_any_integer_type() {
    for (one, merges) in [
        ("1", true),
        ("'+01'^^xsd:byte", true),
        ("1.0", false),
        ("'1'", false),
        ("'1'^^xsd:token", false),
        ("2", false),
    ] {
        let text =
            format!(":R owl:onProperty :p ; owl:maxCardinality {one} . :x a :R ; :p :y, :z .");
        assert_eq!(!inferred(&text, "cls-maxc2").is_empty(), merges, "{one}");
    }
}

#[test]
fn each_rule_that_concludes_false_finds_its_contradiction_and_no_near_miss() {
    let restriction = ":R owl:onProperty :p . :x a :R . :y a :A .";
    let denial = ":n owl:sourceIndividual :x ; owl:assertionProperty :p";
    for (rule, axioms, fault, near_miss) in [
        ("eq-diff1", ":x owl:differentFrom :y .", ":x owl:sameAs :y", ":x owl:sameAs :z"),
        (
            "eq-diff2",
            "[] a owl:AllDifferent ; owl:members ( :x :y :z ) .",
            ":z owl:sameAs :x",
            ":z owl:sameAs :w",
        ),
        (
            "eq-diff3",
            ":n a owl:AllDifferent .",
            ":n owl:distinctMembers ( :x :y :x )",
            ":n owl:distinctMembers ( :x :y )",
        ),
        ("prp-irp", ":p a owl:IrreflexiveProperty .", ":x :p :x", ":x :p :y"),
        ("prp-asyp", ":p a owl:AsymmetricProperty . :x :p :y .", ":y :p :x", ":y :p :z"),
        ("prp-pdw", ":p owl:propertyDisjointWith :q . :x :p :y .", ":x :q :y", ":y :q :x"),
        (
            "prp-adp",
            "[] a owl:AllDisjointProperties ; owl:members ( :p :q :r ) . :x :p :y .",
            ":x :r :y",
            ":x :r :z",
        ),
        ("prp-npa1", &format!("{denial} ; owl:targetIndividual :y ."), ":x :p :y", ":x :p :z"),
        ("prp-npa2", &format!("{denial} ; owl:targetValue 1 ."), ":x :p 1", ":x :p 2"),
        ("cls-nothing2", ":A rdfs:subClassOf owl:Nothing .", ":x a :A", ":x a :B"),
        ("cls-com", ":A owl:complementOf :B . :x a :A .", ":x a :B", ":y a :B"),
        ("cls-maxc1", &format!("{restriction} :R owl:maxCardinality 0 ."), ":x :p :z", ":y :p :z"),
        (
            "cls-maxqc1",
            &format!("{restriction} :R owl:maxQualifiedCardinality 0 ; owl:onClass :A ."),
            ":x :p :y",
            ":x :p :z",
        ),
        (
            "cls-maxqc2",
            &format!("{restriction} :R owl:maxQualifiedCardinality 0 ; owl:onClass owl:Thing ."),
            ":x :p :z",
            ":y :p :z",
        ),
        ("cax-dw", ":A owl:disjointWith :B . :x a :A .", ":x a :B", ":y a :B"),
        (
            "cax-adc",
            "[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) . :x a :C .",
            ":x a :A",
            ":y a :A",
        ),
        ("dt-diff", ":p a owl:FunctionalProperty . :x :p 1 .", ":x :p 2", ":x :p '01'^^xsd:int"),
    ] {
        let check = |triple| {
            owl(&format!("{axioms} {triple} ."), "owl-rl").check(&Semantics::new()).unwrap()
        };
        let report = check(fault);
        let rules = Vec::from_iter(report.findings().iter().filter_map(|finding| finding.rule()));
        assert!(!report.is_consistent() && rules == [rule], "{rule}: {report}");
        assert_says(
            &report.to_json(),
            &[&format!(r#""code": "contradiction", "severity": "error", "rule": "{rule}""#)],
        );
        assert!(check(near_miss).is_consistent(), "{rule}");
    }
}

#[test]
fn a_contradiction_shows_the_input_that_leads_to_it_and_entails_everything() {
    let closure = owl(":A owl:disjointWith :B . :p rdfs:range :B . :x a :A . :y :p :x .", "owl-rl");
    assert_says(
        &closure.check(&Semantics::new()).unwrap(),
        &[":x a :B", ":y :p :x", ":p rdfs:range :B", "1 error"],
    );
    assert!(
        closure
            .entails(&values(&[[":no", ":such", ":triple"]].into()), &Semantics::new())
            .unwrap()
            .is_vacuous()
    );
}

#[test]
fn the_regime_brings_its_own_rules() {
    let semantics = Semantics::new().regime(Regime::OwlRl);
    for rules in ["none", "full,owl-rl,eq-ref"] {
        let closure = owl(":p owl:inverseOf :q . :x :p :y .", rules);
        let follows = values(&[[":y", ":q", ":x"], [":new", "owl:sameAs", ":new"]].into());
        assert!(closure.entails(&follows, &semantics).unwrap().holds());
        let fails = closure.entails(&values(&[[":q", "owl:inverseOf", ":p"]].into()), &semantics);
        assert_says(&fails.unwrap(), &["not entailed", "few new axioms"]);
    }
}

fn words(count: usize, word: impl Fn(usize) -> String) -> String {
    (0..count).map(word).collect()
}

#[test]
fn very_long_lists_give_their_rules_and_their_proofs() {
    let length = 5000;
    let [classes, properties] = ["C", "p"].map(|it| words(length, |n| format!(" :{it}{n}")));
    let data = words(length, |n| format!(":x a :C{n} . :n{n} :p{n} :n{} .\n", n + 1));
    let text = format!(
        ":All owl:intersectionOf ({classes} ) . :Any owl:unionOf ({classes} ) . :far owl:propertyChainAxiom ({properties} ) .\n{data}"
    );
    let closure = owl(&text, "cls-int1,cls-uni,prp-spo2");
    assert_eq!(closure.inferred().count(), 3);
    for (triple, premises) in [
        (":x a :All", 3 * length + 1),
        (":x a :Any", 2 * length + 2),
        (":n0 :far :n5000", 3 * length + 1),
    ] {
        let proof = closure.explain(&closure.parse_triple(triple).unwrap()).unwrap();
        assert_eq!(proof.steps().last().unwrap().premises().len(), premises, "{triple}");
    }
}

#[test]
fn a_list_with_exponentially_many_readings_is_not_read_in_each() {
    let cells = words(60, |n| {
        format!(
            ":l{n} rdf:first :a{n}, :b{n} ; rdf:rest :l{0}, :m{0} . :m{n} owl:sameAs :l{n} .\n",
            n + 1
        )
    });
    let cells = cells.replace(":l60, :m60", "rdf:nil");
    let data = words(60, |n| {
        format!(":x a :{0}{n} . :n{n} :a{n} :n{1} ; :b{n} :n{1} .\n", ["a", "b"][n % 2], n + 1)
    });
    let text = format!(
        ":All owl:intersectionOf :l0 . :far owl:propertyChainAxiom :l0 . :y a :a0 .\n{cells}{data}"
    );
    let closure = owl(&text, "same-as,cls-int1,prp-spo2");
    for (triple, holds) in [
        (":x a :All", true),
        (":y a :All", false),
        (":n0 :far :n60", true),
        (":n1 :far :n60", false),
    ] {
        assert_eq!(
            closure.explain(&closure.parse_triple(triple).unwrap()).is_some(),
            holds,
            "{triple}"
        );
    }
}

#[test]
fn an_empty_unended_or_cyclic_list_gives_no_rule() {
    for list in [
        "()",
        ":one . :one rdf:first :A",
        ":one . :one rdf:first :A ; rdf:rest :one",
        ":one . :one rdf:rest rdf:nil",
    ] {
        let text = format!(
            ":x a :A, :C . :C owl:unionOf {list} . :D owl:intersectionOf {list} . :E owl:oneOf {list} ."
        );
        assert_eq!(inferred(&text, "owl-rl"), Lines::new(), "{list}");
    }
}

#[test]
fn an_item_with_two_names_is_one_item() {
    let text = ":list rdf:first :y ; rdf:rest rdf:nil . :bag rdf:_1 :y . :x owl:sameAs :y .";
    let closure = owl(text, "same-as");
    assert!(closure.check(&Semantics::new()).unwrap().findings().is_empty());
    let list = closure.list(&closure.parse_term(":list").unwrap()).unwrap().unwrap();
    assert_eq!(list.iter().len(), 1);
}

#[test]
fn a_restriction_may_contain_itself() {
    let path = words(300, |n| format!(":n{n} :p :n{} .\n", n + 1));
    let text = format!(
        ":R owl:onProperty :p ; owl:someValuesFrom :R ; owl:intersectionOf ( :R :R ) . :n300 a :R .\n{path}"
    );
    assert_eq!(inferred(&text, "owl-rl").len(), 300);
}

#[test]
fn one_placeholder_merges_every_record_without_a_join_of_all_pairs() {
    let records = 30_000;
    let text = OWL.to_owned()
        + ":code a owl:InverseFunctionalProperty ."
        + &words(records, |n| format!(":r{n} :code 'unknown' .\n"));
    assert_eq!(closure(&text, "same-as").len(), (records * records + records + 1) as u64);

    let mut reasoner = reasoner("owl-rl");
    load(&mut reasoner, &text);
    let error = reasoner.saturate_for(&WriteOptions::new().max_triples(100_000).skip_trivial(true));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_long_chain_of_equalities_has_a_proof_in_about_as_many_steps() {
    // The links point both ways, so a proof needs symmetry at every other one.
    let links = words(400, |n| format!(":n{} owl:sameAs :n{} .\n", n + n % 2, n + 1 - n % 2));
    let closure = owl(&links, "same-as");
    let proof = closure.explain(&closure.parse_triple(":n0 owl:sameAs :n400").unwrap()).unwrap();
    assert!(proof.steps().len() < 4 * 400, "{} steps", proof.steps().len());
}

#[test]
fn a_reading_of_a_list_does_not_go_round_a_cycle() {
    let text = ":far owl:propertyChainAxiom :one .
        :one rdf:first :p ; rdf:rest :two, rdf:nil .
        :two rdf:first :q ; rdf:rest :one, :three .
        :three rdf:first :r ; rdf:rest rdf:nil .
        :a :p :b . :b :q :c . :c :p :d ; :r :e .";
    assert_eq!(inferred(text, "prp-spo2"), lines(":a :far :b, :e . :c :far :d ."));
}

#[test]
fn two_items_are_disjoint_only_if_one_reading_has_both() {
    let axiom = "[] a owl:AllDisjointClasses ; owl:members :one .
        :one rdf:first :A ; rdf:rest :two, :three .
        :two rdf:first :B ; rdf:rest rdf:nil .
        :three rdf:first :C ; rdf:rest rdf:nil .";
    for (classes, is_consistent) in [(":A, :B", false), (":A, :C", false), (":B, :C", true)] {
        let closure = owl(&format!("{axiom} :x a {classes} ."), "cax-adc");
        let report = closure.check(&Semantics::new()).unwrap();
        assert_eq!(report.is_consistent(), is_consistent, "{classes}");
    }
}

#[test]
fn two_values_differ_only_if_both_datatypes_are_recognized() {
    let closure = owl(":p a owl:FunctionalProperty . :x :p 1, true .", "owl-rl");
    for (datatypes, is_consistent) in [("xsd:integer", true), ("xsd:integer,xsd:boolean", false)] {
        let report = closure.check(&Semantics::new().datatypes(datatypes.parse().unwrap()));
        assert_eq!(report.unwrap().is_consistent(), is_consistent, "{datatypes}");
    }
}

#[test]
fn a_literal_neither_replaces_its_equal_nor_is_replaced() {
    let text = ":x owl:sameAs 1 . :a :p :x . :b :q 1 .";
    for rules in ["same-as", "eq-rep-o"] {
        assert!(all(&owl(text, rules)).is_disjoint(&lines(":a :p 1 . :b :q :x .")), "{rules}");
    }
}

#[test]
fn a_value_restriction_is_below_another_only_with_the_same_value() {
    let text = ":p rdfs:subPropertyOf :q . :R owl:onProperty :p ; owl:hasValue :x .
        :S owl:onProperty :q ; owl:hasValue :x . :T owl:onProperty :q ; owl:hasValue :y .";
    assert_eq!(inferred(text, "scm-hv"), lines(":R rdfs:subClassOf :S ."));
}

#[test]
fn a_universal_restriction_on_a_wider_property_is_the_narrower_class() {
    let text = ":p rdfs:subPropertyOf :q .
        :R owl:onProperty :p ; owl:allValuesFrom :A . :S owl:onProperty :q ; owl:allValuesFrom :A .";
    assert_eq!(inferred(text, "scm-avf2"), lines(":S rdfs:subClassOf :R ."));
}

#[test]
fn a_qualified_cardinality_merges_a_value_once_it_is_in_the_class() {
    let text = ":R owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :A .
        :x a :R ; :p :y, :z . :y a :A .";
    let merged = lines(&format!("{OWL} :y owl:sameAs :z . :z owl:sameAs :y ."));
    for rules in ["cls-maxqc3", "cls-maxqc3,same-as"] {
        let mut closure = owl(text, rules);
        assert!(all(&closure).is_disjoint(&merged), "{rules}");
        closure.update(&values(&[[":z", "a", ":A"]].into()), []).unwrap();
        assert!(all(&closure).is_superset(&merged), "{rules}");
    }
}
