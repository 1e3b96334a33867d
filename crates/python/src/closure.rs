//! The native half of `rdfs_reasoner.Closure`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock, TryLockError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rdfs_reasoner as library;
use rdfs_reasoner::oxrdf::{GraphName, NamedNode, NamedOrBlankNode, Term, Triple, TripleRef};
use rdfs_reasoner::{Cancellation, Imports, Input, QueryOptions, QueryResults, Result};

use crate::error::warning;
use crate::keywords;
use crate::options::{Judging, Reading, Reasoning, Writing};
use crate::rows::{Rows, Table};
use crate::terms::{Originals, parts};
use crate::work::{PATIENCE, check_signals, in_background, in_parallel, pool};

/// What a closure is made from.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Sources<'py> {
    files: Vec<PathBuf>,
    /// Each graph's name, if it has one, and its triples.
    graphs: Vec<(Option<Bound<'py, PyAny>>, Bound<'py, PyAny>)>,
    rule_files: Vec<PathBuf>,
    schema_files: Vec<PathBuf>,
    schema_triples: Bound<'py, PyAny>,
    prefixes: Vec<(String, String)>,
    /// The catalogs and the folders, if imports are to be followed.
    imports: Option<[Vec<PathBuf>; 2]>,
}

/// `rdfs_reasoner.Closure` wraps this, and documents it.
#[pyclass(frozen, module = "rdfs_reasoner._native")]
pub struct Closure {
    shared: Arc<RwLock<library::Closure>>,
    originals: Arc<Originals>,
    threads: Option<NonZeroUsize>,
    /// What reading warned of.
    #[pyo3(get)]
    warnings: Vec<String>,
}

