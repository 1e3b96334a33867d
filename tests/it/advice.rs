use rdfs_reasoner::{Closure, Input, ReadOptions, Semantics, Setting, Severity};

use crate::support::*;

const PREFIXES: &str =
    "@prefix v: <http://e.org/v#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .";
const TERMS: &str = "v:Person a rdfs:Class ; rdfs:subClassOf v:Agent . v:Parson a rdfs:Class . v:Agent rdfs:label 1 .
    v:birthDate a rdf:Property . v:N_000017 a rdfs:Class . v:ClassA a rdfs:Class .";

fn close(text: &str, rules: &str) -> Closure {
    closure(&format!("{PREFIXES} {text}"), rules)
}

/// Each finding's code and message. All must be advice.
fn advice(text: &str, rules: &str) -> Vec<String> {
    let report = close(text, rules).check(&Semantics::new()).unwrap();
    assert!(!report.has_mistakes(), "{report}");
    report.findings().iter().map(|it| format!("{}: {}", it.code(), it.message())).collect()
}

#[test]
fn an_undefined_term_gets_the_nearest_defined_one() {
    for (data, says) in [
        (":x a v:person . :y a v:person . :x v:person 1 .", "write v:Person "),
        (":x v:brithDate 1 .", "write v:birthDate "),
        (":x v:irthDate 1 .", "write v:birthDate "),
        (":Pilot rdfs:subClassOf v:Persn .", "write v:Person "),
        (
            ":x a <https://www.e.org/v/Person> .",
            "write v:Person, in the namespace <http://e.org/v#>",
        ),
        (":x a <http://e.org/vPerson> .", "write v:Person,"),
        (":x a <https://e.org/v#Zebra> .", "nearly <http://e.org/v#>"),
        (":x v:parson 1 .", "check its spelling"),
        (":x a v:N_000018 .", "check its spelling"),
    ] {
        let [message] = &advice(&format!("{TERMS} {data}"), "full")[..] else { panic!("{data}") };
        assert_says(message, &["undefined-term: ", says]);
    }
}

#[test]
fn what_is_meant_as_it_stands_gets_no_advice() {
    for data in [
        ":x a v:Person, v:Agent ; v:birthDate v:yesterday .",
        ":x a v:Robot . v:Robot rdfs:comment 1 .",
        "v:Agent rdfs:subClassOf v:Thing, v:ClassB, v:Garson . :x a v:Thing .",
        "v:birthDate owl:onProperties v:other . :x v:other 1 .",
        ":x a <http://e.org/vocabulary>, <http://e.org/v2#Person>, <http://other.org/v#Person> .",
        "<http://other.org/#a> a rdf:Property . :x <http://other.org/#b> 1 .",
        ":o a owl:Ontology ; owl:imports <urn:x:p#>, :q1 . :p a owl:Ontology . :q owl:versionIRI :q1 .",
        "v:Person a owl:Class . v:birthDate a owl:DatatypeProperty ; rdfs:seeAlso owl:inverseOf, xsd:gDay .",
        "[] owl:onProperty v:birthDate ; owl:maxCardinality 2 ; owl:minCardinality 1 .",
    ] {
        assert_eq!(advice(&format!("{TERMS} {data}"), "full"), [""; 0], "{data}");
    }
}

#[test]
fn a_large_vocabulary_still_gives_the_nearest_term() {
    let name =
        |n: u32| n.to_string().bytes().map(|digit| char::from(digit + 49)).collect::<String>();
    let terms: String =
        (1000..4000).map(|n| format!("v:{}Thing a rdfs:Class; rdfs:label 1 . ", name(n))).collect();
    let found =
        advice(&format!("{terms} v:Mountain a rdfs:Class . :x a v:aountain, v:Mountaim ."), "none");
    assert_eq!(found.iter().filter(|it| it.contains("write v:Mountain ")).count(), 2);
}

#[test]
fn unknown_terms_of_owl_and_xsd_are_advice_and_those_of_rdfs_warnings() {
    let text = ":x owl:sameas :y ; :p 'a'^^xsd:anyUri . :A owl:subClassOf :B ; rdfs:sameAs :C .";
    let report = close(text, "full").check(&Semantics::new()).unwrap();
    assert_says(
        &report,
        &[
            "write owl:sameAs",
            "write xsd:anyURI",
            "write rdfs:subClassOf",
            "1 warning, 3 pieces of advice",
        ],
    );
    assert_eq!(report.findings()[0].severity(), Severity::Warning);
    assert!(report.counts().eq([("unknown-term", 4)]));
}

