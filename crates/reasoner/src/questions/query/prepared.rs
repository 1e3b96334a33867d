//! A query that has been read, and the methods of the closure that read one.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use oxrdf::NamedNode;
use rdfs_reasoner_io::{self as rdf_io, ErrorKind, Setting, phrase};
use rdfs_reasoner_sparql::{self as sparql, Prologue, Settings, Threads};
use rdfs_reasoner_store::{Dictionary, canonical};

use super::dataset::dataset;
use super::results::Origin;
use super::source::Source;
use super::{QueryOptions, QueryResults, Solutions, absent};
use crate::closure::View;
use crate::questions::parse::ambiguous_prefix;
use crate::{Cancellation, Closure, Error, Result};

/// A query that has been read and checked, and can be run any number of times.
pub struct Query<'a> {
    view: View<'a>,
    parsed: Arc<sparql::Query>,
    source: Arc<Source>,
    options: QueryOptions,
}

impl Closure {
    /// Runs a SPARQL 1.2 query. Its default graph is the whole closure, and `GRAPH` sees the
    /// asserted named graphs. The input's prefixes, `rdf:`, `rdfs:`, `xsd:` and `owl:` are declared,
    /// and so is [`ReadOptions::base`](crate::ReadOptions::base) if it was given.
    ///
    /// `SERVICE` is an error, as nothing is ever fetched.
    ///
    /// ```
    /// use rdfs_reasoner::{QueryResults, Reasoner};
    ///
    /// let closure = Reasoner::new().saturate()?;
    /// let QueryResults::Solutions(rows) = closure.query("SELECT ?c { ?c rdfs:subClassOf rdfs:Container }")? else {
    ///     unreachable!()
    /// };
    /// assert_eq!(rows.variables()[0].as_str(), "c");
    /// assert_eq!(rows.count(), 4);
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn query(&self, sparql: &str) -> Result<QueryResults<'_>> {
        self.prepare(sparql, &QueryOptions::new())?.run()
    }

    /// The rows of a `SELECT` [query](Self::query). Any other form is an error.
    pub fn select(&self, sparql: &str) -> Result<Solutions<'_>> {
        match self.query(sparql)? {
            QueryResults::Solutions(rows) => Ok(rows),
            _ => Err(Error::invalid_option(
                "only a SELECT query gives rows",
                "run this one with `Closure::query`",
            )),
        }
    }

    /// Reads a query as [`Self::query`] does, with options, and without running it yet.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use rdfs_reasoner::oxrdf::vocab::rdf;
    /// use rdfs_reasoner::{QueryOptions, QueryResults, Reasoner};
    ///
    /// let closure = Reasoner::new().saturate()?;
    /// let options = QueryOptions::new().bind("c", rdf::SEQ).timeout(Duration::from_secs(60));
    /// let query = closure.prepare("ASK { ?c rdfs:subClassOf rdfs:Container }", &options)?;
    /// assert!(matches!(query.run()?, QueryResults::Boolean(true)));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn prepare(&self, sparql: &str, options: &QueryOptions) -> Result<Query<'_>> {
        let view = self.view();
        let name = options.name.as_deref().unwrap_or("<query>").into();
        let source = Source { name, text: sparql.into(), timeout: options.timeout };
        let given = options.prefixes.iter().map(|(name, namespace)| (&**name, &**namespace));
        let prologue =
            Prologue { prefixes: given.chain(view.prefixes().iter()).collect(), base: view.base() };
        let mut parsed =
            sparql::Query::parse(sparql, &prologue).map_err(|it| source.refused(&it))?;
        if let Some(graphs) = &options.dataset {
            let name = |graph: &NamedNode| {
                let mut text = String::new();
                canonical::push_iri(&mut text, graph.as_str());
                text.into()
            };
            parsed.dataset =
                Some(graphs.each_ref().map(|graphs| graphs.iter().map(name).collect()));
        }
        Ok(Query { view, parsed: parsed.into(), source: source.into(), options: options.clone() })
    }
}

impl<'a> Query<'a> {
    /// Starts the query. A [`Cancellation`] that watches this call also stops the rows that are
    /// asked for later.
    pub fn run(&self) -> Result<QueryResults<'a>> {
        let deadline = self.options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let (view, cancellation) = (self.view, Cancellation::current());
        let (pool, workers) = (self.options.pool.clone(), view.workers());
        let threads: Threads<'a> = Box::new(move |work| match &pool {
            Some(pool) => pool.install(work),
            None => workers.resume(work),
        });
        let dataset = dataset(view, &self.options.omitted, &threads)?;
        let (bindings, is_cancelled) = (self.bindings()?, cancellation.0.clone());
        let settings = Settings { bindings, is_cancelled, deadline, threads };
        let answer = self.parsed.clone().run(dataset, settings);
        let origin =
            Origin { view, parsed: self.parsed.clone(), source: self.source.clone(), cancellation };
        Ok(QueryResults::new(answer.map_err(|stop| origin.stopped(stop))?, origin))
    }

    /// What is valid, but is likely to be a mistake: a prefix that the input declares in two ways,
    /// a regular expression that is not XPath's, a selected variable that nothing binds, or a value
    /// for a variable that the query lacks.
    pub fn warnings(&self) -> Vec<Error> {
        let Self { view, parsed, source, options } = self;
        let borrowed = parsed.borrowed_prefixes.iter();
        let of_input =
            borrowed.filter(|(name, _)| options.prefixes.iter().all(|(it, _)| it != name));
        let ambiguous = of_input.filter_map(|(name, span)| {
            Some(source.place(ambiguous_prefix(name, view.prefixes())?, span.clone()))
        });
        let unused = options.bindings.iter().filter(|(name, _)| !parsed.has_variable(name));
        let unused = unused.map(|(name, _)| {
            let message = phrase![
                format!("the query has no variable ?{name}, so "),
                Setting::Binding,
                " does nothing with it"
            ];
            Error(rdf_io::Error::new(ErrorKind::Note, message).in_file(&source.name))
        });
        let unbound = parsed
            .unbound
            .iter()
            .filter(|(name, _)| options.bindings.iter().all(|(it, _)| it != name));
        let unbound = unbound.map(|(name, span)| {
            let warning = rdf_io::Error::new(
                ErrorKind::Note,
                format!("?{name} is selected, but nothing gives it a value"),
            );
            source.place(warning.with_hint("check its spelling"), span.clone())
        });
        let own = parsed.warnings.iter().map(|warning| source.worded(ErrorKind::Note, warning));
        ambiguous.chain(own).chain(unbound).chain(unused).collect()
    }

    /// A warning for each IRI of the query that no triple has, with a near match if there is one.
    /// This is the commonest reason for an empty answer. It reads all terms if it finds any.
    pub fn absent_iris(&self) -> Vec<Error> {
        absent::warnings(self.view, &self.parsed, &self.options.bindings, &self.source)
    }

    fn bindings(&self) -> Result<Vec<(String, String)>> {
        let bindings = self.options.bindings.iter().map(|(name, term)| {
            let mut dictionary = Dictionary::extending(self.view.shared_dictionary());
            let id = dictionary.intern_term(term.as_ref()).map_err(Error::wrap)?;
            Ok((name.clone(), dictionary.to_string(id)))
        });
        bindings.collect()
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").field("text", &self.source.text).finish_non_exhaustive()
    }
}
