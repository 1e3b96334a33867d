//! `rdfs_reasoner._native`: carries terms and options between Python and `rdfs-reasoner`.

mod closure;
mod error;
mod fork;
mod keywords;
mod labels;
mod options;
mod rows;
mod sources;
mod terms;
mod work;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::closure::Closure;
    #[pymodule_export]
    use crate::fork::{after_fork_in_child, after_fork_in_parent, before_fork};
    #[pymodule_export]
    use crate::rows::Rows;
    #[pymodule_export]
    use crate::worker::{Bucket, Unpacker, Worker};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
