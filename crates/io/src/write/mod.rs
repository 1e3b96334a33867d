//! From statements to bytes. All that a format cannot hold is found before the first byte goes out.

mod file;
#[cfg(feature = "jsonld")]
mod jsonld;
mod lines;
mod ordered;
#[cfg(feature = "rdfxml")]
mod rdfxml;
mod sort;
mod terse_term;
mod turtle;
mod unchecked;

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use rdfs_reasoner_store::{Dictionary, Quad, Statements};

pub use self::terse_term::terse;
use crate::codec::{self, Codec, Output};
use crate::meter::Metered;
use crate::{Error, ErrorKind, Format, Meter, Prefixes, Result};

pub struct Writer<'a> {
    pub dictionary: &'a Dictionary,
    pub statements: Statements<'a>,
    pub prefixes: &'a Prefixes,
    /// By default the file's name decides, and then whether there are named graphs.
    pub format: Option<Format>,
    pub sorts: bool,
    /// Whether blank nodes need their labels, because other statements about them are elsewhere.
    pub keeps_labels: bool,
    /// Whether some terms came from a caller, and so may be ones that no syntax has.
    pub has_unchecked_terms: bool,
    /// Counts the bytes written, before compression.
    pub meter: &'a Meter,
}

/// Writes a document that is known to be writable.
type Job<'a> = Box<dyn FnMut(Output<'_>) -> io::Result<()> + 'a>;

impl<'a> Writer<'a> {
    pub fn write(self, mut output: impl Write + Send) -> Result<()> {
        let meter = self.meter;
        run(self.prepare()?, None, meter, &mut output)
    }

    /// Replaces the file, all at once or not at all. Its name gives the format and compression.
    pub fn write_path(mut self, path: &Path) -> Result<()> {
        let name = path.to_string_lossy();
        self.format = self.format.or(Format::from_file_name(&name));
        let (meter, codec) = (self.meter, codec::split_name(&name).1);
        let written = check_path(path)
            .and_then(|()| self.prepare())
            .and_then(|job| file::replace(path, |output| run(job, codec, meter, output)));
        written.map_err(|error| error.in_file(&name))
    }

    fn prepare(self) -> Result<Job<'a>> {
        let (dictionary, graph) = (self.dictionary, self.statements.named_graph());
        let format =
            self.format.unwrap_or(if graph.is_some() { Format::NQuads } else { Format::NTriples });
        if let Some(graph) = graph.filter(|_| !format.has_graphs()) {
            let message = format!(
                "{} cannot hold the named graph {}",
                format.title(),
                dictionary.to_string(graph)
            );
            let hint = "drop the graph names with --graphs merge, or write TriG or N-Quads";
            return Err(Error::new(ErrorKind::Unwritable, message).with_hint(hint));
        }
        if self.has_unchecked_terms {
            unchecked::check(&self.statements, dictionary)?;
        }
        match format {
            Format::NTriples | Format::NQuads if self.sorts => {
                let quads = vec![Cow::Owned(sort::by_line(self.statements.to_vec(), dictionary))];
                Ok(lines::prepare(Statements { tables: Vec::new(), quads }, dictionary))
            }
            Format::NTriples | Format::NQuads => Ok(lines::prepare(self.statements, dictionary)),
            Format::Turtle | Format::TriG => {
                Ok(turtle::prepare(self.grouped(), dictionary, self.prefixes, self.keeps_labels))
            }
            #[cfg(feature = "rdfxml")]
            Format::RdfXml => rdfxml::prepare(self.grouped(), dictionary, self.prefixes),
            #[cfg(not(feature = "rdfxml"))]
            Format::RdfXml => Err(Error::missing_feature("RDF/XML", "rdfxml")),
            #[cfg(feature = "jsonld")]
            Format::JsonLd => jsonld::prepare(self.grouped(), dictionary),
            #[cfg(not(feature = "jsonld"))]
            Format::JsonLd => Err(Error::missing_feature("JSON-LD", "jsonld")),
        }
    }

    fn grouped(&self) -> Vec<Quad> {
        sort::by_subject(self.statements.to_vec(), self.sorts.then_some(self.dictionary))
    }
}

/// Finds the mistakes in an output path that need no writing to be found.
pub fn check_path(path: &Path) -> Result<()> {
    let name = path.to_string_lossy();
    let other = ["zip", "7z", "br", "lz4", "lzma", "rar", "tar", "tgz", "hdt"]
        .into_iter()
        .find(|it| crate::format::has_extension(&name, it));
    let error = if let Some(extension) = other {
        Error::new(ErrorKind::InvalidOption, format!(".{extension} files cannot be written"))
            .with_hint("end the name with .gz, .zst, .bz2 or .xz")
    } else if path.is_dir() {
        Error::new(ErrorKind::InvalidOption, "this is a folder").with_hint("name a file to write")
    } else if let Err(error) = file::folder_of(path).metadata() {
        Error::from(error)
    } else {
        return Ok(());
    };
    Err(error.in_file(&name))
}

fn run(mut job: Job<'_>, codec: Option<&Codec>, meter: &Meter, output: Output<'_>) -> Result<()> {
    let mut content = |output: Output<'_>| job(&mut Metered(output, meter.clone()));
    match codec {
        Some(codec) => codec.compress(output, &mut content)?,
        None => content(output)?,
    }
    Ok(output.flush()?)
}

/// This much text is worth a system call.
const SPILL_BYTES: usize = 1 << 16;

/// Writes what `buffer` has gathered, once that is enough.
fn spill(buffer: &mut Vec<u8>, output: Output<'_>) -> io::Result<()> {
    if buffer.len() >= SPILL_BYTES {
        output.write_all(buffer)?;
        buffer.clear();
    }
    Ok(())
}
