use std::sync::Arc;

use hashbrown::HashMap;

use crate::Format;
use crate::iri::Base;
use crate::read::Document;

/// All that the text so far means for the text to come.
#[derive(Clone, PartialEq)]
pub(super) struct Context {
    pub syntax: Syntax,
    pub allows_graphs: bool,
    pub base: Option<Arc<Base>>,
    pub prefixes: Arc<HashMap<String, String>>,
    pub graph: Graph,
}

/// A document starts as lines, which is the faster syntax, and may turn out to be terse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    /// N-Triples or N-Quads.
    Lines(Turn),
    /// Turtle or TriG.
    Terse,
}

/// When a line that is not a statement shows the document to be terse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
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
    /// With the spelling of its name.
    Named(String),
    /// Its name could not be read, so its statements have nowhere to go.
    Broken,
}

impl Context {
    pub fn at_start(format: Option<Format>, document: &Document<'_>) -> Self {
        let chosen = document.options.format;
        let turn = match format {
            Some(Format::NTriples | Format::NQuads) if chosen.is_some() => Turn::Never,
            Some(Format::NTriples | Format::NQuads) => Turn::IfPlainly,
            Some(_) => Turn::Always,
            None => Turn::IfReadable,
        };
        let mut context = Self {
            syntax: Syntax::Lines(turn),
            allows_graphs: chosen.is_none_or(Format::has_graphs),
            base: document.options.base.clone().map(Arc::new),
            prefixes: Arc::default(),
            graph: Graph::Outside,
        };
        if chosen.is_some() && turn == Turn::Always {
            context.turn_terse(document);
        }
        context
    }

    pub fn turn_terse(&mut self, document: &Document<'_>) {
        self.syntax = Syntax::Terse;
        self.base = document.base.clone().map(Arc::new);
    }
}