/// The fields of `rdfs_reasoner.Finding`, and below those of `Step` and `Class`.
type Finding = (&'static str, String, String, Option<&'static str>, Option<String>, Option<u64>);
type Step = (&'static str, Vec<usize>);
type Class = (String, Option<String>, Vec<String>, Vec<String>, u64, u64);

#[pymethods]
impl Closure {
    #[new]
    fn new(
        py: Python<'_>,
        sources: Sources<'_>,
        reasoning: Reasoning,
        reading: Option<Reading>,
    ) -> PyResult<Self> {
        let threads = reasoning.threads()?;
        let mut reasoner = reasoning.reasoner()?;
        let options = reading
            .unwrap_or_default()
            .options(sources.files.len() + sources.schema_files.len() + sources.rule_files.len())?;
        let Sources { files, graphs, rule_files, schema_files, schema_triples, prefixes, imports } =
            sources;
        let originals = Arc::new(Originals::default());
        let convert = |(name, triples): (Option<_>, _)| {
            let name = name.map(|name| graph_name(originals.term(&name)?)).transpose()?;
            Ok((name.unwrap_or_default(), originals.triples(&triples)?))
        };
        let graphs = graphs.into_iter().map(convert).collect::<PyResult<Vec<_>>>()?;
        let schema = originals.triples(&schema_triples)?;
        let close = move || {
            for (name, iri) in &prefixes {
                reasoner = reasoner.with_prefix(name, iri);
            }
            reasoner.load_schema(schema_files.into_iter().map(Input::path), &options[0])?;
            reasoner.load_rules(rule_files.into_iter().map(Input::path), &options[0])?;
            reasoner.load(files.into_iter().map(Input::path), &options[1])?;
            for triple in schema {
                reasoner.insert_schema(&triple)?;
            }
            for (name, triples) in graphs {
                for triple in triples {
                    reasoner.insert_quad(triple.as_ref().in_graph(&name))?;
                }
            }
            if let Some([catalogs, folders]) = imports {
                let imports = catalogs.into_iter().fold(Imports::new(), Imports::catalog);
                reasoner.load_imports(
                    &folders.into_iter().fold(imports, Imports::folder),
                    &options[0],
                )?;
            }
            let warnings = reasoner.take_warnings().iter().map(warning).collect();
            Ok((reasoner.saturate()?, warnings))
        };
        let (closure, warnings) =
            in_background(py, move |cancellation| in_parallel(threads, cancellation, close))?;
        Ok(Self { shared: Arc::new(closure.into()), originals, threads, warnings })
    }

    fn len(&self, py: Python<'_>) -> PyResult<u64> {
        self.look(py, |closure| Ok(closure.len()))
    }

    /// The first `most` triples that match.
    fn triples(&self, pattern: &Bound<'_, PyAny>, most: Option<usize>) -> PyResult<Rows> {
        let term = |it: Bound<'_, PyAny>| {
            (!it.is_none()).then(|| Originals::default().term(&it)).transpose()
        };
        let [subject, predicate, object] = parts(pattern)?.map(term);
        let subject = subject?.map(NamedOrBlankNode::try_from).transpose();
        let predicate = predicate?.map(NamedNode::try_from).transpose();
        let object = object?;
        let table = self.look(pattern.py(), |closure| {
            let mut table = Table::default();
            // No triple has a literal for its subject, and so on.
            let (Ok(s), Ok(p)) = (&subject, &predicate) else { return Ok(table) };
            let s = s.as_ref().map(Into::into);
            let p = p.as_ref().map(Into::into);
            let o = object.as_ref().map(Into::into);
            for (count, triple) in
                (1..=most.unwrap_or(usize::MAX)).zip(closure.triples_for_pattern(s, p, o))
            {
                table.push_triple(triple);
                if count % (1 << 16) == 0 {
                    check_signals()?;
                }
            }
            Ok(table)
        })?;
        Ok(table.into_rows(&self.originals))
    }

    /// What would be written: subject, predicate, object and graph.
    fn quads(&self, py: Python<'_>, writing: Writing) -> PyResult<Rows> {
        let options = writing.options()?;
        let table = self.ask(py, move |closure, cancellation| {
            let mut table = Table::default();
            for quad in closure.quads(&options)?.take_while(|_| !cancellation.is_cancelled()) {
                let graph = match quad.graph_name {
                    GraphName::NamedNode(name) => Some(name.into()),
                    GraphName::BlankNode(name) => Some(name.into()),
                    GraphName::DefaultGraph => None,
                };
                table.push([
                    Some(quad.subject.into()),
                    Some(quad.predicate.into()),
                    Some(quad.object),
                    graph,
                ]);
            }
            Ok(table)
        })?;
        Ok(table.into_rows(&self.originals))
    }

    fn write(&self, py: Python<'_>, path: PathBuf, writing: Writing) -> PyResult<u64> {
        let options = writing.options()?;
        self.ask(py, move |closure, _| closure.write_path(path, &options))
    }

    /// Returns the triples that the closure gains, and those that it loses.
    fn update<'py>(
        &self,
        add: &Bound<'py, PyAny>,
        remove: &Bound<'py, PyAny>,
    ) -> PyResult<[Vec<Bound<'py, PyAny>>; 2]> {
        let py = add.py();
        let shared = self.shared.clone();
        let originals = self.originals.clone();
        let removed = Originals::default().triples(remove)?;
        let added = originals.triples(add)?;
        let threads = self.threads;
        let (tables, unused) = in_background(py, move |cancellation| {
            let closure = &mut *shared.write().unwrap_or_else(PoisonError::into_inner);
            in_parallel(threads, cancellation, || {
                let change = closure.update(&added, &removed)?;
                let removed = Table::from_iter(change.removed().map(TripleRef::into_owned));
                let unused =
                    removed.terms().filter(|it| originals.has(it) && !is_used(closure, it));
                let unused = Vec::from_iter(unused.cloned());
                Ok(([change.added().map(TripleRef::into_owned).collect(), removed], unused))
            })
        })?;
        let list = |table: Table| {
            Bound::new(py, table.into_rows(&self.originals))?.try_iter()?.collect::<PyResult<_>>()
        };
        let [added, removed] = tables.map(list);
        for term in &unused {
            self.originals.forget(term);
        }
        Ok([added?, removed?])
    }

    /// Returns whether the conclusion follows only because the input is inconsistent, the triples
    /// that do not follow, and the verdict as text.
    fn entails(
        &self,
        conclusion: &Bound<'_, PyAny>,
        judging: Judging,
    ) -> PyResult<(bool, Rows, String)> {
        let originals = Arc::new(Originals::default());
        let triples = originals.triples(conclusion)?;
        let semantics = judging.semantics()?;
        let verdict =
            self.ask(conclusion.py(), move |closure, _| closure.entails(&triples, &semantics))?;
        let failing = Table::from_iter(verdict.failing().iter().cloned()).into_rows(&originals);
        Ok((verdict.is_vacuous(), failing, verdict.to_string()))
    }

    /// Whether the input is consistent, the findings, and the report as text.
    fn check(&self, py: Python<'_>, judging: Judging) -> PyResult<(bool, Vec<Finding>, String)> {
        let semantics = judging.semantics()?;
        let report =
            self.ask(py, move |closure, _| closure.check(&semantics))?.worded(keywords::word);
        let findings = report.findings().iter().map(|it| {
            let (severity, file) = (it.severity().to_string(), it.file().map(String::from));
            (it.code(), severity, it.message().into(), it.rule(), file, it.line())
        });
        Ok((report.is_consistent(), findings.collect(), report.to_string()))
    }

    /// The classes, and the hierarchy as a tree and as DOT.
    fn classes(
        &self,
        py: Python<'_>,
        of: Option<String>,
        skip_empty: bool,
    ) -> PyResult<(Vec<Class>, String, String)> {
        self.ask(py, move |closure, _| {
            let mut classes = closure.classes()?;
            if let Some(iri) = of {
                classes = classes.at_and_below(&NamedNode::new_unchecked(iri));
            }
            if skip_empty {
                classes = classes.without_empty();
            }
            let iri = |class: library::Class<'_>| class.iri().as_str().to_owned();
            let fields = |it: library::Class<'_>| {
                let (parents, equivalents) = (it.parents().map(iri), it.equivalents().map(iri));
                let label = it.label().map(String::from);
                (
                    iri(it),
                    label,
                    parents.collect(),
                    equivalents.collect(),
                    it.instances(),
                    it.direct_instances(),
                )
            };
            Ok((classes.iter().map(fields).collect(), classes.to_string(), classes.to_dot()))
        })
    }

    /// The steps' triples, their rules and premises, and the tree as text.
    fn explain(&self, triple: &Bound<'_, PyAny>) -> PyResult<Option<(Rows, Vec<Step>, String)>> {
        let goal: Triple = Originals::default().triple(triple)?;
        let proof = self.ask(triple.py(), move |closure, _| Ok(closure.explain(&goal)))?;
        Ok(proof.map(|proof| {
            let mut table = Table::default();
            for step in proof.steps() {
                table.push(step.triple().clone().map(Some));
            }
            let steps = proof.steps().iter().map(|step| (step.rule(), step.premises().to_vec()));
            (table.into_rows(&self.originals), steps.collect(), proof.to_string())
        }))
    }

    fn members(&self, of: &Bound<'_, PyAny>) -> PyResult<Option<Rows>> {
        let term = Originals::default().term(of)?;
        let table = self.ask(of.py(), move |closure, _| {
            Ok(closure.members(&term)?.map(|members| {
                let mut table = Table::default();
                for item in members.iter() {
                    table.push([Some(item.term())]);
                }
                table
            }))
        })?;
        Ok(table.map(|table| table.into_rows(&self.originals)))
    }

    /// The form of the query, its variables, and its rows. ASK has one empty row for yes.
    fn query(&self, py: Python<'_>, sparql: String) -> PyResult<(&'static str, Vec<String>, Rows)> {
        let (shared, options) =
            (self.shared.clone(), QueryOptions::new().pool(pool(self.threads)?));
        // A query runs on a thread of its own, and uses the pool only for its large joins.
        let (form, variables, table) = in_background(py, move |cancellation| {
            let closure = shared.read().unwrap_or_else(PoisonError::into_inner);
            let mut table = Table::default();
            match cancellation.watch(|| closure.prepare(&sparql, &options)?.run())? {
                QueryResults::Solutions(mut rows) => {
                    for row in rows.by_ref() {
                        table.push(row?);
                    }
                    let variables = rows.variables().iter().map(|it| it.as_str().into()).collect();
                    Ok(("SELECT", variables, table))
                }
                QueryResults::Boolean(answer) => {
                    if answer {
                        table.push([]);
                    }
                    Ok(("ASK", Vec::new(), table))
                }
                QueryResults::Triples(triples) => {
                    Ok(("CONSTRUCT", Vec::new(), triples.collect::<Result<_>>()?))
                }
            }
        })?;
        Ok((form, variables, table.into_rows(&self.originals)))
    }
}

