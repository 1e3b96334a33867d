//! What a filter tells of a variable's value, so that a pattern can look that up and not scan.

use rdfs_reasoner_store::{Dictionary, IdSet};

use crate::algebra::{Comparison, Element, Expression, Variable};
use crate::value::Value;

/// The two sides of `a = b` or `sameTerm(a, b)`, either way round.
pub fn equations(filter: &Expression) -> Vec<[&Expression; 2]> {
    match filter {
        Expression::Compare(Comparison::Equal | Comparison::SameTerm, sides) => {
            vec![[&sides[0], &sides[1]], [&sides[1], &sides[0]]]
        }
        _ => Vec::new(),
    }
}

/// The terms of the dictionary that a filter such as `?x IN (:a, :b)` lets its variable be.
pub fn allowed_terms(filter: &Expression, dictionary: &Dictionary) -> Option<(Variable, IdSet)> {
    let alternatives =
        if let Expression::Or(all) = filter { all } else { std::slice::from_ref(filter) };
    let (mut variable, mut terms) = (None, Vec::new());
    for alternative in alternatives {
        let (first, others) = match alternative {
            Expression::In(first, others) => (&**first, others.as_slice()),
            _ => {
                let mut sides = equations(alternative).into_iter();
                sides
                    .find(|[it, _]| it.as_variable().is_some())
                    .map(|[a, b]| (a, std::slice::from_ref(b)))?
            }
        };
        if *variable.get_or_insert(first.as_variable()?) != first.as_variable()? {
            return None;
        }
        let is_same_term = matches!(alternative, Expression::Compare(Comparison::SameTerm, _));
        for other in others {
            let Expression::Constant(text) = other else { return None };
            if !is_same_term && !Value::from_text(text).equals_only_itself() {
                return None;
            }
            terms.extend(dictionary.find_text(text));
        }
    }
    Some((variable?, terms.into_iter().collect()))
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
