//! Lengths of time.

use std::cmp::Ordering;
use std::fmt;

use super::decimal::Decimal;
use crate::Datatype;

/// A month has no fixed number of seconds, so a duration has both. They never differ in sign.
#[derive(Clone, Debug)]
pub struct Duration {
    pub kind: DurationKind,
    pub months: Decimal,
    pub seconds: Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DurationKind {
    General,
    YearMonth,
    DayTime,
}

impl DurationKind {
    /// The kind of the XSD datatype with this local name.
    pub fn named(datatype: &str) -> Option<Self> {
        [Self::General, Self::YearMonth, Self::DayTime].into_iter().find(|it| it.name() == datatype)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::General => "duration",
            Self::YearMonth => "yearMonthDuration",
            Self::DayTime => "dayTimeDuration",
        }
    }
}

impl Duration {
    pub fn parse(lexical: &str, kind: DurationKind) -> Option<Self> {
        let value = Datatype::xsd(kind.name())?.value(lexical)?;
        let (months, seconds) = value.key.split_once(' ')?;
        Some(Self { kind, months: Decimal::parse(months)?, seconds: Decimal::parse(seconds)? })
    }

    pub fn of_seconds(seconds: Decimal) -> Self {
        Self { kind: DurationKind::DayTime, months: Decimal::default(), seconds }
    }

    /// Drops the part that `kind` has no place for.
    pub fn cast(&self, kind: DurationKind) -> Self {
        let part = |part: &Decimal, lacking| {
            if kind == lacking { Decimal::default() } else { part.clone() }
        };
        Self {
            kind,
            months: part(&self.months, DurationKind::DayTime),
            seconds: part(&self.seconds, DurationKind::YearMonth),
        }
    }

    pub fn negate(&self) -> Self {
        Self { kind: self.kind, months: -&self.months, seconds: -&self.seconds }
    }

    /// `None` if the months and the seconds of the sum differ in sign.
    pub fn add(&self, other: &Self) -> Option<Self> {
        let kind = if self.kind == other.kind { self.kind } else { DurationKind::General };
        let (months, seconds) = (&self.months + &other.months, &self.seconds + &other.seconds);
        if (&months * &seconds).is_negative() {
            return None;
        }
        Some(Self { kind, months, seconds })
    }

    /// `None` if one has more months and the other more seconds, unless the difference is so great
    /// that it does not matter how long the months are.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let (months, seconds) = (&self.months - &other.months, &self.seconds - &other.seconds);
        let [short, long] = [28, 31].map(|days: i64| {
            (&(&months * &Decimal::from(days * 86_400)) + &seconds).cmp(&Decimal::default())
        });
        (short == long).then_some(short)
    }

    /// A number that orders all durations, and agrees with [`Self::compare`].
    pub fn nominal_seconds(&self) -> Decimal {
        &(&self.months * &Decimal::from(30 * 86_400_i64)) + &self.seconds
    }
}

/// The canonical form.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.months.is_negative() || self.seconds.is_negative() {
            return write!(f, "-{}", self.negate());
        }
        if self.months.is_zero() && self.seconds.is_zero() {
            return f.write_str(if self.kind == DurationKind::YearMonth { "P0M" } else { "PT0S" });
        }
        let (years, months) = self.months.split(12);
        let (days, time) = self.seconds.split(86_400);
        let (hours, rest) = time.split(3600);
        let (minutes, seconds) = rest.split(60);
        let part = |amount: Decimal, unit: char| {
            if amount.is_zero() { String::new() } else { format!("{amount}{unit}") }
        };
        write!(f, "P{}{}{}", part(years, 'Y'), part(months, 'M'), part(days, 'D'))?;
        if !time.is_zero() {
            write!(f, "T{}{}{}", part(hours, 'H'), part(minutes, 'M'), part(seconds, 'S'))?;
        }
        Ok(())
    }
}
