//! The RDF syntaxes, and what a file's name says about its content.

use std::fmt;

use crate::codec;

/// An RDF syntax, with as much of RDF 1.2 as it has. All are read, and all but the last two are written.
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
    /// One JSON-LD document on each line
    JsonLines,
    /// A web page in HTML or XHTML, with [RDFa](https://www.w3.org/TR/html-rdfa/) and JSON-LD in it
    Html,
}

impl Format {
    const ALL: [Self; 8] = [
        Self::NTriples,
        Self::NQuads,
        Self::Turtle,
        Self::TriG,
        Self::RdfXml,
        Self::JsonLd,
        Self::JsonLines,
        Self::Html,
    ];

    /// The name in prose, the name as an option, and the extensions.
    fn names(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::NTriples => ("N-Triples", "ntriples", &["nt"]),
            Self::NQuads => ("N-Quads", "nquads", &["nq"]),
            Self::Turtle => ("Turtle", "turtle", &["ttl", "n3"]),
            Self::TriG => ("TriG", "trig", &[]),
            Self::RdfXml => ("RDF/XML", "rdfxml", &["rdf", "owl", "rdfs", "xmp", "rss", "xml"]),
            Self::JsonLd => ("JSON-LD", "jsonld", &["json"]),
            Self::JsonLines => ("JSON Lines", "jsonl", &["ndjson"]),
            Self::Html => ("HTML", "html", &["htm", "xhtml", "rdfa"]),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        self.names().0
    }

    #[doc(hidden)]
    pub fn keyword(self) -> &'static str {
        self.names().1
    }

    pub(crate) fn has_graphs(self) -> bool {
        !matches!(self, Self::NTriples | Self::Turtle | Self::RdfXml)
    }

    /// Whether it is one of the four that share Turtle's tokens.
    pub(crate) fn is_like_turtle(self) -> bool {
        matches!(self, Self::NTriples | Self::NQuads | Self::Turtle | Self::TriG)
    }

    pub(crate) fn is_writable(self) -> bool {
        !matches!(self, Self::JsonLines | Self::Html)
    }

    /// Finds a format by any of its names, in any case and with any punctuation.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let bare = name.replace(['-', '/', '.'], "").to_ascii_lowercase();
        Self::ALL.into_iter().find(|format| {
            let (title, keyword, extensions) = format.names();
            keyword == bare || extensions.contains(&&*bare) || title.eq_ignore_ascii_case(name)
        })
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

/// The names of the formats that can be written.
pub fn output_format_names() -> Vec<&'static str> {
    Format::ALL.into_iter().filter(|it| it.is_writable()).map(Format::keyword).collect()
}

/// A file's name without an extension such as `.gz`.
pub fn without_compression(name: &str) -> &str {
    codec::split_name(name).0
}

/// The extension of a file's name, looking past that of its compression.
fn extension(name: &str) -> Option<&str> {
    let (_, extension) = codec::split_name(name).0.rsplit_once('.')?;
    extension.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-').then_some(extension)
}

pub(crate) fn has_extension(name: &str, wanted: &str) -> bool {
    extension(name).is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

pub(crate) fn is_tar_name(name: &str) -> bool {
    ["tar", "tgz", "tbz", "tbz2", "txz", "tzst"].iter().any(|it| has_extension(name, it))
}

pub(crate) fn is_archive_name(name: &str) -> bool {
    has_extension(name, "zip") || is_tar_name(name)
}

/// Whether a file in a folder or an archive may hold RDF. Web pages are read only if they are named.
pub(crate) fn may_hold_rdf(name: &str) -> bool {
    is_archive_name(name) || Format::from_file_name(name).is_some_and(|it| it != Format::Html)
}

/// Whether only its content can tell that such a file is RDF. Most `.xml` and `.json` files are
/// something else, but `a.rdf.xml` is not.
pub(crate) fn is_generic_name(name: &str) -> bool {
    let stem = codec::split_name(name).0.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let is_generic = |name| has_extension(name, "xml") || has_extension(name, "json");
    is_generic(name)
        && (is_generic(stem) || Format::from_file_name(stem).is_none_or(|it| it == Format::Html))
}

pub(crate) fn is_hidden(name: &str) -> bool {
    name.starts_with('.') && name != "." && name != ".." || name == "__MACOSX"
}
