//! Every dictionary starts with these terms, in this order, so their ids are constants.

/// A term's number in a dictionary.
pub type Id = u32;

macro_rules! namespace {
    (rdf) => {
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    };
    (rdfs) => {
        "http://www.w3.org/2000/01/rdf-schema#"
    };
    (xsd) => {
        "http://www.w3.org/2001/XMLSchema#"
    };
}

pub const RDF: &str = namespace!(rdf);
pub const RDFS: &str = namespace!(rdfs);
pub const XSD: &str = namespace!(xsd);
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// The prefixes that need no declaration where a user names a term.
pub const STANDARD_PREFIXES: [(&str, &str); 4] =
    [("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("owl", OWL)];

macro_rules! terms {
    ($($constant:ident = $prefix:ident : $name:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant),* }

        $(pub const $constant: Id = Position::$constant as Id;)*

        /// The terms' IRIs, by id.
        pub const IRIS: &[&str] = &[$(concat!(namespace!($prefix), $name)),*];
    };
}

terms! {
    // The tables rely on these three coming first.
    TYPE = rdf:"type",
    SUB_CLASS_OF = rdfs:"subClassOf",
    SUB_PROPERTY_OF = rdfs:"subPropertyOf",

    DOMAIN = rdfs:"domain",
    RANGE = rdfs:"range",
    RESOURCE = rdfs:"Resource",
    CLASS = rdfs:"Class",
    PROPERTY = rdf:"Property",
    LITERAL = rdfs:"Literal",
    DATATYPE = rdfs:"Datatype",
    STRING = xsd:"string",
    LANG_STRING = rdf:"langString",
    DIR_LANG_STRING = rdf:"dirLangString",

    CONTAINER = rdfs:"Container",
    ALT = rdf:"Alt",
    BAG = rdf:"Bag",
    SEQ = rdf:"Seq",
    MEMBERSHIP_PROPERTY = rdfs:"ContainerMembershipProperty",
    MEMBER = rdfs:"member",
    FIRST_MEMBER = rdf:"_1",

    LIST = rdf:"List",
    FIRST = rdf:"first",
    REST = rdf:"rest",
    NIL = rdf:"nil",

    STATEMENT = rdf:"Statement",
    SUBJECT = rdf:"subject",
    PREDICATE = rdf:"predicate",
    OBJECT = rdf:"object",
    PROPOSITION = rdfs:"Proposition",
    REIFIES = rdf:"reifies",

    LABEL = rdfs:"label",
    COMMENT = rdfs:"comment",
    VALUE = rdf:"value",
    SEE_ALSO = rdfs:"seeAlso",
    IS_DEFINED_BY = rdfs:"isDefinedBy",
}

/// The IRI of one of this module's constants.
pub const fn iri(term: Id) -> &'static str {
    IRIS[term as usize]
}
