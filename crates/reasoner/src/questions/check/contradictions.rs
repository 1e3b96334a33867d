//! The matches of the rules that conclude "false".

use std::collections::BTreeMap;

use rdfs_reasoner_io::printable;
use rdfs_reasoner_rules::Violation;

use super::findings::{Findings, listed};
use crate::Result;
use crate::questions::model::Model;

/// A rule that joins data with data may have quadratically many, so counting stops here.
const MOST_COUNTED: usize = 1_000_000;

/// Each rule that has a match, with its findings.
pub(super) fn check<'a>(model: &'a Model<'_>) -> Result<BTreeMap<&'static str, Findings<'a>>> {
    let mut by_rule: BTreeMap<_, Findings<'a>> = BTreeMap::new();
    model.for_each_violation(MOST_COUNTED, |violation| {
        // The first triple is the axiom, so the samples are of different axioms where they can be.
        let cause = violation.triples.first().map_or(0, |[subject, ..]| *subject);
        by_rule.entry(violation.rule).or_default().add(cause, move || message(model, &violation));
    })?;
    Ok(by_rule)
}

fn message(model: &Model<'_>, Violation { rule, triples }: &Violation) -> String {
    let mut message = format!(
        "the rule {} says that these cannot all hold: mend the data, or the axiom{}",
        printable(rule),
        listed(model.notation(), triples)
    );
    let mut grounds = model.grounds(triples);
    grounds.retain(|triple| !triples.contains(triple));
    if !grounds.is_empty() {
        message += "\nwhat the input does not state follows from";
        message += &listed(model.notation(), &grounds);
    }
    message
}
