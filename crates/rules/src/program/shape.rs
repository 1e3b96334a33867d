//! Chooses a kernel by the shape of a specialized rule. The rule's name plays no part.

use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::join::{Atom, Variable};
use rdfs_reasoner_store::vocab::TYPE;

use crate::rule::atoms;

/// How a conclusion is computed. Every [`Slot`] in here is *fixed*: it is a constant, or a
/// variable that the schema premises bind. `x`, `y` and `z` stand for the other variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// The conclusion has one variable, so its values are worked out as a set.
    ForEach { selector: Selector, variable: Variable, conclusion: Atom },
    /// `x from y` ⟹ `x to y`, or if inverse `y to x`
    Copy { from: Slot, to: Slot, is_inverse: bool },
    /// `x p y . y p z` ⟹ `x p z`
    Transitive { predicate: Slot },
    /// Any other shape, by the general join.
    Join { conclusions: Vec<Atom> },
}

/// The premises that give the values of `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Selector {
    /// `x a C₁ … x a Cₙ`
    Instances(Vec<Slot>),
    /// `x p y`, or `y p x`
    Column { predicate: Slot, end: End },
    /// The same, with a condition on `y`.
    Related { predicate: Slot, end: End, neighbour: Neighbour },
    /// `x` is at this position of any triple.
    Anywhere(usize),
}

/// Where `x` stands in a premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Subject,
    Object,
}

/// What is at the other end from `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neighbour {
    Term(Slot),
    InstanceOf(Slot),
}

/// The premises that are left once the schema premises are joined.
pub(super) struct Shape<'a> {
    pub premises: &'a [Atom],
    /// The schema premises bind the variables below this number.
    pub schema_variables: usize,
}

impl Shape<'_> {
    /// `None` if only the general join will do.
    pub fn kernel(&self, conclusion: Atom) -> Option<Kernel> {
        let mut free = atoms::variables(&conclusion).filter(|&it| it >= self.schema_variables);
        let variable = free.next()?;
        if free.all(|other| other == variable) {
            let selector = self.selector(Slot::Variable(variable))?;
            return Some(Kernel::ForEach { selector, variable, conclusion });
        }
        let [x, to, z] = conclusion;
        if !self.is_fixed(to) {
            return None;
        }
        match *self.premises {
            [[s, from, o]] if self.is_fixed(from) && ([s, o] == [x, z] || [s, o] == [z, x]) => {
                Some(Kernel::Copy { from, to, is_inverse: s == z })
            }
            [first, second] => [[first, second], [second, first]].into_iter().find_map(|pair| {
                let y = pair[0][2];
                let is_chain = pair == [[x, to, y], [y, to, z]] && self.are_distinct(&[x, y, z]);
                is_chain.then_some(Kernel::Transitive { predicate: to })
            }),
            _ => None,
        }
    }

    fn selector(&self, x: Slot) -> Option<Selector> {
        let classes: Option<Vec<Slot>> =
            self.premises.iter().map(|&premise| self.class_of(x, premise)).collect();
        if let Some(classes) = classes {
            return Some(Selector::Instances(classes));
        }
        match *self.premises {
            [premise] if self.are_distinct(&premise) => {
                premise.iter().position(|&slot| slot == x).map(Selector::Anywhere)
            }
            [premise] => {
                let (predicate, end, y) = self.edge_from(x, premise)?;
                if self.is_fixed(y) {
                    return Some(Selector::Related {
                        predicate,
                        end,
                        neighbour: Neighbour::Term(y),
                    });
                }
                Some(Selector::Column { predicate, end })
            }
            [first, second] => [(first, second), (second, first)].into_iter().find_map(|pair| {
                let (predicate, end, y) = self.edge_from(x, pair.0)?;
                let class = self.class_of(y, pair.1).filter(|_| !self.is_fixed(y))?;
                Some(Selector::Related { predicate, end, neighbour: Neighbour::InstanceOf(class) })
            }),
            _ => None,
        }
    }

    /// The class, if the premise is `x a C`.
    fn class_of(&self, x: Slot, [subject, predicate, class]: Atom) -> Option<Slot> {
        (subject == x && predicate == Constant(TYPE) && self.is_fixed(class)).then_some(class)
    }

    /// If the premise links `x` to something else by a fixed predicate: that predicate, the end
    /// that `x` is at, and the other end.
    fn edge_from(&self, x: Slot, [subject, predicate, object]: Atom) -> Option<(Slot, End, Slot)> {
        if !self.is_fixed(predicate) || subject == object {
            None
        } else if subject == x {
            Some((predicate, End::Subject, object))
        } else if object == x {
            Some((predicate, End::Object, subject))
        } else {
            None
        }
    }

    fn is_fixed(&self, slot: Slot) -> bool {
        slot.variable().is_none_or(|variable| variable < self.schema_variables)
    }

    /// Whether the slots are three different variables, none of them fixed.
    fn are_distinct(&self, slots @ &[a, b, c]: &[Slot; 3]) -> bool {
        a != b && b != c && a != c && !slots.iter().any(|&slot| self.is_fixed(slot))
    }
}
