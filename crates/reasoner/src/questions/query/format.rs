//! The formats of a query's results.

use std::path::Path;
use std::str::FromStr;

use rdfs_reasoner_io::without_compression;
use rdfs_reasoner_io::write::Destination;

use crate::{Error, Format};

/// How the results of a query are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResultsFormat {
    /// [Tab-separated terms](https://www.w3.org/TR/sparql12-results-csv-tsv/)
    Tsv,
    /// [Comma-separated text](https://www.w3.org/TR/sparql12-results-csv-tsv/)
    Csv,
    /// CSV with a byte-order mark, and a `'` before text that a spreadsheet would run as a formula
    Spreadsheet,
    /// [JSON](https://www.w3.org/TR/sparql12-results-json/), or JSON-LD for triples
    Json,
    /// [XML](https://www.w3.org/TR/sparql12-results-xml/), or RDF/XML for triples
    Xml,
    /// For the triples of CONSTRUCT and DESCRIBE
    Rdf(Format),
    /// For people: aligned columns, with prefixed names, and safe to show on a terminal
    Table,
}

impl ResultsFormat {
    /// The formats for a table, by name.
    pub(crate) const TABLES: [(&str, Self); 6] = [
        ("table", Self::Table),
        ("tsv", Self::Tsv),
        ("csv", Self::Csv),
        ("spreadsheet", Self::Spreadsheet),
        ("json", Self::Json),
        ("xml", Self::Xml),
    ];

    /// The format that a file's name gives: `.tsv`, `.csv`, `.json` or `.srj`, `.xml` or `.srx`, or
    /// that of an RDF format. An extension for compression may follow.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        match without_compression(&name).rsplit_once('.')?.1 {
            "tsv" => Some(Self::Tsv),
            "csv" => Some(Self::Csv),
            "json" | "srj" => Some(Self::Json),
            "xml" | "srx" => Some(Self::Xml),
            _ => Destination::Path(path).format().map(Self::Rdf),
        }
    }
}

/// Takes `table`, `tsv`, `csv`, `spreadsheet`, `json`, `xml`, or what [`Format`] takes.
impl FromStr for ResultsFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match Self::TABLES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some(&(_, format)) => Ok(format),
            None => name.parse().map(Self::Rdf).map_err(|error: Error| {
                Error::invalid_option(
                    error.message(),
                    "choose from table, tsv, csv, spreadsheet, json, xml, or an RDF format such as \
                     turtle",
                )
            }),
        }
    }
}

/// The name that `parse` takes.
impl std::fmt::Display for ResultsFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Table => "table",
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::Spreadsheet => "spreadsheet",
            Self::Json => "json",
            Self::Xml => "xml",
            Self::Rdf(format) => format.keyword(),
        })
    }
}
