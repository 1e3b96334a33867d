//! The graphs that a query sees.

use std::borrow::Cow;

use rdfs_reasoner_sparql::{Dataset, DefaultGraph, Threads};
use rdfs_reasoner_store::Tables;

use crate::closure::View;
use crate::closure::filter::Filter;
use crate::closure::hierarchy::Closed;
use crate::{Result, WriteOptions};

pub(super) fn dataset<'a>(
    view: View<'a>,
    omitted: &WriteOptions,
    threads: &Threads<'_>,
) -> Result<Dataset<'a>> {
    let layers = view.layers();
    let default = if Filter::new(omitted).keeps_everything() && !omitted.direct {
        DefaultGraph::Layers(layers.ordinary().into_iter().filter(|it| !it.is_empty()).collect())
    } else {
        let mut triples = Ok(Tables::default());
        threads(&mut || triples = kept(view, omitted));
        DefaultGraph::Own(triples?.into())
    };
    Ok(Dataset {
        dictionary: view.dictionary(),
        default,
        named: view.placement().named(),
        named_triples: &layers.asserted,
        quoted: &layers.quoted,
    })
}

/// The triples of the default graph, without those that are `omitted`. To a query a schema is just
/// more input, so its triples count as asserted.
fn kept(view: View<'_>, omitted: &WriteOptions) -> Result<Tables> {
    let (layers, evaluator) = (view.layers(), view.evaluator());
    let filter =
        Filter::new(omitted).with_inputs(&[&layers.background, &layers.asserted], &evaluator)?;
    let mut kept = Tables::union_of(layers.input());
    for inferred in [&layers.background, &layers.inferred] {
        kept.unite(filter.apply(Cow::Borrowed(inferred), &evaluator).into_owned());
    }
    if omitted.direct {
        let all = layers.ordinary();
        kept.subtract(&Closed::of_all_graphs(view, &all).indirect(&all));
    }
    Ok(kept)
}
