//! The file and the line of each finding.

use rdfs_reasoner::{Closure, Input, ReadOptions, Reasoner, Semantics};

use crate::support::*;

fn places(closure: &Closure) -> Vec<(String, Option<u64>)> {
    let report = closure.check(&Semantics::new().all_findings(true)).unwrap();
    report.findings().iter().map(|it| (it.message().to_owned(), it.line())).collect()
}

/// Each `bad<n>` in the text is in a finding that must be placed on line n.
#[track_caller]
fn assert_placed(name: &str, text: &str) {
    let folder = Folder::new();
    let path = folder.save(name, text);
    for input in [Input::path(path), Input::reader(name, text.as_bytes())] {
        let mut reasoner = Reasoner::new();
        reasoner.load([input], &ReadOptions::new().keep_copy(true)).unwrap();
        let places = places(&reasoner.saturate().unwrap());
        assert_eq!(places.len(), text.matches("bad").count(), "{places:?}");
        for (message, line) in places {
            let digits =
                message.split("bad").nth(1).unwrap().split(|c: char| !c.is_ascii_digit()).next();
            assert_eq!(line, digits.unwrap().parse().ok(), "{message}");
        }
    }
}

#[test]
fn turtle_has_the_line_of_each_object() {
    let bodies = [
        ":x :p 1 ;\n :p 'bad3'^^xsd:int,\n\n 'bad5'^^xsd:int ;\n rdfs:bad6 :y .",
        ":x :p '''a\nb''' ; rdfs:bad3 [\n :p 'bad4'^^xsd:int ;\n rdfs:bad5 [\n :p 1 ]\n ] .",
        ":x :p (\n 'a'\n 'bad4'^^xsd:int ( ) (\n 'bad5'^^xsd:int ) ) ;\n rdfs:bad6 (\n 1 ) .\n[] rdfs:bad8 () .",
        "[ :p 1\n ] rdfs:bad3 [] .\n_:g2_x rdfs:bad4 _:g0_y .",
        ":x :p :y ~ :r {|\n rdfs:bad3 [] |} ;\n :p <<( :a :b\n :c )>>,\n <<( [] :p 'bad6'^^xsd:int )>> .",
        ":g {\n :x :p 1 ;\n rdfs:bad4 [ :p 2 ] }\nrdfs:bad5 { :y :p 3 }",
    ];
    for body in bodies {
        for line_end in ["\n", "\r\n", "\r"] {
            assert_placed("a.trig", &turtle(body).replace('\n', line_end));
        }
    }
}

#[test]
fn a_line_is_right_in_any_block() {
    let filler = "[] <urn:p> [ <urn:q> 'some text to fill a few blocks with' ] .\n".repeat(20_000);
    assert_placed("a.ttl", &format!("{filler}[] <{RDFS}bad20001> [] .\n{filler}"));
    let filler =
        "<urn:s> <urn:p> \"some text to fill a few blocks with\" <urn:g> .\n".repeat(20_000);
    assert_placed(
        "a.nq",
        &format!("{filler}# a comment\n_:b <{RDFS}bad20002> <<( _:b <urn:p> _:c )>> .\n"),
    );
}

#[test]
fn rdf_xml_has_the_line_of_each_start_tag() {
    let filler = "<e:A><e:p>some text to fill a few blocks with</e:p></e:A>\n".repeat(10_000);
    let text = format!(
        "<rdf:RDF xmlns:rdf='{RDF}' xmlns:s='{RDFS}' xmlns:e='urn:e:'>\n<e:A s:bad2='a'>
        <e:p rdf:datatype='{XSD}int'>bad3\n</e:p>\n<e:p>\n<s:bad6/></e:p></e:A>\n{filler}<s:bad10007/></rdf:RDF>"
    );
    assert_placed("a.rdf", &text);
}

#[test]
fn json_ld_has_the_line_of_each_value() {
    let text = format!(
        r#"{{"@context": {{"s": "{RDFS}", "n": {{"@id": "urn:n", "@type": "{XSD}int"}}}},
        "@type": "s:bad2",
        "n": ["1",
        "bad4"], "s:bad4": {{
        "n": {{"@list": [
        "bad6"]}}}}}}"#
    );
    assert_placed("a.jsonld", &text);
}

#[test]
fn json_lines_and_pages_have_lines() {
    assert_placed("a.jsonl", &format!("{{}}\n\n{{\"{RDFS}bad3\": 1}}\n"));
    let script = format!("<script type='application/ld+json'>\n{{\"{RDFS}bad4\": 1}}</script>");
    let page = format!(
        "<html xmlns='http://www.w3.org/1999/xhtml'>\n<p about='urn:x' property='rdfs:bad2'/>\n{script}</html>"
    );
    assert_placed("a.html", &page);
    assert_placed("a.xhtml", &page);
}

#[test]
fn a_contradiction_points_at_the_data_and_a_rule_file_has_lines() {
    let folder = Folder::new();
    folder.save(
        "a.ttl",
        owl_turtle(":A owl:disjointWith :B .\n:C rdfs:subClassOf :A, :B .\n:x a :C ."),
    );
    folder.save("own.n3", turtle("{ ?x :p ?y } => { ?y :p ?x } .\n:z :n 'ten'^^xsd:int ."));
    let output = folder.run("check a.ttl --rules owl-rl --rule-file own.n3", "");
    let report = String::from_utf8_lossy(&output.stdout);
    assert_says(
        &report,
        &["error[contradiction]: a.ttl:4: ", "error[ill-typed-literal]: own.n3:3: "],
    );
}

#[test]
fn a_pipe_has_lines_if_there_is_room_for_its_copy() {
    let (folder, text) = (Folder::new(), turtle("\n:x rdfs:lable 1 ."));
    let output = folder.run("check --json", &text);
    assert_says(&String::from_utf8_lossy(&output.stdout), &[r#""file": "<stdin>", "line": 3"#]);

    let input = std::fs::File::open(folder.save("a.ttl", text)).unwrap();
    let output = folder.command("check").env("TMPDIR", "gone").stdin(input).output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"warning[unknown-term]: "));
}

#[test]
fn a_file_that_has_changed_gives_no_line() {
    let folder = Folder::new();
    let mut reasoner = Reasoner::new();
    reasoner.load_path(folder.save("a.ttl", turtle(":x rdfs:lable 1 ."))).unwrap();
    let closure = reasoner.saturate().unwrap();
    assert_eq!(places(&closure)[0].1, Some(2));
    folder.save("a.ttl", turtle("\n:x rdfs:lable 1 ."));
    assert_eq!(places(&closure)[0].1, None);
}
