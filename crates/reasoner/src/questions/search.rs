//! Finds terms by a part of their label or their IRI.

use hashbrown::HashSet;
use oxrdf::NamedOrBlankNode;
use rayon::prelude::*;
use rdfs_reasoner_store::canonical::Parts;
use rdfs_reasoner_store::{Dictionary, Id, IdSet};

use crate::Closure;
use crate::closure::View;

/// The properties that give a name, the better ones first.
pub const LABEL_PROPERTIES: [&str; 6] = [
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://schema.org/name",
    "https://schema.org/name",
    "http://xmlns.com/foaf/0.1/name",
    "http://purl.org/dc/terms/title",
];
/// Labels rank before IRIs: a match in an IRI counts as if it had this many more surplus letters.
const IRI_HANDICAP: u32 = 12;

impl Closure {
    /// The terms whose label or IRI has this text, with the closest fits first. Case does not
    /// count, and a space matches an underscore. It takes one pass over all terms.
    ///
    /// A label is a value of `rdfs:label`, `skos:prefLabel`, `schema:name`, `foaf:name` or
    /// `dcterms:title`.
    ///
    /// ```
    /// use rdfs_reasoner::Reasoner;
    ///
    /// let closure = Reasoner::new().saturate()?;
    /// let best = closure.search("CONTAINER").next().expect("RDFS has such terms");
    /// assert_eq!(best.to_string(), "<http://www.w3.org/2000/01/rdf-schema#Container>");
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn search(&self, text: &str) -> impl Iterator<Item = NamedOrBlankNode> + Send + use<'_> {
        let view = self.view();
        let is_used = move |term| {
            let patterns = [[term, None, None], [None, term, None], [None, None, term]];
            patterns.into_iter().any(|pattern| view.layers().matching(pattern).next().is_some())
        };
        let mut seen = HashSet::new();
        let found = view.workers().resume(|| ranked(view, text)).into_iter().map(|(_, term)| term);
        found
            .filter(move |&term| seen.insert(term) && is_used(Some(term)))
            .filter_map(move |term| view.dictionary().term(term).try_into().ok())
    }
}

/// The matching terms, each after its [`rank`], best first. A term with several matches comes once
/// for each.
fn ranked(view: View<'_>, text: &str) -> Vec<(u32, Id)> {
    let (dictionary, mut wanted) = (view.dictionary(), String::new());
    fold_case(text, &mut wanted);
    let terms = (0..dictionary.term_count() as Id).into_par_iter();
    let found = terms.map_init(String::new, |buffer, term| {
        Some((rank(dictionary, term, &wanted, buffer)?, term))
    });
    let (literals, mut found): (Vec<_>, Vec<_>) =
        found.flatten_iter().partition(|&(_, term)| dictionary.kind(term).is_literal());

    let labels = IdSet::from_sorted(literals.iter().map(|&(_, term)| term));
    let properties = LABEL_PROPERTIES.iter().filter_map(|iri| dictionary.find(&format!("<{iri}>")));
    for table in
        properties.flat_map(|it| view.layers().ordinary().map(|layer| layer.table(it))).flatten()
    {
        table.for_each_with_object(&labels, |subject, label| {
            let at = literals.partition_point(|&(_, term)| term < label);
            found.push((literals[at].0, subject));
        });
    }
    found.par_sort_unstable();
    found
}

/// How many bytes the term's text has besides the `wanted` ones, or `None` if it does not match.
fn rank(dictionary: &Dictionary, term: Id, wanted: &str, buffer: &mut String) -> Option<u32> {
    let written = dictionary.text(term);
    if !written.starts_with(['<', '"']) {
        return None;
    }
    let (Parts::Iri(text) | Parts::Literal(text, _)) = Parts::of(written) else { return None };
    fold_case(&text, buffer);
    if !buffer.contains(wanted) {
        return None;
    }
    if written.starts_with('"') {
        return Some((buffer.len() - wanted.len()) as u32);
    }
    // Of an IRI only the last part counts, if the text is there.
    let last = buffer.rsplit(['/', '#', ':']).next().filter(|it| it.contains(wanted));
    Some(IRI_HANDICAP + (last.unwrap_or(buffer).len() - wanted.len()) as u32)
}

fn fold_case(text: &str, out: &mut String) {
    out.clear();
    if text.is_ascii() {
        out.push_str(text);
        out.make_ascii_lowercase();
    } else {
        // A capital sigma has two lower-case forms, of which this gives only one.
        let lower = text.chars().flat_map(char::to_lowercase);
        out.extend(lower.map(|letter| if letter == 'ς' { 'σ' } else { letter }));
    }
    if out.contains(' ') {
        *out = out.replace(' ', "_");
    }
}

#[cfg(test)]
mod tests {
    use super::fold_case;

    #[test]
    fn a_final_sigma_matches_its_capital() {
        let (mut upper, mut lower) = (String::new(), String::new());
        fold_case("ΟΔΟΣ", &mut upper);
        fold_case("οδος", &mut lower);
        assert_eq!(upper, lower);
    }
}
