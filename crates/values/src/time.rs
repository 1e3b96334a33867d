//! Dates, times and durations.
//!
//! A value keeps its time zone. XSD calls the same instant in two zones equal but not identical,
//! and RDF goes by identity.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;

use crate::number::{self, is_digits, multiply_add};

/// The fields of a date, a time, or a part of a date.
#[derive(Default)]
pub struct Moment<'a> {
    /// A canonical integer. Without one it is a leap year, so that `--02-29` is a day.
    pub year: Option<Cow<'a, str>>,
    pub month: u32,
    pub day: u32,
    pub hour: u32,
    pub minute: u32,
    /// A canonical decimal.
    pub second: Cow<'a, str>,
    /// In minutes east of UTC.
    pub zone: Option<i64>,
}

/// A moment without a zone may be this many minutes either side of UTC.
pub const WIDEST_ZONE: i64 = 14 * 60;

pub fn date_time(lexical: &str) -> Option<Cow<'_, str>> {
    key(lexical, "Y-M-DTt")
}

/// Whether a [`key`] has a time zone, which is its last field.
pub fn has_zone(key: &str) -> bool {
    !key.ends_with(' ')
}

/// The key of a lexical form: the fields of its [`Moment`] with a space between them. The zone is
/// empty if there is none. See [`Moment::parse`] for `shape`.
pub fn key<'a>(lexical: &'a str, shape: &str) -> Option<Cow<'a, str>> {
    let Moment { year, month, day, hour, minute, second, zone } = Moment::parse(lexical, shape)?;
    let year = year.as_deref().unwrap_or("0");
    let mut key = format!("{year} {month} {day} {hour} {minute} {second} ");
    if let Some(zone) = zone {
        _ = write!(key, "{zone}");
    }
    Some(key.into())
}

/// Compares two [keys](key). `None` if they have no order, or if 64 bits cannot hold a year.
pub fn compare(a: &str, b: &str) -> Option<Ordering> {
    let ((a_minutes, a_second), (b_minutes, b_second)) = (on_timeline(a)?, on_timeline(b)?);
    let only_one_has_zone = has_zone(a) != has_zone(b);
    partial_order(a_minutes - b_minutes, only_one_has_zone, || number::compare(a_second, b_second))
}

/// XSD's order of two moments, of which the first is so many `minutes` later. `by_seconds` decides
/// within a minute. A moment without a zone may be in any, so beside one that has a zone it is only
/// earlier or later if it is so in all of them.
#[inline]
pub fn partial_order(
    minutes: i128,
    only_one_has_zone: bool,
    by_seconds: impl Fn() -> Ordering,
) -> Option<Ordering> {
    let doubt = if only_one_has_zone { i128::from(WIDEST_ZONE) } else { 0 };
    let [earliest, latest] =
        [minutes - doubt, minutes + doubt].map(|minutes| minutes.cmp(&0).then_with(&by_seconds));
    (earliest == latest).then_some(earliest)
}

/// The minutes of a key since the year 0, in UTC if it has a zone, and its second.
fn on_timeline(key: &str) -> Option<(i128, &str)> {
    let fields = Vec::from_iter(key.split(' '));
    let [year, month, day, hour, minute, second, zone] = fields[..] else { return None };
    let number = |field: &str| field.parse::<i64>().ok().map(i128::from);
    let days = day_number(number(year)?, number(month)?, number(day)?);
    let offset = if zone.is_empty() { 0 } else { number(zone)? };
    Some(((days * 24 + number(hour)?) * 60 + number(minute)? - offset, second))
}

/// Counts days from the first of March of the year 0.
pub fn day_number(year: i128, month: i128, day: i128) -> i128 {
    // With years that start in March, the leap day comes last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 + day - 1
}

