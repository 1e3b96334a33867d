//! Warnings about containers and lists.

use hashbrown::HashMap;
use rdfs_reasoner_store::list::{self, Flaw};
use rdfs_reasoner_store::vocab::{FIRST, NIL, REST};
use rdfs_reasoner_store::{Id, IdSet};

use super::findings::{Findings, Message, first_asserted};
use crate::closure::View;

/// The gaps, and the repeats.
pub(super) fn containers(view: View<'_>, most: usize) -> [Findings<'_>; 2] {
    let (mut gaps, mut repeats) = (Findings::new(most), Findings::new(most));
    let show = move |id| view.notation().term(id);
    let index = move |id| view.dictionary().membership_index(id).unwrap_or_default();
    for members in view.indexed_members(None).chunk_by(|a, b| a[0] == b[0]) {
        let container = members[0][0];
        let slots = || members.chunk_by(|a, b| a[1] == b[1]);
        if let Some((missing, next)) =
            (1u64..).zip(slots()).find(|(n, slot)| index(slot[0][1]).parse() != Ok(*n))
        {
            let next = next[0];
            gaps.add(move || {
                let text = format!(
                    "{} has no rdf:_{missing}, though it has a later member: add it, or \
                     number the members again",
                    show(container)
                );
                Message::new(text, view.notation(), &[next])
            });
        }
        for slot in slots().filter(|slot| slot.len() > 1) {
            let (count, two) = (slot.len(), [slot[0], slot[1]]);
            repeats.add_with_cause(container, move || {
                let [container, index] = [container, two[0][1]].map(show);
                let text = format!(
                    "{container} has {count} members at {index}: give each an index of its own"
                );
                Message::new(text, view.notation(), &two)
            });
        }
    }
    [gaps, repeats]
}

pub(super) fn lists(view: View<'_>, most: usize) -> Findings<'_> {
    let mut findings = Findings::new(most);
    let tables = view
        .layers()
        .ordinary()
        .into_iter()
        .flat_map(|layer| [FIRST, REST].map(|it| layer.table(it)))
        .flatten();
    let cells = IdSet::union_of(&Vec::from_iter(tables.map(|table| table.subjects())));
    if cells.contains(NIL) {
        findings.add(move || {
            about_cell("rdf:nil is the empty list: take away its rdf:first and rdf:rest", view, NIL)
        });
    }
    // The walk on which each cell was met. Lists may share a tail, which is walked once.
    let mut met: HashMap<Id, Id> = HashMap::new();
    cells.for_each(|head| {
        for step in list::walk(head, |cell, predicate| view.distinct_objects(cell, predicate)) {
            let node = step.map_or_else(|(node, _)| node, |cell| cell.node);
            if *met.entry(node).or_insert(head) != head {
                break;
            }
            if let Err((node, flaw)) = step {
                let cause = match flaw {
                    Flaw::Missing(predicate) => 2 * predicate,
                    Flaw::Repeated(predicate) => 2 * predicate + 1,
                    Flaw::Cycle => 1,
                };
                findings.add_with_cause(cause, move || {
                    let (what, mend) = view.describe_flaw(node, flaw);
                    about_cell(&format!("{what}: {mend}"), view, node)
                });
            }
        }
    });
    findings
}

/// The message shows a triple that makes the node a cell, if the input asserts one.
fn about_cell(text: &str, view: View<'_>, cell: Id) -> Message {
    let (cell_at, first, rest) = (Some(cell), Some(FIRST), Some(REST));
    match first_asserted(
        view,
        &[[cell_at, first, None], [cell_at, rest, None], [None, rest, cell_at]],
    ) {
        Some(triple) => Message::new(text, view.notation(), &[triple]),
        None => Message::about_term(text, view, cell),
    }
}
