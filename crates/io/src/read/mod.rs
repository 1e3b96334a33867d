//! From files to batches of statements, through a pipeline of small stages:
//!
//! | stage | module |
//! | --- | --- |
//! | open | `source`, `bytes`, `archive` |
//! | decompress | `codec` |
//! | decode | `decode` |
//! | detect | `detect` |
//! | cut at line ends | `blocks` |
//! | parse | `text`, `rdfxml`, `jsonld` |

#[cfg(feature = "zip")]
mod archive;
mod blocks;
mod bytes;
mod decode;
mod detect;
#[cfg(feature = "jsonld")]
mod jsonld;
mod options;
#[cfg(feature = "rdfxml")]
mod rdfxml;
mod rereadable;
mod source;
mod terms;
mod text;
pub mod vet;

use rayon::prelude::*;
use rdfs_reasoner_store::Batch;

use self::blocks::Blocks;
use self::bytes::Bytes;
pub use self::options::{Options, Strictness};
#[cfg(feature = "rdfxml")]
pub use self::rdfxml::canonical_xml;
pub use self::rereadable::Rereadable;
pub use self::source::Source;
pub use self::terms::Terms;
use crate::iri::Base;
use crate::{Error, ErrorKind, Format, Meter, Prefixes, Result, Scope, codec};

/// Takes a document's batches, in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Vec<Batch>) -> Result<()> + Send);

/// What reading finds besides statements.
#[derive(Debug, Default)]
pub struct Notes {
    pub prefixes: Prefixes,
    pub warnings: Vec<Error>,
}

impl Notes {
    pub fn append(&mut self, other: Self) {
        self.prefixes.extend(&other.prefixes);
        self.warnings.extend(other.warnings);
    }
}

/// Compression and archives may hold each other this deep. An archive can hold itself.
const MOST_WRAPPINGS: usize = 8;
/// How many bytes of files each thread reads whole before their batches are handed on.
const BYTES_SIDE_BY_SIDE: u64 = 16 << 20;

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    options: &'a Options,
    meter: &'a Meter,
    wrappings: usize,
}

/// What a parser knows about its text.
struct Document<'a> {
    name: &'a str,
    options: &'a Options,
    scope: &'a Scope,
    /// The base that the caller gave, or else the document's own IRI.
    base: Option<Base>,
}

impl Document<'_> {
    fn is_strict(&self) -> bool {
        self.options.strictness == Strictness::Strict
    }

    fn warn(&self, notes: &mut Notes, warning: Error) {
        notes.warnings.push(warning.in_file(self.name));
    }
}

impl<'a> Reader<'a> {
    /// `meter` counts the bytes read, before decompression.
    pub fn new(options: &'a Options, meter: &'a Meter) -> Self {
        Self { options, meter, wrappings: 0 }
    }

