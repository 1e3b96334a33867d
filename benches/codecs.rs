//! Our own codecs beside the libraries, on one thread: `cargo bench --bench codecs`.
//!
//! Each time is that of writing a whole closure or loading a whole file, not of the codec alone.
//! Name other inputs after `--`: files, or `NAME:SIZE` for a generated one.

mod workloads;

use std::error::Error;
use std::fs::{self, File};
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Instant;

use bzip2::read::MultiBzDecoder;
use flate2::Compression;
use flate2::write::GzEncoder;
use rdfs_reasoner::{Closure, Format, Input, ReadOptions, Reasoner, WriteOptions};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const INPUTS: [&str; 2] = ["university:5", "sequence:100000"];
const FORMATS: [Format; 4] = [Format::NTriples, Format::Turtle, Format::RdfXml, Format::JsonLd];
const TURNS: usize = 5;

fn main() -> Result<()> {
    // Cargo passes `--bench`.
    let mut inputs = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    if inputs.is_empty() {
        inputs.extend(INPUTS.map(String::from));
    }
    println!("| input | work | with no codec | with ours | with the library |");
    println!("| --- | --- | --- | --- | --- |");
    for input in inputs {
        let folder = tempfile::tempdir()?;
        let mut reasoner = on_one_thread();
        reasoner.load_path(workloads::file(&input, folder.path())?)?;
        let (closure, name) = (reasoner.saturate()?, input.escape_debug());
        for format in FORMATS {
            let cells = write_gzip(&closure, format, folder.path())?;
            println!("| `{name}` | gzip, writing {format} | {cells} |");
        }
        let cells = read_bzip2(&closure, folder.path())?;
        println!("| `{name}` | bzip2, reading N-Triples | {cells} |");
    }
    Ok(())
}

fn on_one_thread() -> Reasoner {
    Reasoner::new().with_threads(NonZeroUsize::MIN)
}

/// The times without gzip, with ours, and with zlib-rs at level 6, and the sizes of the two files.
fn write_gzip(closure: &Closure, format: Format, folder: &Path) -> Result<String> {
    let options = WriteOptions::new().format(format);
    let (our_file, their_file) = (folder.join("ours.gz"), folder.join("theirs.gz"));
    let [plain, ours, theirs] = best_seconds([
        &|| Ok(closure.write(io::sink(), &options).map(drop)?),
        &|| Ok(closure.write_path(&our_file, &options).map(drop)?),
        &|| {
            let mut encoder = GzEncoder::new(File::create(&their_file)?, Compression::new(6));
            closure.write(&mut encoder, &options)?;
            // `write_path` syncs its file too.
            Ok(encoder.finish()?.sync_all()?)
        },
    ])?;
    let cell = |seconds: f64, file: &Path| -> Result<String> {
        Ok(format!("{seconds:.3} s, {} kB", fs::metadata(file)?.len() / 1000))
    };
    Ok(format!("{plain:.3} s | {} | {}", cell(ours, &our_file)?, cell(theirs, &their_file)?))
}

/// The times without bzip2, with ours, and with the `bzip2` crate.
fn read_bzip2(closure: &Closure, folder: &Path) -> Result<String> {
    let (text, compressed) = (folder.join("closure.nt"), folder.join("closure.nt.bz2"));
    closure.write_path(&text, &WriteOptions::new())?;
    closure.write_path(&compressed, &WriteOptions::new())?;
    let load =
        |input: Input<'_>| Ok(on_one_thread().load([input], &ReadOptions::new()).map(drop)?);
    let seconds =
        best_seconds([&|| load(Input::path(&text)), &|| load(Input::path(&compressed)), &|| {
            load(Input::reader("closure.nt", MultiBzDecoder::new(File::open(&compressed)?)))
        }])?;
    Ok(seconds.map(|seconds| format!("{seconds:.3} s")).join(" | "))
}

/// The ways take turns, so that a busy minute on the machine falls on all of them.
fn best_seconds(ways: [&dyn Fn() -> Result<()>; 3]) -> Result<[f64; 3]> {
    let mut bests = [f64::MAX; 3];
    for _ in 0..TURNS {
        for (way, best) in ways.iter().zip(&mut bests) {
            let start = Instant::now();
            way()?;
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    Ok(bests)
}
