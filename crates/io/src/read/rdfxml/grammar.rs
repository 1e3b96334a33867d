//! The productions of RDF 1.2 XML Syntax, section 6, on a stack of open elements.

use hashbrown::HashSet;
use oxrdf::{LiteralRef, NamedNodeRef};
use rdfs_reasoner_store::vocab::{self, FIRST, NIL, RDF, REST, TYPE};
use rdfs_reasoner_store::{Id, LocalId, Mark, Triple};

use super::attributes::{Attributes, Inherited, Version};
use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::read::collector::Collector;
use crate::read::document::Document;
use crate::read::validate;
use crate::read::xml::{Element, Event, Events, Name, canonical};
use crate::xml::is_syntax_name;
use crate::{Error, Result, Setting, phrase};

/// Turns XML events into statements.
pub(super) struct Grammar<'a, 's> {
    document: &'a Document<'a>,
    pub output: Collector<'s>,
    pub warnings: Vec<Error>,
    /// Whether the root is other XML, so that only the `rdf:RDF` elements inside it are read.
    pub is_root_a_wrapper: bool,
    open: Vec<(State, Inherited)>,
    /// The end of the statements of the last top-level element.
    finished: Mark,
    /// The triples inside each open `parseType="Triple"`.
    quoted: Vec<Vec<Triple>>,
    /// The `rdf:ID`s so far, which only strict reading needs.
    ids: HashSet<String>,
    /// The line of the element whose triples are being emitted, if the caller tracks lines.
    line: Option<u64>,
    buffer: String,
}

/// What an open element is, which decides what may come inside it.
enum State {
    /// Other XML, in which there may be an `rdf:RDF`.
    Wrapper,
    /// Part of a top-level element that is left out.
    Skipped,
    /// `rdf:RDF`.
    Rdf,
    /// A node element, or a property element with `parseType="Resource"`.
    Node {
        subject: LocalId,
        /// How many `rdf:li` it has had.
        items: u64,
    },
    /// A property element with nothing in it yet but text.
    Open { arc: PendingArc, text: String, datatype: Option<String> },
    /// A property element whose object is known.
    Filled,
    /// A property element with `parseType="Collection"`.
    Collection { arc: PendingArc, last_cell: Option<LocalId> },
    /// A property element with `parseType="Triple"`.
    Quote(PendingArc),
}

/// A statement that lacks its object.
#[derive(Clone, Copy)]
struct PendingArc {
    subject: LocalId,
    predicate: LocalId,
    /// The `rdf:Statement` that `rdf:ID` names.
    reification: Option<LocalId>,
    /// What `rdf:annotation` and `rdf:annotationNodeID` name.
    reifiers: [Option<LocalId>; 2],
    /// The line of the property element.
    line: Option<u64>,
}

impl<'a, 's> Grammar<'a, 's> {
    pub fn new(document: &'a Document<'a>, output: Collector<'s>) -> Self {
        Self {
            document,
            output,
            warnings: Vec::new(),
            is_root_a_wrapper: false,
            open: Vec::new(),
            finished: Mark::default(),
            quoted: Vec::new(),
            ids: HashSet::new(),
            line: None,
            buffer: String::new(),
        }
    }

    /// After a top-level element, its statements are final, and no id of the batch is held.
    pub fn cut_if_between_nodes(&mut self) -> Result<()> {
        if let Some((State::Rdf, _)) = self.open.last() {
            self.output.may_cut()?;
            self.finished = self.output.terms.batch.mark();
        }
        Ok(())
    }

    /// Whether the root is `rdf:RDF`, and no other element is open.
    pub fn is_at_top_level(&self) -> bool {
        matches!(self.open[..], [(State::Rdf, _)])
    }

    /// Whether it is inside `rdf:RDF`, where one element can be left out and the next read.
    pub fn can_skip(&self) -> bool {
        self.rdf_depth().is_some()
    }

