//! The entries about URIs in a catalog, as OASIS defines it in *XML Catalogs* 1.1.

use std::fmt::Write;

/// The entries of one catalog file, by kind. Each is a pair of the URI that it matches, or the
/// start or end of one, and the absolute IRI that it leads to.
#[derive(Debug, Default)]
pub struct Catalog {
    pub(super) uris: Vec<(String, String)>,
    pub(super) rewrites: Vec<(String, String)>,
    pub(super) suffixes: Vec<(String, String)>,
    pub(super) delegates: Vec<(String, String)>,
    pub(super) next: Vec<String>,
}

/// What one catalog says about a URI.
#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    /// It stands for this IRI.
    Found(String),
    /// These catalogs decide, and no others.
    Delegated(Vec<String>),
    /// It has no entry for the URI, but these catalogs may have one.
    Next(Vec<String>),
}

impl Catalog {
    #[cfg(not(feature = "rdfxml"))]
    pub fn read(path: &std::path::Path) -> crate::Result<Self> {
        Err(crate::Error::missing_feature("XML catalogs", "rdfxml")
            .in_file(&path.to_string_lossy()))
    }

    /// Takes the steps of section 7.2.2 that concern one catalog.
    pub fn resolve(&self, uri: &str) -> Answer {
        let uri = normalized(uri);
        if let Some((_, target)) = self.uris.iter().find(|(name, _)| *name == uri) {
            return Answer::Found(target.clone());
        }
        let is_start = |start: &str| uri.starts_with(start);
        if let Some((start, prefix)) = longest_first(&self.rewrites, is_start).next() {
            return Answer::Found(format!("{prefix}{}", &uri[start.len()..]));
        }
        if let Some((_, target)) = longest_first(&self.suffixes, |end| uri.ends_with(end)).next() {
            return Answer::Found(target.clone());
        }
        let delegates = longest_first(&self.delegates, is_start).map(|(_, it)| it.clone());
        let delegates = Vec::from_iter(delegates);
        if delegates.is_empty() {
            Answer::Next(self.next.clone())
        } else {
            Answer::Delegated(delegates)
        }
    }
}

fn longest_first(
    entries: &[(String, String)],
    matches: impl Fn(&str) -> bool,
) -> impl Iterator<Item = &(String, String)> {
    let mut found = Vec::from_iter(entries.iter().filter(|(key, _)| matches(key)));
    found.sort_by_key(|(key, _)| std::cmp::Reverse(key.len()));
    found.into_iter()
}

/// Percent-encodes the characters that section 6.3 lists, so that two spellings compare equal.
pub(super) fn normalized(uri: &str) -> String {
    let mut out = String::new();
    for byte in uri.bytes() {
        if byte.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&byte) {
            out.push(byte.into());
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
    out
}
