//! Whether the input entails a graph.

mod identity;
mod matching;
mod plan;

use std::fmt;

use oxrdf::{Triple, TripleRef};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Tables};

use self::identity::Identity;
use self::matching::{Atom, Limits, Matcher, Slot};
use crate::questions::model::Model;
use crate::questions::notation::Notation;
use crate::{Cancellation, Closure, Error, Result, Semantics};

const BASE_STEPS: u64 = 20_000_000;
const STEPS_A_TRIPLE: u64 = 1000;

/// The answer of [`Closure::entails`]. It displays as a verdict, with the triples that fail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entailment {
    is_vacuous: bool,
    failing: Vec<Triple>,
    /// The failing triples in groups, each of which fails as a whole.
    shown: Vec<Vec<String>>,
}

impl Entailment {
    /// Whether the conclusion follows.
    pub fn holds(&self) -> bool {
        self.failing.is_empty()
    }

    /// Whether it follows only because the input is inconsistent, and so entails everything.
    pub fn is_vacuous(&self) -> bool {
        self.is_vacuous
    }

    /// The conclusion's triples that do not follow. Of those that share blank nodes: the ones that
    /// fail alone, or else all.
    pub fn failing(&self) -> &[Triple] {
        &self.failing
    }
}

impl fmt::Display for Entailment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}",
            if self.holds() { "entailed" } else { "not entailed; these do not follow:" }
        )?;
        self.shown.iter().try_for_each(|group| match &group[..] {
            [triple] => writeln!(f, "  {triple} ."),
            _ => writeln!(
                f,
                "  # together, though each does alone:\n    {} .",
                group.join(" .\n    ")
            ),
        })
    }
}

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
        // In a dictionary of its own, where its blank nodes are not the input's.
        let (mut terms, mut triples) = (Dictionary::default(), Vec::new());
        for TripleRef { subject, predicate, object } in conclusion.into_iter().map(Into::into) {
            let mut id = |term| terms.intern_term(term).map_err(Error::wrap);
            triples.push([id(subject.into())?, id(predicate.into())?, id(object)?]);
        }
        triples.sort_unstable();
        triples.dedup();
        let most_steps =
            semantics.max_steps.unwrap_or(BASE_STEPS + STEPS_A_TRIPLE * triples.len() as u64);
        let limits = &Limits { most_steps, cancellation: Cancellation::current() };
        self.workers.run(|| {
            let model = Model::new(self, semantics);
            if !model.values.ill_typed.is_empty() || !model.clashes().is_empty() {
                return Ok(Entailment { is_vacuous: true, failing: Vec::new(), shown: Vec::new() });
            }
            let groups = failing_groups(&model, &triples, &terms, limits)?;
            let show = |group: &Vec<_>| {
                group
                    .iter()
                    .map(|&triple| Notation(&terms, &self.prefixes).triple(triple))
                    .collect()
            };
            let failing =
                groups.iter().flatten().filter_map(|&triple| terms.triple(triple)).collect();
            Ok(Entailment { is_vacuous: false, failing, shown: groups.iter().map(show).collect() })
        })
    }
}

fn failing_groups(
    model: &Model<'_>,
    triples: &[[Id; 3]],
    terms: &Dictionary,
    limits: &Limits,
) -> Result<Vec<Vec<[Id; 3]>>> {
    let mut identity = Identity::new(model);
    let restated = identity.restated_input()?;
    let (slots, mentioned) = slots(triples, terms, &mut identity)?;
    let dictionary = identity.into_dictionary();
    let more = model.extended(restated, mentioned, &dictionary);

    let mut atoms = Vec::new();
    for (source, triple) in triples.iter().enumerate() {
        let (mut parts, mut term) = (*triple, None);
        loop {
            atoms.push(Atom { slots: parts.map(|id| slots[id as usize]), term, source });
            let Some(inner) = terms
                .parts(parts[2])
                .filter(|_| matches!(slots[parts[2] as usize], Slot::Variable(_)))
            else {
                break;
            };
            (parts, term) = (inner, Some(parts[2]));
        }
    }
    let quotes = atoms.iter().any(|atom| atom.term.is_some());
    let triple_terms = dictionary.terms_of_kind(|kind| quotes && kind == Kind::TripleTerm);
    let quoted: Tables = triple_terms.iter().filter_map(|term| dictionary.parts(term)).collect();
    let layers: Vec<&Tables> =
        model.layers().into_iter().chain(&more).filter(|layer| !layer.is_empty()).collect();

    let mut matcher = Matcher::new(&layers, &quoted, &dictionary, terms.term_count(), limits);
    let mut groups = Vec::new();
    // A conclusion is often a part of the input, labels and all, and then needs no search.
    let holds_as_written = |atom: &Atom| {
        let [s, p, o] = triples[atom.source].map(|id| match slots[id as usize] {
            Slot::Constant(known) => Some(known),
            Slot::Variable(_) => dictionary.find_term(terms.term(id).as_ref()),
        });
        s.zip(p)
            .zip(o)
            .is_some_and(|((s, p), o)| layers.iter().any(|layer| layer.contains([s, p, o])))
    };
    for group in plan::connected(atoms, terms.term_count()) {
        if group.iter().filter(|atom| atom.term.is_none()).all(holds_as_written) {
            continue;
        }
        groups.extend(
            matcher
                .failing(&group)?
                .into_iter()
                .map(|sources| sources.into_iter().map(|at| triples[at]).collect()),
        );
    }
    Ok(groups)
}

/// What each of the conclusion's terms is to the matcher, and the ids of its IRIs and literals.
fn slots<'a>(
    triples: &[[Id; 3]],
    terms: &'a Dictionary,
    identity: &mut Identity<'a>,
) -> Result<(Vec<Slot>, IdSet)> {
    let used = rdfs_reasoner_rules::occurring(&triples.iter().copied().collect(), terms);
    let (mut slots, mut mentioned) =
        (Vec::from_iter((0..terms.term_count() as Id).map(Slot::Variable)), Vec::new());
    // A triple term comes after its parts.
    for id in used.iter() {
        let constant = |part: Id| slots[part as usize].constant();
        let known = match terms.parts(id) {
            Some([s, p, o]) => match (constant(s), constant(p), constant(o)) {
                (Some(s), Some(p), Some(o)) => identity.of_triple_term([s, p, o])?,
                _ => continue,
            },
            None if terms.kind(id) == Kind::Blank => continue,
            None => identity.of_spelling(terms.text(id)).inspect(|&known| mentioned.push(known))?,
        };
        slots[id as usize] = Slot::Constant(known);
    }
    Ok((slots, mentioned.into_iter().collect()))
}