    fn rdf_depth(&self) -> Option<usize> {
        self.open.iter().rposition(|(state, _)| matches!(state, State::Rdf)).map(|at| at + 1)
    }

    /// Drops the statements of the top-level element that is being read, and ignores the rest of it.
    /// `depth` elements are open.
    pub fn skip_top_level_element(&mut self, depth: usize) {
        self.abandon(self.rdf_depth().unwrap_or(0), depth, || State::Skipped);
    }

    /// Drops all statements so far, and takes the `depth` open elements for other XML around RDF.
    pub fn take_all_as_wrapper(&mut self, depth: usize) {
        self.abandon(0, depth, || State::Wrapper);
    }

    /// Takes back the statements since the last top-level element. Of the `depth` open elements,
    /// all but the outermost `kept` get this `state`.
    fn abandon(&mut self, kept: usize, depth: usize, state: fn() -> State) {
        self.output.terms.batch.roll_back(self.finished);
        self.quoted.clear();
        let scope = self.scope();
        self.open.resize_with(depth, || (state(), scope.clone()));
        self.open.iter_mut().skip(kept).for_each(|(old, _)| *old = state());
    }

    pub fn take(&mut self, event: Event, events: &mut Events<'_>) -> Result<()> {
        match event {
            Event::Start(element) => self.start(element, events),
            Event::End => self.end(events),
            Event::Text(text) => self.text(&text),
            Event::Aside(_) | Event::Doctype(_) => Ok(()),
        }
    }

    /// What the next element inherits.
    fn scope(&self) -> Inherited {
        match self.open.last() {
            Some((_, scope)) => scope.clone(),
            None => Inherited {
                base: self.document.base.clone().map(Into::into),
                ..Inherited::default()
            },
        }
    }

    fn start(
        &mut self,
        Element { name, attributes, .. }: Element,
        events: &mut Events<'_>,
    ) -> Result<()> {
        self.line = self.document.options.tracks_lines.then(|| events.line());
        let mut scope = self.scope();
        let is_other_xml = match self.open.last() {
            Some((State::Skipped, _)) => {
                self.open.push((State::Skipped, scope));
                return Ok(());
            }
            Some((state, _)) => matches!(state, State::Wrapper) && rdf_name(&name) != Some("RDF"),
            None => self.is_root_a_wrapper,
        };
        scope.enter(&attributes, self.document.is_strict())?;
        if is_other_xml {
            self.open.push((State::Wrapper, scope));
            return Ok(());
        }
        // The element is open even if it is at fault, and what is inside inherits from it.
        match self.state_for(&name, attributes, &mut scope, events) {
            Ok(state) => self.open.extend(state.map(|state| (state, scope))),
            Err(error) => {
                self.open.push((State::Skipped, scope));
                return Err(error);
            }
        }
        Ok(())
    }

    /// `None` for an element that has been read to its end.
    fn state_for(
        &mut self,
        name: &Name,
        attributes: Vec<(Name, String)>,
        scope: &mut Inherited,
        events: &mut Events<'_>,
    ) -> Result<Option<State>> {
        let mut attributes = Attributes::new(attributes, scope)?;
        Ok(match self.open.last_mut() {
            None | Some((State::Wrapper, _)) if rdf_name(name) == Some("RDF") => {
                // Tools put xsi:schemaLocation and the like here, which describe no node.
                attributes.properties.retain(|_| self.document.is_strict());
                attributes.finish("rdf:RDF")?;
                Some(State::Rdf)
            }
            Some((State::Node { subject, items }, _)) => {
                let subject = *subject;
                let is_item = rdf_name(name) == Some("li");
                *items += u64::from(is_item);
                let predicate = if is_item {
                    self.output.terms.iri(&format!("{RDF}_{items}"))
                } else {
                    self.name(name, "property")?
                };
                self.property(subject, predicate, attributes, scope, events)?
            }
            _ => Some(self.node(name, attributes, scope)?),
        })
    }

