//! Rules, analysed once so that they run fast.
//!
//! A rule's *schema premises* are those that say which predicates and classes the others are
//! about. They have few matches, so they are joined first. Each match leaves a *specialized* rule
//! whose predicates and classes are constants, and the shape of that rule chooses its kernel.

mod compiled;
mod plan;
mod shape;
mod watchers;

pub use self::compiled::Program;
pub(crate) use self::compiled::{Conclusion, Method};
pub(crate) use self::plan::{Key, Link, Plan};
pub(crate) use self::shape::{End, Kernel, Neighbour, Replace, Selector, Shape, Siblings};
