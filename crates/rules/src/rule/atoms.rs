//! Matching atoms against triples.

use rdfs_reasoner_store::join::{Atom, Slot, Variable};
use rdfs_reasoner_store::{Id, Pattern, Triple};
use smallvec::SmallVec;

/// The value of each variable of a rule, as far as it is known.
pub type Binding = SmallVec<[Option<Id>; 8]>;

pub const ANY_TRIPLE: Atom = [Slot::Variable(0), Slot::Variable(1), Slot::Variable(2)];

pub fn variables(atom: &Atom) -> impl Iterator<Item = Variable> + use<> {
    (*atom).into_iter().filter_map(Slot::variable)
}

/// The atom with each bound variable replaced by its value.
pub fn substitute(atom: &Atom, binding: &[Option<Id>]) -> Atom {
    atom.map(|slot| substitute_slot(slot, binding))
}

pub fn substitute_slot(slot: Slot, binding: &[Option<Id>]) -> Slot {
    let value = slot.variable().and_then(|variable| *binding.get(variable)?);
    value.map_or(slot, Slot::Constant)
}

/// What a triple must look like to be an instance of the atom.
pub fn pattern(atom: &Atom, binding: &[Option<Id>]) -> Pattern {
    substitute(atom, binding).map(Slot::constant)
}

/// The triple that the atom stands for, if all of its variables are bound.
pub fn instance(atom: &Atom, binding: &[Option<Id>]) -> Option<Triple> {
    let [subject, predicate, object] = pattern(atom, binding);
    Some([subject?, predicate?, object?])
}

/// Whether no position has a different constant in the two.
#[inline]
pub fn may_match(atom: &Atom, pattern: Pattern) -> bool {
    atom.iter().zip(pattern).all(|(slot, term)| match (slot.constant(), term) {
        (Some(constant), Some(term)) => constant == term,
        _ => true,
    })
}

/// Extends the binding so that the atom has the pattern's terms, if that is possible.
pub fn unify(atom: &Atom, pattern: Pattern, mut binding: Binding) -> Option<Binding> {
    for (slot, term) in atom.iter().zip(pattern) {
        let Some(term) = term else { continue };
        let value = match *slot {
            Slot::Constant(constant) => constant,
            Slot::Variable(variable) => *binding[variable].get_or_insert(term),
        };
        if value != term {
            return None;
        }
    }
    Some(binding)
}
