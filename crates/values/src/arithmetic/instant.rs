//! Dates, times and the parts of dates, each as the instant at which it starts.

use std::cmp::Ordering;
use std::fmt;

use super::decimal::Decimal;
use super::duration::Duration;
use crate::time::{Moment, WIDEST_ZONE, day_number, days_in_month, partial_order};

const MINUTES_PER_DAY: i128 = 24 * 60;

/// A value of one of XSD's types for dates and times. The fields that its kind lacks are those of
/// the first instant of the year 0.
#[derive(Clone, Debug)]
pub struct Instant {
    pub kind: InstantKind,
    pub year: i64,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: Decimal,
    /// In minutes east of UTC.
    pub zone: Option<i16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstantKind {
    DateTime,
    Date,
    Time,
    Year,
    YearMonth,
    Month,
    MonthDay,
    Day,
}

/// Each kind, in their order, with its local name in XSD and the shape of its lexical forms.
const KINDS: [(InstantKind, &str, &str); 8] = [
    (InstantKind::DateTime, "dateTime", "Y-M-DTt"),
    (InstantKind::Date, "date", "Y-M-D"),
    (InstantKind::Time, "time", "t"),
    (InstantKind::Year, "gYear", "Y"),
    (InstantKind::YearMonth, "gYearMonth", "Y-M"),
    (InstantKind::Month, "gMonth", "--M"),
    (InstantKind::MonthDay, "gMonthDay", "--M-D"),
    (InstantKind::Day, "gDay", "---D"),
];

impl InstantKind {
    /// The kind of the XSD datatype with this local name.
    pub fn named(datatype: &str) -> Option<Self> {
        KINDS.iter().find(|(_, name, _)| *name == datatype).map(|(kind, ..)| *kind)
    }

    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    fn shape(self) -> &'static str {
        KINDS[self as usize].2
    }

    pub fn has_year(self) -> bool {
        self.shape().contains('Y')
    }

    pub fn has_month(self) -> bool {
        self.shape().contains('M')
    }

    pub fn has_day(self) -> bool {
        self.shape().contains('D')
    }

    pub fn has_time(self) -> bool {
        self.shape().contains('t')
    }
}

impl Instant {
    /// `None` for an ill-typed form, and for a year that 64 bits cannot hold.
    pub fn parse(lexical: &str, kind: InstantKind) -> Option<Self> {
        let moment = Moment::parse(lexical, kind.shape())?;
        Some(Self {
            kind,
            year: moment.year.map_or(Ok(0), |year| year.parse()).ok()?,
            month: moment.month as u8,
            day: moment.day as u8,
            hour: moment.hour as u8,
            minute: moment.minute as u8,
            second: Decimal::parse(&moment.second)?,
            zone: moment.zone.map(|minutes| minutes as i16),
        })
    }

    /// The start of 1970 in UTC, from which clocks count.
    pub fn unix_epoch() -> Self {
        let (kind, second) = (InstantKind::DateTime, Decimal::default());
        Self { kind, year: 1970, month: 1, day: 1, hour: 0, minute: 0, second, zone: Some(0) }
    }

    /// Minutes since the year 0, in UTC. An instant without a zone counts as being in UTC.
    pub fn utc_minutes(&self) -> i128 {
        self.local_minutes() - i128::from(self.zone.unwrap_or(0))
    }

