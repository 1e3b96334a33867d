//! Whole processes side by side: `cargo bench --bench peers`. It needs Python 3.10 or later.

mod chart;
mod cores;
mod formats;
mod owl;
mod queries;
mod table;
mod tools;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::tools::{Outcome, Runner, Tool};
use crate::workloads::file;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const INPUTS: [&str; 7] = [
    "university:1",
    "university:60",
    "university-turtle:60",
    "taxonomy:200000",
    "chain:5000",
    "properties:100",
    "sequence:1000000",
];

/// Times `rdfs infer` beside sparq, Nemo and owlrl, and checks that their counts agree
#[derive(Parser)]
struct Options {
    /// Your own N-Triples or Turtle files, or NAME:SIZE for a generated one [default: a
    /// selection of generated ones]
    inputs: Vec<String>,
    /// The peers to run, with commas. reasonable runs only with --owl, and owlrl only without
    #[arg(long, value_delimiter = ',', default_value = "sparq,nemo,owlrl,reasonable")]
    peers: Vec<Tool>,
    /// Turns for each tool, of which the best counts. One that takes over 15 s gets a single turn
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    turns: u32,
    /// Seconds after which a tool is stopped
    #[arg(long, default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Draw a chart into this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Instead, answer SPARQL queries on ten universities beside sparq and pyoxigraph
    #[arg(long)]
    queries: bool,
    /// Instead, expand an rdflib graph of one university in Python, beside owlrl. With --owl,
    /// under `owl-rl` and beside reasonable too
    #[arg(long, conflicts_with = "queries")]
    expand: bool,
    /// Instead, run `owl-rl` beside sparq and reasonable, and on families:SIZE run a file of rules
    /// beside Nemo
    #[arg(long, conflicts_with_all = ["queries", "chart"])]
    owl: bool,
    /// Instead, read and write each format, beside Oxigraph's parsers
    #[arg(long, conflicts_with_all = ["queries", "expand", "chart", "owl"])]
    formats: bool,
    /// Instead, time a run on all cores beside a run on one, and beside a run on each core at once
    #[arg(long, conflicts_with_all = ["queries", "expand", "chart", "owl", "formats", "timeout"])]
    cores: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// All tools on one input.
pub struct Row {
    pub input: String,
    pub bytes: u64,
    /// The size of our closure, under the rules that the peers run too.
    pub triples: u64,
    pub outcomes: Vec<(Tool, Outcome)>,
}

fn main() -> ExitCode {
    match compare(&Options::parse()) {
        Ok(counts_agree) => ExitCode::from(u8::from(!counts_agree)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn compare(options: &Options) -> Result<bool> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    fs::create_dir_all(&folder)?;
    if options.queries {
        return queries::compare(
            &file("university:10", &folder)?,
            &Runner::set_up(&folder, options.timeout)?,
            options.turns,
        );
    }
    if options.formats {
        let inputs = [file("university:10", &folder)?, file("restrictions:200000", &folder)?];
        let runner = Runner::set_up(&folder, options.timeout)?;
        return formats::compare(&inputs, &runner, options.turns);
    }
    if options.expand {
        let (input, rules) =
            if options.owl { ("university-owl:1", "owl-rl") } else { ("university:1", "full") };
        return compare_expand(
            &file(input, &folder)?,
            rules,
            &Runner::set_up(&folder, options.timeout)?,
        );
    }
    let inputs = match &options.inputs[..] {
        [] if options.owl => owl::INPUTS.to_vec(),
        [] if options.cores => cores::INPUTS.to_vec(),
        [] => INPUTS.to_vec(),
        chosen => chosen.iter().map(String::as_str).collect(),
    };
    let paths = inputs.iter().map(|input| file(input, &folder)).collect::<Result<Vec<_>>>()?;
    if options.cores {
        cores::compare(inputs.into_iter().zip(paths), options.turns)?;
        return Ok(true);
    }
    let runner = Runner::set_up(&folder, options.timeout)?;
    if options.owl {
        let inputs = inputs.into_iter().zip(paths);
        return owl::compare(inputs, &options.peers, &runner, options.turns, options.timeout);
    }
    let peers = options.peers.iter().copied().flat_map(|peer| match peer {
        Tool::Sparq => vec![peer, Tool::SparqLoad],
        Tool::Reasonable => vec![],
        _ => vec![peer],
    });
    let tools = Vec::from_iter([Tool::Read, Tool::Ours, Tool::OursFull].into_iter().chain(peers));
    let mut rows = Vec::new();
    for (input, path) in inputs.iter().zip(paths) {
        eprintln!("{input}");
        let (triples, outcomes) =
            (runner.our_count(Tool::Ours, &path)?, runner.compare(&tools, &path, options.turns)?);
        rows.push(Row {
            input: input.escape_debug().to_string(),
            bytes: path.metadata()?.len(),
            triples,
            outcomes,
        });
    }
    print!("{}", table::markdown(&rows, options.timeout));
    options
        .chart
        .iter()
        .try_for_each(|path| fs::write(path, chart::svg(&rows, options.timeout)))?;
    Ok(rows
        .iter()
        .all(|row| row.outcomes.iter().all(|(_, outcome)| !outcome.differs_from(row.triples))))
}

/// The peers' rules are none of our sets, so the counts need not agree.
fn compare_expand(input: &Path, rules: &str, runner: &Runner) -> Result<bool> {
    runner.install_package()?;
    let timings = runner.timings("expand", input, &[rules.into()])?;
    println!("| `expand` under `{rules}` | seconds | triples after |\n| --- | --- | --- |");
    for (name, (seconds, triples)) in ["rdfs_reasoner", "owlrl", "reasonable"].iter().zip(&timings)
    {
        println!("| {name} | {seconds:.2}, or {:.1}× | {triples} |", seconds / timings[0].0);
    }
    Ok(true)
}
