//! What to read, and how.

use std::fmt;
use std::io::Read;
use std::path::PathBuf;

pub use rdfs_reasoner_io::api::Strictness;
use rdfs_reasoner_io::read::{Options, Source, sources_at};

use crate::{Error, Format, Result};

/// Something for [`Reasoner::load`](crate::Reasoner::load) to read.
pub struct Input<'a>(Origin<'a>);

enum Origin<'a> {
    Path(PathBuf),
    Reader(Box<Source<'a>>),
}

impl<'a> Input<'a> {
    /// A file, or the RDF files under a folder, in name order.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self(Origin::Path(path.into()))
    }

    /// Bytes from anywhere. Errors show the name, and its extension suggests the format.
    pub fn reader(name: &str, reader: impl Read + Send + 'a) -> Self {
        Self(Origin::Reader(Source::stream(name, reader).into()))
    }

    /// Standard input. If it is redirected from a file, [`write_path`](crate::Closure::write_path)
    /// protects that file as it does one that is named.
    pub fn stdin() -> Self {
        Self(Origin::Reader(Source::stdin().into()))
    }
}

pub(crate) fn sources_of<'a>(
    inputs: impl IntoIterator<Item = Input<'a>>,
) -> Result<Vec<Source<'a>>> {
    let mut sources = Vec::new();
    for input in inputs {
        match input.0 {
            Origin::Path(path) => sources.extend(sources_at(&path).map_err(Error)?),
            Origin::Reader(source) => sources.push(*source),
        }
    }
    Ok(if sources.len() > 1 {
        sources.into_iter().map(Source::among_others).collect()
    } else {
        sources
    })
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Origin::Path(path) => write!(f, "Input::path({path:?})"),
            Origin::Reader(source) => write!(f, "Input::reader({:?}, ..)", source.name()),
        }
    }
}

/// How to read. By default the format, compression and encoding are detected.
///
/// ```
/// use rdfs_reasoner::{Input, ReadOptions, Reasoner, Strictness};
///
/// let options = ReadOptions::new().base("https://example.org/")?.strictness(Strictness::Lenient);
/// let dump = "<a> <p> <b> .\n<a> <p> \"never closed .\n";
/// let mut reasoner = Reasoner::new();
/// reasoner.load([Input::reader("dump.nt", dump.as_bytes())], &options)?;
/// assert_eq!(reasoner.take_warnings()[0].location().map(|at| at.line()), Some(2));
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions(pub(crate) Options);

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads as this format, with no guessing.
    pub fn format(mut self, format: Format) -> Self {
        self.0.format = Some(format);
        self
    }

    /// Resolves relative IRIs against this one. Without it a file's own `file:` IRI serves, except
    /// in N-Triples and N-Quads.
    pub fn base(mut self, iri: &str) -> Result<Self> {
        self.0.set_base(iri).map_err(Error)?;
        Ok(self)
    }

    /// Decodes text that has no byte-order mark as `latin1`, `windows-1252`, `shift_jis`, or by any
    /// other [label](https://encoding.spec.whatwg.org/#names-and-labels).
    ///
    /// Of several documents that are loaded together, those that are valid UTF-8 from start to end
    /// are read as that, unless the label is one of UTF-16.
    pub fn encoding(mut self, label: &str) -> Result<Self> {
        self.0.set_encoding(label).map_err(Error)?;
        self.0.has_other_inputs = false;
        Ok(self)
    }

    /// As [`Self::encoding`], but a document that is valid UTF-8 is read as that even if it is the
    /// only one. This suits options that serve several loads, such as those of a schema and of its
    /// data.
    pub fn fallback_encoding(self, label: &str) -> Result<Self> {
        let mut options = self.encoding(label)?;
        options.0.has_other_inputs = true;
        Ok(options)
    }

    /// Reads the JSON-LD context at `url` from a local file. Nothing is ever fetched.
    pub fn context(mut self, url: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        self.0.contexts.insert(url.into(), path.into());
        self
    }

    /// Chooses which faults in the input are errors. See [`Strictness`].
    pub fn strictness(mut self, strictness: Strictness) -> Self {
        self.0.strictness = strictness;
        self
    }

    /// Copies what comes from a reader or a pipe to a temporary file, which lasts as long as the
    /// closure, so that [`Closure::check`](crate::Closure::check) can give the lines of its
    /// findings. Files need no copy. If there is no room for one, findings just have no line.
    pub fn keep_copy(mut self, keep_copy: bool) -> Self {
        self.0.keeps_copy = keep_copy;
        self
    }
}
