//! Collects the findings of one code.

use rdfs_reasoner_io::Phrase;
use rdfs_reasoner_store::vocab::{DOMAIN, FIRST, OWL, RANGE, REST, SUB_CLASS_OF, SUB_PROPERTY_OF};
use rdfs_reasoner_store::{Id, Pattern, Triple};

use crate::closure::View;
use crate::questions::notation::Notation;

/// How many findings of one code are shown, unless the caller wants all.
pub(super) const SAMPLES: usize = 5;

/// What a finding says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Message {
    /// What is wrong, and how to mend it unless `remedy` says so.
    pub text: String,
    /// A remedy that names settings, which each front words in its own way.
    pub remedy: Phrase,
    /// The triples that show it, each on a line.
    pub evidence: String,
    /// The triples that the finding is about, last first. One of them gives it its file and line.
    pub about: Vec<Triple>,
}

impl Message {
    /// A message with these triples as evidence. Of two triples that clash, the later one gives the
    /// finding its place.
    pub fn new(text: impl Into<String>, notation: Notation<'_>, triples: &[Triple]) -> Self {
        let about = triples.iter().rev().copied().collect();
        Self { text: text.into(), evidence: listed(notation, triples), about, ..Self::default() }
    }

    /// Takes out the triple that gives the finding its place: the first that the input asserts, and
    /// if possible one of the data, which is more often at fault than an axiom.
    pub fn take_subject(&mut self, view: View<'_>) -> Option<Triple> {
        let is_asserted = |&triple: &Triple| view.layers().is_asserted(triple);
        let is_of_owl = |term| view.dictionary().text(term).contains(OWL);
        let is_axiom = |&[_, predicate, object]: &Triple| {
            [SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE, FIRST, REST].contains(&predicate)
                || is_of_owl(predicate)
                || is_of_owl(object)
        };
        std::mem::take(&mut self.about).into_iter().filter(is_asserted).min_by_key(is_axiom)
    }

    /// A message whose evidence is one triple of the input that has the term.
    pub fn about_term(text: impl Into<String>, view: View<'_>, term: Id) -> Self {
        let triple = first_asserted(view, &uses(term)).or_else(|| indirect_use(view, term));
        Self::new(text, view.notation(), triple.as_slice())
    }
}

/// Counts the findings of one code, and keeps some, of as many different causes as it can.
pub(super) struct Findings<'a> {
    pub count: u64,
    most_kept: usize,
    /// Only the messages that are shown are ever made, as one may take a proof.
    kept: Vec<(u64, Box<dyn FnOnce() -> Message + 'a>)>,
}

impl<'a> Findings<'a> {
    pub fn new(most_kept: usize) -> Self {
        Self { count: 0, most_kept, kept: Vec::new() }
    }

    /// Counts a finding whose cause is the same as that of all the others.
    pub fn add(&mut self, message: impl FnOnce() -> Message + 'a) {
        self.add_with_cause(0u64, message);
    }

    /// Counts a finding. `cause` is any number that findings with the same cause share, such as the
    /// id of a datatype. Once the samples are full, a new cause takes the place of a repeated one.
    pub fn add_with_cause(
        &mut self,
        cause: impl Into<u64>,
        message: impl FnOnce() -> Message + 'a,
    ) {
        self.count += 1;
        let cause = cause.into();
        let is_among = |cause: u64, end: usize| self.kept[..end].iter().any(|it| it.0 == cause);
        let count = self.kept.len();
        if count == self.most_kept
            && !is_among(cause, count)
            && let Some(repeat) = (1..count).rfind(|&at| is_among(self.kept[at].0, at))
        {
            drop(self.kept.remove(repeat));
        }
        if self.kept.len() < self.most_kept {
            self.kept.push((cause, Box::new(message)));
        }
    }

    pub fn into_messages(self) -> impl Iterator<Item = Message> {
        self.kept.into_iter().map(|(_, message)| message())
    }
}

/// Triples under a message, each on a line. A long chain loses its middle.
pub(super) fn listed(notation: Notation<'_>, triples: &[Triple]) -> String {
    const ENDS: usize = 4;
    let line = |&triple: &Triple| format!("\n  {} .", notation.triple(triple));
    if triples.len() <= 2 * ENDS + 1 {
        return triples.iter().map(line).collect();
    }
    let gap = format!("\n  … {} more …", triples.len() - 2 * ENDS);
    triples[..ENDS]
        .iter()
        .map(line)
        .chain([gap])
        .chain(triples[triples.len() - ENDS..].iter().map(line))
        .collect()
}

/// A triple of the input that matches the earliest of the patterns that any does.
pub(super) fn first_asserted(view: View<'_>, patterns: &[Pattern]) -> Option<Triple> {
    patterns.iter().find_map(|&pattern| view.layers().asserted_matching(pattern).next())
}

fn uses(term: Id) -> [Pattern; 3] {
    [[None, Some(term), None], [Some(term), None, None], [None, None, Some(term)]]
}

/// A statement that has the term inside a triple term, or as the name of its graph.
fn indirect_use(view: View<'_>, term: Id) -> Option<Triple> {
    let named = view.placement().named();
    let in_graph = named.get(named.partition_point(|quad| quad.graph < term));
    if let Some(quad) = in_graph.filter(|quad| quad.graph == term) {
        return Some(quad.triple);
    }
    let (dictionary, quoted) = (view.dictionary(), &view.layers().quoted);
    let mut inner = uses(term).into_iter().find_map(|pattern| quoted.matching(pattern).next())?;
    // Each turn goes one triple term outwards, and terms do not contain themselves.
    loop {
        let outer = dictionary.find_triple_term(inner)?;
        let pattern = [None, None, Some(outer)];
        if let Some(triple) = first_asserted(view, &[pattern]) {
            return Some(triple);
        }
        inner = quoted.matching(pattern).next()?;
    }
}
