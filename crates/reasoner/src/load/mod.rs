//! Collects input from files, readers and values.

pub mod input;
pub mod reasoner;
pub mod saturate;
