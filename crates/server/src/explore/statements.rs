//! What is said of a term, and what it is said of.

use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
use rdfs_reasoner::oxrdf::{NamedNode, Term, Triple};
use rdfs_reasoner::{Members, QueryResults};
use serde_json::{Value, json};

use super::paging::{PAGE_SIZE, page};
use super::terms::{OWL, node};
use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::work::Work;

/// How many values of each predicate come at first, and how many items of a list are shown in line.
const FIRST_VALUES: usize = 12;
const DESCRIPTIONS: [&str; 3] = [
    "http://www.w3.org/2000/01/rdf-schema#comment",
    "http://www.w3.org/2004/02/skos/core#definition",
    "http://purl.org/dc/terms/description",
];

/// Where the term stands in the triples that are listed.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Subject,
    Predicate,
    Object,
}

fn role(parameters: &Parameters) -> Result<Role> {
    match parameters.required("role")? {
        "subject" => Ok(Role::Subject),
        "predicate" => Ok(Role::Predicate),
        "object" => Ok(Role::Object),
        _ => Err(Refusal::bad_request("`role` is subject, predicate or object")),
    }
}

/// Whether it holds of any resource, class or property.
pub fn is_trivial(Triple { subject, predicate, object }: &Triple) -> bool {
    let is_owl = |iri: &NamedNode, names: &[&str]| {
        iri.as_str().strip_prefix(OWL).is_some_and(|it| names.contains(&it))
    };
    let is_top =
        matches!(object, Term::NamedNode(it) if *it == rdfs::RESOURCE || is_owl(it, &["Thing"]));
    let subject = Term::from(subject.clone());
    let is_bottom = matches!(&subject, Term::NamedNode(it) if is_owl(it, &["Nothing"]));
    let is_reflexive = [rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF].contains(&predicate.as_ref())
        || is_owl(predicate, &["sameAs", "equivalentClass", "equivalentProperty"]);
    *predicate == rdf::TYPE && is_top
        || *predicate == rdfs::SUB_CLASS_OF && (is_top || is_bottom)
        || is_reflexive && subject == *object
}

/// The head of a term's view: its names, its description, and its members if it has any.
pub fn term(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (term, offset) = (work.read_term(parameters.required("term")?)?, parameters.offset()?);
    let members = match work.closure.members(&term) {
        Ok(members) => members.map(|members| {
            let kind = if matches!(members, Members::List(_)) { "list" } else { "container" };
            let items = page(members.iter(), offset, PAGE_SIZE, |it| work.show(&it.term()));
            json!({ "kind": kind, "count": members.iter().count(), "page": items })
        }),
        Err(broken) => Some(json!({ "kind": "broken", "message": broken.message() })),
    };
    Ok(json!({
        "term": work.show(&term),
        "occurs": work.occurs(&term),
        "description": work.text_of(&term, &DESCRIPTIONS),
        "members": members,
    }))
}

/// The predicates that the term has in some role, each with its count and its first triples.
pub fn groups(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (term, role, offset) =
        (work.read_term(parameters.required("term")?)?, role(parameters)?, parameters.offset()?);
    let pattern = match role {
        Role::Subject => "?term ?p ?o",
        Role::Predicate => "?s ?term ?o BIND(?term AS ?p)",
        Role::Object => "?s ?p ?term",
    };
    // Sorting by length first puts `rdf:_10` after `rdf:_9`, and all those last.
    let sparql = format!(
        "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        SELECT ?p (COUNT(*) AS ?n) {{ {pattern} }} GROUP BY ?p
        ORDER BY (?p != rdf:type) IF(STRSTARTS(STR(?p), STR(rdf:_)), STRLEN(STR(?p)), 0) ?p LIMIT {} OFFSET {offset}",
        PAGE_SIZE + 1
    );
    let options = work.query_options.clone().bind("term", term.clone());
    let results = work.accept(work.closure.prepare(&sparql, &options).and_then(|it| it.run()))?;
    let mut groups = Vec::new();
    if let QueryResults::Solutions(rows) = results {
        for row in rows {
            if let [Some(Term::NamedNode(predicate)), Some(Term::Literal(count))] =
                &work.accept(row)?[..]
            {
                groups.push((predicate.clone(), count.value().parse::<u64>().unwrap_or(0)));
            }
        }
    }
    Ok(page(groups.iter(), 0, PAGE_SIZE, |(predicate, count)| {
        let first = statements(work, &term, role, predicate, 0, FIRST_VALUES);
        json!({ "predicate": work.show(predicate), "count": count, "page": first })
    }))
}

/// A further page of one of those groups.
pub fn values(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (term, predicate) = (
        work.read_term(parameters.required("term")?)?,
        work.read_iri(parameters.required("predicate")?)?,
    );
    Ok(statements(work, &term, role(parameters)?, &predicate, parameters.offset()?, PAGE_SIZE))
}

/// A page of the triples with this predicate that have the term in this role.
fn statements(
    work: &Work<'_>,
    term: &Term,
    role: Role,
    predicate: &NamedNode,
    offset: usize,
    size: usize,
) -> Value {
    let subject = node(term).filter(|_| role == Role::Subject);
    if role == Role::Subject && subject.is_none() {
        // A literal is the subject of nothing, and a pattern without a subject would match any.
        return page(std::iter::empty(), offset, size, |item| item);
    }
    let object = (role == Role::Object).then(|| term.as_ref());
    let triples = work.closure.triples_for_pattern(
        subject.as_ref().map(Into::into),
        Some(predicate.as_ref()),
        object,
    );
    page(triples, offset, size, |triple| {
        let is_asserted = work.closure.is_asserted(&triple);
        let list = if role != Role::Object && triple.object.is_blank_node() {
            work.closure.list(&triple.object).ok().flatten()
        } else {
            None
        };
        json!({
            "triple": work.show_triple(&triple),
            "asserted": is_asserted,
            "trivial": !is_asserted && is_trivial(&triple),
            "list": list.map(|list| page(list.iter(), 0, FIRST_VALUES, |item| work.show(&item.term()))),
        })
    })
}
