//! The notation in which rules are declared.
//!
//! ```text
//! ?x <urn:parent> ?p . ?y <urn:parent> ?p . ?x != ?y  =>  ?x <urn:sibling> ?y
//! ```
//!
//! Words have spaces between them. A word is a `?variable`, `a`, a name under `rdf:`, `rdfs:`,
//! `xsd:` or `owl:`, or an `<IRI>`.

use std::fmt;

use rdfs_reasoner_store::Dictionary;
use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::vocab::{STANDARD_PREFIXES, TYPE};

use super::atoms;
use super::definition::{Comparison, Definition, Implication, Rule, Test};
use super::terms::{TermClause, Terms};

/// Why a declaration cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotationError(String);

impl fmt::Display for NotationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Rule {
    /// Reads a declaration, and gives its terms ids in the dictionary.
    pub fn parse(
        name: &'static str,
        text: &str,
        dictionary: &mut Dictionary,
    ) -> Result<Self, NotationError> {
        let mut parser = Parser { dictionary, variables: Vec::new() };
        match parser.definition(text) {
            Ok(definition) => Ok(Self { name, definition }),
            Err(why) => Err(NotationError(format!("in the rule {name}, {why}"))),
        }
    }
}

/// Reads triples with variables, as one side of a rule has them.
pub(crate) fn parse_atoms(
    text: &str,
    dictionary: &mut Dictionary,
) -> Result<Vec<Atom>, NotationError> {
    let mut parser = Parser { dictionary, variables: Vec::new() };
    parser.side(text).map(|(atoms, _)| atoms).map_err(NotationError)
}

struct Parser<'a> {
    dictionary: &'a mut Dictionary,
    /// The names of the variables, by number.
    variables: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn definition(&mut self, text: &'a str) -> Result<Definition, String> {
        let (body, head) = text.split_once("=>").ok_or("`=>` is missing")?;
        let (body, tests) = self.side(body)?;
        let (head, head_tests) = self.side(head)?;
        if !head_tests.is_empty() {
            return Err("a test stands after `=>`".into());
        }
        for (variable, name) in self.variables.iter().enumerate() {
            if !body.iter().flat_map(atoms::variables).any(|bound| bound == variable) {
                return Err(format!("no triple before `=>` has {name}"));
            }
        }
        if body.is_empty() {
            let clause = TermClause { terms: Terms::Unconditional, head, has_premise: false };
            return Ok(Definition::Terms(vec![clause]));
        }
        Ok(Definition::Triples(Implication {
            body,
            tests,
            head,
            variables: self.variables.len(),
            reaches_into_triple_terms: false,
        }))
    }

    fn side(&mut self, text: &'a str) -> Result<(Vec<Atom>, Vec<Test>), String> {
        let words = Vec::from_iter(text.split_whitespace());
        let mut atoms = Vec::new();
        let mut tests = Vec::new();
        for statement in words.split(|&word| word == ".") {
            match *statement {
                [] => {}
                [a, "!=", b] => tests.push(Test {
                    comparison: Comparison::DifferentTerms,
                    operands: [self.slot(a)?, self.slot(b)?],
                }),
                [s, p, o] => atoms.push([self.slot(s)?, self.slot(p)?, self.slot(o)?]),
                _ => return Err(format!("`{}` is not three words", statement.join(" "))),
            }
        }
        Ok((atoms, tests))
    }

    fn slot(&mut self, word: &'a str) -> Result<Slot, String> {
        if word == "a" {
            return Ok(Slot::Constant(TYPE));
        }
        if word.starts_with('?') {
            let known = self.variables.iter().position(|&name| name == word);
            return Ok(Slot::Variable(known.unwrap_or_else(|| {
                self.variables.push(word);
                self.variables.len() - 1
            })));
        }
        let iri = iri(word).ok_or_else(|| format!("`{word}` is no variable, name or <IRI>"))?;
        let id = self.dictionary.intern(&iri).map_err(|_| "the dictionary is full")?;
        Ok(Slot::Constant(id))
    }
}

/// The IRI that a word stands for, in angle brackets.
fn iri(word: &str) -> Option<String> {
    if word.starts_with('<') && word.ends_with('>') {
        return Some(word.into());
    }
    let (prefix, name) = word.split_once(':')?;
    let (_, namespace) = STANDARD_PREFIXES.into_iter().find(|(known, _)| *known == prefix)?;
    Some(format!("<{namespace}{name}>"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faulty_declaration_is_refused_with_the_reason() {
        for (text, reason) in [
            ("?x a ?c", "`=>` is missing"),
            ("?x a => ?x a ?x", "`?x a` is not three words"),
            ("?x a ?c => ?y a ?c", "no triple before `=>` has ?y"),
            ("?x a ?c . ?x != ?y => ?x a ?x", "no triple before `=>` has ?y"),
            ("?x a ?c => ?x != ?c", "a test stands after `=>`"),
            ("?x a foaf:Agent => ?x a ?x", "`foaf:Agent` is no variable, name or <IRI>"),
        ] {
            let error = Rule::parse("mine", text, &mut Dictionary::default()).unwrap_err();
            assert_eq!(error.to_string(), format!("in the rule mine, {reason}"));
        }
    }
}
