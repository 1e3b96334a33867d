//! What the text before a block means for that block.

use std::sync::Arc;

use hashbrown::HashMap;

use super::lexer::{Kind, Token};
use crate::Format;
use crate::iri::{self, Base};
use crate::prefixes::PrefixName;
use crate::read::document::Document;

/// All that must be known to parse on from some point. Two blocks that start in equal contexts
/// are parsed alike, which is what lets a guess be proved.
#[derive(Clone, PartialEq)]
pub(super) struct Context {
    pub syntax: Syntax,
    pub allows_graphs: bool,
    pub base: Option<Arc<Base>>,
    pub prefixes: Arc<HashMap<PrefixName, String>>,
    pub graph: Graph,
}

/// A document starts as lines, which is the faster syntax, and may turn out to be Turtle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    /// N-Triples or N-Quads.
    Lines(Switch),
    /// Turtle or TriG.
    Turtle,
}

/// When to switch from lines to Turtle, at a line that is not an N-Triples or N-Quads statement.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Switch {
    /// The user chose a line format, or there has been a quad.
    Never,
    /// The name says a line format: at a directive, at `;`, `,` or `{`, or on the first statement.
    IfPlainly,
    /// The name says nothing: if the statement is good Turtle.
    IfReadable,
    /// The name says Turtle or TriG.
    Always,
}

/// Where in TriG's braces the text is.
#[derive(Clone, PartialEq)]
pub(super) enum Graph {
    Outside,
    Default,
    /// Inside the graph that has this name, in canonical N-Triples.
    Named(String),
    /// Its name could not be read, so its statements have nowhere to go.
    Broken,
}

impl Context {
    pub fn at_start(format: Option<Format>, document: &Document<'_>) -> Self {
        let chosen = document.options.format;
        let switch = match format {
            Some(Format::NTriples | Format::NQuads) if chosen.is_some() => Switch::Never,
            Some(Format::NTriples | Format::NQuads) => Switch::IfPlainly,
            Some(_) => Switch::Always,
            None => Switch::IfReadable,
        };
        let mut context = Self {
            syntax: Syntax::Lines(switch),
            allows_graphs: chosen.is_none_or(Format::has_graphs),
            base: document.options.base.clone().map(Arc::new),
            prefixes: Arc::default(),
            graph: Graph::Outside,
        };
        if chosen.is_some() && switch == Switch::Always {
            context.switch_to_turtle(document);
        }
        context
    }

    /// Whether the libraries would resolve the relative IRIs of this statement rightly. That is not
    /// sure if the base has dot segments, or if a reference starts with `//`.
    pub fn can_libraries_resolve(&self, statement: &[Token], text: &str) -> bool {
        let has_own_host =
            |token: &Token| token.kind == Kind::Iri && text[token.span.start..].starts_with("<//");
        !self.base.as_deref().is_some_and(iri::has_dot_segments)
            && !statement.iter().any(has_own_host)
    }

    /// The base changes too, since Turtle falls back on the document's own IRI and lines do not.
    pub fn switch_to_turtle(&mut self, document: &Document<'_>) {
        self.syntax = Syntax::Turtle;
        self.base = document.base.clone().map(Arc::new);
    }
}
