//! Between ids and the terms of `oxrdf`.

use oxrdf::{NamedOrBlankNode, Term, TermRef};

use super::terms::{Dictionary, DictionaryFull};
use crate::canonical::{self, Parts};
use crate::{Id, Triple};

/// A term that is not a triple term, or one whose parts have ids.
enum Key<'a> {
    Text(&'a str),
    TripleTerm(Triple),
}

/// Gives `id` the parts of a term from the inside out, and then the term itself.
fn resolve(mut term: TermRef<'_>, id: &mut dyn FnMut(Key<'_>) -> Option<Id>) -> Option<Id> {
    let mut enclosing = Vec::new();
    let mut text = String::new();
    loop {
        match term {
            TermRef::NamedNode(node) => canonical::push_iri(&mut text, node.as_str()),
            TermRef::BlankNode(node) => text.extend(["_:", node.as_str()]),
            TermRef::Literal(literal) => canonical::push_literal(&mut text, literal),
            TermRef::Triple(triple) => {
                let subject = resolve(triple.subject.as_ref().into(), id)?;
                enclosing.push((subject, resolve(triple.predicate.as_ref().into(), id)?));
                term = triple.object.as_ref();
                continue;
            }
        }
        let innermost = id(Key::Text(&text))?;
        return enclosing
            .iter()
            .rev()
            .try_fold(innermost, |o, &(s, p)| id(Key::TripleTerm([s, p, o])));
    }
}

impl Dictionary {
    /// The id of a term that the dictionary holds.
    pub fn find_term(&self, term: TermRef<'_>) -> Option<Id> {
        resolve(term, &mut |key| match key {
            Key::Text(text) => self.find(text),
            Key::TripleTerm(parts) => self.find_triple_term(parts),
        })
    }

    /// A blank node is the one that has its label here, whichever document that came from.
    pub fn intern_term(&mut self, term: TermRef<'_>) -> Result<Id, DictionaryFull> {
        let id = resolve(term, &mut |key| match key {
            Key::Text(text) => u32::try_from(text.len()).ok().and_then(|_| self.intern(text).ok()),
            Key::TripleTerm(parts) => self.intern_triple_term(parts).ok(),
        });
        id.ok_or(DictionaryFull)
    }

    pub fn term(&self, mut id: Id) -> Term {
        let mut enclosing = Vec::new();
        while let Some([subject, predicate, object]) = self.parts(id) {
            enclosing.push((subject, predicate));
            id = object;
        }
        let innermost = Parts::of(self.text(id)).into_term();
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
