//! SPARQL's expressions and limits, where the W3C's suites do not reach.

use std::time::Duration;

use rdfs_reasoner::{Closure, ErrorKind, QueryOptions, Result, ResultsFormat, ResultsOptions};

use crate::support::*;

/// The rows, with prefixed names, and with one space between cells.
fn rows_with(closure: &Closure, sparql: &str, options: &QueryOptions) -> Result<Vec<String>> {
    let mut text = Vec::new();
    let table = ResultsOptions::new().format(ResultsFormat::Table);
    closure.prepare(sparql, options)?.run()?.write(&mut text, &table)?;
    let row = |line: &str| Vec::from_iter(line.split(' ').filter(|it| !it.is_empty())).join(" ");
    Ok(String::from_utf8(text).unwrap().lines().skip(2).map(row).collect())
}

fn rows(closure: &Closure, sparql: &str) -> Vec<String> {
    rows_with(closure, sparql, &QueryOptions::new()).expect(sparql)
}

/// Each line has an expression, `=>`, and its value, which is nothing for an error.
#[track_caller]
fn assert_values(lines: &str) {
    let closure = closure("", "none");
    let wrong = lines.trim().lines().filter_map(|line| {
        let (expression, expected) = line.rsplit_once("=>").unwrap();
        let found = rows(&closure, &format!("SELECT ({expression} AS ?v) {{}}")).concat();
        (found != expected.trim()).then(|| format!("{} gave {found}", line.trim()))
    });
    assert_eq!(Vec::from_iter(wrong), [""; 0]);
}

#[test]
fn numbers_are_exact_and_keep_their_types() {
    assert_values(
        r#"
        0 / 2.5 => "0"^^xsd:decimal
        0.1 + 0.2 => 0.3
        2 / 3 => 0.66666666666666666667
        1 / 125 => 0.008
        9223372036854775807 + 1 => 9223372036854775808
        "255"^^xsd:unsignedByte * 2 => 510
        "256"^^xsd:unsignedByte * 2 =>
        10 -3 * 2 - 1 => 3
        1 / 0 =>
        -1e0 / 0 => "-INF"^^xsd:double
        ROUND(-2.5) => "-2"^^xsd:decimal
        0.10000000000000000001 = 0.1 => false
        "NaN"^^xsd:double <= 1 => false
        "007"^^xsd:int = 7 => true
        sameTerm(007, 7) => false
        COALESCE(?none, "007"^^xsd:int) => "007"^^xsd:int
        xsd:integer(1e20) => 100000000000000000000
        xsd:integer(-1.5) => -1
        xsd:integer(" +12 ") => 12
        xsd:integer("1.5") =>
        xsd:byte(127.9) => "127"^^xsd:byte
        xsd:byte(128) =>
        xsd:decimal("0.1"^^xsd:float) => 0.1
        xsd:string(1.0e7) => "1.0E7"
        xsd:string(:a) => "urn:x:a"
        xsd:token(" a \t b") => "a b"^^xsd:token
        xsd:NMTOKEN(1) => "1"^^xsd:NMTOKEN
        xsd:NCName(1) =>
        xsd:NCName("a"^^xsd:token) => "a"^^xsd:NCName
        xsd:NCName("a:b"^^xsd:NCName) =>
        xsd:integer("01"^^xsd:token) => 1
        xsd:anyURI(:a) => "urn:x:a"^^xsd:anyURI
        xsd:anyURI(1) =>
        xsd:boolean("NaN"^^xsd:float) => false
        "#,
    );
}

#[test]
fn errors_pass_through_the_logic_as_the_specification_says() {
    assert_values(
        r#"
        ?none || TRUE => true
        ?none && false => false
        ?none || false =>
        !!!0 => true
        LANGMATCHES("", "") => false
        !"a"@en =>
        1 IN (?none, 1) => true
        1 NOT IN (?none, 2) =>
        "a" = 1 => false
        "a"^^:unit = "b"^^:unit =>
        "0f"^^xsd:hexBinary = "0F"^^xsd:hexBinary => true
        <<( :a :b 1 )>> = <<( :a :b 1.0 )>> => true
        TRIPLE(1, :b, :c) =>
        "#,
    );
}

