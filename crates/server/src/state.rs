//! What all requests share.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};
use std::time::Duration;

use rayon::ThreadPool;
use rdfs_reasoner::{Closure, Semantics, Setting};

use crate::class_tree::ClassTree;

pub struct Options {
    /// What the page calls the data.
    pub title: String,
    /// The rules, as the page names them.
    pub rules: String,
    /// How long each query may take.
    pub timeout: Duration,
    /// The sites whose scripts may read the endpoint's answers, or `*` for all.
    pub origins: Vec<String>,
    pub threads: Option<NonZeroUsize>,
    /// What the page checks the data against.
    pub semantics: Semantics,
    /// Words a setting that a message points to.
    pub word: fn(Setting, Option<&str>) -> String,
}

/// A closure that is being served. Clones are handles to the same one.
#[derive(Clone)]
pub struct Server(Arc<Shared>);

struct Shared {
    options: Options,
    current: RwLock<Arc<Snapshot>>,
    query_pool: Mutex<Option<Arc<ThreadPool>>>,
}

/// One closure, and what has been worked out from it. A request keeps the one that it began with.
pub(crate) struct Snapshot {
    pub closure: Closure,
    pub class_tree: OnceLock<rdfs_reasoner::Result<ClassTree>>,
    pub report: OnceLock<rdfs_reasoner::Result<rdfs_reasoner::Report>>,
}

impl Server {
    pub fn new(closure: Closure, options: Options) -> Self {
        let current = RwLock::new(Snapshot::new(closure));
        Self(Arc::new(Shared { options, current, query_pool: Mutex::default() }))
    }

    /// Requests that are under way finish with the closure that they began with.
    pub fn replace(&self, closure: Closure) {
        let snapshot = Snapshot::new(closure);
        let mut current = self.0.current.write().unwrap_or_else(PoisonError::into_inner);
        let old = std::mem::replace(&mut *current, snapshot);
        // Freeing a large closure takes a while, for which no request should wait.
        drop(current);
        drop(old);
    }

    pub(crate) fn options(&self) -> &Options {
        &self.0.options
    }

    pub(crate) fn snapshot(&self) -> Arc<Snapshot> {
        self.0.current.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The threads for one query at a time, once they have been started.
    pub(crate) fn query_pool(&self) -> &Mutex<Option<Arc<ThreadPool>>> {
        &self.0.query_pool
    }
}

impl Snapshot {
    fn new(closure: Closure) -> Arc<Self> {
        Arc::new(Self { closure, class_tree: OnceLock::new(), report: OnceLock::new() })
    }
}
