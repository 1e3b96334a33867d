use std::io::{BufRead, BufReader};

use crate::support::*;

/// Several blocks, with each kind of term whose id or label could depend on the threads.
fn large() -> String {
    let statement = |n: usize| {
        format!(
            ":s{n} a :C{}; :p{} [ :q _:b{} ], \"{n}\" .\n:r rdf:reifies <<( :s{n} :p 1 )>> .\n",
            n % 50,
            n % 7,
            n % 99
        )
    };
    let schema: String =
        (0..50).map(|n| format!(":C{n} rdfs:subClassOf :C{} .\n", n / 2)).collect();
    turtle(&(schema + &(0..12_000).map(statement).collect::<String>()))
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.save("a.ttl", large());
    let [one, three] =
        [1, 3].map(|threads| folder.stdout(&format!("infer a.ttl --threads {threads}")));
    assert!(one == three && lines_of(&one).len() > 100_000);
}

#[test]
fn standard_input_is_read_for_no_file_or_a_dash() {
    let folder = Folder::new();
    folder.save("s.ttl", turtle(":A rdfs:subClassOf :B ."));
    for arguments in ["", "-", "--from nt"] {
        let output = folder.run(
            &format!("infer {arguments} -s s.ttl --rules rhodf"),
            format!("<urn:x:x> <{RDF}type> <urn:x:A> ."),
        );
        assert_eq!(lines_of(&output.stdout), lines(":x a :A, :B ."));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    folder.save("a.ttl", large());
    let mut run = folder.command("infer a.ttl --rules none").spawn().unwrap();
    BufReader::new(run.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = run.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_does_not_turn_no_into_yes() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(":a :p 'x'^^xsd:int ."));
    for arguments in ["query a.ttl -e 'ASK { :b :p ?o }'", "check a.ttl"] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = folder.command(arguments).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()), "{arguments}");
    }
}

#[test]
fn the_base_serves_a_query_too() {
    let folder = Folder::new();
    folder.save("a.ttl", "<a> <p> <b> .");
    let rows = folder.stdout("query a.ttl --base http://e.org/ -e 'SELECT ?o { <a> <p> ?o }'");
    assert_eq!(rows, b"?o\n<http://e.org/b>\n");
    let message = folder.refusal("query a.ttl --base http://e.org/ -e 'SELECT ?o { <a> <p> ?o'");
    assert_says(&message, &["the query ends where"]);
}

