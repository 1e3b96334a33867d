//! `rdfs serve`, over loopback. Its page is tested in a browser: see `crates/server/test`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::support::*;

const DATA: &str = ":A rdfs:subClassOf :B . :x a :A . :g { :y a :A } :h { :z a :A }";
const TYPED: &str = "SELECT ?x { ?x a :B } ORDER BY ?x";
const ENDLESS: &str = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o
    FILTER(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)) < '') }";

struct Server {
    folder: Folder,
    child: Child,
    address: String,
}

struct Reply {
    status: u16,
    /// In lower case.
    headers: String,
    body: String,
}

fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

impl Server {
    fn new(data: &str, flags: &str) -> Self {
        let folder = Folder::new();
        folder.save("a.trig", turtle(data));
        folder.save("imported.ttl", "");
        let command = folder.command(&format!("serve a.trig --port 0 {flags}"));
        Self::spawn(folder, command)
    }

    fn spawn(folder: Folder, mut command: Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = line.strip_prefix("http://").unwrap().strip_suffix('/').unwrap().into();
        Self { folder, child, address }
    }

    fn start(&self, line: &str, headers: &str, body: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let mut head = format!("{line} HTTP/1.1\r\nConnection: close\r\n{headers}");
        if !headers.contains("Host:") {
            head += "Host: localhost\r\n";
        }
        if !headers.contains("Content-Length:") {
            head += &format!("Content-Length: {}\r\n", body.len());
        }
        stream.write_all(&[head.as_bytes(), b"\r\n", body].concat()).unwrap();
        stream
    }

    fn send(&self, line: &str, headers: &str, body: &[u8]) -> Reply {
        let mut text = String::new();
        self.start(line, headers, body).read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Reply {
            status: head[9..12].parse().unwrap(),
            headers: head.to_lowercase(),
            body: body.into(),
        }
    }

    fn ask(&self, query: &str, more: &str, accept: &str) -> Reply {
        self.send(
            &format!("GET /sparql?query={}{more}", encoded(query)),
            &format!("Accept: {accept}\r\n"),
            b"",
        )
    }

    fn names(&self, query: &str, more: &str) -> String {
        names(&self.ask(query, more, "text/csv"))
    }

