//! Decodes one document, finds its format, and runs its parser.

use rdfs_reasoner_store::Batch;

use super::blocks::Blocks;
use super::bytes::Bytes;
use super::decode::{self, Declaration};
use super::document::{Document, Notes, Sink};
use super::summary::Summary;
use super::{cuts, detect, text};
use crate::format::has_extension;
use crate::{Error, ErrorKind, FileId, Format, Meter, Result};

/// The statements of a file up to this size may be held back even if memory is to be saved.
const SMALL_BYTES: usize = 1 << 20;

pub(super) fn parse(bytes: Bytes<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let options = document.options;
    let named = Format::from_file_name(document.name);
    let declaration = match options.format.or(named.filter(|&it| it == Format::Html)) {
        Some(Format::Html) if !has_extension(document.name, "xhtml") => Declaration::Html,
        None | Some(Format::RdfXml | Format::Html) => Declaration::Xml,
        Some(_) => Declaration::None,
    };
    let chosen = options.chosen_encoding(document.reach.is_among_others);
    let mut text = decode::to_utf8(bytes, chosen, declaration)?;
    let head = text.peek(detect::HEAD_BYTES)?;
    let format = options.format.map_or_else(|| detect::format(&head, named), |it| Ok(Some(it)))?;

    let mut summary = Summary { iri: document.iri.clone(), ..Summary::named(document.name) };
    let sink = &mut |mut batches: Vec<Batch>| {
        for batch in &mut batches {
            summary.add(batch);
            if options.tracks_lines {
                batch.lines.document = document.name.into();
            }
        }
        sink(batches)
    };
    // The text formats skip single statements, and so seldom fail once they have started.
    let may_be_skipped = document.reach.is_listed && document.is_lenient();
    let notes = match format {
        Some(format) if may_be_skipped && !format.is_like_turtle() => {
            all_or_nothing(text, format, document, sink)
        }
        _ => run(text, format, document, sink),
    };
    let mut notes = notes.map_err(|error| match options.format {
        Some(forced) if error.kind == ErrorKind::Syntax => {
            detect::with_likely_format(error, forced, &head)
        }
        _ => error,
    })?;

    let path = document.reach.file.as_ref().and_then(FileId::path);
    let is_named_file = || !document.reach.is_listed && path.is_some_and(|path| path.is_file());
    if !summary.has_statements && (!head.is_empty() || is_named_file()) {
        let hint = match format {
            Some(Format::JsonLd | Format::JsonLines) => {
                "plain JSON needs an @context that maps its keys to IRIs"
            }
            Some(Format::Html) => {
                "of a page, RDFa and JSON-LD scripts are read, but not microdata or what a script adds"
            }
            _ => "check that it is the file you meant",
        };
        document.warn(&mut notes, Error::syntax("the file holds no RDF statement").with_hint(hint));
    }
    notes.summaries.push(Summary { is_partial: notes.has_left_out, ..summary });
    Ok(notes)
}

/// Hands on no statement unless the whole text can be read, so that a bad file can be skipped. To
/// save memory, a large file is parsed twice, where otherwise its statements are held back.
fn all_or_nothing(
    mut text: Bytes<'_>,
    format: Format,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    if document.options.saves_memory && text.peek(SMALL_BYTES)?.len() == SMALL_BYTES {
        let file = text.into_file()?;
        let trial = file.clone().metered(Meter::default());
        run(Bytes::File(trial), Some(format), document, &mut |_| Ok(()))?;
        return run(Bytes::File(file), Some(format), document, sink);
    }
    let mut held = Vec::new();
    let notes = run(text, Some(format), document, &mut |batches| {
        held.extend(batches);
        Ok(())
    })?;
    sink(held).map(|()| notes)
}

fn run(
    text: Bytes<'_>,
    format: Option<Format>,
    document: &Document<'_>,
    sink: Sink<'_>,
) -> Result<Notes> {
    let cut = if format == Some(Format::RdfXml) {
        cuts::before_top_level_element
    } else {
        cuts::after_statement
    };
    Blocks::with(text, cut, document.options, |blocks| match format {
        #[cfg(feature = "rdfxml")]
        Some(Format::RdfXml) => super::rdfxml::read(blocks, document, sink),
        #[cfg(not(feature = "rdfxml"))]
        Some(Format::RdfXml) => Err(Error::missing_feature("RDF/XML", "rdfxml")),
        #[cfg(feature = "jsonld")]
        Some(Format::JsonLd) => super::jsonld::read(blocks, document, sink),
        #[cfg(feature = "jsonld")]
        Some(Format::JsonLines) => super::jsonld::read_lines(blocks, document, sink),
        #[cfg(not(feature = "jsonld"))]
        Some(Format::JsonLd | Format::JsonLines) => {
            Err(Error::missing_feature("JSON-LD", "jsonld"))
        }
        #[cfg(feature = "html")]
        Some(Format::Html) => super::page::read(blocks, document, sink),
        #[cfg(not(feature = "html"))]
        Some(Format::Html) => Err(Error::missing_feature("web pages", "html")),
        _ => text::read(blocks, format, document, sink),
    })
}
