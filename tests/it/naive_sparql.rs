//! A part of SPARQL's algebra, evaluated bottom-up as section 18 of the specification defines it.
//! It shares nothing with the engine, not even the parser.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use crate::support::RDF;

/// The terms below this are IRIs, of which 0 is `rdf:type`, and the others are integers.
pub const FIRST_NUMBER: Term = 100;

pub type Term = u32;
pub type Variable = char;
pub type Solution = BTreeMap<Variable, Term>;
/// The default graph has all the triples, and a named graph has those with its name.
pub type Dataset = BTreeSet<(Option<Term>, [Term; 3])>;

#[derive(Clone, Copy)]
pub enum Node {
    Variable(Variable),
    Term(Term),
}

pub enum Path {
    Link(Term),
    Except(Term),
    Inverse(Box<Path>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    /// With `?`, `*` or `+`.
    Closure(Box<Path>, char),
}

pub struct Group(pub Vec<Element>);

pub enum Element {
    Triple([Node; 3]),
    /// The path is a closure.
    Path(Node, Path, Node),
    Union(Vec<Group>),
    Optional(Group),
    Minus(Group),
    Lateral(Group),
    Graph(Node, Group),
    Filter(Condition),
    Bind(Node, Variable),
    Values([Variable; 2], Vec<[Option<Term>; 2]>),
    Select(Select),
}

pub enum Condition {
    Bound(Variable),
    /// With `=`, `!=` or `<`.
    Compare(Node, &'static str, Node),
    In(Variable, [Term; 2]),
    Exists(Group),
    Not(Box<Condition>),
    Or(Box<[Condition; 2]>),
}

pub struct Select {
    pub is_distinct: bool,
    pub columns: Vec<Variable>,
    /// If it is there, the columns are the keys of groups, and the count is `?n`.
    pub count: Option<Count>,
    pub pattern: Group,
}

/// Whether it is distinct, and of what, if not of solutions.
pub type Count = (bool, Option<Variable>);

/// The graph that patterns are matched in, and the values that have been substituted.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub dataset: &'a Dataset,
    pub graph: Option<Term>,
    pub given: &'a Solution,
}

impl Scope<'_> {
    fn triples(self) -> BTreeSet<[Term; 3]> {
        let quads =
            self.dataset.iter().filter(|(graph, _)| self.graph.is_none() || self.graph == *graph);
        quads.map(|(_, triple)| *triple).collect()
    }
}

fn merge(a: &Solution, b: &Solution) -> Option<Solution> {
    let agrees = b.iter().all(|(variable, term)| a.get(variable).is_none_or(|it| it == term));
    agrees.then(|| a.iter().chain(b).map(|(variable, term)| (*variable, *term)).collect())
}

fn join(left: &[Solution], right: &[Solution]) -> Vec<Solution> {
    left.iter().flat_map(|a| right.iter().filter_map(|b| merge(a, b))).collect()
}

fn unify(nodes: &[Node], terms: &[Term]) -> Option<Solution> {
    nodes.iter().zip(terms).try_fold(Solution::new(), |solution, (node, term)| match node {
        Node::Term(wanted) => (wanted == term).then_some(solution),
        Node::Variable(variable) => merge(&solution, &[(*variable, *term)].into()),
    })
}

impl Node {
    fn variable(&self) -> Option<Variable> {
        if let Self::Variable(variable) = self { Some(*variable) } else { None }
    }

    fn value(self, solution: &Solution) -> Option<Term> {
        match self {
            Self::Variable(variable) => solution.get(&variable).copied(),
            Self::Term(term) => Some(term),
        }
    }
}