    fn node(
        &mut self,
        name: &Name,
        mut attributes: Attributes,
        scope: &Inherited,
    ) -> Result<State> {
        let subject =
            match (attributes.id.take(), attributes.node_id.take(), attributes.about.take()) {
                (Some(id), None, None) => self.id(&id, scope)?,
                (None, Some(label), None) => self.output.terms.any_blank(&label),
                (None, None, Some(about)) => self.iri(&about, scope)?,
                (None, None, None) => self.output.terms.anonymous(),
                _ => {
                    return Err(Error::syntax(
                        "a node takes only one of rdf:about, rdf:ID and rdf:nodeID",
                    ));
                }
            };
        self.attach(subject)?;
        if rdf_name(name) != Some("Description") {
            let class = self.name(name, "node")?;
            self.emit_built_in(subject, TYPE, class);
        }
        self.describe(subject, &mut attributes, scope)?;
        attributes.finish("a node element")?;
        Ok(State::Node { subject, items: 0 })
    }

    /// Makes a node the object of the property element around it.
    fn attach(&mut self, node: LocalId) -> Result<()> {
        let Some((state, scope)) = self.open.pop() else { return Ok(()) };
        let state = match state {
            State::Open { arc, text, datatype: None } if is_space(&text) => {
                self.complete(arc, node);
                State::Filled
            }
            State::Open { .. } | State::Filled => {
                self.open.push((State::Filled, scope));
                return Err(Error::syntax("this property element already has a value").with_hint(
                    "repeat the property for each value; for markup as text, add rdf:parseType=\"Literal\"",
                ));
            }
            State::Collection { arc, last_cell } => {
                let cell = self.output.terms.anonymous();
                self.link(arc, last_cell, cell);
                self.emit_built_in(cell, FIRST, node);
                State::Collection { arc, last_cell: Some(cell) }
            }
            other => other,
        };
        self.open.push((state, scope));
        Ok(())
    }

    /// Starts a property element. Returns `None` if that has already been read to its end.
    fn property(
        &mut self,
        subject: LocalId,
        predicate: LocalId,
        mut attributes: Attributes,
        scope: &Inherited,
        events: &mut Events<'_>,
    ) -> Result<Option<State>> {
        let arc = PendingArc {
            subject,
            predicate,
            reification: attributes.id.take().map(|id| self.id(&id, scope)).transpose()?,
            reifiers: [
                attributes.annotation.take().map(|iri| self.iri(&iri, scope)).transpose()?,
                attributes
                    .annotation_node_id
                    .take()
                    .map(|label| self.output.terms.any_blank(&label)),
            ],
            line: self.line,
        };
        if let Some(parse_type) = attributes.parse_type.take() {
            attributes.finish("an element with rdf:parseType")?;
            return self.parse_type(&parse_type, arc, events);
        }
        let object = match (attributes.resource.take(), attributes.node_id.take()) {
            (Some(iri), None) => self.iri(&iri, scope)?,
            (None, Some(label)) => self.output.terms.any_blank(&label),
            (Some(_), Some(_)) => {
                return Err(Error::syntax(
                    "a property takes only one of rdf:resource and rdf:nodeID",
                ));
            }
            (None, None) if !attributes.properties.is_empty() => self.output.terms.anonymous(),
            (None, None) => {
                let datatype =
                    attributes.datatype.take().map(|iri| self.resolve(&iri, scope)).transpose()?;
                if let Some(iri) = &datatype {
                    validate::datatype(iri, self.document.is_strict())?;
                }
                attributes.finish("a property element")?;
                return Ok(Some(State::Open { arc, text: String::new(), datatype }));
            }
        };
        self.complete(arc, object);
        self.describe(object, &mut attributes, scope)?;
        attributes.finish("a property element whose value is a node")?;
        Ok(Some(State::Filled))
    }

