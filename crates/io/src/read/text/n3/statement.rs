//! A statement, first as a row of items and then as triples.

use std::ops::Range;

use oxrdf::NamedNodeRef;

use crate::place::count_lines;
use crate::read::text::fault::Fault;
use crate::{Error, ErrorKind};

/// A term, a keyword or a punctuation mark.
pub(super) enum Item<'a> {
    /// An IRI or a literal, in canonical N-Triples.
    Constant(String),
    /// The name after `?`.
    Variable(&'a str),
    /// The label after `_:`.
    Blank(&'a str),
    /// A keyword or a punctuation mark, as it is written.
    Mark(&'a str),
}

/// The items of a statement, up to and with its last dot. There is at least one.
pub(super) struct Statement<'a> {
    /// The text of the whole file.
    pub text: &'a str,
    /// Each item, and the bytes of `text` that it is written in.
    pub items: Vec<(Item<'a>, Range<usize>)>,
}

/// A subject, predicate or object.
#[derive(Clone, Copy)]
pub(super) enum Node {
    /// The term that the item at this index stands for.
    Item(usize),
    /// The formula that the `{` at this index opens.
    Formula(usize),
    /// A node that `[ … ]`, a list or a path stands for, numbered within the statement.
    Anonymous(usize),
    /// The `rdf:first`, `rdf:rest` or `rdf:nil` that a list in parentheses stands for.
    ListWord(NamedNodeRef<'static>),
}

impl<'a> Statement<'a> {
    pub fn item(&self, index: usize) -> &Item<'a> {
        &self.items[index].0
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.items[index].1.clone()
    }

    pub fn written(&self, index: usize) -> &'a str {
        &self.text[self.span(index)]
    }

    /// Refuses good Notation3 because of the item at `index`.
    ///
    /// A rule is known by the line on which it starts, so the fault is placed on that line. If the
    /// item is further down, the message says where.
    pub fn refuse(&self, index: usize, message: impl Into<String>, hint: &str) -> Fault {
        let mut message = message.into();
        let mut span = self.span(index);
        if self.text[self.span(0).start..span.start].contains(['\n', '\r']) {
            let line = count_lines(&self.text.as_bytes()[..span.start]) + 1;
            message.push_str(&format!("; see line {line}"));
            span = self.span(0);
        }
        Fault { error: Error::new(ErrorKind::Unsupported, message).with_hint(hint), span }
    }
}
