use std::str::FromStr;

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
}

impl ResultsFormat {
    /// The formats for a table, by name.
    pub(crate) const TABLES: [(&str, Self); 5] = [
        ("tsv", Self::Tsv),
        ("csv", Self::Csv),
        ("spreadsheet", Self::Spreadsheet),
        ("json", Self::Json),
        ("xml", Self::Xml),
    ];
}

/// Takes `tsv`, `csv`, `spreadsheet`, `json`, `xml`, or what [`Format`] takes.
impl FromStr for ResultsFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match Self::TABLES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some(&(_, format)) => Ok(format),
            None => name.parse().map(Self::Rdf).map_err(|error: Error| {
                Error::invalid_option(
                    error.message(),
                    "choose from tsv, csv, spreadsheet, json, xml, or an RDF format such as turtle",
                )
            }),
        }
    }
}
