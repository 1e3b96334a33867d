//! From the terms that a parser finds to ids in a batch.

use hashbrown::HashMap;
use oxrdf::{GraphNameRef, LiteralRef, QuadRef, Term, TermRef, TripleRef};
use rdfs_reasoner_store::{Batch, LocalId, canonical};

use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::{Result, Scope};

/// The text of this many triples fits the fastest cache.
const RUN_TRIPLES: usize = 64;

/// Writes a document's terms in canonical N-Triples, and interns them in a batch.
pub struct Terms {
    pub batch: Batch,
    scope: Scope,
    /// Which part of the document this is. It keeps the parts' anonymous nodes apart.
    part: usize,
    /// How many nodes without a label there have been.
    anonymous: u64,
    /// The nodes for which a parsing library made up a label.
    made_up: HashMap<String, LocalId>,
    buffer: String,
}

impl Terms {
    pub fn new(scope: Scope, part: usize, batch: Batch) -> Self {
        Self { batch, scope, part, anonymous: 0, made_up: HashMap::new(), buffer: String::new() }
    }

    /// Takes the batch and starts another, in which the ids given so far mean nothing.
    pub fn take_batch(&mut self) -> Batch {
        self.forget_made_up_labels();
        std::mem::take(&mut self.batch)
    }

    /// Interns the term whose canonical text `write` appends.
    #[inline]
    pub(super) fn intern_with(&mut self, write: impl FnOnce(&mut String)) -> LocalId {
        self.buffer.clear();
        write(&mut self.buffer);
        self.batch.intern(&self.buffer)
    }

    pub(super) fn iri(&mut self, iri: &str) -> LocalId {
        self.intern_with(|out| canonical::push_iri(out, iri))
    }

    pub(super) fn literal(&mut self, literal: LiteralRef<'_>) -> LocalId {
        self.intern_with(|out| canonical::push_literal(out, literal))
    }

    pub(super) fn blank(&mut self, label: &str) -> LocalId {
        self.buffer.clear();
        self.scope.push_labelled(&mut self.buffer, label);
        self.batch.intern(&self.buffer)
    }

    /// As [`Self::blank`], for a syntax that allows labels which N-Triples does not.
    #[cfg(any(feature = "jsonld", feature = "rdfxml"))]
    pub(super) fn any_blank(&mut self, label: &str) -> LocalId {
        if crate::names::is_blank_label(label) {
            return self.blank(label);
        }
        self.buffer.clear();
        self.scope.push_encoded(&mut self.buffer, label);
        self.batch.intern(&self.buffer)
    }

    pub(super) fn anonymous(&mut self) -> LocalId {
        self.anonymous += 1;
        self.buffer.clear();
        self.scope.push_anonymous(&mut self.buffer, self.part, self.anonymous);
        self.batch.intern(&self.buffer)
    }

    /// An anonymous node in place of a library's label, which may differ from run to run.
    pub(super) fn made_up(&mut self, label: &str) -> LocalId {
        self.made_up.get(label).copied().unwrap_or_else(|| {
            let id = self.anonymous();
            self.made_up.insert(label.into(), id);
            id
        })
    }

    pub(super) fn forget_made_up_labels(&mut self) {
        if !self.made_up.is_empty() {
            self.made_up = HashMap::new();
        }
    }

    /// Adds a quad that no parser has checked against the limits.
    pub fn add_value(&mut self, quad: QuadRef<'_>) -> Result<()> {
        check_limits(quad.object)?;
        self.add(quad);
        Ok(())
    }

    /// As [`Self::add_value`], for a triple in which any term may stand anywhere.
    pub fn add_generalized(&mut self, triple: &[Term; 3]) -> Result<()> {
        triple.iter().try_for_each(|term| check_limits(term.as_ref()))?;
        let triple = triple.each_ref().map(|term| self.term(term.as_ref(), &|_| true));
        self.batch.add(triple, None);
        Ok(())
    }

