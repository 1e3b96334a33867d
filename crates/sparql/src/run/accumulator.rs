//! The running value of one aggregate in one group.

use std::cmp::Ordering;

use rdfs_reasoner_store::Dictionary;
use rdfs_reasoner_values::arithmetic::{Decimal, Number, Operator};

use crate::algebra::SetFunction;
use crate::error::Stop;
use crate::limits::MOST_TERM_BYTES;
use crate::rows::RowSet;
use crate::value::{SortKey, Value};

pub enum Accumulator<'a> {
    Count(u64),
    Sum(Box<Sum>),
    /// The value that is chosen so far, by `MIN`, `MAX` or `SAMPLE`.
    Choice(Option<Box<(SortKey<'a>, Value<'a>)>>),
    Text(Option<String>),
    /// Under `DISTINCT` the arguments are gathered first. Tasks may share some.
    Distinct(Box<RowSet>),
    /// An argument was an error, and so is the aggregate.
    Failed,
}

pub struct Sum {
    total: Number,
    count: u64,
}

impl Sum {
    /// Adds the total of so many numbers.
    fn add(&mut self, total: &Number, count: u64) -> Result<(), Stop> {
        self.total = apply(&self.total, Operator::Add, total);
        add_count(&mut self.count, count)
    }
}

/// Only a division by zero has no value, and there is none here.
fn apply(a: &Number, operator: Operator, b: &Number) -> Number {
    a.apply(operator, b).unwrap_or(Number::Double(f64::NAN))
}

impl<'a> Accumulator<'a> {
    pub fn new(function: &SetFunction) -> Self {
        match function {
            SetFunction::Count => Self::Count(0),
            SetFunction::Sum | SetFunction::Average => {
                Self::Sum(Box::new(Sum { total: 0.into(), count: 0 }))
            }
            SetFunction::Min | SetFunction::Max | SetFunction::Sample => Self::Choice(None),
            SetFunction::Concat(_) => Self::Text(None),
        }
    }

    /// Takes an argument `count` times. `None` is an error, which sorts before every value.
    #[inline]
    pub fn add(
        &mut self,
        function: &SetFunction,
        value: Option<Value<'a>>,
        count: u64,
    ) -> Result<(), Stop> {
        match (&mut *self, value) {
            (Self::Count(total), Some(_)) => add_count(total, count)?,
            (Self::Sum(sum), Some(value)) => match value.number() {
                Ok(number) if count == 1 => sum.add(&number, count)?,
                Ok(number) => {
                    sum.add(&apply(&number, Operator::Multiply, &integer(count)), count)?
                }
                Err(_) => *self = Self::Failed,
            },
            (Self::Choice(choice), Some(value)) => {
                let key = SortKey::of(value.clone());
                if choice.as_ref().is_none_or(|chosen| is_better(function, &key, &chosen.0)) {
                    *choice = Some(Box::new((key, value)));
                }
            }
            (Self::Text(text), Some(value)) => match value.into_lexical() {
                Ok(more) => append(text, &more, function)?,
                Err(_) => *self = Self::Failed,
            },
            (Self::Count(_) | Self::Choice(_), None) if *function != SetFunction::Min => {}
            _ => *self = Self::Failed,
        }
        Ok(())
    }

    /// Takes in the accumulator of the solutions that come after this one's.
    pub fn merge(&mut self, later: Self, function: &SetFunction) -> Result<(), Stop> {
        match (&mut *self, later) {
            (Self::Count(total), Self::Count(count)) => add_count(total, count)?,
            (Self::Sum(sum), Self::Sum(more)) => sum.add(&more.total, more.count)?,
            (Self::Choice(_), Self::Choice(Some(choice))) => {
                self.add(function, Some(choice.1), 1)?
            }
            (Self::Text(text), Self::Text(Some(more))) => append(text, &more, function)?,
            (Self::Distinct(set), Self::Distinct(more)) => {
                for row in more.rows.iter() {
                    set.insert(row);
                }
            }
            (_, Self::Failed) => *self = Self::Failed,
            _ => {}
        }
        Ok(())
    }

    /// `None` if the aggregate is an error.
    pub fn finish(
        self,
        function: &SetFunction,
        dictionary: &'a Dictionary,
    ) -> Result<Option<Value<'a>>, Stop> {
        Ok(match self {
            Self::Count(count) => Some(Value::Number(integer(count))),
            Self::Sum(sum) if *function == SetFunction::Sum || sum.count == 0 => {
                Some(Value::Number(sum.total))
            }
            Self::Sum(sum) => {
                Some(Value::Number(apply(&sum.total, Operator::Divide, &integer(sum.count))))
            }
            Self::Choice(choice) => choice.map(|choice| choice.1),
            Self::Text(text) => Some(Value::simple(text.unwrap_or_default())),
            Self::Distinct(set) if *function == SetFunction::Count => {
                Some(Value::Number(integer(set.rows.len() as u64)))
            }
            Self::Distinct(set) => {
                let mut plain = Self::new(function);
                for row in set.rows.iter() {
                    plain.add(function, row[0].as_ref().map(|term| term.value(dictionary)), 1)?;
                }
                plain.finish(function, dictionary)?
            }
            Self::Failed => None,
        })
    }
}

fn integer(count: u64) -> Number {
    Number::Integer(Decimal::from(i128::from(count)))
}

#[inline]
pub fn add_count(total: &mut u64, count: u64) -> Result<(), Stop> {
    *total = total.checked_add(count).ok_or(Stop::TooManySolutions)?;
    Ok(())
}

/// Of equal values, `MIN` gives the first and `MAX` the last, as sorting would.
fn is_better(function: &SetFunction, key: &SortKey<'_>, chosen: &SortKey<'_>) -> bool {
    match function {
        SetFunction::Min => key.cmp(chosen) == Ordering::Less,
        SetFunction::Max => key.cmp(chosen) != Ordering::Less,
        _ => false,
    }
}

fn append(text: &mut Option<String>, more: &str, function: &SetFunction) -> Result<(), Stop> {
    match (text.as_mut(), function) {
        (Some(text), _) if text.len() + more.len() > MOST_TERM_BYTES => {
            return Err(Stop::TermTooLong);
        }
        (Some(text), SetFunction::Concat(separator)) => text.extend([separator, more]),
        _ => *text = Some(more.into()),
    }
    Ok(())
}
