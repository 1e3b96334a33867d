//! Finds the blank nodes that Turtle can write without a label, as `[ ]` or in a list.

use hashbrown::HashMap;
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Kind, Quad};

/// A node needs its label once this many statements lead to it. A use that needs the label in any
/// case (in a second graph, as a graph's name, or inside a triple term) counts as that many.
const NEEDS_LABEL: u32 = 2;

/// A blank node that needs no label: it is in one graph, and at most one statement leads to it.
pub(super) struct Blank<'a> {
    graph: Id,
    /// How many statements have it as their object.
    pub arcs_in: u32,
    /// The subject of the last of those.
    parent: Id,
    /// The statements whose subject it is.
    pub about: &'a [Quad],
}

/// `quads` must be grouped by graph and subject.
pub(super) fn unlabelled_blanks<'a>(
    quads: &'a [Quad],
    dictionary: &Dictionary,
) -> HashMap<Id, Blank<'a>> {
    let mut blanks: HashMap<Id, Blank<'a>> = HashMap::new();
    if dictionary.terms_of_kind(|kind| kind == Kind::Blank).is_empty() {
        return blanks;
    }
    let mut meet = |node: Id, graph: Id, arcs: u32, parent: Id, about: &'a [Quad]| {
        if node != DEFAULT_GRAPH && dictionary.kind(node) == Kind::Blank {
            let blank = blanks.entry(node).or_insert(Blank { graph, arcs_in: 0, parent, about });
            blank.arcs_in =
                blank.arcs_in.saturating_add(if blank.graph == graph { arcs } else { NEEDS_LABEL });
            if about.is_empty() {
                blank.parent = parent;
            } else {
                blank.about = about;
            }
        }
    };
    for about in subjects(quads) {
        let Quad { graph, triple: [subject, ..] } = about[0];
        meet(subject, graph, 0, subject, about);
        meet(graph, graph, NEEDS_LABEL, subject, &[]);
        for quad in about {
            let mut object = quad.triple[2];
            let mut arcs = 1;
            while let Some([subject, _, inner]) = dictionary.parts(object) {
                meet(subject, graph, NEEDS_LABEL, subject, &[]);
                object = inner;
                arcs = NEEDS_LABEL;
            }
            meet(object, graph, arcs, subject, &[]);
        }
    }
    blanks.retain(|_, blank| blank.arcs_in < NEEDS_LABEL);
    break_cycles(quads, &mut blanks);
    blanks
}

/// Nodes that only lead to each other cannot all be nested, so one of each cycle keeps its label.
fn break_cycles(quads: &[Quad], blanks: &mut HashMap<Id, Blank<'_>>) {
    // For each node that has been passed, the one from which that walk started.
    let mut walks = HashMap::new();
    for start in subjects(quads).map(|about| about[0].triple[0]) {
        let mut node = start;
        while let Some(&Blank { arcs_in: 1, parent, .. }) = blanks.get(&node) {
            if let Err(passed) = walks.try_insert(node, start) {
                if *passed.entry.get() == start {
                    blanks.remove(&node);
                }
                break;
            }
            node = parent;
        }
    }
}

/// The statements about each subject, graph by graph.
pub(super) fn subjects(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| (a.graph, a.triple[0]) == (b.graph, b.triple[0]))
}
