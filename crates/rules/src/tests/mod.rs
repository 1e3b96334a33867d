//! Sets the engine against a naive fixpoint, on rules that it has never seen.

mod built_in;
mod kernels;
mod naive;
mod new_rules;
mod support;
