//! The W3C's suites, from the checkout of <https://github.com/w3c/rdf-tests> that `RDF_TESTS` names.

use std::fs;
use std::path::{Path, PathBuf};

use oxttl::TurtleParser;
use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::oxrdf::{Graph, NamedNode, NamedOrBlankNodeRef, TermRef};
use rdfs_reasoner::{Input, ReadOptions, Semantics, Strictness};

use crate::support::*;

pub const WEB: &str = "https://w3c.github.io/rdf-tests/";
const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

struct Entry<'a> {
    root: &'a Path,
    manifest: &'a Graph,
    node: NamedOrBlankNodeRef<'a>,
}

impl<'a> Entry<'a> {
    fn value(&self, name: &str) -> Option<TermRef<'a>> {
        self.manifest.object_for_subject_predicate(
            self.node,
            &NamedNode::new_unchecked([MANIFEST, name].concat()),
        )
    }

    fn is(&self, word: &str) -> bool {
        self.manifest
            .object_for_subject_predicate(self.node, rdf::TYPE)
            .unwrap()
            .to_string()
            .contains(word)
    }

    /// A file's IRI and content.
    fn file(&self, name: &str) -> Option<(&'a str, Vec<u8>)> {
        let TermRef::NamedNode(iri) = self.value(name)? else { return None };
        Some((iri.as_str(), fs::read(self.root.join(iri.as_str().strip_prefix(WEB)?)).unwrap()))
    }
}

pub fn items<'a>(graph: &'a Graph, mut list: TermRef<'a>) -> Vec<TermRef<'a>> {
    let mut items = Vec::new();
    while let TermRef::BlankNode(cell) = list {
        items.extend(graph.object_for_subject_predicate(cell, rdf::FIRST));
        list = graph.object_for_subject_predicate(cell, rdf::REST).unwrap();
    }
    items
}

