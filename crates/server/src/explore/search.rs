//! Finds terms by a part of their label or their IRI.

use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::oxrdf::{Literal, Term};
use serde_json::{Value, json};

use super::statements::is_trivial;
use super::terms::{LABELS, PAGE_SIZE, node, page};
use crate::parameters::Parameters;
use crate::refusal::Result;
use crate::work::Work;

pub fn search(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (text, offset) = (parameters.required("text")?.trim(), parameters.offset()?);
    // The fewer letters a label has besides the wanted ones, the better it fits. In an IRI, those
    // of the namespace count for little.
    let sparql = format!(
        "SELECT ?x (MIN(?rest) AS ?rank) {{
            {{ ?x <{labels}> ?label
               FILTER(CONTAINS(LCASE(STR(?label)), ?wanted)) BIND(STRLEN(STR(?label)) - STRLEN(?wanted) AS ?rest) }}
            UNION
            {{ {{ SELECT DISTINCT ?x {{ {{ ?x ?p [] }} UNION {{ [] ?p ?x }} }} }}
               FILTER(isIRI(?x) && CONTAINS(LCASE(STR(?x)), ?joined))
               BIND(STRLEN(STRAFTER(LCASE(STR(?x)), ?joined)) + STRLEN(STR(?x)) / 1e2 AS ?rest) }}
        }} GROUP BY ?x ORDER BY ?rank ?x LIMIT {limit}",
        labels = LABELS.join(">|<"),
        limit = offset + PAGE_SIZE + 1,
    );
    let wanted = text.to_lowercase();
    let options =
        work.query_options.clone().bind("joined", Literal::from(wanted.replace(' ', "_")));
    let rows = work.select(&sparql, &options.bind("wanted", Literal::from(wanted)))?;

    let named = work.read_term(text).ok().filter(|term| work.occurs(term));
    let others = rows.into_iter().filter_map(|row| row.into_iter().next());
    let found = named.clone().into_iter().chain(others.filter(|it| Some(it) != named.as_ref()));
    Ok(page(
        found,
        offset,
        PAGE_SIZE,
        |term| json!({ "term": work.show(&term), "type": a_type(work, &term) }),
    ))
}

/// Asserted triples come first, so this is most often the type that its author gave it.
fn a_type(work: &Work<'_>, term: &Term) -> Option<Value> {
    let mut types =
        work.closure.triples_for_pattern(Some(node(term)?.as_ref()), Some(rdf::TYPE), None);
    types.find(|it| it.object.is_named_node() && !is_trivial(it)).map(|it| work.show(&it.object))
}
