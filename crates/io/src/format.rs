//! The RDF syntaxes, and what a file's name says about its content.

use std::fmt;

use crate::codec;

/// An RDF syntax. Each is read and written, with as much of RDF 1.2 as it has.
///
/// ```
/// # use rdfs_reasoner_io::api as rdfs_reasoner;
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

    /// The name in prose, the name as an option, and the extensions.
    fn names(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::NTriples => ("N-Triples", "ntriples", &["nt"]),
            Self::NQuads => ("N-Quads", "nquads", &["nq"]),
            Self::Turtle => ("Turtle", "turtle", &["ttl", "n3"]),
            Self::TriG => ("TriG", "trig", &[]),
            Self::RdfXml => ("RDF/XML", "rdfxml", &["rdf", "owl", "rdfs", "xmp", "rss", "xml"]),
            Self::JsonLd => ("JSON-LD", "jsonld", &["json"]),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn keyword(self) -> &'static str {
        self.names().1
    }

    pub(crate) fn has_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// Finds a format by its keyword or an extension, in any case and with any punctuation.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let name = name.replace(['-', '/', '.'], "").to_ascii_lowercase();
        Self::ALL
            .into_iter()
            .find(|format| format.keyword() == name || format.names().2.contains(&&*name))
    }

    /// What a file's name suggests, looking past the extension of its compression.
    pub(crate) fn from_file_name(name: &str) -> Option<Self> {
        Self::from_name(extension(name)?)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title())
    }
}

/// The name by which each format is chosen.
pub fn format_names() -> Vec<&'static str> {
    Format::ALL.map(Format::keyword).into()
}

/// The extension of a file's name, looking past that of its compression.
fn extension(name: &str) -> Option<&str> {
    let (_, extension) = codec::split_name(name).0.rsplit_once('.')?;
    extension.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-').then_some(extension)
}

pub(crate) fn has_extension(name: &str, wanted: &str) -> bool {
    extension(name).is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

/// Whether a file in a folder or zip is to be read.
pub(crate) fn is_rdf_file_name(name: &str) -> bool {
    // Most `.xml` and `.json` files are something else, but `a.rdf.xml` is not.
    let is_generic = has_extension(name, "xml") || has_extension(name, "json");
    let stem = codec::split_name(name).0.rsplit_once('.').filter(|_| is_generic);
    has_extension(name, "zip")
        || Format::from_file_name(stem.map_or(name, |(stem, _)| stem)).is_some()
}

pub(crate) fn is_hidden(name: &str) -> bool {
    name.starts_with('.') && name != "." && name != ".." || name == "__MACOSX"
}
