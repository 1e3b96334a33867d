//! Runs the rules backward, from a conclusion to its premises, for proofs and retraction.
//!
//! Nothing is recorded while a closure is made, so inferring pays nothing for either.

mod derivations;
mod lists;
mod matches;
mod neighbourhood;
mod proof;
mod prover;
mod retraction;
mod search;
mod terms;

pub use self::proof::Step;
pub use self::prover::Prover;
