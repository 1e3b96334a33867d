//! Works out beforehand what it can of an expression: constants, regular expressions and patterns.

use rdfs_reasoner_store::join::{Condition, Repeats};

use super::operator::{Expression, Operator, Pipeline};
use super::planner::{Place, Planner};
use crate::algebra::{Expression as Written, constant_regex};
use crate::error::{Stop, recover};
use crate::functions::Function;
use crate::limits::with_stack;
use crate::term::Term;
use crate::value::Value;

impl<'a> Planner<'a> {
    pub fn expression(
        &mut self,
        written: &'a Written,
        place: &Place,
    ) -> Result<Expression<'a>, Stop> {
        with_stack(|| {
            let mut one = |operand| self.expression(operand, place);
            Ok(match written {
                Written::Variable(variable) => Expression::Variable(*variable),
                Written::Bound(variable) => Expression::Bound(*variable),
                Written::Constant(text) => Expression::Constant(
                    Term::from_text(&**text, self.context.dictionary),
                    Value::from_constant(text),
                ),
                Written::Not(operand) => Expression::Not(one(operand)?.into()),
                Written::Or(all) => Expression::Or(self.expressions(all, place)?),
                Written::And(all) => Expression::And(self.expressions(all, place)?),
                Written::Coalesce(all) => Expression::Coalesce(self.expressions(all, place)?),
                Written::Compare(comparison, sides) => {
                    Expression::Compare(*comparison, [one(&sides[0])?, one(&sides[1])?].into())
                }
                Written::If(all) => {
                    Expression::If([one(&all[0])?, one(&all[1])?, one(&all[2])?].into())
                }
                Written::Arithmetic(first, rest) => {
                    let first = one(first)?.into();
                    let rest =
                        rest.iter().map(|(operator, operand)| Ok((*operator, one(operand)?)));
                    Expression::Arithmetic(first, rest.collect::<Result<_, Stop>>()?)
                }
                Written::In(first, others) => {
                    let (first, others) = (one(first)?.into(), self.expressions(others, place)?);
                    let terms = others.iter().map(|other| match other {
                        Expression::Constant(term, value) if value.equals_only_itself() => {
                            Some(term.clone())
                        }
                        _ => None,
                    });
                    Expression::In { first, terms: terms.collect(), others }
                }
                Written::Call(function, arguments) => {
                    let mut regex = None;
                    if let Some((pattern, flags)) = constant_regex(*function, arguments) {
                        self.context.check()?;
                        regex = recover(self.context.environment.regex(&pattern, &flags))?;
                    }
                    match (*function, regex) {
                        (Function::Regex, Some(regex)) => Expression::Matches(
                            self.expression(&arguments[0], place)?.into(),
                            regex,
                        ),
                        (function, regex) => Expression::Call {
                            function,
                            arguments: self.expressions(arguments, place)?,
                            regex,
                        },
                    }
                }
                Written::Exists(group) => {
                    let place = Place { repeats: Repeats::Skipped, ..place.substituting() };
                    let pipeline = self.branch(group, false, place)?;
                    self.exists(pipeline)
                }
            })
        })
    }

    fn expressions(
        &mut self,
        all: &'a [Written],
        place: &Place,
    ) -> Result<Vec<Expression<'a>>, Stop> {
        all.iter().map(|written| self.expression(written, place)).collect()
    }

    /// An expression that tests whether the pipeline has a solution. One that only asks for
    /// membership in a set, such as `?x a :C`, becomes a look-up in its bitmap.
    pub fn exists(&mut self, pipeline: Pipeline<'a>) -> Expression<'a> {
        if let [Operator::Match(matcher)] = &pipeline[..]
            && let ([condition], [(_, variable)]) = (&matcher.conditions[..], &matcher.given[..])
            && let Some((_, terms)) = condition.membership()
        {
            return Expression::Member(*variable, terms);
        }
        self.exists_count += 1;
        Expression::Exists(self.exists_count - 1, pipeline)
    }

    /// Adds a filter. If it tests membership in one set, and the operator before it starts by
    /// scanning another, the two sets are intersected or subtracted now and no filter is needed.
    pub fn push_filter(&mut self, filter: Expression<'a>, out: &mut Pipeline<'a>) {
        let (test, is_negated) = match &filter {
            Expression::Not(test) => (&**test, true),
            test => (test, false),
        };
        if let (Expression::Member(variable, members), Some(Operator::Match(matcher))) =
            (test, out.last_mut())
            && matcher.given.is_empty()
            && matcher.perhaps_given.is_empty()
            && let Some((number, mut terms)) = matcher.conditions[0].membership()
            && matcher.wanted.contains(&(number, *variable))
        {
            if is_negated {
                terms.subtract(members);
            } else {
                terms = terms.intersection(members);
            }
            matcher.conditions[0] = Condition::Among { variable: number, terms };
            // If nothing else reads the variable, its values can now be counted unseen.
            self.uses[*variable as usize] -= 1;
            if self.uses[*variable as usize] == matcher.uses[number] {
                matcher.wanted.retain(|(other, _)| *other != number);
            }
        } else {
            out.push(Operator::Filter(filter));
        }
    }
}
