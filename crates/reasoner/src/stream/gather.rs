//! Finds the whole schema: it is whole once no piece, saturated against it, adds to it.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rdfs_reasoner_io::Scope;
use rdfs_reasoner_io::read::Notes;
use rdfs_reasoner_store::Batch;

use super::passes::Passes;
use super::piece::Piece;
use super::schema::Schema;
use crate::advice::notes::Observations;
use crate::{Error, Phase, Result};

/// What the first pass finds besides the schema.
#[derive(Default)]
pub(super) struct Survey {
    pub notes: Notes,
    pub named_graph: Option<String>,
    pub observations: Mutex<Observations>,
    /// Whether some blank node has a label that no document gave it.
    has_made_up_labels: bool,
}

/// Reads the input until the schema is whole.
///
/// The schema grows after pieces 1, 2, 4, 8 and so on, and after the last. A later pass need read
/// only the pieces that came before the last growth, unless those make it grow again. So a schema
/// at the start of the input costs little more than one pass, and no number of passes is assumed.
pub(super) fn gather(passes: &mut Passes, schema: &mut Schema) -> Result<Survey> {
    let observations = std::mem::take(&mut schema.observations).into();
    let mut survey = Survey { observations, ..Survey::default() };
    // The first `stale` pieces have not been saturated against the schema as it is now.
    let mut stale = usize::MAX;
    while stale > 0 {
        let is_first = stale == usize::MAX;
        // This pass may end after `end` pieces, unless the schema grows on the way.
        let mut end = std::mem::take(&mut stale);
        let mut seen = 0usize;
        let notes = passes.read(Phase::Reading, &mut |mut pieces| {
            while !pieces.is_empty() {
                let stop = (seen + 1).next_power_of_two().min(end);
                let now = pieces.split_off(..pieces.len().min(stop - seen)).unwrap_or_default();
                propose(now, schema, &mut survey)?;
                seen += now.len();
                if seen == stop && schema.grow()? {
                    (stale, end) = (seen, usize::MAX);
                } else if seen == end {
                    return Ok(Break(()));
                }
            }
            Ok(Continue(()))
        })?;
        if schema.grow()? {
            stale = seen;
        }
        if is_first {
            survey.notes = notes;
        }
    }
    // Reading changes those labels of the first document that look like made-up ones, so that the
    // two cannot clash. If no label was made up after all, the document can keep its own.
    if !survey.has_made_up_labels && !Scope::has_made_up_labels(&schema.dictionary, 0) {
        Scope::restore_labels(Arc::make_mut(&mut schema.dictionary)).map_err(Error::wrap)?;
        if let Some((_, scope)) = passes.documents.first_mut() {
            *scope = Scope::verbatim();
        }
    }
    Ok(survey)
}

/// Has the pieces propose their schema triples, side by side.
fn propose(pieces: &[Vec<Batch>], schema: &mut Schema, survey: &mut Survey) -> Result<()> {
    let look = |batches: &Vec<Batch>| {
        let piece = Piece::new(batches, schema)?;
        piece.observe(&survey.observations);
        Ok((piece.growth()?, piece.named_graph(), piece.has_made_up_labels()))
    };
    let found = pieces.par_iter().map(look).collect::<Result<Vec<_>>>()?;
    for (growth, named_graph, has_made_up_labels) in found {
        schema.propose(&growth)?;
        survey.has_made_up_labels |= has_made_up_labels;
        survey.named_graph = survey.named_graph.take().or(named_graph);
    }
    Ok(())
}
