//! Collects the findings of one code.

use rdfs_reasoner_store::{Id, Triple};

use crate::closure::View;
use crate::questions::notation::Notation;

/// How many findings of one code are shown.
pub(super) const SAMPLES: usize = 5;

type Message<'a> = Box<dyn FnOnce() -> String + 'a>;

/// Counts the findings of one code, and keeps a few, of as many different causes as it can.
#[derive(Default)]
pub(super) struct Findings<'a> {
    pub count: u64,
    /// Only the messages that are shown are ever made, as one may take a proof.
    samples: Vec<(u64, Message<'a>)>,
}

impl<'a> Findings<'a> {
    pub fn add(&mut self, cause: impl Into<u64>, message: impl FnOnce() -> String + 'a) {
        self.count += 1;
        let cause = cause.into();
        let is_among = |cause: u64, samples: &[(u64, Message<'_>)]| {
            samples.iter().any(|(other, _)| *other == cause)
        };
        if self.samples.len() == SAMPLES && !is_among(cause, &self.samples) {
            let repeat =
                (1..SAMPLES).rfind(|&at| is_among(self.samples[at].0, &self.samples[..at]));
            if let Some(at) = repeat {
                drop(self.samples.remove(at));
            }
        }
        if self.samples.len() < SAMPLES {
            self.samples.push((cause, Box::new(message)));
        }
    }

    pub fn into_messages(self) -> impl Iterator<Item = String> {
        self.samples.into_iter().map(|(_, message)| message())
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

/// One triple of the input that has the term, so that it can be found in the file.
pub(super) fn example(view: View<'_>, term: Id) -> String {
    let patterns = [[None, Some(term), None], [Some(term), None, None], [None, None, Some(term)]];
    let layers = view.layers().input();
    let triple = patterns
        .into_iter()
        .find_map(|pattern| layers.iter().find_map(|layer| layer.matching(pattern).next()));
    listed(view.notation(), triple.as_slice())
}