#[test]
fn dates_and_durations_are_computed_with() {
    assert_values(
        r#"
        "2024-03-01"^^xsd:date - "2024-02-01"^^xsd:date => "P29D"^^xsd:dayTimeDuration
        "2024-01-31T10:00:00Z"^^xsd:dateTime + "P1M"^^xsd:yearMonthDuration => "2024-02-29T10:00:00Z"^^xsd:dateTime
        "P1M"^^xsd:duration < "P32D"^^xsd:duration => true
        "P1M"^^xsd:duration < "P30D"^^xsd:duration =>
        "2024-01-01T12:00:00"^^xsd:dateTime < "2024-01-01T13:00:00Z"^^xsd:dateTime =>
        "2024-01-01T12:00:00"^^xsd:dateTime = "2024-01-01T13:00:00Z"^^xsd:dateTime =>
        ADJUST("2024-01-01T01:00:00Z"^^xsd:dateTime, "-PT5H"^^xsd:dayTimeDuration) => "2023-12-31T20:00:00-05:00"^^xsd:dateTime
        ADJUST("2024-01-01T01:00:00Z"^^xsd:dateTime, "PT14H"^^xsd:dayTimeDuration) => "2024-01-01T15:00:00+14:00"^^xsd:dateTime
        ADJUST("2024-01-01T01:00:00Z"^^xsd:dateTime, "PT14H1M"^^xsd:dayTimeDuration) =>
        xsd:gYear("-0044-03-15"^^xsd:date) => "-0044"^^xsd:gYear
        YEAR("1890"^^xsd:gYear) => 1890
        HOURS("1890-01-01"^^xsd:date) =>
        YEAR(NOW()) > 2024 && NOW() = NOW() => true
        "#,
    );
}

#[test]
fn regular_expressions_are_those_of_xpath() {
    assert_values(
        r#"
        REGEX("Größe", "^[\\w ]{1,50}$", "i") => true
        REGEX("a_b", "^\\w+$") => false
        REGEX("a\u00A0b", "\\s") => false
        REGEX("bonbon", "^(\\w+)\\1$") => true
        REGEX("b", "^(a)?b\\1$") => true
        REGEX("rhyme", "^[a-z-[aeiou]]+$") => false
        REGEX("e", "[a-z-[a-m-[e]]]") => true
        REGEX("-", "^[a&&b-]$") => true
        REGEX("dc:title", "^\\i\\c*$") => true
        REGEX("λ", "\\p{IsGreek}") => true
        REGEX("a", "\\p{Lu}", "i") => false
        REGEX("a\rb", "a.b") => false
        REGEX("ab\n", "b$") => false
        REGEX("a\nb", "^b", "m") => true
        REGEX("a\n", "^$|\n^|\n$", "m") => false
        REGEX("a\n\n", "^$", "m") => true
        REGEX("one two three four five six seven eight nine ten eleven!\n", "^(\\w+ ?)*$", "m") => false
        REPLACE("a \nb \n", "\\s+$", "", "m") = "a\nb\n" => true
        REPLACE("Hello World", "[^\\p{Lu}]", "", "i") => "HW"
        REGEX("E", "[a-z-[e]]|[^e]", "i") => false
        REGEX("A.B", "a.b", "iq") => true
        REGEX("a b", "a [ ] b", "x") => true
        REGEX("a", "^*(?:)+()*a{1,}?") => true
        REGEX("a", CONCAT("^", "A"), LCASE("I")) => true
        REGEX("a", "\\ba") =>
        REGEX("a", "a**") =>
        REGEX("a", "[z-a]") =>
        REGEX("a", "a", "z") =>
        REPLACE("ab"@en, "(a)(b)", "$2_$1$3") => "b_a"@en
        REPLACE("a", "(a)", "\\$$10") => "$a0"
        REPLACE("a.b", ".", "$1", "q") => "a$1b"
        REPLACE("a", "a", "$") =>
        REPLACE("abc", "x*", "-") =>
        SUBSTR("añb", 0, 3) => "añ"
        "#,
    );
}

