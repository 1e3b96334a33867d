//! The statements that [`WriteOptions`] ask for, each in its graph.

use std::borrow::Cow;

use rdfs_reasoner_rules::Evaluator;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Quad, Statements};

use super::direct::remove_indirect;
use super::guard::Omissions;
use crate::closure::View;
use crate::closure::filter::Filter;
use crate::closure::placement::{Placement, Separate, graphs, triples_of};
use crate::{Result, Setting, WriteOptions};

/// The statements to write, and what they leave out of the data.
pub(super) fn select<'a>(
    view: View<'a>,
    options: &WriteOptions,
) -> Result<(Statements<'a>, Omissions)> {
    let (layers, evaluator) = (view.layers(), view.evaluator());
    let mut statements = Statements::default();
    if !options.inferred_only {
        match view.placement() {
            Placement::Default => {
                statements.tables.push((DEFAULT_GRAPH, Cow::Borrowed(&layers.asserted)));
            }
            Placement::Union { default, named } => {
                statements.tables.push((DEFAULT_GRAPH, Cow::Borrowed(default)));
                statements.quads.push(named.quads().into());
            }
            Placement::Separate(separate) => {
                statements.quads.push(separate.asserted.as_slice().into());
            }
        }
    }
    let filter =
        Filter::new(options).with_inputs(&[&layers.background, &layers.asserted], &evaluator)?;
    if let Placement::Separate(separate) = view.placement() {
        statements.quads.extend(inferred_in_each_graph(separate, &filter, &evaluator));
    } else {
        let inferred = filter.apply(Cow::Borrowed(&layers.inferred), &evaluator);
        statements.tables.push((view.inferred_graph(), inferred));
    }
    let mut omitting = options.inferred_only.then_some(Setting::InferredOnly);
    if options.direct && remove_indirect(view, &mut statements) {
        omitting.get_or_insert(Setting::Direct);
    }
    options.check_count(statements.len())?;
    Ok((statements, Omissions { statements: omitting, graph_mode: view.graph_mode() }))
}

/// What each graph infers by itself, and then its copy of what all graphs have in common.
fn inferred_in_each_graph<'a>(
    separate: &'a Separate,
    filter: &Filter<'_>,
    evaluator: &Evaluator<'_>,
) -> [Cow<'a, [Quad]>; 2] {
    let mut own = Cow::Borrowed(separate.inferred.as_slice());
    if !filter.keeps_everything() {
        let kept = filter.apply(Cow::Owned(triples_of(&own)), evaluator);
        own = own.iter().copied().filter(|quad| kept.contains(quad.triple)).collect();
    }
    let common = Vec::from_iter(filter.apply(Cow::Borrowed(&separate.common), evaluator).iter());
    let common = graphs(&separate.asserted).flat_map(|asserted| {
        let quads = common.iter().map(|&triple| Quad { graph: asserted[0].graph, triple });
        quads.filter(|quad| asserted.binary_search(quad).is_err())
    });
    [own, common.collect()]
}
