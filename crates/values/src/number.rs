//! Numbers of any size, as canonical strings of digits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::str::FromStr;

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The canonical form of an `xsd:decimal`. It has no `+`, no needless zeros, and a point only if
/// there is a fraction.
pub fn decimal(lexical: &str) -> Option<Cow<'_, str>> {
    let unsigned = lexical.strip_prefix(['+', '-']).unwrap_or(lexical);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.len() + fraction.len() == 0 || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let point = whole.len();
    let whole = whole.trim_start_matches('0');
    let fraction = fraction.trim_end_matches('0');
    let sign = if lexical.starts_with('-') && whole.len() + fraction.len() > 0 { "-" } else { "" };
    if sign.is_empty() && point > 0 {
        // The canonical form is a part of the text, so it needs no copy.
        let end = if fraction.is_empty() { point } else { point + 1 + fraction.len() };
        return Some(unsigned[point - whole.len().max(1)..end].into());
    }
    let whole = if whole.is_empty() { "0" } else { whole };
    let point = if fraction.is_empty() { "" } else { "." };
    Some([sign, whole, point, fraction].concat().into())
}

pub fn integer(lexical: &str) -> Option<Cow<'_, str>> {
    if lexical.contains('.') {
        return None;
    }
    decimal(lexical)
}

/// Compares two canonical decimals.
pub fn compare(a: &str, b: &str) -> Ordering {
    /// Of two whole parts the longer is greater, and after that the digits decide from the left.
    fn magnitude(digits: &str) -> (usize, &str) {
        (digits.find('.').unwrap_or(digits.len()), digits)
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => magnitude(a).cmp(&magnitude(b)),
        (Some(a), Some(b)) => magnitude(b).cmp(&magnitude(a)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}

/// Whether a canonical decimal is an integer within the bounds.
pub fn within(key: &str, least: Option<&str>, most: Option<&str>) -> bool {
    !key.contains('.')
        && least.is_none_or(|it| compare(key, it).is_ge())
        && most.is_none_or(|it| compare(key, it).is_le())
}

/// The key of a float or a double. Rust rounds correctly, and its shortest form tells all values
/// apart, the two zeros too.
pub fn floating<F: FromStr + Debug>(lexical: &str) -> Option<Cow<'_, str>> {
    Some(format!("{:?}", parse_floating::<F>(lexical)?).into())
}

pub fn parse_floating<F: FromStr>(lexical: &str) -> Option<F> {
    // Rust would also take `infinity` and `nan`.
    let is_numeric = lexical.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    if !is_numeric && !matches!(lexical, "INF" | "+INF" | "-INF" | "NaN") {
        return None;
    }
    lexical.parse().ok()
}

/// `number × factor + addend`, for unsigned strings of digits. Zero is the empty string.
pub fn multiply_add(number: &str, factor: u32, addend: &str) -> String {
    let digit = |text: &str, place: usize| {
        text.len().checked_sub(place + 1).map_or(0, |at| u32::from(text.as_bytes()[at] - b'0'))
    };
    let mut digits = Vec::new();
    let mut carry = 0;
    while digits.len() < number.len().max(addend.len()) || carry > 0 {
        carry += digit(number, digits.len()) * factor + digit(addend, digits.len());
        digits.push(char::from(b'0' + (carry % 10) as u8));
        carry /= 10;
    }
    digits.into_iter().rev().skip_while(|&digit| digit == '0').collect()
}

/// The canonical integer after this one.
pub fn successor(key: &str) -> String {
    let Some(magnitude) = key.strip_prefix('-') else { return multiply_add(key, 1, "1") };
    // The magnitude goes down by one: its last digit that is not 0 is lowered, and the rest become 9.
    let stem = magnitude.trim_end_matches('0');
    let (start, last) = stem.split_at(stem.len() - 1);
    let lowered = format!(
        "-{start}{}{}",
        char::from(last.as_bytes()[0] - 1),
        "9".repeat(magnitude.len() - stem.len())
    );
    decimal(&lowered).unwrap_or_default().into_owned()
}
