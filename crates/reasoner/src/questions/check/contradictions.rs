//! The matches of the rules that conclude "false".

use std::collections::BTreeMap;

use rdfs_reasoner_io::printable;
use rdfs_reasoner_rules::Violation;

use super::findings::{Findings, Message, listed};
use crate::Result;
use crate::questions::model::Model;

/// A rule that joins data with data may have quadratically many, so counting stops here.
const MOST_COUNTED: usize = 1_000_000;

/// Each rule that has a match, with its findings.
pub(super) fn check<'a>(
    model: &'a Model<'_>,
    most: usize,
) -> Result<BTreeMap<&'static str, Findings<'a>>> {
    let mut by_rule: BTreeMap<_, Findings<'a>> = BTreeMap::new();
    model.for_each_violation(MOST_COUNTED, |violation| {
        // The first triple is the axiom, so the samples are of different axioms where they can be.
        let cause = violation.triples.first().map_or(0, |[subject, ..]| *subject);
        let findings = by_rule.entry(violation.rule).or_insert_with(|| Findings::new(most));
        findings.add_with_cause(cause, move || message(model, &violation));
    })?;
    Ok(by_rule)
}

fn message(model: &Model<'_>, Violation { rule, triples }: &Violation) -> Message {
    let rule = printable(rule);
    let text =
        format!("the rule {rule} says that these cannot all hold: mend the data, or the axiom");
    let mut message = Message::new(text, model.notation(), triples);
    let mut grounds = model.grounds(triples);
    grounds.retain(|triple| !triples.contains(triple));
    if !grounds.is_empty() {
        message.evidence += "\nwhat the input does not state follows from";
        message.evidence += &listed(model.notation(), &grounds);
        message.about.extend(grounds);
    }
    message
}
