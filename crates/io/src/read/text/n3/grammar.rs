//! Lets `oxttl` arrange the items of a statement into triples and formulas.
//!
//! Its `N3Parser` gives no position for a triple, gives the same for `{}` as for `[]`, and without
//! its checks of IRIs takes `<= { <a>` for one IRI. So it is shown an outline of the statement, in
//! which each term is a placeholder that holds the index of its item. A formula starts with a
//! marker, a triple that holds the index of its `{`. For `{ ?x a :C } => false .` the outline is:
//!
//! ```text
//! { <f:0> <f:0> <f:0> . <t:1> has <t:2> <t:3> } has <t:5> <t:6> .
//! ```

use std::collections::BTreeMap;
use std::fmt::Write;

use hashbrown::HashMap;
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, GraphName};
use oxttl::n3::{N3Parser, N3Quad, N3Term};

use super::scanner::missing_dot;
use super::statement::{Item, Node, Statement};
use crate::read::text::fault::Fault;

/// The triples of a statement, in an order that depends on nothing but its text.
#[derive(Default)]
pub(super) struct Parsed {
    /// The triples outside any formula.
    pub outside: Vec<[Node; 3]>,
    /// The triples of each formula, by the index of its `{`.
    pub formulas: BTreeMap<usize, Vec<[Node; 3]>>,
}

pub(super) fn parse(statement: &Statement<'_>) -> Result<Parsed, Fault> {
    let (outline, starts) = outline(statement);
    let mut parsed = Parsed::default();
    // The library's blank nodes differ from run to run, so each is replaced by a number.
    let mut blanks: HashMap<BlankNode, Node> = HashMap::new();
    let mut is_used = vec![false; statement.items.len()];
    for quad in N3Parser::new().for_slice(&outline) {
        let N3Quad { subject, predicate, object, graph_name } = quad.map_err(|error| {
            let offset = error.location().start.offset as usize;
            unexpected(statement, starts.partition_point(|&start| start <= offset).max(1) - 1)
        })?;
        let triples = match (graph_name, index_in(&subject, "f:")) {
            (GraphName::BlankNode(formula), Some(index)) => {
                blanks.insert(formula, Node::Formula(index));
                parsed.formulas.insert(index, Vec::new());
                continue;
            }
            (GraphName::BlankNode(formula), None) => match blanks[&formula] {
                Node::Formula(index) => parsed.formulas.entry(index).or_default(),
                _ => unreachable!("the first triple of a formula is its marker"),
            },
            _ => &mut parsed.outside,
        };
        triples.push([subject, predicate, object].map(|term| {
            let node = match (index_in(&term, "t:"), term) {
                (Some(index), _) => Node::Item(index),
                (None, N3Term::BlankNode(blank)) => {
                    let fresh = Node::Anonymous(blanks.len());
                    *blanks.entry(blank).or_insert(fresh)
                }
                (None, N3Term::NamedNode(iri)) => {
                    let mut words = [rdf::FIRST, rdf::REST].into_iter();
                    Node::ListWord(words.find(|word| *word == iri).unwrap_or(rdf::NIL))
                }
                (None, _) => unreachable!("an outline has no literals and no variables"),
            };
            if let Node::Item(index) | Node::Formula(index) = node {
                is_used[index] = true;
            }
            node
        }));
    }
    refuse_lone_terms(statement, &is_used)?;
    Ok(parsed)
}

/// The outline of the statement, and the byte of it at which each item starts.
fn outline(statement: &Statement<'_>) -> (String, Vec<usize>) {
    let mut outline = String::new();
    let mut starts = Vec::with_capacity(statement.items.len());
    for (index, (item, _)) in statement.items.iter().enumerate() {
        starts.push(outline.len());
        let _ = match item {
            Item::Mark("{") => write!(outline, "{{ <f:{index}> <f:{index}> <f:{index}> . "),
            Item::Mark("=>" | "=" | "a") => write!(outline, "has <t:{index}> "),
            Item::Mark("<=") => write!(outline, "is <t:{index}> of "),
            Item::Mark(mark) => write!(outline, "{mark} "),
            _ => write!(outline, "<t:{index}> "),
        };
    }
    (outline, starts)
}

/// The index that `term` holds, if it is a placeholder or a marker with this scheme.
fn index_in(term: &N3Term, scheme: &str) -> Option<usize> {
    let N3Term::NamedNode(iri) = term else { return None };
    iri.as_str().strip_prefix(scheme)?.parse().ok()
}

/// The grammar allows a subject with no predicate, as in `{ :a }`, and gives no triple for it. That
/// is sure to be a mistake, such as a rule without its arrow.
fn refuse_lone_terms(statement: &Statement<'_>, is_used: &[bool]) -> Result<(), Fault> {
    let mark = |index: usize| match statement.items.get(index) {
        Some((Item::Mark(mark), _)) => Some(*mark),
        _ => None,
    };
    let is_lone = |&index: &usize| match mark(index) {
        None | Some("{") => !is_used[index],
        // `[]` and `()` have no placeholder, so they are known by what stands around them.
        Some("[" | "(") => {
            (index == 0 || matches!(mark(index - 1), Some("{" | ".")))
                && matches!(mark(index + 1), Some("]" | ")"))
                && matches!(mark(index + 2), Some("}" | "."))
        }
        Some(_) => false,
    };
    let Some(index) = (0..is_used.len()).find(is_lone) else { return Ok(()) };
    let message = match mark(index) {
        Some("{") => "this formula is not part of a rule".into(),
        _ => format!("`{}` has no predicate and no object", statement.written(index)),
    };
    Err(Fault::new(message, statement.span(index)))
}

/// The fault for an item that the grammar does not allow in its place.
fn unexpected(statement: &Statement<'_>, index: usize) -> Fault {
    let span = statement.span(index);
    // A missing dot is noticed only at the next statement, which may be many lines further on.
    if let Some(before) = index.checked_sub(1)
        && statement.written(before) == "}"
        && statement.text[statement.span(before).end..span.start].contains(['\n', '\r'])
    {
        return missing_dot(statement.span(before).end);
    }
    Fault::new(format!("unexpected `{}`", statement.written(index)), span)
        .with_hint("a triple has a subject, a predicate and an object, and then `.`, `;` or `,`")
}
