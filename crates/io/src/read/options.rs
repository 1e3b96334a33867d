//! How to read.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::decode::{Chosen, Encoding};
use crate::iri::{self, Base};
use crate::{Error, ErrorKind, Format, Result, Setting, phrase};

/// What to do with input that is not quite right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strictness {
    /// Refuse all that the specifications refuse.
    Strict,
    /// Keep what the grammar allows, even where another specification frowns: an IRI with two `#`,
    /// `@zh-classical`, a repeated `rdf:ID`.
    #[default]
    Normal,
    /// As `Normal`, and skip what cannot be read, with warnings that `Reasoner::take_warnings`
    /// returns: a statement of a text format, a top-level element of RDF/XML, a line of JSON Lines,
    /// a page's script, a file in a folder or an archive, and an import.
    Lenient,
}

/// The settings of one reading.
#[derive(Clone, Debug)]
pub struct Options {
    /// The format that the caller insists on. Without one, it is detected.
    pub format: Option<Format>,
    pub strictness: Strictness,
    /// The local copy of each remote JSON-LD context.
    pub contexts: BTreeMap<String, PathBuf>,
    /// Whether the caller wants a stream copied, so as to read it again.
    pub keeps_copy: bool,
    pub(crate) base: Option<Base>,
    pub(crate) encoding: Option<Encoding>,
    /// Whether the caller has other inputs besides those of one reading.
    pub has_other_inputs: bool,
    /// About how much text one thread parses at a time. With its batch, it fits the L2 cache.
    pub block_bytes: usize,
    /// Whether to spend time in order to hold few statements at once.
    pub(crate) saves_memory: bool,
    /// Whether each batch is to say on which line each of its statements stands.
    pub tracks_lines: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            strictness: Strictness::Normal,
            contexts: BTreeMap::new(),
            keeps_copy: false,
            base: None,
            encoding: None,
            has_other_inputs: false,
            block_bytes: 256 << 10,
            saves_memory: false,
            tracks_lines: false,
        }
    }
}

impl Options {
    /// The same options, for a caller that must not hold many statements at once.
    #[must_use]
    pub fn saving_memory(self) -> Self {
        Self { saves_memory: true, ..self }
    }

    /// How many blocks the threads parse in one round, before their terms go into the dictionary.
    /// Threads wait for each other at its end, so a longer round is quicker, but holds more memory.
    pub(super) fn blocks_per_round(&self) -> usize {
        (24 * rayon::current_num_threads()).min(if self.saves_memory { 32 } else { 512 })
    }

    /// The same options, for a caller that wants the [lines](rdfs_reasoner_store::Lines) of the
    /// statements. It gets the same statements, with the same labels for their blank nodes.
    #[must_use]
    pub fn tracking_lines(self) -> Self {
        Self { tracks_lines: true, ..self }
    }

    pub(super) fn for_import(&self) -> Self {
        Self { format: None, base: None, ..self.clone() }
    }

    pub(super) fn chosen_encoding(&self, is_among_others: bool) -> Option<Chosen> {
        let spares_utf8 = is_among_others || self.has_other_inputs;
        self.encoding.map(|encoding| Chosen { encoding, spares_utf8 })
    }

    pub fn base(&self) -> Option<&str> {
        self.base.as_ref().map(Base::as_str)
    }

    pub fn set_base(&mut self, base: &str) -> Result<()> {
        let invalid = |why: String| {
            Error::new(ErrorKind::InvalidOption, format!("the base <{base}> is {why}")).with_hint(
                phrase!["give ", Setting::Base, " an absolute IRI, such as https://example.org/"],
            )
        };
        if !iri::has_scheme(base) {
            return Err(invalid("not absolute".into()));
        }
        self.base =
            Some(Base::parse(base.into()).map_err(|why| invalid(format!("no IRI: {why}")))?);
        Ok(())
    }

    pub fn set_encoding(&mut self, label: &str) -> Result<()> {
        let unknown = || {
            Error::new(ErrorKind::InvalidOption, format!("unknown encoding `{label}`")).with_hint(
                phrase![
                    "give ",
                    Setting::Encoding,
                    " a label such as latin1, windows-1252, shift_jis or utf-16le"
                ],
            )
        };
        self.encoding = Some(Encoding::from_label(label).ok_or_else(unknown)?);
        Ok(())
    }
}
