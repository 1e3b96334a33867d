//! Terms as people write and read them: Turtle, with the input's prefixes.

use oxrdf::{Term, Triple};
use rdfs_reasoner_io::write::turtle_term;
use rdfs_reasoner_io::{Prefixes, printable};
use rdfs_reasoner_io::{Setting, phrase};
use rdfs_reasoner_store::{Dictionary, Id, canonical};

use crate::{Closure, Error, ErrorKind, Format, Input, ReadOptions, Reasoner, Result};

/// A longer term is cut short in a report or a tree.
const MOST_SHOWN_CHARS: usize = 160;

/// Shows terms on a terminal.
#[derive(Clone, Copy)]
pub(crate) struct Notation<'a>(pub &'a Dictionary, pub &'a Prefixes);

impl Notation<'_> {
    pub fn term(self, id: Id) -> String {
        let text = turtle_term(id, self.0, self.1);
        let head = text.char_indices().nth(MOST_SHOWN_CHARS * 3 / 4);
        match head.zip(text.char_indices().nth_back(MOST_SHOWN_CHARS / 4)) {
            Some(((head, _), (tail, _))) if head < tail => {
                printable(&format!("{}…{}", &text[..head], &text[tail..]))
            }
            _ => printable(&text),
        }
    }

    pub fn triple(self, [subject, predicate, object]: [Id; 3]) -> String {
        let verb = if predicate == rdfs_reasoner_store::vocab::TYPE {
            "a".into()
        } else {
            self.term(predicate)
        };
        format!("{} {verb} {}", self.term(subject), self.term(object))
    }
}

/// `text` as a JSON string. N-Triples escapes a string as JSON does.
pub(crate) fn json(text: &str) -> String {
    let mut out = String::new();
    canonical::push_string(&mut out, text);
    out
}

fn needs_base(error: &Error) -> bool {
    error.remedy().is_some_and(|remedy| remedy.settings().any(|(it, _)| it == Setting::Base))
}

impl Closure {
    pub(crate) fn notation(&self) -> Notation<'_> {
        Notation(&self.dictionary, &self.prefixes)
    }

    /// Reads one term as Turtle. It may be `a`, or use the input's prefixes, `rdf:`, `rdfs:`,
    /// `xsd:` or `owl:`. A relative IRI needs [`ReadOptions::base`] to have been given.
    pub fn parse_term(&self, text: &str) -> Result<Term> {
        let term = if text.trim() == "a" { "rdf:type" } else { text };
        Ok(self.parse(&format!("<urn:s> <urn:p> {term}"), text, "one term")?.object)
    }

    /// Reads a subject, a predicate and an object, as [`Self::parse_term`] reads each.
    pub fn parse_triple(&self, text: &str) -> Result<Triple> {
        let bare = text.trim_end().strip_suffix('.').filter(|rest| !rest.ends_with('\\'));
        self.parse(bare.unwrap_or(text), text, "one triple")
    }

    fn parse(&self, statement: &str, shown: &str, wanted: &str) -> Result<Triple> {
        let mut document = String::new();
        for (name, namespace) in self.prefixes.iter().filter(|(name, _)| statement.contains(name)) {
            document.extend(["PREFIX ", name, ": "]);
            canonical::push_iri(&mut document, namespace);
        }
        document.extend(["\n", statement, "\n."]);
        let message = |why: &str| format!("cannot read `{shown}` as {wanted}: {why}");
        let refuse = |why: &str| {
            let known = self.prefixes.listed();
            let hint = format!(
                "write an IRI in <angle brackets>, \"text\", _:label, or a name under {known}"
            );
            Error::invalid_option(message(why), hint)
        };
        let mut reasoner = Reasoner::without_rules(&self.workers);
        let options = self.base.iter().try_fold(ReadOptions::new(), |it, base| it.base(base))?;
        let options = options.format(Format::Turtle);
        reasoner.load([Input::reader("", document.as_bytes())], &options).map_err(|error| {
            match error.kind() {
                ErrorKind::Cancelled => error,
                _ if needs_base(&error) => Error::invalid_option(
                    message(error.message()),
                    phrase!["write it in full, or pass ", Setting::Base],
                ),
                _ => refuse(error.message()),
            }
        })?;
        let triples: Vec<Triple> = reasoner.saturate()?.iter().collect();
        let is_anonymous = |term: Term| matches!(term, Term::BlankNode(node) if !statement.contains(node.as_str()));
        match <[Triple; 1]>::try_from(triples) {
            Ok([triple])
                if !is_anonymous(triple.subject.clone().into())
                    && !is_anonymous(triple.object.clone()) =>
            {
                Ok(triple)
            }
            Ok(_) => Err(refuse("a blank node needs its label")),
            Err(_) => Err(refuse("it is more than that")),
        }
    }
}