    /// The partial order of XSD. `None` for instants of two kinds, and where it matters that only
    /// one of them has a zone.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.kind != other.kind {
            return None;
        }
        let minutes = self.utc_minutes() - other.utc_minutes();
        let only_one_has_zone = self.zone.is_some() != other.zone.is_some();
        partial_order(minutes, only_one_has_zone, || self.second.cmp(&other.second))
    }

    /// The time from `earlier` to this.
    pub fn since(&self, earlier: &Self) -> Option<Duration> {
        if self.kind != earlier.kind || !self.is_date_or_time() {
            return None;
        }
        let whole = Decimal::from((self.utc_minutes() - earlier.utc_minutes()) * 60);
        Some(Duration::of_seconds(&(&whole + &self.second) - &earlier.second))
    }

    /// Adds the months, with the day held within the month, and then the seconds.
    pub fn add(&self, duration: &Duration) -> Option<Self> {
        if !self.is_date_or_time() || self.kind == InstantKind::Time && !duration.months.is_zero() {
            return None;
        }
        let months = i64::from(self.month - 1).checked_add(duration.months.to_i64()?)?;
        let year = self.year.checked_add(months.div_euclid(12))?;
        let month = months.rem_euclid(12) as u8 + 1;
        let day = self.day.min(days_in_month(year, month.into()) as u8);
        let (minutes, second) = (&self.second + &duration.seconds).split(60);
        Self { year, month, day, second, ..*self }.shifted(minutes.to_i64()?)
    }

    /// The same instant in another zone, or the same fields if it had none.
    pub fn in_zone(&self, offset: &Duration) -> Option<Self> {
        let (zone, rest) = offset.seconds.split(60);
        let zone = zone.to_i64().filter(|zone| (-WIDEST_ZONE..=WIDEST_ZONE).contains(zone))?;
        if !rest.is_zero() || !offset.months.is_zero() {
            return None;
        }
        let shift = self.zone.map_or(0, |old| zone - i64::from(old));
        Self { zone: Some(zone as i16), ..self.clone() }.shifted(shift)
    }

    /// Keeps the fields that `kind` has. A date becomes its first instant.
    pub fn cast(&self, kind: InstantKind) -> Option<Self> {
        let has_fields = match self.kind {
            InstantKind::DateTime => true,
            InstantKind::Date => kind != InstantKind::Time,
            _ => kind == self.kind,
        };
        has_fields.then(|| Self { kind, ..self.clone() }.without_other_fields())
    }

    /// The zone as a lexical form has it, which may be nothing.
    pub fn zone_text(&self) -> String {
        match self.zone {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(zone) => {
                let sign = if zone < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", zone.abs() / 60, zone.abs() % 60)
            }
        }
    }

    fn is_date_or_time(&self) -> bool {
        matches!(self.kind, InstantKind::DateTime | InstantKind::Date | InstantKind::Time)
    }

    fn local_minutes(&self) -> i128 {
        let days = day_number(self.year.into(), self.month.into(), self.day.into());
        days * MINUTES_PER_DAY + i128::from(self.hour) * 60 + i128::from(self.minute)
    }

    /// The instant so many minutes later. `None` if 64 bits cannot hold its year.
    fn shifted(self, minutes: i64) -> Option<Self> {
        let minutes = self.local_minutes() + i128::from(minutes);
        let (days, time) =
            (minutes.div_euclid(MINUTES_PER_DAY), minutes.rem_euclid(MINUTES_PER_DAY));
        // 400 years have 146,097 days, so this guess is at most a year off.
        let guess = (days * 400).div_euclid(146_097);
        let year = (guess - 1..=guess + 1).rfind(|&year| day_number(year, 1, 1) <= days)?;
        let month = (1..=12).rfind(|&month| day_number(year, month, 1) <= days)?;
        let day = (days - day_number(year, month, 1) + 1) as u8;
        let (hour, minute) = ((time / 60) as u8, (time % 60) as u8);
        let shifted =
            Self { year: year.try_into().ok()?, month: month as u8, day, hour, minute, ..self };
        Some(shifted.without_other_fields())
    }

    fn without_other_fields(mut self) -> Self {
        if !self.kind.has_year() {
            self.year = 0;
        }
        if !self.kind.has_month() {
            self.month = 1;
        }
        if !self.kind.has_day() {
            self.day = 1;
        }
        if !self.kind.has_time() {
            (self.hour, self.minute, self.second) = Default::default();
        }
        self
    }
}

/// The canonical form.
impl fmt::Display for Instant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in self.kind.shape().chars() {
            match part {
                'Y' if self.year < 0 => write!(f, "{:05}", self.year)?,
                'Y' => write!(f, "{:04}", self.year)?,
                'M' => write!(f, "{:02}", self.month)?,
                'D' => write!(f, "{:02}", self.day)?,
                't' => {
                    let zero = if self.second < Decimal::from(10_i64) { "0" } else { "" };
                    write!(f, "{:02}:{:02}:{zero}{}", self.hour, self.minute, self.second)?;
                }
                sign => write!(f, "{sign}")?,
            }
        }
        f.write_str(&self.zone_text())
    }
}