    fn parse_type(
        &mut self,
        parse_type: &str,
        arc: PendingArc,
        events: &mut Events<'_>,
    ) -> Result<Option<State>> {
        Ok(Some(match parse_type {
            "Resource" => {
                let subject = self.output.terms.anonymous();
                self.complete(arc, subject);
                State::Node { subject, items: 0 }
            }
            "Collection" => State::Collection { arc, last_cell: None },
            "Triple" if self.quoted.len() == MOST_NESTING => return Err(limits::too_deep()),
            "Triple" => {
                self.quoted.push(Vec::new());
                State::Quote(arc)
            }
            _ => {
                let xml = canonical::read(events)?;
                let object = self
                    .output
                    .terms
                    .literal(LiteralRef::new_typed_literal(&xml, oxrdf::vocab::rdf::XML_LITERAL));
                self.complete(arc, object);
                return Ok(None);
            }
        }))
    }

    fn text(&mut self, more: &str) -> Result<()> {
        match self.open.last_mut() {
            Some((State::Open { text, .. }, _)) if text.len() + more.len() > MOST_BYTES => {
                Err(limits::too_long("text"))
            }
            Some((State::Open { text, .. }, _)) => {
                text.push_str(more);
                Ok(())
            }
            Some((State::Wrapper | State::Skipped, _)) => Ok(()),
            _ if is_space(more) => Ok(()),
            _ => Err(Error::syntax("text is not allowed here").with_hint(
                "only a property element without rdf:resource or child elements can hold text",
            )),
        }
    }

    fn end(&mut self, events: &Events<'_>) -> Result<()> {
        match self.open.pop() {
            Some((State::Open { arc, text, datatype }, scope)) => {
                let object = match &datatype {
                    Some(iri) => self.output.terms.literal(LiteralRef::new_typed_literal(
                        &text,
                        NamedNodeRef::new_unchecked(iri),
                    )),
                    None => self.plain_literal(&text, &scope)?,
                };
                self.complete(arc, object);
            }
            Some((State::Collection { arc, last_cell }, _)) => {
                let nil = self.output.terms.iri(vocab::iri(NIL));
                self.link(arc, last_cell, nil);
            }
            Some((State::Quote(arc), scope)) => match self.quoted.pop().as_deref() {
                _ if scope.version != Version::Rdf12 => {
                    let warning = Error::syntax(
                        "each rdf:parseType=\"Triple\" is left out, as RDF 1.1 has no triple terms",
                    );
                    if self.warnings.is_empty() {
                        let hint = "add rdf:version=\"1.2\" to rdf:RDF";
                        self.warnings.push(events.locate(warning.with_hint(hint)));
                    }
                }
                Some(&[triple]) => {
                    let object = self.output.terms.batch.triple_term(triple);
                    self.complete(arc, object);
                }
                _ => {
                    return Err(Error::syntax(
                        "rdf:parseType=\"Triple\" must hold exactly one triple",
                    ));
                }
            },
            _ => {}
        }
        Ok(())
    }

    /// States the property attributes of a node.
    fn describe(
        &mut self,
        subject: LocalId,
        attributes: &mut Attributes,
        scope: &Inherited,
    ) -> Result<()> {
        for (predicate, value) in std::mem::take(&mut attributes.properties) {
            let is_type = predicate == vocab::iri(TYPE);
            let predicate =
                self.output.terms.iri(&validate::iri(&predicate, None, self.document.is_strict())?);
            let object =
                if is_type { self.iri(&value, scope) } else { self.plain_literal(&value, scope) }?;
            self.emit([subject, predicate, object]);
        }
        Ok(())
    }

    /// Makes `next` the rest of a collection, or the object of `arc` if there is no cell yet.
    fn link(&mut self, arc: PendingArc, last_cell: Option<LocalId>, next: LocalId) {
        match last_cell {
            Some(cell) => self.emit_built_in(cell, REST, next),
            None => self.complete(arc, next),
        }
    }

