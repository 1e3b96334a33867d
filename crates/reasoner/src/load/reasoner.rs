//! The public type that collects input.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use oxrdf::{GraphNameRef, NamedNode, QuadRef, TripleRef};
use rdfs_reasoner_io::read::{Notes, Reader, Source, Summary, Terms, n3};
use rdfs_reasoner_io::{Scope, Setting, phrase};
use rdfs_reasoner_rules::Rule;
use rdfs_reasoner_store::{Assertions, Batch, DEFAULT_GRAPH, Dictionary, Id, canonical};

use super::imports::{Imports, Search};
use super::input::sources_of;
use super::rule_file;
use crate::closure::logic::Logic;
use crate::closure::provenance::{Provenance, Reread, Role};
use crate::closure::{Loaded, Store};
use crate::options::datatypes;
use crate::runtime::workers::Workers;
use crate::{
    Cancellation, Closure, Datatypes, Error, GraphMode, Input, Phase, Progress, ReadOptions,
    Result, Rules, Stats, WriteOptions,
};

/// Inserted statements go into the dictionary this many at a time.
const BATCH_STATEMENTS: usize = 1 << 14;

/// Collects input, and then gives its [`Closure`].
///
/// ```no_run
/// use rdfs_reasoner::{Reasoner, Rules, WriteOptions};
///
/// let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
/// reasoner.load_path("ontology.rdf")?;
/// reasoner.load_path("data.nt.gz")?;
/// reasoner.saturate()?.write_path("closure.nt.zst", &WriteOptions::new())?;
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
pub struct Reasoner {
    rules: Rules,
    own_rules: Vec<Rule>,
    datatypes: Datatypes,
    graph_mode: GraphMode,
    inferred_graph: Option<NamedNode>,
    workers: Workers,
    /// Whether a triple that RDF does not allow has been inserted.
    has_generalized: bool,
    progress: Progress,
    dictionary: Dictionary,
    data: Assertions,
    schema: Option<Assertions>,
    /// Statements that the caller has inserted, and that are not in the dictionary yet. Each of the
    /// two is present from the first such statement on.
    inserted_data: Option<Terms>,
    inserted_schema: Option<Terms>,
    /// How many documents have been read. A document's number scopes its blank nodes.
    documents: usize,
    has_data_document: bool,
    notes: Notes,
    provenance: Provenance,
    base: Option<String>,
    stats: Stats,
}

impl Default for Reasoner {
    fn default() -> Self {
        Self {
            rules: Rules::default(),
            own_rules: Vec::new(),
            datatypes: Datatypes::NONE,
            graph_mode: GraphMode::default(),
            inferred_graph: None,
            workers: Workers::default(),
            has_generalized: false,
            progress: Progress::new(),
            dictionary: Dictionary::default(),
            data: Assertions::default(),
            schema: None,
            inserted_data: None,
            inserted_schema: None,
            documents: 0,
            has_data_document: false,
            notes: Notes::default(),
            provenance: Provenance::default(),
            base: None,
            stats: Stats { passes: 1, ..Stats::default() },
        }
    }
}

impl Reasoner {
    /// A reasoner with no input, which runs [`Rules::FULL`] on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// A reasoner that only collects statements, and works on the threads of an existing closure.
    pub(crate) fn without_rules(workers: &Workers) -> Self {
        Self { rules: Rules::NONE, workers: workers.clone(), ..Self::default() }
    }

    #[cfg(feature = "sparql")]
    pub(crate) fn with_prefixes(mut self, prefixes: &rdfs_reasoner_io::Prefixes) -> Self {
        self.notes.prefixes.extend(prefixes);
        self
    }

    /// Runs only these rules.
    #[must_use]
    pub fn with_rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Recognizes these datatypes: each becomes an `rdfs:Datatype` (rdfs1), and has its literals as
    /// instances (GrdfD1). Literals are never rewritten or merged.
    #[must_use]
    pub fn with_datatypes(self, datatypes: Datatypes) -> Self {
        Self { datatypes, ..self }
    }

