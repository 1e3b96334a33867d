//! Functions on dates and times. Each takes any type that has the field which it asks for.

use rdfs_reasoner_values::arithmetic::{Duration, Number};

use super::signature::Function;
use crate::value::{Meaning, Value};

pub fn field(function: Function, value: &Value<'_>) -> Option<Value<'static>> {
    let Meaning::Instant(instant) = value.meaning()? else { return None };
    let (kind, integer) = (instant.kind, |integer: i64| Value::Number(integer.into()));
    Some(match function {
        Function::Year if kind.has_year() => integer(instant.year),
        Function::Month if kind.has_month() => integer(instant.month.into()),
        Function::Day if kind.has_day() => integer(instant.day.into()),
        Function::Hours if kind.has_time() => integer(instant.hour.into()),
        Function::Minutes if kind.has_time() => integer(instant.minute.into()),
        Function::Seconds if kind.has_time() => Value::Number(Number::Decimal(instant.second)),
        Function::Timezone => {
            Meaning::Duration(Duration::of_seconds((i64::from(instant.zone?) * 60).into())).into()
        }
        Function::Tz => Value::simple(instant.zone_text()),
        _ => return None,
    })
}

pub fn adjust(value: &Value<'_>, zone: &Value<'_>) -> Option<Value<'static>> {
    let (Meaning::Instant(instant), Meaning::Duration(zone)) = (value.meaning()?, zone.meaning()?)
    else {
        return None;
    };
    Some(Meaning::Instant(instant.in_zone(&zone)?).into())
}
