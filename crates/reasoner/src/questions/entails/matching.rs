//! Matches a conclusion against a model. Its blank nodes are the variables of a join.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rdfs_reasoner_io::{Setting, phrase};
use rdfs_reasoner_rules::{Stop, occurring};
use rdfs_reasoner_store::join::{Condition, Interrupted, Limits, Planner, Slot};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Tables, Triple};

use super::groups::{Goal, connected};
use super::identity::Identity;
use crate::questions::model::Model;
use crate::runtime::cancel::cancelled;
use crate::{Error, Result};

/// The graph that is asked about. It has a dictionary of its own, so that its blank nodes are not
/// the input's.
pub(super) struct Conclusion {
    pub terms: Dictionary,
    pub triples: Vec<Triple>,
}

/// The conclusion's triples that do not follow, in groups that each fail as a whole.
pub(super) fn failing_groups(
    model: &Model<'_>,
    conclusion: &Conclusion,
    most_steps: u64,
) -> Result<Vec<Vec<Triple>>> {
    let Conclusion { terms, triples } = conclusion;
    let mut identity = Identity::new(model);
    let restated = identity.restated_triples()?;
    let (slots, mentioned) = slots(conclusion, &mut identity)?;
    let dictionary = identity.into_dictionary();
    let more = model.extended(restated, mentioned, &dictionary)?;
    let mut layers = model.layers();
    layers.extend(&more);
    layers.retain(|layer| !layer.is_empty());

    let goals = goals(conclusion, &slots);
    let mut quoted = Tables::default();
    if goals.iter().any(|goal| goal.term.is_some()) {
        let triple_terms = dictionary.terms_of_kind(|kind| kind == Kind::TripleTerm);
        quoted = triple_terms.iter().filter_map(|term| dictionary.parts(term)).collect();
    }
    // A conclusion is often a part of the input, labels and all, and then needs no search.
    let holds_as_written = |goal: &Goal| {
        let triple = triples[goal.source].map(|id| {
            let known = slots[id as usize].constant();
            known.or_else(|| dictionary.find_term(terms.term(id).as_ref()))
        });
        let [Some(s), Some(p), Some(o)] = triple else { return false };
        layers.iter().any(|layer| layer.contains([s, p, o]))
    };

    let limits = Limits {
        most_attempts: most_steps,
        ..Limits::until_cancelled(Some(&model.cancellation.0))
    };
    let mut matcher = Matcher {
        layers: &layers,
        quoted: &quoted,
        dictionary: &dictionary,
        planner: Planner::default(),
        limits,
    };
    let mut failing = Vec::new();
    for group in connected(goals, terms.term_count()) {
        if group.iter().filter(|goal| goal.term.is_none()).all(holds_as_written) {
            continue;
        }
        for sources in matcher.failing(&group).map_err(|why| interrupted(why, most_steps))? {
            failing.push(sources.into_iter().map(|at| triples[at]).collect());
        }
    }
    Ok(failing)
}

fn interrupted(why: Interrupted, most_steps: u64) -> Error {
    if why == Interrupted::Cancelled {
        return cancelled(Stop::Cancelled);
    }
    let message =
        format!("matching the conclusion's blank nodes passes the limit of {most_steps} steps");
    Error::limit(message, phrase!["give some of them IRIs, or raise ", Setting::MaxSteps])
}

/// What each of the conclusion's terms is to the join, and the ids of its IRIs and literals.
///
/// A blank node is a variable, and so is a triple term that holds one.
fn slots<'a>(
    conclusion: &'a Conclusion,
    identity: &mut Identity<'a>,
) -> Result<(Vec<Slot>, IdSet)> {
    let terms = &conclusion.terms;
    let mut slots = Vec::from_iter((0..terms.term_count()).map(Slot::Variable));
    let mut mentioned = Vec::new();
    // A triple term comes after its parts.
    for id in occurring(&conclusion.triples.iter().copied().collect(), terms).iter() {
        let parts = terms.parts(id).map(|it| it.map(|part: Id| slots[part as usize].constant()));
        let known = match parts {
            Some([Some(s), Some(p), Some(o)]) => identity.of_triple_term([s, p, o])?,
            None if terms.kind(id) != Kind::Blank => {
                let known = identity.of_text(terms.text(id))?;
                mentioned.push(known);
                known
            }
            _ => continue,
        };
        slots[id as usize] = Slot::Constant(known);
    }
    Ok((slots, mentioned.into_iter().collect()))
}

/// A goal for each triple, and one more for each triple term in it that is a variable.
fn goals(conclusion: &Conclusion, slots: &[Slot]) -> Vec<Goal> {
    let mut goals = Vec::new();
    for (source, triple) in conclusion.triples.iter().enumerate() {
        let atom = |triple: Triple| triple.map(|id| slots[id as usize]);
        goals.push(Goal { atom: atom(*triple), term: None, source });
        let mut object = triple[2];
        while let Slot::Variable(term) = slots[object as usize]
            && let Some(parts) = conclusion.terms.parts(object)
        {
            goals.push(Goal { atom: atom(parts), term: Some(term), source });
            object = parts[2];
        }
    }
    goals
}

struct Matcher<'a> {
    layers: &'a [&'a Tables],
    /// The insides of all triple terms.
    quoted: &'a Tables,
    dictionary: &'a Dictionary,
    planner: Planner,
    /// The steps that are left after the groups so far.
    limits: Limits<'a>,
}

impl<'a> Matcher<'a> {
    /// The sources of the goals that cannot be matched, in sets that each fail as a whole.
    fn failing(&mut self, group: &[Goal]) -> Result<Vec<BTreeSet<usize>>, Interrupted> {
        let conditions = self.conditions(group);
        let hopeless =
            group.iter().zip(&conditions).filter(|(_, it)| self.planner.is_unsatisfiable(it));
        let hopeless = BTreeSet::from_iter(hopeless.map(|(goal, _)| goal.source));
        if !hopeless.is_empty() {
            return Ok(hopeless.into_iter().map(|source| BTreeSet::from([source])).collect());
        }
        let mut solutions = self.planner.plan(conditions, []).solutions(self.limits);
        let is_matched = solutions.next_solution()?.is_some();
        self.limits.most_attempts -= solutions.attempts();
        if is_matched {
            return Ok(Vec::new());
        }
        Ok(vec![group.iter().map(|goal| goal.source).collect()])
    }

    /// The variables are numbered anew, so that a small group costs little in a large conclusion.
    fn conditions(&self, group: &[Goal]) -> Vec<Condition<'a>> {
        let mut numbers = HashMap::new();
        let mut number = |variable| {
            let next = numbers.len();
            *numbers.entry(variable).or_insert(next)
        };
        let Self { layers, quoted, dictionary, .. } = *self;
        let condition = |goal: &Goal| {
            let atom = goal.atom.map(|slot| match slot {
                Slot::Variable(variable) => Slot::Variable(number(variable)),
                Slot::Constant(_) => slot,
            });
            match goal.term.map(&mut number) {
                Some(term) => Condition::TripleTerm { term, parts: atom, quoted, dictionary },
                None => Condition::triple(atom, layers),
            }
        };
        group.iter().map(condition).collect()
    }
}
