//! From the expanded form to statements: section 8.1 of *JSON-LD 1.1 Processing Algorithms and API*.
//!
//! No node map is built first, since repeated statements do no harm.

use std::ops::Range;

use oxrdf::{LiteralRef, NamedNodeRef};
use rdfs_reasoner_store::vocab::{self, FIRST, NIL, REST, TYPE};
use rdfs_reasoner_store::{LocalId, Triple};

use super::dropped::Reason;
use super::expansion::{Expander, Position};
use super::item::{Content, Graph, Item, Literal, Name, Node, Property};
use super::json::Json;
use super::stack::with_room;
use crate::place::lines_at;
use crate::read::collector::Collector;
use crate::read::document::Document;
use crate::read::validate;
use crate::{Error, Result, iri, names};

/// Adds the statements of one expanded document to the output.
pub struct Emitter<'a, 'd, 's> {
    pub json: &'a Json,
    pub document: &'a Document<'a>,
    pub expander: &'a mut Expander<'d>,
    pub output: &'a mut Collector<'s>,
    /// The byte at which each triple stands, if the caller tracks lines.
    pub positions: Vec<(Triple, usize)>,
}

/// The name of a graph in canonical N-Triples, which outlasts a batch. `None` is the default graph.
type GraphName<'a> = Option<&'a str>;

