use std::io;

use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
use rdfs_reasoner::oxrdf::{BlankNode, Graph, Literal, NamedNode, Triple, TripleRef};
use rdfs_reasoner::{Closure, Error, ErrorKind, Input, Phase, ReadOptions, Reasoner, WriteOptions};

use crate::support::*;

fn iri(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("urn:x:{name}"))
}

#[test]
fn the_main_types_cross_threads() {
    fn check<T: Send + Sync + 'static>(_: &T) -> bool {
        true
    }
    let error: Error = "?".parse::<rdfs_reasoner::Rules>().unwrap_err();
    let closure: Closure = closure(":x a :C .", "none");
    assert!(check(&error) && check(&Reasoner::new()) && check(&closure));
    assert_eq!(std::thread::scope(|threads| threads.spawn(|| closure.len()).join().unwrap()), 1);
}

#[test]
fn saturate_keeps_every_term_as_it_is() {
    let nodes = ["a:b", "g1_x", "x", "g0_x", "0f"].map(BlankNode::new_unchecked);
    let mut graph = Graph::from_iter([Triple::new(iri("p"), rdfs::SUB_PROPERTY_OF, iri("q"))]);
    let odd = Literal::new_typed_literal("0\\\"07\n", iri("a b>"));
    let quoted = Triple::new(nodes[0].clone(), iri("p"), odd);
    graph.extend(nodes.iter().map(|node| Triple::new(node.clone(), iri("p"), quoted.clone())));
    let closed = rdfs_reasoner::saturate(&graph).unwrap();
    assert!(graph.iter().all(|triple| closed.contains(triple)));
    assert!(nodes.iter().all(|node| closed.contains(&Triple::new(
        node.clone(),
        iri("q"),
        quoted.clone()
    ))));
    assert_eq!(closed.triples_for_predicate(&iri("q")).count(), nodes.len());
}

#[test]
fn classes_and_instances_are_looked_up() {
    let closure = closure(
        ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :x a :A . :p rdfs:range :C . :x :p 1 .",
        "rhodf",
    );
    assert_eq!(Vec::from_iter(closure.instances_of(&iri("C"))), [iri("x").into()]);
    assert_eq!(
        Vec::from_iter(closure.subclasses_of(&iri("C"))),
        [iri("B").into(), iri("A").into()]
    );
    assert_eq!(
        Vec::from_iter(closure.superclasses_of(&iri("A"))),
        [iri("B").into(), iri("C").into()]
    );
    assert_eq!(closure.instances_of(&iri("Unknown")).count(), 0);
    assert!(!closure.contains(TripleRef::new(&iri("A"), rdf::TYPE, &iri("C"))));
}

#[test]
fn a_failed_load_adds_nothing() {
    let mut reasoner = reasoner("none");
    let (good, bad) = (turtle("_:n :p 1 ."), turtle("_:n :p 2 . :oops ."));
    let inputs =
        [Input::reader("good.ttl", good.as_bytes()), Input::reader("bad.ttl", bad.as_bytes())];
    assert_eq!(reasoner.load(inputs, &ReadOptions::new()).unwrap_err().file(), Some("bad.ttl"));
    assert_eq!(
        reasoner.load_path("absent.ttl").unwrap_err().kind(),
        ErrorKind::Io(io::ErrorKind::NotFound)
    );
    load(&mut reasoner, "_:n :p 3 .");
    assert_eq!(written(&reasoner.saturate().unwrap(), &WriteOptions::new()), lines("_:n :p 3 ."));
}

#[test]
fn the_first_document_keeps_even_labels_like_those_made_up() {
    let first = "_:n :p 1 . _:g3_n :p 2 . _:g0a0_1 :p 3 . _:g0_g3_n :p 4 .";
    let mut reasoner = reasoner("none");
    load(&mut reasoner, &format!("{first} [] :p 5 ."));
    load(&mut reasoner, "_:n :p 6 .");
    let all = written(&reasoner.saturate().unwrap(), &WriteOptions::new());
    assert!(all.is_superset(&lines(first)));
    assert_eq!(
        Lines::from_iter(all.iter().map(|line| line.split(' ').next().unwrap().into())).len(),
        6
    );
}

#[test]
fn an_inserted_blank_node_is_not_a_documents() {
    let (mut reasoner, node) = (reasoner("none"), BlankNode::new_unchecked("n"));
    load(&mut reasoner, "_:n a :Read .");
    reasoner.insert(TripleRef::new(&node, rdf::TYPE, &iri("Inserted"))).unwrap();
    let closure = reasoner.saturate().unwrap();
    let about = closure.triples_for_pattern(Some(node.as_ref().into()), None, None);
    assert_eq!(
        (Vec::from_iter(about.map(|triple| triple.object)), closure.len()),
        (vec![iri("Inserted").into()], 2)
    );
}

