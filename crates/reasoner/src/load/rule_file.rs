//! Turns the rules of a Notation3 file into the engine's.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rdfs_reasoner_io::read::n3::{self, Builtin, Term};
use rdfs_reasoner_rules::{Comparison, Rule, Test};
use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::{Dictionary, DictionaryFull};

/// The rule's terms get ids in the dictionary.
pub(super) fn convert(
    rule: &n3::Rule,
    file: &str,
    dictionary: &mut Dictionary,
) -> Result<Rule, DictionaryFull> {
    let mut tests = Vec::new();
    for (a, builtin, b) in &rule.tests {
        let operands = [slot(a, dictionary)?, slot(b, dictionary)?];
        tests.push(Test { comparison: comparison(builtin), operands });
    }
    let body = atoms(&rule.body, dictionary)?;
    let head = rule.head.as_ref().map(|head| atoms(head, dictionary)).transpose()?;
    Ok(Rule::new(intern_name(format!("{file}:{}", rule.line)), body, tests, head))
}

fn atoms(triples: &[[Term; 3]], dictionary: &mut Dictionary) -> Result<Vec<Atom>, DictionaryFull> {
    let atom = |[s, p, o]: &[Term; 3]| {
        Ok([slot(s, dictionary)?, slot(p, dictionary)?, slot(o, dictionary)?])
    };
    triples.iter().map(atom).collect()
}

fn slot(term: &Term, dictionary: &mut Dictionary) -> Result<Slot, DictionaryFull> {
    match term {
        Term::Variable(number) => Ok(Slot::Variable(*number)),
        Term::Constant(text) => dictionary.intern(text).map(Slot::Constant),
    }
}

fn comparison(builtin: &Builtin) -> Comparison {
    match builtin {
        Builtin::LogEqualTo => Comparison::SameTerm,
        Builtin::LogNotEqualTo => Comparison::DifferentTerms,
        Builtin::MathLessThan => Comparison::Less,
        Builtin::MathGreaterThan => Comparison::Greater,
        Builtin::MathNotLessThan => Comparison::NotLess,
        Builtin::MathNotGreaterThan => Comparison::NotGreater,
        Builtin::MathEqualTo => Comparison::Equal,
        Builtin::MathNotEqualTo => Comparison::NotEqual,
        Builtin::StringStartsWith => Comparison::StartsWith,
        Builtin::StringEndsWith => Comparison::EndsWith,
        Builtin::StringContains => Comparison::Contains,
    }
}

/// Proofs and statistics give a rule's name as `&'static str`, so each distinct name is kept for as
/// long as the process runs. Loading the same file again adds none.
fn intern_name(name: String) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name.as_str()) {
        return known;
    }
    let name = Box::leak(name.into_boxed_str());
    names.insert(name);
    name
}
