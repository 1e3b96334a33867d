//! Terms as people write them: Turtle, with the input's prefixes.

use oxrdf::{Term, Triple};
use rdfs_reasoner_io::{Setting, phrase};
use rdfs_reasoner_store::canonical;

use crate::{Closure, Error, ErrorKind, Format, Input, ReadOptions, Reasoner, Result};

impl Closure {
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

    /// Reads `statement` as a Turtle document. Errors call it `shown`, and say it is not `wanted`.
    fn parse(&self, statement: &str, shown: &str, wanted: &str) -> Result<Triple> {
        let view = self.view();
        let mut document = String::new();
        for (name, namespace) in view.prefixes().iter().filter(|(name, _)| statement.contains(name))
        {
            document.extend(["PREFIX ", name, ": "]);
            canonical::push_iri(&mut document, namespace);
        }
        document.extend(["\n", statement, "\n."]);
        let message = |why: &str| format!("cannot read `{shown}` as {wanted}: {why}");
        let refuse = |why: &str| {
            let known = view.prefixes().listed();
            let hint = format!(
                "write an IRI in <angle brackets>, \"text\", _:label, or a name under {known}"
            );
            Error::invalid_option(message(why), hint)
        };
        let mut reasoner = Reasoner::without_rules(view.workers());
        let mut options = ReadOptions::new().format(Format::Turtle);
        if let Some(base) = view.base() {
            options = options.base(base)?;
        }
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

fn needs_base(error: &Error) -> bool {
    error.remedy().is_some_and(|remedy| remedy.settings().any(|(it, _)| it == Setting::Base))
}
