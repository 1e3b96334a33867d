//! We load the data, saturate it and answer queries. Each peer loads that closure and answers them.

use std::path::Path;
use std::time::Instant;

use rdfs_reasoner::{Closure, QueryResults, Reasoner, Rules, WriteOptions};

use crate::Result;
use crate::tools::Runner;

const PREFIX: &str = "PREFIX c: <http://example.org/ontologies/2026/campus-benchmark#> ";
const PEERS: [&str; 2] = ["sparq", "pyoxigraph"];
const QUERIES: [(&str, &str); 12] = [
    ("all persons", "SELECT ?x { ?x a c:Person }"),
    (
        "one department's professors",
        "SELECT ?x ?n { ?x a c:Professor ; c:memberOf <http://www.department0.university0.example> ; c:name ?n }",
    ),
    (
        "students taught by their advisor",
        "SELECT ?x ?y ?z { ?x c:advisor ?y . ?y c:teaches ?z . ?x c:takes ?z . ?y a c:Faculty }",
    ),
    (
        "alumni of one university",
        "SELECT ?x { ?x c:degreeFrom <http://www.university0.example> ; a c:Person }",
    ),
    ("instances of each class", "SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c"),
    (
        "all that leads to one node",
        "SELECT ?s ?p { ?s ?p <http://www.department0.university0.example/FullProfessor0> }",
    ),
    (
        "students without an advisor, counted",
        "SELECT (COUNT(*) AS ?n) { ?x a c:Student MINUS { ?x c:advisor ?y } }",
    ),
    (
        "members of each university, by a path",
        "SELECT ?u (COUNT(*) AS ?n) { ?x c:memberOf/c:partOf+ ?u } GROUP BY ?u",
    ),
    (
        "professors, and what they head",
        "SELECT ?x ?d { ?x a c:Professor OPTIONAL { ?x c:headOf ?d } }",
    ),
    (
        "addresses, by a regular expression",
        "SELECT ?e { ?x c:email ?e FILTER REGEX(?e, 'graduate1[0-9]@.*university3', 'i') }",
    ),
    (
        "courses of over 30 students",
        "SELECT ?c { ?x c:takes ?c } GROUP BY ?c HAVING (COUNT(*) > 30)",
    ),
    ("the last ten addresses", "SELECT ?e { ?x c:email ?e } ORDER BY DESC(?e) LIMIT 10"),
];

/// The seconds and the count of loading, and then of each query.
type Turn = Vec<(f64, f64)>;

/// Prints a table, and returns whether the counts agree.
pub fn compare(data: &Path, runner: &Runner, turns: u32) -> Result<bool> {
    let (closure, queries) =
        (data.with_extension("closure.nt"), QUERIES.map(|(_, query)| [PREFIX, query].concat()));
    saturate(data)?.write_path(&closure, &WriteOptions::new())?;
    let mut best = [our_turn(data, &queries)?, Vec::new(), Vec::new()];
    for _ in 0..turns {
        keep_best(&mut best[0], our_turn(data, &queries)?);
        for (peer, best) in PEERS.into_iter().zip(&mut best[1..]) {
            keep_best(best, runner.timings(&format!("{peer}-queries"), &closure, &queries)?);
        }
    }
    println!("| step | triples or rows | rdfs | {} |", PEERS.join(" | "));
    println!("| --- | --- | --- | --- | --- |");
    let mut agree = true;
    let names = ["load, and for rdfs saturate"].into_iter().chain(QUERIES.map(|(name, _)| name));
    for (step, name) in names.enumerate() {
        let count = best[0][step].1;
        let cells = best.each_ref().map(|turn| match turn[step] {
            (seconds, same) if same == count => format!("{:.1} ms", seconds * 1e3),
            (_, other) => format!("**{other} rows**"),
        });
        agree &= best.iter().all(|turn| turn[step].1 == count);
        println!("| {name} | {count} | {} |", cells.join(" | "));
    }
    Ok(agree)
}

/// Keeps the least time of each step.
fn keep_best(best: &mut Turn, turn: Turn) {
    best.extend(&turn[best.len().min(turn.len())..]);
    for (best, (seconds, _)) in best.iter_mut().zip(turn) {
        best.0 = best.0.min(seconds);
    }
}

fn saturate(data: &Path) -> Result<Closure> {
    let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
    reasoner.load_path(data)?;
    Ok(reasoner.saturate()?)
}

fn our_turn(data: &Path, queries: &[String]) -> Result<Turn> {
    let start = Instant::now();
    let closure = saturate(data)?;
    let mut turn = vec![(start.elapsed().as_secs_f64(), closure.len() as f64)];
    for query in queries {
        let start = Instant::now();
        let QueryResults::Solutions(mut rows) = closure.query(query)? else {
            return Err("a query is no SELECT".into());
        };
        let count = rows.try_fold(0.0, |count, row| row.map(|_| count + 1.0))?;
        turn.push((start.elapsed().as_secs_f64(), count));
    }
    Ok(turn)
}
