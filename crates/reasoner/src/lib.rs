#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod cancel;
mod check;
mod closure;
mod container;
mod datatypes;
mod entails;
mod error;
mod explain;
mod filter;
mod format;
mod graph;
mod graphs;
mod input;
mod layers;
mod list;
mod members;
mod model;
mod notation;
mod output;
#[doc(hidden)]
pub mod program;
mod progress;
#[cfg(feature = "sparql")]
mod query;
mod reasoner;
mod rules;
mod semantics;
mod stats;
mod stream;
mod update;
mod workers;

pub use cancel::Cancellation;
pub use check::{Finding, Report, Severity};
pub use closure::Closure;
pub use container::{Container, ContainerKind};
pub use datatypes::Datatypes;
pub use entails::Entailment;
pub use error::{Error, ErrorKind, Location, Result};
pub use explain::{Proof, Step};
pub use format::Format;
pub use graph::saturate;
pub use graphs::GraphMode;
pub use input::{Input, ReadOptions, Strictness};
pub use list::List;
pub use members::{Item, Members};
pub use output::WriteOptions;
pub use oxrdf;
pub use progress::{Phase, Progress};
#[cfg(feature = "sparql")]
pub use query::{QueryResults, ResultsFormat, ResultsOptions, Solutions, Triples};
pub use reasoner::Reasoner;
pub use rules::Rules;
pub use semantics::{Regime, Semantics};
pub use stats::Stats;
pub use stream::Stream;
#[doc(hidden)]
pub use stream::cluster;
pub use update::Change;
