//! Sets of triples, with one table for each predicate.
//!
//! A table has one of two forms. Most are sorted pairs of subject and object. `rdf:type`, the two
//! hierarchies and whatever a rule closes transitively are rows instead: a set of ids for each
//! key, which is a bitmap once it is large. [`Table`] reads either form.
//!
//! | file | what it holds |
//! | --- | --- |
//! | `triple_set` | [`Tables`], a set of triples. Start here |
//! | `table` | [`Table`], a view of one predicate's triples |
//! | `row_table`, `pair_table`, `mixed` | the two forms, and the conversions between them |
//! | `builder`, `rows_builder` | [`Builder`], which sorts triples into tables |
//! | `groups`, `run`, `pair` | the sorted containers that all of those are made of |
//! | `lazy_index`, `object_filter` | what speeds up look-ups against a table's order |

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
