//! `+`, `-`, `*` and `/`, on numbers and also on times and durations, as XPath has them.

use rdfs_reasoner_values::arithmetic::{Number, Operator};

use super::term::{Meaning, Value};
use crate::error::{Failure, Stop};
use crate::limits::MOST_DIGITS;

impl Value<'_> {
    #[inline]
    pub fn apply(&self, operator: Operator, other: &Value<'_>) -> Result<Value<'static>, Failure> {
        use Meaning::{Duration, Instant};
        use Operator::{Add, Subtract};
        let (Some(a), Some(b)) = (self.meaning(), other.meaning()) else {
            return Err(Failure::Type);
        };
        let result = match (a, operator, b) {
            (Meaning::Number(a), _, Meaning::Number(b)) => {
                if is_too_long(&a) || is_too_long(&b) {
                    return Err(Stop::NumberTooLong.into());
                }
                return a.apply(operator, &b).map(Value::Number).ok_or(Failure::Type);
            }
            (Instant(a), Subtract, Instant(b)) => a.since(&b).map(Duration),
            (Instant(a), Add, Duration(b)) | (Duration(b), Add, Instant(a)) => {
                a.add(&b).map(Instant)
            }
            (Instant(a), Subtract, Duration(b)) => a.add(&b.negate()).map(Instant),
            (Duration(a), Add, Duration(b)) => a.add(&b).map(Duration),
            (Duration(a), Subtract, Duration(b)) => a.add(&b.negate()).map(Duration),
            _ => None,
        };
        result.map(Value::from).ok_or(Failure::Type)
    }

    pub fn negate(&self) -> Result<Value<'static>, Failure> {
        match self.meaning() {
            Some(Meaning::Number(number)) => Ok(Value::Number(number.negate())),
            Some(Meaning::Duration(duration)) => Ok(Meaning::Duration(duration.negate()).into()),
            _ => Err(Failure::Type),
        }
    }
}

#[inline]
fn is_too_long(number: &Number) -> bool {
    number.exact().is_some_and(|exact| exact.length() > MOST_DIGITS)
}
