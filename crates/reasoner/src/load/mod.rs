//! Collects input from files, readers and values.

pub mod input;
pub mod reasoner;
mod rule_file;
pub mod saturate;
