use crate::{Datatype, Value};

fn value<'a>(name: &str, lexical: &'a str) -> Option<Value<'a>> {
    Datatype::ALL.iter().find(|datatype| datatype.name == name).unwrap().value(lexical)
}

#[test]
fn lexical_spaces_end_where_they_should() {
    for (name, good, bad) in [
        ("string", "|a\tb", "\0|\u{FFFE}"),
        ("token", "|a b", " a|a  b|a\n"),
        ("NMTOKEN", "1:-", "|a b"),
        ("Name", ":a|é1", "1|-a"),
        ("NCName", "_a.", "a:b"),
        ("language", "en|x-abcdefgh", "1|en-|abcdefghi"),
        ("boolean", "1|false", "True| 1|2"),
        ("hexBinary", "|0aFF", "0|0g"),
        ("base64Binary", "|QQ==|Q U I =|QUJD", "QQ=|QR==|QUJ=| QUJD|=|QQ==QUJD|QU\nJD"),
        ("decimal", "1.|.5|-0|+007.0", "|.|1e0|1,5| 1|--1"),
        ("integer", "-0|+123456789012345678901234567890", "1.0|1.|+"),
        ("byte", "-128|+0127", "128|-129"),
        ("unsignedLong", "-0|18446744073709551615", "-1|18446744073709551616"),
        ("positiveInteger", "1", "0|-1"),
        ("double", "1.|.5e-3|INF|+INF|NaN|1E999", "inf|infinity|-NaN|nan|e1|1e|0x1"),
        (
            "date",
            "2024-02-29|2000-02-29Z|0000-02-29|-0004-02-29|123456789012345678900-01-01+14:00",
            "2023-02-29|1900-02-29|2024-04-31|024-01-01|02024-01-01|2024-1-01|2024-01-01+14:01|+2024-01-01",
        ),
        ("time", "24:00:00.0|23:59:59.9-05:30", "24:00:01|12:60:00|12:00:60|12:00|12:00:00."),
        ("dateTimeStamp", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00|2024-01-01 00:00:00Z"),
        ("gYear", "2024-05:00|-0001", "24|2024-05"),
        ("gMonthDay", "--02-29", "--02-30|02-28"),
        ("gDay", "---31", "---32|---00"),
        (
            "duration",
            "P1M|PT1M|-P1Y2M3DT4H5M6.7S|P99999999999999999999999Y",
            "P|PT|P1YT|P1S|P1M1Y|P1.5Y|P-1Y|PY|PT.S|P1W|1Y",
        ),
        ("yearMonthDuration", "P1Y2M", "P0D|PT0M"),
        ("dayTimeDuration", "PT1M", "P0M"),
        ("JSON", "1E400| [ {} ] ", "|{|1 2|{\"a\":1,\"a\":2}|01|'a'"),
    ] {
        for it in good.split('|') {
            assert!(value(name, it).is_some(), "{name} has {it:?}");
        }
        for it in bad.split('|') {
            assert!(value(name, it).is_none(), "{name} lacks {it:?}");
        }
    }
}

#[test]
fn values_are_identical_or_not() {
    for (a, b, is_same) in [
        (("byte", "+007"), ("decimal", "7.00"), true),
        (("decimal", "-0.0"), ("integer", "0"), true),
        (("integer", "7"), ("double", "7"), false),
        (("float", "1"), ("double", "1"), false),
        (("double", "0"), ("double", "-0"), false),
        (("float", "16777217"), ("float", "16777216"), true),
        (("float", "16777217.0000000001"), ("float", "16777218"), true),
        (("double", "1E400"), ("double", "INF"), true),
        (("token", "a"), ("string", "a"), true),
        (("anyURI", "a"), ("string", "a"), false),
        (
            ("dateTime", "1999-12-31T24:00:00-00:00"),
            ("dateTimeStamp", "2000-01-01T00:00:00.0Z"),
            true,
        ),
        (("dateTime", "-0001-12-31T24:00:00"), ("dateTime", "0000-01-01T00:00:00"), true),
        (("dateTime", "-1000-12-31T24:00:00"), ("dateTime", "-0999-01-01T00:00:00"), true),
        (("dateTime", "2000-01-01T01:00:00+01:00"), ("dateTime", "2000-01-01T00:00:00Z"), false),
        (("time", "24:00:00"), ("time", "00:00:00"), true),
        (("duration", "P1DT1M"), ("dayTimeDuration", "PT86460.0S"), true),
        (("yearMonthDuration", "-P0Y"), ("dayTimeDuration", "PT0S"), true),
        (("duration", "P1M"), ("duration", "P30D"), false),
        (("JSON", r#"{"b": 1.0, "a": "\u0041"}"#), ("JSON", r#"{"a":"A","b":1}"#), true),
        (("JSON", "[1, 2]"), ("JSON", "[2, 1]"), false),
    ] {
        assert_eq!(
            value(a.0, a.1).unwrap() == value(b.0, b.1).unwrap(),
            is_same,
            "{a:?} and {b:?}"
        );
    }
}

#[test]
fn a_datatype_is_found_by_its_whole_iri() {
    for datatype in Datatype::ALL {
        assert_eq!(Datatype::named(&datatype.iri()).map(Datatype::iri), Some(datatype.iri()));
    }
    assert!(Datatype::named("http://www.w3.org/2001/XMLSchemb#int").is_none());
}
