//! Sets of triples, with one table for each predicate.
//!
//! A table has one of two forms. Most are sorted pairs of subject and object. `rdf:type`, the two
//! hierarchies and whatever a rule closes transitively are rows instead: a set of ids for each
//! key, which is a bitmap once it is large. [`Table`] reads either form.

mod builder;
mod groups;
mod lazy_index;
mod mixed;
mod object_filter;
mod pair;
mod pair_table;
mod row_table;
mod rows_builder;
mod run;
mod table;
#[cfg(test)]
mod tests;
mod triple_set;

pub use self::builder::Builder;
pub use self::pair::Pair;
pub use self::row_table::RowTable;
pub(crate) use self::run::Pairs;
pub use self::table::Table;
pub use self::triple_set::{Selection, Tables};
