//! `-o` replaces a file all at once or not at all.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::{Command, Stdio};

use rdfs_reasoner::{GraphMode, Input, ReadOptions, WriteOptions};

use crate::support::*;

fn chain(classes: usize) -> String {
    turtle(
        &(0..classes).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1)).collect::<String>(),
    )
}

fn assert_untouched(folder: &Folder, name: &str) {
    assert_eq!(
        (fs::read_to_string(folder.path(name)).unwrap(), folder.names()),
        ("old".into(), vec!["a.ttl".into(), name.into()])
    );
}

#[test]
fn a_failed_run_leaves_the_old_file() {
    let folder = Folder::new();
    folder.save("out.nt", "old");
    folder.save("a.ttl", chain(100));
    assert_says(&folder.refusal("infer a.ttl -o out.nt --max-triples 10"), &["--max-triples"]);
    let full_disk = format!(
        "trap '' XFSZ; ulimit -f 8; exec '{}' infer a.ttl -o out.nt",
        env!("CARGO_BIN_EXE_rdfs")
    );
    let output =
        Command::new("sh").args(["-c", &full_disk]).current_dir(folder.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_says(&String::from_utf8_lossy(&output.stderr), &["out.nt"]);
    assert_untouched(&folder, "out.nt");
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_the_old_file() {
    let folder = Folder::new();
    folder.save("out.nt.xz", "old");
    folder.save("a.ttl", chain(3000));
    let mut run = folder.command("infer a.ttl --rules rhodf -o out.nt.xz").spawn().unwrap();
    let is_draft = |path: std::path::PathBuf| {
        path.starts_with(folder.path("").canonicalize().unwrap()) && !path.ends_with("a.ttl")
    };
    let descriptors = format!("/proc/{}/fd", run.id());
    while !fs::read_dir(&descriptors)
        .unwrap()
        .flatten()
        .flat_map(|entry| fs::read_link(entry.path()))
        .any(is_draft)
    {
        assert!(run.try_wait().unwrap().is_none(), "it finished before it could be killed");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    run.kill().unwrap();
    // This also waits for the janitor, if the file system needs one.
    assert!(!run.wait_with_output().unwrap().status.success());
    assert_untouched(&folder, "out.nt.xz");
}

#[test]
fn a_link_is_followed_and_the_mode_kept() {
    let folder = Folder::new();
    let path = folder.save("a.ttl", chain(2));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.ttl", folder.path("link.ttl")).unwrap();
    symlink("new.nt", folder.path("dangling.nt")).unwrap();
    folder.stdout("infer a.ttl --rules rhodf -o link.ttl");
    folder.stdout("infer a.ttl --rules none -o dangling.nt");
    assert!(folder.path("link.ttl").is_symlink());
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(lines_of(&fs::read(folder.path("new.nt")).unwrap()).len(), 3);
}

#[test]
fn a_pipe_or_an_open_file_is_written_into() {
    let folder = Folder::new();
    folder.save("a.ttl", chain(2));
    assert_eq!(lines_of(&folder.stdout("infer a.ttl --rules none -o /dev/stdout")).len(), 2);
    let log = fs::OpenOptions::new().append(true).open(folder.save("log", "old\n")).unwrap();
    assert!(
        folder
            .command("infer a.ttl --rules none -o /dev/stdout")
            .stdout(Stdio::from(log))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(fs::read_to_string(folder.path("log")).unwrap().lines().count(), 3);
}

#[test]
fn a_path_that_cannot_work_is_refused_before_reading() {
    let folder = Folder::new();
    for path in ["absent/out.nt", "out.zip", "out.nt.lz4", "."] {
        assert_says(
            &folder.refusal(&format!("infer missing.ttl -o {path}")),
            &[&format!("error: {path}: ")],
        );
    }
}

#[test]
fn input_is_not_replaced_by_output_that_leaves_it_out() {
    let (folder, text) = (Folder::new(), turtle(":A rdfs:subClassOf :B . :x a :A ."));
    let path = folder.save("in/a.ttl", &text);
    folder.save("b.ttl", turtle(":y a :A ."));
    for arguments in ["in/a.ttl --inferred-only", "in --inferred-only", "b.ttl -s in/a.ttl"] {
        let message = folder.refusal(&format!("infer {arguments} -o ./in/a.ttl"));
        assert_says(&message, &["a.ttl", "would be lost"]);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn input_is_not_replaced_with_less_however_it_was_reached() {
    let folder = Folder::new();
    let text = turtle(":x a :A .");
    fs::hard_link(folder.save("a.ttl", &text), folder.path("hard.ttl")).unwrap();
    folder.save("flawed.ttl", format!("{text} :x :to mend ."));
    folder.save("graphs.trig", turtle(":g { :x a :A }"));
    folder.save("keys.jsonld", r#"{"urn:p": 1, "unmapped": 2}"#);
    folder.save("context.jsonld", r#"{"@context": {"a": "urn:a"}}"#);
    folder.save("in/pom.xml", "<project/>");
    folder.save("in/z.ttl", &text);
    folder.save("zip.nt", crate::files::zip(&[("a.ttl", text.as_bytes())]));
    for arguments in [
        "a.ttl --inferred-only -o hard.ttl",
        "--inferred-only -o a.ttl",
        "flawed.ttl --lenient -o flawed.ttl",
        "flawed.ttl --lenient --stream --to nt -o flawed.ttl",
        "graphs.trig --graphs merge -o graphs.trig",
        "keys.jsonld -o keys.jsonld",
        "zip.nt -o zip.nt",
        "context.jsonld a.ttl -o context.jsonld",
        "in -o in/pom.xml",
    ] {
        let stdin = fs::File::open(folder.path("a.ttl")).unwrap();
        let output = folder.command(&format!("infer {arguments}")).stdin(stdin).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert_says(&String::from_utf8_lossy(&output.stderr), &["would be lost"]);
    }
    folder.stdout("infer a.ttl flawed.ttl graphs.trig -s a.ttl --lenient --graphs merge -o a.ttl");
}

#[test]
fn an_output_that_is_seldom_meant_gets_a_warning() {
    let folder = Folder::new();
    folder.save("in/a.ttl", turtle(":x a :A ."));
    for (arguments, warning) in [
        ("-o in/out.nt", None),
        ("-o in/out.nt", Some("looked at as input")),
        ("-o in/out.nt --quiet", None),
        ("-o out.tll", Some("gives no format")),
        ("-o out.tll --to turtle", None),
        ("-o out.nt.gz --to turtle", Some("says N-Triples")),
    ] {
        let output = folder.run(&format!("infer in {arguments}"), "");
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success());
        assert!(warning.map_or(message.is_empty(), |it| message.contains(it)), "{message}");
    }
}

/// The command must be refused, and leave the file that its last word names as it was.
#[track_caller]
fn assert_kept(folder: &Folder, arguments: &str) {
    let path = folder.path(arguments.rsplit(' ').next().unwrap());
    let before = fs::read(&path).unwrap();
    assert_says(&folder.refusal(arguments), &["would be lost"]);
    assert!(fs::read(&path).unwrap() == before, "{arguments}");
}

#[test]
fn input_that_was_read_through_a_link_is_not_replaced_with_less() {
    let folder = Folder::new();
    symlink(folder.save("a.ttl", chain(2)), folder.path("link.ttl")).unwrap();
    assert_kept(&folder, "infer link.ttl --inferred-only -o a.ttl");
}

#[test]
fn a_context_is_replaced_by_neither_a_closure_nor_an_answer() {
    let folder = Folder::new();
    folder.save("context.json", r#"{"@context": {"p": "urn:p"}}"#);
    folder.save("a.jsonld", r#"{"@context": "urn:context", "p": 1}"#);
    for command in ["infer", "query -e 'ASK {}'"] {
        let input = "a.jsonld --context urn:context=context.json";
        assert_kept(&folder, &format!("{command} {input} -o context.json"));
    }
}

#[test]
fn graph_names_are_not_lost_wherever_they_are_in_the_file() {
    let folder = Folder::new();
    // The file is read in several blocks, and only the first has a named graph.
    let triple = format!("<urn:s> <urn:p> \"{}\" .\n", "a".repeat(1000));
    folder.save("a.nq", "<urn:s> <urn:p> <urn:o> <urn:g> .\n".to_owned() + &triple.repeat(5000));
    assert_kept(&folder, "infer a.nq --graphs merge -o a.nq");
    assert_kept(&folder, "infer a.nq --graphs merge --stream -o a.nq");
}

#[test]
fn graph_names_are_not_lost_if_only_one_reading_of_a_file_had_them() {
    let (folder, mut reasoner) =
        (Folder::new(), reasoner("none").with_graph_mode(GraphMode::Merge));
    for text in [":x a :A .", ":g { :x a :A }"] {
        let path = folder.save("a.trig", turtle(text));
        reasoner.load([Input::path(path)], &ReadOptions::new()).unwrap();
    }
    let result =
        reasoner.saturate().unwrap().write_path(folder.path("a.trig"), &WriteOptions::new());
    assert_says(&result.unwrap_err(), &["graph names would be lost"]);
}

#[test]
fn rdf_xml_whose_triple_terms_were_left_out_is_not_replaced() {
    let folder = Folder::new();
    let quoted = "<rdf:Description rdf:about='urn:a'><x:b rdf:resource='urn:c'/></rdf:Description>";
    let text = format!(
        "<rdf:RDF xmlns:rdf='{RDF}' xmlns:x='urn:x:'>
            <x:A rdf:about='urn:s'><x:p rdf:parseType='Triple'>{quoted}</x:p></x:A>
        </rdf:RDF>"
    );
    folder.save("a.rdf", text);
    assert_kept(&folder, "infer a.rdf -o a.rdf");
}

#[test]
fn a_chain_of_links_is_followed_to_its_end() {
    let folder = Folder::new();
    folder.save("a.ttl", chain(2));
    let end = folder.save("sub/end.nt", "old");
    symlink("end.nt", folder.path("sub/second.nt")).unwrap();
    symlink("sub/second.nt", folder.path("first.nt")).unwrap();
    folder.stdout("infer a.ttl --rules none -o first.nt");
    assert!(folder.path("first.nt").is_symlink() && folder.path("sub/second.nt").is_symlink());
    assert_eq!(lines_of(&fs::read(end).unwrap()).len(), 2);
}

#[test]
fn the_owner_is_kept() {
    let folder = Folder::new();
    let path = folder.save("a.ttl", chain(2));
    // Only the superuser can give a file away. For anyone else it stays their own.
    let _ = chown(&path, Some(12345), Some(54321));
    let owner = || path.metadata().map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    folder.stdout("infer a.ttl -o a.ttl");
    assert_eq!(owner(), before);
}
