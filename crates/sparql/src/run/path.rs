//! Finds the nodes that a path links, by a breadth-first search over pairs of a node and a state.

use std::collections::VecDeque;

use hashbrown::HashSet;
use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_store::{Id, IdSet, Pattern};

use super::evaluation::Evaluation;
use crate::algebra::Variable;
use crate::context::{ABSENT, Context};
use crate::error::Stop;
use crate::plan::{Automaton, Label, Operand, PathSearch};
use crate::term::{Cell, Term};

/// A set that has grown past this is dropped and not cleared, which would take as long each time.
const MOST_KEPT_CAPACITY: usize = 1 << 10;

/// The state of a [`PathSearch`] for the solution at hand.
#[derive(Default)]
pub struct Walk {
    reach: Reach,
    /// The end that the search starts from, as a position in the path's ends.
    from: usize,
    /// The terms that are yet to be started from, the last first, each with its graph.
    starts: Vec<(Option<Id>, Term)>,
    /// Whether a start counts only if it is a node of the graph. See
    /// [`PathSearch::is_between_variables`].
    checks_starts: bool,
    /// The term that is being started from.
    start: Cell,
    /// How many of the nodes that it reaches have been given.
    given: usize,
}

/// A search from one node, which goes only as far as it is asked to. The next solution often has
/// the same node, and then finds the search as it was left.
#[derive(Default)]
struct Reach {
    /// The node, the end of the path that it is at, and the graph.
    origin: Option<(Id, usize, Option<Id>)>,
    found: Vec<Id>,
    visited: HashSet<(Id, u32)>,
    waiting: VecDeque<(Id, u32)>,
}

fn term_of<'t>(operand: &'t Operand, evaluation: &'t Evaluation<'_>) -> Option<&'t Term> {
    match operand {
        Operand::Constant(term) => Some(term),
        Operand::Variable(variable) => evaluation.solution.get(*variable).as_ref(),
    }
}

impl Walk {
    pub fn open(&mut self, search: &PathSearch, evaluation: &Evaluation<'_>) {
        let ends = search.ends.each_ref().map(|end| term_of(end, evaluation));
        // Of two ends that are known, the better start is the one that is likely to come again.
        let likeliness = |at: usize| {
            let is_last = self
                .reach
                .origin
                .is_some_and(|it| Some(it.0) == ends[at].and_then(Term::id) && it.1 == at);
            (ends[at].is_some(), matches!(search.ends[at], Operand::Constant(_)), is_last)
        };
        self.from = usize::from(likeliness(1) > likeliness(0));
        self.start = None;
        self.starts.clear();
        self.checks_starts = search.is_between_variables
            && search.automata[0].accepts_no_steps
            && ends[self.from].is_some();
        let (context, automaton) = (evaluation.context, &search.automata[self.from]);
        let mut add_starts = |graph| match ends[self.from] {
            Some(start) => self.starts.push((graph, start.clone())),
            None => self.starts.extend(
                all_starts(automaton, graph, context).iter().map(|it| (graph, Term::Stored(it))),
            ),
        };
        let names = || context.named.names();
        match search.graph {
            None => add_starts(None),
            Some(Slot::Constant(name)) => add_starts(Some(name)),
            Some(Slot::Variable(name)) => {
                match (evaluation.solution.get(name as Variable), ends[self.from]) {
                    (Some(name), _) => {
                        if let Some(graph) = name.id().filter(|&it| names().contains(it)) {
                            add_starts(Some(graph));
                        }
                    }
                    (None, Some(start)) if self.checks_starts || !automaton.accepts_no_steps => {
                        graphs_with(start.id().unwrap_or(ABSENT), context)
                            .for_each(|it| add_starts(Some(it)));
                    }
                    (None, _) => names().for_each(|it| add_starts(Some(it))),
                }
            }
        }
        self.starts.reverse();
    }

    pub fn next(
        &mut self,
        search: &PathSearch,
        evaluation: &mut Evaluation<'_>,
    ) -> Result<bool, Stop> {
        let (automaton, mark) = (&search.automata[self.from], evaluation.solution.mark());
        let bind = |end: &Operand, term: &Term, evaluation: &mut Evaluation<'_>| match end {
            Operand::Variable(variable) => evaluation.solution.bind(*variable, term.clone()),
            Operand::Constant(_) => true,
        };
        loop {
            evaluation.spend(1)?;
            let Some(start) = &self.start else {
                let Some((graph, start)) = self.starts.pop() else { return Ok(false) };
                self.reach.start(
                    (start.id().unwrap_or(ABSENT), self.from, graph),
                    self.checks_starts,
                    evaluation.context,
                );
                (self.start, self.given) = (Some(start), 0);
                continue;
            };
            if let (Some(Slot::Variable(variable)), Some((.., Some(graph)))) =
                (search.graph, self.reach.origin)
            {
                evaluation.solution.set(variable as Variable, graph);
            }
            bind(&search.ends[self.from], start, evaluation);
            let other_end = &search.ends[1 - self.from];
            if let Some(target) = term_of(other_end, evaluation) {
                // Only a path of no steps leads to a term that the dictionary lacks.
                let goal = target
                    .id()
                    .or((target == start).then_some(ABSENT))
                    .map(|it| (it, Automaton::END));
                self.start = None;
                if let Some(goal) = goal
                    && self.reach.search_until(
                        |it| it.visited.contains(&goal),
                        automaton,
                        evaluation,
                    )?
                {
                    return Ok(true);
                }
            } else if self.reach.search_until(
                |it| it.found.len() > self.given,
                automaton,
                evaluation,
            )? {
                let node = self.reach.found[self.given];
                self.given += 1;
                let end = if node == ABSENT { start.clone() } else { Term::Stored(node) };
                return Ok(bind(other_end, &end, evaluation));
            } else {
                self.start = None;
            }
            evaluation.solution.undo(mark);
        }
    }
}

