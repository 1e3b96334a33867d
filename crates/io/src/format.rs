use crate::codec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    NTriples,
    NQuads,
    Turtle,
    TriG,
    RdfXml,
    JsonLd,
}

impl Format {
    pub const ALL: [Self; 6] =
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

    pub fn title(self) -> &'static str {
        self.names().0
    }

    pub fn keyword(self) -> &'static str {
        self.names().1
    }

    pub fn has_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// By keyword or extension, in any case and with any punctuation: `N-Triples`, `.nt`.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.replace(['-', '/', '.'], "").to_ascii_lowercase();
        Self::ALL
            .into_iter()
            .find(|format| format.keyword() == name || format.names().2.contains(&&*name))
    }

    /// What a file's name suggests, looking past the extension of its compression.
    pub fn from_file_name(name: &str) -> Option<Self> {
        Self::from_name(extension(name)?)
    }
}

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
