//! A plan. It holds no state of an evaluation, so threads share it.

use std::sync::{Arc, Mutex, OnceLock};

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::IdSet;
use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_values::arithmetic;

use super::automaton::Automaton;
use super::matcher::Matcher;
use crate::algebra::{Comparison, SetFunction, Variable};
use crate::error::Stop;
use crate::functions::Function;
use crate::regex::Regex;
use crate::table::Table;
use crate::term::{Cell, Term};
use crate::value::{Side, Value};

/// Each operator is applied to each solution of those before it.
pub type Pipeline<'a> = Vec<Operator<'a>>;

/// Given a solution, it yields none, one or more that extend it.
pub enum Operator<'a> {
    Match(Matcher<'a>),
    Path(Box<PathSearch>),
    Filter(Expression<'a>),
    /// If a variable has a value already, the expression's must be the same.
    Extend(Vec<(Variable, Expression<'a>)>),
    Union(Vec<Pipeline<'a>>),
    Optional(Pipeline<'a>),
    /// A subquery whose rows are needed only once, and so are not held.
    Subquery(Box<Selection<'a>>),
    Lookup(Box<Lookup<'a>>),
}

/// A hash join with the rows of a table.
pub struct Lookup<'a> {
    pub source: Source<'a>,
    pub columns: Vec<Variable>,
    /// For `MINUS`: a row counts only if it binds a variable that the solution binds too.
    pub needs_shared_variable: bool,
}

/// Where the rows of a [`Lookup`] come from.
pub enum Source<'a> {
    Values(Arc<Table>),
    /// `tables` has the rows for each value of the parameters, unless there could be too many.
    Selection {
        selection: Selection<'a>,
        tables: Option<SharedTables>,
    },
    Groups(Aggregation<'a>),
    Sorted(Sorting<'a>),
}

/// The rows of a subquery for each value of its parameters. The first thread that needs them
/// computes them.
pub type SharedTables = Mutex<HashMap<Vec<Cell>, Arc<OnceLock<Result<Arc<Table>, Stop>>>>>;

/// A query or subquery, which starts from a solution of its own.
pub struct Selection<'a> {
    /// The only variables that it takes over from the solution around it.
    pub parameters: Vec<Variable>,
    pub pipeline: Pipeline<'a>,
    pub columns: Vec<Variable>,
    pub is_distinct: bool,
    pub offset: u64,
    pub limit: Option<u64>,
}

/// `GROUP BY`. Each of its rows has the keys of a group, and then its aggregates.
pub struct Aggregation<'a> {
    pub input: Pipeline<'a>,
    pub keys: Vec<Expression<'a>>,
    pub aggregates: Vec<Aggregate<'a>>,
}

pub struct Aggregate<'a> {
    pub function: &'a SetFunction,
    pub is_distinct: bool,
    /// `None` for `*`, which stands for the variables of `solution`.
    pub argument: Option<Expression<'a>>,
    pub solution: &'a [Variable],
}

/// `ORDER BY`.
pub struct Sorting<'a> {
    pub input: Pipeline<'a>,
    /// Each with whether it is descending.
    pub keys: Vec<(Expression<'a>, bool)>,
    /// Only so many of the first rows are needed.
    pub kept: Option<usize>,
    /// Whether a repeated row will be dropped, and so does not count among those.
    pub is_distinct: bool,
}

/// A property path with `*`, `+` or `?` around it.
pub struct PathSearch {
    pub ends: [Operand; 2],
    /// The path from each end to the other.
    pub automata: [Automaton; 2],
    pub graph: Option<Slot>,
    /// Between two variables, a path of no steps matches only the nodes of the graph.
    pub is_between_variables: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Operand {
    Variable(Variable),
    Constant(Term),
}

/// As [the algebra's](crate::algebra::Expression), with all that can be worked out beforehand.
pub enum Expression<'a> {
    Variable(Variable),
    Constant(Term, Value<'a>),
    Bound(Variable),
    /// With a number that no other in the query has.
    Exists(usize, Pipeline<'a>),
    /// An `EXISTS` that only asks whether a variable, which is bound, is in a set.
    Member(Variable, IdSet),
    Not(Box<Self>),
    Or(Vec<Self>),
    And(Vec<Self>),
    Compare(Comparison, Box<[Self; 2]>),
    /// `terms` has the others, if they are all constants that equal only themselves.
    In {
        first: Box<Self>,
        others: Vec<Self>,
        terms: Option<HashSet<Term>>,
    },
    Arithmetic(Box<Self>, Vec<(arithmetic::Operator, Self)>),
    If(Box<[Self; 3]>),
    Coalesce(Vec<Self>),
    Call {
        function: Function,
        arguments: Vec<Self>,
        regex: Option<Arc<Regex>>,
    },
    /// `REGEX` with a constant pattern.
    Matches(Box<Self>, Arc<Regex>),
    /// [`Value::into_join_key`] of its operand.
    JoinKey(Box<Self>),
    /// [`Value::rounding_key`] of its operand.
    RoundingKey(Box<Self>, Side),
}
