//! End-to-end cases. Each `tests/cases/*.out` is a transcript: `$ rdfs` and the arguments, then
//! what the program prints, and its status if that is not 0. `UPDATE_CASES=1` rewrites them,
//! and those in the manual.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, command, guide_blocks, root};

fn transcript(folder: &Path, arguments: &str) -> String {
    let output = command(folder, arguments).output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    match output.status.code().unwrap() {
        0 => printed,
        status => format!("{printed}[status {status}]\n"),
    }
}

fn compare_or_update(path: &Path, actual: &str, expected: &str) {
    if actual != expected && std::env::var_os("UPDATE_CASES").is_some() {
        fs::write(path, actual).unwrap();
    } else {
        assert_eq!(actual, expected, "{}", path.display());
    }
}

#[test]
fn each_case_prints_what_is_expected() {
    let folder = root().join("tests/cases");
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
        compare_or_update(&path, &actual, &expected);
    }
}

/// The `console` blocks of the README and the docs. Each page starts at the root of a scratch copy
/// of the examples, and may `cd` from there.
#[test]
fn the_manual_shows_what_the_program_prints() {
    let mut count = 0;
    for path in manual() {
        let scratch = Folder::new();
        copy_folder(&root().join("examples"), &scratch.path("examples"));
        let mut folder = scratch.path("");
        let expected = fs::read_to_string(&path).unwrap();
        let (mut actual, mut is_in_block) = (String::new(), false);
        for line in expected.lines() {
            if line.starts_with("```") {
                is_in_block = line == "```console";
            } else if is_in_block {
                let Some(typed) = line.strip_prefix("$ ") else { continue };
                actual += &format!("{line}\n{}", typed_in(&mut folder, typed));
                count += 1;
                continue;
            }
            actual += &format!("{line}\n");
        }
        compare_or_update(&path, &actual, &expected);
    }
    assert!(count > 0);
}

/// What a line that is typed into a shell prints.
fn typed_in(folder: &mut PathBuf, line: &str) -> String {
    if let Some(name) = line.strip_prefix("cd ") {
        folder.push(name);
        return String::new();
    }
    let arguments = line.strip_prefix("rdfs ").or(line.strip_prefix("cargo run --release -- "));
    // Both streams go to one file, so that they come in the order in which a terminal shows them.
    let screen = tempfile::NamedTempFile::new().unwrap();
    let [stdout, stderr] = [(); 2].map(|()| screen.as_file().try_clone().unwrap());
    command(folder, arguments.unwrap()).stdout(stdout).stderr(stderr).status().unwrap();
    fs::read_to_string(screen.path()).unwrap()
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

#[test]
fn the_guide_quotes_its_files_as_they_are() {
    let files = fs::read_dir(root().join("examples/museum")).unwrap();
    let files = Vec::from_iter(files.map(|it| fs::read_to_string(it.unwrap().path()).unwrap()));
    for block in [guide_blocks("turtle"), guide_blocks("sparql")].concat() {
        assert!(files.iter().any(|file| file.contains(&block)), "{block}");
    }
}

#[test]
fn each_link_within_the_manual_leads_somewhere() {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
    };
    for path in manual() {
        let text = fs::read_to_string(&path).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (name, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if name.is_empty() { path.clone() } else { path.with_file_name(name) };
            assert!(target.exists(), "{}: {link}", path.display());
            if !fragment.is_empty() {
                let page = fs::read_to_string(target).unwrap();
                let mut headings = page.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|it| anchor(it) == fragment), "{}: {link}", path.display());
            }
        }
    }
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
    let entries = [root().into(), root().join("docs")].map(|it| fs::read_dir(it).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md"))
}
