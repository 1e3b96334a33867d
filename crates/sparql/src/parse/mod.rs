//! From the text of a query to its [algebra](crate::algebra), by the grammar of SPARQL 1.2.
//!
//! This is a recursive-descent parser with one token of look-ahead. It never goes back, so it takes
//! linear time. Each file has the methods of [`Parser`] for one part of the grammar.

mod expressions;
mod groups;
mod lexer;
mod parser;
mod paths;
mod query;
mod select;
mod terms;
mod triples;

use self::parser::Parser;
pub use self::parser::Prologue;
use crate::algebra::Query;
use crate::error::Refusal;

impl Query {
    /// `prologue` has what is declared before the query starts.
    pub fn parse(text: &str, prologue: &Prologue<'_>) -> Result<Self, Refusal> {
        Parser::new(text, prologue).query().map_err(|refusal| *refusal)
    }
}