    /// As [`Self::add_value`], for many triples of the default graph.
    ///
    /// A run of them is written out before any is interned, as hashing text that has only just been
    /// written stalls the processor.
    pub fn add_values(&mut self, triples: &[TripleRef<'_>]) -> Result<()> {
        let mut bounds = Vec::with_capacity(RUN_TRIPLES);
        for run in triples.chunks(RUN_TRIPLES) {
            bounds.clear();
            self.buffer.clear();
            bounds.extend(run.iter().map_while(|&triple| self.push_plain(triple)));
            for &[start, subject, predicate, object] in &bounds {
                let mut intern = |start, end| self.batch.intern(&self.buffer[start..end]);
                let triple =
                    [intern(start, subject), intern(subject, predicate), intern(predicate, object)];
                self.batch.add(triple, None);
            }
            for triple in &run[bounds.len()..] {
                self.add_value(triple.in_graph(GraphNameRef::DefaultGraph))?;
            }
        }
        Ok(())
    }

    /// Appends the three terms, and returns where they start and where each ends. `None` for a
    /// triple with a triple term, or one that is past a limit.
    #[inline]
    fn push_plain(&mut self, triple: TripleRef<'_>) -> Option<[usize; 4]> {
        let out = &mut self.buffer;
        let start = out.len();
        let mut push = |term| {
            match term {
                TermRef::NamedNode(node) => canonical::push_iri(out, node.as_str()),
                TermRef::BlankNode(node) => self.scope.push_labelled(out, node.as_str()),
                TermRef::Literal(it) if it.value().len() <= MOST_BYTES => {
                    canonical::push_literal(out, it);
                }
                _ => return None,
            }
            Some(out.len())
        };
        let [subject, predicate] = [triple.subject.into(), triple.predicate.into()];
        Some([start, push(subject)?, push(predicate)?, push(triple.object)?])
    }

    /// Adds a quad whose blank nodes all have labels from the document.
    pub(super) fn add(&mut self, quad: QuadRef<'_>) {
        let is_written = &|_: &str| true;
        let terms = [quad.subject.into(), quad.predicate.into(), quad.object];
        let triple = terms.map(|term| self.term(term, is_written));
        let graph = match quad.graph_name {
            GraphNameRef::NamedNode(name) => Some(self.term(name.into(), is_written)),
            GraphNameRef::BlankNode(name) => Some(self.term(name.into(), is_written)),
            GraphNameRef::DefaultGraph => None,
        };
        self.batch.add(triple, graph);
    }

    /// Interns any term. `is_written` tells the document's own blank node labels from those that a
    /// library made up. Only objects nest, so a loop follows them and no depth can fill the stack.
    pub(super) fn term(
        &mut self,
        mut term: TermRef<'_>,
        is_written: &dyn Fn(&str) -> bool,
    ) -> LocalId {
        let mut enclosing = Vec::new();
        let innermost = loop {
            match term {
                TermRef::NamedNode(node) => break self.iri(node.as_str()),
                TermRef::BlankNode(node) if is_written(node.as_str()) => {
                    break self.blank(node.as_str());
                }
                TermRef::BlankNode(node) => break self.made_up(node.as_str()),
                TermRef::Literal(literal) => break self.literal(literal),
                TermRef::Triple(triple) => {
                    let subject = self.term(triple.subject.as_ref().into(), is_written);
                    enclosing.push((subject, self.iri(triple.predicate.as_str())));
                    term = triple.object.as_ref();
                }
            }
        };
        enclosing
            .iter()
            .rev()
            .fold(innermost, |object, &(s, p)| self.batch.triple_term([s, p, object]))
    }
}

fn check_limits(mut term: TermRef<'_>) -> Result<()> {
    let mut depth = 0;
    while let TermRef::Triple(triple) = term {
        (term, depth) = (triple.object.as_ref(), depth + 1);
    }
    match term {
        _ if depth > MOST_NESTING => Err(limits::too_deep()),
        TermRef::Literal(it) if it.value().len() > MOST_BYTES => Err(limits::too_long("literal")),
        _ => Ok(()),
    }
}
