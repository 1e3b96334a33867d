use std::num::NonZeroUsize;

use proptest::prelude::*;
use proptest::sample::select;
use rdfs_reasoner::{
    ErrorKind, GraphMode, Input, ReadOptions, Reasoner, Rules, Stats, WriteOptions,
};

use crate::naive::{self, Graph, to_lines, to_turtle};
use crate::strategies::{ground, rules};
use crate::support::*;

fn inputs(documents: &[String]) -> impl Iterator<Item = Input<'_>> {
    documents.iter().map(|text| Input::reader("part.trig", text.as_bytes()))
}

fn distinct(nquads: &[u8]) -> Lines {
    str::from_utf8(nquads)
        .unwrap()
        .lines()
        .map(|it| it.strip_suffix(" .").unwrap().into())
        .collect()
}

/// Each part is a document, and a piece.
fn in_pieces(reasoner: Reasoner, parts: &[String], options: &WriteOptions) -> (Lines, Stats) {
    let (documents, mut bytes) = (Vec::from_iter(parts.iter().map(|it| turtle(it))), Vec::new());
    let stream = reasoner.stream(inputs(&documents), &ReadOptions::new());
    let mut stream = stream.with_piece_size(NonZeroUsize::MIN);
    let count = stream.write(&mut bytes, options).unwrap();
    assert_eq!(count as usize, bytes.iter().filter(|&&byte| byte == b'\n').count());
    (distinct(&bytes), stream.stats().clone())
}

fn with_schema(rules: Rules, schema: Option<&Graph>) -> Reasoner {
    let mut reasoner = Reasoner::new().with_rules(rules);
    let documents = Vec::from_iter(schema.map(|schema| turtle(&to_turtle(schema))));
    reasoner.load_schema(inputs(&documents), &ReadOptions::new()).unwrap();
    reasoner
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn triple_by_triple_gives_the_naive_closure(
        data in ground().prop_map(Vec::from_iter).prop_shuffle(),
        schema in prop::option::weighted(0.3, ground()),
        rules in rules(),
        skips: [bool; 2],
    ) {
        let parts = Vec::from_iter(data.iter().map(|triple| to_turtle([triple])));
        let options = WriteOptions::new().skip_trivial(skips[0]).skip_anonymous(skips[1]);
        let expected = naive::output(&Graph::from_iter(data), schema.as_ref(), rules, [false, skips[0], skips[1]]);
        prop_assert_eq!(in_pieces(with_schema(rules, schema.as_ref()), &parts, &options).0, to_lines(&expected));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn graphs_get_what_they_get_in_memory(
        graphs in [ground(), ground(), ground()],
        schema in prop::option::weighted(0.3, ground()),
        mode in select(&[GraphMode::Union, GraphMode::Separate, GraphMode::Merge][..]),
        rules in rules(),
    ) {
        let named = ["", ":g", ":h"].into_iter().zip(&graphs);
        let parts = named.flat_map(|(name, graph)| graph.iter().map(move |it| format!("{name} {{ {} }}", to_turtle([it]))));
        let (parts, options) = (Vec::from_iter(parts), WriteOptions::new());
        let reasoner = || with_schema(rules, schema.as_ref()).with_graph_mode(mode);
        let mut whole = reasoner();
        load(&mut whole, &parts.concat());
        let (whole, streamed) = (written(&whole.saturate().unwrap(), &options), in_pieces(reasoner(), &parts, &options).0);
        // Under union, a triple of a named graph may come as inferred too.
        let allowed = graphs[1..].iter().filter(|_| mode == GraphMode::Union).flat_map(to_lines).collect();
        prop_assert_eq!(&whole - &streamed, Lines::new());
        prop_assert_eq!(&(&streamed - &whole) - &allowed, Lines::new());
    }
}

fn stats_of(parts: &[String], rules: &str) -> Stats {
    in_pieces(reasoner(rules), parts, &WriteOptions::new()).1
}

#[test]
fn each_level_of_derived_schema_gets_its_pass() {
    let mut parts = vec![":x :p9 :y .".to_owned(), ":q rdfs:domain :C . :p9 :p8 :q .".into()];
    parts.extend((1..8).rev().map(|n| format!(":p{} :p{n} :p{n} .", n + 1)));
    parts.push(":p1 rdfs:subPropertyOf rdfs:subPropertyOf .".into());
    let (streamed, stats) = in_pieces(reasoner("rhodf"), &parts, &WriteOptions::new());
    assert_eq!(streamed, written(&closure(&parts.concat(), "rhodf"), &WriteOptions::new()));
    assert!(streamed.is_superset(&lines(":x a :C .")) && stats.passes > 8);
}

#[test]
fn generalized_schema_triples_are_shared() {
    let parts =
        [":y a \"a\" .", ":x :p \"a\" .", ":p rdfs:range rdfs:Datatype ."].map(String::from);
    let (streamed, _) = in_pieces(reasoner("full"), &parts, &WriteOptions::new());
    assert!(streamed.is_superset(&lines(":y a rdfs:Literal .")));
}

#[test]
fn the_shared_schema_does_not_grow_with_the_data() {
    let parts = |count| {
        let data = (2..count).map(|n| format!(":s{n} rdf:_{n} :o{n} ; a :C{n} ; :p{n} {n} ."));
        Vec::from_iter(["rdfs:member rdfs:subPropertyOf :has .".into()].into_iter().chain(data))
    };
    let [few, many] = [5, 50].map(|count| stats_of(&parts(count), "full"));
    assert_eq!((few.terms, few.passes), (many.terms, many.passes));
}

#[test]
fn blank_nodes_are_the_same_in_every_pass_and_piece() {
    let folder = Folder::new();
    let filler: String = (0..20_000).map(|n| format!(":pad :pad \"{n:0>40}\" .\n")).collect();
    let text =
        format!("_:x a _:c . :z a :Z . {filler} _:c rdfs:subClassOf :B . :Z rdfs:subClassOf [] .");
    folder.save("a.ttl", turtle(&text));
    folder.save("b.ttl", turtle("_:y a _:c ."));
    let run = |more: &str| folder.stdout(&format!("infer a.ttl b.ttl --rules rhodf {more}"));
    let streamed = run("--stream --threads 1");
    assert_eq!(distinct(&streamed), lines_of(&run("")));
    assert_eq!(streamed, run("--stream --threads 3"));
}

#[test]
fn every_format_streams_from_a_file_and_from_a_pipe() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(":x a :A . :A rdfs:subClassOf :B ."));
    let expected = lines_of(&folder.stdout("infer a.ttl"));
    for name in ["b.nt.gz", "b.trig.zst", "b.rdf", "b.jsonld"] {
        folder.stdout(&format!("infer a.ttl --rules none -o {name}"));
        folder.stdout(&format!("infer --stream {name} -o out.nt.gz"));
        assert_eq!(read("out.nt.gz", std::fs::read(folder.path("out.nt.gz")).unwrap()), expected);
        let piped = folder.run("infer --stream", std::fs::read(folder.path(name)).unwrap());
        assert_eq!(lines_of(&piped.stdout), expected);
    }
}

