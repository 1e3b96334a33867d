//! The same statements in each format and compression, read and written.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::tools::{Outcome, RDFS, Runner, output};
use crate::{Result, table};

const PLAIN: [&str; 4] = ["nt", "ttl", "rdf", "jsonld"];
const COMPRESSED: [&str; 4] = ["nt.gz", "nt.zst", "nt.bz2", "nt.xz"];

/// Fails to agree if a format gives another count.
pub fn compare(
    [university, restrictions]: &[PathBuf; 2],
    runner: &Runner,
    turns: u32,
) -> Result<bool> {
    let best = |command: &[OsString]| {
        let mut outcomes = Vec::new();
        while outcomes.len() < turns as usize && outcomes.iter().all(|(seconds, _)| *seconds < 15.0)
        {
            let Outcome::Done { seconds, mebibytes, .. } = runner.time_command(command) else {
                break;
            };
            outcomes.push((seconds, mebibytes));
        }
        outcomes.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or("a run did not finish")
    };
    let cell = |(seconds, mebibytes)| format!("{}, {mebibytes:.0} MiB", table::seconds(seconds));
    let reading = |path: &Path, has_peer: bool| -> Result<String> {
        let ours = best(&infer(path, &[]))?;
        let peer = has_peer.then(|| best(&runner.parser_command(path))).transpose()?;
        let peer = peer.map(|it| format!("{}, {:.1}×", table::seconds(it.0), it.0 / ours.0));
        let megabytes = path.metadata()?.len().div_ceil(1_000_000);
        Ok(format!("{megabytes} MB | {} | {}", cell(ours), peer.unwrap_or_default()))
    };

    println!("| file | size | rdfs, from it | Oxigraph's parser alone | rdfs, to it |");
    println!("| --- | --- | --- | --- | --- |");
    let (expected, mut counts_agree) = (count(university)?, true);
    for extension in PLAIN.into_iter().chain(COMPRESSED) {
        let path = university.with_file_name(format!("closure.{extension}"));
        let writing = cell(best(&infer(university, &["-o".into(), path.clone().into()]))?);
        println!(
            "| `.{extension}` | {} | {writing} |",
            reading(&path, PLAIN.contains(&extension))?
        );
        counts_agree &= count(&path)? == expected;
    }
    println!("| `restrictions:200000` | {} | |", reading(restrictions, true)?);

    let tiny = university.with_file_name("one.nt");
    std::fs::write(&tiny, "<urn:s> <urn:p> <urn:o> .\n")?;
    let mut least = Duration::MAX;
    for _ in 0..100 {
        let start = Instant::now();
        output(Command::new(RDFS).arg("infer").arg(&tiny))?;
        least = least.min(start.elapsed());
    }
    println!("\nA run on one triple takes {least:.1?}.");
    Ok(counts_agree)
}

fn infer(input: &Path, more: &[OsString]) -> Vec<OsString> {
    let start = [RDFS, "infer", "--quiet", "--rules", "rhodf"].map(OsString::from);
    [&start[..], &[input.into()], more].concat()
}

fn count(input: &Path) -> Result<String> {
    output(Command::new(RDFS).args(&infer(input, &["--count".into()])[1..]))
}
