//! What a filter tells of a variable's value, so that a pattern can look that up and not scan.

use hashbrown::HashMap;
use rdfs_reasoner_store::{Dictionary, IdSet};

use crate::algebra::{Comparison, Element, Expression, Variable, Variables};
use crate::value::Value;

/// A filter `a = b` or `sameTerm(a, b)`.
#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub sides: [&'a Expression; 2],
    pub is_same_term: bool,
}

/// The filter as an equation, either way round. A side is planned once for a join and once more for
/// the filter, which cannot be done with the pattern of an `EXISTS`.
pub fn equations(filter: &Expression) -> Vec<Equation<'_>> {
    match filter {
        Expression::Compare(comparison @ (Comparison::Equal | Comparison::SameTerm), sides)
            if !filter.has_pattern() =>
        {
            let ([a, b], is_same_term) = (&**sides, *comparison == Comparison::SameTerm);
            [[a, b], [b, a]].map(|sides| Equation { sides, is_same_term }).into()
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
                let mut sides = equations(alternative).into_iter().map(|it| it.sides);
                sides
                    .find(|[it, _]| it.as_variable().is_some())
                    .map(|[a, b]| (a, std::slice::from_ref(b)))?
            }
        };
        let compared = first.as_variable()?;
        if *variable.get_or_insert(compared) != compared {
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

/// The variables that are unbound just if one `OPTIONAL` has no match. `binders` tells how many of
/// the elements may bind each.
pub fn witnesses(elements: &[Element], binders: &HashMap<Variable, usize>) -> Variables {
    let optionals = elements.iter().filter_map(|element| match element {
        Element::Optional(group) => Some(group.scope.certain.iter()),
        _ => None,
    });
    optionals.flatten().filter(|variable| binders[variable] == 1).collect()
}

/// The variable of a filter `!BOUND(?x)`. This is how negation was written before `NOT EXISTS`.
pub fn unbound_variable(filter: &Expression) -> Option<Variable> {
    let Expression::Not(operand) = filter else { return None };
    if let Expression::Bound(variable) = **operand { Some(variable) } else { None }
}
