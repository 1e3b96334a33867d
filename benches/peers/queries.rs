//! We load the data, saturate it and answer queries. pyoxigraph loads that closure and answers them.

use std::path::Path;
use std::time::Instant;

use rdfs_reasoner::{Closure, QueryResults, Reasoner, Rules, WriteOptions};

use crate::tools::Runner;
use crate::{Result, table};

const PREFIX: &str = "PREFIX c: <http://example.org/ontologies/2026/campus-benchmark#> ";
const QUERIES: [(&str, &str); 6] = [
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
];

/// The seconds and the count of loading, and then of each query.
type Turn = Vec<(f64, f64)>;

/// Prints a table, and returns whether the counts agree.
pub fn compare(data: &Path, runner: &Runner, turns: u32) -> Result<bool> {
    let (closure, queries) =
        (data.with_extension("closure.nt"), QUERIES.map(|(_, query)| [PREFIX, query].concat()));
    saturate(data)?.write_path(&closure, &WriteOptions::new())?;
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..turns {
        ours.push(our_turn(data, &queries)?);
        theirs.push(runner.timings("pyoxigraph", &closure, &queries)?);
    }
    let total = |turn: &Turn| turn.iter().map(|(seconds, _)| seconds).sum::<f64>();
    let [ours, theirs] = [ours, theirs].map(|turns| {
        turns.into_iter().min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default()
    });

    println!("| step | triples or rows | rdfs | pyoxigraph |\n| --- | --- | --- | --- |");
    let names = ["load, and for rdfs saturate"].into_iter().chain(QUERIES.map(|(name, _)| name));
    for (name, (our, their)) in names.zip(ours.iter().zip(&theirs)) {
        let count = if our.1 == their.1 {
            our.1.to_string()
        } else {
            format!("**{} against {}**", our.1, their.1)
        };
        println!("| {name} | {count} | {:.1} ms | {:.1} ms |", our.0 * 1e3, their.0 * 1e3);
    }
    let (our, their) = (total(&ours), total(&theirs));
    println!(
        "| total | | {} | {}, {:.1}× |",
        table::seconds(our),
        table::seconds(their),
        their / our
    );
    Ok(ours.iter().map(|it| it.1).eq(theirs.iter().map(|it| it.1)))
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
