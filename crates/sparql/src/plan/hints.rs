//! What a filter tells of a variable's value, so that a pattern can look that up and not scan.

use rdfs_reasoner_store::{Dictionary, IdSet};

use crate::algebra::{Comparison, Element, Expression, Variable};
use crate::value::Value;

/// The filter passes only if the variable equals the expression. It is still applied.
#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub variable: Variable,
    pub value: &'a Expression,
    pub is_same_term: bool,
}

/// The two ways to read `a = b` or `sameTerm(a, b)`, as far as a side is a variable.
pub fn equations(filter: &Expression) -> Vec<Equation<'_>> {
    let Expression::Compare(comparison @ (Comparison::Equal | Comparison::SameTerm), sides) =
        filter
    else {
        return Vec::new();
    };
    let is_same_term = *comparison == Comparison::SameTerm;
    let equation = |at: usize| {
        Some(Equation { variable: sides[at].as_variable()?, value: &sides[1 - at], is_same_term })
    };
    [0, 1].into_iter().filter_map(equation).collect()
}

/// The terms of the dictionary that a filter such as `?x IN (:a, :b)` lets its variable be.
pub fn allowed_terms(filter: &Expression, dictionary: &Dictionary) -> Option<(Variable, IdSet)> {
    let alternatives =
        if let Expression::Or(all) = filter { all } else { std::slice::from_ref(filter) };
    let mut choices = Vec::new();
    for alternative in alternatives {
        if let Expression::In(first, others) = alternative {
            let variable = first.as_variable()?;
            choices.extend(others.iter().map(|value| Equation {
                variable,
                value,
                is_same_term: false,
            }));
        } else {
            choices.push(*equations(alternative).first()?);
        }
    }
    let (variable, mut terms) = (choices.first()?.variable, Vec::new());
    for choice in choices {
        let Expression::Constant(text) = choice.value else { return None };
        if choice.variable != variable
            || !choice.is_same_term && !Value::from_text(text).equals_only_itself()
        {
            return None;
        }
        terms.extend(dictionary.find_text(text));
    }
    Some((variable, terms.into_iter().collect()))
}

/// The variable of a filter `!BOUND(?x)`, if that says just that one `OPTIONAL` has no match. This
/// is how negation was written before `NOT EXISTS`.
pub fn negated_optional(filter: &Expression, elements: &[Element]) -> Option<Variable> {
    let Expression::Not(operand) = filter else { return None };
    let Expression::Bound(variable) = **operand else { return None };
    let mut binders = elements.iter().filter(|element| element.scope().possible.contains(variable));
    match (binders.next()?, binders.next()) {
        (Element::Optional(group), None) if group.scope.certain.contains(variable) => {
            Some(variable)
        }
        _ => None,
    }
}
