//! What to write, and how.

use rdfs_reasoner_io::{Setting, phrase};

use crate::{Error, Format, Result};

/// What to write, and how. By default: every statement, as N-Triples, or as N-Quads where there
/// are named graphs.
///
/// ```
/// use rdfs_reasoner::{Format, Input, ReadOptions, Reasoner, WriteOptions};
///
/// let turtle = "@prefix : <urn:> . :Oak <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Tree .";
/// let mut reasoner = Reasoner::new();
/// reasoner.load([Input::reader("trees.ttl", turtle.as_bytes())], &ReadOptions::new())?;
///
/// let options = WriteOptions::new().format(Format::Turtle).inferred_only(true).skip_trivial(true);
/// let mut written = Vec::new();
/// reasoner.saturate()?.write(&mut written, &options)?;
/// assert!(written.ends_with(b":Oak a rdfs:Class .\n\n:Tree a rdfs:Class .\n"));
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(crate) format: Option<Format>,
    pub(crate) inferred_only: bool,
    pub(crate) skip_trivial: bool,
    pub(crate) skip_anonymous: bool,
    pub(crate) direct: bool,
    pub(crate) sort: bool,
    pub(crate) max_triples: Option<u64>,
}

impl WriteOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this format, whatever the file's name says.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Leaves out what the input asserts.
    pub fn inferred_only(self, inferred_only: bool) -> Self {
        Self { inferred_only, ..self }
    }

    /// Leaves out these inferred triples: `x a rdfs:Resource`, `c rdfs:subClassOf rdfs:Resource`,
    /// reflexive `subClassOf` and `subPropertyOf`, and whatever follows from the axioms alone.
    pub fn skip_trivial(self, skip_trivial: bool) -> Self {
        Self { skip_trivial, ..self }
    }

    /// Leaves out inferred `x a _:b` and `c rdfs:subClassOf _:b`, which OWL restrictions breed.
    pub fn skip_anonymous(self, skip_anonymous: bool) -> Self {
        Self { skip_anonymous, ..self }
    }

    /// Keeps only the most specific types and the nearest parents, whether the others are asserted
    /// or not.
    ///
    /// This leaves out `x a c` where `x` has a type strictly below `c`, and `c rdfs:subClassOf d`
    /// where a class lies strictly between, and the same for `rdfs:subPropertyOf`. Only IRIs count
    /// as below or between, and classes that are each below the other are not strictly so.
    pub fn direct(self, direct: bool) -> Self {
        Self { direct, ..self }
    }

    /// Writes lines in byte order. In the other formats, graphs and subjects are in that order.
    pub fn sort(self, sort: bool) -> Self {
        Self { sort, ..self }
    }

    /// Fails, and writes nothing, if there would be more statements than this.
    ///
    /// To bound the time and memory of reasoning too, give these options to
    /// [`Reasoner::saturate_for`](crate::Reasoner::saturate_for). A [`Stream`](crate::Stream) stops
    /// early by itself.
    pub fn max_triples(self, most: u64) -> Self {
        Self { max_triples: Some(most), ..self }
    }

    /// Fails if that many statements are too many.
    pub(crate) fn check_count(&self, count: u64) -> Result<()> {
        match self.max_triples {
            Some(most) if count > most => Err(too_many(&format!("{count} statements"), most)),
            _ => Ok(()),
        }
    }
}

pub(crate) fn too_many(amount: &str, most: u64) -> Error {
    let message = format!("there would be {amount}, which passes the limit of {most} set by ");
    Error::limit(
        phrase![message, Setting::MaxTriples],
        phrase![
            "raise it, or write less with ",
            (Setting::Rules, "rhodf"),
            " or ",
            Setting::SkipTrivial
        ],
    )
}
