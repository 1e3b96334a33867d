//! Whether the input entails a graph.

mod answer;
mod groups;
mod identity;
mod matching;

use oxrdf::TripleRef;
use rdfs_reasoner_store::Dictionary;

pub use self::answer::Entailment;
use self::matching::{Conclusion, failing_groups};
use super::model::Model;
use super::notation::Notation;
use crate::{Cancellation, Closure, Error, Result, Semantics};

const BASE_STEPS: u64 = 20_000_000;
const STEPS_PER_TRIPLE: u64 = 1000;

impl Closure {
    /// Whether the input entails the conclusion, whose blank nodes may stand for anything.
    ///
    /// Literals of recognized datatypes compare by value. Matching blank nodes is NP-complete, so
    /// this fails with a limit error after [`Semantics::max_steps`].
    ///
    /// ```
    /// use rdfs_reasoner::oxrdf::vocab::xsd;
    /// use rdfs_reasoner::oxrdf::{BlankNode, Literal, NamedNode, Triple};
    /// use rdfs_reasoner::{Reasoner, Semantics};
    ///
    /// let (agent, code) = (NamedNode::new("urn:bond")?, NamedNode::new("urn:code")?);
    /// let mut reasoner = Reasoner::new();
    /// reasoner.insert(&Triple::new(agent, code.clone(), Literal::new_typed_literal("007", xsd::BYTE)))?;
    ///
    /// let someone_has_7 = [Triple::new(BlankNode::default(), code, Literal::from(7))];
    /// assert!(reasoner.saturate()?.entails(&someone_has_7, &Semantics::new())?.holds());
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    pub fn entails<'a>(
        &self,
        conclusion: impl IntoIterator<Item = impl Into<TripleRef<'a>>>,
        semantics: &Semantics,
    ) -> Result<Entailment> {
        let mut terms = Dictionary::default();
        let mut triples = Vec::new();
        for TripleRef { subject, predicate, object } in conclusion.into_iter().map(Into::into) {
            let mut id = |term| terms.intern_term(term).map_err(Error::wrap);
            triples.push([id(subject.into())?, id(predicate.into())?, id(object)?]);
        }
        triples.sort_unstable();
        triples.dedup();
        let most_steps =
            semantics.max_steps.unwrap_or(BASE_STEPS + STEPS_PER_TRIPLE * triples.len() as u64);
        let conclusion = Conclusion { terms, triples };

        let (view, cancellation) = (self.view(), Cancellation::current());
        let regime = semantics.regime;
        view.workers().run(|| {
            let model = Model::new(view, semantics, cancellation)?;
            if !model.is_consistent()? {
                let (failing, shown) = (Vec::new(), Vec::new());
                return Ok(Entailment { is_vacuous: true, regime, failing, shown });
            }
            let groups = failing_groups(&model, &conclusion, most_steps)?;
            let notation = Notation(&conclusion.terms, view.prefixes());
            let show = |group: &Vec<_>| group.iter().map(|&it| notation.triple(it)).collect();
            let failing = groups.iter().flatten().filter_map(|&it| conclusion.terms.triple(it));
            Ok(Entailment {
                is_vacuous: false,
                regime,
                failing: failing.collect(),
                shown: groups.iter().map(show).collect(),
            })
        })
    }
}
