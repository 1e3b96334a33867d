//! What a join can ask of its variables.

use std::ops::Deref;
use std::sync::Arc;

use crate::vocab::TYPE;
use crate::{Dictionary, Id, IdSet, Tables};

/// The variables of a join are numbered from 0.
pub type Variable = usize;

/// One position of an [`Atom`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Constant(Id),
    Variable(Variable),
}

/// A triple that may have variables in it.
pub type Atom = [Slot; 3];

impl Slot {
    #[inline]
    pub fn constant(self) -> Option<Id> {
        match self {
            Self::Constant(id) => Some(id),
            Self::Variable(_) => None,
        }
    }

    #[inline]
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Constant(_) => None,
            Self::Variable(variable) => Some(variable),
        }
    }

    /// The term in this position, given a value for each variable.
    #[inline]
    pub fn value(self, values: &[Id]) -> Id {
        match self {
            Self::Constant(id) => id,
            Self::Variable(variable) => values[variable],
        }
    }
}

/// The sets of triples that an atom is matched in.
#[derive(Clone, Copy)]
pub enum Layers<'a> {
    Many(&'a [&'a Tables]),
    One([&'a Tables; 1]),
}

impl<'a> Deref for Layers<'a> {
    type Target = [&'a Tables];

    #[inline]
    fn deref(&self) -> &[&'a Tables] {
        match self {
            Self::Many(layers) => layers,
            Self::One(layer) => layer,
        }
    }
}

/// One thing that a solution must satisfy.
#[derive(Clone)]
pub enum Condition<'a> {
    /// The atom is a triple of one of the layers.
    Triple { atom: Atom, layers: Layers<'a> },
    /// `term` is a triple term with these parts. `quoted` has the parts of every triple term.
    TripleTerm { term: Variable, parts: Atom, quoted: &'a Tables, dictionary: &'a Dictionary },
    /// The variable is one of these terms.
    Among { variable: Variable, terms: IdSet },
    /// Two terms pass a test. Other conditions must bind its variables.
    Test { operands: [Slot; 2], holds: Arc<dyn Fn(Id, Id) -> bool + Send + Sync + 'a> },
}

impl<'a> Condition<'a> {
    pub fn triple(atom: Atom, layers: &'a [&'a Tables]) -> Self {
        Self::Triple { atom, layers: Layers::Many(layers) }
    }

    /// The three slots that a candidate fills, and then the triple term that they make up.
    pub(super) fn slots(&self) -> [Option<Slot>; 4] {
        match *self {
            Self::Triple { atom: [s, p, o], .. } => [Some(s), Some(p), Some(o), None],
            Self::TripleTerm { term, parts: [s, p, o], .. } => {
                [Some(s), Some(p), Some(o), Some(Slot::Variable(term))]
            }
            Self::Among { variable, .. } => [Some(Slot::Variable(variable)), None, None, None],
            Self::Test { operands: [a, b], .. } => [Some(a), Some(b), None, None],
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        self.slots().into_iter().flatten().filter_map(Slot::variable)
    }

    /// Whether the condition only asks that one variable be in a set which is kept as a bitmap.
    pub(super) fn is_membership(&self) -> bool {
        matches!(
            self,
            Self::Among { .. }
                | Self::Triple {
                    atom: [Slot::Variable(_), Slot::Constant(TYPE), Slot::Constant(_)],
                    ..
                }
        )
    }

    /// The sets of a condition of [membership](Self::is_membership). Any one of them will do.
    pub(super) fn member_sets(&self) -> Vec<&IdSet> {
        match self {
            Self::Among { terms, .. } => vec![terms],
            Self::Triple { atom: [.., Slot::Constant(class)], layers } => {
                layers.iter().filter_map(|layer| layer.instances(*class)).collect()
            }
            _ => Vec::new(),
        }
    }
}
