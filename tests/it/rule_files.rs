//! The user's own rules. `owl.rs` sets random ones against a naive engine.

use rdfs_reasoner::{Closure, Input, ReadOptions, Semantics, WriteOptions};

use crate::support::*;

const SWAP: &str = "PREFIX log: <http://www.w3.org/2000/10/swap/log#> \
    PREFIX math: <http://www.w3.org/2000/10/swap/math#> \
    PREFIX string: <http://www.w3.org/2000/10/swap/string#> ";

/// The rules start on line 2.
fn close_named(name: &str, own: &str, data: &str, rules: &str) -> Closure {
    let (mut reasoner, text) = (reasoner(rules), SWAP.to_owned() + &turtle(own));
    reasoner.load_rules([Input::reader(name, text.as_bytes())], &ReadOptions::new()).unwrap();
    load(&mut reasoner, data);
    reasoner.saturate().unwrap()
}

fn close(own: &str, data: &str, rules: &str) -> Closure {
    close_named("own.n3", own, data, rules)
}

fn inferred(closure: &Closure) -> Lines {
    written(closure, &WriteOptions::new().inferred_only(true))
}

#[test]
fn each_test_passes_just_the_terms_that_it_should() {
    let data = ":a :v 7 . :b :v '007'^^xsd:int . :c :v 7.5e0 . :d :v 6.9 . :e :v '7' . :f :v :g . :h :v 'NaN'^^xsd:double .
        :i :v '1831-05-01'^^xsd:date . :j :v 'AHU-7'@en . :k :v 'x AHU'^^xsd:token . :l :v 'seven'^^xsd:int .";
    for (test, passing) in [
        ("log:equalTo 7", "a"),
        ("log:notEqualTo 7", "bcdefhijkl"),
        ("math:equalTo 7", "ab"),
        ("math:notEqualTo 7", "cd"),
        ("math:lessThan 7", "d"),
        ("math:greaterThan 7", "c"),
        ("math:notLessThan 7", "abc"),
        ("math:notGreaterThan 7", "abd"),
        ("math:lessThan '1900-01-01'^^xsd:date", "i"),
        ("string:startsWith 'AHU'", "j"),
        ("string:endsWith '7'", "ej"),
        ("string:contains 'AHU'", "jk"),
    ] {
        let closure =
            close(&format!("{{ ?x :v ?v . ?v {test} }} => {{ ?x a :Yes }} ."), data, "none");
        let expected = String::from_iter(passing.chars().map(|it| format!(":{it} a :Yes .")));
        assert_eq!(inferred(&closure), lines(&expected), "{test}");
    }
}

#[test]
fn a_rule_may_have_no_premise_or_no_conclusion() {
    let own = "{} => { :a a :A } . { 1 math:lessThan 2 } => { :b a :A } . { 2 math:lessThan 1 } => { :c a :A } . { ?x a :A } => {} .";
    let closure = close(own, "", "none");
    assert_eq!(inferred(&closure), lines(":a a :A . :b a :A ."));
    assert_eq!(
        closure.explain(&closure.parse_triple(":b a :A").unwrap()).unwrap().steps().len(),
        1
    );
    assert_eq!(closure.stats().by_rule, [("own.n3:2", 2)]);
    assert!(closure.check(&Semantics::new()).unwrap().is_consistent());
}

#[test]
fn plain_triples_are_schema_but_rules_alone_make_none() {
    let rule = "{ ?x a :B } => { ?x :seen true } .";
    let with_triple = close(&format!(":A rdfs:subClassOf :B . {rule}"), ":x a :A .", "rhodf");
    assert_eq!(written(&with_triple, &WriteOptions::new()), lines(":x a :A, :B ; :seen true ."));
    assert_eq!(inferred(&close(rule, "", "axioms")).len(), 46);
}

#[test]
fn a_literal_that_a_rule_concludes_is_like_any_other() {
    let own =
        "{ ?x a :A } => { ?x :age 'old' } . { ?x :age ?v . ?v a xsd:string } => { ?x a :Vague } .";
    let mut closure = close(own, ":x a :A . :age rdfs:range xsd:int .", "GrdfD1,rdfs3");
    assert_eq!(inferred(&closure), lines(":x :age 'old' ; a :Vague ."));
    assert_says(&closure.check(&Semantics::new()).unwrap(), &["datatype-clash"]);
    closure.update([], [&closure.parse_triple(":x a :A").unwrap()]).unwrap();
    assert_eq!(closure.len(), 1);
    assert!(closure.check(&Semantics::new()).unwrap().is_consistent());
}

