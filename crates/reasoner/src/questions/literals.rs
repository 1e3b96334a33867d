//! Literals, sorted by what their datatypes make of them.

use rayon::prelude::*;
use rdfs_reasoner_store::{Dictionary, Id, IdSet};

use crate::Datatypes;
use crate::options::datatypes::{Meaning, TABLE};

const LITERALS_PER_TASK: usize = 1 << 14;

pub(crate) struct Literals {
    pub ill_typed: IdSet,
    /// Those whose value is known.
    pub known: IdSet,
    /// Each recognized datatype, and the literals whose value it holds.
    pub members: Vec<(Id, IdSet)>,
}

impl Literals {
    /// Sorts those of the terms that are literals.
    pub fn new(terms: &IdSet, datatypes: Datatypes, dictionary: &Dictionary) -> Self {
        let literals = Vec::from_iter(terms.filter(|id| dictionary.kind(id).is_literal()).iter());
        // There is a list for each row of the table, and one more for the ill-typed.
        let sort = |literals: &[Id]| {
            let mut lists = vec![Vec::new(); TABLE.len() + 1];
            for &literal in literals {
                match datatypes.meaning(dictionary.text(literal)) {
                    Meaning::Unknown => {}
                    Meaning::IllTyped(_) => lists[TABLE.len()].push(literal),
                    Meaning::Value(value) => {
                        datatypes.holding(&value).rows().for_each(|(at, _)| lists[at].push(literal))
                    }
                }
            }
            lists.into_iter().map(IdSet::from_sorted).collect()
        };
        let parts: Vec<Vec<IdSet>> = literals.par_chunks(LITERALS_PER_TASK).map(sort).collect();
        let list = |at: usize| IdSet::union_of(parts.iter().map(|lists| &lists[at]));
        let members: Vec<_> = datatypes
            .rows()
            .filter_map(|(at, row)| Some((row.id(dictionary)?, list(at))))
            .collect();
        Self {
            ill_typed: list(TABLE.len()),
            known: IdSet::union_of(members.iter().map(|(_, set)| set)),
            members,
        }
    }
}
