//! Why less follows than the input's author may expect. `check` reports these causes one by one,
//! and the notes of a closure or a stream sum them up.

pub mod glossary;
pub mod imports;
pub mod notes;
pub mod owl;
pub mod vocabulary;