#[test]
fn unused_owl_names_rules_that_end_it() {
    for (axioms, rules, advised) in [
        (":p owl:inverseOf :q .", "full", "full,rdfs-plus"),
        (":p a owl:FunctionalProperty .", "rhodf,rdfs12", "rhodf,same-as,rdfs12"),
        (":p a owl:TransitiveProperty . :x owl:sameAs :y .", "none", "rdfs-plus,same-as"),
        (":p owl:inverseOf :q . :C owl:hasKey ( :p ) .", "full", "full,owl-rl"),
        ("[] owl:maxCardinality 1 .", "rdfs-plus,same-as", "owl-rl"),
        (":p owl:inverseOf :q .", "full,-rdfs3", "full,rdfs-plus,-rdfs3"),
        ("[] a owl:AllDifferent .", "rhodf", "owl-rl"),
        (":same rdfs:subPropertyOf owl:sameAs . :x :same :y .", "rhodf", "rhodf,same-as"),
    ] {
        let [note] = &close(axioms, rules).notes()[..] else { panic!("{axioms}") };
        assert!(note.remedy().unwrap().settings().eq([(Setting::Rules, Some(advised))]), "{note}");
        assert_says(&advice(axioms, rules)[0], &["unused-owl: ", "Reasoner::with_rules"]);
        assert!(close(axioms, advised).notes().is_empty() && advice(axioms, advised).is_empty());
    }
}

#[test]
fn unused_owl_is_noted_however_many_predicates_and_classes_there_are() {
    for count in [1, 5000] {
        let data: String = (0..count).map(|n| format!(":x :p{n} :y ; a :C{n} . ")).collect();
        assert!(close(&data, "rhodf").notes().is_empty());
        for axiom in [":p owl:inverseOf :q .", ":p a owl:TransitiveProperty ."] {
            assert_eq!(close(&format!("{data}{axiom}"), "rhodf").notes().len(), 1, "{axiom}");
        }
    }
}

#[test]
fn what_a_users_rule_names_is_neither_unused_nor_undefined() {
    let rule = turtle(&format!(
        "{PREFIXES} {{ ?p owl:inverseOf ?q . ?x v:own ?p }} => {{ ?x v:own ?q }} ."
    ));
    let mut reasoner = reasoner("full");
    reasoner.load_rules([Input::reader("own.n3", rule.as_bytes())], &ReadOptions::new()).unwrap();
    load(&mut reasoner, &format!("{PREFIXES} {TERMS} :p owl:inverseOf :q . :x v:own :p ."));
    assert_eq!(reasoner.saturate().unwrap().check(&Semantics::new()).unwrap().findings(), []);
}

#[test]
fn all_findings_can_be_had_and_advice_never_fails_a_build() {
    let folder = Folder::new();
    let data: String = (0..9).map(|n| format!(":o owl:imports :gone{n} . ")).collect();
    folder.save("a.ttl", owl_turtle(&data));
    let shown = |flags| {
        let text =
            String::from_utf8(folder.stdout(&format!("check a.ttl --deny-warnings {flags}")))
                .unwrap();
        text.matches("or pass --imports").count()
    };
    assert_eq!([shown(""), shown("--all"), shown("--all --json")], [5, 9, 9]);
    assert_says(&folder.stderr("check a.ttl"), &["--all"]);
}

#[test]
fn infer_gives_one_note_for_each_cause_in_memory_and_on_a_stream() {
    let folder = Folder::new();
    let save = |name, text: &str| folder.save(name, turtle(&format!("{PREFIXES} {text}")));
    save("terms.ttl", TERMS);
    save("used.ttl", ":Pilot rdfs:subClassOf v:Person .");
    save(
        "data.ttl",
        ":x a <https://e.org/v#Person> . :o owl:imports :a, :b . :p owl:inverseOf :q, :r .",
    );
    for flags in ["", "--stream"] {
        let said = folder.stderr(&format!("infer data.ttl -s terms.ttl {flags}"));
        assert_eq!(said.lines().count(), 6, "{said}");
        let near_miss = "<https://e.org/v#> where the schema has <http://e.org/v#>";
        assert_says(&said, &["--rules full,rdfs-plus", "2 imports", "--imports", near_miss]);
        assert_eq!(folder.stderr(&format!("infer data.ttl -s terms.ttl -q {flags}")), "");
        assert_eq!(folder.stderr(&format!("infer used.ttl -s terms.ttl {flags}")), "");
    }
    save("union.ttl", "v:Pet owl:equivalentClass [ owl:unionOf ( v:Person :Cat ) ] .");
    assert_eq!(folder.stderr("infer used.ttl -s union.ttl --rules owl-rl"), "");
    assert_says(&folder.stderr("infer union.ttl --stream"), &["owl-rl, and leave out --stream"]);
    let no_proof = folder.run("explain data.ttl --triple ':x :q :y'", "");
    assert_says(&String::from_utf8_lossy(&no_proof.stderr), &["rdfs-plus"]);
}
