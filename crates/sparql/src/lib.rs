//! SPARQL 1.2 queries, evaluated on the ids and tables of `rdfs-reasoner-store`.
//!
//! ```text
//! text ─→ parse ─→ algebra ─→ plan ─→ pipeline of operators ─→ run ─→ answer
//! ```
//!
//! `parse` checks a query and leaves its `algebra`. `plan` orders the patterns by the tables' counts,
//! and hands each run of triple patterns to the store's join. `run` pulls solutions through the
//! operators, on all threads where that pays. `value`, `functions` and `regex` compute expressions.
//!
//! This crate is an implementation detail of `rdfs-reasoner`, and may change in any release.

mod algebra;
mod answer;
mod context;
mod error;
mod functions;
pub mod limits;
mod parse;
mod plan;
mod regex;
mod rows;
mod run;
mod scope;
mod table;
mod term;
mod value;

pub use algebra::Query;
pub use answer::{Answer, Results};
pub use context::{Dataset, DefaultGraph, Settings, Threads};
pub use error::{Refusal, RefusalKind, Stop};
pub use parse::Prologue;
pub use term::{Cell, Term};
