//! Evaluates expressions on the solution at hand.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use rdfs_reasoner_store::Kind;
use smallvec::SmallVec;

use super::cursor::Start;
use super::evaluation::Evaluation;
use crate::algebra::Comparison;
use crate::error::{Failure, Stop, recover};
use crate::functions::{Function, call, search};
use crate::limits::{MOST_TERM_BYTES, with_stack};
use crate::plan::{Expression, Pipeline};
use crate::regex::Regex;
use crate::term::{Cell, Term};
use crate::value::Value;

/// So many bytes of an operand count as one step.
const BYTES_PER_STEP: usize = 16;

impl<'a> Evaluation<'a> {
    /// Whether a filter passes.
    #[inline]
    pub(super) fn holds(&mut self, condition: &Expression<'a>) -> Result<bool, Stop> {
        self.forget_labels();
        Ok(recover(self.truth(condition))? == Some(true))
    }

    /// `None` if the expression is an error.
    #[inline]
    pub(super) fn term(&mut self, expression: &Expression<'a>) -> Result<Cell, Stop> {
        if let Some(cell) = self.plain_term(expression) {
            return Ok(cell.cloned());
        }
        Ok(recover(self.value(expression))?
            .map(|it| Term::from_value(&it, self.context.dictionary)))
    }

    /// Starts a new solution, in which `BNODE` of the same string gives another node.
    #[inline]
    pub(super) fn forget_labels(&mut self) {
        if !self.labels.is_empty() {
            self.labels.clear();
        }
    }

