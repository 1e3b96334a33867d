//! All that stays the same while one query runs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use rdfs_reasoner_store::join::{Layers, Limits};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Pattern, Quad, Quads, Tables, Triple};

use crate::algebra::{Constant, Query, Variable};
use crate::error::Stop;
use crate::functions::Environment;
use crate::term::Term;

/// Stands for a term that the dictionary lacks. No term has this id, so it matches nothing.
pub const ABSENT: Id = Id::MAX;

/// How long a query waits for another thread before it looks whether it is to end.
const PATIENCE: Duration = Duration::from_millis(10);

/// The graphs that a query is put to.
pub struct Dataset<'a> {
    pub dictionary: &'a Dictionary,
    pub default: DefaultGraph<'a>,
    /// The statements of the named graphs, sorted.
    pub named: &'a [Quad],
    /// Has the triple of each of those statements.
    pub named_triples: &'a Tables,
    /// Has the parts of each triple term in the graphs.
    pub quoted: &'a Tables,
}

/// The triples that a pattern outside `GRAPH` is matched against.
pub enum DefaultGraph<'a> {
    /// The union of these layers of the closure. No two of them may share a triple.
    Layers(Vec<&'a Tables>),
    /// A graph that was put together for this query.
    Own(Box<Tables>),
}

/// Calls its argument in the thread pool that a query is to use.
pub type Threads<'a> = Box<dyn Fn(&mut (dyn FnMut() + Send)) + Send + Sync + 'a>;

/// What the caller decides about one run of a query.
pub struct Settings<'a> {
    /// Names of variables, each with the term that it has from the start, in canonical N-Triples.
    pub bindings: Vec<(String, String)>,
    pub is_cancelled: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
    pub threads: Threads<'a>,
}

/// The query, its graphs and its settings. The plan and all threads borrow from it.
pub struct Context<'a> {
    pub query: Arc<Query>,
    pub dictionary: &'a Dictionary,
    default: DefaultGraph<'a>,
    pub named: Quads<'a>,
    pub quoted: &'a Tables,
    /// The variables that the caller has given values.
    pub fixed: Vec<(Variable, Term)>,
    pub environment: Environment<'a>,
    settings: Settings<'a>,
}

impl<'a> Context<'a> {
    pub fn new(query: Arc<Query>, dataset: Dataset<'a>, settings: Settings<'a>) -> Self {
        let Dataset { dictionary, default, named, named_triples, quoted } = dataset;
        let fixed = settings.bindings.iter().filter_map(|(name, text)| {
            Some((query.variable(name)?, Term::from_text(text.as_str(), dictionary)))
        });
        let mut context = Self {
            fixed: fixed.collect(),
            environment: Environment::new(dictionary, query.base.as_deref()),
            named: Quads::new(named, named_triples),
            query,
            dictionary,
            default,
            quoted,
            settings,
        };
        if let Some(clauses) = &context.query.dataset {
            let [merged, named] = clauses.each_ref().map(|names| context.statements_of(names));
            let merged = context.on_threads(|| merged.iter().map(|quad| quad.triple).collect());
            context.default = DefaultGraph::Own(Box::new(merged));
            context.named = Quads::new(named, named_triples);
        }
        context
    }

    fn statements_of(&self, graphs: &[Constant]) -> Vec<Quad> {
        let graphs = IdSet::from_iter(graphs.iter().filter_map(|name| self.dictionary.find(name)));
        graphs.iter().flat_map(|graph| self.named.of_graph(graph)).copied().collect()
    }

    pub fn layers(&self) -> Layers<'_> {
        match &self.default {
            DefaultGraph::Layers(layers) => Layers::Many(layers),
            DefaultGraph::Own(tables) => Layers::One([tables]),
        }
    }

    /// Visits the triples that fit a pattern, in a named graph or else in the default one.
    #[inline]
    pub fn for_each_match(
        &self,
        graph: Option<Id>,
        pattern: Pattern,
        mut visit: impl FnMut(Triple),
    ) {
        match graph {
            Some(_) => self.named.matching(pattern, graph).for_each(|quad| visit(quad.triple)),
            None => {
                for layer in self.layers().iter() {
                    // A path takes many steps by one predicate, so that case is kept short.
                    match pattern {
                        [s, Some(p), o] => {
                            let Some(table) = layer.table(p) else { continue };
                            table.matching(s, o).for_each(|(s, o)| visit([s, p, o]));
                        }
                        _ => layer.matching(pattern).for_each(&mut visit),
                    }
                }
            }
        }
    }

    pub fn has_match(&self, graph: Option<Id>, pattern: Pattern) -> bool {
        match graph {
            Some(_) => self.named.matching(pattern, graph).next().is_some(),
            None => self.layers().iter().any(|layer| layer.matching(pattern).next().is_some()),
        }
    }

    pub fn limits(&self) -> Limits<'_> {
        let limits = Limits::until_cancelled(Some(&self.settings.is_cancelled));
        Limits { deadline: self.settings.deadline, ..limits }
    }

    /// Fails once the query is cancelled, or its time is up.
    pub fn check(&self) -> Result<(), Stop> {
        let is_late = self.settings.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late || self.settings.is_cancelled.load(Relaxed) {
            Err(Stop::Interrupted)
        } else {
            Ok(())
        }
    }

    /// Runs long work that cannot be interrupted, on a thread of its own. If the query is to end, that
    /// thread is left to finish by itself.
    pub fn aside<T: Send + 'static>(
        &self,
        work: impl Fn() -> T + Send + Sync + 'static,
    ) -> Result<T, Stop> {
        let (work, (sender, receiver)) = (Arc::new(work), mpsc::channel());
        let shared = work.clone();
        _ = std::thread::Builder::new().spawn(move || sender.send(shared()));
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                // No thread could be started.
                Err(RecvTimeoutError::Disconnected) => return Ok(work()),
            }
        }
    }

    /// Runs work that may use rayon. All else stays on the caller's thread, so that a short query
    /// never waits for the pool.
    pub fn on_threads<T: Send + Default>(&self, mut work: impl FnMut() -> T + Send) -> T {
        let mut result = T::default();
        (self.settings.threads)(&mut || result = work());
        result
    }
}
