//! Writes out what an RDF graph's schema implies, completely by the W3C's definition of RDFS.
//!
//! For a graph in memory there is [`saturate`]. For files, a [`Reasoner`] collects the input and
//! gives a [`Closure`] to look into or to write:
//!
//! ```
//! use rdfs_reasoner::oxrdf::NamedNodeRef;
//! use rdfs_reasoner::{Input, ReadOptions, Reasoner, Rules, WriteOptions};
//!
//! let turtle = "
//!     @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
//!     <urn:Painting> rdfs:subClassOf <urn:Artwork> .
//!     <urn:wave> a <urn:Painting> .";
//! let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
//! reasoner.load([Input::reader("gallery.ttl", turtle.as_bytes())], &ReadOptions::new())?;
//! let closure = reasoner.saturate()?;
//!
//! assert_eq!(closure.instances_of(NamedNodeRef::new("urn:Artwork")?).count(), 1);
//! closure.write(std::io::stdout(), &WriteOptions::new().inferred_only(true))?;
//! # Ok::<_, Box<dyn std::error::Error>>(())
//! ```
//!
//! # Cargo features
//!
//! N-Triples, N-Quads, Turtle and TriG are always there. The features `rdfxml`, `jsonld`, `gzip`,
//! `zstd`, `bzip2`, `xz`, `zip` and `sparql` add what they name, and are on by default. Without
//! `zstd`, `xz` and `sparql` the crate is pure Rust.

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
pub use query::{QueryOptions, QueryResults, ResultsFormat, Solutions, Triples};
pub use reasoner::Reasoner;
pub use rules::Rules;
pub use semantics::{Regime, Semantics};
pub use stats::Stats;
pub use stream::Stream;
#[doc(hidden)]
pub use stream::cluster;
pub use update::Change;
