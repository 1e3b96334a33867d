//! Works out beforehand what it can of an expression: constants, regular expressions and patterns.

use rdfs_reasoner_store::join::Repeats;

use super::operator::{Expression, Pipeline};
use super::planner::{Place, Planner};
use crate::algebra::{Expression as Written, constant_regex};
use crate::error::{Stop, recover};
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
                    Expression::Call {
                        function: *function,
                        arguments: self.expressions(arguments, place)?,
                        regex,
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

    pub fn exists(&mut self, pipeline: Pipeline<'a>) -> Expression<'a> {
        self.exists_count += 1;
        Expression::Exists(self.exists_count - 1, pipeline)
    }
}
