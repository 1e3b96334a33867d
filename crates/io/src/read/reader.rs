//! Takes each source through the stages, and shares the sources out among the threads.

use std::io;
use std::path::Path;

use rayon::prelude::*;
use rdfs_reasoner_store::Batch;

#[cfg(any(feature = "tar", feature = "zip"))]
use super::archive::{is_wanted_in, member_of};
use super::bytes::Bytes;
use super::document::{Document, Notes, Sink};
use super::options::{Options, Strictness};
#[cfg(any(feature = "tar", feature = "zip"))]
use super::source::Origin;
use super::source::Source;
use super::summary::Summary;
use super::unpack::{self, Content};
use super::{folder, parse, sniff};
use crate::format::is_generic_name;
use crate::iri::Base;
use crate::{Error, ErrorKind, Meter, Result, Scope, Setting, phrase};

/// Small files are read in groups, of up to this many bytes for each thread.
const BYTES_SIDE_BY_SIDE: u64 = 16 << 20;

/// Reads sources of any format into batches.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    options: &'a Options,
    meter: &'a Meter,
    /// How many layers of compression and archives are around the source being read.
    wrappings: usize,
    /// Whether it only wants to know if a source holds a document. It then stops with
    /// [`Error::cancelled`] where it would start to parse one.
    is_probing: bool,
}

impl<'a> Reader<'a> {
    /// `meter` counts the bytes read, before decompression.
    pub fn new(options: &'a Options, meter: &'a Meter) -> Self {
        Self { options, meter, wrappings: 0, is_probing: false }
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
        let (name, reach) = (source.name().to_owned(), source.reach.clone());
        let for_import = reach.is_import.then(|| self.options.for_import());
        let options = for_import.as_ref().unwrap_or(self.options);
        let mut has_handed_on = false;
        let sink = &mut |batches: Vec<Batch>| {
            has_handed_on |= batches.iter().any(|batch| !batch.is_empty());
            sink(batches)
        };
        let read = source.open(self.meter, |bytes, iri| {
            let base = options.base.clone().or_else(|| iri.clone().map(Base::parse_unchecked));
            let document = Document { name: &name, options, scope, base, iri, reach: &reach };
            Reader { options, ..self }.unpack(bytes, &document, sink)
        });
        let mut notes = match read.map_err(|error| error.in_file(&name)) {
            Err(error) if reach.is_listed && !has_handed_on && spares_other_files(&error) => {
                self.skip_file(error, &name)?
            }
            read => read?,
        };
        for summary in &mut notes.summaries {
            summary.file.clone_from(&reach.file);
            summary.is_partial |= summary.name != name;
        }
        Ok(notes)
    }

    /// Turns the error of a file in a folder or an archive into a warning, if reading is lenient.
    fn skip_file(self, error: Error, name: &str) -> Result<Notes> {
        let hint = error.hint.clone().unwrap_or_else(|| "mend it".into());
        if self.options.strictness != Strictness::Lenient {
            if hint
                .settings()
                .any(|(setting, _)| matches!(setting, Setting::Lenient | Setting::Strict))
            {
                return Err(error);
            }
            return Err(error.with_only_hint(phrase![
                hint,
                "; ",
                Setting::Lenient,
                " goes on without what cannot be read"
            ]));
        }
        let total = Error::syntax("skipped this file, which could not be read").in_file(name);
        let summaries = vec![Summary { is_partial: true, ..Summary::named(name) }];
        Ok(Notes { warnings: vec![error, total], summaries, ..Notes::default() })
    }

    /// Takes off compression and opens archives, until what is left is text to parse.
    fn unpack(
        mut self,
        bytes: Bytes<'_>,
        document: &Document<'_>,
        sink: Sink<'_>,
    ) -> Result<Notes> {
        let (content, mut bytes) = unpack::decompress(bytes, document.name, &mut self.wrappings)?;
        let (container, notes) = match content {
            Content::Zip => ("zip", self.read_zip(bytes, document, sink)?),
            Content::Tar => ("tar", self.read_tar(bytes, document, sink)?),
            Content::Text => {
                let needs_sniffing = document.reach.is_listed && is_generic_name(document.name);
                if needs_sniffing && !sniff::is_rdf(&mut bytes, document.name)? {
                    // A few bytes, such as `[]`, are nothing to lose.
                    let has_content = bytes.peek(4)?.len() == 4;
                    let passed_over =
                        document.reach.file.iter().filter(|_| has_content).cloned().collect();
                    return Ok(Notes { passed_over, ..Notes::default() });
                } else if self.is_probing {
                    return Err(Error::cancelled());
                }
                return parse::parse(bytes, document, sink);
            }
        };
        if notes.summaries.is_empty() && !document.reach.is_listed {
            return Err(no_rdf_file(container));
        }
        Ok(notes)
    }

