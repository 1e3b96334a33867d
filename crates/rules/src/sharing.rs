//! Which triples the pieces of a stream must share, read off the rules.
//!
//! Each rule has one *local* premise, which a piece matches against its own triples. Whatever
//! matches another premise is *shared* with all pieces. Any piece can then be closed on its own.

use std::sync::Arc;

use rdfs_reasoner_store::join::{Atom, Slot};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Tables, Triple};
use smallvec::smallvec;

use crate::forward::{Evaluator, Tally};
use crate::program::{Plan, Program};
use crate::rule::atoms::{self, Binding};

pub struct Sharing {
    shared: Vec<Atom>,
    /// Shared triples of these forms add nothing in any other piece. The full rules give one for
    /// each class and property in use, and sharing those would cost further passes.
    redundant: Vec<Atom>,
}

impl Sharing {
    /// Fails with the name of a rule that joins data with data, which no piece can run alone.
    pub fn new(program: &Program, dictionary: &Arc<Dictionary>) -> Result<Self, &'static str> {
        let mut shared = Vec::new();
        for (name, plan) in program.plans() {
            for premise in shared_premises(plan).ok_or(name)? {
                let pattern = general_form(premise);
                if !shared.contains(&pattern) {
                    shared.push(pattern);
                }
            }
        }
        // A rule with a single premise is what gives such a triple for each term in use.
        let single = program.plans().filter(|(_, plan)| plan.rule.body.len() == 1);
        let candidates: Vec<Atom> = single
            .flat_map(|(_, plan)| plan.rule.head.iter().map(general_form))
            .filter(|form| shared.iter().any(|premise| may_overlap(premise, form)))
            .collect();
        let is_redundant = |form: &&Atom| is_redundant(form, &candidates, program, dictionary);
        let redundant = candidates.iter().filter(is_redundant).copied().collect();
        Ok(Self { shared, redundant })
    }

    /// Those of a piece's triples that the other pieces need. One may come more than once.
    pub fn select<'a>(&'a self, triples: &'a Tables) -> impl Iterator<Item = Triple> {
        let shared = self.shared.iter().flat_map(|atom| triples.matching(atom.map(Slot::constant)));
        shared.filter(|&triple| !self.redundant.iter().any(|form| is_instance(form, triple)))
    }
}

/// All premises but the local one, or `None` if that would mean sharing the data.
fn shared_premises(plan: &Plan) -> Option<Vec<&Atom>> {
    let mut shared = Vec::from_iter(&plan.schema);
    if plan.data.len() > 1 {
        // The triples of a transitive predicate count as schema.
        plan.transitive_predicate()?.constant()?;
        shared.push(plan.transitive_premises()?[1]);
    }
    Some(shared)
}

/// The atom with each variable numbered by the first position that it is in.
fn general_form(atom: &Atom) -> Atom {
    atom.map(|slot| match slot {
        Slot::Constant(_) => slot,
        Slot::Variable(_) => Slot::Variable(atom.iter().take_while(|&&it| it != slot).count()),
    })
}

fn may_overlap(a: &Atom, b: &Atom) -> bool {
    atoms::may_match(a, b.map(Slot::constant))
}

fn is_instance(form: &Atom, triple: Triple) -> bool {
    atoms::unify(form, triple.map(Some), smallvec![None; 3]).is_some()
}

/// Whether every rule that could use a triple of this form as a shared premise would reach the
/// same conclusions from its other premises alone.
///
/// That is tried out: each variable is replaced by a term of its own, about which nothing is known,
/// and the other premises are closed. What follows for those terms follows for any.
fn is_redundant(
    form: &Atom,
    candidates: &[Atom],
    program: &Program,
    dictionary: &Arc<Dictionary>,
) -> bool {
    let mut dictionary = Dictionary::extending(dictionary.clone());
    let variables = program.plans().map(|(_, plan)| plan.rule.variables).max().unwrap_or(0);
    let unknown = (0..3 + variables).map(|n| dictionary.intern(&format!("_:unknown {n}")));
    let Ok(unknown) = unknown.collect::<Result<Vec<Id>, _>>() else { return false };
    let (of_form, of_rule) = unknown.split_at(3);
    let triple = form.map(|slot| slot.value(of_form));
    let datatypes = IdSet::default();
    let evaluator = Evaluator::new(&dictionary, program, &datatypes);

    let follows_without = |plan: &Plan, premise: &Atom, binding: Binding| {
        let values =
            Vec::from_iter(binding.iter().zip(of_rule).map(|(it, new)| it.unwrap_or(*new)));
        let instance = |atom: &Atom| atom.map(|slot| slot.value(&values));
        let others: Tables =
            plan.rule.body.iter().filter(|it| *it != premise).map(instance).collect();
        let Ok(derived) = evaluator.close(&[], &others, &mut Tally::default()) else {
            return false;
        };
        let holds = |triple| others.contains(triple) || derived.contains(triple);
        plan.rule.head.iter().map(instance).all(holds)
    };
    program.plans().all(|(_, plan)| {
        // A test may pass for the unknown terms, and fail for real ones.
        if !plan.rule.tests.is_empty() {
            return false;
        }
        let mut at_risk = shared_premises(plan).unwrap_or_default();
        at_risk.retain(|premise| candidates.iter().any(|it| may_overlap(premise, it)));
        match at_risk[..] {
            _ if !at_risk.iter().any(|premise| may_overlap(premise, form)) => true,
            [premise] => {
                atoms::unify(premise, triple.map(Some), smallvec![None; plan.rule.variables])
                    .is_some_and(|binding| follows_without(plan, premise, binding))
            }
            // The other premises must all be in one piece, so no second one may go unshared.
            _ => false,
        }
    })
}
