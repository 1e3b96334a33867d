//! The two ways in which datatypes make the input inconsistent.

use rdfs_reasoner_store::vocab::{LANG_STRING, STRING, TYPE};
use rdfs_reasoner_store::{Id, IdSet};

use super::findings::{Findings, Message};
use crate::options::datatypes::Meaning;
use crate::questions::model::{Clash, Model};

pub(super) fn ill_typed<'a>(model: &'a Model<'_>, most: usize) -> Findings<'a> {
    let (view, mut findings) = (model.view, Findings::new(most));
    model.literals.ill_typed.for_each(|literal| {
        let datatype = view.dictionary().datatype(literal).unwrap_or(STRING);
        findings.add_with_cause(datatype, move || {
            let expected = match model.datatypes.meaning(view.dictionary().text(literal)) {
                Meaning::IllTyped(row) => row.expects,
                _ => "another value",
            };
            let [shown, datatype] = [literal, datatype].map(|term| view.notation().term(term));
            let text =
                format!("{shown} is no {datatype}: write {expected}, or change the datatype");
            Message::about_term(text, view, literal)
        });
    });
    findings
}

/// One finding for each thing, however many datatypes it is wrongly in.
pub(super) fn clashes<'a>(model: &'a Model<'_>, most: usize) -> Findings<'a> {
    let dictionary = model.view.dictionary();
    let mut findings = Findings::new(most);
    let mut reported = IdSet::default();
    for Clash { mut things, datatype, other } in model.clashes() {
        things.subtract(&reported);
        reported.unite(&things);
        // Witnesses stand in for the values that the input does not name. They make one finding
        // together, and none if a literal of the input shows the same clash.
        let named = things.filter(|thing| other.is_some() || model.occurring.contains(thing));
        let things = if named.is_empty() { things.iter().take(1).collect() } else { named };
        things.for_each(|thing| {
            let cause = u64::from(datatype) << 32
                | u64::from(other.or(dictionary.datatype(thing)).unwrap_or(0));
            findings.add_with_cause(cause, move || message(model, thing, datatype, other));
        });
    }
    findings
}

fn message(model: &Model<'_>, thing: Id, datatype: Id, other: Option<Id>) -> Message {
    let view = model.view;
    let goals = Vec::from_iter([datatype].into_iter().chain(other).map(|it| [thing, TYPE, it]));
    let grounds = model.grounds(&goals);

    let show = |term| view.notation().term(term);
    let (name, wanted, own) = (show(thing), show(datatype), view.dictionary().datatype(thing));
    let text = match (other, own) {
        (Some(other), _) => format!(
            "{name} is inferred to be in both {} and {wanted}, which share no value: \
             drop one of the two",
            show(other)
        ),
        (_, Some(own)) if !grounds.iter().any(|triple| triple[2] == thing) => {
            format!(
                "every {} is inferred to be in {wanted}, which cannot hold {name}: mend the \
                 schema",
                show(own)
            )
        }
        (_, Some(STRING | LANG_STRING)) if matches!(datatype, STRING | LANG_STRING) => {
            format!(
                "{name} is inferred to be in {wanted}, but only rdf:langString has text with a \
                 language tag, and only xsd:string has text without: change the tag, or the \
                 range to rdfs:Literal"
            )
        }
        _ => format!(
            "{name} is inferred to be in {wanted}, which cannot hold it: write a value of that \
             datatype, or mend the schema"
        ),
    };
    Message::new(text, view.notation(), &grounds)
}