impl Emitter<'_, '_, '_> {
    /// `start` is a byte before all its items, with the number of lines before that byte.
    pub fn emit(mut self, document: Graph, start: (usize, u64), may_cut: bool) -> Result<()> {
        // Counting lines takes a pass over the text, so it is done once, for one batch.
        self.graph(document, None, may_cut && !self.document.options.tracks_lines)?;
        let (start, lines_before) = start;
        self.positions.iter_mut().for_each(|(_, at)| *at -= start);
        let lines = lines_at(&self.json.text.as_bytes()[start..], self.positions);
        let lines = lines.into_iter().map(|(triple, line)| (triple, line + lines_before));
        self.output.terms.batch.lines.triples.extend(lines);
        Ok(())
    }

    /// `may_cut` says that no caller holds an id of the batch.
    fn graph(&mut self, graph: Graph, name: GraphName<'_>, may_cut: bool) -> Result<()> {
        match graph {
            Graph::Expanded(items) => self.top_level(items, name, may_cut),
            Graph::Written(context, items) => items.get().items().try_for_each(|item| {
                let items = self.expander.expand(&context, Position::default(), item)?.into_items();
                self.top_level(items, name, may_cut)
            }),
        }
    }

    fn top_level(&mut self, items: Vec<Item>, graph: GraphName<'_>, may_cut: bool) -> Result<()> {
        for item in items {
            match item.content {
                Content::Node(node) => drop(with_room(|| self.node(*node, graph, may_cut))?),
                Content::Literal(literal) => {
                    self.leave_out(Reason::NoProperty, &literal.lexical, item.at)
                }
                Content::List(_) => self.leave_out(Reason::NoProperty, "@list", item.at),
            }
            if may_cut {
                self.output.may_cut()?;
            }
        }
        Ok(())
    }

    /// `None` for a node whose name is dropped. The nodes inside it still have their statements.
    fn node(&mut self, node: Node, graph: GraphName<'_>, may_cut: bool) -> Result<Option<LocalId>> {
        let subject = match &node.id {
            Some(name) => self.name(name)?,
            None => Some(self.output.terms.anonymous()),
        };
        for type_ in &node.types {
            let triple = [subject, self.term(TYPE), self.name(type_)?];
            self.add(triple, graph, type_.at);
        }
        for property in node.properties {
            self.property(subject, property, graph)?;
        }
        self.top_level(node.included, graph, false)?;
        if let (Some(inner), Some(subject)) = (node.graph, subject) {
            let name = self.output.terms.batch.text(subject).to_owned();
            self.graph(inner, Some(&name), may_cut)?;
        }
        Ok(subject)
    }

    fn property(
        &mut self,
        subject: Option<LocalId>,
        property: Property,
        graph: GraphName<'_>,
    ) -> Result<()> {
        let Property { name, is_reverse, values } = property;
        let predicate = if name.text.starts_with("_:") {
            self.leave_out(Reason::BlankPredicate, &name.text, name.at);
            None
        } else {
            self.name(&name)?
        };
        for value in values {
            let at = value.at;
            let object = self.item(value, graph, subject.is_some() && predicate.is_some())?;
            let triple = if is_reverse {
                [object, predicate, subject]
            } else {
                [subject, predicate, object]
            };
            self.add(triple, graph, at);
        }
        Ok(())
    }

    /// A list has statements only if it `is_used` in one.
    fn item(&mut self, item: Item, graph: GraphName<'_>, is_used: bool) -> Result<Option<LocalId>> {
        match item.content {
            Content::Node(node) => with_room(|| self.node(*node, graph, false)),
            Content::Literal(literal) => self.literal(&literal, item.at),
            Content::List(items) => with_room(|| self.list(items, graph, is_used)),
        }
    }

    fn list(
        &mut self,
        items: Vec<Item>,
        graph: GraphName<'_>,
        is_used: bool,
    ) -> Result<Option<LocalId>> {
        let mut cells =
            Vec::from_iter(items.iter().map(|_| is_used.then(|| self.output.terms.anonymous())));
        cells.push(self.term(NIL));
        for (item, cells) in items.into_iter().zip(cells.windows(2)) {
            let at = item.at;
            let first = [cells[0], self.term(FIRST), self.item(item, graph, is_used)?];
            let rest = [cells[0], self.term(REST), cells[1]];
            self.add(first, graph, at);
            self.add(rest, graph, at);
        }
        Ok(cells[0])
    }

    fn name(&mut self, name: &Name) -> Result<Option<LocalId>> {
        if let Some(label) = name.text.strip_prefix("_:") {
            return Ok(Some(self.output.terms.any_blank(label)));
        } else if name.is_dropped_if_relative && !iri::has_scheme(&name.text) {
            self.leave_out(Reason::NoIri, &name.text, name.at);
            return Ok(None);
        }
        let iri = validate::iri(&name.text, None, self.document.is_strict());
        Ok(Some(self.output.terms.iri(&iri.map_err(|error| self.locate(error, name.at))?)))
    }

    fn literal(&mut self, literal: &Literal, at: usize) -> Result<Option<LocalId>> {
        let (text, is_strict) = (literal.lexical.as_str(), self.document.is_strict());
        let literal = match (literal.datatype.as_deref(), literal.language.as_deref()) {
            (Some(iri), _) => {
                let checked = validate::iri(iri, None, is_strict)
                    .and_then(|_| validate::datatype(iri, is_strict));
                checked.map_err(|error| self.locate(error, at))?;
                LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(iri))
            }
            (None, Some(tag)) if !is_strict && !names::is_language_tag(tag) => {
                self.leave_out(Reason::LanguageTag, tag, at);
                return Ok(None);
            }
            (None, Some(tag)) => {
                validate::language(tag, is_strict).map_err(|error| self.locate(error, at))?;
                match literal.direction {
                    Some(direction) => {
                        LiteralRef::new_directional_language_tagged_literal_unchecked(
                            text, tag, direction,
                        )
                    }
                    None => LiteralRef::new_language_tagged_literal_unchecked(text, tag),
                }
            }
            (None, None) => {
                if literal.direction.is_some() {
                    self.leave_out(Reason::Direction, "@direction", at);
                }
                LiteralRef::new_simple_literal(text)
            }
        };
        Ok(Some(self.output.terms.literal(literal)))
    }

    fn term(&mut self, term: vocab::Id) -> Option<LocalId> {
        Some(self.output.terms.iri(vocab::iri(term)))
    }

    /// Adds the statement, unless one of its terms was dropped.
    fn add(&mut self, triple: [Option<LocalId>; 3], graph: GraphName<'_>, at: usize) {
        let [Some(subject), Some(predicate), Some(object)] = triple else { return };
        let batch = &mut self.output.terms.batch;
        let graph = graph.map(|name| batch.intern(name));
        batch.add([subject, predicate, object], graph);
        if self.document.options.tracks_lines {
            self.positions.push(([subject, predicate, object], at));
        }
    }

    fn leave_out(&mut self, reason: Reason, name: &str, at: usize) {
        self.expander.dropped.add(reason, name, self.json, one_byte(at));
    }

    fn locate(&self, error: Error, at: usize) -> Error {
        self.json.locate(error, one_byte(at))
    }
}

fn one_byte(at: usize) -> Range<usize> {
    at..at + 1
}
