use std::collections::{BTreeMap, BTreeSet};

use rdfs_reasoner::{Closure, ErrorKind, GraphMode, QueryOptions, Result, ResultsOptions};

use crate::support::*;

fn run(closure: &Closure, sparql: &str, format: &str) -> Result<String> {
    let mut text = Vec::new();
    closure
        .query(sparql)?
        .write(&mut text, &ResultsOptions::new().format(format.parse()?).fold_lists(true))?;
    Ok(String::from_utf8(text).unwrap().replace("urn:x:", ""))
}

fn rows(closure: &Closure, sparql: &str) -> Vec<String> {
    let mut rows =
        Vec::from_iter(run(closure, sparql, "csv").unwrap().lines().skip(1).map(String::from));
    rows.sort();
    rows
}

#[test]
fn the_default_graph_is_the_closure_without_its_generalized_triples() {
    let closure =
        closure(":p rdfs:range :A . :A rdfs:subClassOf :B . :g { :x :p :y, 'text' }", "full");
    assert_eq!(rows(&closure, "SELECT ?x { ?x a :B }"), ["y"]);
    assert_eq!(
        rows(&closure, "SELECT ?x ?n { VALUES ?n { :new } ?x :p :y OPTIONAL { ?x ?n ?z } }"),
        ["x,new"]
    );
    assert_eq!(rows(&closure, "SELECT ?g { GRAPH ?g { ?x a :B } }"), [""; 0]);
    assert_eq!(
        run(&closure, "CONSTRUCT { ?x :is :b } { ?x a :B, ?c }", "nt").unwrap(),
        "<y> <is> <b> .\n"
    );
    assert_says(
        &run(&closure, "DESCRIBE :x", "turtle").unwrap(),
        &[":x a rdfs:Resource ;", ":p :y, \"text\""],
    );
}

#[test]
fn every_pattern_finds_its_quads_in_small_and_large_graphs() {
    let all = Vec::from_iter((0..900).map(|n| {
        [
            format!("g{}", (n % 9).min(3) / 2),
            format!("s{}", n % 2),
            format!("p{}", n % 7),
            format!("o{}", n % 401),
        ]
    }));
    let closure = closure(
        &all.iter()
            .map(|[g, s, p, o]| format!(":{g} {{ :{s} :{p} :{o} }} :s0 :p0 :o1 ."))
            .collect::<String>(),
        "none",
    );
    for (bound, probe) in (0..16).flat_map(|bound| [(bound, &all[0]), (bound, &all[4])]) {
        let is_bound = |at: usize| bound >> at & 1 == 1;
        let [g, s, p, o] = [0, 1, 2, 3]
            .map(|at| if is_bound(at) { format!(":{}", probe[at]) } else { format!("?v{at}") });
        let expected = all
            .iter()
            .filter(|quad| (0..4).all(|at| !is_bound(at) || quad[at] == probe[at]))
            .count();
        let sparql = format!("SELECT (COUNT(*) AS ?n) {{ GRAPH {g} {{ {s} {p} {o} }} }}");
        assert_eq!(rows(&closure, &sparql), [expected.to_string()], "{sparql}");
    }
}