impl Path {
    /// `nodes` are those that a path of no steps links to themselves.
    fn pairs(&self, triples: &BTreeSet<[Term; 3]>, nodes: &BTreeSet<Term>) -> BTreeSet<[Term; 2]> {
        let steps = |test: &dyn Fn(Term) -> bool| {
            triples.iter().filter(|it| test(it[1])).map(|it| [it[0], it[2]]).collect()
        };
        let chain = |a: &BTreeSet<[Term; 2]>, b: &BTreeSet<[Term; 2]>| -> BTreeSet<_> {
            a.iter().flat_map(|x| b.iter().filter(|y| x[1] == y[0]).map(|y| [x[0], y[1]])).collect()
        };
        match self {
            Self::Link(predicate) => steps(&|it| it == *predicate),
            Self::Except(predicate) => steps(&|it| it != *predicate),
            Self::Inverse(path) => {
                path.pairs(triples, nodes).iter().map(|[a, b]| [*b, *a]).collect()
            }
            Self::Sequence(both) => {
                chain(&both[0].pairs(triples, nodes), &both[1].pairs(triples, nodes))
            }
            Self::Alternative(both) => {
                both.iter().flat_map(|it| it.pairs(triples, nodes)).collect()
            }
            Self::Closure(path, sign) => {
                let mut pairs = path.pairs(triples, nodes);
                while *sign != '?' && !chain(&pairs, &pairs).is_subset(&pairs) {
                    pairs.extend(chain(&pairs, &pairs));
                }
                pairs.extend(nodes.iter().filter(|_| *sign != '+').map(|node| [*node; 2]));
                pairs
            }
        }
    }
}

impl Group {
    pub fn in_scope(&self) -> BTreeSet<Variable> {
        self.0.iter().flat_map(Element::in_scope).collect()
    }

    fn passes(&self, solution: &Solution, scope: Scope<'_>) -> bool {
        self.0.iter().all(|it| !matches!(it, Element::Filter(filter) if filter.value(solution, scope) != Some(true)))
    }

    fn solutions(&self, scope: Scope<'_>) -> Vec<Solution> {
        self.unfiltered(scope).into_iter().filter(|solution| self.passes(solution, scope)).collect()
    }

    fn unfiltered(&self, scope: Scope<'_>) -> Vec<Solution> {
        let (mut left, mut before) = (vec![scope.given.clone()], BTreeSet::new());
        for element in &self.0 {
            match element {
                Element::Filter(_) => {}
                Element::Optional(group) => {
                    let right = group.unfiltered(scope);
                    let extend = |solution: Solution| {
                        let mut found = join(std::slice::from_ref(&solution), &right);
                        found.retain(|it| group.passes(it, scope));
                        if found.is_empty() { vec![solution] } else { found }
                    };
                    left = left.into_iter().flat_map(extend).collect();
                }
                Element::Minus(group) => {
                    let (right, shared) = (group.solutions(scope), &before & &group.in_scope());
                    let overlap = |a: &Solution, b: &Solution| {
                        shared.iter().any(|it| a.contains_key(it) && b.contains_key(it))
                    };
                    left.retain(|a| !right.iter().any(|b| merge(a, b).is_some() && overlap(a, b)));
                }
                Element::Lateral(group) => {
                    left = left
                        .iter()
                        .flat_map(|given| group.solutions(Scope { given, ..scope }))
                        .collect();
                }
                Element::Bind(node, variable) => {
                    let bind = |it: &Solution| {
                        merge(
                            it,
                            &node.value(it).map(|term| (*variable, term)).into_iter().collect(),
                        )
                    };
                    left = left.iter().filter_map(bind).collect();
                }
                _ => left = join(&left, &element.solutions(scope)),
            }
            before.extend(element.in_scope());
        }
        left
    }
}

impl Element {
    pub fn in_scope(&self) -> BTreeSet<Variable> {
        match self {
            Self::Triple(nodes) => nodes.iter().filter_map(Node::variable).collect(),
            Self::Path(from, _, to) => [from, to].into_iter().filter_map(Node::variable).collect(),
            Self::Union(groups) => groups.iter().flat_map(Group::in_scope).collect(),
            Self::Optional(group) | Self::Lateral(group) => group.in_scope(),
            Self::Graph(name, group) => {
                group.in_scope().into_iter().chain(name.variable()).collect()
            }
            Self::Minus(_) | Self::Filter(_) => BTreeSet::new(),
            Self::Bind(_, variable) => [*variable].into(),
            Self::Values(variables, _) => (*variables).into(),
            Self::Select(select) => select.header().into_iter().collect(),
        }
    }

