//! SPARQL, by `spareval`, straight over the closure's tables.

mod cells;
mod dataset;
mod exact;
mod format;
mod parse;
mod results;
mod table;

use self::dataset::Dataset;
pub use self::format::ResultsFormat;
pub use self::results::{QueryResults, ResultsOptions, Solutions, Triples};
use self::results::{Roomy, failed};
use crate::{Cancellation, Closure, Result};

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
        let (stack, cancellation) = (parse::survey(sparql)?, Cancellation::current());
        let view = self.view();
        let parse = |text: &str| parse::parse(text, view.prefixes(), view.base());
        Roomy::with(stack, || {
            // The query as written first, since its errors must point into it.
            let query = parse(sparql)?;
            let query = exact::rewrite(sparql).and_then(|it| parse(&it).ok()).unwrap_or(query);
            let results = exact::evaluator()
                .prepare(&query)
                .execute(Dataset::new(view, cancellation.clone()))
                .map_err(failed)?;
            cancellation.check()?;
            Ok(QueryResults::new(results, view, stack, cancellation))
        })
    }
}
