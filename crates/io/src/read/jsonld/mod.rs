//! JSON-LD 1.1, and JSON Lines of it.
//!
//! This follows *JSON-LD 1.1 Processing Algorithms and API*. It is our own because `oxjsonld`
//! misreads scoped contexts in maps, drops keys without a word, gives no positions, takes memory
//! that grows as depth times size, and processes a context anew for each object that has it.
//!
//! A context may come after the data that it is for, so the text of a document is held whole. Each
//! module uses only those in the rows below its own.
//!
//! | job | modules |
//! | --- | --- |
//! | make statements | `processor`, then `statements` |
//! | expand a document | `expansion`, then `object`, then `value`, then `item` |
//! | process contexts | `processing`, then `definition` and `copies`, then `context` |
//! | the basics | `dropped`, `lexical`, `json`, `slices`, `stack` |

mod context;
mod copies;
mod definition;
mod dropped;
mod expansion;
mod item;
mod json;
mod lexical;
mod object;
mod processing;
mod processor;
mod slices;
mod stack;
mod statements;
mod value;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use self::json::{Json, Origin};
pub(super) use self::processor::Processor;
use self::processor::Remarks;
use self::slices::Slices;
use super::blocks::{Blocks, within_limit};
use super::collector::Collector;
use super::decode;
use super::document::{Document, Notes, Sink};
use crate::Result;
use crate::place::count_lines;

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let text = blocks.into_text()?;
    let Some(slices) = Slices::of(text.as_bytes(), document.options.block_bytes) else {
        let mut output = Collector::new(document, sink);
        let mut processor = Processor::new(document, document.base.clone());
        processor.read(text, 0, &mut output, true)?;
        output.finish()?;
        return Ok(processor.take_remarks().into_notes("document", document));
    };
    let (text, mut counted, mut lines) = (Arc::new(text), 0, 0);
    let parts = slices.ranges().iter().map(|slice| {
        if document.options.tracks_lines {
            lines += count_lines(&text.as_bytes()[counted..slice.start]);
            counted = slice.start;
        }
        Ok((slice, lines))
    });
    let remarks =
        read_side_by_side(parts, document, sink, |processor, &(slice, lines), output| {
            let root = Json::parse_without(text.clone(), &slices.gaps(slice), Origin::default())?;
            processor.emit(&root, (slice.start, lines), output, false)
        })?;
    Ok(remarks.into_notes("document", document))
}

/// Reads one document from each line. They share the labels of their blank nodes, and nothing else.
pub(super) fn read_lines(
    blocks: Blocks<'_>,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    let mut lines = 0;
    let parts = blocks.map(|block| {
        let mut bytes = Vec::new();
        block?.append_to(&mut bytes)?;
        let lines_before = lines;
        lines += count_lines(&bytes);
        Ok((bytes, lines_before))
    });
    let remarks =
        read_side_by_side(parts, document, sink, |processor, (bytes, before), output| {
            let text =
                within_limit(bytes).and_then(decode::utf8).map_err(|it| it.after_lines(*before))?;
            // `str::lines` knows LF and CR LF, and a lone CR ends a line too.
            let lines = text.lines().flat_map(|line| line.split('\r'));
            lines
                .zip(*before..)
                .try_for_each(|(line, before)| processor.read_part(line.into(), before, output))
        })?;
    Ok(remarks.into_notes("line", document))
}

/// Reads the parts of a file on all threads, and hands on their statements in order.
fn read_side_by_side<P: Sync>(
    mut parts: impl Iterator<Item = Result<P>> + Send,
    document: &Document<'_>,
    sink: Sink<'_>,
    read: impl Fn(&mut Processor<'_>, &P, &mut Collector<'_>) -> Result<()> + Sync,
) -> Result<Remarks> {
    let mut output = Collector::new(document, sink);
    let (mut remarks, mut parts_before) = (Remarks::default(), 0);
    loop {
        let read_part = |processor: &mut Processor<'_>, part: &P, number: usize| {
            let mut batches = Vec::new();
            let sink = &mut |more| {
                batches.extend(more);
                Ok(())
            };
            let mut output = Collector::for_part(document, parts_before + number, sink);
            processor.inherit_dropped(&remarks);
            read(processor, part, &mut output).and_then(|()| output.finish())?;
            Ok((batches, processor.take_remarks()))
        };
        let mut results: Vec<(usize, Result<_>)> = output.hand_on_beside(|| {
            let round = parts.by_ref().take(document.options.blocks_per_round());
            let (round, next) = (round.collect::<Result<Vec<P>>>()?, AtomicUsize::new(0));
            // A thread keeps one processor for all its parts, since that remembers the contexts.
            let work = |_| {
                let mut processor = Processor::new(document, document.base.clone());
                let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
                Vec::from_iter(numbers.map_while(|number| {
                    Some((number, read_part(&mut processor, round.get(number)?, number)))
                }))
            };
            let threads = rayon::current_num_threads().min(round.len());
            Ok::<_, crate::Error>((0..threads).into_par_iter().flat_map_iter(work).collect())
        })??;
        if results.is_empty() {
            return output.finish().map(|()| remarks);
        }
        parts_before += results.len();
        results.sort_unstable_by_key(|(number, _)| *number);
        for (_, result) in results {
            let (batches, more) = result?;
            output.add_part(batches);
            remarks.append(more);
        }
    }
}
