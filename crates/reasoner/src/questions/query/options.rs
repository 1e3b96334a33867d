//! How to run a query.

use std::sync::Arc;
use std::time::Duration;

use oxrdf::{NamedNode, Term};
use rayon::ThreadPool;

use crate::WriteOptions;

/// How to read and run a query. See [`Closure::prepare`](crate::Closure::prepare).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct QueryOptions {
    pub(super) name: Option<String>,
    pub(super) prefixes: Vec<(String, String)>,
    pub(super) bindings: Vec<(String, Term)>,
    pub(super) timeout: Option<Duration>,
    /// The graphs for `FROM`, and those for `FROM NAMED`.
    pub(super) dataset: Option<[Vec<NamedNode>; 2]>,
    /// What is left out of the default graph.
    pub(super) omitted: WriteOptions,
    pub(super) pool: Option<Arc<ThreadPool>>,
}

impl QueryOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// What errors call the query, such as the file that it is from. By default it is `<query>`.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Declares a prefix. It wins over the input's, and the query's own win over it.
    pub fn prefix(mut self, name: impl Into<String>, namespace: impl Into<String>) -> Self {
        self.prefixes.insert(0, (name.into(), namespace.into()));
        self
    }

    /// Gives a variable a value before the query runs, in inner groups, subqueries and `EXISTS`
    /// too. The name may have its `?`. The term is never read as part of the query's text.
    pub fn bind(mut self, variable: impl AsRef<str>, term: impl Into<Term>) -> Self {
        let name = variable.as_ref().trim_start_matches(['?', '$']);
        self.bindings.retain(|(known, _)| known != name);
        self.bindings.push((name.into(), term.into()));
        self
    }

    /// Takes the place of the query's `FROM` and `FROM NAMED` clauses. The default graph is then the
    /// merge of these asserted graphs, and is empty if there are none.
    pub fn dataset(
        self,
        default: impl IntoIterator<Item = NamedNode>,
        named: impl IntoIterator<Item = NamedNode>,
    ) -> Self {
        Self { dataset: Some([Vec::from_iter(default), Vec::from_iter(named)]), ..self }
    }

    /// Ends the query with [`ErrorKind::Timeout`](crate::ErrorKind::Timeout) if it is still at work
    /// this long after it was started.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Leaves out of the default graph what [`WriteOptions::skip_trivial`] leaves out of a file.
    pub fn skip_trivial(self, skip_trivial: bool) -> Self {
        Self { omitted: self.omitted.skip_trivial(skip_trivial), ..self }
    }

    /// Leaves out of the default graph what [`WriteOptions::skip_anonymous`] leaves out of a file.
    pub fn skip_anonymous(self, skip_anonymous: bool) -> Self {
        Self { omitted: self.omitted.skip_anonymous(skip_anonymous), ..self }
    }

    /// Leaves out of the default graph what [`WriteOptions::direct`] leaves out of a file.
    pub fn direct(self, direct: bool) -> Self {
        Self { omitted: self.omitted.direct(direct), ..self }
    }

    /// For the Python package and the server, which have pools of their own. It is not part of the
    /// public interface.
    #[doc(hidden)]
    pub fn pool(self, pool: Arc<ThreadPool>) -> Self {
        Self { pool: Some(pool), ..self }
    }
}
