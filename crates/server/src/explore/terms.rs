//! Terms as the page gets them and names them.

use rdfs_reasoner::Closure;
use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
use rdfs_reasoner::oxrdf::{
    BlankNode, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, TermRef, Triple,
};
use rdfs_reasoner::program::LABEL_PROPERTIES;
use serde_json::{Value, json};

use crate::refusal::{Refusal, Result};
use crate::work::Work;

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// Of a term with more values than this, the best text is chosen among the first.
const MOST_CANDIDATES: usize = 200;
/// Deeper triple terms are shown as their text.
const MOST_DEPTH: usize = 4;

/// The term, if it can be a subject.
pub fn node(term: &Term) -> Option<NamedOrBlankNode> {
    term.clone().try_into().ok()
}

impl Work<'_> {
    /// The reverse of the `id` in [`Self::show`]. A prefixed name will do for an IRI.
    pub fn read_term(&self, id: &str) -> Result<Term> {
        let prefix = id.split_once(':').map(|(prefix, _)| prefix);
        let as_iri = Term::from(NamedNode::new_unchecked(id));
        let is_prefixed = || {
            self.closure.prefixes().any(|(name, _)| Some(name) == prefix) && !self.occurs(&as_iri)
        };
        match id.strip_prefix("_:") {
            Some(label) => Ok(BlankNode::new_unchecked(label).into()),
            None if id.starts_with(['"', '<']) => self.accept(self.closure.parse_term(id)),
            None if is_prefixed() => Ok(self.closure.parse_term(id).unwrap_or(as_iri)),
            None => Ok(as_iri),
        }
    }

    pub fn read_iri(&self, id: &str) -> Result<NamedNode> {
        self.read_term(id)?
            .try_into()
            .map_err(|_| Refusal::bad_request("a predicate must be an IRI"))
    }

    pub fn occurs(&self, term: &Term) -> bool {
        let (node, iri) = (node(term), NamedNode::try_from(term.clone()).ok());
        let has = |s, p, o| self.closure.triples_for_pattern(s, p, o).next().is_some();
        node.as_ref().is_some_and(|it| has(Some(it.as_ref()), None, None))
            || iri.as_ref().is_some_and(|it| has(None, Some(it.as_ref()), None))
            || has(None, None, Some(term.as_ref()))
    }

    /// A term as the page gets it: the type `Term` of `page/api.js`.
    pub fn show<'t>(&self, term: impl Into<TermRef<'t>>) -> Value {
        self.show_at(term.into(), 0)
    }

    pub fn show_triple(&self, triple: &Triple) -> Value {
        json!([self.show(&triple.subject), self.show(&triple.predicate), self.show(&triple.object)])
    }

    fn show_at(&self, term: TermRef<'_>, depth: usize) -> Value {
        let label = || self.text_of(&term.into_owned(), &LABEL_PROPERTIES);
        match term {
            TermRef::NamedNode(iri) => {
                json!({ "kind": "iri", "id": iri.as_str(), "name": self.short(iri), "label": label() })
            }
            TermRef::BlankNode(blank) => {
                let label = label().or_else(|| self.sketch(&term.into_owned()));
                json!({ "kind": "blank", "id": blank.to_string(), "name": blank.to_string(), "label": label })
            }
            TermRef::Literal(literal) => {
                let suffix = match literal.language() {
                    Some(tag) => Some(match literal.direction() {
                        Some(direction) => format!("@{tag}--{direction}"),
                        None => format!("@{tag}"),
                    }),
                    None => (!literal.to_string().ends_with('"'))
                        .then(|| self.short(literal.datatype())),
                };
                json!({ "kind": "literal", "id": literal.to_string(), "name": literal.value(), "suffix": suffix })
            }
            TermRef::Triple(triple) => {
                let parts = [
                    triple.subject.as_ref().into(),
                    triple.predicate.as_ref().into(),
                    triple.object.as_ref(),
                ];
                let parts =
                    (depth < MOST_DEPTH).then(|| parts.map(|part| self.show_at(part, depth + 1)));
                json!({ "kind": "triple", "id": term.to_string(), "name": term.to_string(), "parts": parts })
            }
        }
    }

    /// With the input's longest prefix that fits, or else in full.
    pub fn short(&self, iri: NamedNodeRef<'_>) -> String {
        let fitting = self.closure.prefixes().filter_map(|(name, namespace)| {
            Some((
                name,
                iri.as_str().strip_prefix(namespace).filter(|it| !it.contains(['/', '#']))?,
            ))
        });
        let best = fitting.min_by_key(|(_, local)| local.len());
        best.map_or_else(|| iri.as_str().into(), |(name, local)| format!("{name}:{local}"))
    }

    /// The text that the first of these properties gives, in English or in no language if it can.
    pub fn text_of(&self, term: &Term, properties: &[&str]) -> Option<String> {
        let texts = properties.iter().flat_map(|&property| {
            objects(self.closure, term, NamedNodeRef::new_unchecked(property))
                .filter_map(|it| Literal::try_from(it).ok())
        });
        let is_foreign =
            |text: &Literal| text.language().is_some_and(|it| it.split('-').next() != Some("en"));
        texts
            .filter(|it| !it.value().trim().is_empty())
            .min_by_key(is_foreign)
            .map(|text| text.value().into())
    }

    /// What a blank node is, since its label says nothing: its type, or `:feeds some :Room`.
    fn sketch(&self, blank: &Term) -> Option<String> {
        let first = |property: &str| {
            let values = objects(self.closure, blank, NamedNodeRef::new_unchecked(property));
            let mut iris = values.filter_map(|it| NamedNode::try_from(it).ok());
            iris.find(|it| *it != rdfs::RESOURCE).map(|it| self.short(it.as_ref()))
        };
        let Some(property) = first(&format!("{OWL}onProperty")) else {
            return first(rdf::TYPE.as_str());
        };
        let kinds = [("someValuesFrom", "some"), ("allValuesFrom", "only"), ("hasValue", "value")];
        let worded = kinds.iter().find_map(|(name, word)| {
            Some(format!("{property} {word} {}", first(&format!("{OWL}{name}"))?))
        });
        Some(worded.unwrap_or_else(|| format!("a restriction on {property}")))
    }
}

fn objects<'c>(
    closure: &'c Closure,
    subject: &Term,
    property: NamedNodeRef<'_>,
) -> impl Iterator<Item = Term> + use<'c> {
    let triples = node(subject)
        .map(|it| closure.triples_for_pattern(Some(it.as_ref()), Some(property), None));
    triples.into_iter().flatten().take(MOST_CANDIDATES).map(|triple| triple.object)
}