impl Closure {
    /// Runs a look-up on this thread, since it is too brief to be worth another. While an update
    /// holds the lock, this waits in short naps, so that it can answer Ctrl-C.
    fn look<T: Send>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&library::Closure) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            loop {
                match self.shared.try_read() {
                    Ok(closure) => return look(&closure),
                    Err(TryLockError::Poisoned(closure)) => return look(closure.get_ref()),
                    Err(TryLockError::WouldBlock) => std::thread::sleep(PATIENCE / 100),
                }
                check_signals()?;
            }
        })
    }

    /// Runs a question that may take long in the background, on the closure's threads.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&library::Closure, &Cancellation) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let shared = self.shared.clone();
        let threads = self.threads;
        in_background(py, move |cancellation| {
            let closure = &*shared.read().unwrap_or_else(PoisonError::into_inner);
            in_parallel(threads, cancellation, || question(closure, cancellation))
        })
    }
}

fn graph_name(term: Term) -> PyResult<GraphName> {
    let invalid = |why| {
        PyValueError::new_err(format!("a graph's name must be an IRI or a blank node: {why}"))
    };
    Ok(NamedOrBlankNode::try_from(term).map_err(invalid)?.into())
}

/// Whether any triple of the closure has this term.
fn is_used(closure: &library::Closure, term: &Term) -> bool {
    let subject = NamedOrBlankNode::try_from(term.clone());
    let predicate = NamedNode::try_from(term.clone());
    let has = |s, p, o| closure.triples_for_pattern(s, p, o).next().is_some();
    subject.as_ref().is_ok_and(|it| has(Some(it.as_ref()), None, None))
        || predicate.as_ref().is_ok_and(|it| has(None, Some(it.as_ref()), None))
        || has(None, None, Some(term.as_ref()))
}
