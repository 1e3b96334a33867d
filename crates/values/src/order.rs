//! The order of numbers, and of dates and times.

use std::cmp::Ordering;

use crate::datatype::Value;
use crate::{number, time};

impl Value<'_> {
    /// How this compares with another value. `None` if the two have no order.
    ///
    /// Numbers of any types compare by value, as in XPath: exactly among integers and decimals, and
    /// else as floating-point numbers. Dates and times compare with their own type, and a date
    /// counts as its first instant beside a `dateTime`.
    pub fn compare(&self, other: &Value<'_>) -> Option<Ordering> {
        let (a, b) = (&*self.key, &*other.key);
        match (self.space.0, other.space.0) {
            ("decimal", "decimal") => Some(number::compare(a, b)),
            ("float" | "decimal", "float" | "decimal") => {
                a.parse::<f32>().ok()?.partial_cmp(&b.parse().ok()?)
            }
            ("double" | "float" | "decimal", "double" | "float" | "decimal") => {
                self.to_double()?.partial_cmp(&other.to_double()?)
            }
            ("dateTime" | "date", "dateTime" | "date") => time::compare(a, b),
            (space @ ("time" | "gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay"), same)
                if space == same =>
            {
                time::compare(a, b)
            }
            _ => None,
        }
    }

    fn to_double(&self) -> Option<f64> {
        if self.space.0 == "float" {
            return self.key.parse::<f32>().ok().map(f64::from);
        }
        self.key.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering::{Equal, Greater, Less};

    use crate::Datatype;

    #[test]
    fn values_compare_across_types_and_zones() {
        let value = |literal: &'static str| {
            let (lexical, name) = literal.split_once(' ').unwrap();
            Datatype::ALL.iter().find(|it| it.name == name).unwrap().value(lexical).unwrap()
        };
        for (a, b, expected) in [
            ("007 int", "7.0 decimal", Some(Equal)),
            ("9 integer", "10 byte", Some(Less)),
            ("-0.5 decimal", "-0.45 decimal", Some(Less)),
            ("100000000000000000001 integer", "100000000000000000000.9 decimal", Some(Greater)),
            ("9.5e0 double", "9 integer", Some(Greater)),
            ("0.1 float", "0.1 decimal", Some(Equal)),
            ("0.1 float", "0.1 double", Some(Greater)),
            ("-INF double", "-0 float", Some(Less)),
            ("NaN double", "NaN double", None),
            ("1 integer", "1 string", None),
            ("1831-05-01 date", "1900-01-01 date", Some(Less)),
            ("-0044-03-15 date", "0001-01-01 date", Some(Less)),
            ("2000-03-01 date", "2000-02-29T24:00:00 dateTime", Some(Equal)),
            ("2000-01-01T00:30:00+01:00 dateTime", "1999-12-31T23:30:00Z dateTime", Some(Equal)),
            ("2000-01-01T00:00:09.5 dateTime", "2000-01-01T00:00:10 dateTime", Some(Less)),
            // A time without a zone may be in any, so it has an order only more than 14 hours away.
            ("2000-01-01T12:00:00 dateTime", "2000-01-01T13:00:00Z dateTime", None),
            ("2000-01-01T12:00:00 dateTime", "2000-01-02T03:00:00Z dateTime", Some(Less)),
            ("1890 gYear", "1902 gYear", Some(Less)),
            ("1890 gYear", "1902-01-01 date", None),
            ("23:00:00 time", "01:00:00 time", Some(Greater)),
        ] {
            assert_eq!(value(a).compare(&value(b)), expected, "{a} beside {b}");
            assert_eq!(
                value(b).compare(&value(a)),
                expected.map(|it| it.reverse()),
                "{b} beside {a}"
            );
        }
    }
}
