//! The notes of a closure or a stream: at most one for each cause of finding less than expected.

use std::collections::BTreeSet;

use rdfs_reasoner_io::{self as rdf_io, ErrorKind, Phrase, Setting, phrase};
use rdfs_reasoner_store::{Dictionary, IdSet, Tables};

use super::glossary::Glossary;
use super::imports;
use super::owl::UnusedAxioms;
use super::vocabulary::{Vocabulary, in_axioms, only_own, own_iri};
use crate::closure::logic::Logic;
use crate::closure::provenance::Provenance;
use crate::{Closure, Error};

/// How many pairs of namespaces a note names.
const MOST_NEAR_MISSES: usize = 2;

impl Closure {
    /// Says why less follows than the input's author may expect, in at most three short notes:
    ///
    /// - the input has OWL axioms that the rules leave unused;
    /// - it imports ontologies that no input supplies;
    /// - the data uses no class or property of its [schema](crate::Reasoner::load_schema).
    ///
    /// Each has the kind [`ErrorKind::Note`]. This looks at the predicates and the classes, and so
    /// is quick. [`Self::check`] looks closer, and says where each cause is.
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner, Setting};
    ///
    /// let turtle = "<urn:has> <http://www.w3.org/2002/07/owl#inverseOf> <urn:of> .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load([Input::reader("terms.ttl", turtle.as_bytes())], &ReadOptions::new())?;
    ///
    /// let notes = reasoner.saturate()?.notes();
    /// let settings = notes[0].remedy().unwrap().settings();
    /// assert!(settings.eq([(Setting::Rules, Some("full,rdfs-plus"))]));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn notes(&self) -> Vec<Error> {
        let view = self.view();
        let (layers, dictionary, logic) = (view.layers(), view.dictionary(), view.logic());
        view.workers().resume(|| {
            let mut observations = Observations::new(&layers.schema, dictionary, logic);
            observations.add_data(&layers.asserted, dictionary, logic);
            for derived in [&layers.background, &layers.inferred] {
                observations.unused.add(derived, dictionary, logic);
            }
            observations.notes(logic, view.provenance(), false)
        })
    }
}

/// What the notes need to know of the schema and the data. A stream adds the data piece by piece.
#[derive(Default)]
pub(crate) struct Observations {
    unused: UnusedAxioms,
    /// The classes and properties of the schema. It is emptied as soon as the data uses one of
    /// them.
    unused_schema: IdSet,
    has_data: bool,
    /// Namespaces of the data, each with the one of the schema that it is a near miss of.
    near_misses: BTreeSet<(String, String)>,
}

impl Observations {
    pub fn new(schema: &Tables, dictionary: &Dictionary, logic: &Logic) -> Self {
        let mut observations = Self::default();
        observations.unused.add(schema, dictionary, logic);
        let mut terms = Vocabulary::in_schema(&[schema], dictionary).terms();
        terms.unite(&in_axioms(&[schema], dictionary));
        // The plain triples of a rule file are schema, and data that its rules match does use it.
        if !terms.is_empty() {
            terms.unite(&only_own(&logic.own_terms(), dictionary));
        }
        Self { unused_schema: terms, ..observations }
    }

    /// Takes more data into account. `dictionary` is the schema's, or extends it.
    pub fn add_data(&mut self, data: &Tables, dictionary: &Dictionary, logic: &Logic) {
        self.unused.add(data, dictionary, logic);
        self.has_data |= !data.is_empty();
        if self.unused_schema.is_empty() {
            return;
        }
        let mut used = Vocabulary::in_use(&[data], dictionary).terms();
        if !used.intersects(&self.unused_schema) {
            used.unite(&Vocabulary::in_schema(&[data], dictionary).terms());
        }
        if used.intersects(&self.unused_schema) {
            self.unused_schema = IdSet::default();
        } else if self.near_misses.is_empty() {
            self.find_near_misses(&used, dictionary);
        }
    }

    fn find_near_misses(&mut self, used: &IdSet, dictionary: &Dictionary) {
        let glossary = Glossary::new(&self.unused_schema, &self.unused_schema, dictionary);
        let mut seen = BTreeSet::new();
        for iri in used.iter().filter_map(|term| own_iri(term, dictionary)) {
            if let Some(reading) = glossary.read(iri)
                && seen.insert(reading.namespace)
                && let Some(meant) = reading.meant_namespace()
            {
                self.near_misses.insert((reading.namespace.into(), meant.into()));
            }
        }
    }

    pub fn notes(&self, logic: &Logic, provenance: &Provenance, is_stream: bool) -> Vec<Error> {
        let note = |(problem, remedy): (Phrase, Phrase)| {
            Error(rdf_io::Error::new(ErrorKind::Note, problem).with_hint(remedy))
        };
        let has_unused = !self.unused.kinds().is_empty();
        let owl = has_unused
            .then(|| (self.unused.problem().into(), self.unused.remedy(logic.rules, is_stream)));
        [owl, about_imports(provenance), self.about_schema()]
            .into_iter()
            .flatten()
            .map(note)
            .collect()
    }

    fn about_schema(&self) -> Option<(Phrase, Phrase)> {
        if !self.has_data || self.unused_schema.is_empty() {
            return None;
        }
        let problem = phrase!["the data uses no class or property of its ", Setting::Schema];
        let pairs = self.near_misses.iter().take(MOST_NEAR_MISSES);
        let pairs = pairs.map(|(used, meant)| format!("<{used}> where the schema has <{meant}>"));
        let remedy = match Vec::from_iter(pairs).join(", and ") {
            none if none.is_empty() => "check that it is the schema you meant".into(),
            pairs => format!("the data has {pairs}: change one of the two"),
        };
        Some((problem, remedy.into()))
    }
}

fn about_imports(provenance: &Provenance) -> Option<(Phrase, Phrase)> {
    // If they were looked for, each that is missing has had its own warning.
    if provenance.has_sought_imports {
        return None;
    }
    let missing = imports::missing_from_documents(provenance);
    let first = missing.first()?;
    let problem = match missing.len() {
        1 => format!("the input imports <{first}>, which no input supplies"),
        count => format!("the input has {count} imports that no input supplies, such as <{first}>"),
    };
    Some((problem.into(), imports::remedy()))
}
