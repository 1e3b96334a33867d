//! Evaluates a plan.
//!
//! One thread has one [`Evaluation`], which holds the solution at hand. Operators bind its variables
//! and, when they go on to their next match, unbind them, so solutions are not copied on the way.
//! A `Cursor` remembers where each operator of a pipeline has got to.
//!
//! The files of this module call each other as the parts of a query nest: an expression may hold a
//! pattern, and a pattern a subquery.

mod accumulator;
mod aggregate;
mod crew;
mod cursor;
mod evaluation;
mod expression;
mod lookup;
mod matching;
mod path;
mod solution;
mod sort;
mod split;
mod stream;

pub use self::evaluation::Evaluation;
pub use self::stream::Stream;
