//! What `--stats` shows.

use std::io::{self, Write};
use std::time::Duration;

use indicatif::HumanCount;
use rdfs_reasoner::Stats;
use rdfs_reasoner::program::printable;

pub fn show(stats: &Stats, written: u64, write_time: Duration) {
    let count =
        |name: &str, count: u64| format!("{name:<24}{:>15}\n", HumanCount(count).to_string());
    let time = |name: &str, time: Duration| format!("  {name:<22}{:>13.3} s\n", time.as_secs_f64());
    let mut text = [
        count("terms", stats.terms),
        count("asserted triples", stats.asserted),
        count("inferred triples", stats.inferred),
        count("statements to write", written),
        count("rounds", stats.rounds as u64),
    ]
    .concat();
    text.extend((stats.passes > 1).then(|| count("passes over the input", stats.passes as u64)));
    text += "new triples by rule, with those that are never written\n";
    text.extend(
        stats
            .by_rule
            .iter()
            .map(|(rule, triples)| count(&format!("  {}", printable(rule)), *triples)),
    );
    text += "time\n";
    let phases = [
        ("read", stats.read_time),
        ("index", stats.index_time),
        ("reason", stats.reason_time),
        ("write", write_time),
    ];
    // A stream indexes and reasons within its reading and writing.
    let timed = phases.into_iter().filter(|(_, phase)| stats.passes == 1 || !phase.is_zero());
    text.extend(timed.map(|(name, phase)| time(name, phase)));
    text.extend(
        peak_kibibytes().map(|peak| format!("{:<24}{:>11} MiB\n", "peak memory", peak >> 10)),
    );
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Known on Linux.
fn peak_kibibytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
