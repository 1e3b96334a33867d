//! Advice about the classes and properties that the input uses and says nothing about.

use rdfs_reasoner_io::printable;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, IdSet};

use super::built_in;
use super::findings::{Findings, Message, first_asserted};
use crate::advice::glossary::{Glossary, Reading};
use crate::advice::vocabulary::{Vocabulary, in_axioms, own_iri};
use crate::closure::View;

/// Which classes and properties the input has, and which of them it says something about.
pub(super) struct Definitions<'a> {
    view: View<'a>,
    vocabulary: Vocabulary,
    /// The terms that some axiom names, if only as its object.
    in_schema: IdSet,
    /// The subjects of `rdf:type`.
    typed: IdSet,
    undefined: IdSet,
    glossary: Glossary<'a>,
}

impl<'a> Definitions<'a> {
    pub fn new(view: View<'a>) -> Self {
        let (input, dictionary) = (view.layers().input(), view.dictionary());
        let in_schema = Vocabulary::in_schema(&input, dictionary);
        let vocabulary = Vocabulary::in_use(&input, dictionary).with(&in_schema);
        let terms = vocabulary.terms();
        let subjects = |of_type: bool| {
            let tables = input.iter().flat_map(|layer| layer.tables());
            let tables = tables.filter(|(predicate, _)| (*predicate == TYPE) == of_type);
            let mut found = Vec::new();
            for (_, table) in tables {
                match table.triple_count() {
                    // A container has a table for each member, and a set for each would be slow.
                    1 => {
                        found.extend(table.pairs().map(|it| it.0).filter(|&it| terms.contains(it)))
                    }
                    _ => found.extend(table.subjects().intersection(&terms).iter()),
                }
            }
            IdSet::from_unsorted(found.into_iter())
        };
        let (typed, described) = (subjects(true), subjects(false));
        let defined = IdSet::union_of([&typed, &described]);
        let mut undefined = terms.clone();
        undefined.subtract(&defined);
        undefined.subtract(&view.logic().own_terms());
        // A namespace counts as loaded only if one of its terms is described by more than a type,
        // because a vocabulary often gives a type to the terms that it borrows.
        let anchors = if undefined.is_empty() { IdSet::default() } else { described };
        let mut in_schema = in_schema.terms();
        if !undefined.is_empty() {
            in_schema.unite(&in_axioms(&input, dictionary));
        }
        let glossary = Glossary::new(&anchors, &defined, dictionary);
        Self { view, vocabulary, in_schema, typed, undefined, glossary }
    }

    pub fn undefined_terms(&self, most: usize) -> Findings<'_> {
        let mut findings = Findings::new(most);
        for term in self.undefined.iter() {
            let iri = own_iri(term, self.view.dictionary());
            let iri = iri.filter(|iri| built_in::mistake(iri).is_none());
            let Some(reading) = iri.and_then(|iri| self.glossary.read(iri)) else { continue };
            if !self.in_schema.contains(term) || self.is_slip(term, &reading) {
                findings.add(move || self.message(term, &reading));
            }
        }
        findings
    }

    /// A small schema often names a class only as the parent of another, and means it. So a term
    /// that an axiom names counts only if it is all but the same as one that is declared.
    fn is_slip(&self, term: Id, reading: &Reading<'_>) -> bool {
        let is_declared =
            |other| self.typed.contains(other) && self.vocabulary.are_alike(term, other);
        let nearest = reading.nearest((reading.name.len() / 5).min(2), is_declared);
        // `ClassA` and `ClassB` are two of a series.
        let is_in_series = |other: &str| {
            let is_numbered =
                |name: &str| name.ends_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit());
            is_numbered(other) && is_numbered(reading.name) && other != reading.name
        };
        // `Walking` and `Talking` are two words.
        let initial = |name: &str| name.chars().next().map(|c| c.to_ascii_lowercase());
        nearest.is_some_and(|it| {
            is_declared(it.term)
                && !is_in_series(it.name)
                && initial(it.name) == initial(reading.name)
        })
    }

    fn message(&self, term: Id, reading: &Reading<'_>) -> Message {
        let (view, show) = (self.view, |term| self.view.notation().term(term));
        let is_alike = |other| self.vocabulary.are_alike(term, other);
        let nearest = reading.nearest(reading.name.chars().count() / 3, is_alike);
        // Do not suggest a class in place of a property, or the other way round. A term that is
        // neither may stand for both.
        let nearest =
            nearest.filter(|it| is_alike(it.term) || !self.vocabulary.are_alike(it.term, it.term));
        let meant_namespace = reading.meant_namespace().map(printable);
        let remedy = match (nearest, meant_namespace) {
            (Some(entry), Some(namespace)) => {
                format!("write {}, in the namespace <{namespace}>", show(entry.term))
            }
            (Some(entry), None) => {
                format!("write {} if that is meant, or else define it", show(entry.term))
            }
            (None, Some(namespace)) => {
                format!(
                    "its namespace is nearly <{namespace}>, so use a term of that, or else \
                 define it"
                )
            }
            (None, None) => {
                "the input has other terms of its namespace, so check its spelling, or \
                             load the vocabulary or the version that has it"
                    .into()
            }
        };
        let text = format!("no input says anything about {}: {remedy}", show(term));
        match first_asserted(view, &[[None, Some(term), None], [None, Some(TYPE), Some(term)]]) {
            Some(triple) => Message::new(text, view.notation(), &[triple]),
            None => Message::about_term(text, view, term),
        }
    }
}
