//! The regular expressions of XPath 3.1, translated for `fancy-regex`.
//!
//! That runs a pattern in linear time unless it has a back-reference. Backtracking is bounded.

mod matcher;
mod translate;

pub use self::matcher::Regex;
pub use self::translate::translate;
