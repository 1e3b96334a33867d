//! The options and warnings of `rdfs query`.

use crate::support::*;

fn shop() -> Folder {
    let folder = Folder::new();
    let triples = ":Saw rdfs:subClassOf :Tool . :a a :Saw ; :count 1 ; rdfs:label '鋸\\u001B' .
        :long a :Tool ; :count 5 ; rdfs:label 'x' ; <http://vocab.example/madeBy> :ann .";
    folder.save("a.ttl", turtle(triples));
    folder
}

fn text(folder: &Folder, arguments: &str) -> String {
    String::from_utf8(folder.stdout(&format!("query a.ttl {arguments}"))).unwrap()
}

#[test]
fn a_table_is_aligned_by_width_and_safe_for_a_terminal() {
    let found = text(
        &shop(),
        "--to table -e 'PREFIX x: <urn:x:lo> SELECT ?l ?s { ?s rdfs:label ?l } ORDER BY ?s'",
    );
    assert_eq!(found, "l           s\n----------  ----\n\"鋸\\u001B\"  :a\n\"x\"         x:ng\n");
}

#[test]
fn a_bound_variable_has_its_value_in_every_part_of_the_query() {
    let folder = shop();
    for pattern in [
        "{ ?s :count ?n FILTER(?n < ?most) } UNION { ?s :lost ?n }",
        "?s :count ?n FILTER EXISTS { FILTER(?n < ?most) }",
        "{ SELECT ?s { ?s :count ?n FILTER(?n < ?most) } }",
        "?s :count ?n MINUS { ?s :count ?most }",
    ] {
        let found = text(&folder, &format!("--bind most=5 -e 'SELECT ?s ?most {{ {pattern} }}'"));
        assert_eq!(found, "?s\t?most\n<urn:x:a>\t5\n", "{pattern}");
    }
    assert_says(
        &folder.stderr("query a.ttl --bind mots=5 -e 'ASK { ?s :count ?most }'"),
        &["?mots", "--bind"],
    );
    assert_says(&folder.refusal("query a.ttl --bind s -e 'ASK {}'"), &["NAME=TERM"]);
}

#[test]
fn the_default_graph_can_be_what_infer_writes() {
    let folder = shop();
    for options in ["--skip-trivial", "--skip-anonymous", "--direct", "--direct --skip-trivial"] {
        let built = text(&folder, &format!("{options} -e 'CONSTRUCT WHERE {{ ?s ?p ?o }}'"));
        assert_eq!(
            lines_of(built.as_bytes()),
            lines_of(&folder.stdout(&format!("infer a.ttl {options}")))
        );
    }
}