    /// Of an element that is joined.
    fn solutions(&self, scope: Scope<'_>) -> Vec<Solution> {
        match self {
            Self::Triple(nodes) => {
                scope.triples().iter().filter_map(|it| unify(nodes, it)).collect()
            }
            Self::Path(from, path, to) => {
                let triples = scope.triples();
                let known = [from, to].into_iter().filter_map(|end| end.value(scope.given));
                let nodes = triples.iter().flat_map(|it| [it[0], it[2]]).chain(known).collect();
                path.pairs(&triples, &nodes)
                    .iter()
                    .filter_map(|it| unify(&[*from, *to], it))
                    .collect()
            }
            Self::Union(groups) => groups.iter().flat_map(|group| group.solutions(scope)).collect(),
            Self::Graph(name, group) => {
                let names =
                    BTreeSet::from_iter(scope.dataset.iter().filter_map(|(graph, _)| *graph));
                let of_graph = |graph| {
                    join(
                        &group.solutions(Scope { graph: Some(graph), ..scope }),
                        unify(&[*name], &[graph]).as_slice(),
                    )
                };
                names.into_iter().flat_map(of_graph).collect()
            }
            Self::Values(variables, rows) => {
                let solution = |row: &[Option<Term>; 2]| {
                    variables
                        .iter()
                        .zip(row)
                        .filter_map(|(name, term)| Some((*name, (*term)?)))
                        .collect()
                };
                rows.iter().map(solution).collect()
            }
            Self::Select(select) => {
                let mut given = scope.given.clone();
                given.retain(|variable, _| select.header().contains(variable));
                select.solutions(Scope { given: &given, ..scope })
            }
            _ => unreachable!(),
        }
    }
}

impl Condition {
    /// `None` is an error.
    fn value(&self, solution: &Solution, scope: Scope<'_>) -> Option<bool> {
        match self {
            Self::Bound(variable) => Some(solution.contains_key(variable)),
            Self::Compare(a, sign, b) => match (a.value(solution)?, *sign, b.value(solution)?) {
                (a, "<", b) => (a.min(b) >= FIRST_NUMBER).then_some(a < b),
                (a, sign, b) => Some((a == b) == (sign == "=")),
            },
            Self::In(variable, terms) => Some(terms.contains(solution.get(variable)?)),
            Self::Exists(group) => {
                Some(!group.solutions(Scope { given: solution, ..scope }).is_empty())
            }
            Self::Not(condition) => condition.value(solution, scope).map(|it| !it),
            Self::Or(both) => match both.each_ref().map(|it| it.value(solution, scope)) {
                [Some(true), _] | [_, Some(true)] => Some(true),
                [a, b] => a.and(b),
            },
        }
    }
}

impl Select {
    pub fn header(&self) -> Vec<Variable> {
        self.columns.iter().copied().chain(self.count.map(|_| 'n')).collect()
    }