    /// Waits for a line on standard error.
    fn wait_for(&mut self, words: &str) {
        let errors = BufReader::with_capacity(1, self.child.stderr.as_mut().unwrap());
        assert!(errors.lines().any(|line| line.unwrap().contains(words)));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The last letter of each row of CSV.
fn names(reply: &Reply) -> String {
    assert_eq!(reply.status, 200, "{}", reply.body);
    reply.body.lines().skip(1).filter_map(|row| row.chars().last()).collect()
}

#[test]
fn a_query_comes_in_three_ways_and_the_request_chooses_its_graphs() {
    let server = Server::new(DATA, "");
    let post = |path: &str, media_type: &str, body: &str| {
        let headers = format!("Accept: text/csv\r\nContent-Type: {media_type}\r\n");
        names(&server.send(&format!("POST {path}"), &headers, body.as_bytes()))
    };
    let form = "application/x-www-form-urlencoded";
    assert_eq!(server.names(TYPED, ""), "xyz");
    assert_eq!(
        post("/sparql", form, &format!("query={}", encoded(TYPED).replace("%20", "+"))),
        "xyz"
    );
    let (all, direct) =
        ("SELECT ?x FROM :g { ?x ?p ?o } ORDER BY ?x", "application/sparql-query; charset=UTF-8");
    assert_eq!(post("/sparql", direct, all), "y");
    assert_eq!(post("/sparql?default-graph-uri=urn:x:h", direct, all), "z");
    assert_eq!(server.names(all, "&default-graph-uri=urn:x:g&default-graph-uri=urn:x:h"), "yz");
    assert_eq!(server.names(all, "&named-graph-uri=urn:x:h"), "");
    assert_eq!(
        server.names("SELECT ?x { GRAPH ?g { ?x ?p ?o } }", "&named-graph-uri=urn:x:h"),
        "z"
    );
}

#[test]
fn each_kind_of_answer_has_its_formats() {
    let server = Server::new(DATA, "");
    let graph = "CONSTRUCT WHERE { :x a ?c }";
    for (query, accept, media_type, text) in [
        (TYPED, "*/*", "application/sparql-results+json", "\"bindings\""),
        ("ASK {}", "application/xml", "application/sparql-results+xml", "<boolean>true"),
        (graph, "*/*", "text/turtle; charset=utf-8", ":A, :B ."),
        (graph, "application/n-triples", "application/n-triples", "<urn:x:B> .\n"),
        (graph, "application/rdf+xml, */*;q=0.1", "application/rdf+xml", "rdf:RDF"),
        (graph, "application/json", "application/ld+json", "@id"),
    ] {
        let reply = server.ask(query, "", accept);
        assert_says(&reply.headers, &[&format!("content-type: {media_type}\r"), "vary: accept"]);
        assert_says(&reply.body, &[text]);
    }
}

#[test]
fn a_bad_request_gets_its_status_and_a_reason() {
    let server = Server::new(DATA, "");
    let typed = |media_type| format!("Content-Type: {media_type}\r\n");
    let query = typed("application/sparql-query");
    for (line, headers, body, status, reason) in [
        ("GET /sparql", "", &b""[..], 400, "`query`"),
        ("GET /sparql?query=ASK+%7B%7D&query=x", "", b"", 400, "twice"),
        ("GET /sparql?query=ASK+%7B%7D&named-graph-uri=g", "", b"", 400, "absolute IRI"),
        ("GET /sparql?query=%FF", "", b"", 400, "UTF-8"),
        ("GET /sparql?query=ASK+%7B%7D", "Accept: text/turtle\r\n", b"", 406, "text/csv"),
        ("POST /sparql", &query, b"ASK {\n?x }", 400, "line 2, column 4"),
        ("POST /sparql", &query, b"ASK { SERVICE <urn:s> {} }", 400, "SERVICE"),
        ("POST /sparql", &typed("text/plain"), b"ASK {}", 415, "application/sparql-query"),
        ("POST /sparql", &typed("application/sparql-query; charset=utf-16"), b"", 415, "UTF-8"),
        ("POST /sparql", &typed("application/sparql-update"), b"CLEAR ALL", 403, "changes nothing"),
        ("POST /sparql", &(query.clone() + "Content-Length: 16777217\r\n"), b"", 413, "16 MiB"),
        (
            "POST /sparql",
            &typed("application/x-www-form-urlencoded"),
            &[b'&'; 10_000],
            400,
            "parameters",
        ),
        ("POST /sparql?download=xml", &query, br"SELECT ('\u0001' AS ?x) {}", 406, "XML"),
        ("PUT /sparql", "", b"", 405, ""),
        ("GET /a.trig", "", b"", 404, "/sparql"),
        ("GET /api/values?term=urn:a&predicate=_:b&role=subject", "", b"", 400, "IRI"),
        ("GET /api/classes?offset=-1", "", b"", 400, "offset"),
        ("GET /api/term?term=urn:a&offset=x", "", b"", 400, "offset"),
    ] {
        let reply = server.send(line, headers, body);
        assert_eq!(reply.status, status, "{line} {headers}");
        assert_says(&reply.body, &[reason]);
        assert_says(&reply.headers, &["nosniff", "default-src 'none'"]);
    }
}

#[test]
fn a_literal_is_the_subject_of_nothing() {
    let server = Server::new(DATA, "");
    let reply =
        server.send("GET /api/values?term=%22a%22&predicate=rdf:type&role=subject", "", b"");
    assert_says(&reply.body, &[r#""items":[]"#]);
}

#[test]
fn other_sites_read_nothing_unless_they_are_named() {
    let (closed, open) = (Server::new(DATA, ""), Server::new(DATA, "--cors https://app.example/"));
    for (host, status) in [
        ("LOCALHOST:1", 200),
        ("127.0.0.2", 200),
        ("[::1]:7878", 200),
        ("app.example", 403),
        ("localhost.app.example", 403),
        ("127.0.0.1.app.example", 403),
        ("app.example@localhost", 403),
    ] {
        assert_eq!(
            closed.send("GET /", &format!("Host: {host}\r\n"), b"").status,
            status,
            "{host}"
        );
    }
    let allows = |server: &Server, line, site: &str| {
        let headers = format!("Origin: {site}\r\nAccess-Control-Request-Method: POST\r\n");
        server.send(line, &headers, b"").headers.contains("access-control-allow-origin")
    };
    for line in ["GET /sparql?query=ASK+%7B%7D", "OPTIONS /sparql"] {
        assert!(allows(&open, line, "https://app.example"));
        assert!(
            !allows(&open, line, "https://other.example")
                && !allows(&closed, line, "https://app.example")
        );
    }
}

#[test]
fn endless_queries_and_idle_clients_keep_nobody_waiting() {
    let server = Server::new(DATA, "--timeout 1000 --threads 2");
    let line = format!("GET /sparql?query={}", encoded(ENDLESS));
    let _busy = Vec::from_iter((0..2).map(|_| server.start(&line, "", b"")));
    let _unread = server.start(
        &format!("GET /sparql?query={}", encoded("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")),
        "",
        b"",
    );
    let _silent = TcpStream::connect(&server.address).unwrap();
    let count = "SELECT (COUNT(*) > 0 AS ?n) { ?a ?b ?c . ?d ?e ?f FILTER(STR(?a) < STR(?d)) }";
    assert_says(&server.ask(count, "", "text/csv").body, &["true"]);
    assert_eq!(server.send("GET /api/check", "", b"").status, 200);
}

#[test]
fn a_timeout_has_its_status_or_else_cuts_the_answer() {
    let server = Server::new(DATA, "--timeout 1.5");
    let reply = server.ask(ENDLESS, "", "*/*");
    assert_eq!(reply.status, 503);
    assert_says(&reply.body, &["--timeout"]);

    let late = format!(
        "SELECT * {{ {{ VALUES ?n {{ 1 2 3 }} BIND('{}' AS ?t) ?s ?p ?o }} UNION {{ {ENDLESS} }} }}",
        "a".repeat(20_000)
    );
    let reply = server.ask(&late, "", "text/csv");
    assert_eq!(reply.status, 200);
    assert!(reply.headers.contains("chunked") && !reply.body.ends_with("0\r\n\r\n"));
}

#[test]
fn a_large_graph_comes_whole_with_its_blank_nodes() {
    let server = Server::new(
        &String::from_iter((0..45_000).map(|n| format!("_:b{} :p {n} .", n % 2))),
        "--rules none",
    );
    let reply = server.ask("CONSTRUCT WHERE { ?s ?p ?o }", "", "text/turtle");
    let mut rest = reply.body.as_str();
    let mut turtle = String::new();
    while let Some((length, after)) = rest.split_once("\r\n") {
        let (chunk, after) = after.split_at(usize::from_str_radix(length, 16).unwrap());
        (turtle, rest) = (turtle + chunk, &after[2..]);
    }
    let triples = quads(&turtle);
    assert_eq!(triples.len(), 45_000);
    assert_eq!(Lines::from_iter(triples.iter().map(|it| it.subject.to_string())).len(), 2);
}

#[test]
fn watching_follows_files_and_imports_and_keeps_the_last_good_closure() {
    let data = format!("{DATA} :o <{OWL}imports> <imported.ttl> .");
    let mut server = Server::new(&data, "--watch --imports");
    server.folder.save("imported.ttl", turtle(":w a :A ."));
    server.wait_for("read the files again");
    assert_eq!(server.names(TYPED, ""), "wxyz");
    server.folder.save("a.trig", turtle(":v a"));
    server.wait_for("last good closure");
    assert_eq!(server.names(TYPED, ""), "wxyz");
    server.folder.save("a.trig", turtle(":v a :B ."));
    server.wait_for("read the files again");
    assert_eq!(server.names(TYPED, ""), "v");
    server.folder.save("a.trig", turtle(&format!(":o <{OWL}imports> <later.ttl> .")));
    server.wait_for("last good closure");
    server.folder.save("later.ttl", turtle(":u a :B ."));
    server.wait_for("read the files again");
    assert_eq!(server.names(TYPED, ""), "u");
}

#[test]
fn what_cannot_be_served_is_refused() {
    let server = Server::new(DATA, "");
    let port = server.address.rsplit(':').next().unwrap();
    assert_says(&server.folder.refusal(&format!("serve a.trig --port {port}")), &[port, "--port"]);
    assert_says(&server.folder.refusal("serve - --watch"), &["pipe"]);
    assert_says(&server.folder.refusal("serve a.trig --cors app.example"), &["scheme"]);
}

#[cfg(unix)]
#[test]
fn a_signal_ends_it_with_success() {
    for signal in ["INT", "TERM"] {
        let mut server = Server::new(DATA, "");
        let _busy = server.start(&format!("GET /sparql?query={}", encoded(ENDLESS)), "", b"");
        let kill = format!("kill -{signal} {}", server.child.id());
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert!(server.child.wait().unwrap().success());
    }
}

#[test]
fn the_page_has_words_for_every_rule() {
    let words = include_str!("../../crates/server/page/rules.js");
    let stats = closure("", "full,owl-rl,eq-ref").stats().clone();
    assert!(stats.by_rule.len() > 80);
    for (rule, _) in stats.by_rule {
        assert!(words.contains(&format!("\"{rule}\",")), "{rule}");
    }
}

#[test]
fn the_server_of_the_guide_gives_the_answer_that_it_shows() {
    let typed = guide_blocks("sh").concat();
    let arguments = typed.lines().find_map(|line| line.strip_prefix("rdfs ")).unwrap();
    let command = command(&root().join("examples/museum"), &format!("{arguments} --port 0"));
    let reply =
        Server::spawn(Folder::new(), command).ask(&guide_blocks("sparql")[0], "", "text/csv");
    assert_eq!(reply.body.replace('\r', ""), guide_blocks("csv")[0]);
}
