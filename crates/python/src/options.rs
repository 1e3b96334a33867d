//! The keyword options, which the Python side passes in dictionaries.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rdfs_reasoner::oxrdf::NamedNode;
use rdfs_reasoner::{Error, GraphMode, ReadOptions, Reasoner, Semantics, Strictness, WriteOptions};

use crate::error::raise;

fn parse<T: FromStr<Err = Error>>(text: Option<String>) -> PyResult<Option<T>> {
    text.map(|text| text.parse().map_err(raise)).transpose()
}

fn count(name: &str, number: i64) -> PyResult<u64> {
    number.try_into().map_err(|_| PyValueError::new_err(format!("`{name}` cannot be negative")))
}

/// The options that make a `Reasoner`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reasoning {
    rules: String,
    datatypes: Option<String>,
    graphs: String,
    inferred_graph: Option<String>,
    threads: Option<i64>,
}

impl Reasoning {
    pub fn reasoner(self) -> PyResult<Reasoner> {
        let mut reasoner = Reasoner::new()
            .with_rules(self.rules.parse().map_err(raise)?)
            .with_graph_mode(self.graphs.parse().map_err(raise)?);
        if let Some(datatypes) = parse(self.datatypes)? {
            reasoner = reasoner.with_datatypes(datatypes);
        }
        if let Some(iri) = self.inferred_graph {
            let invalid = |why| PyValueError::new_err(format!("`inferred_graph` is no IRI: {why}"));
            reasoner = reasoner.with_inferred_graph(NamedNode::new(iri).map_err(invalid)?);
        }
        Ok(reasoner)
    }

    pub fn is_separate(&self) -> bool {
        matches!(self.graphs.parse(), Ok(GraphMode::Separate))
    }

    pub fn threads(&self) -> PyResult<Option<NonZeroUsize>> {
        let invalid = || PyValueError::new_err("`threads` must be at least 1");
        let positive = |threads| usize::try_from(threads).ok().and_then(NonZeroUsize::new);
        self.threads.map(|threads| positive(threads).ok_or_else(invalid)).transpose()
    }
}

/// The options of `load` that say how to read files.
#[derive(FromPyObject, Default)]
#[pyo3(from_item_all)]
pub struct Reading {
    from_: Option<String>,
    base: Option<String>,
    encoding: Option<String>,
    context: HashMap<String, PathBuf>,
    strict: bool,
    lenient: bool,
}

impl Reading {
    /// The options for the schema, and those for the data. `from_` applies only to the data.
    pub fn options(self, input_count: usize) -> PyResult<[ReadOptions; 2]> {
        let mut options = ReadOptions::new().strictness(match (self.strict, self.lenient) {
            (true, true) => return Err(PyValueError::new_err("choose `strict` or `lenient`")),
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Lenient,
            _ => Strictness::Normal,
        });
        if let Some(iri) = &self.base {
            options = options.base(iri).map_err(raise)?;
        }
        if let Some(label) = &self.encoding {
            let decoding = if input_count > 1 {
                options.fallback_encoding(label)
            } else {
                options.encoding(label)
            };
            options = decoding.map_err(raise)?;
        }
        for (url, path) in self.context {
            options = options.context(url, path);
        }
        let for_schema = options.clone();
        if let Some(format) = parse(self.from_)? {
            options = options.format(format);
        }
        Ok([for_schema, options])
    }
}

/// The options that choose which statements are written, and how.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Writing {
    inferred_only: bool,
    skip_trivial: bool,
    skip_anonymous: bool,
    #[pyo3(default)]
    direct: bool,
    #[pyo3(default)]
    to: Option<String>,
    #[pyo3(default)]
    sort: bool,
    #[pyo3(default)]
    max_triples: Option<i64>,
}

impl Writing {
    pub fn options(self) -> PyResult<WriteOptions> {
        let mut options = WriteOptions::new()
            .inferred_only(self.inferred_only)
            .skip_trivial(self.skip_trivial)
            .skip_anonymous(self.skip_anonymous)
            .direct(self.direct)
            .sort(self.sort);
        if let Some(most) = self.max_triples {
            options = options.max_triples(count("max_triples", most)?);
        }
        if let Some(format) = parse(self.to)? {
            options = options.format(format);
        }
        Ok(options)
    }
}

/// The options of `entails` and `check`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Judging {
    regime: String,
    datatypes: Option<String>,
    #[pyo3(default)]
    max_steps: Option<i64>,
    #[pyo3(default)]
    all: bool,
}

impl Judging {
    pub fn semantics(self) -> PyResult<Semantics> {
        let mut semantics = Semantics::new().regime(self.regime.parse().map_err(raise)?);
        semantics = semantics.all_findings(self.all);
        if let Some(steps) = self.max_steps {
            semantics = semantics.max_steps(count("max_steps", steps)?);
        }
        if let Some(datatypes) = parse(self.datatypes)? {
            semantics = semantics.datatypes(datatypes);
        }
        Ok(semantics)
    }
}