    /// Chooses how to reason over named graphs.
    #[must_use]
    pub fn with_graph_mode(self, graph_mode: GraphMode) -> Self {
        Self { graph_mode, ..self }
    }

    /// Writes inferred triples to this graph, in place of the default one. Together with
    /// [`GraphMode::Separate`], saturating fails.
    #[must_use]
    pub fn with_inferred_graph(self, name: impl Into<NamedNode>) -> Self {
        Self { inferred_graph: Some(name.into()), ..self }
    }

    /// Works on this many threads of its own, in place of rayon's pool. Results are the same, byte
    /// for byte, on any number.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { workers: Workers::new(threads), ..self }
    }

    /// Declares a prefix, as if the input had, for Turtle, proofs and queries. The first use of a
    /// name stands. A name or namespace that Turtle could not declare has no effect.
    #[must_use]
    pub fn with_prefix(mut self, name: &str, namespace: &str) -> Self {
        self.notes.prefixes.choose(name, namespace);
        self
    }

    /// A handle with which another thread can watch this reasoner, and later its closure, at work.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Reads a file, or the RDF files under a folder, with the default [`ReadOptions`].
    pub fn load_path(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.load([Input::path(path.as_ref())], &ReadOptions::new())
    }

    /// Reads documents, in parallel. After an error, none of their statements has been added.
    ///
    /// Each document's blank nodes are its own. Those of the first keep their labels.
    pub fn load<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = Input<'a>>,
        options: &ReadOptions,
    ) -> Result<()> {
        self.read(sources_of(inputs)?, options, Role::Data)?;
        self.base = self.base.take().or_else(|| options.0.base().map(String::from));
        Ok(())
    }

    /// As [`Self::load`], for a schema: it is reasoned with, and look-ups find it, but what follows
    /// from it alone is not written. Its graph names are ignored.
    pub fn load_schema<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = Input<'a>>,
        options: &ReadOptions,
    ) -> Result<()> {
        self.read(sources_of(inputs)?, options, Role::Schema).map(drop)
    }

    /// Follows the `owl:imports` of all that has been loaded or inserted so far, to any depth and
    /// from local files only. [`Imports`] says where they are looked for.
    ///
    /// Each file is read once, as data or as schema as its importer was, and as schema if both
    /// import it. An import that is not found is an error, or a warning if the options are lenient.
    /// The options' format and base do not apply to imports. After an error, the imports that were
    /// read until then stay.
    ///
    /// ```no_run
    /// use rdfs_reasoner::{Imports, ReadOptions, Reasoner};
    ///
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load_path("project/main.owl")?;
    /// reasoner.load_imports(&Imports::new().folder("ontologies"), &ReadOptions::new())?;
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn load_imports(&mut self, imports: &Imports, options: &ReadOptions) -> Result<()> {
        self.follow_imports(imports, options, Vec::new(), &mut |reasoner, source| {
            reasoner.read(vec![source], options, Role::Data)
        })
    }

    /// The work of [`Self::load_imports`], which a stream shares. A stream keeps its data outside
    /// the reasoner: `more_data` has the headers of those documents, and `read_data` is handed each
    /// file that the data imports.
    pub(crate) fn follow_imports(
        &mut self,
        imports: &Imports,
        options: &ReadOptions,
        more_data: Vec<Summary>,
        read_data: &mut dyn FnMut(&mut Self, Source<'static>) -> Result<Vec<Summary>>,
    ) -> Result<()> {
        self.absorb_inserted()?;
        let mut search = Search::new(imports, &options.0, self.workers.clone(), &self.provenance)?;
        search.add(Role::Data, more_data);
        while let Some((source, role)) = search.next_file()? {
            let documents = match role {
                Role::Data => read_data(self, source)?,
                _ => self.read(vec![source], options, Role::Schema)?,
            };
            search.add(role, documents);
        }
        let warnings = search.finish(&mut self.provenance)?;
        self.notes.warnings.extend(warnings);
        Ok(())
    }

    /// Reads rules in Notation3, which then run together with those of [`Self::with_rules`]. After
    /// an error, none of them has been added.
    ///
    /// In proofs, findings and statistics a rule is called `FILE:LINE`. Plain triples in a file
    /// count as [schema](Self::load_schema). The options' format is ignored.
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner};
    ///
    /// let rules = "PREFIX : <urn:> { ?x :parent ?p . ?p :brother ?u } => { ?x :uncle ?u } .";
    /// let data = "PREFIX : <urn:> :ann :parent :bo . :bo :brother :cy .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load_rules([Input::reader("family.n3", rules.as_bytes())], &ReadOptions::new())?;
    /// reasoner.load([Input::reader("family.ttl", data.as_bytes())], &ReadOptions::new())?;
    /// let closure = reasoner.saturate()?;
    ///
    /// let proof = closure.explain(&closure.parse_triple(":ann :uncle :cy")?).expect("it holds");
    /// assert_eq!(proof.steps().last().map(|step| step.rule()), Some("family.n3:1"));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn load_rules<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = Input<'a>>,
        options: &ReadOptions,
    ) -> Result<()> {
        let start = Instant::now();
        let mut rules = Vec::new();
        let mut batches = Vec::new();
        let mut notes = Notes::default();
        let mut sources = self.with_scopes(sources_of(inputs)?, Role::Rules);
        let rereads = rereads(&mut sources, options, Role::Rules);
        for (source, scope) in sources {
            let name = source.name().to_owned();
            let mut summary = Summary { file: source.file().cloned(), ..Summary::named(&name) };
            let file = n3::read(source, &scope, &options.0).map_err(Error)?;
            summary.add(&file.triples);
            notes.summaries.push(summary);
            for rule in &file.rules {
                rules.push(
                    rule_file::convert(rule, &name, &mut self.dictionary).map_err(Error::wrap)?,
                );
            }
            if file.rules.is_empty() {
                let warning = rdfs_reasoner_io::Error::syntax("the file holds no rule");
                notes
                    .warnings
                    .push(warning.with_hint("a rule is `{ … } => { … } .`").in_file(&name));
            }
            notes.prefixes.extend(&file.prefixes);
            batches.push(file.triples);
            Cancellation::current().check()?;
        }
        // Even an empty schema keeps the axioms out of the output, so rules alone must not make one.
        if batches.iter().any(|batch| !batch.is_empty()) {
            let mut triples = Assertions::default();
            self.workers
                .run(|| triples.absorb(&batches, &mut self.dictionary).map_err(Error::wrap))?;
            self.schema.get_or_insert_default().append(triples);
        }
        self.documents += batches.len();
        self.own_rules.extend(rules);
        self.keep(notes, rereads, options, Role::Rules);
        self.stats.read_time += start.elapsed();
        Ok(())
    }

    /// Adds the statements of the sources, and returns what their documents say of themselves.
    fn read(
        &mut self,
        sources: Vec<Source<'_>>,
        options: &ReadOptions,
        role: Role,
    ) -> Result<Vec<Summary>> {
        if sources.is_empty() {
            return Ok(Vec::new());
        }
        let start = Instant::now();
        let count = sources.len();
        self.progress.start(Phase::Reading, sources.iter().map(Source::size).sum());
        let mut sources = self.with_scopes(sources, role);
        let rereads = rereads(&mut sources, options, role);

        let mut statements = Assertions::default();
        let cancellation = Cancellation::current();
        let sink = &mut |batches: Vec<Batch>| {
            cancellation.check().map_err(|error| error.0)?;
            Ok(statements.absorb(&batches, &mut self.dictionary)?)
        };
        let reader = Reader::new(&options.0, &self.progress.meter);
        let notes = self.workers.run(|| reader.read(sources, sink).map_err(Error))?;
        let summaries = notes.summaries.clone();
        self.keep(notes, rereads, options, role);
        match role {
            Role::Data => self.data.append(statements),
            _ => self.schema.get_or_insert_default().append(statements),
        }
        self.documents += count;
        self.has_data_document |= role == Role::Data;
        self.stats.read_time += start.elapsed();
        Ok(summaries)
    }

    /// Keeps what a successful read has found besides statements.
    fn keep(&mut self, mut notes: Notes, rereads: Vec<Reread>, options: &ReadOptions, role: Role) {
        self.provenance.add_documents(role, &mut notes, &options.0);
        self.provenance.sources.extend(rereads);
        self.notes.append(notes);
    }

    /// Pairs each source with the scope that its blank nodes get if these sources are read next.
    pub(crate) fn with_scopes<T>(&self, sources: Vec<T>, role: Role) -> Vec<(T, Scope)> {
        let is_first = role == Role::Data && !self.has_data_document;
        let scope = |n| {
            if n == 0 && is_first {
                Scope::first()
            } else {
                Scope::numbered((self.documents + n) as u64)
            }
        };
        sources.into_iter().zip((0..).map(scope)).collect()
    }

    /// Adds a triple to the default graph. Its blank nodes keep their identity, and are distinct
    /// from those of any document.
    pub fn insert<'a>(&mut self, triple: impl Into<TripleRef<'a>>) -> Result<()> {
        self.insert_quad(triple.into().in_graph(GraphNameRef::DefaultGraph))
    }

    /// As [`Self::insert`], into any graph.
    pub fn insert_quad<'a>(&mut self, quad: impl Into<QuadRef<'a>>) -> Result<()> {
        self.insert_into(Role::Data, |terms| terms.add_value(quad.into()))
    }

    /// As [`Self::insert`], into the [schema](Self::load_schema).
    pub fn insert_schema<'a>(&mut self, triple: impl Into<TripleRef<'a>>) -> Result<()> {
        let quad = triple.into().in_graph(GraphNameRef::DefaultGraph);
        self.insert_into(Role::Schema, |terms| terms.add_value(quad))
    }

    /// For the Python package, whose graphs may have any term anywhere. It is not part of the public
    /// interface. The triple is reasoned with, in the default graph or the schema, and is never shown.
    #[doc(hidden)]
    pub fn insert_generalized(&mut self, triple: &[oxrdf::Term; 3], is_schema: bool) -> Result<()> {
        self.has_generalized = true;
        let role = if is_schema { Role::Schema } else { Role::Data };
        self.insert_into(role, |terms| terms.add_generalized(triple))
    }

    fn insert_into(
        &mut self,
        role: Role,
        add: impl FnOnce(&mut Terms) -> rdfs_reasoner_io::Result<()>,
    ) -> Result<()> {
        let start = || Terms::new(Scope::caller(), 0, Batch::default());
        let terms = match role {
            Role::Data => self.inserted_data.get_or_insert_with(start),
            _ => self.inserted_schema.get_or_insert_with(start),
        };
        add(terms).map_err(Error)?;
        if terms.batch.len() >= BATCH_STATEMENTS {
            self.absorb_inserted()?;
        }
        Ok(())
    }

    fn absorb_inserted(&mut self) -> Result<()> {
        let data = self.inserted_data.as_mut().map(Terms::take_batch);
        let schema = self.inserted_schema.as_mut().map(Terms::take_batch);
        for (role, batch) in [(Role::Data, &data), (Role::Schema, &schema)] {
            let mut summary = Summary::default();
            batch.iter().for_each(|batch| summary.add(batch));
            if summary.has_header() {
                self.provenance.documents.push((role, summary));
            }
        }
        self.workers.run(|| {
            if let Some(batch) = schema {
                let schema = self.schema.get_or_insert_default();
                schema.absorb(&[batch], &mut self.dictionary).map_err(Error::wrap)?;
            }
            self.data.absorb(data.as_slice(), &mut self.dictionary).map_err(Error::wrap)
        })
    }

    /// Takes the warnings that reading has given since the last call, such as a statement that was
    /// skipped or a file that has none.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        self.notes.warnings.drain(..).map(Error).collect()
    }

    /// Runs the rules until nothing new follows. Inconsistent input is no error.
    pub fn saturate(self) -> Result<Closure> {
        self.saturate_for(&WriteOptions::new())
    }

    /// As [`Self::saturate`], but fails as soon as it is certain that writing with these options
    /// would pass their [`max_triples`](WriteOptions::max_triples). That bounds the time and memory
    /// which the rules take. The closure itself is the same whatever the options.
    ///
    /// ```
    /// use rdfs_reasoner::{ErrorKind, Reasoner, WriteOptions};
    ///
    /// // The axioms alone are more than this.
    /// let options = WriteOptions::new().max_triples(10);
    /// assert_eq!(Reasoner::new().saturate_for(&options).unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    pub fn saturate_for(self, options: &WriteOptions) -> Result<Closure> {
        let progress = self.progress();
        let mut stats = self.stats.clone();
        progress.start(Phase::Reasoning, None);
        let mut loaded = self.into_loaded()?;
        loaded.provenance.labels_as_read =
            Scope::restore_labels(&mut loaded.dictionary).map_err(Error::wrap)?;
        let store = Store::new(loaded, options, &mut stats)?;
        Ok(Closure::new(store, progress, stats))
    }

    pub(crate) fn has_data(&self) -> bool {
        self.has_data_document || self.inserted_data.is_some()
    }

    pub(crate) fn workers(&self) -> &Workers {
        &self.workers
    }

    pub(crate) fn into_loaded(mut self) -> Result<Loaded> {
        let inferred_graph = self.complete_dictionary()?;
        Ok(Loaded {
            logic: Logic::new(self.rules, self.own_rules, self.datatypes, &mut self.dictionary)?,
            dictionary: self.dictionary,
            data: self.data,
            schema: self.schema,
            graph_mode: self.graph_mode,
            inferred_graph,
            prefixes: self.notes.prefixes.with_standard(),
            base: self.base,
            has_unchecked_terms: self.inserted_data.is_some()
                || self.inserted_schema.is_some()
                || self.inferred_graph.is_some(),
            workers: self.workers,
            has_generalized: self.has_generalized,
            provenance: self.provenance,
        })
    }

    /// Interns what no document has. Returns the graph of the inferred triples.
    fn complete_dictionary(&mut self) -> Result<Id> {
        self.absorb_inserted()?;
        // The rules and the questions name these, whether or not the input does.
        datatypes::intern_all(&mut self.dictionary).map_err(Error::wrap)?;
        let Some(name) = &self.inferred_graph else { return Ok(DEFAULT_GRAPH) };
        if self.graph_mode == GraphMode::Separate {
            let message = phrase![
                Setting::InferredGraph,
                " does not go with ",
                (Setting::GraphMode, "separate")
            ];
            return Err(Error::invalid_option(
                message,
                "each graph gets its own inferences, so leave one of them out",
            ));
        }
        let mut text = String::new();
        canonical::push_iri(&mut text, name.as_str());
        self.dictionary.intern(&text).map_err(Error::wrap)
    }
}

/// A way to read each source again, for those that have one.
fn rereads(sources: &mut [(Source<'_>, Scope)], options: &ReadOptions, role: Role) -> Vec<Reread> {
    let options = Arc::new(options.0.clone());
    let reread = |(source, scope): &mut (Source<'_>, Scope)| {
        let source = source.remember(options.keeps_copy)?;
        Some(Reread { source, role, scope: scope.clone(), options: options.clone() })
    };
    sources.iter_mut().filter_map(reread).collect()
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reasoner")
            .field("rules", &self.rules)
            .field("documents", &self.documents)
            .finish_non_exhaustive()
    }
}
