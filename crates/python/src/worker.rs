//! What each of Spark's executors runs: the library's `cluster::Worker`.

use std::fs::File;
use std::io::{Cursor, Read};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rdfs_reasoner::cluster::{self, Lines};
use rdfs_reasoner::{Input, ReadOptions, Result};

use crate::error::raise;
use crate::options::{Reasoning, Writing};
use crate::work::{Purpose, pool};

/// Runs of lines, each with the name and the number of its file.
type Piece<'py> = Vec<(String, Option<u64>, Bound<'py, PyBytes>)>;

/// The closed schema, in one process of a Spark job.
#[pyclass(frozen, module = "rdfs_reasoner._native")]
pub struct Worker(cluster::Worker);

#[pymethods]
impl Worker {
    /// `schema` and `rule_files` have each document's IRI and content.
    #[new]
    fn new(
        py: Python<'_>,
        schema: Vec<(String, Bound<'_, PyBytes>)>,
        rule_files: Vec<(String, Bound<'_, PyBytes>)>,
        growth: &str,
        reasoning: Reasoning,
        writing: Writing,
    ) -> PyResult<Self> {
        let mut reasoner = reasoning.reasoner()?;
        let options = writing.options()?;
        let [schema, rule_files] = [&schema, &rule_files].map(|documents| {
            Vec::from_iter(documents.iter().map(|(iri, content)| (iri, content.as_bytes())))
        });
        let with_base = |iri: &str| ReadOptions::new().base(iri).unwrap_or_default();
        run(py, || {
            for (iri, content) in schema {
                reasoner.load_schema([Input::reader(iri, content)], &with_base(iri))?;
            }
            for (iri, content) in rule_files {
                reasoner.load_rules([Input::reader(iri, content)], &with_base(iri))?;
            }
            cluster::Worker::new(reasoner, growth, &options).map(Self)
        })
    }

    fn growth(&self, py: Python<'_>, piece: Piece<'_>) -> PyResult<String> {
        let lines = lines(&piece);
        run(py, || self.0.growth(&lines))
    }

    fn saturate(
        &self,
        py: Python<'_>,
        piece: Piece<'_>,
        buckets: NonZeroUsize,
    ) -> PyResult<Vec<Vec<u8>>> {
        let lines = lines(&piece);
        run(py, || self.0.saturate(&lines, buckets.get()))
    }

    fn own_triples(&self, py: Python<'_>, buckets: NonZeroUsize) -> PyResult<Vec<Vec<u8>>> {
        run(py, || Ok(self.0.own_triples(buckets.get())))
    }
}

/// Gives the lines of a compressed file, many at a time.
#[pyclass(unsendable, module = "rdfs_reasoner._native")]
pub struct Unpacker(cluster::Unpacker);

#[pymethods]
impl Unpacker {
    /// `file` is a path, or the content.
    #[new]
    fn new(name: &str, file: &Bound<'_, PyAny>) -> PyResult<Self> {
        let reader: Box<dyn Read + Send> = match file.cast::<PyBytes>() {
            Ok(content) => Box::new(Cursor::new(content.as_bytes().to_vec())),
            Err(_) => Box::new(File::open(file.extract::<PathBuf>()?)?),
        };
        run(file.py(), || cluster::Unpacker::new(name, reader)).map(Self)
    }

    fn next_piece(&mut self, py: Python<'_>, bytes: usize) -> PyResult<Vec<u8>> {
        run(py, || self.0.next_piece(bytes))
    }
}

/// The triples of some parcels, each once.
#[pyclass(module = "rdfs_reasoner._native")]
pub struct Bucket(cluster::Bucket);

#[pymethods]
impl Bucket {
    #[new]
    fn new(
        py: Python<'_>,
        parcels: Vec<Bound<'_, PyBytes>>,
        inferred_only: bool,
    ) -> PyResult<Self> {
        let parcels = Vec::from_iter(parcels.iter().map(|parcel| parcel.as_bytes()));
        run(py, || cluster::Bucket::new(&parcels, inferred_only)).map(Self)
    }

    fn next_lines(&mut self, bytes: usize) -> Vec<u8> {
        self.0.next_lines(bytes)
    }
}

fn lines<'a>(piece: &'a Piece<'_>) -> Vec<Lines<'a>> {
    piece
        .iter()
        .map(|(file, document, text)| Lines { file, document: *document, text: text.as_bytes() })
        .collect()
}

/// Runs work on one thread, since Spark runs a task on each core.
fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let pool = pool(py, Some(NonZeroUsize::MIN), Purpose::Other)?;
    py.detach(|| pool.install(work)).map_err(raise)
}
