use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use oxttl::{NQuadsParser, TriGParser};
use proptest::test_runner::{Config, RngSeed};
use rdfs_reasoner::oxrdf::dataset::CanonicalizationAlgorithm;
use rdfs_reasoner::oxrdf::{Dataset, Quad};
use rdfs_reasoner::{Closure, Error, Input, ReadOptions, Reasoner, Rules, WriteOptions};

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// Canonical N-Quads lines, without their dots.
pub type Lines = BTreeSet<String>;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// `body` after one line of prefixes.
pub fn turtle(body: &str) -> String {
    format!(
        "@prefix : <urn:x:> . @prefix rdf: <{RDF}> . @prefix rdfs: <{RDFS}> . @prefix xsd: <{XSD}> .\n{body}"
    )
}

/// As [`turtle`], with `owl:` too.
pub fn owl_turtle(body: &str) -> String {
    format!("@prefix owl: <{OWL}> . {}", turtle(body))
}

pub fn quads(trig: &str) -> Vec<Quad> {
    TriGParser::new().lenient().for_slice(&turtle(trig)).map(Result::unwrap).collect()
}

pub fn lines(trig: &str) -> Lines {
    quads(trig).iter().map(Quad::to_string).collect()
}

pub fn lines_of(nquads: &[u8]) -> Lines {
    let all: Vec<_> = str::from_utf8(nquads)
        .unwrap()
        .lines()
        .map(|line| line.strip_suffix(" .").unwrap().to_owned())
        .collect();
    let distinct = Lines::from_iter(all.clone());
    assert_eq!(distinct.len(), all.len(), "a statement was written twice");
    distinct
}

/// The same for any two sets that differ only in their blank node labels.
pub fn up_to_labels(lines: &Lines) -> Lines {
    let text: String = lines.iter().map(|line| format!("{line} .\n")).collect();
    let mut dataset: Dataset =
        NQuadsParser::new().lenient().for_slice(&text).map(Result::unwrap).collect();
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset.iter().map(|quad| quad.to_string()).collect()
}

pub fn reasoner(rules: &str) -> Reasoner {
    Reasoner::new().with_rules(rules.parse().unwrap())
}

pub fn load(reasoner: &mut Reasoner, trig: &str) {
    reasoner
        .load([Input::reader("data.trig", turtle(trig).as_bytes())], &ReadOptions::new())
        .unwrap();
}

pub fn closure(trig: &str, rules: &str) -> Closure {
    let mut reasoner = reasoner(rules);
    load(&mut reasoner, trig);
    reasoner.saturate().unwrap()
}

pub fn bytes(closure: &Closure, options: &WriteOptions) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    closure.write(&mut bytes, options).map(|_| bytes)
}

pub fn written(closure: &Closure, options: &WriteOptions) -> Lines {
    let lines = lines_of(&bytes(closure, options).unwrap());
    assert_eq!(closure.count(options).unwrap(), lines.len() as u64);
    lines
}

/// The statements of one document, and the warnings about it.
pub fn read_with(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<(Lines, Vec<Error>), Error> {
    let mut reasoner = Reasoner::new().with_rules(Rules::NONE);
    reasoner.load([Input::reader(name, content.as_ref())], options)?;
    let warnings = reasoner.take_warnings();
    Ok((written(&reasoner.saturate()?, &WriteOptions::new()), warnings))
}

pub fn read(name: &str, content: impl AsRef<[u8]>) -> Lines {
    read_with(name, content, &ReadOptions::new()).unwrap().0
}

pub fn refusal(name: &str, content: impl AsRef<[u8]>) -> Error {
    read_with(name, content, &ReadOptions::new()).unwrap_err()
}

#[track_caller]
pub fn assert_says(error: &impl ToString, words: &[&str]) {
    let text = error.to_string();
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} are not all in: {text}");
}

/// A scratch folder to run the program in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn save(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let names = BTreeSet::from_iter(
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()),
        );
        Vec::from_iter(names)
    }

    pub fn command(&self, arguments: &str) -> Command {
        command(self.0.path(), arguments)
    }

    pub fn run(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Output {
        let mut child = self.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        // The program may have exited already.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    pub fn stdout(&self, arguments: &str) -> Vec<u8> {
        let output = self.run(arguments, "");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// What a run that must succeed says on standard error.
    #[track_caller]
    pub fn stderr(&self, arguments: &str) -> String {
        let output = self.run(arguments, "");
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{said}");
        said
    }

    /// The message of a run that must fail and write nothing.
    #[track_caller]
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.run(arguments, "");
        assert_eq!((output.status.code(), &*output.stdout), (Some(2), &b""[..]));
        String::from_utf8(output.stderr).unwrap()
    }
}

/// The program with its arguments, which spaces separate except inside single quotes.
pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rdfs"));
    for (number, part) in arguments.split('\'').enumerate() {
        command.args(if number % 2 == 0 { part.split_whitespace().collect() } else { vec![part] });
    }
    command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.env_remove("CLICOLOR_FORCE");
    command
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The guide's blocks of code in one language. There is at least one.
pub fn guide_blocks(language: &str) -> Vec<String> {
    let guide = std::fs::read_to_string(root().join("docs/guide.md")).unwrap();
    let start = format!("```{language}\n");
    let blocks = guide.split(&start).skip(1).map(|rest| rest.split("```").next().unwrap().into());
    let blocks = Vec::from_iter(blocks);
    assert!(!blocks.is_empty());
    blocks
}
