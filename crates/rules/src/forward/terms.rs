//! Runs the rules about terms.

use std::collections::BTreeMap;

use rdfs_reasoner_store::join::Slot::Constant;
use rdfs_reasoner_store::vocab::{LANG_STRING, STRING};
use rdfs_reasoner_store::{Id, IdSet, Kind, Tables};

use super::budget::Stop;
use super::context::Evaluator;
use super::facts::Facts;
use super::input::Occurrences;
use super::output::Output;
use crate::program::Method;
use crate::rule::{TermClause, Terms};

/// Gives the terms that occur. Many clauses do not ask, which spares working them out.
type Occurring<'a> = &'a dyn Fn() -> IdSet;

impl Evaluator<'_> {
    /// The axioms that hold, given the terms that occur in `input`.
    pub fn axioms(&self, input: &Tables) -> Result<Tables, Stop> {
        self.axioms_where(input, |_| true)
    }

    /// Those of the [axioms](Self::axioms) that are repeated for each term of a kind, such as each
    /// `rdf:_n`. Their number grows with the input.
    pub fn axioms_of_each_term(&self, input: &Tables) -> Result<Tables, Stop> {
        self.axioms_where(input, TermClause::is_about_each_term)
    }

    fn axioms_where(
        &self,
        input: &Tables,
        is_wanted: fn(&TermClause) -> bool,
    ) -> Result<Tables, Stop> {
        let occurrences = Occurrences::new(input.into(), self.dictionary);
        let mut out = Output::new(Evaluator { budget: None, ..*self }, &[]);
        for clause in self.program.methods.iter().flat_map(Method::clauses) {
            if !clause.has_premise && is_wanted(clause) {
                apply(clause, &|| occurrences.terms().clone(), &mut out);
            }
        }
        out.finish()
    }
}

/// A clause whose premise is a triple with a literal applies to derived triples too. The only
/// literals in those that may be new are the ones that rules have in their heads.
pub(super) fn apply_to_concluded_literals(
    clause: &TermClause,
    facts: Facts<'_>,
    out: &mut Output<'_>,
) {
    let literals = out.evaluator.program.concluded_literals();
    if clause.has_premise && !literals.is_empty() {
        let objects = Vec::from_iter(facts.delta().iter().map(|layer| layer.objects()));
        let concluded = literals.intersection_with_any(&objects);
        apply(clause, &|| concluded.clone(), out);
    }
}

/// Draws the clause's conclusions about those of the `occurring` terms that it applies to.
pub(super) fn apply(clause: &TermClause, occurring: Occurring<'_>, out: &mut Output<'_>) {
    let evaluator = out.evaluator;
    let terms = match clause.terms {
        Terms::Unconditional => return conclude(clause, &IdSet::default(), None, out),
        Terms::RecognizedLiterals => {
            for (datatype, literals) in recognized_literals(occurring, &evaluator) {
                conclude(clause, &literals, Some(datatype), out);
            }
            return;
        }
        Terms::Occurring(term) => occurring().intersection(&IdSet::of(term)),
        Terms::OfKind(kind) => of_kind(kind, occurring, &evaluator),
        Terms::RecognizedDatatypes => evaluator.datatypes.clone(),
    };
    if !terms.is_empty() {
        conclude(clause, &terms, None, out);
    }
}

/// `terms` take the place of a variable subject, and `datatype` that of a variable object.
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

fn of_kind(kind: Kind, occurring: Occurring<'_>, evaluator: &Evaluator<'_>) -> IdSet {
    // Most input has no triple term, and the dictionary knows that without a pass over its terms.
    if kind == Kind::TripleTerm && !evaluator.dictionary.has_triple_terms() {
        return IdSet::default();
    }
    evaluator.dictionary.select(&occurring(), |it| it == kind)
}

/// Each recognized datatype with those of its literals that occur.
fn recognized_literals(occurring: Occurring<'_>, evaluator: &Evaluator<'_>) -> Vec<(Id, IdSet)> {
    // The kind of a term tells these two datatypes, and any other must be read from its text.
    let mut all = vec![
        (STRING, of_kind(Kind::String, occurring, evaluator)),
        (LANG_STRING, of_kind(Kind::LangString, occurring, evaluator)),
    ];
    if evaluator.datatypes.iter().any(|datatype| datatype != STRING && datatype != LANG_STRING) {
        let mut typed: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
        for literal in of_kind(Kind::Typed, occurring, evaluator).iter() {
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
