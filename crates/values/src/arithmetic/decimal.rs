//! Decimal numbers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::ops::{BitTest, DivRem, DivRemEuclid, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::number;

/// A division that does not end keeps this many significant digits, and at least this many after
/// the point.
const DIVISION_DIGITS: usize = 20;

/// An exact number: `digits` divided by ten to the power of `scale`.
///
/// Digits that fit two machine words need no allocation.
#[derive(Clone, Debug, Default)]
pub struct Decimal {
    digits: IBig,
    scale: usize,
}

/// Which integer a number with a fraction becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    /// The nearest, and of two that are as near the greater.
    Nearest,
    TowardZero,
}

fn power_of_ten(exponent: usize) -> IBig {
    match u32::try_from(exponent).ok().and_then(|exponent| 10u64.checked_pow(exponent)) {
        Some(power) => power.into(),
        None => IBig::from(10).pow(exponent),
    }
}

impl Decimal {
    /// Reads a lexical form of `xsd:decimal`.
    #[inline]
    pub fn parse(lexical: &str) -> Option<Self> {
        if let Ok(small) = lexical.parse::<i64>() {
            return Some(small.into());
        }
        let canonical = number::decimal(lexical)?;
        let (whole, fraction) = canonical.split_once('.').unwrap_or((&canonical, ""));
        Some(Self { digits: [whole, fraction].concat().parse().ok()?, scale: fraction.len() })
    }

    /// The very value of a double, unless that is infinite or not a number.
    pub fn from_double(double: f64) -> Option<Self> {
        if double.fract() == 0.0 && double.abs() < 1e18 {
            return Some((double as i64).into());
        }
        // No double has more digits than this after its point.
        Self::parse(&format!("{double:.1074}"))
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.digits < IBig::ZERO
    }

    /// About how many digits it takes to write the number.
    #[inline]
    pub fn length(&self) -> usize {
        (self.digits.bit_len() * 3 / 10).max(self.scale)
    }

    /// The number, if it was made as an integer and fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if self.scale == 0 { i64::try_from(&self.digits).ok() } else { None }
    }

    pub fn to_double(&self) -> f64 {
        match i64::try_from(&self.digits) {
            Ok(digits) if self.scale == 0 => digits as f64,
            // Both operands are exact as doubles, so the quotient is rounded correctly.
            Ok(digits) if digits.unsigned_abs() < 1 << 53 && self.scale <= 18 => {
                digits as f64 / 10u64.pow(self.scale as u32) as f64
            }
            _ => self.to_string().parse().unwrap_or(f64::NAN),
        }
    }

    pub fn round(&self, rounding: Rounding) -> Self {
        let unit = power_of_ten(self.scale);
        let (floor, rest) = (&self.digits).div_rem_euclid(&unit);
        let goes_up = !rest.is_zero()
            && match rounding {
                Rounding::Floor => false,
                Rounding::Ceiling => true,
                Rounding::Nearest => IBig::from(rest) * 2 >= unit,
                Rounding::TowardZero => self.is_negative(),
            };
        Self { digits: floor + u8::from(goes_up), scale: 0 }
    }

    /// How often a positive `unit` goes into the number, rounded down, and what is left.
    pub fn split(&self, unit: i64) -> (Self, Self) {
        let (count, rest) = (&self.digits).div_rem_euclid(power_of_ten(self.scale) * unit);
        (Self { digits: count, scale: 0 }, Self { digits: rest.into(), scale: self.scale })
    }

    /// The quotient, which is exact if it ends. `None` if `divisor` is zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let (above, below) = self.aligned(divisor);
        let (above, below) = (above.unsigned_abs(), below.unsigned_abs());
        let scale = digits_to_end(&below / (&above).gcd(&below)).unwrap_or_else(|| {
            // A bit is a little less than 0.31 digits, so this errs towards more digits.
            let leading_zeros = (below.bit_len() + 1).saturating_sub(above.bit_len()) * 31 / 100;
            DIVISION_DIGITS + leading_zeros
        });
        let (quotient, rest) = (above * power_of_ten(scale).unsigned_abs()).div_rem(&below);
        let magnitude = Self { digits: (quotient + u8::from(rest * 2u8 >= below)).into(), scale };
        Some(if self.is_negative() == divisor.is_negative() { magnitude } else { -&magnitude })
    }

    /// The digits of both, at the greater of their scales.
    fn aligned(&self, other: &Self) -> (IBig, IBig) {
        let scale = self.scale.max(other.scale);
        let scaled = |it: &Self| &it.digits * power_of_ten(scale - it.scale);
        (scaled(self), scaled(other))
    }
}

/// How many digits after the point a fraction in lowest terms has, given its denominator. It ends
/// only if that has no prime factors but 2 and 5.
fn digits_to_end(denominator: UBig) -> Option<usize> {
    let twos = denominator.trailing_zeros()?;
    let mut rest = denominator >> twos;
    let fives = rest.remove(&UBig::from(5u8))?;
    rest.is_one().then_some(twos.max(fives))
}

impl From<i64> for Decimal {
    #[inline]
    fn from(integer: i64) -> Self {
        Self { digits: integer.into(), scale: 0 }
    }
}

impl From<i128> for Decimal {
    fn from(integer: i128) -> Self {
        Self { digits: integer.into(), scale: 0 }
    }
}

impl Add for &Decimal {
    type Output = Decimal;

    #[inline]
    fn add(self, other: Self) -> Decimal {
        if self.scale == other.scale {
            return Decimal { digits: &self.digits + &other.digits, scale: self.scale };
        }
        let (a, b) = self.aligned(other);
        Decimal { digits: a + b, scale: self.scale.max(other.scale) }
    }
}

impl Sub for &Decimal {
    type Output = Decimal;

    fn sub(self, other: Self) -> Decimal {
        self.add(&other.neg())
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    #[inline]
    fn mul(self, other: Self) -> Decimal {
        Decimal { digits: &self.digits * &other.digits, scale: self.scale.add(other.scale) }
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        Decimal { digits: -&self.digits, scale: self.scale }
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.scale == other.scale {
            return self.digits.cmp(&other.digits);
        }
        let (a, b) = self.aligned(other);
        a.cmp(&b)
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

/// The canonical form, which has a point only if there is a fraction.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.scale == 0 {
            return write!(f, "{}", self.digits);
        }
        let digits = (&self.digits).unsigned_abs().to_string();
        let digits = "0".repeat((self.scale + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.scale);
        let fraction = fraction.trim_end_matches('0');
        let sign = if self.is_negative() { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole}{point}{fraction}")
    }
}
