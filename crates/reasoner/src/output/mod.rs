//! Chooses what of a closure is written, and writes it.

mod select;
mod write;
