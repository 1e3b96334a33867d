//! Lexical spaces against patterns after XSD 1.1, and values against `oxsdatatypes`.
#![no_main]

use std::str::FromStr;
use std::sync::LazyLock;

use oxsdatatypes::{Date, DateTime, Decimal, Double, Duration, Time};
use rdfs_reasoner::Datatypes;
use regex_lite::Regex;

const YEAR: &str = r"-?([1-9]\d{3,}|0\d{3})";
const MONTH: &str = "(0[1-9]|1[0-2])";
const DAY: &str = r"(0[1-9]|[12]\d|3[01])";
const TIME: &str = r"(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)";
const ZONE: &str = r"(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?";
const NUMBER: &str = r"(\d+(\.\d*)?|\.\d+)";

/// Each datatype, its pattern, and whether all that matches is well typed.
static PATTERNS: LazyLock<Vec<(&str, Regex, bool)>> = LazyLock::new(|| {
    let duration = format!(r"-?P(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?({NUMBER}S)?)?");
    let patterns = [
        ("boolean", "true|false|0|1".into(), true),
        ("hexBinary", "([0-9a-fA-F]{2})*".into(), true),
        ("language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*".into(), true),
        ("integer", r"[+-]?\d+".into(), true),
        ("decimal", format!("[+-]?{NUMBER}"), true),
        ("double", format!(r"[+-]?({NUMBER}([eE][+-]?\d+)?|INF)|NaN"), true),
        ("time", format!("{TIME}{ZONE}"), true),
        ("gYearMonth", format!("{YEAR}-{MONTH}{ZONE}"), true),
        ("gDay", format!("---{DAY}{ZONE}"), true),
        ("date", format!("{YEAR}-{MONTH}-{DAY}{ZONE}"), false),
        ("dateTime", format!("{YEAR}-{MONTH}-{DAY}T{TIME}{ZONE}"), false),
        ("duration", duration, false),
    ];
    let whole = |pattern: String| Regex::new(&format!("^({pattern})$")).unwrap();
    patterns.map(|(name, pattern, is_exact)| (name, whole(pattern), is_exact)).into()
});

fn value(text: &str, name: &str) -> Option<String> {
    Datatypes::value_of(text, &format!("http://www.w3.org/2001/XMLSchema#{name}"))
}

/// What the other library prints for a value has that value here too.
fn assert_same_value<T: FromStr + ToString>(text: &str, name: &str) {
    if let (Some(ours), Ok(theirs)) = (value(text, name), text.parse::<T>()) {
        assert_eq!(value(&theirs.to_string(), name), Some(ours), "{text:?} as {name}");
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for name in Datatypes::ALL.to_string().split(',') {
        let iri = name
            .replace("xsd:", "http://www.w3.org/2001/XMLSchema#")
            .replace("rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
        Datatypes::value_of(text, &iri);
    }
    for (name, pattern, is_exact) in PATTERNS.iter() {
        let (matches, is_valid) = (pattern.is_match(text), value(text, name).is_some());
        assert!(matches == is_valid || matches && !is_exact, "{text:?} as {name}");
    }
    let byte = text.parse::<i8>().ok().map(|_| value(text, "decimal"));
    assert_eq!(value(text, "byte"), byte.flatten(), "{text:?}");
    // Its numbers have a fixed size.
    if text.split(|it: char| !it.is_ascii_digit()).all(|digits| digits.len() < 9) {
        assert_same_value::<Decimal>(text, "decimal");
        assert_same_value::<Double>(text, "double");
        assert_same_value::<Date>(text, "date");
        assert_same_value::<DateTime>(text, "dateTime");
        assert_same_value::<Time>(text, "time");
        assert_same_value::<Duration>(text, "duration");
    }
});
