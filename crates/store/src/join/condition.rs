//! What a join can ask of its variables.

use std::ops::Deref;
use std::sync::Arc;

use crate::vocab::TYPE;
use crate::{Dictionary, Id, IdSet, Quads, Tables};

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
    /// The atom is a triple of a named graph.
    Quad { atom: Atom, graph: Slot, quads: &'a Quads<'a> },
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

    /// The three slots of a triple, and then its graph or the triple term that it makes up.
    pub(super) fn slots(&self) -> [Option<Slot>; 4] {
        match *self {
            Self::Triple { atom: [s, p, o], .. } => [Some(s), Some(p), Some(o), None],
            Self::Quad { atom: [s, p, o], graph, .. } => [Some(s), Some(p), Some(o), Some(graph)],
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

    /// Gives each variable another number.
    pub fn renumber(&mut self, mut number: impl FnMut(Variable) -> Variable) {
        let (slots, last): (&mut [Slot], _) = match self {
            Self::Triple { atom, .. } => (atom, None),
            Self::Quad { atom, graph: Slot::Variable(graph), .. } => (atom, Some(graph)),
            Self::Quad { atom, .. } => (atom, None),
            Self::TripleTerm { term, parts, .. } => (parts, Some(term)),
            Self::Among { variable, .. } => (&mut [], Some(variable)),
            Self::Test { operands, .. } => (operands, None),
        };
        let variables = slots.iter_mut().filter_map(|slot| match slot {
            Slot::Variable(variable) => Some(variable),
            Slot::Constant(_) => None,
        });
        variables.chain(last).for_each(|variable| *variable = number(*variable));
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

    /// The variable and its set, if the condition only asks that the one be in the other.
    pub fn membership(&self) -> Option<(Variable, IdSet)> {
        let variable = self.variables().next().filter(|_| self.is_membership())?;
        Some((variable, IdSet::union_of(self.member_sets())))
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
