//! A proof as a tree, as JSON and as DOT.

use std::collections::VecDeque;
use std::fmt;

use oxrdf::Term;
use rdfs_reasoner_io::printable;
use rdfs_reasoner_store::Dictionary;

use super::proof::Proof;
use crate::questions::notation::json;

/// A deeper branch goes on as a tree of its own, so that a long proof keeps to the screen's width.
const MOST_DEPTH: usize = 10;

impl Proof {
    /// One line: `{"steps": [{"triple": [s, p, o], "rule": …, "premises": […]}]}`, with the terms
    /// as N-Triples.
    pub fn to_json(&self) -> String {
        // A dictionary writes even the IRIs that need escapes.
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
            let [label, rule] = [&step.shown, &printable(step.rule)]
                .map(|text| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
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
        let mut roots = VecDeque::from([self.steps.len() - 1]);
        let mut is_shown = vec![false; self.steps.len()];
        let mut gap = "";
        while let Some(root) = roots.pop_front() {
            f.write_str(std::mem::replace(&mut gap, "\n"))?;
            // Each step with what stands before it on its own line, and on the lines under it.
            let mut pending = vec![(root, String::new(), String::new(), 0)];
            while let Some((at, branch, trunk, depth)) = pending.pop() {
                let step = &self.steps[at];
                let is_repeat = std::mem::replace(&mut is_shown[at], true) && depth > 0;
                let note = match (step.premises.is_empty(), is_repeat, depth) {
                    (true, ..) => "",
                    (_, true, _) => ", shown elsewhere",
                    (_, _, MOST_DEPTH) => {
                        roots.push_back(at);
                        ", continued below"
                    }
                    _ => "",
                };
                writeln!(f, "{branch}{}  [{}{note}]", step.shown, printable(step.rule))?;
                for (number, &premise) in
                    step.premises.iter().rev().enumerate().filter(|_| note.is_empty())
                {
                    let (fork, below) =
                        if number == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                    pending.push((
                        premise,
                        format!("{trunk}{fork}"),
                        format!("{trunk}{below}"),
                        depth + 1,
                    ));
                }
            }
        }
        Ok(())
    }
}
