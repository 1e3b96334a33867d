//! Whether the input is consistent, and what in it looks like a mistake.

mod contradictions;
mod findings;
mod literals;
mod report;
mod structures;
mod terms;
mod vocabulary;

use self::findings::Findings;
pub use self::report::{Finding, Report, Severity};
use crate::questions::model::Model;
use crate::{Cancellation, Closure, Result, Semantics};

impl Closure {
    /// Judges consistency as [`Self::entails`] does, and looks for likely mistakes.
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner, Semantics};
    ///
    /// let turtle = "<urn:eggs> <urn:count> 'twelve'^^<http://www.w3.org/2001/XMLSchema#integer> .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load([Input::reader("box.ttl", turtle.as_bytes())], &ReadOptions::new())?;
    ///
    /// let report = reasoner.saturate()?.check(&Semantics::new())?;
    /// assert!(!report.is_consistent());
    /// assert_eq!(report.findings()[0].code(), "ill-typed-literal");
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn check(&self, semantics: &Semantics) -> Result<Report> {
        let (view, cancellation) = (self.view(), Cancellation::current());
        view.workers().run(|| {
            let model = Model::new(view, semantics, cancellation)?;
            let mut report = Report::new();
            report.add("ill-typed-literal", Severity::Error, literals::ill_typed(&model));
            report.add("datatype-clash", Severity::Error, literals::clashes(&model));
            report.add_contradictions(contradictions::check(&model)?);
            let [unknown, iris, tags] = terms::check(&model);
            let [gaps, repeats] = structures::containers(view);
            let warnings: [(_, Findings<'_>); 6] = [
                ("unknown-term", unknown),
                ("container-gap", gaps),
                ("container-repeat", repeats),
                ("ill-formed-list", structures::lists(view)),
                ("suspect-iri", iris),
                ("suspect-language-tag", tags),
            ];
            for (code, findings) in warnings {
                report.add(code, Severity::Warning, findings);
            }
            // A search for a proof that was cancelled has left its finding incomplete.
            model.cancellation.check()?;
            Ok(report)
        })
    }
}