    /// Moves the sources at the start that hold no RDF to the end, since the first document keeps
    /// the labels of its blank nodes. The others are judged when they are read. If none holds RDF,
    /// none is left.
    fn start_at_first_document<'s>(self, mut sources: Vec<Source<'s>>) -> Vec<Source<'s>> {
        let probe = Reader { meter: &Meter::default(), is_probing: true, ..self };
        let holds_rdf = |source: &Source<'_>| {
            let notes = source
                .try_clone()
                .map(|it| probe.read_source(it, &Scope::first(), &mut |_| Ok(())));
            !matches!(notes, Some(Ok(notes)) if notes.summaries.is_empty())
        };
        let Some(first) = sources.iter().position(holds_rdf) else { return Vec::new() };
        sources.rotate_left(first);
        if sources.len() - first > 1 {
            sources.into_iter().map(Source::among_others).collect()
        } else {
            sources
        }
    }

    #[cfg(feature = "zip")]
    fn read_zip(self, bytes: Bytes<'_>, zip: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
        let (members, warnings) = super::zip::members(bytes, |name| is_wanted_in(zip, name))?;
        let members = members
            .into_iter()
            .map(|it| member_of(zip, &it.name.clone(), Some(it.size), Origin::Zipped(it)));
        let sources = self.start_at_first_document(members.collect());
        if self.is_probing && !sources.is_empty() {
            return Err(Error::cancelled());
        }
        let scopes = (0..).map(|number| zip.scope.member(number));
        let mut notes = self.read(sources.into_iter().zip(scopes).collect(), sink)?;
        warnings.into_iter().for_each(|warning| zip.warn(&mut notes, warning));
        Ok(notes)
    }

    #[cfg(not(feature = "zip"))]
    fn read_zip(self, _: Bytes<'_>, _: &Document<'_>, _: Sink<'_>) -> Result<Notes> {
        Err(Error::missing_feature("zip", "zip"))
    }

    /// Small files are held in memory until there are enough of them to read side by side.
    #[cfg(feature = "tar")]
    fn read_tar(self, bytes: Bytes<'_>, tar: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
        use std::io::{Cursor, Read};

        const SMALL_BYTES: u64 = 2 << 20;
        let mut notes = Notes::default();
        let (mut held, mut held_bytes, mut count) = (Vec::new(), 0, 0);
        super::tar::for_each_file(
            bytes.into_stream(),
            |name| is_wanted_in(tar, name),
            |name, size, mut stream| {
                // Until there is a document, the next file may be the first.
                let is_first = notes.summaries.is_empty();
                count += usize::from(!is_first);
                let scope = tar.scope.member(count);
                let is_held = size <= SMALL_BYTES && !is_first;
                if !is_held || held_bytes > BYTES_SIDE_BY_SIDE {
                    notes.append(self.read(std::mem::take(&mut held), sink)?);
                    held_bytes = 0;
                }
                if is_held {
                    let mut content = Vec::new();
                    stream.read_to_end(&mut content)?;
                    let origin = Origin::Unpacked(Box::new(Cursor::new(content)));
                    held.push((member_of(tar, name, Some(size), origin).among_others(), scope));
                    held_bytes += size + 4096;
                } else {
                    let source =
                        member_of(tar, name, None, Origin::Unpacked(stream)).among_others();
                    notes.append(self.read_source(source, &scope, sink)?);
                }
                Ok(())
            },
        )?;
        notes.append(self.read(held, sink)?);
        Ok(notes)
    }

    #[cfg(not(feature = "tar"))]
    fn read_tar(self, _: Bytes<'_>, _: &Document<'_>, _: Sink<'_>) -> Result<Notes> {
        Err(Error::missing_feature("tar", "tar"))
    }
}

/// The file at `path`, or the files under the folder there that may hold RDF, in name order.
pub fn sources_at(path: &Path) -> Result<Vec<Source<'static>>> {
    let mut sources = folder::files_at(path)?;
    if path.is_dir() {
        sources =
            Reader::new(&Options::default(), &Meter::default()).start_at_first_document(sources);
    }
    if sources.is_empty() {
        return Err(no_rdf_file("folder").in_file(&path.to_string_lossy()));
    }
    Ok(sources)
}

/// Whether the fault is one file's own. Damage is not, since more may have been lost than shows.
fn spares_other_files(error: &Error) -> bool {
    match error.kind {
        ErrorKind::Syntax | ErrorKind::Encoding | ErrorKind::Unsupported | ErrorKind::Limit => {
            !error.is_damage
        }
        ErrorKind::Io(kind) => {
            matches!(kind, io::ErrorKind::NotFound | io::ErrorKind::PermissionDenied)
        }
        _ => false,
    }
}

fn no_rdf_file(container: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the {container} holds no RDF file")).with_hint(
        "only files with an extension such as .nt, .ttl or .rdf are read, and .xml and .json files that are RDF; name a web page or any other file itself",
    )
}
