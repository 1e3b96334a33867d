//! Our own codecs beside the libraries, on one thread: `cargo bench --bench codecs`.
//!
//! Name other inputs after `--`: files, or `NAME:SIZE` for a generated one.

mod workloads;

use std::error::Error;
use std::fs::{self, File};
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Instant;

use bzip2::read::MultiBzDecoder;
use flate2::Compression;
use flate2::write::GzEncoder;
use rdfs_reasoner::{Closure, Format, Input, ReadOptions, Reasoner, WriteOptions};

use crate::workloads::Workload;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const INPUTS: [&str; 3] = ["university:5", "restrictions:50000", "sequence:100000"];
const FORMATS: [Format; 4] = [Format::NTriples, Format::Turtle, Format::RdfXml, Format::JsonLd];
const TURNS: usize = 3;

fn main() -> Result<()> {
    // Cargo passes `--bench`.
    let mut inputs = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    if inputs.is_empty() {
        inputs.extend(INPUTS.map(String::from));
    }
    println!("| input | work | ours | the library |\n| --- | --- | --- | --- |");
    for input in inputs {
        let folder = tempfile::tempdir()?;
        let mut reasoner = on_one_thread();
        if Path::new(&input).is_file() {
            reasoner.load_path(&input)?;
        } else {
            reasoner.load_path(input.parse::<Workload>()?.save_in(folder.path())?)?;
        }
        let (closure, name) = (reasoner.saturate()?, input.escape_debug());
        for format in FORMATS {
            let cells = write_gzip(&closure, format, &folder.path().join("closure.gz"))?;
            println!("| `{name}` | writing {format} with gzip | {cells} |");
        }
        let cells = read_bzip2(&closure, &folder.path().join("closure.nt.bz2"))?;
        println!("| `{name}` | reading N-Triples with bzip2 | {cells} |");
    }
    Ok(())
}

fn on_one_thread() -> Reasoner {
    Reasoner::new().with_threads(NonZeroUsize::MIN)
}

/// The time and the size of ours, and of zlib-rs at level 6.
fn write_gzip(closure: &Closure, format: Format, path: &Path) -> Result<String> {
    let options = WriteOptions::new().format(format);
    let cell = |seconds: f64| -> Result<String> {
        Ok(format!("{seconds:.2} s, {} kB", fs::metadata(path)?.len() / 1000))
    };
    let ours = cell(best_seconds(|| Ok(closure.write_path(path, &options)?))?)?;
    let theirs = cell(best_seconds(|| {
        let mut encoder = GzEncoder::new(File::create(path)?, Compression::new(6));
        closure.write(&mut encoder, &options)?;
        // `write_path` syncs its file too.
        Ok(encoder.finish()?.sync_all()?)
    })?)?;
    Ok(format!("{ours} | {theirs}"))
}

/// The time of ours, and of the `bzip2` crate.
fn read_bzip2(closure: &Closure, path: &Path) -> Result<String> {
    closure.write_path(path, &WriteOptions::new())?;
    let ours = best_seconds(|| Ok(on_one_thread().load_path(path).map(drop)?))?;
    let theirs = best_seconds(|| {
        let text = Input::reader("closure.nt", MultiBzDecoder::new(File::open(path)?));
        Ok(on_one_thread().load([text], &ReadOptions::new()).map(drop)?)
    })?;
    Ok(format!("{ours:.2} s | {theirs:.2} s"))
}

fn best_seconds<T>(work: impl Fn() -> Result<T>) -> Result<f64> {
    let mut best = f64::MAX;
    for _ in 0..TURNS {
        let start = Instant::now();
        work()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best)
}
