use std::fmt;
use std::str::FromStr;

use rdfs_reasoner_io::Format as Inner;

use crate::Error;

/// An RDF syntax. Each is read and written, with as much of RDF 1.2 as it has.
///
/// ```
/// use rdfs_reasoner::Format;
///
/// assert_eq!("ttl".parse::<Format>()?, Format::Turtle);
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// [N-Triples](https://www.w3.org/TR/rdf12-n-triples/)
    NTriples,
    /// [N-Quads](https://www.w3.org/TR/rdf12-n-quads/)
    NQuads,
    /// [Turtle](https://www.w3.org/TR/rdf12-turtle/)
    Turtle,
    /// [TriG](https://www.w3.org/TR/rdf12-trig/)
    TriG,
    /// [RDF/XML](https://www.w3.org/TR/rdf12-xml/), XMP packets included
    RdfXml,
    /// [JSON-LD](https://www.w3.org/TR/json-ld11/)
    JsonLd,
}

impl Format {
    const ALL: [Self; 6] =
        [Self::NTriples, Self::NQuads, Self::Turtle, Self::TriG, Self::RdfXml, Self::JsonLd];

    pub(crate) fn from_inner(inner: Inner) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.inner() == inner)
    }

    pub(crate) fn inner(self) -> Inner {
        match self {
            Self::NTriples => Inner::NTriples,
            Self::NQuads => Inner::NQuads,
            Self::Turtle => Inner::Turtle,
            Self::TriG => Inner::TriG,
            Self::RdfXml => Inner::RdfXml,
            Self::JsonLd => Inner::JsonLd,
        }
    }
}

/// Takes `ntriples`, `nquads`, `turtle`, `trig`, `rdfxml`, `jsonld`, or a file extension.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Inner::from_name(name).and_then(Self::from_inner).ok_or_else(|| {
            let known = Inner::ALL.map(Inner::keyword).join(", ");
            Error::invalid_option(
                format!("unknown format `{name}`"),
                format!("choose from {known}"),
            )
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.inner().title())
    }
}
