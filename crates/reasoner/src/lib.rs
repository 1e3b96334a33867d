#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod advice;
mod arguments;
mod closure;
mod error;
mod load;
mod options;
mod output;
#[doc(hidden)]
pub mod program;
mod questions;
mod runtime;
mod stream;

pub use arguments::{AsTriple, TermPattern};
pub use closure::{Change, Closure};
pub use error::{Error, ErrorKind, Location, Remedy, Result, Setting};
pub use load::imports::Imports;
pub use load::input::{Input, ReadOptions, Strictness};
pub use load::reasoner::Reasoner;
pub use load::saturate::saturate;
pub use options::datatypes::Datatypes;
pub use options::graph_mode::GraphMode;
pub use options::rules::Rules;
pub use options::semantics::{Regime, Semantics};
pub use options::write::WriteOptions;
pub use oxrdf;
pub use questions::check::{Finding, Report, Severity};
pub use questions::classes::{Class, Classes};
pub use questions::entails::Entailment;
pub use questions::explain::{Proof, Step};
pub use questions::members::{Container, ContainerKind, Item, List, Members};
#[cfg(feature = "sparql")]
pub use questions::query::{
    Query, QueryOptions, QueryResults, ResultsFormat, ResultsOptions, Solutions, Triples,
};
pub use rdfs_reasoner_io::api::Format;
pub use runtime::cancel::Cancellation;
pub use runtime::progress::{Phase, Progress};
pub use runtime::stats::Stats;
pub use stream::Stream;
#[doc(hidden)]
pub use stream::cluster;
