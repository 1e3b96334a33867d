//! Finds the file and the line of asserted triples, by reading the documents again.
//!
//! Nothing is recorded while loading, so a check without findings pays nothing for this.

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use rdfs_reasoner_io::read::{Reader, n3};
use rdfs_reasoner_io::{self as rdf_io, Meter};
use rdfs_reasoner_store::{Batch, Triple};

use crate::Cancellation;
use crate::closure::View;
use crate::closure::provenance::{Reread, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub file: String,
    pub line: u64,
}

/// A place for each triple that some document still has. Of several in one document it is the first.
pub(super) fn find(
    view: View<'_>,
    wanted: &HashSet<Triple>,
    cancellation: &Cancellation,
) -> HashMap<Triple, Place> {
    let mut places = HashMap::new();
    // Most findings are about an ontology, which is small, and then the data need not be read.
    let mut sources = Vec::from_iter(&view.provenance().sources);
    sources.sort_by_cached_key(|reread| reread.source.source().size().unwrap_or(u64::MAX));
    for reread in sources {
        if places.len() == wanted.len() {
            break;
        }
        let sink = &mut |batches: Vec<Batch>| {
            let found: Vec<_> = batches.par_iter().map(|it| in_batch(view, it, wanted)).collect();
            for (triple, place) in found.into_iter().flatten() {
                places.entry(triple).or_insert(place);
            }
            let is_done = places.len() == wanted.len() || cancellation.is_cancelled();
            if is_done { Err(rdf_io::Error::cancelled()) } else { Ok(()) }
        };
        // A file that has changed or gone since it was loaded costs its findings only their places.
        if reread.source.check_unchanged().is_ok() {
            let _ = read_again(reread, sink);
        }
    }
    places
}

fn read_again(reread: &Reread, sink: rdf_io::read::Sink<'_>) -> rdf_io::Result<()> {
    let (source, options) = (reread.source.source(), (*reread.options).clone().tracking_lines());
    if reread.role == Role::Rules {
        return sink(vec![n3::read(source, &reread.scope, &options)?.triples]);
    }
    Reader::new(&options, &Meter::default())
        .read(vec![(source, reread.scope.clone())], sink)
        .map(drop)
}

fn in_batch(view: View<'_>, batch: &Batch, wanted: &HashSet<Triple>) -> Vec<(Triple, Place)> {
    let (dictionary, relabelled) = (view.dictionary(), &view.provenance().labels_as_read);
    let ids = batch.look_up(
        |text| relabelled.get(text).copied().or_else(|| dictionary.find(text)),
        |parts| dictionary.find_triple_term(parts),
    );
    let place = |&(triple, line): &(Triple, u64)| {
        let [subject, predicate, object] = triple.map(|term| ids[term as usize]);
        let triple = *wanted.get(&[subject?, predicate?, object?])?;
        Some((triple, Place { file: batch.lines.document.clone(), line }))
    };
    batch.lines.triples.iter().filter_map(place).collect()
}
