//! Warnings about single terms.

use rayon::prelude::*;
use rdfs_reasoner_io::read::validate;
use rdfs_reasoner_store::canonical::{Parts, Suffix};
use rdfs_reasoner_store::{Id, IdSet, Kind};

use super::built_in;
use super::findings::{Findings, Message};
use crate::closure::View;
use crate::questions::model::Model;

/// What is wrong with a term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flaw {
    UnknownToRdfs,
    UnknownToOwlOrXsd,
    Iri,
    Tag,
}

/// The findings for each [`Flaw`], in that order.
pub(super) fn check<'a>(model: &Model<'a>, most: usize) -> [Findings<'a>; 4] {
    let (view, dictionary) = (model.view, model.view.dictionary());
    let terms = IdSet::union_of([&model.occurring, &view.placement().graph_names()]);
    let may_be_flawed = |id| {
        !matches!(
            dictionary.kind(id),
            Kind::Blank | Kind::String | Kind::Membership | Kind::TripleTerm
        )
    };
    let terms = Vec::from_iter(terms.filter(may_be_flawed).iter());
    let mut flawed: Vec<_> =
        terms.into_par_iter().filter_map(|id| Some((flaw(dictionary.text(id))?, id))).collect();
    // A datatype or a tag is one mistake, however many literals have it.
    flawed.par_sort();
    flawed.dedup_by(|later, first| later.0 == first.0);
    flawed.sort_by_key(|(_, id)| *id);

    let mut findings = [most; 4].map(Findings::new);
    for ((flaw, text), id) in flawed {
        findings[flaw as usize]
            .add(move || Message::about_term(message(view, flaw, &text, id), view, id));
    }
    findings
}

/// What is wrong with the term that has this canonical text, and the IRI or tag that is at fault.
fn flaw(text: &str) -> Option<(Flaw, String)> {
    match Parts::of(text) {
        Parts::Iri(iri) | Parts::Literal(_, Suffix::Datatype(iri)) => {
            let flaw = match built_in::mistake(&iri) {
                Some(mistake) if mistake.is_about_rdfs() => Flaw::UnknownToRdfs,
                Some(_) => Flaw::UnknownToOwlOrXsd,
                None if validate::iri(&iri, None, true).is_err() => Flaw::Iri,
                None => return None,
            };
            Some((flaw, iri.into()))
        }
        Parts::Literal(_, Suffix::Language(tag, _)) => {
            validate::language(tag, true).err().map(|_| (Flaw::Tag, tag.into()))
        }
        _ => None,
    }
}

fn message(view: View<'_>, flaw: Flaw, text: &str, id: Id) -> String {
    let refusal = |result: rdfs_reasoner_io::Result<()>| {
        result.err().map(|error| error.message.as_str().to_owned()).unwrap_or_default()
    };
    match flaw {
        Flaw::UnknownToRdfs | Flaw::UnknownToOwlOrXsd => {
            let shown = view.notation().term(id);
            let name = shown.rsplit("^^").next().unwrap_or(&shown);
            built_in::mistake(text).map(|mistake| mistake.message(name)).unwrap_or_default()
        }
        Flaw::Iri => {
            refusal(validate::iri(text, None, true).map(drop))
                + "; stricter tools refuse it, so percent-encode what is out of place"
        }
        Flaw::Tag => {
            refusal(validate::language(text, true))
                + "; stricter tools refuse it, so use a registered tag or an x- subtag"
        }
    }
}