#[test]
fn a_quoted_argument_cannot_reorder_the_terminal() {
    assert_says(&Folder::new().refusal("infer a\u{202E}b.nt"), &["a\\u{202e}b.nt"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Folder::new().command("infer").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_says(&String::from_utf8_lossy(&output.stderr), &["<stdout>", "space"]);
}

#[test]
fn a_bad_option_is_named() {
    for (arguments, words) in [
        ("--rules rdfs99", ["--rules", "rdfs99"]),
        ("--to csv", ["--to", "csv"]),
        ("--base here", ["--base", "here"]),
        ("--encoding klingon", ["--encoding", "klingon"]),
        ("--threads 0", ["--threads", "0"]),
        ("--inferred-graph new", ["--inferred-graph", "new"]),
        ("--strict --lenient", ["--strict", "--lenient"]),
    ] {
        assert_says(&Folder::new().refusal(&format!("infer {arguments}")), &words);
    }
}

#[test]
fn input_cannot_drive_the_terminal() {
    let folder = Folder::new();
    folder.save("\u{1b}[2J.ttl", turtle(":a :b \u{1b}[2J\u{9b}\u{202E} ."));
    let output = folder.command("infer .").env("CLICOLOR_FORCE", "1").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.contains("\\u{1b}[2J")
            && !message.contains("\u{1b}[2J")
            && !message.contains(['\u{9b}', '\u{202E}']),
        "{message}"
    );
}

#[test]
fn stats_go_to_standard_error() {
    let output = Folder::new()
        .run("infer --stats --count --rules rhodf", turtle(":A rdfs:subClassOf :B . :x a :A ."));
    assert_eq!(output.stdout, b"3\n");
    let words =
        String::from_utf8(output.stderr).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_says(
        &words,
        &["asserted triples 2", "inferred triples 1", "rounds 2", "rdfs9 1", "reason"],
    );
}

/// `script` gives the program a terminal.
#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_help_for_no_input_and_a_bar_for_a_long_run() {
    let on_terminal = |shell: &str| {
        let shell = shell.replace("rdfs", env!("CARGO_BIN_EXE_rdfs"));
        let mut script = std::process::Command::new("script");
        let output =
            script.args(["-qec", &shell, "/dev/null"]).env("TERM", "xterm").output().unwrap();
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    assert_says(&on_terminal("rdfs infer"), &["Usage:", "Examples:"]);
    assert_says(
        &on_terminal("stty cols 80 rows 24; sleep 3 | rdfs infer --count"),
        &["Reading", "B/s"],
    );
}

#[test]
fn the_version_the_completions_and_the_man_page_are_printed() {
    let print = |arguments| String::from_utf8(Folder::new().stdout(arguments)).unwrap();
    assert_eq!(print("--version"), format!("rdfs {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["completions bash", "completions zsh", "completions fish"] {
        assert_says(&print(shell), &["explain", "skip-trivial"]);
    }
    assert_says(&print("completions bash"), &["full rhodf none", "ntriples nquads turtle"]);
    assert_says(&print("man"), &[".TH rdfs 1", "RDFS QUERY", r"\-\-stream", "EXIT STATUS"]);
}

#[test]
fn a_typical_mistake_gets_advice_for_it() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(":a :p :b ."));
    folder.save("a.rdf", format!("<?xml version='1.0'?><rdf:RDF xmlns:rdf='{RDF}'/>"));
    folder.save("q.rq", "ASK {}");
    for (arguments, advice) in [
        ("infer a.ttl out.nt", "-o"),
        ("infer https://example.org/a.ttl", "download"),
        ("infer a.rdf --from turtle", "looks like RDF/XML"),
        ("infer a.ttl --from rdfxml", "without --from"),
        ("infer a.ttl --threads 0", "from 1 up"),
        ("infer a.ttl --stream --sort", "sort -u"),
        ("explain a.ttl --triple :a :p :b", "quotes"),
        ("entails a.ttl --conclusion ':a :p :b'", "rdfs explain"),
        ("query a.ttl -e q.rq", "--query"),
        ("infer a.ttl --format turtle", "--to the one"),
        ("entails a.ttl --triple ':a :p :b'", "rdfs explain"),
        ("a.ttl", "rdfs infer FILE"),
        ("members a.ttl --of https://example.org/a", "angle brackets"),
        ("members a.ttl --of <>", "--base"),
        ("query a.ttl -e 'ASK { ex:a ?p ?o }'", "these are declared: : owl: rdf:"),
        ("query a.ttl --query 'ASK {}'", "-e the query"),
        ("query a.ttl -e 'SELECT ?s (COUNT(?o) AS ?n) { ?s ?p ?o }'", "GROUP BY"),
    ] {
        assert_says(&folder.refusal(arguments), &[advice]);
    }
}

#[test]
fn a_no_names_a_term_that_may_be_misspelt() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle(":a :p :b ."));
    for (arguments, is_misspelt) in [
        ("explain a.ttl --triple ':a :p :typo'", true),
        ("explain a.ttl --triple ':b :p :a'", false),
        ("members a.ttl --of :typo", true),
        ("members a.ttl --of :a --property :typo", true),
        ("members a.ttl --of :a --property :p", false),
    ] {
        let output = folder.run(arguments, "");
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(message.ends_with("; no triple has <urn:x:typo>\n"), is_misspelt, "{message}");
    }
}

#[test]
fn a_hint_lists_only_the_first_prefixes() {
    let prefixes: String = (0..50).map(|n| format!("@prefix p{n}: <urn:{n}:> .")).collect();
    assert_says(&closure(&prefixes, "none").parse_term("ex:a").unwrap_err(), &["p7: and 43 more"]);
}

#[test]
fn a_term_is_resolved_against_the_base() {
    let folder = Folder::new();
    folder.save("a.ttl", turtle("<> rdf:_1 <#x> ."));
    assert_eq!(folder.stdout("members a.ttl --base urn:doc --of <>"), b"<urn:doc#x>\n");
}
