//! OWL 2 RL beside sparq and reasonable, and a file of rules beside Nemo.
//!
//! No two tools have quite the same OWL 2 RL, so the sizes of their closures cannot agree.
//! `owl_peers.py` says what each peer does in its own way, and compares the rest.

use std::collections::BTreeSet;
use std::path::PathBuf;

use indicatif::HumanCount;

use crate::tools::{Outcome, Runner, Tool};
use crate::{Result, Row, table};

pub const INPUTS: [&str; 5] =
    ["university-owl:5", "university-owl:60", "parts:200000", "records:200000", "families:400000"];

/// Prints a table for OWL 2 RL and one for the families, and returns whether the counts agree.
pub fn compare<'a>(
    inputs: impl Iterator<Item = (&'a str, PathBuf)>,
    chosen: &[Tool],
    runner: &Runner,
    turns: u32,
    timeout: u32,
) -> Result<bool> {
    let (families, others): (Vec<_>, Vec<_>) =
        inputs.partition(|(name, _)| name.starts_with("families:"));
    let peers = chosen.iter().filter_map(|peer| match peer {
        Tool::Sparq => Some(Tool::SparqOwl),
        Tool::Reasonable => Some(Tool::Reasonable),
        Tool::Nemo => Some(Tool::NemoFamilies),
        _ => None,
    });
    let mut counts_agree = true;
    for (ours, inputs) in [(Tool::OursOwl, others), (Tool::OursFamilies, families)] {
        let peers = peers.clone().filter(|peer| peer.counterpart() == Some(ours));
        let tools = Vec::from_iter([Tool::Read, ours].into_iter().chain(peers));
        let (mut rows, mut notes) = (Vec::new(), BTreeSet::new());
        for (input, path) in inputs {
            eprintln!("{input}");
            let input = input.escape_debug().to_string();
            let triples = runner.our_count(ours, &path)?;
            let outcomes = runner.compare(&tools, &path, turns)?;
            for (peer, outcome) in outcomes.iter().filter(|(tool, _)| tool.counterpart().is_some())
            {
                notes.extend(remark(*peer).map(String::from));
                if let Outcome::Done { .. } = outcome {
                    let (compared, differences) = runner.verify(*peer, ours, &path)?;
                    counts_agree &= differences.is_empty();
                    notes.insert(verdict(*peer, &input, compared, &differences));
                }
            }
            rows.push(Row { input, bytes: path.metadata()?.len(), triples, outcomes });
        }
        print!("{}", table::markdown(&rows, timeout));
        notes.iter().for_each(|note| println!("- {note}"));
        println!();
    }
    Ok(counts_agree)
}

fn verdict(peer: Tool, input: &str, compared: u64, differences: &[String]) -> String {
    let (name, compared) = (peer.title(), HumanCount(compared));
    match differences {
        [] => format!("{name} agrees on `{input}`, where {compared} triples are compared."),
        _ => format!("**{name} DISAGREES** on `{input}`: {}.", differences.join("; ")),
    }
}

/// How a peer is run, and what the comparison leaves out.
fn remark(peer: Tool) -> Option<&'static str> {
    Some(match peer {
        Tool::SparqOwl => {
            "sparq is timed through its Python package, and writes nothing. The comparison leaves \
             out what follows from no premise, which it omits, and domains and ranges, to which \
             it adds those of inverse properties."
        }
        Tool::Reasonable => {
            "reasonable is timed through its Python package, which returns rdflib terms. The \
             comparison leaves out what follows from no premise and the triples of the schema, \
             which it omits in part, and `x a owl:Thing`, which it adds. It is not run on large \
             files, nor with an inverse-functional property, all of whose subjects it merges."
        }
        Tool::NemoFamilies => {
            "Nemo is given the same rules, with a table for each property, and writes nothing."
        }
        _ => return None,
    })
}
