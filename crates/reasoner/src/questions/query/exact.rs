//! `STR(?x)` and `DATATYPE(?x)` of the literal as it is written.
//!
//! `spareval` turns a literal into its value before any function sees it, so `"007"^^xsd:int` would
//! have the text `7` and the datatype `xsd:integer`. So those two calls go to functions of ours,
//! which get back the literal that was last handed over for their argument.

use std::cell::Cell;

use oxrdf::{Literal, NamedNode, Term};
use spareval::{ExpressionTerm, QueryEvaluator};

use super::parse::tokens;

type Function = fn(Term) -> Option<Term>;

const NAMESPACE: &str = "urn:rdfs-reasoner:";
const FUNCTIONS: [(&str, Function); 2] = [
    ("str", |term| match term {
        Term::NamedNode(node) => Some(Literal::from(node.into_string()).into()),
        Term::Literal(literal) => Some(Literal::from(literal.value()).into()),
        _ => None,
    }),
    ("datatype", |term| Some(Literal::try_from(term).ok()?.datatype().into_owned().into())),
];

thread_local!(static LAST: Cell<Option<Literal>> = const { Cell::new(None) });

/// Hands a variable's term to an expression.
pub(super) fn hand_over(term: Term) -> ExpressionTerm {
    LAST.set(match &term {
        Term::Literal(literal)
            if literal.language().is_none() && literal.datatype() != oxrdf::vocab::xsd::STRING =>
        {
            Some(literal.clone())
        }
        _ => None,
    });
    term.into()
}

fn as_written(argument: &Term) -> Term {
    let is_its_source = |last: &Term| Term::from(ExpressionTerm::from(last.clone())) == *argument;
    LAST.take().map(Term::from).filter(is_its_source).unwrap_or_else(|| argument.clone())
}

pub(super) fn evaluator() -> QueryEvaluator {
    FUNCTIONS.into_iter().fold(QueryEvaluator::new(), |evaluator, (name, function)| {
        let name = NamedNode::new_unchecked([NAMESPACE, name].concat());
        evaluator
            .with_custom_function(name, move |arguments| function(as_written(arguments.first()?)))
    })
}

/// The query with our functions in it, if it has a use for them.
pub(super) fn rewrite(sparql: &str) -> Option<String> {
    let (mut out, mut copied) = (String::new(), 0);
    for call in Vec::from_iter(tokens(sparql)).windows(4) {
        let [name, open, argument, close] = [0, 1, 2, 3].map(|at| &sparql[call[at].clone()]);
        let function = FUNCTIONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        if let (Some((name, _)), "(", true, ")") =
            (function, open, argument.starts_with(['?', '$']), close)
        {
            out.extend([&sparql[copied..call[0].start], " <", NAMESPACE, name, ">"]);
            copied = call[0].end;
        }
    }
    (copied > 0).then(|| out + &sparql[copied..])
}
