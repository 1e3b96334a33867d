//! A property path as a finite automaton, so that one search serves paths of any shape.

use rdfs_reasoner_store::{Dictionary, Id, IdSet};

use crate::algebra::Path;
use crate::context::ABSENT;
use crate::limits::with_stack;

/// A path leads from one node to another if its steps lead from [`Self::START`] to [`Self::END`].
pub struct Automaton {
    /// For each state, the ways out of it and the states that they lead to.
    pub edges: Vec<Vec<(Label, u32)>>,
    /// Whether the path may have length zero, as `p*` and `p?` may.
    pub accepts_no_steps: bool,
}

pub enum Label {
    /// The state changes without a step in the graph.
    Empty,
    Link {
        predicate: Id,
        is_backward: bool,
    },
    Except {
        predicates: IdSet,
        is_backward: bool,
    },
}

impl Automaton {
    pub const START: u32 = 0;
    pub const END: u32 = 1;

    pub(super) fn new(path: &Path, is_backward: bool, dictionary: &Dictionary) -> Self {
        let mut automaton = Self { edges: vec![Vec::new(), Vec::new()], accepts_no_steps: false };
        // The two outermost states are shared with nothing, so a closure can loop between them.
        automaton.add_closure(path, [Self::START, Self::END], is_backward, dictionary);
        automaton.accepts_no_steps = automaton.first_states().contains(&Self::END);
        automaton
    }

    /// The states that can be reached from the start without a step.
    pub fn first_states(&self) -> Vec<u32> {
        let mut is_reached = vec![false; self.edges.len()];
        let (mut waiting, mut states) = (vec![Self::START], Vec::new());
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[state as usize], true) {
                states.push(state);
                let edges = self.edges[state as usize].iter();
                waiting.extend(
                    edges.filter(|(label, _)| matches!(label, Label::Empty)).map(|it| it.1),
                );
            }
        }
        states
    }

    fn new_state(&mut self) -> u32 {
        self.edges.push(Vec::new());
        self.edges.len() as u32 - 1
    }

    fn link(&mut self, [from, to]: [u32; 2], label: Label) {
        self.edges[from as usize].push((label, to));
    }

    fn add_closure(
        &mut self,
        path: &Path,
        [from, to]: [u32; 2],
        is_backward: bool,
        dictionary: &Dictionary,
    ) {
        let Path::Closure { path, may_skip, may_repeat } = path else {
            return self.add(path, [from, to], is_backward, dictionary);
        };
        self.add(path, [from, to], is_backward, dictionary);
        if *may_skip {
            self.link([from, to], Label::Empty);
        }
        if *may_repeat {
            self.link([to, from], Label::Empty);
        }
    }

    /// Adds the states and edges by which `path` leads from the first of `states` to the second.
    fn add(&mut self, path: &Path, states: [u32; 2], is_backward: bool, dictionary: &Dictionary) {
        let id = |iri: &str| dictionary.find(iri).unwrap_or(ABSENT);
        with_stack(|| match path {
            Path::Link(iri) => self.link(states, Label::Link { predicate: id(iri), is_backward }),
            Path::Except(iris) => {
                let predicates = iris.iter().filter_map(|iri| dictionary.find(iri)).collect();
                self.link(states, Label::Except { predicates, is_backward });
            }
            Path::Inverse(path) => self.add(path, states, !is_backward, dictionary),
            Path::Alternative(paths) => {
                paths.iter().for_each(|path| self.add(path, states, is_backward, dictionary));
            }
            Path::Sequence(steps) => {
                let mut from = states[0];
                for left in (0..steps.len()).rev() {
                    let step = &steps[if is_backward { left } else { steps.len() - 1 - left }];
                    let to = if left == 0 { states[1] } else { self.new_state() };
                    self.add(step, [from, to], is_backward, dictionary);
                    from = to;
                }
            }
            Path::Closure { .. } => {
                // Its loop needs states of its own, or the paths beside it could repeat too.
                let inner = [self.new_state(), self.new_state()];
                self.link([states[0], inner[0]], Label::Empty);
                self.link([inner[1], states[1]], Label::Empty);
                self.add_closure(path, inner, is_backward, dictionary);
            }
        });
    }
}
