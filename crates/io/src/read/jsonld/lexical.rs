//! The lexical forms of JSON's numbers, and of `rdf:JSON` literals.

use std::fmt::Write;

use super::json::{Kind, Value};
use super::stack::with_room;

/// A JSON number in the canonical form of `xsd:integer` or of `xsd:double`, and whether it is the
/// latter. It is worked out on the digits, so none is lost.
pub fn number(raw: &str, must_be_double: bool) -> (String, bool) {
    let (sign, unsigned) = raw.split_at(usize::from(raw.starts_with('-')));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all_digits = [whole, fraction].concat();
    let from_first = all_digits.trim_start_matches('0');
    let digits = from_first.trim_end_matches('0');
    if digits.is_empty() {
        return if must_be_double { (format!("{sign}0.0E0"), true) } else { ("0".into(), false) };
    }
    let Ok(exponent) = exponent.parse::<i32>() else { return (raw.into(), true) };
    // How many digits the number has before its point.
    let magnitude = from_first.len() as i64 - fraction.len() as i64 + i64::from(exponent);
    if !must_be_double && (digits.len() as i64..=21).contains(&magnitude) {
        return (format!("{sign}{digits:0<width$}", width = magnitude as usize), false);
    }
    (format!("{sign}{}.{:0<1}E{}", &digits[..1], &digits[1..], magnitude - 1), true)
}

/// Appends a value as RFC 8785, the JSON Canonicalization Scheme, writes it.
fn push_canonical(value: Value<'_>, out: &mut String) {
    match value.kind() {
        Kind::Null | Kind::Boolean => out.push_str(value.raw()),
        Kind::Number => match value.raw().parse::<f64>() {
            Ok(number) if number.is_finite() => out.push_str(ryu_js::Buffer::new().format(number)),
            _ => out.push_str(value.raw()),
        },
        Kind::String => push_string(&value.as_str().unwrap_or_default(), out),
        Kind::Array => {
            out.push('[');
            for (number, item) in value.items().enumerate() {
                out.push_str(if number == 0 { "" } else { "," });
                with_room(|| push_canonical(item, out));
            }
            out.push(']');
        }
        Kind::Object => {
            let mut members = Vec::from_iter(value.members());
            members.sort_by(|a, b| a.name.encode_utf16().cmp(b.name.encode_utf16()));
            out.push('{');
            for (number, member) in members.iter().enumerate() {
                out.push_str(if number == 0 { "" } else { "," });
                push_string(&member.name, out);
                out.push(':');
                with_room(|| push_canonical(member.value, out));
            }
            out.push('}');
        }
    }
}

pub fn canonical(value: Value<'_>) -> String {
    let mut text = String::new();
    push_canonical(value, &mut text);
    text
}

fn push_string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\u{8}' => out.push_str("\\b"),
            '\u{C}' => out.push_str("\\f"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            ..' ' => _ = write!(out, "\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push('"');
}
