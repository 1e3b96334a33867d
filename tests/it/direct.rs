use proptest::prelude::*;
use rdfs_reasoner::{ErrorKind, GraphMode, Input, ReadOptions, Reasoner, WriteOptions};

use crate::naive::to_turtle;
use crate::strategies::{ground, hierarchy, rules, tangle};
use crate::support::*;

fn direct() -> WriteOptions {
    WriteOptions::new().direct(true)
}

/// Those of `lines` that the definition keeps, judged on `closure`.
fn by_definition(lines: &Lines, closure: &Lines) -> Lines {
    let [type_, classes, properties] =
        [format!("<{RDF}type>"), format!("<{RDFS}subClassOf>"), format!("<{RDFS}subPropertyOf>")];
    let holds = |s: &str, p: &str, o: &str| closure.contains(&format!("{s} {p} {o}"));
    let is_below = |p: &str, a: &str, b: &str| holds(a, p, b) && !holds(b, p, a);
    let subjects =
        Lines::from_iter(closure.iter().filter_map(|it| Some(it.split_once(' ')?.0.into())));
    let is_kept = |line: &&String| {
        let [s, p, o] = Vec::from_iter(line.splitn(3, ' '))[..] else { unreachable!() };
        !subjects.iter().filter(|term| term.starts_with('<')).any(|between| {
            p == type_ && holds(s, p, between) && is_below(&classes, between, o)
                || [&*classes, &properties].contains(&p)
                    && is_below(p, s, between)
                    && is_below(p, between, o)
        })
    };
    lines.iter().filter(is_kept).cloned().collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn it_keeps_what_the_definition_does(graph in prop_oneof![tangle(), hierarchy()], rules in rules()) {
        let closure = closure(&to_turtle(&graph), &rules.to_string());
        let all = written(&closure, &WriteOptions::new());
        prop_assert_eq!(written(&closure, &direct()), by_definition(&all, &all));
    }

    #[test]
    fn it_is_judged_with_the_schema_that_is_not_written(data in hierarchy(), schema in hierarchy(), rules in rules()) {
        let (data, schema) = (to_turtle(&data), to_turtle(&schema));
        let mut reasoner = Reasoner::new().with_rules(rules);
        reasoner.load_schema([Input::reader("s.ttl", turtle(&schema).as_bytes())], &ReadOptions::new()).unwrap();
        load(&mut reasoner, &data);
        let apart = reasoner.saturate().unwrap();
        let together = written(&closure(&(data + &schema), &rules.to_string()), &WriteOptions::new());
        prop_assert_eq!(written(&apart, &direct()), by_definition(&written(&apart, &WriteOptions::new()), &together));
    }

    #[test]
    fn separate_graphs_are_each_judged_alone(g in hierarchy(), h in ground(), rules in rules()) {
        let output = |text: &str| {
            let mut reasoner = Reasoner::new().with_rules(rules).with_graph_mode(GraphMode::Separate);
            load(&mut reasoner, text);
            written(&reasoner.saturate().unwrap(), &direct())
        };
        let (g, h) = (to_turtle(&g), to_turtle(&h));
        let mut expected = Lines::from_iter(output(&g).iter().map(|line| format!("{line} <urn:x:g>")));
        expected.extend(output(&h));
        prop_assert_eq!(output(&format!(":g {{ {g} }} {h}")), expected);
    }
}

#[test]
fn equivalent_classes_both_stay_and_a_restriction_hides_nothing() {
    let text = ":x a :A, :C . :A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :A .";
    let kept = written(&closure(text, "rhodf"), &direct());
    assert!(kept.is_superset(&lines(":x a :A, :B . :B rdfs:subClassOf :C .")));
    assert!(kept.is_disjoint(&lines(":x a :C .")));

    let closure = closure(":x a [ rdfs:subClassOf :B ] . :B rdfs:subClassOf :C .", "rhodf");
    assert_eq!(written(&closure, &direct().inferred_only(true)), lines(":x a :B ."));
}

#[test]
fn named_graphs_lose_their_indirect_statements_too() {
    let closure = closure(":g { :x a :A, :B } :A rdfs:subClassOf :B .", "rhodf");
    assert_eq!(written(&closure, &direct()), lines(":g { :x a :A } :A rdfs:subClassOf :B ."));
}

#[test]
fn the_limit_counts_only_what_is_direct() {
    let chain: String = (0..200).map(|n| format!(":C{n} rdfs:subClassOf :C{} . ", n + 1)).collect();
    let count = |most| {
        let mut reasoner = reasoner("rhodf");
        load(&mut reasoner, &format!("{chain} :C0 rdfs:subClassOf :C9 ."));
        let options = direct().max_triples(most);
        reasoner.saturate_for(&options)?.count(&options)
    };
    assert_eq!(count(200).unwrap(), 200);
    assert_eq!(count(199).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn it_neither_streams_nor_takes_statements_out_of_an_input() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(":x a :A, :B . :A rdfs:subClassOf :B ."));
    folder.save("b.ttl", turtle(":x a :A . :A rdfs:subClassOf :B ."));
    assert_says(&folder.refusal("infer a.ttl --direct --stream"), &["--direct", "--stream"]);
    assert_says(&folder.refusal("infer a.ttl --direct -o a.ttl"), &["--direct", "would be lost"]);
    folder.stdout("infer b.ttl --direct -o b.ttl");
}
