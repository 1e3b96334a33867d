//! The notation in which the built-in rules are declared.
//!
//! ```text
//! ?x <urn:parent> ?p . ?y <urn:parent> ?p . ?x != ?y  =>  ?x <urn:sibling> ?y
//! ```
//!
//! Words have spaces between them. A term is a `?variable`, `a`, a name under `rdf:`, `rdfs:`,
//! `xsd:` or `owl:`, or an `<IRI>`. The head may be `false`. The tests are in [`TESTS`].
//!
//! One premise may have a list for its object, in one of three forms.
//!
//! | form | meaning |
//! | --- | --- |
//! | `( ... ?x ... )` | any one item |
//! | `( ... ?x ... ?y ... )` | any two, in that order. The head must be `false` |
//! | `( ?x[i] )` | all n items. An atom with `[i]` or `[i+1]` stands for one atom an item, and `[1]` and `[n+1]` are the two ends |

use std::fmt;

use rdfs_reasoner_store::Dictionary;
use rdfs_reasoner_store::join::Atom;
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::vocab::{FIRST, STANDARD_PREFIXES, TYPE};

use super::comparison::{Comparison, Test};
use super::definition::{Definition, Rule};
use super::family::{Family, Place, Subscript};
use super::implication::HAS_CELL;

/// Each stands after its first operand, and before the second if it has one.
const TESTS: &[(&str, Comparison)] = &[
    ("!=", Comparison::DifferentTerms),
    ("isLiteral", Comparison::IsLiteral),
    ("notLiteral", Comparison::NotLiteral),
    ("isZero", Comparison::IsInteger(0)),
    ("isOne", Comparison::IsInteger(1)),
    ("isDatatype", Comparison::IsDatatype),
    ("holdsValueOf", Comparison::HoldsValueOf),
    ("differsInValueFrom", Comparison::DifferentValues),
];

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
    pub(crate) fn parse(
        name: &'static str,
        text: &str,
        dictionary: &mut Dictionary,
    ) -> Result<Self, NotationError> {
        let rule = Parser::new(dictionary).rule(name, text);
        rule.map_err(|why| NotationError(format!("in the rule {name}, {why}")))
    }
}

/// Reads triples with variables, as one side of a rule has them.
pub(crate) fn parse_atoms(
    text: &str,
    dictionary: &mut Dictionary,
) -> Result<Vec<Atom>, NotationError> {
    Parser::new(dictionary).side(text).and_then(|side| plain(&side.atoms)).map_err(NotationError)
}

/// The body or the head.
#[derive(Default)]
struct Side {
    atoms: Vec<[Place; 3]>,
    tests: Vec<Test>,
    /// If single items are picked from a list, the number of atoms up to the last that is about it.
    list_premises: usize,
    /// The subject, predicate and item of a premise that has all items of a list.
    whole_list: Option<[Place; 3]>,
}

