use super::*;
use crate::Datatype;

fn number(literal: &str) -> Number {
    let (lexical, datatype) = literal.split_once(' ').unwrap();
    Number::parse(lexical, datatype).unwrap()
}

const NUMBERS: [&str; 14] = [
    "-INF float",
    "-100000000000000000001 integer",
    "-1e20 double",
    "-0.5 decimal",
    "0 byte",
    "0.1 decimal",
    "0.1 double",
    "0.1 float",
    "9007199254740992 double",
    "9007199254740993 long",
    "9007199254740993.5 decimal",
    "1e30 float",
    "INF double",
    "NaN float",
];

#[test]
fn the_total_order_rounds_nothing_and_agrees_with_less_than() {
    for (i, a) in NUMBERS.into_iter().enumerate() {
        for (j, b) in NUMBERS.into_iter().enumerate() {
            assert_eq!(number(a).total_order(&number(b)), i.cmp(&j), "{a} beside {b}");
            let order = number(a).compare(&number(b));
            assert!(order.is_none_or(|it| it.is_eq() || it == i.cmp(&j)), "{a} beside {b}");
            let value = |literal: &'static str| {
                let (lexical, name) = literal.split_once(' ').unwrap();
                Datatype::xsd(name).unwrap().value(lexical).unwrap()
            };
            assert_eq!(order, value(a).compare(&value(b)), "the rules differ on {a} beside {b}");
        }
    }
}

#[test]
fn exact_arithmetic_loses_no_digit() {
    use Operator::{Add, Divide, Multiply, Subtract};
    for (a, operator, b, expected) in [
        ("0.1 decimal", Add, "0.2 decimal", "0.3"),
        ("9223372036854775807 long", Add, "1 integer", "9223372036854775808"),
        ("1.0000000000000000000001 decimal", Subtract, "1 int", "0.0000000000000000000001"),
        ("-1.5 decimal", Multiply, "2 integer", "-3"),
        ("0 integer", Divide, "2.5 decimal", "0"),
        ("1 integer", Divide, "-1099511627776 long", "-0.0000000000009094947017729282379150390625"),
        ("2 integer", Divide, "3 integer", "0.66666666666666666667"),
        ("1 integer", Divide, "3000000 integer", "0.00000033333333333333333333"),
        ("1 integer", Divide, "0 double", "INF"),
        ("1e6 float", Multiply, "1 integer", "1.0E6"),
    ] {
        assert_eq!(number(a).apply(operator, &number(b)).unwrap().to_string(), expected);
    }
    assert!(number("1 integer").apply(Divide, &number("0.0 decimal")).is_none());
}

#[test]
fn an_exact_number_is_rounded_to_a_float_only_once() {
    for lexical in ["16777217.0000000001", "16777218.9999999999", "16777217", "9007199791611905"] {
        let float = Number::parse(lexical, "decimal").unwrap().to_float();
        assert_eq!(Ok(float), lexical.parse(), "{lexical}");
    }
}

#[test]
fn no_zone_is_further_than_fourteen_hours_from_utc() {
    let noon = Instant::parse("12:00:00", InstantKind::Time).unwrap();
    let in_zone = |offset| noon.in_zone(&Duration::parse(offset, DurationKind::DayTime).unwrap());
    assert_eq!(in_zone("-PT14H").unwrap().to_string(), "12:00:00-14:00");
    assert!(in_zone("PT14H1M").is_none());
    assert!(in_zone("-PT9223372036854775808M").is_none());
}

#[test]
fn a_half_rounds_up() {
    for datatype in ["decimal", "double"] {
        let rounded = |lexical| Number::parse(lexical, datatype).unwrap().round(Rounding::Nearest);
        let found =
            ["-2.5", "-2.51", "2.5", "0.49999999999999994"].map(|it| rounded(it).to_string());
        assert_eq!(found, ["-2", "-3", "3", "0"]);
    }
}

#[test]
fn durations_are_added_by_the_calendar() {
    for (start, kind, duration, end) in [
        ("2024-01-31", InstantKind::Date, "P1M", "2024-02-29"),
        (
            "2000-03-01T00:00:00.5+01:00",
            InstantKind::DateTime,
            "-PT1S",
            "2000-02-29T23:59:59.5+01:00",
        ),
        ("0000-01-01", InstantKind::Date, "-P1D", "-0001-12-31"),
        ("1899-12-31Z", InstantKind::Date, "P146098D", "2300-01-01Z"),
        ("23:30:00", InstantKind::Time, "PT45M", "00:15:00"),
    ] {
        let duration = Duration::parse(duration, DurationKind::General).unwrap();
        assert_eq!(Instant::parse(start, kind).unwrap().add(&duration).unwrap().to_string(), end);
    }
}

#[test]
fn every_day_of_four_centuries_follows_the_one_before() {
    let day = Duration::parse("P1D", DurationKind::DayTime).unwrap();
    let mut date = Instant::parse("-0100-01-01", InstantKind::Date).unwrap();
    for _ in 0..146_097 {
        let next = Instant::parse(&date.add(&day).unwrap().to_string(), InstantKind::Date).unwrap();
        assert_eq!(next.since(&date).unwrap().to_string(), "P1D");
        date = next;
    }
    assert_eq!(date.to_string(), "0300-01-01");
}
