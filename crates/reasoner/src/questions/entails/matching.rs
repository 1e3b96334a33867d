//! Finds values for a group's blank nodes, by backtracking on a stack of its own.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_io::{Setting, phrase};
use rdfs_reasoner_store::{Dictionary, Id, Pattern, Table, Tables, Triple};

use super::plan;
use crate::{Cancellation, Error, Result};

/// Matches are counted up to here, to tell the selective atoms from the others.
const MOST_COUNTED: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Constant(Id),
    /// A blank node, or a triple term that holds one, by its id in the conclusion.
    Variable(Id),
}

impl Slot {
    pub fn constant(self) -> Option<Id> {
        if let Self::Constant(id) = self { Some(id) } else { None }
    }
}

/// A triple that must hold, or else that must be the inside of `term`.
#[derive(Clone, Copy)]
pub(super) struct Atom {
    pub slots: [Slot; 3],
    pub term: Option<Id>,
    /// Which triple of the conclusion it comes from.
    pub source: usize,
}

impl Atom {
    pub fn variables(&self) -> impl Iterator<Item = Id> + use<> {
        let variables =
            self.slots.map(|slot| if let Slot::Variable(id) = slot { Some(id) } else { None });
        variables.into_iter().chain([self.term]).flatten()
    }
}

type Candidates<'a> = Box<dyn Iterator<Item = Triple> + 'a>;

pub(super) struct Matcher<'a> {
    layers: &'a [&'a Tables],
    /// The insides of all triple terms.
    quoted: &'a Tables,
    dictionary: &'a Dictionary,
    /// Each bound variable's value, and the level that bound it.
    bindings: Vec<Option<(Id, usize)>>,
    counts: HashMap<(Pattern, bool), usize>,
    /// By predicate, whether from the subject, and whether inside a triple term.
    fan_outs: HashMap<(Id, bool, bool), u64>,
    steps: u64,
    limits: &'a Limits,
}

/// What ends a search early.
pub(super) struct Limits {
    pub most_steps: u64,
    pub cancellation: Cancellation,
}