#[test]
fn a_term_that_no_syntax_has_is_not_written() {
    let mut reasoner = reasoner("none");
    reasoner
        .insert(&Triple::new(
            BlankNode::new_unchecked("a <urn:p> <urn:o> .\n_:b"),
            iri("p"),
            iri("o"),
        ))
        .unwrap();
    assert_eq!(
        bytes(&reasoner.saturate().unwrap(), &WriteOptions::new()).unwrap_err().kind(),
        ErrorKind::Unwritable
    );
}

#[test]
fn progress_counts_the_bytes_of_each_phase() {
    let (folder, text) = (Folder::new(), turtle(":x a :C ."));
    let mut reasoner = reasoner("none");
    let progress = reasoner.progress();
    reasoner.load_path(folder.save("a.ttl", &text)).unwrap();
    let size = text.len() as u64;
    assert_eq!(
        (progress.phase(), progress.bytes(), progress.total_bytes()),
        (Phase::Reading, size, Some(size))
    );
    let size = bytes(&reasoner.saturate().unwrap(), &WriteOptions::new()).unwrap().len() as u64;
    assert_eq!((progress.phase(), progress.bytes()), (Phase::Writing, size));
}

#[test]
fn cancelled_work_fails_and_leaves_things_as_they_were() {
    use rdfs_reasoner::{Cancellation, QueryResults, Semantics};

    let (closure, folder) =
        (crate::support::closure(":a :p :b .", "full"), crate::support::Folder::new());
    let (path, cancellation) = (folder.save("out.nt", "old"), Cancellation::new());
    let rows = cancellation.watch(|| closure.query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"));
    cancellation.cancel();
    let Ok(QueryResults::Solutions(mut rows)) = rows else { panic!("no rows") };
    let mut reasoner = Reasoner::new();
    let errors = cancellation.watch(|| {
        let input = Input::reader("a.nt", "<urn:a> <urn:p> <urn:b> .".as_bytes());
        [
            rows.next().unwrap().unwrap_err(),
            closure.query("ASK { ?s ?p ?o }").unwrap_err(),
            closure.parse_term(":a").unwrap_err(),
            closure
                .entails(
                    [&Triple::new(BlankNode::default(), iri("p"), iri("b"))],
                    &Semantics::new(),
                )
                .unwrap_err(),
            closure.write_path(&path, &WriteOptions::new()).unwrap_err(),
            reasoner.load([input], &ReadOptions::new()).unwrap_err(),
        ]
    });
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::Cancelled; 6]);
    assert!(rows.next().is_none());
    assert_eq!(std::fs::read_to_string(path).unwrap(), "old");
    assert_eq!(reasoner.saturate().unwrap().stats().asserted, 0);
}

#[test]
fn quads_are_what_would_be_written() {
    let mut reasoner =
        reasoner("rhodf").with_inferred_graph(iri("new")).with_prefix("mine", "urn:x:");
    reasoner.insert_schema(TripleRef::new(&iri("A"), rdfs::SUB_CLASS_OF, &iri("B"))).unwrap();
    reasoner
        .insert_quad(TripleRef::new(&iri("x"), rdf::TYPE, &iri("A")).in_graph(&iri("g")))
        .unwrap();
    let closure = reasoner.saturate().unwrap();
    let quads = closure.quads(&WriteOptions::new()).unwrap().map(|quad| quad.to_string());
    assert_eq!(Lines::from_iter(quads), lines(":g { :x a :A } :new { :x a :B }"));
    // The iterator outlives the term that was asked about.
    let instances = closure.instances_of(&closure.parse_term("mine:B").unwrap());
    assert_eq!(instances.count(), 1);
}

#[test]
fn a_search_gives_the_closest_labels_and_iris_first() {
    let text = ":b rdfs:label 'Oak tree, old' . :a rdfs:label 'OAK TREE'@en, 'oak tree' . :c :p :Oak_Tree .
        :d rdfs:comment 'an oak tree' . :e rdfs:label 'ÉRABLE' .";
    let closure = crate::support::closure(text, "none");
    let found = |text| Vec::from_iter(closure.search(text).map(|it| it.to_string()));
    assert_eq!(found("oak tree"), ["<urn:x:a>", "<urn:x:b>", "<urn:x:Oak_Tree>"]);
    assert_eq!(found("érab"), ["<urn:x:e>"]);
    // The dictionary has the whole vocabulary, but no triple has this part of it.
    assert_eq!(found("subClassOf"), [""; 0]);
}

