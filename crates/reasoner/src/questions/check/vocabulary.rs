//! Which IRIs only look like terms of RDF or RDFS, and what was meant.

use rdfs_reasoner_store::vocab::{IRIS, RDF, RDFS};

/// Defined in the RDF namespace, though no rule names them.
const MORE_RDF_TERMS: [&str; 8] = [
    "HTML",
    "JSON",
    "XMLLiteral",
    "PlainLiteral",
    "CompoundLiteral",
    "language",
    "direction",
    "langRange",
];

/// The two namespaces' paths, mixed up or as early drafts had them.
const PATHS: [(&str, &str); 7] = [
    ("1999/02/22-rdf-syntax-ns", RDF),
    ("2000/01/rdf-schema", RDFS),
    ("1999/02/22-rdf-schema", RDFS),
    ("2000/01/rdf-syntax-ns", RDF),
    ("2001/01/rdf-schema", RDFS),
    ("TR/1999/PR-rdf-schema-19990303", RDFS),
    ("TR/WD-rdf-schema", RDFS),
];

/// Each term's namespace and name.
fn terms() -> impl Iterator<Item = (&'static str, &'static str)> {
    let named = IRIS
        .iter()
        .filter_map(|iri| [RDF, RDFS].into_iter().find_map(|it| Some((it, iri.strip_prefix(it)?))));
    named.chain(MORE_RDF_TERMS.map(|name| (RDF, name)))
}

/// `None` for an IRI that is defined, or that has nothing to do with the two namespaces.
pub(super) fn advice(iri: &str) -> Option<String> {
    let host = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"))?;
    let path = host.strip_prefix("www.").unwrap_or(host).strip_prefix("w3.org/")?;
    let (meant, rest) =
        PATHS.into_iter().find_map(|(start, meant)| Some((meant, path.strip_prefix(start)?)))?;
    let name = rest.trim_start_matches(['#', '/']);
    let index = name
        .strip_prefix('_')
        .filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()));
    let index = index.map(|digits| digits.trim_start_matches('0'));
    let is_defined = match index {
        Some(digits) => meant == RDF && !digits.is_empty() && digits.len() + 1 == name.len(),
        None => terms().any(|term| term == (meant, name)),
    };
    // The namespace itself names the vocabulary, as in `owl:imports`.
    if name.is_empty() || is_defined && iri.strip_prefix(meant) == Some(name) {
        return None;
    }
    let distance = |known: &str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
    let nearest = terms()
        .filter(|_| name.len() < 40)
        .min_by_key(|&(namespace, known)| (distance(known), namespace != meant));
    let (namespace, known) =
        match (index, nearest.filter(|(_, known)| distance(known) <= known.len() / 4)) {
            (Some(""), _) => return Some("members count from rdf:_1".into()),
            (Some(digits), _) => (RDF, format!("_{digits}")),
            _ if name == "li" => {
                return Some("outside RDF/XML, write rdf:_1, rdf:_2, … or rdfs:member".into());
            }
            (_, Some((namespace, known))) => (namespace, known.into()),
            // Another document whose address happens to start the same way.
            _ if !rest.starts_with('#') => return None,
            _ => return Some("use a term of your own namespace".into()),
        };
    let prefix = if namespace == RDF { "rdf" } else { "rdfs" };
    let mend = if iri.starts_with(meant) {
        String::new()
    } else {
        format!(", in the namespace <{namespace}>")
    };
    Some(format!("write {prefix}:{known}{mend}"))
}
