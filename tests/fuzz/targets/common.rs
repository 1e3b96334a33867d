//! What the targets that read documents share.
#![allow(dead_code)]

#[path = "../../it/against_oxttl.rs"]
mod against_oxttl;

pub use against_oxttl::*;
use rdfs_reasoner_io::read::{Options, Reader, Source, Strictness};
use rdfs_reasoner_io::{Error, Format, Meter, Scope};
use rdfs_reasoner_store::Batch;

/// Handing such small inputs to other threads would take most of the time.
pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// Reads a named document. Tracking lines must give the same statements, each with a line,
/// and an error must be printable. Returns how many statements there are.
pub fn count(name: &str, bytes: &[u8], options: &Options) -> Result<usize, Error> {
    let read = |options: &Options| {
        let (mut triples, mut lines) = (Vec::new(), Vec::new());
        let sink = &mut |batches: Vec<Batch>| {
            for batch in batches {
                triples
                    .extend(batch.all_triples().map(|it| it.map(|id| batch.text(id).to_owned())));
                lines.extend(batch.lines.triples.iter().map(|(_, line)| *line));
            }
            Ok(())
        };
        let sources = vec![(Source::stream(name, bytes), Scope::first())];
        Reader::new(options, &Meter::default()).read(sources, sink).map(|_| (triples, lines))
    };
    let (triples, _) = read(options)
        .inspect_err(|error| assert!(!error.to_string().contains(char::is_control)))?;
    let (tracked, lines) = read(&options.clone().tracking_lines()).unwrap();
    assert_eq!((&tracked, lines.len()), (&triples, triples.len()));
    assert!(!lines.contains(&0));
    // What is written for a term must read back as that term.
    let text: String =
        triples.iter().filter(|it| !it[2].is_empty()).map(|it| it.join(" ") + " .\n").collect();
    ours(text.as_bytes(), &self::options(Some(Format::NTriples), Strictness::Normal, 10_000))
        .unwrap();
    Ok(triples.len())
}
