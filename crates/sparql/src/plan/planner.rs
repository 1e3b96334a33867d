//! The planner's state, and what it knows at each place in a pipeline.

use rdfs_reasoner_store::join::{self, Repeats, Slot};

use super::operator::Operand;
use crate::algebra::{Node, Scope, Variable, Variables};
use crate::context::{ABSENT, Context};
use crate::term::Term;

/// Makes the plan of one query. Its methods are spread over the files of this module, by the kind
/// of pattern.
pub struct Planner<'a> {
    pub context: &'a Context<'a>,
    pub estimates: join::Planner,
    /// How often each variable is written in the query. One that a single matcher has all uses of
    /// needs no value outside it.
    pub uses: Vec<u32>,
    /// The variables that the caller has given values.
    pub fixed: Variables,
    /// How many `EXISTS` have been given a number.
    pub exists_count: usize,
}

/// What holds of the solutions that reach the end of the pipeline so far.
#[derive(Clone)]
pub struct Place {
    /// Each of them binds these.
    pub certain: Variables,
    /// One may bind these.
    pub possible: Variables,
    /// These count as constants, which every inner pattern sees: in `EXISTS`, those from outside.
    pub substituted: Variables,
    /// The named graph that patterns are matched in.
    pub graph: Option<Slot>,
    /// Whether that is known to have a value, which is the name of a graph.
    pub has_graph: bool,
    /// Whether at most one solution gets here for given values of the substituted variables.
    pub is_first: bool,
    /// Whether the pipeline is itself evaluated again and again, as that of an `EXISTS` is.
    pub is_repeated: bool,
    /// What the reader of the pipeline needs of solutions that look alike to it.
    pub repeats: Repeats,
}

impl Place {
    /// Moves past a pattern with this scope.
    pub fn pass(&mut self, scope: &Scope) {
        self.certain.unite(&scope.certain);
        self.possible.unite(&scope.possible);
        self.is_first = false;
    }

    /// Moves past a pattern that has chosen the graph, if none had been chosen.
    pub fn note_graph(&mut self) {
        self.has_graph = true;
        self.pass(&Scope::binding(self.graph_variable().into_iter().collect()));
    }

    /// The start of a pattern into which the solution so far is substituted.
    pub fn substituting(&self) -> Self {
        Self {
            substituted: self.possible.clone(),
            is_first: true,
            is_repeated: true,
            ..self.clone()
        }
    }

    pub fn graph_variable(&self) -> Option<Variable> {
        self.graph?.variable().map(|variable| variable as Variable)
    }
}

impl<'a> Planner<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let mut uses = vec![0_u32; context.query.names.len()];
        context
            .query
            .select
            .visit_uses(&mut |it| uses[it as usize] = uses[it as usize].saturating_add(1));
        let fixed = context.fixed.iter().map(|(variable, _)| *variable).collect();
        Self { context, estimates: join::Planner::default(), uses, fixed, exists_count: 0 }
    }

    /// The start of the whole query.
    pub fn start(&self) -> Place {
        Place {
            certain: self.fixed.clone(),
            possible: self.fixed.clone(),
            substituted: self.fixed.clone(),
            graph: None,
            has_graph: true,
            is_first: true,
            is_repeated: false,
            repeats: Repeats::Listed,
        }
    }

    /// A variable of the planner's own, whose value is always kept.
    pub fn new_variable(&mut self) -> Variable {
        self.uses.push(u32::MAX);
        self.uses.len() as Variable - 1
    }

    pub fn operand(&self, node: &Node) -> Operand {
        match node {
            Node::Constant(text) => {
                Operand::Constant(Term::from_text(&**text, self.context.dictionary))
            }
            Node::Variable(variable) => {
                match self.context.fixed.iter().find(|(it, _)| it == variable) {
                    Some((_, term)) => Operand::Constant(term.clone()),
                    None => Operand::Variable(*variable),
                }
            }
        }
    }

    pub fn slot(&self, node: &Node) -> Slot {
        match self.operand(node) {
            Operand::Constant(term) => Slot::Constant(term.id().unwrap_or(ABSENT)),
            Operand::Variable(variable) => Slot::Variable(variable as usize),
        }
    }
}
