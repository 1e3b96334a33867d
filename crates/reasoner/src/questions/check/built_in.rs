//! Which IRIs only look like terms of RDF, RDFS, OWL or XSD, and what was meant.

use rdfs_reasoner_store::vocab::{IRIS, OWL, RDF, RDFS, STANDARD_PREFIXES, XSD};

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

/// Those of OWL 2, with the ones that it keeps from OWL 1.
const OWL_TERMS: &str = "AllDifferent AllDisjointClasses AllDisjointProperties Annotation
    AnnotationProperty AsymmetricProperty Axiom Class DataRange DatatypeProperty DeprecatedClass
    DeprecatedProperty FunctionalProperty InverseFunctionalProperty IrreflexiveProperty
    NamedIndividual NegativePropertyAssertion Nothing ObjectProperty Ontology OntologyProperty
    ReflexiveProperty Restriction SymmetricProperty Thing TransitiveProperty allValuesFrom
    annotatedProperty annotatedSource annotatedTarget assertionProperty backwardCompatibleWith
    bottomDataProperty bottomObjectProperty cardinality complementOf datatypeComplementOf deprecated
    differentFrom disjointUnionOf disjointWith distinctMembers equivalentClass equivalentProperty
    hasKey hasSelf hasValue imports incompatibleWith intersectionOf inverseOf maxCardinality
    maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange
    onDatatype onProperties onProperty oneOf priorVersion propertyChainAxiom propertyDisjointWith
    qualifiedCardinality rational real sameAs someValuesFrom sourceIndividual targetIndividual
    targetValue topDataProperty topObjectProperty unionOf versionIRI versionInfo withRestrictions";

/// The datatypes of XSD 1.1, and then its facets.
const XSD_TERMS: &str = "anyType anySimpleType anyAtomicType string normalizedString token language
    Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES QName NOTATION anyURI boolean
    base64Binary hexBinary float double decimal precisionDecimal integer long int short byte
    nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger unsignedLong unsignedInt
    unsignedShort unsignedByte duration dayTimeDuration yearMonthDuration dateTime dateTimeStamp date
    time gYear gYearMonth gMonth gMonthDay gDay
    length minLength maxLength pattern enumeration whiteSpace minInclusive maxInclusive minExclusive
    maxExclusive totalDigits fractionDigits assertion assertions explicitTimezone";

/// The paths under `w3.org/` that people write, each with the namespace that they mean. The list
/// has the right ones, common mix-ups, and those of early drafts.
const PATHS: [(&str, &str); 10] = [
    ("2002/07/owl", OWL),
    ("2001/XMLSchema", XSD),
    ("2000/10/XMLSchema", XSD),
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
    let listed = [(OWL, OWL_TERMS), (XSD, XSD_TERMS)].into_iter().flat_map(|(namespace, names)| {
        names.split_ascii_whitespace().map(move |name| (namespace, name))
    });
    named.chain(MORE_RDF_TERMS.map(|name| (RDF, name))).chain(listed)
}

/// An IRI that is in one of the four namespaces, or in a near miss of one, and is not defined there.
pub(super) struct Mistake {
    namespace: &'static str,
    remedy: String,
}

impl Mistake {
    pub fn is_about_rdfs(&self) -> bool {
        [RDF, RDFS].contains(&self.namespace)
    }

    pub fn message(&self, shown: &str) -> String {
        let problem = match self.namespace {
            OWL => "OWL, so no rule knows it",
            XSD => "XSD, so it stands for no values",
            _ => "RDF or RDFS, so no rule knows it",
        };
        format!("{shown} is not a term of {problem}: {}", self.remedy)
    }
}

/// `None` for an IRI that is defined, or that has nothing to do with the four namespaces.
pub(super) fn mistake(iri: &str) -> Option<Mistake> {
    let host = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"))?;
    let path = host.strip_prefix("www.").unwrap_or(host).strip_prefix("w3.org/")?;
    let (meant, rest) =
        PATHS.into_iter().find_map(|(start, meant)| Some((meant, path.strip_prefix(start)?)))?;
    Some(Mistake { namespace: meant, remedy: remedy(iri, meant, rest)? })
}

/// What to write in place of the IRI, or `None` if it is no mistake. `rest` is what the IRI has
/// after the path of the namespace that was `meant`.
fn remedy(iri: &str, meant: &str, rest: &str) -> Option<String> {
    let name = rest.trim_start_matches(['#', '/']);
    let index = name
        .strip_prefix('_')
        .filter(|_| [RDF, RDFS].contains(&meant))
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
            _ if name == "li" && meant == RDF => {
                return Some("outside RDF/XML, write rdf:_1, rdf:_2, … or rdfs:member".into());
            }
            (_, Some((namespace, known))) => (namespace, known.into()),
            // Another document whose address happens to start the same way.
            _ if !rest.starts_with('#') => return None,
            _ => return Some("use a term of your own namespace".into()),
        };
    let (prefix, _) = STANDARD_PREFIXES.into_iter().find(|(_, it)| *it == namespace)?;
    let mend = if iri.starts_with(meant) {
        String::new()
    } else {
        format!(", in the namespace <{namespace}>")
    };
    Some(format!("write {prefix}:{known}{mend}"))
}
