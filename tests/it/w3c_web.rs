//! The W3C's suites for JSON-LD and RDFa, in the folders `json-ld` and `rdfa` under `RDF_TESTS`.

use std::fs;
use std::path::{Path, PathBuf};

use oxttl::{NQuadsParser, TurtleParser};
use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::oxrdf::{Literal, Term};
use rdfs_reasoner::{ReadOptions, Strictness};
use rdfs_reasoner_io::read::canonical_xml;
use serde_json::Value;

use crate::support::*;
use crate::w3c::{assert_all_pass, root};

const JSON_LD_HOME: &str = "https://w3c.github.io/json-ld-api/tests/";
const RDFA_HOME: &str = "http://rdfa.info/test-suite/test-cases/rdfa1.1/";

/// Each of these entries must fail, for the reason given.
const EXCEPTIONS: [(&str, &str); 4] = [
    (
        "e111 e112 li12 wf01 wf02 wf03 wf04 wf07",
        "we keep an invalid IRI, or refuse it, and never drop it",
    ),
    ("di02 di04 di05 di06", "we keep @direction, as RDF 1.2 can"),
    ("xhtml1/0180", "its published graph is the one that must not come out"),
    ("xhtml1/0295", "its published graph reads `datetime`, which XHTML+RDFa lacks"),
];

fn compare(found: &Lines, expected: &Lines) -> Result<(), String> {
    if up_to_labels(found) == up_to_labels(expected) {
        Ok(())
    } else {
        Err(format!("it was read as {found:?}"))
    }
}

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn to_rdf(suite: &Path, contexts: &ReadOptions, entry: &Value) -> Result<(), String> {
    let input = entry["input"].as_str().unwrap();
    let own_iri = [JSON_LD_HOME, input].concat();
    let options =
        contexts.clone().base(entry["option"]["base"].as_str().unwrap_or(&own_iri)).unwrap();
    let content = fs::read(suite.join(input)).unwrap();
    if entry.get("expectErrorCode").is_some() {
        let read = read_with(input, content, &options.strictness(Strictness::Strict));
        return read.map_or(Ok(()), |_| Err("it was accepted".into()));
    }
    let (found, _) = read_with(input, content, &options).map_err(|error| error.to_string())?;
    let Some(expected) = entry["expect"].as_str() else { return Ok(()) };
    let expected = fs::read(suite.join(expected)).unwrap();
    let found = found.iter().map(|line| format!("{line} .\n")).collect::<String>();
    // An IRI that needs an escape is not valid, and no entry expects one.
    if found.split_whitespace().any(|term| term.starts_with('<') && term.contains("\\u00")) {
        return Err(format!("it was read as {found}"));
    }
    let parsed = |text: &[u8]| {
        NQuadsParser::new()
            .lenient()
            .for_slice(text)
            .map(|it| Ok(it?.to_string()))
            .collect::<Result<Lines, oxttl::TurtleSyntaxError>>()
            .map_err(|error| error.to_string())
    };
    compare(&parsed(found.as_bytes())?, &parsed(&expected)?)
}

#[test]
#[ignore = "needs RDF_TESTS"]
fn the_json_ld_suite_passes() {
    let suite = root().join("json-ld");
    let manifest: Value =
        serde_json::from_slice(&fs::read(suite.join("toRdf-manifest.jsonld")).unwrap()).unwrap();
    let mut contexts = ReadOptions::new();
    for path in ["toRdf", "expand"].into_iter().flat_map(|folder| files_under(suite.join(folder))) {
        let url = format!("{JSON_LD_HOME}{}", path.strip_prefix(&suite).unwrap().display());
        contexts = contexts.context(url, path);
    }
    // The others are for JSON-LD 1.0 alone, or need an option that there is no use for.
    let applies = |entry: &&Value| {
        let mut options = entry["option"].as_object().into_iter().flatten();
        options.all(|(name, value)| {
            matches!(&**name, "base" | "useJCS") || name == "specVersion" && value != "json-ld-1.0"
        })
    };
    let entries = manifest["sequence"].as_array().unwrap().iter().filter(applies);
    assert_all_pass(
        entries
            .map(|it| (it["@id"].as_str().unwrap()[2..].into(), to_rdf(&suite, &contexts, it)))
            .collect(),
        &EXCEPTIONS,
    );
}

fn rdfa(path: &Path, iri: &str) -> Result<(), String> {
    let options = ReadOptions::new().base(iri).unwrap();
    let (found, _) =
        read_with(iri, fs::read(path).unwrap(), &options).map_err(|error| error.to_string())?;
    let expected = fs::read(path.with_extension("ttl")).unwrap();
    let expected =
        TurtleParser::new().with_base_iri(iri).unwrap().for_slice(&expected).map(|triple| {
            let mut triple = triple.unwrap();
            // The suite's XML literals declare namespaces that they do not use.
            if let Term::Literal(literal) = &triple.object
                && literal.datatype() == rdf::XML_LITERAL
            {
                triple.object = Literal::new_typed_literal(
                    canonical_xml(literal.value()).unwrap(),
                    rdf::XML_LITERAL,
                )
                .into();
            }
            triple.to_string()
        });
    compare(&found, &expected.collect())
}

#[test]
#[ignore = "needs RDF_TESTS"]
fn the_rdfa_suites_pass() {
    for host in ["html5", "xhtml5", "xhtml1"] {
        let folder = root().join("rdfa").join(host);
        let manifest = fs::read(folder.join("manifest.ttl")).unwrap();
        let actions = TurtleParser::new()
            .for_slice(&manifest)
            .map(Result::unwrap)
            .filter(|it| it.predicate.as_str().ends_with("#action"));
        let run = |action: Term| {
            let Term::NamedNode(iri) = action else { panic!("an action of {host} is no IRI") };
            let name = iri.as_str().strip_prefix(RDFA_HOME).unwrap();
            let path = root().join("rdfa").join(name);
            let outcome = match path.with_extension("ttl").exists() {
                true => rdfa(&path, iri.as_str()),
                false => Err("it has no graph".into()),
            };
            (name.split('.').next().unwrap().to_owned(), outcome)
        };
        assert_all_pass(actions.map(|triple| run(triple.object)).collect(), &EXCEPTIONS);
    }
}
