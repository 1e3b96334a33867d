//! A proof as a tree, as JSON and as DOT.

use std::fmt;

use oxrdf::Term;
use rdfs_reasoner_io::printable;
use rdfs_reasoner_store::Dictionary;

use super::proof::Proof;
use crate::questions::notation::{dot_text, json};
use crate::questions::tree::{Cut, Tree};

/// A deeper branch goes on as a tree of its own, so that a long proof keeps to the screen's width.
const MOST_DEPTH: usize = 10;

impl Proof {
    /// One line: `{"steps": [{"triple": [s, p, o], "rule": …, "premises": […]}]}`, with the terms
    /// as N-Triples.
    pub fn to_json(&self) -> String {
        // The terms go through a dictionary, because oxrdf does not escape the characters that an
        // IRI may not hold.
        let mut dictionary = Dictionary::default();
        let mut to_json = |term: &Term| {
            json(
                &dictionary
                    .intern_term(term.as_ref())
                    .map(|id| dictionary.to_string(id))
                    .unwrap_or_default(),
            )
        };
        let steps = self.steps.iter().map(|step| {
            let triple = step.triple.each_ref().map(&mut to_json).join(", ");
            format!(
                r#"{{"triple": [{triple}], "rule": {}, "premises": {:?}}}"#,
                json(step.rule),
                step.premises
            )
        });
        format!(r#"{{"steps": [{}]}}"#, Vec::from_iter(steps).join(", "))
    }

    /// A Graphviz `digraph`, with an arrow from each premise.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph proof {\n  rankdir=BT;\n  node [shape=box];\n");
        for (at, step) in self.steps.iter().enumerate() {
            let [label, rule] = [&step.shown, &printable(step.rule)].map(|text| dot_text(text));
            let style = if step.premises.is_empty() { ", style=filled" } else { "" };
            dot += &format!("  step{at} [label=\"{label}\\n{rule}\"{style}];\n");
            dot.extend(
                step.premises.iter().map(|premise| format!("  step{premise} -> step{at};\n")),
            );
        }
        dot + "}"
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tree = Tree::new(self.steps.len(), MOST_DEPTH, |at| &self.steps[at].premises[..]);
        tree.draw(f, self.steps.len() - 1, |f, at, cut| {
            let note = match cut {
                None => "",
                Some(Cut::ShownElsewhere) => ", shown elsewhere",
                Some(Cut::ContinuedBelow) => ", continued below",
            };
            write!(f, "{}  [{}{note}]", self.steps[at].shown, printable(self.steps[at].rule))
        })
    }
}