#[test]
fn text_stays_text_in_every_format() {
    let closure = closure(r#":s :p '=1+1;"<a>"\n'; :n -5 ."#, "none");
    for (format, cells) in [
        ("tsv", "\n\"=1+1;\\\"<a>\\\"\\n\"\t\t-5\n"),
        ("csv", "\r\n\"=1+1;\"\"<a>\"\"\n\",,-5\r\n"),
        ("spreadsheet", "\u{FEFF}v,none,n\r\n\"'=1+1;\"\"<a>\"\"\n\",,-5\r\n"),
        ("json", r#"{"v": {"type": "literal", "value": "=1+1;\"<a>\"\n"}, "n": {"#),
        ("xml", "<literal>=1+1;\"&lt;a&gt;\"\n</literal></binding><binding name=\"n\">"),
    ] {
        assert_says(
            &run(&closure, "SELECT ?v ?none ?n { :s :p ?v; :n ?n }", format).unwrap(),
            &[cells],
        );
    }
    assert_eq!(
        run(&closure, "SELECT ('\\u0001' AS ?v) {}", "xml").unwrap_err().kind(),
        ErrorKind::Unwritable
    );
}

#[test]
fn a_list_is_one_value_unless_it_is_broken() {
    let closure = closure(":s :p ( :a ( 1 ) ) ; :q _:bad . _:bad rdf:first 1 .", "none");
    let fold = |format| run(&closure, "SELECT ?l ?bad { :s :p ?l; :q ?bad }", format).unwrap();
    assert_says(&fold("tsv"), &["( <a> ( 1 ) )\t_:bad"]);
    assert_says(&fold("xml"), &["<list><uri>a</uri><list><literal"]);
    assert_says(
        &fold("json"),
        &[r#"{"type": "list", "value": [{"type": "uri", "value": "a"}, {"type": "list""#],
    );
}

#[test]
fn a_query_that_cannot_run_says_where_and_why() {
    let closure = closure(":s :service 'SERVICE' .", "none");
    assert_eq!(
        rows(&closure, "SELECT ?service { :s :service ?service, 'SERVICE' } # SERVICE"),
        ["SERVICE"]
    );
    assert!(
        rows(
            &closure,
            r"PREFIX service.x: <urn:> SELECT * { ?s :a\/service service.x:it\'s, 'service' }"
        )
        .is_empty()
    );
    for (sparql, says) in [
        ("SELECT * {\n SERVICE SILENT <urn:x> { ?s ?p ?o } }", "<query>:2:2: SERVICE"),
        ("SELECT * {\n ?s foaf:name ?o }", "<query>:2:5: the prefix `foaf:`"),
        ("SELECT ?x { ?x", "<query>:1:"),
        ("SELECT * { ?s :a\\#b ?o . SERVICE SILENT ?x {} }", "SERVICE"),
        ("SELECT ?s { ?s :n ?o } GROUP BY ?o", "variable"),
        ("ASK { <a> ?p ?o }", "<query>:1:7: the IRI <a> is relative"),
        ("INSERT DATA { :a :b :c }", "an update"),
        ("SELECT (<urn:f>(1) AS ?x) {}", "<urn:f>"),
        ("CONSTRUCT WHERE { ?s ?p ?o }", "ResultsOptions::format"),
    ] {
        assert_says(&run(&closure, sparql, "tsv").unwrap_err(), &[says]);
    }
}

#[test]
fn deep_and_long_queries_run_or_are_refused() {
    let closure = closure("", "none");
    let nested = |depth: usize| format!("ASK {}{}", "{".repeat(depth), "}".repeat(depth));
    assert_eq!(run(&closure, &nested(1000), "tsv").unwrap(), "true\n");
    assert_eq!(run(&closure, &nested(1001), "tsv").unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(rows(&closure, &format!("SELECT (0{} AS ?n) {{}}", " + 1".repeat(1000))), ["1000"]);
}

#[test]
fn str_and_datatype_see_the_literal_as_it_is_written() {
    let closure = closure(":s :p '007'^^xsd:int, 7, 'a'@en, :o .", "none");
    let found = rows(
        &closure,
        "SELECT (str(?o) AS ?text) (DATATYPE(?o) = xsd:int AS ?is) { :s :p ?o } ORDER BY STR(?o)",
    );
    assert_eq!(found, ["007,true", "7,false", "a,false", "o,"]);
    assert_eq!(
        rows(&closure, "SELECT (STR(?o) AS ?text) { :s :p ?o FILTER (?o = 7) }"),
        ["007", "7"]
    );
}

#[test]
fn csv_has_the_parts_of_a_triple_term_without_their_syntax() {
    let closure =
        closure(r#":x :p <<( :a :b :c )>>, <<( :a :b <<( :c :d 'a "b"'@en )>> )>> ."#, "none");
    assert_eq!(
        rows(&closure, "SELECT ?t { :x :p ?t }"),
        [r#""<<( a b <<( c d ""a """"b"""""" )>> )>>""#, "<<( a b c )>>"]
    );
}

#[test]
fn direct_does_not_assume_that_separate_graphs_are_closed_together() {
    let mut reasoner = reasoner("rhodf").with_graph_mode(GraphMode::Separate);
    load(
        &mut reasoner,
        ":g { :A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :C } :h { :x a :A, :C }",
    );
    let closure = reasoner.saturate().unwrap();
    let query = closure.prepare("ASK { :x a :C }", &QueryOptions::new().direct(true)).unwrap();
    assert!(query.run().unwrap().is_empty());
}

/// The join reads large sets in batches, and counts what it has not read by the tables' sizes.
#[test]
fn many_matches_are_each_listed_and_counted_once() {
    let data = String::from_iter((0..1000).map(|n| format!(":s{n} a :A . :s a :C{n} .\n")));
    let closure = closure(&data, "none");
    for (pattern, count) in
        [("?s a :A", 1000), (":s a ?c", 1000), ("?s a ?c", 2000), ("?s ?p ?o", 2000)]
    {
        assert_eq!(rows(&closure, &format!("SELECT * {{ {pattern} }}")).len(), count, "{pattern}");
        let counted = rows(&closure, &format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}"));
        assert_eq!(counted, [count.to_string()], "{pattern}");
    }
}

#[test]
fn a_triple_term_that_is_known_must_still_fit_its_pattern() {
    let others = String::from_iter((0..20).map(|n| format!(":y :q <<( :a :b {n} )>> .\n")));
    let closure = closure(&(others + ":x :p <<( :a :b :c )>>, <<( :a :d :e )>> ."), "none");
    assert_eq!(rows(&closure, "SELECT ?o { :x :p <<( :a :b ?o )>> }"), ["c"]);
}

/// A subject, a predicate and an object, each by its number. In a pattern the ends are variables.
type Edge = [usize; 3];

/// Each way to give the variables values such that all the patterns are among the edges.
fn nested_loops(patterns: &[Edge], edges: &[Edge]) -> Vec<BTreeMap<usize, usize>> {
    patterns.iter().fold(vec![BTreeMap::new()], |solutions, &[from, predicate, to]| {
        let mut extended = Vec::new();
        for solution in solutions {
            for &[s, _, o] in edges.iter().filter(|edge| edge[1] == predicate) {
                let mut values = solution.clone();
                if *values.entry(from).or_insert(s) == s && *values.entry(to).or_insert(o) == o {
                    extended.push(values);
                }
            }
        }
        extended
    })
}

/// Only a long join remembers its states, and jumps back over several steps in a row.
#[test]
fn a_long_pattern_has_the_solutions_of_nested_loops() {
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let edges = (0..4 * 3 * 4).map(|n| [n / 12, n / 4 % 3, n % 4]);
        let edges = Vec::from_iter(edges.filter(|_| random.u8(..100) < 40));
        // A tree over the variables, and a few more patterns that close cycles.
        let variables = random.u8(7..12) as usize;
        let mut below = |end: usize| random.u8(..end as u8) as usize;
        let mut patterns = Vec::from_iter((1..variables).map(|to| [below(to), below(3), to]));
        for _ in 0..below(4) {
            patterns.push([below(variables), below(3), below(variables)]);
        }
        let wanted = BTreeSet::from_iter((0..=below(4)).map(|_| below(variables)));

        let data = edges.iter().map(|[s, p, o]| format!(":n{s} :p{p} :n{o} . "));
        let closure = closure(&String::from_iter(data), "none");
        let row = |values: &BTreeMap<usize, usize>| {
            Vec::from_iter(wanted.iter().map(|it| format!("n{}", values[it]))).join(",")
        };
        let mut expected = Vec::from_iter(nested_loops(&patterns, &edges).iter().map(row));
        expected.sort();

        let columns = String::from_iter(wanted.iter().map(|it| format!("?v{it} ")));
        let group =
            String::from_iter(patterns.iter().map(|[s, p, o]| format!("?v{s} :p{p} ?v{o} . ")));
        let check = |sparql: String, expected: &[String]| {
            assert_eq!(rows(&closure, &sparql), expected, "seed {seed}: {sparql}");
        };
        check(format!("SELECT {columns} {{ {group} }}"), &expected);
        expected.dedup();
        check(format!("SELECT DISTINCT {columns} {{ {group} }}"), &expected);
        // Here one search starts again for each row.
        let values = String::from_iter(
            wanted.iter().map(|it| format!("VALUES ?v{it} {{ :n0 :n1 :n2 :n3 }} ")),
        );
        check(format!("SELECT {columns} {{ {values} FILTER EXISTS {{ {group} }} }}"), &expected);
    }
}
