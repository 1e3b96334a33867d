//! Runs the rules about terms.

use std::collections::BTreeMap;

use rdfs_reasoner_store::join::Slot::Constant;
use rdfs_reasoner_store::vocab::{LANG_STRING, STRING};
use rdfs_reasoner_store::{Id, IdSet, Kind};

use super::context::Evaluator;
use super::input::Occurrences;
use super::output::Output;
use crate::rule::{TermClause, Terms};

pub(super) fn apply(clause: &TermClause, occurrences: &Occurrences<'_>, out: &mut Output<'_>) {
    let evaluator = out.evaluator;
    let terms = match clause.terms {
        Terms::Unconditional => return conclude(clause, &IdSet::default(), None, out),
        Terms::RecognizedLiterals => {
            for (datatype, literals) in recognized_literals(occurrences, &evaluator) {
                conclude(clause, &literals, Some(datatype), out);
            }
            return;
        }
        Terms::Occurring(term) => occurrences.terms().intersection(&IdSet::of(term)),
        Terms::OfKind(kind) => of_kind(kind, occurrences, &evaluator),
        Terms::RecognizedDatatypes => evaluator.datatypes.clone(),
    };
    if !terms.is_empty() {
        conclude(clause, &terms, None, out);
    }
}

fn conclude(clause: &TermClause, terms: &IdSet, datatype: Option<Id>, out: &mut Output<'_>) {
    for &[subject, predicate, object] in &clause.head {
        let (Constant(predicate), Some(object)) = (predicate, object.constant().or(datatype))
        else {
            continue;
        };
        match subject {
            Constant(subject) => out.add_triple([subject, predicate, object]),
            _ => out.add_subjects(terms, predicate, object),
        }
    }
}

fn of_kind(kind: Kind, occurrences: &Occurrences<'_>, evaluator: &Evaluator<'_>) -> IdSet {
    // Most input has no triple term, and the dictionary knows that without a pass over its terms.
    if kind == Kind::TripleTerm && !evaluator.dictionary.has_triple_terms() {
        return IdSet::default();
    }
    evaluator.dictionary.select(occurrences.terms(), |it| it == kind)
}

/// Each recognized datatype with those of its literals that occur.
fn recognized_literals(
    occurrences: &Occurrences<'_>,
    evaluator: &Evaluator<'_>,
) -> Vec<(Id, IdSet)> {
    // The kind of a term tells these two datatypes, and any other must be read from its text.
    let mut all = vec![
        (STRING, of_kind(Kind::String, occurrences, evaluator)),
        (LANG_STRING, of_kind(Kind::LangString, occurrences, evaluator)),
    ];
    if evaluator.datatypes.iter().any(|datatype| datatype != STRING && datatype != LANG_STRING) {
        let mut typed: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
        for literal in of_kind(Kind::Typed, occurrences, evaluator).iter() {
            if let Some(datatype) = evaluator.dictionary.datatype(literal)
                && evaluator.datatypes.contains(datatype)
            {
                typed.entry(datatype).or_default().push(literal);
            }
        }
        all.extend(typed.into_iter().map(|(datatype, ids)| (datatype, IdSet::from_sorted(ids))));
    }
    all.retain(|(_, literals)| !literals.is_empty());
    all
}
