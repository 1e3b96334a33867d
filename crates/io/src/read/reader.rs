//! Takes each source through the stages, and shares the sources out among the threads.

use rayon::prelude::*;
use rdfs_reasoner_store::Batch;

use super::blocks::Blocks;
use super::bytes::Bytes;
use super::document::{Document, Notes, Sink};
#[cfg(feature = "jsonld")]
use super::jsonld;
use super::options::Options;
#[cfg(feature = "rdfxml")]
use super::rdfxml;
use super::source::{Reach, Source};
use super::summary::Summary;
use super::unpack::{self, Content};
use super::{decode, detect, text};
use crate::iri::Base;
use crate::{Error, ErrorKind, Format, Meter, Result, Scope};

/// How many bytes of files each thread reads whole before their batches are handed on.
const BYTES_SIDE_BY_SIDE: u64 = 16 << 20;

/// Reads sources of any format into batches.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    options: &'a Options,
    meter: &'a Meter,
    /// How many layers of compression and archives are around the source being read.
    wrappings: usize,
}

impl<'a> Reader<'a> {
    /// `meter` counts the bytes read, before decompression.
    pub fn new(options: &'a Options, meter: &'a Meter) -> Self {
        Self { options, meter, wrappings: 0 }
    }

    /// Reads the sources in order. All threads work on a large one together, while small ones are
    /// read side by side, each by one thread.
    pub fn read(self, sources: Vec<(Source<'_>, Scope)>, sink: Sink<'_>) -> Result<Notes> {
        let mut notes = Notes::default();
        let mut sources = sources.into_iter().peekable();
        let most = BYTES_SIDE_BY_SIDE * rayon::current_num_threads() as u64;
        while sources.peek().is_some() {
            let mut total = 0;
            let mut fits = |(source, _): &(Source<'_>, Scope)| {
                source.weight_if_read_whole(self.options.saves_memory).is_some_and(|weight| {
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
        let mut notes = Notes::default();
        let mut batches = Vec::new();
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
        let Reach { file, is_import, only } = source.reach.clone();
        let for_import = is_import.then(|| self.options.for_import());
        let options = for_import.as_ref().unwrap_or(self.options);
        let read = source.open(self.meter, |bytes, iri| {
            let base = options.base.clone().or_else(|| iri.clone().map(Base::parse_unchecked));
            let document = Document { name: &name, options, scope, base, iri };
            Reader { options, ..self }.unpack(bytes, &document, only.as_deref(), sink)
        });
        let mut notes = read.map_err(|error| error.in_file(&name))?;
        for summary in &mut notes.summaries {
            summary.file.clone_from(&file);
            summary.is_partial |= summary.name != name;
        }
        Ok(notes)
    }

    /// Takes off compression and opens archives, until what is left is text to parse.
    fn unpack(
        mut self,
        bytes: Bytes<'_>,
        document: &Document<'_>,
        #[cfg_attr(not(feature = "zip"), expect(unused_variables))] only: Option<&str>,
        sink: Sink<'_>,
    ) -> Result<Notes> {
        match unpack::decompress(bytes, document.name, &mut self.wrappings)? {
            #[cfg(feature = "zip")]
            (Content::Zip, bytes) => self.read(Source::in_zip(bytes, document, only)?, sink),
            #[cfg(not(feature = "zip"))]
            (Content::Zip, _) => Err(Error::missing_feature("zip", "zip")),
            (Content::Text, bytes) => {
                let text = decode::to_utf8(bytes, self.options.encoding, self.options.format)?;
                parse(text, document, sink)
            }
        }
    }
}

/// Finds the format of UTF-8 text, and runs its parser.
fn parse(mut text: Bytes<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let head = text.peek(detect::HEAD_BYTES)?;
    let named = Format::from_file_name(document.name);
    let format = match document.options.format {
        Some(format) => Some(format),
        None => detect::format(&head, named)?,
    };
    let mut summary = Summary { iri: document.iri.clone(), ..Summary::named(document.name) };
    let sink = &mut |mut batches: Vec<Batch>| {
        for batch in &mut batches {
            summary.add(batch);
            if document.options.tracks_lines {
                batch.lines.document = document.name.into();
            }
        }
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
        Some(forced) if error.kind == ErrorKind::Syntax => {
            detect::with_likely_format(error, forced, &head)
        }
        _ => error,
    })?;
    if !summary.has_statements && !head.is_empty() {
        let hint = match format {
            Some(Format::JsonLd) => "plain JSON needs an @context that maps its keys to IRIs",
            _ => "check that it is the file you meant",
        };
        document.warn(&mut notes, Error::syntax("the file holds no RDF statement").with_hint(hint));
    }
    notes.summaries.push(Summary { is_partial: notes.has_left_out, ..summary });
    Ok(notes)
}