#[test]
fn look_ups_and_updates_take_owned_and_borrowed_values() {
    use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
    use rdfs_reasoner::oxrdf::{Literal, NamedNode, Triple};

    let mut closure =
        crate::support::closure(":A rdfs:subClassOf :B . :x a :A ; :p 'v' .", "rhodf");
    let [x, a] = [":x", ":A"].map(|it| closure.parse_term(it).unwrap());
    assert_eq!(closure.find(&x, rdf::TYPE, ..).count(), 2);
    assert_eq!(closure.find(a.clone(), Some(rdfs::SUB_CLASS_OF), None::<NamedNode>).count(), 1);
    assert_eq!(closure.find(.., .., Literal::from("v")).count(), 1);
    assert_eq!(closure.find(Literal::from("v"), .., ..).count(), 0);
    assert_eq!(closure.to_graph(), (&closure).into_iter().collect());

    let old = Vec::from_iter(closure.find(&x, .., &a));
    let new = Triple::new(NamedNode::new("urn:x:y").unwrap(), rdf::TYPE, a);
    let (added, removed) = closure.apply([new.clone()], &old).unwrap().to_triples();
    assert_eq!((added.len(), removed.len()), (2, 2));
    assert!(
        closure.is_asserted(&new)
            && added.iter().filter(|it| closure.is_asserted(*it)).count() == 1
    );
    assert_eq!(closure.remove([new.as_ref()]).unwrap().to_triples().1, added);
    assert_eq!(closure.add(old).unwrap().to_triples().0, removed);
    assert_eq!(closure.select("SELECT * { ?x a :B }").unwrap().count(), 1);
    assert!(closure.select("ASK {}").is_err());
}

#[test]
fn answers_can_be_iterated_and_sent_to_other_threads() {
    fn count(items: impl IntoIterator<IntoIter: Send>) -> usize {
        items.into_iter().count()
    }
    let closure = crate::support::closure(":A rdfs:subClassOf :B . :x a :A ; rdf:_2 :y .", "rhodf");
    let triple = closure.parse_triple(":x a :B").unwrap();
    assert_eq!([count(&closure), count(closure.iter()), count(closure.inferred())], [4, 4, 1]);
    assert_eq!(count(closure.triples_for_pattern(None, None, None)), 4);
    assert_eq!(count(closure.quads(&rdfs_reasoner::WriteOptions::new()).unwrap()), 4);
    assert_eq!(count(closure.select("SELECT * { ?s ?p ?o }").unwrap()), 4);
    assert_eq!(count(&closure.explain(&triple).unwrap()), 3);
    assert_eq!(count(&closure.classes().unwrap()), 2);
    assert_eq!(count(&closure.members(&triple.subject).unwrap().unwrap()), 1);
    assert_eq!(count(&closure.check(&rdfs_reasoner::Semantics::new()).unwrap()), 1);

    let cancellation = rdfs_reasoner::Cancellation::new();
    assert!(cancellation.watch(|| closure.try_explain(&triple)).unwrap().is_some());
    cancellation.cancel();
    assert!(cancellation.watch(|| closure.try_explain(&triple)).is_err());
}

#[test]
fn each_option_reads_back_what_it_displays() {
    use rdfs_reasoner::{Datatypes, Format, GraphMode, Regime, ResultsFormat, Rules, Strictness};

    fn assert_round_trips<T: ToString + std::str::FromStr + PartialEq + std::fmt::Debug>(
        all: &[T],
    ) {
        all.iter().for_each(|it| assert_eq!(it.to_string().parse().ok().as_ref(), Some(it)));
    }
    assert_round_trips(&[GraphMode::Union, GraphMode::Separate, GraphMode::Merge]);
    assert_round_trips(&[Regime::Simple, Regime::Rdf, Regime::Rdfs, Regime::OwlRl]);
    assert_round_trips(&[Strictness::Strict, Strictness::Normal, Strictness::Lenient]);
    assert_round_trips(&[
        ResultsFormat::Xml,
        ResultsFormat::Table,
        ResultsFormat::Rdf(Format::RdfXml),
    ]);
    assert_round_trips(&[
        Format::NTriples,
        Format::RdfXml,
        Format::JsonLd,
        Format::JsonLines,
        Format::Html,
    ]);
    assert_round_trips(&[Rules::NONE, Rules::OWL_RL]);
    assert_round_trips(&[Datatypes::ALL]);
}

#[test]
fn a_write_that_fails_only_when_it_is_flushed_is_an_error() {
    // The buffer takes all the output, and what is behind it has no room.
    let output = std::io::BufWriter::new(&mut [][..]);
    assert!(closure(":x a :A .", "none").write(output, &WriteOptions::new()).is_err());
}

/// The guard against replacing an input must still find it after the working folder has changed.
#[test]
fn a_file_that_was_read_is_known_by_its_absolute_path() {
    let (mut reasoner, path) = (reasoner("none"), "vocab/rdfs.ttl");
    reasoner.load([Input::path(path)], &ReadOptions::new()).unwrap();
    let closure = reasoner.saturate().unwrap();
    assert_eq!(Vec::from_iter(closure.files()), [std::path::absolute(path).unwrap()]);
}
