//! Finds terms by a part of their label or their IRI.

use rdfs_reasoner::oxrdf::Term;
use rdfs_reasoner::oxrdf::vocab::rdf;
use serde_json::{Value, json};

use super::paging::{PAGE_SIZE, page};
use super::statements::is_trivial;
use super::terms::node;
use crate::parameters::Parameters;
use crate::refusal::Result;
use crate::work::Work;

pub fn search(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (text, offset) = (parameters.required("text")?.trim(), parameters.offset()?);
    let named = work.read_term(text).ok().filter(|term| work.occurs(term));
    let others = work.closure.search(text).map(Term::from);
    let found = named.clone().into_iter().chain(others.filter(|it| Some(it) != named.as_ref()));
    Ok(page(
        found,
        offset,
        PAGE_SIZE,
        |term| json!({ "term": work.show(&term), "type": a_type(work, &term) }),
    ))
}

/// One type to show beside a term. Asserted triples come first, so it is most often the one that
/// the author gave.
fn a_type(work: &Work<'_>, term: &Term) -> Option<Value> {
    let mut types =
        work.closure.triples_for_pattern(Some(node(term)?.as_ref()), Some(rdf::TYPE), None);
    types.find(|it| it.object.is_named_node() && !is_trivial(it)).map(|it| work.show(&it.object))
}
