//! What more threads gain, beside what the machine's cores can give at all.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::tools::RDFS;
use crate::{Result, table};

pub const INPUTS: [&str; 2] = ["university:60", "taxonomy:200000"];

pub fn compare<'a>(inputs: impl Iterator<Item = (&'a str, PathBuf)>, turns: u32) -> Result<()> {
    let cores = std::thread::available_parallelism()?.get();
    println!("| input | one thread | {cores} threads | {cores} runs at once, on one thread each |");
    println!("| --- | --- | --- | --- |");
    for (name, path) in inputs {
        let [mut alone, mut threaded, mut at_once] = [f64::MAX; 3];
        for _ in 0..turns {
            alone = alone.min(seconds(&path, 1, 1)?);
            threaded = threaded.min(seconds(&path, 1, cores)?);
            at_once = at_once.min(seconds(&path, cores, 1)?);
        }
        let cell = |seconds: f64, runs: usize| {
            format!("{}, {:.2}×", table::seconds(seconds), runs as f64 * alone / seconds)
        };
        let (threaded, at_once) = (cell(threaded, 1), cell(at_once, cores));
        let name = name.escape_debug();
        println!("| `{name}` | {} | {threaded} | {at_once} |", table::seconds(alone));
    }
    println!("\nEach cell has seconds, and how many times the throughput of one thread that is.");
    Ok(())
}

/// Starts so many runs together, and gives the time until the last has ended.
fn seconds(input: &Path, runs: usize, threads: usize) -> Result<f64> {
    let mut command = Command::new(RDFS);
    command.args(["infer", "--quiet", "--rules", "rhodf", "--threads", &threads.to_string()]);
    command.arg(input).stdout(Stdio::null());
    let start = Instant::now();
    let children = Vec::from_iter((0..runs).map(|_| command.spawn()));
    for status in Vec::from_iter(children.into_iter().map(|child| child?.wait())) {
        let status = status?;
        if !status.success() {
            return Err(format!("a run on {} failed: {status}", input.display()).into());
        }
    }
    Ok(start.elapsed().as_secs_f64())
}