    /// Emits the statement, now that its object is known, and the statements that reify it.
    fn complete(
        &mut self,
        PendingArc { subject, predicate, reification, reifiers, line }: PendingArc,
        object: LocalId,
    ) {
        let inner_line = std::mem::replace(&mut self.line, line);
        self.emit([subject, predicate, object]);
        if let Some(statement) = reification {
            let class = self.output.terms.iri(vocab::iri(vocab::STATEMENT));
            let parts = [
                (TYPE, class),
                (vocab::SUBJECT, subject),
                (vocab::PREDICATE, predicate),
                (vocab::OBJECT, object),
            ];
            for (role, term) in parts {
                self.emit_built_in(statement, role, term);
            }
        }
        for reifier in reifiers.into_iter().flatten() {
            let term = self.output.terms.batch.triple_term([subject, predicate, object]);
            self.emit_built_in(reifier, vocab::REIFIES, term);
        }
        self.line = inner_line;
    }

    /// Emits a triple whose predicate is in the vocabulary.
    fn emit_built_in(&mut self, subject: LocalId, predicate: Id, object: LocalId) {
        let predicate = self.output.terms.iri(vocab::iri(predicate));
        self.emit([subject, predicate, object]);
    }

    fn emit(&mut self, triple: Triple) {
        if let Some(quoted) = self.quoted.last_mut() {
            quoted.push(triple);
            return;
        }
        self.output.terms.batch.triples.push(triple);
        self.output.terms.batch.lines.triples.extend(self.line.map(|line| (triple, line)));
    }

    fn plain_literal(&mut self, value: &str, scope: &Inherited) -> Result<LocalId> {
        if let Some(tag) = &scope.language {
            validate::language(tag, self.document.is_strict())?;
        }
        let direction = scope.direction.filter(|_| scope.version != Version::Rdf11);
        Ok(self.output.terms.literal(match (scope.language.as_deref(), direction) {
            (None, _) => LiteralRef::new_simple_literal(value),
            (Some(tag), None) => LiteralRef::new_language_tagged_literal_unchecked(value, tag),
            (Some(tag), Some(direction)) => {
                LiteralRef::new_directional_language_tagged_literal_unchecked(value, tag, direction)
            }
        }))
    }

    /// The IRI that an element's name stands for.
    fn name(&mut self, name: &Name, role: &str) -> Result<LocalId> {
        if rdf_name(name).is_some_and(is_syntax_name) {
            return Err(Error::syntax(format!(
                "`{}` cannot stand where a {role} should",
                name.written
            ))
            .with_hint("elements for nodes and for properties must alternate"));
        } else if !crate::iri::has_scheme(&name.namespace) {
            return Err(Error::syntax(format!("the element `{}` has no namespace that is an absolute IRI", name.written))
                .with_hint("give it a prefix; for markup as text, add rdf:parseType=\"Literal\" to the property"));
        }
        self.buffer.clear();
        self.buffer.extend([&name.namespace, name.local()]);
        validate::iri(&self.buffer, None, self.document.is_strict())?;
        Ok(self.output.terms.iri(&self.buffer))
    }

    fn resolve(&self, reference: &str, scope: &Inherited) -> Result<String> {
        Ok(validate::iri(reference, scope.base.as_deref(), self.document.is_strict())?.into())
    }

    fn iri(&mut self, reference: &str, scope: &Inherited) -> Result<LocalId> {
        Ok(self.output.terms.iri(&validate::iri(
            reference,
            scope.base.as_deref(),
            self.document.is_strict(),
        )?))
    }

    fn id(&mut self, id: &str, scope: &Inherited) -> Result<LocalId> {
        let iri = self.resolve(&format!("#{id}"), scope)?;
        if self.document.is_strict() && !self.ids.insert(iri.clone()) {
            return Err(Error::syntax(format!("rdf:ID=\"{id}\" is used twice")).with_hint(
                phrase![format!("write rdf:about=\"#{id}\", or leave out "), Setting::Strict],
            ));
        }
        Ok(self.output.terms.iri(&iri))
    }
}

fn rdf_name(name: &Name) -> Option<&str> {
    (&*name.namespace == RDF).then(|| name.local())
}

fn is_space(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_whitespace())
}
