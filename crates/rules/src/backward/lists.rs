//! Proves that a list has a cell, by the triples that lead from its start to that cell and on to
//! `rdf:nil`.
//!
//! That takes *auxiliary* goals, which are no triples of the closure and never show in a proof. All
//! the items of a list share them, so a list of n items costs n goals and not n².

use rdfs_reasoner_store::vocab::{FIRST, NIL, REST};
use rdfs_reasoner_store::{Id, Triple};

use super::prover::Prover;
use crate::rule::HAS_CELL;

/// The list's start leads to the cell.
fn leads_to(start: Id, cell: Id) -> Triple {
    [HAS_CELL, start, cell]
}

/// The cell leads to `rdf:nil`.
fn ends(cell: Id) -> Triple {
    [cell, HAS_CELL, HAS_CELL]
}

pub(super) fn is_auxiliary(goal: Triple) -> bool {
    goal.contains(&HAS_CELL)
}

impl Prover<'_> {
    /// The premises of each way to show an auxiliary goal.
    pub(super) fn auxiliary_derivations(&self, goal: Triple) -> Vec<Vec<Triple>> {
        let items = |cell| self.matching([Some(cell), Some(FIRST), None]);
        let mut ways = Vec::new();
        match goal {
            [HAS_CELL, start, cell] if start == cell => ways.push(Vec::new()),
            [HAS_CELL, start, cell] => {
                for link @ [before, ..] in self.matching([None, Some(REST), Some(cell)]) {
                    if self.cells().contains([start, HAS_CELL, before]) {
                        ways.extend(
                            items(before).map(|item| vec![leads_to(start, before), item, link]),
                        );
                    }
                }
            }
            [cell, HAS_CELL, HAS_CELL] => {
                for link @ [.., next] in self.matching([Some(cell), Some(REST), None]) {
                    let rest = (next != NIL).then(|| ends(next));
                    ways.extend(
                        items(cell).map(|item| [item, link].into_iter().chain(rest).collect()),
                    );
                }
            }
            [start, _, cell] => ways.push(vec![leads_to(start, cell), ends(cell)]),
        }
        ways
    }
}