/// Runs the entries that each folder's manifest lists. Returns those that fail.
fn failures(
    root: &Path,
    folders: &[String],
    run: impl Fn(&Entry<'_>) -> Result<(), String>,
) -> Vec<String> {
    let mut failures = Vec::new();
    for folder in folders {
        let path = format!("rdf/{folder}/manifest.ttl");
        let parser = TurtleParser::new().with_base_iri([WEB, &path].concat()).unwrap();
        let manifest: Graph =
            parser.for_slice(&fs::read(root.join(path)).unwrap()).map(Result::unwrap).collect();
        let lists = NamedNode::new_unchecked([MANIFEST, "entries"].concat());
        let entries: Vec<_> = manifest
            .triples_for_predicate(&lists)
            .flat_map(|triple| items(&manifest, triple.object))
            .collect();
        if entries.is_empty() {
            failures.push(format!("{folder} lists no entry"));
        }
        for entry in entries {
            let TermRef::NamedNode(node) = entry else {
                panic!("an entry of {folder} has no name")
            };
            let outcome = run(&Entry { root, manifest: &manifest, node: node.into() });
            failures.extend(outcome.err().map(|why| format!("{node}: {why}")));
        }
    }
    failures
}

/// `exceptions` has the names of the entries that must fail, with spaces between, and the reason.
pub fn assert_all_pass(outcomes: Vec<(String, Result<(), String>)>, exceptions: &[(&str, &str)]) {
    assert!(outcomes.len() > 100, "the suite lists too few entries");
    let failures = outcomes.into_iter().filter_map(|(name, outcome)| {
        let exception = exceptions.iter().find(|(names, _)| names.split(' ').any(|it| it == name));
        match (outcome, exception) {
            (Err(why), None) => Some(format!("{name}: {why}")),
            (Ok(()), Some((_, reason))) => Some(format!("{name} passes, though {reason}")),
            _ => None,
        }
    });
    assert_eq!(Vec::from_iter(failures), Vec::<String>::new());
}

pub fn root() -> PathBuf {
    std::env::var_os("RDF_TESTS").expect("RDF_TESTS must name a checkout of w3c/rdf-tests").into()
}

fn syntax(entry: &Entry<'_>) -> Result<(), String> {
    let (iri, content) = entry.file("action").unwrap();
    let extension = iri.rsplit('.').next().unwrap();
    let normal = if matches!(extension, "nt" | "nq") {
        ReadOptions::new()
    } else {
        ReadOptions::new().base(iri).unwrap()
    };
    let strict = normal.clone().format(extension.parse().unwrap()).strictness(Strictness::Strict);
    if entry.is("Negative") {
        return read_with(iri, &content, &strict).map_or(Ok(()), |_| Err("it was accepted".into()));
    }
    for options in [normal, strict] {
        let (found, _) = read_with(iri, &content, &options).map_err(|error| error.to_string())?;
        let is_right = entry.file("result").is_none_or(|(_, result)| {
            if entry.is("C14N") {
                return found == lines_of(&result);
            }
            let expected = oxttl::NQuadsParser::new()
                .lenient()
                .for_slice(&result)
                .map(|quad| quad.unwrap().to_string());
            up_to_labels(&found) == up_to_labels(&expected.collect())
        });
        is_right.then_some(()).ok_or_else(|| format!("it was read as {found:?}"))?;
    }
    Ok(())
}

#[test]
#[ignore = "needs RDF_TESTS"]
fn the_syntax_suites_pass() {
    let mut folders = ["n-triples", "n-quads", "turtle", "trig", "xml"]
        .map(|name| format!("rdf11/rdf-{name}"))
        .to_vec();
    let rdf12 = "n-triples/syntax n-triples/c14n n-quads/syntax n-quads/c14n turtle/syntax turtle/eval trig/syntax trig/eval xml/eval";
    folders.extend(rdf12.split(' ').map(|name| format!("rdf12/rdf-{name}")));
    assert_eq!(failures(&root(), &folders, syntax), Vec::<String>::new());
}

fn semantics(entry: &Entry<'_>) -> Result<(), String> {
    let closure = |name, rules| {
        let (mut reasoner, (iri, content)) = (reasoner(rules), entry.file(name)?);
        reasoner
            .load([Input::reader(iri, content.as_slice())], &ReadOptions::new().base(iri).unwrap())
            .unwrap();
        Some(reasoner.saturate().unwrap())
    };
    let datatypes = items(entry.manifest, entry.value("recognizedDatatypes").unwrap())
        .into_iter()
        .map(|it| it.to_string());
    let datatypes = Vec::from_iter(datatypes.chain(["none".into()])).join(",").parse().unwrap();
    let regime =
        entry.value("entailmentRegime").unwrap().to_string().trim_matches('"').parse().unwrap();
    let (premise, semantics) =
        (closure("action", "full").unwrap(), Semantics::new().regime(regime).datatypes(datatypes));
    // An entry without a result is about inconsistency.
    let holds = match closure("result", "none") {
        Some(conclusion) => {
            premise.entails(&Vec::from_iter(conclusion.iter()), &semantics).unwrap().holds()
        }
        None => !premise.check(&semantics).unwrap().is_consistent(),
    };
    (holds == entry.is("Positive")).then_some(()).ok_or(format!("the answer was {holds}"))
}

#[test]
#[ignore = "needs RDF_TESTS"]
fn the_entailment_suites_pass() {
    let folders = ["rdf11/rdf-mt", "rdf12/rdf-semantics"].map(String::from);
    assert_eq!(failures(&root(), &folders, semantics), Vec::<String>::new());
}

#[test]
fn an_empty_manifest_is_a_failure() {
    let folder = Folder::new();
    folder.save("rdf/empty/manifest.ttl", format!("<> <{MANIFEST}entries> () ."));
    assert_eq!(failures(&folder.path(""), &["empty".into()], syntax), ["empty lists no entry"]);
}
