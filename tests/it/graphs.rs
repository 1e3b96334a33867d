use proptest::prelude::*;
use rdfs_reasoner::oxrdf::NamedNode;
use rdfs_reasoner::{ErrorKind, Format, GraphMode, Input, ReadOptions, Reasoner, WriteOptions};

use crate::naive::{self, to_turtle};
use crate::strategies::{ground, rules};
use crate::support::*;

const QUADS: &str = ":g { :x a :A . :A rdfs:subClassOf :B } :h { :x a :B . :y a :A } :z a :A .";

fn output(mut reasoner: Reasoner) -> Lines {
    load(&mut reasoner, QUADS);
    written(&reasoner.saturate().unwrap(), &WriteOptions::new())
}

#[test]
fn each_mode_puts_inferences_in_their_place() {
    let with = |more: &str| lines(&format!("{QUADS} {more}"));
    let (mode, new) =
        (|mode| reasoner("rhodf").with_graph_mode(mode), NamedNode::new_unchecked("urn:x:new"));
    assert_eq!(output(mode(GraphMode::Union)), with(":y a :B . :z a :B ."));
    assert_eq!(
        output(mode(GraphMode::Union).with_inferred_graph(new.clone())),
        with(":new { :y a :B . :z a :B }")
    );
    assert_eq!(output(mode(GraphMode::Separate)), with(":g { :x a :B }"));
    assert_eq!(
        output(mode(GraphMode::Merge)),
        lines(":A rdfs:subClassOf :B . :x a :A, :B . :y a :A, :B . :z a :A, :B .")
    );
    assert_eq!(
        mode(GraphMode::Separate).with_inferred_graph(new).saturate().unwrap_err().kind(),
        ErrorKind::InvalidOption
    );
}

#[test]
fn a_format_without_graphs_refuses_them_unless_none_is_written() {
    let closure = closure(QUADS, "rhodf");
    for format in [Format::NTriples, Format::Turtle, Format::RdfXml] {
        let options = WriteOptions::new().format(format);
        assert_says(
            &bytes(&closure, &options).unwrap_err(),
            &["graph_mode` set to merge", "<urn:x:g>"],
        );
        assert!(bytes(&closure, &options.inferred_only(true)).is_ok());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn separate_graphs_each_get_what_they_would_get_alone(graphs in [ground(), ground(), ground()], schema in prop::option::of(ground()), rules in rules(), flags: [bool; 3]) {
        let mut reasoner = Reasoner::new().with_rules(rules).with_graph_mode(GraphMode::Separate);
        let text = schema.as_ref().map(|schema| turtle(&format!(":ignored {{ {} }}", to_turtle(schema))));
        reasoner.load_schema(text.iter().map(|text| Input::reader("s.trig", text.as_bytes())), &ReadOptions::new()).unwrap();
        let mut expected = Lines::new();
        for (name, graph) in ["", ":g", ":h"].into_iter().zip(&graphs).filter(|(_, graph)| !graph.is_empty()) {
            load(&mut reasoner, &format!("{name} {{ {} }}", to_turtle(graph)));
            expected.extend(lines(&format!("{name} {{ {} }}", to_turtle(&naive::output(graph, schema.as_ref(), rules, flags)))));
        }
        let options = WriteOptions::new().inferred_only(flags[0]).skip_trivial(flags[1]).skip_anonymous(flags[2]);
        prop_assert_eq!(written(&reasoner.saturate().unwrap(), &options), expected);
    }
}
