//! The native half of `rdfs_reasoner.Closure`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock, TryLockError};
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rdfs_reasoner as library;
use rdfs_reasoner::oxrdf::{GraphName, NamedNode, Term, Triple, TripleRef};
use rdfs_reasoner::{Cancellation, QueryOptions, QueryResults, Result};

use crate::error::warning;
use crate::fork::ForkGuard;
use crate::keywords;
use crate::options::{Judging, Reading, Reasoning, Writing};
use crate::rows::{Rows, Table};
use crate::sources::Sources;
use crate::terms::{Originals, Triples, parts};
use crate::work::{
    Purpose, SIGNAL_INTERVAL, check_signals, giving_way, in_background, in_parallel, pool,
};

/// `rdfs_reasoner.Closure` wraps this, and documents it.
#[pyclass(frozen, module = "rdfs_reasoner._native")]
pub struct Closure {
    shared: Arc<RwLock<library::Closure>>,
    /// The caller's own objects, for the terms that would not come back the same.
    originals: Arc<Originals>,
    threads: Option<NonZeroUsize>,
    /// What reading warned of.
    #[pyo3(get)]
    warnings: Vec<String>,
    /// Why less may have followed than the caller expects.
    #[pyo3(get)]
    notes: Vec<String>,
}

/// The fields of `rdfs_reasoner.Finding`.
type Finding = (&'static str, String, String, Option<&'static str>, Option<String>, Option<u64>);
/// The rule and the premises of an `rdfs_reasoner.Step`.
type Step = (&'static str, Vec<usize>);
/// The fields of `rdfs_reasoner.Class`.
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
        let originals = Arc::new(Originals::new(sources.labels.clone()));
        let load = sources.loader(reasoning, reading.unwrap_or_default(), &originals)?;
        let close = move || {
            let mut reasoner = load()?;
            let warnings = reasoner.take_warnings();
            let closure = reasoner.saturate()?;
            let worded = [warnings, closure.notes()].map(|all| all.iter().map(warning).collect());
            Ok((closure, worded))
        };
        let pool = pool(py, threads, Purpose::Other)?;
        let (closure, [warnings, notes]) =
            in_background(py, move |cancellation| in_parallel(&pool, cancellation, close))?;
        Ok(Self { shared: Arc::new(closure.into()), originals, threads, warnings, notes })
    }

    fn len(&self, py: Python<'_>) -> PyResult<u64> {
        self.look_up(py, |closure| Ok(closure.len()))
    }

    /// The first `most` triples that match.
    fn triples(&self, pattern: &Bound<'_, PyAny>, most: Option<usize>) -> PyResult<Rows> {
        let term = |it: Bound<'_, PyAny>| {
            (!it.is_none()).then(|| self.originals.temporary().term(&it)).transpose()
        };
        let [subject, predicate, object] = parts(pattern)?.map(term);
        let (subject, predicate, object) = (subject?, predicate?, object?);
        let table = self.look_up(pattern.py(), |closure| {
            let mut table = Table::default();
            let triples = closure.find(subject, predicate, object);
            for (count, triple) in (1..=most.unwrap_or(usize::MAX)).zip(triples) {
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
        let table = self.run_on_pool(py, move |closure, cancellation| {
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
        self.run_on_pool(py, move |closure, _| closure.write_path(path, &options))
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
        let removed = self.originals.temporary().triples(remove)?;
        let added = originals.triples(add)?;
        let pool = pool(py, self.threads, Purpose::Other)?;
        let (tables, unused) = in_background(py, move |cancellation| {
            let _no_fork = ForkGuard::begin();
            let closure = &mut *shared.write().unwrap_or_else(PoisonError::into_inner);
            in_parallel(&pool, cancellation, || {
                let change = closure.update_generalized(
                    [&added.ordinary, &removed.ordinary],
                    [&added.generalized, &removed.generalized],
                )?;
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
        let originals = Arc::new(self.originals.temporary());
        let Triples { ordinary, generalized } = originals.triples(conclusion)?;
        if let Some([subject, predicate, _]) = generalized.first() {
            let fault =
                format!("RDF does not allow the triple that starts with {subject} {predicate}");
            return Err(PyValueError::new_err(format!("{fault}: take it out of the conclusion")));
        }
        let semantics = judging.semantics()?;
        let pool = pool(conclusion.py(), self.threads, Purpose::Other)?;
        let verdict = self.ask_giving_way(conclusion.py(), move |closure, cancellation| {
            in_parallel(&pool, cancellation, || closure.entails(&ordinary, &semantics))
        })?;
        let failing = Table::from_iter(verdict.failing().iter().cloned()).into_rows(&originals);
        Ok((verdict.is_vacuous(), failing, verdict.to_string()))
    }

    /// Whether the input is consistent, the findings, and the report as text.
    fn check(&self, py: Python<'_>, judging: Judging) -> PyResult<(bool, Vec<Finding>, String)> {
        let semantics = judging.semantics()?;
        let report = self
            .run_on_pool(py, move |closure, _| closure.check(&semantics))?
            .worded(keywords::word);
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
        self.run_on_pool(py, move |closure, _| {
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
        let goal: Triple = self.originals.temporary().triple(triple)?;
        let proof = self.ask_giving_way(triple.py(), move |closure, cancellation| {
            cancellation.watch(|| closure.try_explain(&goal))
        })?;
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
        let term = self.originals.temporary().term(of)?;
        let table = self.run_on_pool(of.py(), move |closure, _| {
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

    /// The form of the query, its variables, its rows, and warnings. ASK has one empty row for yes.
    fn query(
        &self,
        sparql: String,
        bindings: Vec<(String, Bound<'_, PyAny>)>,
        prefixes: Vec<(String, String)>,
        timeout: Option<Duration>,
        py: Python<'_>,
    ) -> PyResult<(&'static str, Vec<String>, Rows, Vec<String>)> {
        // A query runs on a thread of its own, and uses the pool only for its large joins.
        let mut options = QueryOptions::new().pool(pool(py, self.threads, Purpose::Queries)?);
        for (name, object) in bindings {
            options = options.bind(name, self.originals.temporary().term(&object)?);
        }
        options = prefixes.into_iter().fold(options, |it, (name, iri)| it.prefix(name, iri));
        options = timeout.into_iter().fold(options, QueryOptions::timeout);
        let (form, variables, table, warnings) =
            self.ask_giving_way(py, move |closure, cancellation| {
                let query = closure.prepare(&sparql, &options)?;
                let (mut results, mut warnings) =
                    (cancellation.watch(|| query.run())?, query.warnings());
                if results.is_empty() {
                    warnings.extend(query.absent_iris());
                }
                let (form, variables, table) = tabulate(results)?;
                Ok((form, variables, table, warnings.iter().map(warning).collect()))
            })?;
        Ok((form, variables, table.into_rows(&self.originals), warnings))
    }

    /// The first triples, with their terms as N-Triples, which needs no rdflib.
    fn sample(&self, py: Python<'_>, most: usize) -> PyResult<Vec<[String; 3]>> {
        let text =
            |it: Triple| [it.subject.to_string(), it.predicate.to_string(), it.object.to_string()];
        self.look_up(py, |closure| Ok(closure.iter().take(most).map(text).collect()))
    }
}

fn tabulate(results: QueryResults<'_>) -> Result<(&'static str, Vec<String>, Table)> {
    let mut table = Table::default();
    match results {
        QueryResults::Solutions(mut rows) => {
            for row in rows.by_ref() {
                table.push(row?);
            }
            Ok(("SELECT", rows.variables().iter().map(|it| it.as_str().into()).collect(), table))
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
}

impl Closure {
    /// Runs a look-up on this thread, since it is too brief to be worth another. While an update
    /// holds the lock, this waits in short naps, so that it can answer Ctrl-C.
    fn look_up<T: Send>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&library::Closure) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let _no_fork = ForkGuard::begin();
            loop {
                match self.shared.try_read() {
                    Ok(closure) => return look(&closure),
                    Err(TryLockError::Poisoned(closure)) => return look(closure.get_ref()),
                    Err(TryLockError::WouldBlock) => std::thread::sleep(SIGNAL_INTERVAL / 100),
                }
                check_signals()?;
            }
        })
    }

    /// Asks a question that may never end, on a thread of its own. A fork stops it, and it is then
    /// asked again.
    fn ask_giving_way<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl Fn(&library::Closure, &Cancellation) -> Result<T> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let shared = self.shared.clone();
        giving_way(py, move |cancellation| {
            let _no_fork = ForkGuard::begin();
            question(&shared.read().unwrap_or_else(PoisonError::into_inner), cancellation)
        })
    }

    /// Runs work that may take long in the background, on the closure's threads.
    fn run_on_pool<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&library::Closure, &Cancellation) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let shared = self.shared.clone();
        let pool = pool(py, self.threads, Purpose::Other)?;
        in_background(py, move |cancellation| {
            let _no_fork = ForkGuard::begin();
            let closure = &*shared.read().unwrap_or_else(PoisonError::into_inner);
            in_parallel(&pool, cancellation, || work(closure, cancellation))
        })
    }
}

/// Whether any triple of the closure has this term.
fn is_used(closure: &library::Closure, term: &Term) -> bool {
    let mut uses = closure.find(term, .., ..).chain(closure.find(.., term, ..));
    uses.next().or_else(|| closure.find(.., .., term).next()).is_some()
}
