//! Chooses what of a closure is written, and writes it.

mod direct;
pub mod guard;
mod select;
mod write;
