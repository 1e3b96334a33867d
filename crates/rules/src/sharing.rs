//! Which triples the pieces of a stream must share, read off the rules.
//!
//! Each rule has one *local* premise, which a piece matches against its own triples. Whatever
//! matches another premise is *shared* with all pieces. Any piece can then be closed on its own.

use std::sync::Arc;

use either::Either::{Left, Right};
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::join::{Atom, Condition, Planner};
use rdfs_reasoner_store::vocab::{DOMAIN, RANGE, SUB_CLASS_OF, SUB_PROPERTY_OF};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Tables, Triple};
use smallvec::smallvec;

use crate::forward::{Evaluator, Stop, Tally};
use crate::program::{Method, Plan, Program};
use crate::rule::atoms::{self, Binding};

/// The triples of these are schema in any RDF, whichever rules are on.
const SCHEMA_PREDICATES: [Id; 4] = [SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE];

/// Knows, for one program, which triples of a piece the other pieces need.
pub struct Sharing {
    shared: Vec<Shared>,
    /// Shared triples of these forms add nothing in any other piece. The full rules give one for
    /// each class and property in use, and sharing those would cost further passes.
    redundant: Vec<Atom>,
}

/// A premise that is not local.
struct Shared {
    /// The rule's position in the program.
    rule: usize,
    premise: Atom,
    /// For each position, whether the rule's local premise has the same variable.
    is_tied_to_local: [bool; 3],
}

impl Sharing {
    /// Fails with the name of a rule that no piece can run alone, since it joins data with data or
    /// reads lists.
    pub fn new(program: &Program, dictionary: &Arc<Dictionary>) -> Result<Self, &'static str> {
        let mut shared = Vec::new();
        for (rule, (&name, method)) in program.names().iter().zip(&program.methods).enumerate() {
            let plan = match method {
                Method::Triples(plan) if !plan.rule.head.is_empty() => plan,
                Method::Lists(_) => return Err(name),
                _ => continue,
            };
            let (local, others) = split(plan).ok_or(name)?;
            let is_tied = |slot: Slot| {
                local.is_some_and(|it| slot.variable().is_some() && it.contains(&slot))
            };
            shared.extend(others.into_iter().map(|&premise| Shared {
                rule,
                premise,
                is_tied_to_local: premise.map(is_tied),
            }));
        }
        // The forms that may be redundant are the heads of the rules with a single premise, such as
        // `?c rdfs:subClassOf ?c`, since those give a triple for each term in use.
        let single = program.plans().filter(|(_, plan)| plan.rule.body.len() == 1);
        let mut candidates: Vec<Atom> = Vec::new();
        for form in single.flat_map(|(_, plan)| plan.rule.head.iter().map(general_form)) {
            let is_shared =
                |it: &Shared| it.premise[1] == form[1] && may_overlap(&it.premise, &form);
            if !candidates.contains(&form) && shared.iter().any(is_shared) {
                candidates.push(form);
            }
        }
        let is_redundant = |form: &&Atom| is_redundant(form, &candidates, program, dictionary);
        let redundant = candidates.iter().filter(is_redundant).copied().collect();
        Ok(Self { shared, redundant })
    }

    /// Those of a piece's `triples` that the other pieces need. `schema` is all that they share.
    ///
    /// The `private` terms, such as each `rdf:_n`, are those of which every piece that has one
    /// derives for itself what `triples` says. So a triple stays out if only a piece that has such
    /// a term could use it.
    pub fn select(
        &self,
        evaluator: &Evaluator<'_>,
        triples: &Tables,
        schema: &[&Tables],
        private: &IdSet,
    ) -> Result<Vec<Triple>, Stop> {
        let mut selected = Vec::new();
        for Shared { rule, premise, is_tied_to_local } in &self.shared {
            let patterns = match (premise[1], evaluator.program.methods[*rule].plan()) {
                (Slot::Variable(variable), Some(plan)) => {
                    let predicates = values(plan, variable, schema, evaluator)?;
                    Left(predicates.into_iter().map(|predicate| [None, Some(predicate), None]))
                }
                _ => Right([premise.map(Slot::constant)].into_iter()),
            };
            let is_private = |triple: Triple| {
                (0..3).any(|at| is_tied_to_local[at] && private.contains(triple[at]))
            };
            let is_redundant = |triple| self.redundant.iter().any(|form| is_instance(form, triple));
            let matching = patterns.flat_map(|pattern| triples.matching(pattern));
            selected
                .extend(matching.filter(|&triple| !is_private(triple) && !is_redundant(triple)));
        }
        selected.sort_unstable();
        selected.dedup();
        Ok(selected)
    }
}

/// The local premise and the shared ones, or `None` if the rule would need the data to be shared.
fn split(plan: &Plan) -> Option<(Option<&Atom>, Vec<&Atom>)> {
    if plan.rule.list_premises > 0 {
        return None;
    }
    let mut shared = Vec::from_iter(&plan.schema);
    if let Some([first, second]) = plan.transitive_premises() {
        // The triples of a transitive predicate count as schema.
        shared.push(second);
        return Some((Some(first), shared));
    }
    let is_schema =
        |atom: &Atom| matches!(atom[1], Constant(it) if SCHEMA_PREDICATES.contains(&it));
    let local = plan.data.iter().position(|premise| !is_schema(premise)).unwrap_or(0);
    for (_, premise) in plan.data.iter().enumerate().filter(|(at, _)| *at != local) {
        if !is_schema(premise) {
            return None;
        }
        shared.push(premise);
    }
    Some((plan.data.get(local), shared))
}

/// The values that the rule's schema premises give a variable.
fn values(
    plan: &Plan,
    variable: usize,
    schema: &[&Tables],
    evaluator: &Evaluator<'_>,
) -> Result<Vec<Id>, Stop> {
    let conditions = plan.schema.iter().map(|&atom| Condition::triple(atom, schema));
    let join = Planner::default().plan(conditions.collect(), [variable]);
    let mut matches = join.solutions(evaluator.join_limits());
    let mut values = Vec::new();
    while let Some(solution) = matches.next_solution()? {
        values.push(solution[variable]);
    }
    Ok(values)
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
    program.plans().filter(|(_, plan)| !plan.rule.head.is_empty()).all(|(_, plan)| {
        // A test may pass for the unknown terms, and fail for real ones.
        if !plan.rule.tests.is_empty() {
            return false;
        }
        let mut at_risk = split(plan).unwrap_or_default().1;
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
