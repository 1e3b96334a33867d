//! A row for each datatype, after XSD 1.1 Part 2 and RDF 1.2 Concepts.

use rdfs_reasoner_vocab::{RDF, XSD};

use crate::datatype::{Canonicalize, Datatype, Space};
use crate::number::{self, within};
use crate::{json, text, time};

impl Datatype {
    /// `xsd:string`, `rdf:langString` and `rdf:dirLangString`, in that order, and then the other
    /// RDF-compatible types of XSD, `rdf:HTML` and `rdf:JSON`.
    pub const ALL: &[Self] = TABLE;

    /// The one of [`Self::ALL`] that has this IRI.
    pub fn named(iri: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|datatype| datatype.has_iri(iri))
    }

    /// The one of [`Self::ALL`] that has this local name in the XSD namespace.
    pub fn xsd(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|datatype| datatype.name == name && datatype.namespace == XSD)
    }

    /// `rdf:XMLLiteral`. Its values take an XML parser, which this crate does without, so the
    /// caller supplies the function that puts XML content into canonical form.
    pub const fn xml_literal(canonicalize: Canonicalize) -> Self {
        rdf("XMLLiteral", canonicalize, &["a"], "well-balanced XML that declares its prefixes")
    }
}

type Witnesses = &'static [&'static str];

const fn primitive(
    name: &'static str,
    canonicalize: Canonicalize,
    witnesses: Witnesses,
    expects: &'static str,
) -> Datatype {
    Datatype {
        namespace: XSD,
        name,
        space: Space(name),
        canonicalize,
        has_key: |_| true,
        witnesses,
        expects,
    }
}

const fn rdf(
    name: &'static str,
    canonicalize: Canonicalize,
    witnesses: Witnesses,
    expects: &'static str,
) -> Datatype {
    Datatype { namespace: RDF, ..primitive(name, canonicalize, witnesses, expects) }
}

const fn derived(base: &'static str, has_key: fn(&str) -> bool, datatype: Datatype) -> Datatype {
    Datatype { space: Space(base), has_key, ..datatype }
}

const fn string(
    name: &'static str,
    has_key: fn(&str) -> bool,
    witnesses: Witnesses,
    expects: &'static str,
) -> Datatype {
    derived("string", has_key, primitive(name, text::string, witnesses, expects))
}

const fn integer(
    name: &'static str,
    has_key: fn(&str) -> bool,
    witnesses: Witnesses,
    expects: &'static str,
) -> Datatype {
    derived("decimal", has_key, primitive(name, number::integer, witnesses, expects))
}

macro_rules! bounded {
    ($name:literal, $least:literal, $most:literal) => {
        integer(
            $name,
            |key| within(key, Some($least), Some($most)),
            &[$least, $most],
            concat!("a whole number from ", $least, " to ", $most),
        )
    };
}

// These are beyond every bounded type, so they show that an unbounded one has more values.
const HUGE: &str = "100000000000000000000";
const MINUS_HUGE: &str = "-100000000000000000000";

#[rustfmt::skip]
const TABLE: &[Datatype] = &[
    primitive("string", text::string, &["a\nb"], "text without control characters"),
    rdf("langString", |_| None, &["a"], "a language tag in place of the datatype"),
    rdf("dirLangString", |_| None, &["a"], "a language tag and a direction in place of the datatype"),

    string("normalizedString", text::is_normalized, &[" a"], "text without tabs or line ends"),
    string("token", text::is_token, &["a b"], "words with single spaces between them"),
    string("NMTOKEN", text::is_name_token, &["1"], "one word of letters, digits and . - _ :"),
    string("Name", text::is_name, &["a:b"], "an XML name"),
    string("NCName", text::is_local_name, &["_a"], "an XML name without a colon"),
    string("language", text::is_language, &["en"], "a language tag such as en-GB"),
    primitive("anyURI", text::string, &["urn:a"], "text without control characters"),
    primitive("boolean", text::boolean, &["true", "false"], "true, false, 1 or 0"),
    primitive("hexBinary", text::hex, &["0F"], "pairs of hexadecimal digits"),
    primitive("base64Binary", text::base64, &["Dw=="], "Base64 with its padding, on one line"),

    primitive("decimal", number::decimal, &["0.5"], "a number such as -1.5, without an exponent"),
    integer("integer", |key| within(key, None, None), &[MINUS_HUGE, HUGE], "a whole number, in digits"),
    integer("nonNegativeInteger", |key| within(key, Some("0"), None), &["0", HUGE], "a whole number from 0 up"),
    integer("positiveInteger", |key| within(key, Some("1"), None), &["1", HUGE], "a whole number from 1 up"),
    integer("nonPositiveInteger", |key| within(key, None, Some("0")), &[MINUS_HUGE, "0"], "a whole number from 0 down"),
    integer("negativeInteger", |key| within(key, None, Some("-1")), &[MINUS_HUGE, "-1"], "a whole number from -1 down"),
    bounded!("long", "-9223372036854775808", "9223372036854775807"),
    bounded!("int", "-2147483648", "2147483647"),
    bounded!("short", "-32768", "32767"),
    bounded!("byte", "-128", "127"),
    bounded!("unsignedLong", "0", "18446744073709551615"),
    bounded!("unsignedInt", "0", "4294967295"),
    bounded!("unsignedShort", "0", "65535"),
    bounded!("unsignedByte", "0", "255"),
    primitive("double", number::floating::<f64>, &["1"], "a number such as -1.5E3, INF or NaN"),
    primitive("float", number::floating::<f32>, &["1"], "a number such as -1.5E3, INF or NaN"),

    primitive("dateTime", time::date_time, &["2000-01-01T00:00:00"], "a date and time such as 2024-12-31T23:59:00"),
    derived("dateTime", time::has_zone,
        primitive("dateTimeStamp", time::date_time, &["2000-01-01T00:00:00Z"], "a date, time and zone such as 2024-12-31T23:59:00Z")),
    primitive("date", |it| time::key(it, "Y-M-D"), &["2000-01-01"], "a date that exists, with a year of four digits, such as 2024-12-31"),
    primitive("time", |it| time::key(it, "t"), &["00:00:00"], "a time such as 23:59:00"),
    primitive("gYear", |it| time::key(it, "Y"), &["2000"], "a year of four digits or more"),
    primitive("gYearMonth", |it| time::key(it, "Y-M"), &["2000-01"], "a month such as 2024-12"),
    primitive("gMonth", |it| time::key(it, "--M"), &["--01"], "a month such as --12"),
    primitive("gMonthDay", |it| time::key(it, "--M-D"), &["--01-01"], "a day such as --12-31"),
    primitive("gDay", |it| time::key(it, "---D"), &["---01"], "a day such as ---31"),
    primitive("duration", |it| time::duration(it, "YMDhms"), &["P1M1D"], "a duration such as P1Y2M3DT4H"),
    derived("duration", time::has_only_months,
        primitive("yearMonthDuration", |it| time::duration(it, "YM"), &["P0M", "P1M"], "years and months, such as P1Y2M")),
    derived("duration", time::has_only_seconds,
        primitive("dayTimeDuration", |it| time::duration(it, "Dhms"), &["P1D"], "days and time, such as P3DT4H")),

    rdf("HTML", |it| Some(it.into()), &["a"], "HTML"),
    rdf("JSON", json::canonical, &["1"], "JSON without repeated keys"),
];