pub fn days_in_month(year: i64, month: u32) -> u32 {
    match month {
        2 => 28 + u32::from(year % 400 == 0 || year % 4 == 0 && year % 100 != 0),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl<'a> Moment<'a> {
    /// In `shape`, `Y`, `M`, `D` and `t` stand for year, month, day and time. A zone may follow.
    pub fn parse(lexical: &'a str, shape: &str) -> Option<Self> {
        let mut rest = lexical;
        let mut moment = Self { month: 1, day: 1, second: "0".into(), ..Self::default() };
        for part in shape.chars() {
            match part {
                'Y' => moment.year = Some(year(&mut rest)?),
                'M' => moment.month = two_digits(&mut rest, "", 1..=12)?,
                'D' => moment.day = two_digits(&mut rest, "", 1..=moment.days_in_month())?,
                't' => moment.read_time(&mut rest)?,
                sign => rest = rest.strip_prefix(sign)?,
            }
        }
        if moment.hour == 24 {
            moment.hour = 0;
            moment.go_to_next_day();
        }
        moment.zone = zone(rest)?;
        Some(moment)
    }

    fn days_in_month(&self) -> u32 {
        // 400 divides 10,000, so the last four digits decide.
        let year = self.year.as_deref().unwrap_or("0").trim_start_matches('-');
        days_in_month(year[year.len().saturating_sub(4)..].parse().unwrap_or(0), self.month)
    }

    fn read_time(&mut self, rest: &mut &'a str) -> Option<()> {
        self.hour = two_digits(rest, "", 0..=24)?;
        self.minute = two_digits(rest, ":", 0..=59)?;
        let seconds = rest.strip_prefix(':')?;
        two_digits(rest, ":", 0..=59)?;
        if let Some(after) = rest.strip_prefix('.') {
            *rest = after;
            if digits(rest).is_empty() {
                return None;
            }
        }
        self.second = number::decimal(&seconds[..seconds.len() - rest.len()])?;
        // The only time in the hour 24 is the end of the day.
        if self.hour == 24 && (self.minute != 0 || self.second != "0") {
            return None;
        }
        Some(())
    }

    /// Turns 24:00:00 into the start of the next day. A time without a date has none.
    fn go_to_next_day(&mut self) {
        let Some(year) = &self.year else { return };
        if self.day < self.days_in_month() {
            self.day += 1;
        } else if self.month < 12 {
            (self.month, self.day) = (self.month + 1, 1);
        } else {
            (self.year, self.month, self.day) = (Some(number::successor(year).into()), 1, 1);
        }
    }
}

/// Takes the digits from the start of `rest`.
fn digits<'a>(rest: &mut &'a str) -> &'a str {
    let digits;
    (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    digits
}

/// Takes `before` and a number of exactly two digits from the start of `rest`.
fn two_digits(rest: &mut &str, before: &str, range: std::ops::RangeInclusive<u32>) -> Option<u32> {
    *rest = rest.strip_prefix(before)?;
    let digits = digits(rest);
    if digits.len() != 2 {
        return None;
    }
    digits.parse().ok().filter(|number| range.contains(number))
}

fn year<'a>(rest: &mut &'a str) -> Option<Cow<'a, str>> {
    let start = *rest;
    *rest = rest.strip_prefix('-').unwrap_or(rest);
    let digits = digits(rest);
    let is_year = digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0');
    if !is_year {
        return None;
    }
    number::decimal(&start[..start.len() - rest.len()])
}

/// The zone in minutes east of UTC: `Some(None)` if there is none, and `None` if it is ill-formed.
fn zone(text: &str) -> Option<Option<i64>> {
    let mut rest = match text {
        "" => return Some(None),
        "Z" => return Some(Some(0)),
        _ => text.strip_prefix(['+', '-'])?,
    };
    let minutes =
        i64::from(60 * two_digits(&mut rest, "", 0..=14)? + two_digits(&mut rest, ":", 0..=59)?);
    if !rest.is_empty() || minutes > WIDEST_ZONE {
        return None;
    }
    Some(Some(if text.starts_with('-') { -minutes } else { minutes }))
}

/// The key is the months and the seconds. `units` are those allowed, in lower case after `T`.
pub fn duration<'a>(lexical: &'a str, units: &str) -> Option<Cow<'a, str>> {
    let (sign, unsigned) = lexical.strip_prefix('-').map_or(("", lexical), |rest| ("-", rest));
    let body =
        unsigned.strip_prefix('P').filter(|body| !body.is_empty() && !body.ends_with('T'))?;
    let (mut date, mut time) = body.split_once('T').unwrap_or((body, ""));
    let mut amount = |unit: char| {
        let rest = if unit.is_lowercase() { &mut time } else { &mut date };
        let split = rest
            .split_once(unit.to_ascii_uppercase())
            .filter(|(amount, _)| units.contains(unit) && !amount.is_empty());
        let Some((amount, after)) = split else { return "" };
        *rest = after;
        amount
    };
    let [years, months, days, hours, minutes, seconds] =
        ['Y', 'M', 'D', 'h', 'm', 's'].map(&mut amount);
    let (whole, fraction) = seconds.split_once('.').unwrap_or((seconds, ""));
    let is_complete = date.is_empty() && time.is_empty() && seconds != ".";
    if !is_complete
        || ![years, months, days, hours, minutes, whole, fraction].into_iter().all(is_digits)
    {
        return None;
    }
    let whole = multiply_add(&multiply_add(&multiply_add(days, 24, hours), 60, minutes), 60, whole);
    let months = format!("{sign}0{}", multiply_add(years, 12, months));
    let seconds = format!("{sign}0{whole}.{fraction}");
    Some(format!("{} {}", number::decimal(&months)?, number::decimal(&seconds)?).into())
}

pub fn has_only_months(key: &str) -> bool {
    key.ends_with(" 0")
}

pub fn has_only_seconds(key: &str) -> bool {
    key.starts_with("0 ")
}
