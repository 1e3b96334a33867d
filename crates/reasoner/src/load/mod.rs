//! Collects input from files, readers and values.

pub mod imports;
pub mod input;
pub mod reasoner;
mod rule_file;
pub mod saturate;
