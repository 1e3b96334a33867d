//! The questions that a closure answers, a folder for each.

pub mod check;
pub mod entails;
pub mod explain;
pub mod members;
mod model;
mod notation;
#[cfg(feature = "sparql")]
pub mod query;