struct Level<'a> {
    candidates: Candidates<'a>,
    /// The earlier levels whose choice could be why this one has no match.
    conflicts: BTreeSet<usize>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        layers: &'a [&'a Tables],
        quoted: &'a Tables,
        dictionary: &'a Dictionary,
        variables: usize,
        limits: &'a Limits,
    ) -> Self {
        Self {
            layers,
            quoted,
            dictionary,
            bindings: vec![None; variables],
            counts: HashMap::new(),
            fan_outs: HashMap::new(),
            steps: 0,
            limits,
        }
    }

    /// The sources of the atoms that cannot be matched, in sets that each fail as a whole.
    pub fn failing(&mut self, group: &[Atom]) -> Result<Vec<BTreeSet<usize>>> {
        let hopeless = BTreeSet::from_iter(
            group.iter().filter(|atom| self.count(atom) == 0).map(|atom| atom.source),
        );
        if !hopeless.is_empty() {
            return Ok(hopeless.into_iter().map(|source| BTreeSet::from([source])).collect());
        }
        let ordered = plan::order(group, |atom, bound| self.fan_out(atom, bound));
        let is_matched = self.search(&ordered)?;
        Ok(Vec::from_iter((!is_matched).then(|| group.iter().map(|atom| atom.source).collect())))
    }

    fn count(&mut self, atom: &Atom) -> usize {
        let key = (atom.slots.map(Slot::constant), atom.term.is_some());
        let count = self
            .counts
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.candidates(atom).take(MOST_COUNTED).count());
        self.counts.insert(key, count);
        count
    }

    /// About how many matches the atom has for given values of the `bound` variables.
    fn fan_out(&mut self, atom: &Atom, bound: &HashSet<Id>) -> u64 {
        let [subject, _, object] =
            atom.slots.map(|slot| matches!(slot, Slot::Variable(it) if bound.contains(&it)));
        match atom.slots[1] {
            _ if atom.variables().all(|it| bound.contains(&it))
                || atom.term.is_some_and(|it| bound.contains(&it)) =>
            {
                0
            }
            Slot::Constant(predicate) if subject || object => {
                let layers = if atom.term.is_some() { &[self.quoted] } else { self.layers };
                *self.fan_outs.entry((predicate, subject, atom.term.is_some())).or_insert_with(
                    || {
                        let tables = layers.iter().filter_map(|layer| layer.table(predicate));
                        let known_ends = |table: Table<'_>| {
                            if subject { table.subjects() } else { table.objects() }.len()
                        };
                        tables
                            .map(|table| table.triple_count().div_ceil(known_ends(table)))
                            .sum::<u64>()
                            .min(MOST_COUNTED as u64)
                    },
                )
            }
            _ => self.count(atom) as u64,
        }
    }

    fn value(&self, variable: Id) -> Option<Id> {
        self.bindings[variable as usize].map(|(value, _)| value)
    }

    fn candidates(&self, atom: &Atom) -> Candidates<'a> {
        let pattern = atom.slots.map(|slot| match slot {
            Slot::Constant(id) => Some(id),
            Slot::Variable(variable) => self.value(variable),
        });
        match atom.term.map(|term| self.value(term)) {
            None => Box::new(
                self.layers
                    .iter()
                    .flat_map(move |layer| -> Candidates<'a> { Box::new(layer.matching(pattern)) }),
            ),
            Some(None) => Box::new(self.quoted.matching(pattern)),
            Some(Some(term)) => Box::new(self.dictionary.parts(term).into_iter()),
        }
    }

    /// At a dead end it jumps back to the last level that has a part in it, so that branches
    /// which have nothing to do with each other are not tried in every combination.
    fn search(&mut self, atoms: &[Atom]) -> Result<bool> {
        let mut levels: Vec<Level<'a>> = Vec::new();
        while let Some(atom) = atoms.get(levels.len()) {
            let conflicts =
                atom.variables().filter_map(|it| Some(self.bindings[it as usize]?.1)).collect();
            levels.push(Level { candidates: self.candidates(atom), conflicts });
            while !self.advance(&atoms[levels.len() - 1], &mut levels)? {
                let mut conflicts = levels.pop().map(|level| level.conflicts).unwrap_or_default();
                let Some(culprit) = conflicts.pop_last() else { return Ok(false) };
                (culprit + 1..levels.len()).for_each(|level| self.unbind(&atoms[level], level));
                levels.truncate(culprit + 1);
                levels[culprit].conflicts.extend(conflicts);
            }
        }
        Ok(true)
    }

    /// Binds the last level's atom to its next candidate that fits.
    fn advance(&mut self, atom: &Atom, levels: &mut [Level<'a>]) -> Result<bool> {
        let level = levels.len() - 1;
        loop {
            self.unbind(atom, level);
            self.steps += 1;
            self.limits.cancellation.check()?;
            if self.steps > self.limits.most_steps {
                let message = format!(
                    "matching the conclusion's blank nodes passes the limit of {} steps",
                    self.limits.most_steps
                );
                return Err(Error::limit(
                    message,
                    phrase!["give some of them IRIs, or raise ", Setting::MaxSteps],
                ));
            }
            let Some(triple) = levels[level].candidates.next() else { return Ok(false) };
            let whole = atom.term.and_then(|term| {
                Some((Slot::Variable(term), self.dictionary.find_triple_term(triple)?))
            });
            let fits = |(slot, id): (Slot, Id)| match slot {
                Slot::Constant(constant) => constant == id,
                Slot::Variable(variable) => {
                    self.bindings[variable as usize].get_or_insert((id, level)).0 == id
                }
            };
            if atom.slots.into_iter().zip(triple).chain(whole).all(fits) {
                return Ok(true);
            }
        }
    }

    fn unbind(&mut self, atom: &Atom, level: usize) {
        atom.variables().for_each(|it| {
            _ = self.bindings[it as usize].take_if(|(_, bound_at)| *bound_at == level)
        });
    }
}
