//! End-to-end cases. Each `tests/cases/*.out` is a transcript: `$ rdfs` and the arguments, then
//! what the program prints, and its status if that is not 0. `UPDATE_CASES=1` rewrites them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::command;

fn transcript(folder: &Path, arguments: &str) -> String {
    let output = command(folder, arguments).output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    match output.status.code().unwrap() {
        0 => printed,
        status => format!("{printed}[status {status}]\n"),
    }
}

#[test]
fn each_case_prints_what_is_expected() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "out")).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let expected = fs::read_to_string(&path).unwrap();
        let runs = expected.lines().filter_map(|line| line.strip_prefix("$ rdfs "));
        let actual: String = runs
            .map(|arguments| format!("$ rdfs {arguments}\n{}", transcript(&folder, arguments)))
            .collect();
        if std::env::var_os("UPDATE_CASES").is_some() {
            fs::write(&path, &actual).unwrap();
        } else {
            assert_eq!(actual, expected, "{}", path.display());
        }
    }
}

/// The `console` blocks of the README and the docs, run from the project's root.
#[test]
fn the_manual_shows_what_the_program_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut count = 0;
    for path in manual() {
        let text = fs::read_to_string(&path).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for run in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, expected) = run.split_once('\n').unwrap_or((run, ""));
            let arguments = line
                .strip_prefix("rdfs ")
                .or(line.strip_prefix("cargo run --release -- "))
                .unwrap();
            let actual = transcript(root, arguments);
            assert_eq!(
                actual.split("[status ").next().unwrap().trim_end(),
                expected.trim_end(),
                "{}: {line}",
                path.display()
            );
            count += 1;
        }
    }
    assert!(count > 0);
}

/// Each block of Rust in the manual stands here, between the two marks.
#[test]
fn the_manual_has_code_that_runs() -> Result<(), rdfs_reasoner::Error> {
    {
        // Start
        use rdfs_reasoner::{Reasoner, Rules, WriteOptions};

        let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
        reasoner.load_path("examples/gallery.ttl")?;
        let closure = reasoner.saturate()?;

        for artwork in closure.instances_of(&closure.parse_term(":Artwork")?) {
            println!("{artwork}");
        }
        closure.write(std::io::sink(), &WriteOptions::new().inferred_only(true))?;
        // End
    }
    {
        // Start
        use rdfs_reasoner::{Reasoner, Rules};

        let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
        reasoner.load_path("examples/gallery.ttl")?;
        let mut closure = reasoner.saturate()?;

        let carving = closure.parse_triple(":greatWave :carvedBy :hokusai")?;
        let change = closure.update([], [&carving])?;
        for triple in change.removed() {
            println!("no longer: {triple}");
        }
        // End
    }
    let here = include_str!("cases.rs").replace("\n        ", "\n").replace("sink()", "stdout()");
    let pages = String::from_iter(manual().map(|path| fs::read_to_string(path).unwrap()));
    let blocks =
        Vec::from_iter(pages.split("```rust\n").skip(1).filter_map(|it| it.split("```").next()));
    assert!(!blocks.is_empty());
    for block in blocks {
        assert!(here.contains(&format!("// Start\n{block}// End")), "{block}");
    }
    Ok(())
}

fn manual() -> impl Iterator<Item = PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([root.join("README.md")])
}