    pub fn solutions(&self, scope: Scope<'_>) -> Vec<Solution> {
        let only = |solution: &Solution, kept: &[Variable]| -> Solution {
            kept.iter().filter_map(|it| Some((*it, *solution.get(it)?))).collect()
        };
        let all = self.pattern.solutions(scope);
        let mut rows = Vec::from_iter(all.iter().map(|solution| only(solution, &self.columns)));
        if let Some((is_distinct, counted)) = self.count {
            let mut groups =
                BTreeMap::<_, Vec<_>>::from_iter(self.columns.is_empty().then(Default::default));
            for (key, solution) in rows.drain(..).zip(&all) {
                let argument = counted.map_or(solution.clone(), |it| only(solution, &[it]));
                groups
                    .entry(key)
                    .or_default()
                    .extend(Some(argument).filter(|it| counted.is_none() || !it.is_empty()));
            }
            for (mut row, members) in groups {
                let count =
                    if is_distinct { BTreeSet::from_iter(members).len() } else { members.len() };
                row.insert('n', FIRST_NUMBER + count as Term);
                rows.push(row);
            }
        }
        if self.is_distinct { BTreeSet::from_iter(rows).into_iter().collect() } else { rows }
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Variable(variable) => write!(f, "?{variable}"),
            Self::Term(term @ FIRST_NUMBER..) => write!(f, "{}", term - FIRST_NUMBER),
            Self::Term(0) => write!(f, "<{RDF}type>"),
            Self::Term(term) => write!(f, "<urn:x:t{term}>"),
        }
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Link(predicate) => Node::Term(*predicate).fmt(f),
            Self::Except(predicate) => write!(f, "(!{})", Node::Term(*predicate)),
            Self::Inverse(path) => write!(f, "(^{path})"),
            Self::Sequence(both) => write!(f, "({}/{})", both[0], both[1]),
            Self::Alternative(both) => write!(f, "({}|{})", both[0], both[1]),
            Self::Closure(path, sign) => write!(f, "({path}{sign})"),
        }
    }
}

fn spaced<T: Display>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(between)
}

impl Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{ {} }}", spaced(&self.0, " . "))
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Triple(nodes) => f.write_str(&spaced(nodes, " ")),
            Self::Path(from, path, to) => write!(f, "{from} {path} {to}"),
            Self::Union(groups) => f.write_str(&spaced(groups, " UNION ")),
            Self::Optional(group) => write!(f, "OPTIONAL {group}"),
            Self::Minus(group) => write!(f, "MINUS {group}"),
            Self::Lateral(group) => write!(f, "LATERAL {group}"),
            Self::Graph(name, group) => write!(f, "GRAPH {name} {group}"),
            Self::Filter(condition) => write!(f, "FILTER({condition})"),
            Self::Bind(node, variable) => write!(f, "BIND({node} AS ?{variable})"),
            Self::Values([a, b], rows) => {
                let cell = |cell: &Option<Term>| {
                    cell.map_or("UNDEF".into(), |it| Node::Term(it).to_string())
                };
                let rows =
                    rows.iter().map(|row| format!("({})", spaced(row.iter().map(cell), " ")));
                write!(f, "VALUES (?{a} ?{b}) {{ {} }}", spaced(rows, " "))
            }
            Self::Select(select) => write!(f, "{{ {select} }}"),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bound(variable) => write!(f, "BOUND(?{variable})"),
            Self::Compare(a, sign, b) => write!(f, "({a} {sign} {b})"),
            Self::In(variable, terms) => {
                write!(f, "(?{variable} IN ({}))", spaced(terms.map(Node::Term), ", "))
            }
            Self::Exists(group) => write!(f, "EXISTS {group}"),
            Self::Not(condition) => write!(f, "(!{condition})"),
            Self::Or(both) => write!(f, "({} || {})", both[0], both[1]),
        }
    }
}

impl Display for Select {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let distinct = |is_distinct| if is_distinct { "DISTINCT" } else { "" };
        let columns = spaced(self.columns.iter().copied().map(Node::Variable), " ");
        write!(f, "SELECT {} {columns} ", distinct(self.is_distinct))?;
        let Some((is_distinct, counted)) = self.count else { return self.pattern.fmt(f) };
        let counted = counted.map_or("*".into(), |it| format!("?{it}"));
        let group_by = if columns.is_empty() { "" } else { "GROUP BY" };
        write!(
            f,
            "(COUNT({} {counted}) AS ?n) {} {group_by} {columns}",
            distinct(is_distinct),
            self.pattern
        )
    }
}
