use std::collections::BTreeMap;
use std::path::PathBuf;

use super::decode::Encoding;
use crate::iri::{self, Base};
use crate::{Error, ErrorKind, Format, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// Refuses all that the specifications refuse.
    Strict,
    /// Keeps what the grammar allows.
    #[default]
    Default,
    /// Also skips the statements that cannot be read.
    Lenient,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub format: Option<Format>,
    pub level: Level,
    /// The local copy of each remote JSON-LD context.
    pub contexts: BTreeMap<String, PathBuf>,
    pub(crate) base: Option<Base>,
    pub(crate) encoding: Option<Encoding>,
    /// About how much text one thread parses at a time. With its batch, it fits the L2 cache.
    pub block_bytes: usize,
    /// Whether to spend time in order to hold few statements at once.
    pub(crate) is_frugal: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (format, level, contexts, base, encoding) = Default::default();
        Self { format, level, contexts, base, encoding, block_bytes: 256 << 10, is_frugal: false }
    }
}

impl Options {
    #[must_use]
    pub fn frugal(self) -> Self {
        Self { is_frugal: true, ..self }
    }

    pub fn base(&self) -> Option<&str> {
        self.base.as_ref().map(Base::as_str)
    }

    pub fn set_base(&mut self, base: &str) -> Result<()> {
        let invalid = |why: String| {
            Error::new(ErrorKind::InvalidOption, format!("the base <{base}> is {why}"))
                .with_hint("give --base an absolute IRI, such as https://example.org/")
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
                "give --encoding a label such as latin1, windows-1252, shift_jis or utf-16le",
            )
        };
        self.encoding = Some(Encoding::from_label(label).ok_or_else(unknown)?);
        Ok(())
    }
}
