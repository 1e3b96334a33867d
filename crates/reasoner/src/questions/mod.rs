//! The questions that a closure answers, a folder for each. They see only a read-only view of it.

pub mod check;
pub mod classes;
pub mod entails;
pub mod explain;
mod literals;
pub mod members;
mod model;
mod notation;
mod parse;
#[cfg(feature = "sparql")]
pub mod query;
pub(crate) mod search;
mod tree;