#[test]
fn faults_are_found_before_anything_is_written() {
    let folder = Folder::new();
    let good: String = (0..40_000).map(|n| format!("<urn:s{n}> <urn:p> <urn:o> .\n")).collect();
    folder.save("bad.nt", format!("{good}<urn:s> <urn:p> .\n"));
    folder.save("quad.nq", format!("{good}<urn:s> <urn:p> <urn:o> <urn:g> .\n"));
    for (arguments, words) in [
        ("bad.nt", "bad.nt:40001:"),
        ("quad.nq --to ntriples", "--graphs merge"),
        ("quad.nq --max-triples 40000", "--max-triples"),
        ("bad.nt -o out.ttl", "cannot write Turtle"),
        ("bad.nt --inferred-only", "--inferred-only"),
        ("bad.nt --sort", "--sort"),
        ("bad.nt --count", "--count"),
    ] {
        assert_says(&folder.refusal(&format!("infer --stream {arguments}")), &[words]);
    }
    let lenient = folder.run("infer --stream --lenient bad.nt", "");
    assert_eq!(String::from_utf8_lossy(&lenient.stderr).matches("skipped 1").count(), 1);
}

#[test]
fn the_library_refuses_what_could_not_be_exact() {
    let write = |reasoner: Reasoner, options| {
        reasoner.stream([], &ReadOptions::new()).write(Vec::new(), &options).unwrap_err().kind()
    };
    let mut loaded = Reasoner::new();
    load(&mut loaded, ":a :b :c .");
    let refusals = [
        write(Reasoner::new(), WriteOptions::new().inferred_only(true)),
        write(Reasoner::new(), WriteOptions::new().sort(true)),
        write(loaded, WriteOptions::new()),
    ];
    assert_eq!(refusals, [ErrorKind::InvalidOption; 3]);
}

#[test]
fn a_file_that_changes_between_passes_is_an_error() {
    struct Meddler(std::path::PathBuf);
    impl std::io::Read for Meddler {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            std::fs::write(&self.0, "<urn:a> <urn:b> <urn:other> .").map(|()| 0)
        }
    }
    let folder = Folder::new();
    let path = folder.save("a.nt", "<urn:a> <urn:b> <urn:c> .");
    let inputs = [Input::path(&path), Input::reader("b.nt", Meddler(path.clone()))];
    let written =
        Reasoner::new().stream(inputs, &ReadOptions::new()).write(Vec::new(), &WriteOptions::new());
    assert_says(&written.unwrap_err(), &["a.nt", "changed"]);
}

#[test]
fn labels_that_look_made_up_are_kept_unless_they_could_clash() {
    let text = "_:g0a0_1 a _:g2_c . _:g2_c rdfs:subClassOf :B . _:g0_g2_c a :D .".to_owned();
    let stream = |text: &String| {
        in_pieces(reasoner("rhodf"), std::slice::from_ref(text), &WriteOptions::new()).0
    };
    assert_eq!(stream(&text), lines(&format!("{text} _:g0a0_1 a :B .")));
    let clashing = format!("{text} [] a :E .");
    assert_eq!(
        up_to_labels(&stream(&clashing)),
        up_to_labels(&lines(&format!("{clashing} _:g0a0_1 a :B .")))
    );
}