#[test]
fn order_by_is_total_and_agrees_with_min_and_max() {
    let ordered = r#":a "-INF"^^xsd:float -1 0.5 "1"^^xsd:byte 1.5e0 "NaN"^^xsd:double
        "2024-01-01T12:00:00+05:00"^^xsd:dateTime "2024-01-01T08:00:00"^^xsd:dateTime
        "2024-01-02"^^xsd:date "P1D"^^xsd:duration false "10" "9" "9"@en "x"^^xsd:integer"#;
    let ordered = Vec::from_iter(ordered.split_whitespace());
    let data =
        ordered.iter().rev().enumerate().map(|(n, term)| format!(":s{} :p {term} .", n * 7 % 16));
    let closure = closure(&data.collect::<String>(), "none");
    assert_eq!(rows(&closure, "SELECT ?v { ?s :p ?v } ORDER BY ?v"), ordered);
    assert_eq!(
        rows(&closure, "SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?b) { ?s :p ?v }"),
        [r#":a "x"^^xsd:integer"#]
    );
}

#[test]
fn aggregates_count_each_solution_that_was_only_counted() {
    let closure = closure(":a :n 10 ; :tag 1, 2, 3 . :b :n 1 ; :tag 1 . :c :tag 1 .", "none");
    let all = "SELECT (SUM(?n) AS ?a) (AVG(?n) AS ?b) (SUM(DISTINCT ?n) AS ?c) (MIN(?n) AS ?d) (MAX(?n) AS ?e)";
    assert_eq!(rows(&closure, &format!("{all} {{ ?s :n ?n ; :tag [] }}")), ["31 7.75 11 1 10"]);
    assert_eq!(rows(&closure, &format!("{all} {{ ?s :tag [] OPTIONAL {{ ?s :n ?n }} }}")), ["10"]);
    assert_eq!(rows(&closure, &format!("{all} {{ ?s :none ?n }}")), ["0 0 0"]);
}

#[test]
fn the_branches_of_a_star_are_counted_without_trying_their_combinations() {
    let closure = closure(":a :p 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 . :b :p 0 .", "none");
    let star = |branches: usize| {
        format!("SELECT (COUNT(*) AS ?n) {{ ?s :p [] {} }}", ", []".repeat(branches - 1))
    };
    assert_eq!(rows(&closure, &star(15)), ["1000000000000001"]);
    let unrelated = "SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?c :p ?d . ?e :p ?f }";
    assert_eq!(rows(&closure, unrelated), ["1331"]);
    let error = rows_with(&closure, &star(25), &QueryOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn two_keys_of_a_group_cannot_have_one_name() {
    let closure = closure(":a :p :b .", "none");
    let query = |keys| format!("SELECT (COUNT(*) AS ?n) {{ ?s :p ?o }} GROUP BY {keys}");
    for keys in ["(?s AS ?k) (?o AS ?k)", "?o (?s AS ?o)", "(?s AS ?o) ?o"] {
        let error = rows_with(&closure, &query(keys), &QueryOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax, "{keys}");
    }
    assert_eq!(rows(&closure, &query("(?s AS ?k) ?k ?o ?o")), ["1"]);
}

#[test]
fn an_equality_that_joins_two_patterns_still_goes_by_value() {
    let closure = closure(":a :p 1, 'x', :k . :b :q 1.0, 'x', 'x'@en, :k, 2 .", "none");
    let sparql = "SELECT ?x ?y { :a :p ?x . ?s :q ?y FILTER(?x = ?y) } ORDER BY ?x";
    assert_eq!(rows(&closure, sparql), [":k :k", "1 1.0", "\"x\" \"x\""]);
    let sparql = "SELECT ?y { :a :p ?x OPTIONAL { ?s :q ?y FILTER(?x + 1 = ?y) } } ORDER BY ?y";
    assert_eq!(rows(&closure, sparql), ["", "", "2"]);
}

#[test]
fn an_equality_finds_each_pair_once_whatever_the_types() {
    let values =
        "0, -0e0, 1, 1.0, 1e0, '1'^^xsd:float, 0.1, 0.1e0, '0.1'^^xsd:float, 1000000000000,
        1000000000001, 1e12, '1e12'^^xsd:float, 'NaN'^^xsd:float, true, 'a'^^:t, 'b'^^:t,
        'a'^^xsd:token, 'a'^^xsd:Name, <<( :a :b 1 )>>, <<( :a :b 1.0 )>>, <<( :a :c 1 )>>";
    let closure = closure(&format!(":a :p {values} . :b :q {values} ."), "none");
    for test in ["?x = ?y", "sameTerm(?x, ?y)"] {
        let [joined, filtered] =
            [test.to_owned(), format!("IF({test}, true, false)")].map(|test| {
                let mut rows = rows(
                    &closure,
                    &format!("SELECT ?x ?y {{ ?a :p ?x . ?b :q ?y FILTER({test}) }}"),
                );
                rows.sort();
                rows
            });
        assert!(joined.len() >= 22);
        assert_eq!(joined, filtered);
    }
}

#[test]
fn an_equality_waits_for_a_later_binding_and_may_hold_a_pattern() {
    let closure = closure(":a :p 1, true . :b :r 5 ; :s 1 . :c :q 7, 8 .", "none");
    let sparql = "SELECT ?b { ?a :p ?x . { ?b :q ?y } UNION { ?b :r ?z } OPTIONAL { ?b :s ?y } FILTER(?x = ?y) }";
    assert_eq!(rows(&closure, sparql), [":b"]);
    let sparql = "SELECT ?b { ?a :p ?x . ?b ?q ?z
        FILTER(?x = EXISTS { ?b :r ?w OPTIONAL { ?b :t ?u } FILTER(!BOUND(?u)) }) }";
    assert_eq!(rows(&closure, sparql), [":b", ":b"]);
}

#[test]
fn an_inner_group_draws_one_value_for_each_of_its_own_solutions() {
    let closure = closure(":a :p 1, 2, 3 ; :q 4 .", "none");
    let sparql =
        "SELECT (COUNT(DISTINCT ?id) AS ?n) { ?s :p ?o OPTIONAL { ?s :q ?z BIND(UUID() AS ?id) } }";
    assert_eq!(rows(&closure, sparql), ["1"]);
}

#[test]
fn long_and_deep_queries_need_little_stack() {
    let nest = |opening: &str, middle: &str, closing: &str| {
        [&opening.repeat(990), middle, &closing.repeat(990)].concat()
    };
    let patterns = [
        nest("{ ?s :p 1 OPTIONAL ", "{}", "}"),
        nest("{ SELECT ?s ", "{ ?s :p 1 }", "}"),
        nest("?s :p 1 FILTER EXISTS {", "", "}"),
        nest("{ ?s :p 2 } UNION {", "?s :p 1", "}"),
        format!("?s :p ?o FILTER({})", nest("ABS(", "?o", ")")),
        format!("?s {} :a", nest("(", ":self", ")+")),
        format!("?s {}:p 1", ":self/".repeat(5000)),
        format!("?s :p ?o FILTER({}?o = 1)", "?o = 0 || ".repeat(5000)),
        format!("?s :p 1 {}", "OPTIONAL { ?s :p 2 } ".repeat(2000)),
    ];
    let run = move || {
        let closure = closure(":a :p 1 ; :self :a .", "none");
        for pattern in patterns {
            assert_eq!(
                rows(&closure, &format!("SELECT ?s {{ {pattern} }}")),
                [":a"],
                "{}",
                &pattern[..40]
            );
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn what_would_never_end_passes_a_limit() {
    let closure = closure("", "none");
    let chain = |first: &str, step: &str, count| {
        let steps = (1..count).map(|n: u32| {
            format!("BIND({} AS ?v{n})", step.replace("?v", &format!("?v{}", n - 1)))
        });
        format!("SELECT * {{ BIND({first} AS ?v0) {} }}", steps.collect::<String>())
    };
    for (sparql, says) in [
        (
            format!("SELECT (REGEX('{}', '^(a|aa)+(a*)*\\\\1[bc]') AS ?v) {{}}", "a".repeat(60)),
            "backtracking",
        ),
        (chain("0.1", "?v * ?v", 40), "digits"),
        (chain(":a", "TRIPLE(:a, :a, ?v)", 1010), "nesting"),
    ] {
        let error = rows_with(&closure, &sparql, &QueryOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_says(&error, &[says]);
    }
}

#[test]
fn a_timeout_ends_each_kind_of_endless_work() {
    let closure = closure(&String::from_iter((0..1000).map(|n| format!(":s{n} :p {n} ."))), "none");
    let cross = "?a :p ?b . ?c :p ?d . ?e :p ?f . ?g :p ?h . ?i :p ?j";
    let options = QueryOptions::new().timeout(Duration::from_millis(30));
    let numbers = String::from_iter((0..60).map(|n| format!("{n} ")));
    let laterals = (0..7).fold(String::new(), |inner, n| {
        format!("SELECT ?v{} (COUNT(*) AS ?n{n}) {{ VALUES ?v{n} {{ {numbers} }} LATERAL {{ {inner} }} }} GROUP BY ?v{0}", n + 1)
    });
    for sparql in [
        laterals,
        format!("ASK {{ FILTER REGEX('{}', '(.*a){{3000}}c') }}", "ab".repeat(3000)),
        format!("SELECT (SUM(?b + ?d + ?f + ?h) AS ?n) {{ {cross} }}"),
        format!("SELECT * {{ {cross} FILTER(?b + ?d + ?f + ?h + ?j < 0) }}"),
        format!("SELECT * {{ {cross} }} ORDER BY ?j LIMIT 1"),
        format!("ASK {{ FILTER NOT EXISTS {{ {cross} FILTER(?b + ?d + ?f + ?h + ?j < 0) }} }}"),
    ] {
        assert_eq!(rows_with(&closure, &sparql, &options).unwrap_err().kind(), ErrorKind::Timeout);
    }
    assert_eq!(
        rows_with(&closure, &format!("SELECT ?j {{ {cross} }} LIMIT 2"), &QueryOptions::new())
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn functions_on_strings_mind_languages_and_round_positions() {
    assert_values(
        r#"
        CONTAINS("abc"@en, "b") => true
        CONTAINS("abc", "b"@en) =>
        CONTAINS("abc"@fr, "b"@en) =>
        SUBSTR("12345", 1.5, 2.6) => "234"
        LANGMATCHES("de-CH", "DE") => true
        LANGMATCHES("del", "de") => false
        STRLANG("a", "en-GB") = "a"@en-gb => true
        "#,
    );
}

#[test]
fn not_in_is_an_error_for_a_literal_whose_value_is_unknown() {
    let closure = closure(":a :p 'x' . :b :p 'y' . :c :p 1 . :d :p 'x'^^:unit .", "none");
    let sparql = "SELECT ?s { ?s :p ?o FILTER(?o NOT IN ('x', :k)) } ORDER BY ?s";
    assert_eq!(rows(&closure, sparql), [":b", ":c"]);
}

#[test]
fn instants_within_one_minute_sort_by_their_seconds() {
    let [early, middle, late] = ["01", "01.5", "30"].map(|it| format!(r#""12:00:{it}"^^xsd:time"#));
    let sparql = format!("SELECT ?v {{ VALUES ?v {{ {middle} {late} {early} }} }} ORDER BY ?v");
    assert_eq!(rows(&closure("", "none"), &sparql), [early, middle, late]);
}

#[test]
fn a_named_blank_node_is_the_same_only_within_one_solution() {
    let closure = closure(":a :p 1, 2, 3, 4, 5, 6 .", "none");
    let sparql = "SELECT (COUNT(DISTINCT ?b) AS ?n) { :a :p ?o BIND(BNODE('x') AS ?b) }";
    assert_eq!(rows(&closure, sparql), ["6"]);
    assert_values("sameTerm(BNODE('x'), BNODE('x')) => true");
}

/// So many solutions are cut into tasks, whose aggregates are then merged.
#[test]
fn an_aggregate_of_many_solutions_keeps_their_number_and_a_late_error() {
    let numbers = String::from_iter((1..=2001).map(|n| format!(":s{n} :p {n} .\n")));
    let sparql = "SELECT (SUM(?n) AS ?sum) (AVG(?n) = 1001 AS ?is) { ?s :p ?n }";
    assert_eq!(rows(&closure(&numbers, "none"), sparql), ["2003001 true"]);
    assert_eq!(rows(&closure(&(numbers + ":last :p 'text' ."), "none"), sparql), [""]);
}