#[test]
fn a_file_gets_the_format_of_its_name_and_no_input_is_replaced() {
    let folder = shop();
    folder.save("q.rq", "SELECT ?n { :a :count ?n }");
    text(&folder, "--query q.rq -o out.csv");
    assert_eq!(std::fs::read(folder.path("out.csv")).unwrap(), b"n\r\n1\r\n");
    text(&folder, "-e 'DESCRIBE :a' -o out.ttl.gz");
    assert_eq!(folder.stdout("infer out.ttl.gz --rules none --count"), b"5\n");
    for input in ["a.ttl", "./q.rq"] {
        assert_says(
            &folder.refusal(&format!("query a.ttl --query q.rq --to tsv -o {input}")),
            &["would be lost"],
        );
    }
    folder.refusal(r#"query a.ttl -e 'SELECT ?l { ?s rdfs:label ?l }' --to xml -o out.csv"#);
    assert_eq!(std::fs::read(folder.path("out.csv")).unwrap(), b"n\r\n1\r\n");
}

#[test]
fn a_late_error_leaves_nothing_written() {
    let folder = Folder::new();
    let rows = String::from_iter((0..5000).map(|n| format!(":s{n} :p 'a{n}' .")));
    folder.save("a.ttl", turtle(&format!("{rows} :z :p 'z\\u0001' .")));
    folder.save("q.rq", "SELECT ?o {\n ?s :p ?o } ORDER BY ?o");
    assert_says(&folder.refusal("query a.ttl --query q.rq --to xml"), &["XML cannot hold"]);
    let endless = "-e 'SELECT * { ?a :p ?b . ?c :p ?d . ?e :p ?f }' --timeout 0.2";
    assert_says(
        &folder.refusal(&format!("query a.ttl {endless}")),
        &["timeout of 0.2 s", "--timeout"],
    );
    folder.save("q.rq", "SELECT ?o {\n ?s :p :p ?o }");
    assert_says(&folder.refusal("query a.ttl --query q.rq"), &["q.rq:2:11"]);
}

#[test]
fn an_empty_answer_names_what_the_data_lacks() {
    let folder = shop();
    let said = |pattern: &str| folder.stderr(&format!("query a.ttl -e 'SELECT * {{ {pattern} }}'"));
    for (pattern, near) in [
        ("?s a :saw", "<urn:x:Saw>"),
        ("?s :cuont ?n", "<urn:x:count>"),
        ("?s :madeBy ?o", "<http://vocab.example/madeBy>"),
        ("?s <https://vocab.example/madeBy> ?o", "<http://vocab.example/madeBy>"),
        ("?s rdfs:subclassOf+ ?o", "#subClassOf>"),
    ] {
        assert_says(&said(pattern), &["no triple has", &format!("{near}?")]);
    }
    assert_eq!(said("?s :count ?n OPTIONAL { ?s :weight ?w }"), "");
    assert_eq!(said(":ann :count ?n FILTER(DATATYPE(?n) = xsd:byte)"), "");
    assert_eq!(folder.stderr("query a.ttl -q -e 'SELECT * { ?s a :saw }'"), "");
}

#[test]
fn what_is_valid_but_cannot_work_gets_a_warning() {
    let folder = shop();
    folder.save("regex.rq", r#"SELECT * { ?s ?p ?o FILTER REGEX(?o, "\\bx") }"#);
    assert_says(
        &folder.stderr("query a.ttl --query regex.rq"),
        &["regex.rq:1:28", "no escape \\b"],
    );
    folder.save("replace.rq", r#"SELECT ?typo (REPLACE("a", "b*", "") AS ?v) {}"#);
    assert_says(
        &folder.stderr("query a.ttl --query replace.rq"),
        &["the empty string", "?typo is selected"],
    );
    assert_says(&folder.stderr("query a.ttl -e 'ASK {}' -o out.xlsx"), &["gives no format"]);
    let having = "query a.ttl -e 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o } HAVING(?n > 1)'";
    assert_says(&folder.stderr(having), &["?n has no value yet"]);
    folder.save("range.rq", r#"SELECT (LANGMATCHES(LANG("a"), "") AS ?v) {}"#);
    assert_says(&folder.stderr("query a.ttl --query range.rq"), &["its range is empty"]);
}

#[test]
fn a_prefix_that_two_inputs_declare_differently_gets_a_warning_where_it_is_used() {
    let folder = Folder::new();
    for side in ["north", "south"] {
        folder.save(
            &format!("{side}.ttl"),
            turtle(&format!("@prefix s: <urn:{side}:> . s:a :p 's:a' .")),
        );
    }
    let said = |arguments: &str| folder.stderr(&format!("{arguments} north.ttl south.ttl"));
    for arguments in [
        "query -e 'ASK { s:a ?p ?o }'",
        "query --bind x=s:a -e 'ASK { ?x ?p ?o }'",
        "explain --triple 's:a a rdfs:Resource'",
    ] {
        assert_says(&said(arguments), &["<urn:north:>", "<urn:south:>", "--prefix"]);
        assert_eq!(said(&format!("{arguments} --prefix s=urn:south:")), "");
    }
    assert_eq!(said("query -e 'PREFIX s: <urn:south:> ASK { s:a :p ?o }'"), "");
    assert_eq!(said(r#"explain --triple '<urn:north:a> :p "s:a"'"#), "");
}