    /// Reads the sources in order. Threads share a large one, and take small ones each alone.
    pub fn read(self, sources: Vec<(Source<'_>, Scope)>, sink: Sink<'_>) -> Result<Notes> {
        let (mut notes, mut sources) = (Notes::default(), sources.into_iter().peekable());
        let most = BYTES_SIDE_BY_SIDE * rayon::current_num_threads() as u64;
        while sources.peek().is_some() {
            let mut total = 0;
            let mut fits = |(source, _): &(Source<'_>, Scope)| {
                source.weight_if_read_whole(self.options.is_frugal).is_some_and(|weight| {
                    total += weight;
                    total <= most
                })
            };
            let group: Vec<_> = std::iter::from_fn(|| sources.next_if(&mut fits)).collect();
            if !group.is_empty() {
                notes.append(self.read_side_by_side(group, sink)?);
            } else if let Some((source, scope)) = sources.next() {
                notes.append(self.read_source(source, &scope, sink)?);
            }
        }
        Ok(notes)
    }

    fn read_side_by_side(self, group: Vec<(Source<'_>, Scope)>, sink: Sink<'_>) -> Result<Notes> {
        let read_whole = |(source, scope)| {
            let mut batches = Vec::new();
            let notes = self.read_source(source, &scope, &mut |more| {
                batches.extend(more);
                Ok(())
            });
            Ok((notes?, batches))
        };
        let results: Vec<Result<_>> = group.into_par_iter().map(read_whole).collect();
        let (mut notes, mut batches) = (Notes::default(), Vec::new());
        for result in results {
            let (more_notes, more_batches) = result?;
            notes.append(more_notes);
            batches.extend(more_batches);
        }
        sink(batches)?;
        Ok(notes)
    }

    fn read_source(self, source: Source<'_>, scope: &Scope, sink: Sink<'_>) -> Result<Notes> {
        let name = source.name().to_owned();
        let read = source.open(self.meter, |bytes, iri| {
            let base = self.options.base.clone().or_else(|| iri.map(Base::parse_unchecked));
            self.unwrap(bytes, &Document { name: &name, options: self.options, scope, base }, sink)
        });
        read.map_err(|error| error.in_file(&name))
    }

    /// Takes off compression, and opens archives.
    fn unwrap(
        mut self,
        mut bytes: Bytes<'_>,
        document: &Document<'_>,
        sink: Sink<'_>,
    ) -> Result<Notes> {
        while self.wrappings < MOST_WRAPPINGS {
            self.wrappings += 1;
            let head = bytes.peek(8)?;
            if head.is_empty()
                && self.wrappings == 1
                && codec::split_name(document.name).1.is_some()
            {
                return Err(codec::damaged("compressed", &"the file is empty"));
            } else if let Some(codec) = codec::detect(&head) {
                bytes = Bytes::Stream(codec.decompress(bytes.into_stream())?);
            } else if matches!(head[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
                #[cfg(feature = "zip")]
                return self.read(archive::members(bytes, document)?, sink);
                #[cfg(not(feature = "zip"))]
                return Err(Error::missing_feature("zip", "zip"));
            } else {
                return parse(decode::to_utf8(bytes, self.options)?, document, sink);
            }
        }
        let message = format!("archives and compression nest past the limit of {MOST_WRAPPINGS}");
        Err(Error::new(ErrorKind::Limit, message).with_hint("unpack the file first"))
    }
}

fn parse(mut text: Bytes<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let head = text.peek(detect::HEAD_BYTES)?;
    let named = Format::from_file_name(document.name);
    let format = match document.options.format {
        Some(format) => Some(format),
        None => detect::format(&head, named)?,
    };
    let mut has_statements = false;
    let sink = &mut |batches: Vec<Batch>| {
        has_statements |= batches.iter().any(|batch| !batch.is_empty());
        sink(batches)
    };
    let notes = Blocks::with(text, document.options.block_bytes, |blocks| match format {
        #[cfg(feature = "rdfxml")]
        Some(Format::RdfXml) => rdfxml::read(blocks, document, sink),
        #[cfg(not(feature = "rdfxml"))]
        Some(Format::RdfXml) => Err(Error::missing_feature("RDF/XML", "rdfxml")),
        #[cfg(feature = "jsonld")]
        Some(Format::JsonLd) => jsonld::read(blocks, document, sink),
        #[cfg(not(feature = "jsonld"))]
        Some(Format::JsonLd) => Err(Error::missing_feature("JSON-LD", "jsonld")),
        _ => text::read(blocks, format, document, sink),
    });
    let mut notes = notes.map_err(|error| match document.options.format {
        Some(forced) if error.kind == ErrorKind::Syntax => detect::doubt(error, forced, &head),
        _ => error,
    })?;
    if !has_statements && !head.is_empty() {
        let hint = match format {
            Some(Format::JsonLd) => "plain JSON needs an @context that maps its keys to IRIs",
            _ => "check that it is the file you meant",
        };
        document.warn(&mut notes, Error::syntax("the file holds no RDF statement").with_hint(hint));
    }
    Ok(notes)
}