#[test]
fn a_rule_that_concludes_false_is_reported_by_its_line() {
    let own = "\n{ ?x :born ?b ; :died ?d .\n ?d math:lessThan ?b } => false .";
    let closure =
        close(own, ":odd :born 1849 ; :died 1760 . :fine :born 1760 ; :died 1849 .", "none");
    let report = closure.check(&Semantics::new()).unwrap();
    assert_eq!(Vec::from_iter(report.findings().iter().map(|it| it.rule())), [Some("own.n3:3")]);
    assert_says(&report, &[":odd :born 1849"]);
}

#[test]
fn the_name_of_a_file_stays_text() {
    let closure = close_named("a\"\u{1b}.n3", "{ ?x a :A } => { ?x a :B } .", ":x a :A .", "none");
    let proof = closure.explain(&closure.parse_triple(":x a :B").unwrap()).unwrap();
    assert_says(&proof.to_json(), &[r#""rule": "a\"\u001B.n3:2""#]);
    assert_says(&proof.to_dot(), &[r#"\na\"\\u{1b}.n3:2""#]);
    assert_says(&proof, &[r#"[a"\u{1b}.n3:2]"#]);
}

#[test]
fn thousands_of_rules_wake_each_other_in_turn() {
    let rule = |n| format!("{{ ?x a :C{n} ; :p ?y }} => {{ ?y a :C{} }} .\n", n + 1);
    let own = String::from_iter((0..2000).rev().map(rule));
    let data = String::from_iter((0..2000).map(|n| format!(":n{n} :p :n{} .\n", n + 1)));
    assert_eq!(inferred(&close(&own, &(data + ":n0 a :C0 ."), "none")).len(), 2000);
}

#[test]
fn a_rules_terms_outlast_the_sweeps_of_the_dictionary() {
    let mut closure = close("{ ?x :rare :Value } => { ?x a :Found } .", "", "none");
    for n in 0..100 {
        let triple = closure.parse_triple(&format!(":a :b '{n:0>2000}'")).unwrap();
        closure.update([&triple], []).unwrap();
        closure.update([], [&triple]).unwrap();
    }
    closure.update([&closure.parse_triple(":x :rare :Value").unwrap()], []).unwrap();
    assert_eq!(inferred(&closure), lines(":x a :Found ."));
}

#[test]
fn the_program_takes_rule_files_and_never_writes_over_one() {
    let folder = Folder::new();
    folder.save("own.n3", turtle("{ ?x :p ?y } => { ?y :q ?x } ."));
    folder.save("join.n3", turtle("{ ?x :p ?y . ?y :p ?z } => { ?x :q ?z } ."));
    folder.save("bad.n3", turtle("\n{ ?x :p ?y } => { ?x :q ?loose } ."));
    folder.save("a.ttl", turtle(":a :p :b ."));
    for stream in ["", "--stream"] {
        let output =
            folder.stdout(&format!("infer a.ttl --rules none --rule-file own.n3 {stream}"));
        assert_eq!(lines_of(&output), lines(":a :p :b . :b :q :a ."));
    }
    assert_says(&folder.refusal("infer a.ttl --rule-file bad.n3"), &["bad.n3:3", "loose"]);
    assert_says(
        &folder.refusal("infer a.ttl --rule-file join.n3 --stream"),
        &["join.n3:2", "--rules rdfs-plus"],
    );
    assert_says(&folder.refusal("infer a.ttl --rule-file own.n3 -o own.n3"), &["--rule-file"]);
    let no_rule = folder.run("infer a.ttl --rule-file a.ttl --count", "");
    assert_says(&String::from_utf8_lossy(&no_rule.stderr), &["holds no rule"]);
}

/// A task of the join hands in its conclusions in batches, and these need several.
#[test]
fn a_few_triples_may_have_very_many_conclusions() {
    let data = String::from_iter((0..300).map(|n| format!(":a{n} :p :m . :m :q :b{n} .\n")));
    let closure = close("{ ?x :p ?y . ?y :q ?z } => { ?x :r ?z } .", &data, "none");
    assert_eq!(closure.inferred().count(), 300 * 300);
}
