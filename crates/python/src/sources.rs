//! From the caller's files and graphs to a reasoner that has them all.

use std::io::Cursor;
use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rdfs_reasoner::oxrdf::{GraphName, NamedOrBlankNode, Term};
use rdfs_reasoner::{Imports, Input, Reasoner, Result};

use crate::labels::Labels;
use crate::options::{Reading, Reasoning};
use crate::terms::Originals;

#[derive(FromPyObject)]
enum File {
    /// A name, and the content.
    Content(String, PyBackedBytes),
    Path(PathBuf),
}

/// What a closure is made from.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Sources<'py> {
    files: Vec<File>,
    /// Each graph's name, if it has one, and its triples.
    graphs: Vec<(Option<Bound<'py, PyAny>>, Bound<'py, PyAny>)>,
    rule_files: Vec<PathBuf>,
    schema_files: Vec<PathBuf>,
    schema_triples: Bound<'py, PyAny>,
    pub labels: Labels,
    prefixes: Vec<(String, String)>,
    /// The catalogs and the folders, if imports are to be followed.
    imports: Option<[Vec<PathBuf>; 2]>,
}

impl Sources<'_> {
    /// Takes what it needs from Python's objects. The work that it returns needs no GIL.
    pub fn loader(
        self,
        reasoning: Reasoning,
        reading: Reading,
        originals: &Originals,
    ) -> PyResult<impl FnOnce() -> Result<Reasoner> + Send + use<>> {
        let Self {
            files, graphs, rule_files, schema_files, schema_triples, prefixes, imports, ..
        } = self;
        let is_separate = reasoning.is_separate();
        let mut reasoner = reasoning.reasoner()?;
        let [for_schema, for_data] =
            reading.options(files.len() + schema_files.len() + rule_files.len())?;
        // `check` reads the input again, to give each finding its line.
        let for_data = for_data.keep_copy(files.iter().any(|it| matches!(it, File::Content(..))));
        let convert = |(name, triples): (Option<_>, _)| {
            let name = name.map(|name| graph_name(originals.term(&name)?)).transpose()?;
            let triples = originals.triples(&triples)?;
            if let (Some(name), Some([subject, predicate, _])) =
                (&name, triples.generalized.first())
                && is_separate
            {
                return Err(PyValueError::new_err(format!(
                    "the graph {name} has a triple that RDF does not allow, which starts with \
                     {subject} {predicate}: take it out, or leave out `graphs=\"separate\"`"
                )));
            }
            Ok((name.unwrap_or_default(), triples))
        };
        let graphs = graphs.into_iter().map(convert).collect::<PyResult<Vec<_>>>()?;
        let schema = originals.triples(&schema_triples)?;
        Ok(move || {
            for (name, iri) in &prefixes {
                reasoner = reasoner.with_prefix(name, iri);
            }
            reasoner.load_schema(schema_files.into_iter().map(Input::path), &for_schema)?;
            reasoner.load_rules(rule_files.into_iter().map(Input::path), &for_schema)?;
            reasoner.load(files.into_iter().map(File::into_input), &for_data)?;
            schema.ordinary.iter().try_for_each(|triple| reasoner.insert_schema(triple))?;
            schema.generalized.iter().try_for_each(|it| reasoner.insert_generalized(it, true))?;
            for (name, triples) in graphs {
                for triple in triples.ordinary {
                    reasoner.insert_quad(triple.as_ref().in_graph(&name))?;
                }
                triples
                    .generalized
                    .iter()
                    .try_for_each(|it| reasoner.insert_generalized(it, false))?;
            }
            if let Some([catalogs, folders]) = imports {
                let imports = catalogs.into_iter().fold(Imports::new(), Imports::catalog);
                reasoner.load_imports(
                    &folders.into_iter().fold(imports, Imports::folder),
                    &for_schema,
                )?;
            }
            Ok(reasoner)
        })
    }
}

impl File {
    fn into_input(self) -> Input<'static> {
        match self {
            Self::Content(name, bytes) => Input::reader(&name, Cursor::new(bytes)),
            Self::Path(path) => Input::path(path),
        }
    }
}

fn graph_name(term: Term) -> PyResult<GraphName> {
    let invalid = |why| {
        PyValueError::new_err(format!("a graph's name must be an IRI or a blank node: {why}"))
    };
    Ok(NamedOrBlankNode::try_from(term).map_err(invalid)?.into())
}
