//! Terms as people write them: Turtle, with the input's prefixes.

use oxrdf::vocab::rdf;
use oxrdf::{Term, TermRef, Triple};
use rdfs_reasoner_io::{self as rdf_io, Prefixes, Setting, phrase};
use rdfs_reasoner_store::canonical;

use crate::{Closure, Error, ErrorKind, Format, Input, ReadOptions, Reasoner, Result};

impl Closure {
    /// Reads one term as Turtle. It may be `a`, or use the input's prefixes, `rdf:`, `rdfs:`,
    /// `xsd:` or `owl:`. A relative IRI needs [`ReadOptions::base`] to have been given.
    pub fn parse_term(&self, text: &str) -> Result<Term> {
        Ok(self.parse(&statement_of_term(text), text, "one term", None)?.object)
    }

    /// Reads a subject, a predicate and an object, as [`Self::parse_term`] reads each.
    pub fn parse_triple(&self, text: &str) -> Result<Triple> {
        self.parse(without_dot(text), text, "one triple", None)
    }

    /// A warning for each prefix that a term or a triple uses, and that the input declares in more
    /// than one way.
    pub fn prefix_warnings(&self, text: &str) -> Vec<Error> {
        let prefixes = self.view().prefixes();
        // Only the parser can tell a prefix from the same letters in a string or an IRI.
        let is_read = |left_out| {
            let statements = [&statement_of_term(text), without_dot(text)];
            statements.iter().any(|it| self.parse(it, text, "", left_out).is_ok())
        };
        let warnings = prefixes.iter().filter_map(|(name, _)| {
            let warning = ambiguous_prefix(name, prefixes)?;
            (text.contains(name) && !is_read(Some(name)) && is_read(None)).then_some(Error(warning))
        });
        warnings.collect()
    }

    /// Reads `statement` as a Turtle document. Errors call it `shown`, and say it is not `wanted`.
    /// The prefix `left_out` is not declared for it.
    fn parse(
        &self,
        statement: &str,
        shown: &str,
        wanted: &str,
        left_out: Option<&str>,
    ) -> Result<Triple> {
        let view = self.view();
        let mut document = String::new();
        let is_needed = |name: &str| statement.contains(name) && Some(name) != left_out;
        for (name, namespace) in view.prefixes().iter().filter(|(name, _)| is_needed(name)) {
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
        match <[Triple; 1]>::try_from(triples) {
            Ok([triple]) if has_anonymous_node(&triple, statement) => {
                Err(refuse("a blank node needs its label"))
            }
            Ok([triple]) => Ok(triple),
            Err(_) => Err(refuse("it is more than that")),
        }
    }
}

/// Whether the parser has made up a label for a `[]`, at any depth. Such a label could name some
/// node of the closure by chance.
fn has_anonymous_node(triple: &Triple, statement: &str) -> bool {
    let is_anonymous = |term: TermRef<'_>| match term {
        TermRef::BlankNode(node) => !statement.contains(node.as_str()),
        _ => false,
    };
    let mut nested = std::iter::successors(Some(triple), |triple| match &triple.object {
        Term::Triple(inner) => Some(&**inner),
        _ => None,
    });
    nested.any(|it| is_anonymous(it.subject.as_ref().into()) || is_anonymous(it.object.as_ref()))
}

/// A statement that has the term as its object, where Turtle allows any term but `a`.
fn statement_of_term(text: &str) -> String {
    // The IRI is written in full, because the input may declare `rdf:` as something else.
    match text.trim() {
        "a" => format!("<urn:s> <urn:p> {}", rdf::TYPE),
        _ => format!("<urn:s> <urn:p> {text}"),
    }
}

/// The text without a final dot, unless that is escaped as part of a name.
fn without_dot(text: &str) -> &str {
    text.trim_end().strip_suffix('.').filter(|rest| !rest.ends_with('\\')).unwrap_or(text)
}

/// A warning, if the input declares this prefix in more than one way.
pub(super) fn ambiguous_prefix(name: &str, prefixes: &Prefixes) -> Option<rdf_io::Error> {
    let (first, other) = (prefixes.namespace(name)?, prefixes.rival(name)?);
    let message = format!(
        "the prefix `{name}:` is taken as <{first}>, but the input also declares it as <{other}>"
    );
    let hint = phrase!["say which is meant with ", Setting::Prefix];
    Some(rdf_io::Error::new(ErrorKind::Note, message).with_hint(hint))
}

fn needs_base(error: &Error) -> bool {
    error.remedy().is_some_and(|remedy| remedy.settings().any(|(it, _)| it == Setting::Base))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_is_the_type_whatever_the_prefix_rdf_stands_for() {
        let closure = Reasoner::new().with_prefix("rdf", "urn:other#").saturate().unwrap();
        assert_eq!(closure.parse_term("a").unwrap(), rdf::TYPE.into());
    }

    #[test]
    fn a_blank_node_needs_its_label_inside_a_triple_term_too() {
        let closure = Reasoner::new().saturate().unwrap();
        assert!(closure.parse_term("<<( _:b a <<( _:c a _:d )>> )>>").is_ok());
        for text in ["[]", "<<( [] a _:b )>>", "<<( _:b a <<( _:c a [] )>> )>>"] {
            let error = closure.parse_term(text).unwrap_err();
            assert!(error.message().ends_with("needs its label"), "{text}");
        }
    }
}
