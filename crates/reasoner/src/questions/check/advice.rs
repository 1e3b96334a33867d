//! Advice about OWL axioms that the rules leave unused, and imports that no input supplies.

use rdfs_reasoner_io::printable;

use super::findings::{Findings, Message};
use crate::advice::imports;
use crate::advice::owl::UnusedAxioms;
use crate::closure::View;

/// One finding for each set of rules that would help.
pub(super) fn unused_owl(view: View<'_>, most: usize) -> Findings<'_> {
    let (layers, dictionary) = (view.layers(), view.dictionary());
    let asserted_first = [&layers.asserted, &layers.schema, &layers.background, &layers.inferred];
    let mut unused = UnusedAxioms::default();
    for layer in asserted_first {
        unused.add(layer, dictionary, view.logic());
    }
    let mut findings = Findings::new(most);
    for part in unused.by_set() {
        let example = asserted_first.iter().find_map(|layer| {
            part.kinds().iter().find_map(|kind| kind.find(layer, dictionary).next())
        });
        findings.add(move || Message {
            remedy: part.remedy(view.logic().rules, false),
            ..Message::new(part.problem() + "; ", view.notation(), example.as_slice())
        });
    }
    findings
}

pub(super) fn missing_imports(view: View<'_>, most: usize) -> Findings<'_> {
    let mut findings = Findings::new(most);
    for triple in imports::missing_from_triples(view) {
        findings.add(move || {
            let iri = printable(view.dictionary().text(triple[2]));
            let text = format!("no input supplies the import {iri}: ");
            Message { remedy: imports::remedy(), ..Message::new(text, view.notation(), &[triple]) }
        });
    }
    findings
}
