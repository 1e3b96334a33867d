//! Whether the input is consistent, and what in it looks like a mistake.

mod advice;
mod built_in;
mod contradictions;
mod findings;
mod literals;
mod places;
mod report;
mod structures;
mod terms;
mod undefined;

use self::findings::SAMPLES;
pub use self::report::{Finding, Report, Severity};
use self::undefined::Definitions;
use crate::questions::model::Model;
use crate::{Cancellation, Closure, Regime, Result, Semantics};

impl Closure {
    /// Judges consistency as [`Self::entails`] does, and looks for likely mistakes.
    ///
    /// To give the findings their lines, it reads again the files that it needs to.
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
            let most = if semantics.all_findings { usize::MAX } else { SAMPLES };
            let mut report = Report::new();
            report.add("ill-typed-literal", Severity::Error, literals::ill_typed(&model, most));
            report.add("datatype-clash", Severity::Error, literals::clashes(&model, most));
            report.add_contradictions(contradictions::check(&model, most)?, most);

            let [unknown_to_rdfs, unknown_to_others, iris, tags] = terms::check(&model, most);
            let [gaps, repeats] = structures::containers(view, most);
            report.add("unknown-term", Severity::Warning, unknown_to_rdfs);
            report.add("container-gap", Severity::Warning, gaps);
            report.add("container-repeat", Severity::Warning, repeats);
            report.add("ill-formed-list", Severity::Warning, structures::lists(view, most));
            report.add("suspect-iri", Severity::Warning, iris);
            report.add("suspect-language-tag", Severity::Warning, tags);

            let definitions = Definitions::new(view);
            report.add("unknown-term", Severity::Advice, unknown_to_others);
            report.add("missing-import", Severity::Advice, advice::missing_imports(view, most));
            report.add("undefined-term", Severity::Advice, definitions.undefined_terms(most));
            // The other regimes bring their own rules.
            if semantics.regime == Regime::Rdfs {
                report.add("unused-owl", Severity::Advice, advice::unused_owl(view, most));
            }
            report.place_findings(view, &model.cancellation);
            // A search for a proof that was cancelled has left its finding incomplete.
            model.cancellation.check()?;
            Ok(report)
        })
    }
}
