//! The four numeric types, and XPath's promotion from one to the next.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use super::decimal::{Decimal, Rounding};
use crate::Datatype;
use crate::number::parse_floating;

/// A number with its type. A type that is derived from `xsd:integer` counts as that.
#[derive(Clone, Debug)]
pub enum Number {
    Integer(Decimal),
    Decimal(Decimal),
    Float(f32),
    Double(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    fn on_floating<F>(self, a: F, b: F) -> F
    where
        F: Add<Output = F> + Sub<Output = F> + Mul<Output = F> + Div<Output = F>,
    {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }
}

impl Number {
    /// Reads a lexical form of the XSD datatype with this local name. `None` if it is ill-typed, or
    /// if the datatype is not numeric.
    #[inline]
    pub fn parse(lexical: &str, datatype: &str) -> Option<Self> {
        match datatype {
            "integer" if lexical.contains('.') => None,
            "integer" => Decimal::parse(lexical).map(Self::Integer),
            "decimal" => Decimal::parse(lexical).map(Self::Decimal),
            "double" => parse_floating(lexical).map(Self::Double),
            "float" => parse_floating(lexical).map(Self::Float),
            _ => {
                let derived = Datatype::xsd(datatype).filter(|it| it.is_integer())?;
                Decimal::parse(&derived.value(lexical)?.key).map(Self::Integer)
            }
        }
    }

    /// The local name of its XSD datatype.
    pub fn datatype(&self) -> &'static str {
        match self {
            Self::Integer(_) => "integer",
            Self::Decimal(_) => "decimal",
            Self::Float(_) => "float",
            Self::Double(_) => "double",
        }
    }

    /// The value of an integer or a decimal.
    #[inline]
    pub fn exact(&self) -> Option<&Decimal> {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => Some(exact),
            Self::Float(_) | Self::Double(_) => None,
        }
    }

    /// A floating-point number becomes the shortest decimal that stands for it.
    pub fn to_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => Some(exact.clone()),
            Self::Float(float) => Decimal::parse(&float.to_string()),
            Self::Double(double) => Decimal::parse(&double.to_string()),
        }
    }

    pub fn to_float(&self) -> f32 {
        let double = self.to_double();
        let float = double as f32;
        // Rounding twice goes wrong only if the double lies halfway between two floats. It then
        // has one bit more than a float, and its last 28 are zero.
        let may_be_halfway = f64::from(float) != double && double.to_bits().trailing_zeros() >= 28;
        match self.exact() {
            Some(exact)
                if may_be_halfway && Decimal::from_double(double).as_ref() != Some(exact) =>
            {
                exact.to_string().parse().unwrap_or(float)
            }
            _ => float,
        }
    }

    #[inline]
    pub fn to_double(&self) -> f64 {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => exact.to_double(),
            Self::Float(float) => f64::from(*float),
            Self::Double(double) => *double,
        }
    }

    /// Whether it is neither zero nor NaN.
    pub fn is_true(&self) -> bool {
        self.exact().map_or_else(|| self.to_double().abs() > 0.0, |exact| !exact.is_zero())
    }

    /// `None` for an exact division by zero.
    #[inline]
    pub fn apply(&self, operator: Operator, other: &Self) -> Option<Self> {
        let (Some(a), Some(b)) = (self.exact(), other.exact()) else {
            return Some(if self.is_double() || other.is_double() {
                Self::Double(operator.on_floating(self.to_double(), other.to_double()))
            } else {
                Self::Float(operator.on_floating(self.to_float(), other.to_float()))
            });
        };
        let result = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => return a.divide(b).map(Self::Decimal),
        };
        let are_integers = matches!((self, other), (Self::Integer(_), Self::Integer(_)));
        Some(if are_integers { Self::Integer(result) } else { Self::Decimal(result) })
    }

    pub fn negate(&self) -> Self {
        self.map(|exact| -exact, |double| -double)
    }

    pub fn abs(&self) -> Self {
        self.map(|exact| if exact.is_negative() { -exact } else { exact.clone() }, f64::abs)
    }

    pub fn round(&self, rounding: Rounding) -> Self {
        let round = |double: f64| match rounding {
            Rounding::Floor => double.floor(),
            Rounding::Ceiling => double.ceil(),
            Rounding::TowardZero => double.trunc(),
            // XPath rounds a half upwards, and Rust away from zero.
            Rounding::Nearest if double - double.floor() == 0.5 => double.ceil(),
            Rounding::Nearest => double.round(),
        };
        self.map(|exact| exact.round(rounding), round)
    }

    /// The order of XPath's `lt`, in which NaN has no place.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => Some(a.cmp(b)),
            _ if self.is_double() || other.is_double() => {
                self.to_double().partial_cmp(&other.to_double())
            }
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    /// A total order, with NaN last, that agrees with [`Self::compare`] wherever that finds one
    /// number less. It rounds nothing, since equality after rounding is not transitive.
    #[inline]
    pub fn total_order(&self, other: &Self) -> Ordering {
        let beside_exact =
            |double: f64, exact: &Decimal| match double.partial_cmp(&exact.to_double()) {
                None => Ordering::Greater,
                Some(Ordering::Equal) => {
                    Decimal::from_double(double).map_or(double.total_cmp(&0.0), |it| it.cmp(exact))
                }
                Some(order) => order,
            };
        match (self.exact(), other.exact()) {
            (Some(a), Some(b)) => a.cmp(b),
            (None, Some(b)) => beside_exact(self.to_double(), b),
            (Some(a), None) => beside_exact(other.to_double(), a).reverse(),
            (None, None) => {
                let (a, b) = (self.to_double(), other.to_double());
                a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
            }
        }
    }

    fn is_double(&self) -> bool {
        matches!(self, Self::Double(_))
    }

    /// Applies an operation that keeps the type.
    fn map(&self, exact: impl Fn(&Decimal) -> Decimal, floating: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Integer(integer) => Self::Integer(exact(integer)),
            Self::Decimal(decimal) => Self::Decimal(exact(decimal)),
            Self::Float(float) => Self::Float(floating(f64::from(*float)) as f32),
            Self::Double(double) => Self::Double(floating(*double)),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::Integer(integer.into())
    }
}

/// The number as XPath casts it to a string.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(exact) | Self::Decimal(exact) => exact.fmt(f),
            Self::Float(float) => write_floating(*float, f),
            Self::Double(double) => write_floating(*double, f),
        }
    }
}

/// XPath writes an exponent only for very small and very large numbers, and then also a point.
fn write_floating<F>(number: F, f: &mut fmt::Formatter<'_>) -> fmt::Result
where
    F: Copy + Into<f64> + fmt::Display + fmt::UpperExp,
{
    let double: f64 = number.into();
    if double.is_infinite() {
        return f.write_str(if double > 0.0 { "INF" } else { "-INF" });
    }
    if double.is_nan() || double == 0.0 || (1e-6..1e6).contains(&double.abs()) {
        return write!(f, "{number}");
    }
    let text = format!("{number:E}");
    f.write_str(&if text.contains('.') { text } else { text.replace('E', ".0E") })
}