struct Parser<'a> {
    dictionary: &'a mut Dictionary,
    /// The names of the plain variables, and of the series, by number.
    variables: Vec<&'a str>,
    series: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn new(dictionary: &'a mut Dictionary) -> Self {
        Self { dictionary, variables: Vec::new(), series: Vec::new() }
    }

    fn rule(&mut self, name: &'static str, text: &'a str) -> Result<Rule, String> {
        let (body, head) = text.split_once("=>").ok_or("`=>` is missing")?;
        let is_constraint = head.trim() == "false";
        let body = self.side(body)?;
        let head = self.side(if is_constraint { "" } else { head })?;
        if !head.tests.is_empty() || head.list_premises > 0 || head.whole_list.is_some() {
            return Err("a test or a list stands after `=>`".into());
        }
        let bound = Vec::from_iter(body.atoms.iter().chain(&body.whole_list).flatten());
        for (variable, name) in self.variables.iter().enumerate() {
            if !bound.contains(&&Place::Plain(Slot::Variable(variable))) {
                return Err(format!("no triple before `=>` has {name}"));
            }
        }
        if let Some(list) = body.whole_list {
            let [Place::Plain(subject), Place::Plain(Constant(predicate)), item] = list else {
                return Err("a list needs a plain subject and a constant predicate".into());
            };
            let family = Family {
                subject,
                predicate,
                item,
                body: body.atoms,
                tests: body.tests,
                head: head.atoms,
                variables: self.variables.len(),
                series: self.series.len(),
            };
            return Ok(Rule { name, definition: Definition::Lists(family) });
        }
        let head = if is_constraint { None } else { Some(plain(&head.atoms)?) };
        let mut rule = Rule::new(name, plain(&body.atoms)?, body.tests, head);
        if let Definition::Triples(implication) = &mut rule.definition {
            implication.list_premises = body.list_premises;
            if implication.cell_premises().count() > 1 && !is_constraint {
                return Err("a rule about two items must conclude `false`".into());
            }
        }
        Ok(rule)
    }

    fn side(&mut self, text: &'a str) -> Result<Side, String> {
        let words = Vec::from_iter(text.split_whitespace());
        let mut side = Side::default();
        for statement in words.split(|&word| word == ".") {
            let test = TESTS.iter().find(|(word, _)| statement.get(1) == Some(word));
            match (statement, test) {
                ([], _) => {}
                (&([a @ b, _] | [a, _, b]), Some(&(_, comparison))) => {
                    side.tests.push(Test { comparison, operands: [self.slot(a)?, self.slot(b)?] });
                }
                (&[s, p, o], _) => {
                    side.atoms.push([self.place(s)?, self.place(p)?, self.place(o)?])
                }
                (&[s, p, "(", item, ")"], _) => {
                    side.whole_list = Some([self.place(s)?, self.place(p)?, self.place(item)?]);
                }
                (&[s, p, "(", "...", ref items @ .., "...", ")"], _) => {
                    self.pick_items([s, p], items, &mut side)?;
                }
                _ => return Err(format!("`{}` is no triple and no test", statement.join(" "))),
            }
        }
        Ok(side)
    }

    /// Spells out `s p ( ... items ... )` as premises about the list's cells.
    fn pick_items(
        &mut self,
        [s, p]: [&'a str; 2],
        items: &[&'a str],
        side: &mut Side,
    ) -> Result<(), String> {
        let items = Vec::from_iter(items.iter().copied().filter(|&word| word != "..."));
        if !matches!(items.len(), 1 | 2) {
            return Err("a list with `...` needs one item or two".into());
        }
        let list = self.slot("?(list)")?;
        let mut premises = vec![[self.slot(s)?, self.slot(p)?, list]];
        let mut cells = Vec::new();
        for (item, name) in items.into_iter().zip(["?(cell)", "?(later cell)"]) {
            let cell = self.slot(name)?;
            premises.push([list, Constant(HAS_CELL), cell]);
            premises.push([cell, Constant(FIRST), self.slot(item)?]);
            cells.push(cell);
        }
        if let Ok(operands) = cells.try_into() {
            side.tests.push(Test { comparison: Comparison::DifferentTerms, operands });
        }
        side.atoms.extend(premises.iter().map(|atom| atom.map(Place::Plain)));
        side.list_premises = side.atoms.len();
        Ok(())
    }

    fn place(&mut self, word: &'a str) -> Result<Place, String> {
        let Some((name, subscript)) = word.split_once('[').filter(|_| word.starts_with('?')) else {
            return self.slot(word).map(Place::Plain);
        };
        let subscript = match subscript {
            "1]" => Subscript::One,
            "i]" => Subscript::I,
            "i+1]" => Subscript::IPlusOne,
            "n+1]" => Subscript::NPlusOne,
            _ => return Err(format!("`{word}` has an unknown subscript")),
        };
        Ok(Place::Subscripted { series: number(&mut self.series, name), subscript })
    }

    fn slot(&mut self, word: &'a str) -> Result<Slot, String> {
        if word == "a" {
            return Ok(Constant(TYPE));
        }
        if word.starts_with('?') {
            return Ok(Slot::Variable(number(&mut self.variables, word)));
        }
        let iri = iri(word).ok_or_else(|| format!("`{word}` is no variable, name or <IRI>"))?;
        Ok(Constant(self.dictionary.intern(&iri).map_err(|_| "the dictionary is full")?))
    }
}

/// The position of the name, which is added if it is new.
fn number<'a>(names: &mut Vec<&'a str>, name: &'a str) -> usize {
    names.iter().position(|&known| known == name).unwrap_or_else(|| {
        names.push(name);
        names.len() - 1
    })
}

fn plain(atoms: &[[Place; 3]]) -> Result<Vec<Atom>, String> {
    let atom = |places: &[Place; 3]| match *places {
        [Place::Plain(s), Place::Plain(p), Place::Plain(o)] => Ok([s, p, o]),
        _ => Err("a subscript needs a list `( ?x[i] )`".into()),
    };
    atoms.iter().map(atom).collect()
}

/// The IRI that a word stands for, in angle brackets.
fn iri(word: &str) -> Option<String> {
    if word.starts_with('<') && word.ends_with('>') {
        return Some(word.into());
    }
    let (prefix, name) = word.split_once(':')?;
    let (_, namespace) = STANDARD_PREFIXES.into_iter().find(|(known, _)| *known == prefix)?;
    Some(["<", namespace, name, ">"].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faulty_declaration_is_refused_with_the_reason() {
        for (text, reason) in [
            ("?x a ?c", "`=>` is missing"),
            ("?x a => ?x a ?x", "`?x a` is no triple and no test"),
            ("?x a ?c => ?y a ?c", "no triple before `=>` has ?y"),
            ("?x a ?c . ?x != ?y => ?x a ?x", "no triple before `=>` has ?y"),
            ("?x a ?c => ?x != ?c", "a test or a list stands after `=>`"),
            (
                "?x a ( ... ?a ... ?b ... ?c ... ) => false",
                "a list with `...` needs one item or two",
            ),
            ("?x a foaf:Agent => ?x a ?x", "`foaf:Agent` is no variable, name or <IRI>"),
        ] {
            let error = Rule::parse("mine", text, &mut Dictionary::default()).unwrap_err();
            assert_eq!(error.to_string(), format!("in the rule mine, {reason}"));
        }
    }
}