impl Reach {
    fn start(
        &mut self,
        origin: (Id, usize, Option<Id>),
        must_be_node: bool,
        context: &Context<'_>,
    ) {
        if self.origin.replace(origin) == Some(origin) {
            return;
        }
        if self.visited.capacity() > MOST_KEPT_CAPACITY {
            self.visited = HashSet::new();
        }
        self.visited.clear();
        self.found.clear();
        self.waiting.clear();
        let (node, _, graph) = origin;
        let has = |pattern| context.has_match(graph, pattern);
        if !must_be_node || has([Some(node), None, None]) || has([None, None, Some(node)]) {
            self.visit(node, Automaton::START);
        }
    }

    #[inline]
    fn visit(&mut self, node: Id, state: u32) {
        if self.visited.insert((node, state)) {
            self.waiting.push_back((node, state));
            if state == Automaton::END {
                self.found.push(node);
            }
        }
    }

    /// Returns false if the search ends before it is far enough.
    fn search_until(
        &mut self,
        is_far_enough: impl Fn(&Self) -> bool,
        automaton: &Automaton,
        evaluation: &mut Evaluation<'_>,
    ) -> Result<bool, Stop> {
        let graph = self.origin.and_then(|(.., graph)| graph);
        while !is_far_enough(self) {
            let Some((node, state)) = self.waiting.pop_front() else { return Ok(false) };
            let mut steps = 1;
            for (label, next_state) in &automaton.edges[state as usize] {
                if let Label::Empty = label {
                    self.visit(node, *next_state);
                }
                for_each_step(label, Some(node), graph, evaluation.context, |_, next| {
                    steps += 1;
                    self.visit(next, *next_state);
                });
            }
            evaluation.spend(steps)?;
        }
        Ok(true)
    }
}

/// Visits both ends of each step that has this label, from one node or from any.
#[inline]
fn for_each_step(
    label: &Label,
    from: Option<Id>,
    graph: Option<Id>,
    context: &Context<'_>,
    mut visit: impl FnMut(Id, Id),
) {
    let (predicate, excluded, is_backward) = match label {
        Label::Empty => return,
        Label::Link { predicate, is_backward } => (Some(*predicate), None, *is_backward),
        Label::Except { predicates, is_backward } => (None, Some(predicates), *is_backward),
    };
    let pattern: Pattern =
        if is_backward { [None, predicate, from] } else { [from, predicate, None] };
    context.for_each_match(graph, pattern, |[subject, predicate, object]| {
        if excluded.is_none_or(|excluded| !excluded.contains(predicate)) {
            if is_backward { visit(object, subject) } else { visit(subject, object) }
        }
    });
}

/// The named graphs that have this node.
fn graphs_with(node: Id, context: &Context<'_>) -> IdSet {
    let patterns = [[Some(node), None, None], [None, None, Some(node)]];
    patterns
        .into_iter()
        .flat_map(|it| context.named.matching(it, None))
        .map(|quad| quad.graph)
        .collect()
}

/// The nodes from which the path may lead anywhere.
fn all_starts(automaton: &Automaton, graph: Option<Id>, context: &Context<'_>) -> IdSet {
    let mut nodes = Vec::new();
    if automaton.accepts_no_steps && graph.is_none() {
        let layers = context.layers();
        let tables = layers.iter().flat_map(|layer| layer.tables());
        return IdSet::union_of(&Vec::from_iter(
            tables.flat_map(|(_, it)| [it.subjects(), it.objects()]),
        ));
    } else if automaton.accepts_no_steps {
        context.for_each_match(graph, [None; 3], |[subject, _, object]| {
            nodes.extend([subject, object])
        });
    } else {
        for (label, _) in
            automaton.first_states().into_iter().flat_map(|it| &automaton.edges[it as usize])
        {
            for_each_step(label, None, graph, context, |from, _| nodes.push(from));
        }
    }
    nodes.into_iter().collect()
}
