//! Takes out the statements that [`WriteOptions::direct`](crate::WriteOptions::direct) leaves out.

use std::borrow::Cow;

use rayon::prelude::*;
use rdfs_reasoner_store::{Quad, Statements, Tables};

use crate::closure::View;
use crate::closure::hierarchy::Closed;
use crate::closure::placement::{Placement, Separate, triples_of};

/// Takes the indirect types and parents out of the statements. Returns whether any of them was
/// asserted, in which case the output has less than the input.
pub(super) fn remove_indirect(view: View<'_>, statements: &mut Statements<'_>) -> bool {
    if let Placement::Separate(separate) = view.placement() {
        return remove_in_each_graph(view, separate, statements);
    }
    let layers = view.layers();
    let indirect = indirect(view, &layers.ordinary(), &[&layers.asserted, &layers.inferred]);
    statements.tables.par_iter_mut().for_each(|(_, triples)| triples.to_mut().subtract(&indirect));
    for quads in &mut statements.quads {
        *quads = quads.iter().copied().filter(|quad| !indirect.contains(quad.triple)).collect();
    }
    !indirect.intersection(&layers.asserted).is_empty()
}

fn indirect(view: View<'_>, layers: &[&Tables], parts: &[&Tables]) -> Tables {
    Closed { layers, dictionary: view.dictionary(), logic: Some(view.logic()) }.indirect(parts)
}

/// Each graph is judged on its own closure, which has that of the schema in it.
fn remove_in_each_graph(
    view: View<'_>,
    separate: &Separate,
    statements: &mut Statements<'_>,
) -> bool {
    let of_schema = Tables::union_of([&view.layers().background, &view.layers().restated]);
    let mut own = [separate.asserted.as_slice(), &separate.inferred].concat();
    own.par_sort_unstable();
    let of_graph = |quads: &[Quad]| {
        let triples = triples_of(quads);
        let written = [&triples, &separate.common];
        let indirect = indirect(view, &[&of_schema, &triples.difference(&[&of_schema])], &written);
        let left_out =
            written.iter().flat_map(|part| part.iter()).filter(|&it| indirect.contains(it));
        Vec::from_iter(left_out.map(|triple| Quad { graph: quads[0].graph, triple }))
    };
    let graphs = own.par_chunk_by(|a, b| a.graph == b.graph);
    let mut left_out: Vec<Quad> = graphs.flat_map_iter(of_graph).collect();
    left_out.par_sort_unstable();
    let is_left_out = |quad: &Quad| left_out.binary_search(quad).is_ok();
    for quads in &mut statements.quads {
        *quads = Cow::Owned(quads.iter().copied().filter(|quad| !is_left_out(quad)).collect());
    }
    separate.asserted.iter().any(is_left_out)
}
