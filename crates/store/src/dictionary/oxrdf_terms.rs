//! Between ids and the terms of `oxrdf`.

use oxrdf::{NamedOrBlankNode, Term, TermRef};

use super::Dictionary;
use crate::spelling::{self, Parts};
use crate::{Id, Triple};

impl Dictionary {
    /// The id of a term that the dictionary holds.
    pub fn find_term(&self, mut term: TermRef<'_>) -> Option<Id> {
        let (mut enclosing, mut text) = (Vec::new(), String::new());
        loop {
            match term {
                TermRef::NamedNode(node) => spelling::push_iri(&mut text, node.as_str()),
                TermRef::BlankNode(node) => text.extend(["_:", node.as_str()]),
                TermRef::Literal(literal) => spelling::push_literal(&mut text, literal),
                TermRef::Triple(triple) => {
                    let subject = self.find_term(triple.subject.as_ref().into())?;
                    enclosing.push((subject, self.find_term(triple.predicate.as_ref().into())?));
                    term = triple.object.as_ref();
                    continue;
                }
            }
            let enclose =
                |object, &(s, p): &(Id, Id)| self.triple_terms.get(&[s, p, object]).copied();
            return enclosing.iter().rev().try_fold(self.find(&text)?, enclose);
        }
    }

    pub fn term(&self, mut id: Id) -> Term {
        let mut enclosing = Vec::new();
        while let Some([subject, predicate, object]) = self.parts(id) {
            enclosing.push((subject, predicate));
            id = object;
        }
        let innermost = Parts::of(self.spelling(id)).into_term();
        enclosing.into_iter().rev().fold(innermost, |object, (subject, predicate)| {
            let triple = self.triple_about(subject, predicate, object);
            triple.expect("only an ordinary triple becomes a triple term").into()
        })
    }

    /// `None` for a triple that only generalized RDF allows.
    pub fn triple(&self, [subject, predicate, object]: Triple) -> Option<oxrdf::Triple> {
        self.triple_about(subject, predicate, self.term(object))
    }

    fn triple_about(&self, subject: Id, predicate: Id, object: Term) -> Option<oxrdf::Triple> {
        let subject = NamedOrBlankNode::try_from(self.term(subject)).ok()?;
        let predicate = self.term(predicate).try_into().ok()?;
        Some(oxrdf::Triple { subject, predicate, object })
    }
}
