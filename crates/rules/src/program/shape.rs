//! Chooses a kernel by the shape of a specialized rule. The rule's name plays no part.

use rdfs_reasoner_store::Id;
use rdfs_reasoner_store::join::Slot::{self, Constant};
use rdfs_reasoner_store::join::{Atom, Variable};
use rdfs_reasoner_store::vocab::TYPE;

use crate::rule::{Comparison, Test, atoms};

/// How a conclusion is computed. Every [`Slot`] in here is *fixed*: it is a constant, or a
/// variable that the schema premises bind. `x`, `y` and `z` stand for the other variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// The conclusion has one variable, so its values are worked out as a set.
    ForEach {
        selector: Selector,
        variable: Variable,
        conclusion: Atom,
    },
    /// `x from y` ⟹ `x to y`, or if inverse `y to x`
    Copy {
        from: Slot,
        to: Slot,
        is_inverse: bool,
    },
    /// `x p y . y p z` ⟹ `x p z`
    Transitive {
        predicate: Slot,
    },
    Siblings(Siblings),
    Replace(Replace),
    /// Any other shape, by the general join.
    Join {
        conclusions: Vec<Atom>,
    },
}

/// `x p z . y p z . x ≠ y` ⟹ `x relation y`, as in prp-ifp, or the same with `z` as the subject, as
/// in prp-fp. Further premises may ask for classes, as those of cls-maxqc3 do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Siblings {
    pub predicate: Slot,
    /// Where `x` and `y` stand.
    pub end: End,
    /// Both `x` and `y` are in each of these.
    pub member_classes: Vec<Slot>,
    /// `z` is in each of these.
    pub shared_classes: Vec<Slot>,
    pub relation: Id,
}

/// `a relation b`, and any triple with `a` at one end ⟹ that triple with `b` in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Replace {
    pub relation: Id,
    pub end: End,
    /// Whether neither `a` nor `b` may be a literal.
    pub spares_literals: bool,
}

/// The premises that give the values of `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Selector {
    /// `x a C₁ … x a Cₙ`
    Instances(Vec<Slot>),
    /// `x p y`, or `y p x`
    Column { predicate: Slot, end: End },
    /// `x p y`, or `y p x`, with a condition on `y`.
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
pub(crate) struct Shape<'a> {
    pub premises: &'a [Atom],
    pub tests: &'a [Test],
    /// The schema premises bind the variables below this number.
    pub schema_variables: usize,
}

impl Shape<'_> {
    /// The kernel for one atom of the head. `None` if only the general join will do.
    pub fn kernel(&self, conclusion: Atom) -> Option<Kernel> {
        let mut free = atoms::variables(&conclusion).filter(|&it| it >= self.schema_variables);
        let variable = free.next()?;
        if free.all(|other| other == variable) {
            let x = Slot::Variable(variable);
            let mut operands = self.tests.iter().flat_map(|test| test.operands);
            if !operands.all(|operand| operand == x || self.is_fixed(operand)) {
                return None;
            }
            let selector = self.selector(x)?;
            return Some(Kernel::ForEach { selector, variable, conclusion });
        }
        let [x, to, z] = conclusion;
        if !self.is_fixed(to) || !self.tests.is_empty() {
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

    /// The shapes that the rules of equality have. `conclusion` is the rule's whole head.
    pub fn equality_kernel(&self, conclusion: Atom) -> Option<Kernel> {
        let siblings = self.siblings(conclusion).map(Kernel::Siblings);
        siblings.or_else(|| self.replace(conclusion).map(Kernel::Replace))
    }

    fn siblings(&self, [x, relation, y]: Atom) -> Option<Siblings> {
        let [Test { comparison: Comparison::DifferentTerms, operands }] = *self.tests else {
            return None;
        };
        if operands != [x, y] && operands != [y, x] {
            return None;
        }
        let classes = |term| {
            Vec::from_iter(self.premises.iter().filter_map(|&premise| self.class_of(term, premise)))
        };
        let edge = |term| {
            let mut edges =
                self.premises.iter().filter_map(|&premise| self.edge_from(term, premise));
            edges.find(|&(_, _, other)| !self.is_fixed(other))
        };
        let (predicate, end, z) = edge(x).filter(|&of_x| edge(y) == Some(of_x))?;
        let (member_classes, shared_classes) = (classes(x), classes(z));
        let has_no_more =
            self.premises.len() == 2 + 2 * member_classes.len() + shared_classes.len();
        if !self.are_distinct(&[x, y, z]) || classes(y) != member_classes || !has_no_more {
            return None;
        }
        Some(Siblings {
            predicate,
            end,
            member_classes,
            shared_classes,
            relation: relation.constant()?,
        })
    }

    fn replace(&self, conclusion: Atom) -> Option<Replace> {
        let (&[first, second], 0) = (self.premises, self.schema_variables) else { return None };
        let (link, triple) =
            if self.are_distinct(&second) { (first, second) } else { (second, first) };
        let [a, Constant(relation), b] = link else { return None };
        let replaced = triple.map(|slot| if slot == a { b } else { slot });
        if !self.are_distinct(&triple) || !self.are_distinct(&conclusion) || conclusion != replaced
        {
            return None;
        }
        let end = match triple.iter().position(|&slot| slot == a)? {
            0 if a != b => End::Subject,
            2 if a != b => End::Object,
            _ => return None,
        };
        let not_literal = |term| Test { comparison: Comparison::NotLiteral, operands: [term; 2] };
        let spares_literals = self.tests == [not_literal(a), not_literal(b)];
        if !spares_literals && !self.tests.is_empty() {
            return None;
        }
        Some(Replace { relation, end, spares_literals })
    }

    /// How to find the values of `x` as a set, if the premises have a shape that allows it.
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
