//! Makes a closure's layers from a dataset and a schema.

use rayon::prelude::*;
use rdfs_reasoner_rules::{Evaluator, Stop, Tally, quoted};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Quad, Tables};

use super::filter::Filter;
use super::layers::{Layers, is_ordinary, split_off_generalized};
use super::placement::{Dataset, Named, Placement, Separate, triples_of};
use super::quota::{certain_count, within_limit};
use crate::runtime::cancel::cancelled;
use crate::{GraphMode, Result, WriteOptions};

/// Closes the schema, and then extends that closure by the data.
///
/// `output` does not change the result. It only makes this fail early if writing would pass its
/// `max_triples`.
pub(crate) fn saturate(
    data: Dataset,
    schema: Option<Tables>,
    mode: GraphMode,
    output: &WriteOptions,
    evaluator: Evaluator<'_>,
    tally: &mut Tally,
) -> Result<(Layers, Placement)> {
    let dictionary = evaluator.dictionary;
    // A default graph on its own is closed as in any other mode. Empty input does count as
    // separate, because it has no graph to write the axioms to.
    let is_separate =
        mode == GraphMode::Separate && (data.default.is_empty() || !data.named.is_empty());
    let has_schema = schema.is_some();
    let schema = schema.unwrap_or_default();
    let mut background = Tables::default();
    if has_schema || is_separate {
        background = evaluator.extend(&[], schema.clone(), tally).map_err(cancelled)?;
    }

    let mut premises = Tables::default();
    if data.may_be_generalized {
        premises = split_off_generalized(&mut data.default.clone(), dictionary);
    }
    let (mut asserted, graphs) = if data.named.is_empty() && !is_separate {
        (data.default, None)
    } else {
        (data.triples(), Some(data))
    };
    let certain = if output.inferred_only {
        0
    } else {
        certain_count(&asserted, output).saturating_sub(premises.len())
    };
    let infer = |evaluator: Evaluator<'_>| match graphs {
        Some(data) if is_separate => {
            let mut separate = close_each_graph(data, &background, evaluator, tally)?;
            let inferred = triples_of(&separate.inferred).without([&asserted]);
            separate.inferred.retain(|quad| is_ordinary(quad.triple, dictionary));
            Ok((inferred, Placement::Separate(separate.into())))
        }
        _ => {
            let placement = graphs.map_or(Placement::Default, |data| Placement::Union {
                default: data.default.into(),
                named: Named::new(data.named).into(),
            });
            Ok((evaluator.close(&[&background], &asserted, tally)?, placement))
        }
    };
    let filter = || Filter::new(output).with_inputs(&[&background, &asserted], &evaluator);
    let (mut inferred, mut placement) = within_limit(output, evaluator, filter, certain, infer)?;

    if !premises.is_empty() {
        asserted.subtract(&premises);
        placement.leave_out(&premises);
    }
    let split_off = || {
        let mut generalized = split_off_generalized(&mut background, dictionary);
        generalized.unite(premises.clone());
        generalized.unite(split_off_generalized(&mut inferred, dictionary));
        generalized
    };
    // Retraction looks for other triples with a given object. The tables' object filters are built
    // now, or the first update would have to read all triples.
    let (generalized, ()) = rayon::join(split_off, || asserted.build_object_filters());
    if let Placement::Separate(separate) = &mut placement
        && !has_schema
    {
        separate.common = background.clone();
    }
    let restated = background.intersection(&asserted);
    background.subtract(&restated);
    let quoted =
        Tables::union_of(&[&asserted, &schema, &premises].map(|input| quoted(input, dictionary)));
    let layers = Layers {
        asserted,
        schema,
        has_schema,
        background,
        restated,
        inferred,
        generalized,
        premises,
        quoted,
    };
    Ok((layers, placement))
}

/// Extends the closure of the schema, which is shared and not copied, by each graph on its own.
fn close_each_graph(
    data: Dataset,
    background: &Tables,
    evaluator: Evaluator<'_>,
    tally: &mut Tally,
) -> Result<Separate, Stop> {
    let mut asserted = data.named;
    asserted.extend(data.default.iter().map(|triple| Quad { graph: DEFAULT_GRAPH, triple }));
    asserted.par_sort_unstable();
    let close = |(mut inferred, mut tally): (Vec<Quad>, Tally), quads: &[Quad]| {
        let triples = evaluator.close(&[background], &triples_of(quads), &mut tally)?;
        inferred.extend(triples.iter().map(|triple| Quad { graph: quads[0].graph, triple }));
        Ok((inferred, tally))
    };
    let graphs = asserted.par_chunk_by(|a, b| a.graph == b.graph);
    let parts: Vec<_> = graphs.try_fold(Default::default, close).collect::<Result<_, Stop>>()?;
    let mut inferred = Vec::with_capacity(parts.iter().map(|(quads, _)| quads.len()).sum());
    for (quads, part) in parts {
        inferred.extend(quads);
        tally.add(&part);
    }
    Ok(Separate { asserted, inferred, common: Tables::default() })
}
