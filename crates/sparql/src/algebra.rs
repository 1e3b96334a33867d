//! A query as the parser leaves it, after section 18 of the SPARQL specification.
//!
//! The specification nests a group's operators as a binary tree. Here they are a list, so that only
//! brackets make a query deep.

use std::ops::Range;
use std::sync::Arc;

use rdfs_reasoner_store::IdSet;
use rdfs_reasoner_values::arithmetic::Operator;

use crate::error::Refusal;
use crate::functions::Function;
use crate::value::Value;

/// Variables are numbered from 0. Blank nodes in patterns are variables without a name.
pub type Variable = u32;
pub type Variables = IdSet;

/// A term in canonical N-Triples.
pub type Constant = Arc<str>;

/// A parsed query.
pub struct Query {
    pub(crate) form: Form,
    /// Finds the solutions that the form makes its answer of.
    pub(crate) select: Select,
    /// The graphs after `FROM`, and those after `FROM NAMED`.
    pub dataset: Option<[Vec<Constant>; 2]>,
    /// The name of each variable, by its number.
    pub(crate) names: Vec<Option<String>>,
    pub(crate) base: Option<String>,
    /// Whether it calls a function that gives a new value each time.
    pub(crate) is_volatile: bool,
    /// Whether it has a regular expression that may pass a limit on some row and not on others.
    pub has_risky_regex: bool,
    /// The IRIs that the query hopes to find in the data, with their places.
    pub iris: Vec<(Constant, Range<usize>)>,
    /// The prefixes that it declares or uses, by name, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// The prefixes that it uses without declaring them, each with its first place.
    pub borrowed_prefixes: Vec<(String, Range<usize>)>,
    /// The variables that are selected, but that nothing in the query binds.
    pub unbound: Vec<(String, Range<usize>)>,
    /// What is valid, but cannot do what its author meant.
    pub warnings: Vec<Refusal>,
}

impl Query {
    pub(crate) fn variable(&self, name: &str) -> Option<Variable> {
        let position = self.names.iter().position(|it| it.as_deref() == Some(name));
        position.map(|at| at as Variable)
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variable(name).is_some()
    }
}

pub enum Form {
    Select,
    Ask,
    /// Its elements are triples, and the triple terms that those need, innermost first.
    Construct(Vec<Element>),
    /// These are described besides the terms of the solutions.
    Describe(Vec<Constant>),
}

/// A query or a subquery. The fields are in the order in which they apply.
#[derive(Default)]
pub struct Select {
    pub pattern: Group,
    pub grouping: Option<Grouping>,
    /// The expressions after `SELECT`.
    pub assignments: Vec<(Variable, Expression)>,
    pub order: Vec<OrderKey>,
    pub columns: Vec<Variable>,
    pub is_distinct: bool,
    pub offset: u64,
    pub limit: Option<u64>,
}

/// `GROUP BY` and `HAVING`. A query that has an aggregate but no `GROUP BY` has no keys.
pub struct Grouping {
    pub keys: Vec<(Variable, Expression)>,
    pub aggregates: Vec<(Variable, Aggregate)>,
    pub having: Vec<Expression>,
    /// The `VALUES` at the end of the query, which is joined with the groups.
    pub values: Option<Values>,
}

pub struct Aggregate {
    pub function: SetFunction,
    pub is_distinct: bool,
    pub argument: Argument,
}

pub enum Argument {
    /// `*`, which stands for these variables.
    Solution(Vec<Variable>),
    Expression(Expression),
}

#[derive(Clone, PartialEq, Eq)]
pub enum SetFunction {
    Count,
    Sum,
    Average,
    Min,
    Max,
    Sample,
    /// With this separator.
    Concat(String),
}

pub struct OrderKey {
    pub expression: Expression,
    pub is_descending: bool,
}

/// What stands between braces.
#[derive(Default)]
pub struct Group {
    pub elements: Vec<Element>,
    /// They apply to the whole group, wherever they are written.
    pub filters: Vec<Expression>,
    pub scope: Scope,
}

/// What a pattern does with variables. Each set is a subset of the next.
#[derive(Clone, Default)]
pub struct Scope {
    /// Every solution binds these.
    pub certain: Variables,
    /// A solution may bind these. The specification calls them in-scope.
    pub possible: Variables,
    /// These too, and those that it only reads.
    pub mentioned: Variables,
}

/// One item of a group.
pub enum Element {
    Triple([Node; 3]),
    /// `term` is the triple term with these parts.
    TripleTerm {
        term: Variable,
        parts: [Node; 3],
    },
    /// A [`Path::Closure`]. The parser turns the other kinds of path into triples and unions.
    Path {
        ends: [Node; 2],
        path: Path,
    },
    /// A group within a group is a union of one.
    Union(Vec<Group>),
    Graph(Node, Group),
    Values(Values),
    Select(Box<Select>),
    Optional(Group),
    Minus(Group),
    /// Its group is evaluated once for each solution so far, with that one's values put in.
    Lateral(Group),
    Bind(Variable, Expression),
}

/// A subject, predicate or object in a pattern.
#[derive(Clone, PartialEq, Eq)]
pub enum Node {
    Variable(Variable),
    Constant(Constant),
}

impl Node {
    pub fn variable(&self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Constant(_) => None,
        }
    }
}

#[derive(Clone)]
pub enum Path {
    Link(Constant),
    /// A step forward by any predicate but these.
    Except(Vec<Constant>),
    Inverse(Arc<Path>),
    Sequence(Vec<Path>),
    Alternative(Vec<Path>),
    /// `p?` may skip, `p+` may repeat, and `p*` may do both.
    Closure {
        path: Arc<Path>,
        may_skip: bool,
        may_repeat: bool,
    },
}

pub struct Values {
    pub variables: Vec<Variable>,
    pub rows: Vec<Vec<Option<Constant>>>,
}

pub enum Expression {
    Variable(Variable),
    Constant(Constant),
    Bound(Variable),
    Exists(Box<Group>),
    Not(Box<Expression>),
    Or(Vec<Expression>),
    And(Vec<Expression>),
    Compare(Comparison, Box<[Expression; 2]>),
    /// Whether the first equals one of the others.
    In(Box<Expression>, Vec<Expression>),
    /// The operators are applied from left to right.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    If(Box<[Expression; 3]>),
    Coalesce(Vec<Expression>),
    Call(Function, Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    SameTerm,
}

impl Expression {
    /// The text of a constant that is a string without a language.
    pub fn as_string(&self) -> Option<String> {
        let Self::Constant(text) = self else { return None };
        Value::from_text(text).simple_string().ok().map(String::from)
    }
}

/// The pattern and the flags of a call of `REGEX` or `REPLACE`, if both are plain strings.
pub fn constant_regex(function: Function, arguments: &[Expression]) -> Option<(String, String)> {
    let flags = arguments.get(function.position_of_flags()?);
    Some((arguments[1].as_string()?, flags.map_or(Some(String::new()), Expression::as_string)?))
}