    /// The term of a variable or a constant, which takes no computing. It is `Some(None)` for an
    /// unbound variable, and `None` for any other expression.
    #[inline]
    fn plain_term<'t>(&'t self, expression: &'t Expression<'a>) -> Option<Option<&'t Term>> {
        match expression {
            Expression::Variable(variable) => Some(self.solution.get(*variable).as_ref()),
            Expression::Constant(term, _) => Some(Some(term)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn value(&mut self, expression: &Expression<'a>) -> Result<Value<'a>, Failure> {
        match expression {
            Expression::Variable(variable) => match *self.solution.get(*variable) {
                Some(Term::Stored(id)) => {
                    let text = self.context.dictionary.text(id);
                    self.spend(1 + text.len() / BYTES_PER_STEP)?;
                    Ok(if text.is_empty() {
                        Term::Stored(id).value(self.context.dictionary)
                    } else {
                        Value::from_text(text)
                    })
                }
                _ => self.computed(expression),
            },
            _ => self.computed(expression),
        }
    }

    /// As [`Self::compute`], with the checks of the stack, the size and the clock.
    fn computed(&mut self, expression: &Expression<'a>) -> Result<Value<'a>, Failure> {
        let value = with_stack(|| self.compute(expression));
        let size = value.as_ref().map_or(0, Value::size);
        if size > MOST_TERM_BYTES {
            return Err(Stop::TermTooLong.into());
        }
        self.spend(1 + size / BYTES_PER_STEP)?;
        value
    }

    /// As [`Self::value`], without a copy of a constant.
    #[inline]
    fn operand<'e>(
        &mut self,
        expression: &'e Expression<'a>,
    ) -> Result<Cow<'e, Value<'a>>, Failure> {
        match expression {
            Expression::Constant(_, value) => Ok(Cow::Borrowed(value)),
            _ => self.value(expression).map(Cow::Owned),
        }
    }

    fn compute(&mut self, expression: &Expression<'a>) -> Result<Value<'a>, Failure> {
        match expression {
            Expression::Variable(variable) => Ok(self
                .solution
                .get(*variable)
                .as_ref()
                .ok_or(Failure::Type)?
                .value(self.context.dictionary)),
            Expression::Constant(_, value) => Ok(value.clone()),
            Expression::Call { function, arguments, regex } => {
                self.call(*function, arguments, regex.as_ref())
            }
            Expression::Arithmetic(first, rest) => {
                let mut value = self.value(first)?;
                for (operator, operand) in rest {
                    value = value.apply(*operator, &*self.operand(operand)?)?;
                    self.spend(value.size() / BYTES_PER_STEP)?;
                }
                Ok(value)
            }
            Expression::If(operands) => {
                let is_true = self.truth(&operands[0])?;
                self.value(&operands[if is_true { 1 } else { 2 }])
            }
            Expression::Coalesce(operands) => {
                let mut values = operands.iter().map(|operand| self.value(operand));
                values
                    .find(|value| !matches!(value, Err(Failure::Type)))
                    .unwrap_or(Err(Failure::Type))
            }
            Expression::JoinKey(operand) => self.value(operand).map(Value::into_join_key),
            Expression::RoundingKey(operand, side) => {
                self.value(operand)?.rounding_key(*side).ok_or(Failure::Type)
            }
            _ => self.truth(expression).map(Value::Boolean),
        }
    }

    /// The effective boolean value.
    fn truth(&mut self, expression: &Expression<'a>) -> Result<bool, Failure> {
        let mut inner = |operand| with_stack(|| self.truth(operand));
        match expression {
            Expression::Not(operand) => inner(operand).map(|is_true| !is_true),
            Expression::Or(operands) => any(operands.iter().map(inner)),
            Expression::And(operands) => {
                any(operands.iter().map(|it| Ok(!inner(it)?))).map(|it| !it)
            }
            Expression::Bound(variable) => Ok(self.solution.get(*variable).is_some()),
            Expression::Member(variable, terms) => Ok(
                matches!(self.solution.get(*variable), Some(Term::Stored(id)) if terms.contains(*id)),
            ),
            Expression::Matches(text, regex) => {
                let text = self.value(text)?;
                self.search(regex, text, None)?.is_true()
            }
            Expression::Exists(number, pipeline) => Ok(self.exists(*number, pipeline)?),
            Expression::Compare(comparison, sides) => self.compare(*comparison, sides),
            Expression::In { others, .. } if others.is_empty() => Ok(false),
            Expression::In { first, others, terms } => {
                if let (Some(terms), Some(Some(term))) = (terms, self.plain_term(first))
                    && self.equals_only_itself(term)
                {
                    return Ok(terms.contains(term));
                }
                let first = self.value(first)?;
                any(others.iter().map(|other| first.equals(&self.value(other)?)))
            }
            _ => self.value(expression)?.is_true(),
        }
    }

    /// As [`Value::equals_only_itself`], without reading the term's text.
    #[inline]
    fn equals_only_itself(&self, term: &Term) -> bool {
        matches!(
            term.kind(self.context.dictionary),
            Kind::Iri | Kind::Membership | Kind::Blank | Kind::String
        )
    }

    #[inline]
    fn compare(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Expression<'a>; 2],
    ) -> Result<bool, Failure> {
        use Comparison::*;
        if matches!(comparison, Equal | NotEqual | SameTerm)
            && let (Some(Some(a)), Some(Some(b))) = (self.plain_term(left), self.plain_term(right))
            && (comparison == SameTerm || self.equals_only_itself(a) && self.equals_only_itself(b))
        {
            return Ok((a == b) != (comparison == NotEqual));
        }
        let (a, b) = (self.operand(left)?, self.operand(right)?);
        let is = |test: fn(Ordering) -> bool| Ok(a.compare(&b)?.is_some_and(test));
        match comparison {
            SameTerm => Ok(a.is_same_term(&b)),
            Equal => a.equals(&b),
            NotEqual => a.equals(&b).map(|is_equal| !is_equal),
            Less => is(Ordering::is_lt),
            LessOrEqual => is(Ordering::is_le),
            Greater => is(Ordering::is_gt),
            GreaterOrEqual => is(Ordering::is_ge),
        }
    }

    fn exists(&mut self, number: usize, pipeline: &Pipeline<'a>) -> Result<bool, Stop> {
        if self.exists.len() <= number {
            self.exists.resize_with(number + 1, || None);
        }
        let (mut cursor, mark) =
            (self.exists[number].take().unwrap_or_default(), self.solution.mark());
        cursor.restart(Start::At(0));
        let is_found = cursor.next_within(pipeline, self)?;
        self.solution.undo(mark);
        self.exists[number] = Some(cursor);
        Ok(is_found)
    }

    fn call(
        &mut self,
        function: Function,
        arguments: &[Expression<'a>],
        regex: Option<&Arc<Regex>>,
    ) -> Result<Value<'a>, Failure> {
        let environment = &self.context.environment;
        let first = arguments.first().map(|first| self.value(first)).transpose()?;
        let mut rest = SmallVec::<[Value<'a>; 2]>::new();
        for argument in arguments.iter().skip(1) {
            rest.push(self.value(argument)?);
        }
        if let (Function::BlankNode, Some(name)) = (function, &first) {
            let label = self
                .labels
                .entry_ref(name.simple_string()?)
                .or_insert_with(|| environment.new_label());
            return Ok(Value::Blank(label.clone().into()));
        }
        let Some(at) = function.position_of_flags() else {
            return call(function, first, &rest, environment);
        };
        let computed = || {
            self.context.check()?;
            let flags = rest.get(at - 1).map_or(Ok(""), Value::simple_string)?;
            environment.regex(rest[0].simple_string()?, flags)
        };
        let regex = regex.cloned().map_or_else(computed, Ok)?;
        let replacement = rest.get(1).filter(|_| matches!(function, Function::Replace));
        self.search(&regex, first.ok_or(Failure::Type)?, replacement)
    }

    #[inline]
    fn search(
        &self,
        regex: &Arc<Regex>,
        text: Value<'a>,
        replacement: Option<&Value<'a>>,
    ) -> Result<Value<'a>, Failure> {
        if regex.may_be_slow_on(text.size()) {
            let (regex, text, new) =
                (regex.clone(), text.into_owned(), replacement.cloned().map(Value::into_owned));
            return self.context.aside(move || search(&regex, text.clone(), new.as_ref()))?;
        }
        // Backtracking takes far longer than the size of the text suggests.
        if regex.backtracks() {
            self.context.check()?;
        }
        search(regex, text, replacement)
    }
}

/// True if one is true, even if others are errors.
#[inline]
fn any(outcomes: impl Iterator<Item = Result<bool, Failure>>) -> Result<bool, Failure> {
    let mut all = Ok(false);
    for outcome in outcomes {
        match outcome {
            Ok(false) => {}
            Err(Failure::Type) => all = outcome,
            Ok(true) | Err(Failure::Stop(_)) => return outcome,
        }
    }
    all
}
