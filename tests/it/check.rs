use rdfs_reasoner::{Datatypes, Report, Semantics, WriteOptions};

use crate::support::*;

fn check(text: &str) -> Report {
    closure(text, "full").check(&Semantics::new()).unwrap()
}

#[test]
fn sound_input_has_no_finding() {
    for text in [
        ":p rdfs:range xsd:decimal . :x :p 5, 5.5, 'x'^^:unknown . :q rdfs:range xsd:byte . :x :q 5.0 .",
        ":p rdfs:range xsd:string, xsd:integer . xsd:int rdfs:subClassOf xsd:decimal .",
        ":x a xsd:nonNegativeInteger, xsd:nonPositiveInteger, xsd:byte .",
        ":x :p ( 1 ( 2 ) () ), [ a rdf:Seq ; rdf:_1 :a ; rdf:_2 :a ] .",
        ":x :p rdf:, rdfs:, rdf:JSON, <http://www.w3.org/2000/01/rdf-schema>, <http://www.w3.org/2000/01/rdf-schema-more> .",
    ] {
        assert_eq!(check(text).to_string(), "consistent: 0 errors, 0 warnings\n", "{text}");
    }
}

#[test]
fn each_mistake_is_one_finding_that_says_how_to_mend_it() {
    for (text, code, says) in [
        (":x :p '2023-02-30'^^xsd:date .", "ill-typed-literal", ":x :p \"2023-02-30\"^^xsd:date ."),
        (
            ":p rdfs:range xsd:string . :x :p <<( :a :b '300'^^xsd:byte )>>, '300'^^xsd:byte .",
            "ill-typed-literal",
            "-128 to 127",
        ),
        (
            ":q rdfs:subPropertyOf :p . :p rdfs:range xsd:byte, xsd:date . :x :q 300 .",
            "datatype-clash",
            ":q rdfs:subPropertyOf :p .",
        ),
        (":p rdfs:range xsd:string . :x :p 'a'@en .", "datatype-clash", "language tag"),
        (":x a xsd:positiveInteger, xsd:negativeInteger .", "datatype-clash", "share no value"),
        (
            "xsd:short rdfs:subClassOf xsd:byte .",
            "datatype-clash",
            "xsd:short rdfs:subClassOf xsd:byte .",
        ),
        (":A rdfs:subclassOf :B .", "unknown-term", "write rdfs:subClassOf"),
        (":x rdfs:type :B .", "unknown-term", "write rdf:type"),
        (":x rdf:_0 :a .", "unknown-term", "rdf:_1"),
        (
            ":x :p 'a'^^rdf:XmlLiteral, 'b'^^rdf:XmlLiteral .",
            "unknown-term",
            "write rdf:XMLLiteral",
        ),
        (
            ":x <https://www.w3.org/2000/01/rdf-schema#label> 'a' .",
            "unknown-term",
            "namespace <http://",
        ),
        (
            ":x <http://www.w3.org/2000/01/rdf-schemalabel> 'a' .",
            "unknown-term",
            "write rdfs:label",
        ),
        (":s rdf:_1 :a ; rdf:_99999999999999999999999 :b .", "container-gap", "no rdf:_2"),
        (":s rdf:_1 :a, :b .", "container-repeat", "2 members at rdf:_1"),
        (
            ":a rdf:first 1 ; rdf:rest :b . :b rdf:first 2 ; rdf:rest :a .",
            "ill-formed-list",
            "cycle",
        ),
        (
            ":a rdf:first 1 ; rdf:rest :end . :b rdf:first 2 ; rdf:rest :end .",
            "ill-formed-list",
            ":end has no rdf:first",
        ),
        (":s :p [ rdf:first 1, 2 ; rdf:rest () ] .", "ill-formed-list", "more than one rdf:first"),
        ("<urn:a#b#c> { :x :p 1 }", "suspect-iri", "<urn:a#b#c>"),
        (":x :p 'a'@zh-classical, 'b'@zh-classical .", "suspect-language-tag", "zh-classical"),
    ] {
        let report = check(text);
        assert_eq!(Vec::from_iter(report.counts()), [(code, 1)], "{report}");
        assert_eq!(report.is_consistent(), !matches!(code, "ill-typed-literal" | "datatype-clash"));
        assert_says(&report.findings()[0].message(), &[says]);
    }
}

#[test]
fn many_findings_are_counted_and_sampled_across_their_causes() {
    let many: String = (0..1000).map(|n| format!(":x :p 'no{n}'^^xsd:int .")).collect();
    let report = check(&(many + ":x :p 'no'^^xsd:date ."));
    assert_eq!(
        (Vec::from_iter(report.counts()), report.findings().len()),
        (vec![("ill-typed-literal", 1001)], 5)
    );
    assert_says(&report, &["xsd:date", "996 more"]);
}

#[test]
fn only_recognized_datatypes_count() {
    let semantics = Semantics::new().datatypes("xsd:date".parse().unwrap());
    assert!(closure(":x :p 'no'^^xsd:int .", "full").check(&semantics).unwrap().is_consistent());

    let mut reasoner =
        reasoner("rdfs1,GrdfD1,rdfs3").with_datatypes("xsd:integer".parse::<Datatypes>().unwrap());
    load(&mut reasoner, "rdf:type rdfs:range :Used . :x :p 1, 1.5 .");
    let inferred = written(&reasoner.saturate().unwrap(), &WriteOptions::new());
    assert!(
        inferred.is_superset(&lines("xsd:integer a rdfs:Datatype, :Used ."))
            && !inferred.iter().any(|it| it.starts_with(&format!("<{XSD}decimal>")))
    );
}

#[test]
fn json_of_any_depth_is_well_typed() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    assert!(check(&format!(":x :p '{deep}'^^rdf:JSON .")).is_consistent());
    assert!(!check(&format!(":x :p '[{deep}'^^rdf:JSON .")).is_consistent());
}
