//! What the targets that read documents share.
#![allow(dead_code)]

#[path = "../../it/against_oxttl.rs"]
mod against_oxttl;

pub use against_oxttl::*;

/// Handing such small inputs to other threads would take most of the time.
pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}
