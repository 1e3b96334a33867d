//! How many matches a condition has, which is what the planner orders conditions by.

use hashbrown::HashMap;

use super::condition::{Atom, Condition, Slot};
use crate::vocab::TYPE;
use crate::{Pattern, Tables};

/// Where counting means walking over the matches, it stops here.
const MOST_COUNTED: usize = 1024;
/// A guess at how many triples a term is in, for atoms whose predicate is a variable.
const TRIPLES_PER_TERM: u64 = 16;

#[derive(Default)]
pub(super) struct Estimator {
    /// The counts that took a walk, by pattern and by the address of the layer.
    counts: HashMap<(Pattern, usize), u64>,
}

impl Estimator {
    /// About how many matches the condition has, for given values of the variables that are bound.
    pub fn fan_out(&mut self, condition: &Condition<'_>, is_bound: impl Fn(usize) -> bool) -> u64 {
        if condition.variables().all(&is_bound) {
            return 0;
        }
        match condition {
            Condition::Test { .. } => u64::MAX,
            Condition::Among { terms, .. } => terms.len(),
            Condition::TripleTerm { term, .. } if is_bound(*term) => 0,
            Condition::TripleTerm { parts, quoted, .. } => self.in_layer(parts, quoted, &is_bound),
            Condition::Quad { atom, graph, quads } => {
                let all = quads.all().len() as u64;
                let in_graph = match *graph {
                    Slot::Constant(name) => quads.of_graph(name).len() as u64,
                    Slot::Variable(name) if is_bound(name) => {
                        all.div_ceil(quads.names().len().max(1))
                    }
                    Slot::Variable(_) => all,
                };
                self.in_layer(atom, quads.triples(), &is_bound).min(in_graph)
            }
            Condition::Triple { atom, layers } => {
                layers.iter().map(|layer| self.in_layer(atom, layer, &is_bound)).sum()
            }
        }
    }

    fn in_layer(&mut self, atom: &Atom, layer: &Tables, is_bound: impl Fn(usize) -> bool) -> u64 {
        let [has_subject, has_predicate, has_object] =
            atom.map(|slot| slot.variable().is_some_and(&is_bound));
        match atom[1] {
            Slot::Constant(predicate) if has_subject || has_object => {
                match layer.table(predicate) {
                    Some(table) if has_subject => table.objects_per_subject(),
                    Some(table) => table.subjects_per_object(),
                    None => 0,
                }
            }
            _ if has_subject || has_object => TRIPLES_PER_TERM.min(layer.len()),
            _ if has_predicate => {
                let predicates = layer.predicate_count().max(1) as u64;
                self.count(atom.map(Slot::constant), layer).div_ceil(predicates)
            }
            _ => self.count(atom.map(Slot::constant), layer),
        }
    }

    /// The number of matches. Where that is large and takes a walk, it is an upper bound instead.
    pub fn count(&mut self, pattern: Pattern, layer: &Tables) -> u64 {
        let upper_bound = match pattern[1] {
            Some(predicate) => layer.table(predicate).map_or(0, |table| table.triple_count()),
            None => layer.len(),
        };
        match pattern {
            _ if upper_bound == 0 => 0,
            [None, _, None] => upper_bound,
            [None, Some(TYPE), Some(class)] => layer.instances(class).map_or(0, |set| set.len()),
            [Some(s), Some(p), Some(o)] => layer.contains([s, p, o]).into(),
            _ => {
                let address = std::ptr::from_ref(layer).addr();
                *self.counts.entry((pattern, address)).or_insert_with(|| {
                    match layer.matching(pattern).take(MOST_COUNTED).count() {
                        MOST_COUNTED => upper_bound,
                        count => count as u64,
                    }
                })
            }
        }
    }
}
