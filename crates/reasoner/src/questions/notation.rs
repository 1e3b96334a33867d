//! Terms as people read them: Turtle, with the input's prefixes.

use rdfs_reasoner_io::write::turtle_term;
use rdfs_reasoner_io::{Prefixes, printable};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Dictionary, Id, canonical};

use crate::closure::View;

/// A longer term is cut short in a report or a tree.
const MOST_SHOWN_CHARS: usize = 160;

/// Shows terms on a terminal.
#[derive(Clone, Copy)]
pub(crate) struct Notation<'a>(pub &'a Dictionary, pub &'a Prefixes);

impl Notation<'_> {
    pub fn term(self, id: Id) -> String {
        let text = turtle_term(id, self.0, self.1);
        if text.len() <= MOST_SHOWN_CHARS {
            return printable(&text);
        }
        let head = text.char_indices().nth(MOST_SHOWN_CHARS * 3 / 4);
        match head.zip(text.char_indices().nth_back(MOST_SHOWN_CHARS / 4)) {
            Some(((head, _), (tail, _))) if head < tail => {
                printable(&format!("{}…{}", &text[..head], &text[tail..]))
            }
            _ => printable(&text),
        }
    }

    pub fn triple(self, [subject, predicate, object]: [Id; 3]) -> String {
        let verb = if predicate == TYPE { "a".into() } else { self.term(predicate) };
        format!("{} {verb} {}", self.term(subject), self.term(object))
    }
}

/// `text` as a JSON string. N-Triples escapes a string as JSON does.
pub(crate) fn json(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    canonical::push_string(&mut out, text);
    out
}

/// Printable `text`, to stand between the quotes of a Graphviz label.
pub(crate) fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

impl<'a> View<'a> {
    pub fn notation(self) -> Notation<'a> {
        Notation(self.dictionary(), self.prefixes())
    }
}
