//! Values to compute with, after *XPath and XQuery Functions and Operators 3.1*.
//!
//! An operation gives `None` where XPath raises an error.

mod decimal;
mod duration;
mod instant;
mod number;
#[cfg(test)]
mod tests;

pub use self::decimal::{Decimal, Rounding};
pub use self::duration::{Duration, DurationKind};
pub use self::instant::{Instant, InstantKind};
pub use self::number::{Number, Operator};
