//! Pieces that a cluster hands out, for the Spark front of the Python package.
//!
//! This module is not part of the public interface, and may change in any release.

use std::io::{BufRead, BufReader, Read};

use rdfs_reasoner_io::read::{Options, Reader, Source, decompressed};
use rdfs_reasoner_io::{self as rdf_io, Meter, Scope};
use rdfs_reasoner_store::{Batch, Statements};

use super::parcels;
pub use super::parcels::Bucket;
use super::piece::Piece;
use super::schema::{ByGraph, Schema};
use crate::{Error, Reasoner, Result, WriteOptions};

/// Whole lines of one N-Triples document.
#[derive(Debug)]
pub struct Lines<'a> {
    /// The document's name, for errors.
    pub file: &'a str,
    /// A number that scopes the blank nodes: the same for all lines of a document, and for no
    /// others. It is `None` for the one document whose labels are kept. The schema's documents are
    /// numbered from 0, so avoid small numbers.
    pub document: Option<u64>,
    /// The lines, as they are in the file.
    pub text: &'a [u8],
}

/// One process's copy of the closed schema.
pub struct Worker {
    schema: Schema,
}

impl Worker {
    /// Closes the reasoner's schema, together with the lines that [`Self::growth`] has given so far
    /// on any process.
    pub fn new(reasoner: Reasoner, growth: &str, options: &WriteOptions) -> Result<Self> {
        let mut schema = Schema::new(reasoner, options)?;
        schema.propose(growth)?;
        schema.grow()?;
        Ok(Self { schema })
    }

    /// One line for each schema triple that the piece adds.
    pub fn growth(&self, piece: &[Lines<'_>]) -> Result<String> {
        self.read(piece)?.growth()
    }

    /// The piece's own triples and those that follow from them, as one parcel for each bucket.
    pub fn saturate(&self, piece: &[Lines<'_>], buckets: usize) -> Result<Vec<Vec<u8>>> {
        let output = self.read(piece)?.saturate()?;
        Ok(parcels::pack([&output.asserted, &output.inferred], &output.dictionary, buckets))
    }

    /// The triples that follow from the schema, which no piece gives.
    pub fn own_triples(&self, buckets: usize) -> Vec<Vec<u8>> {
        let inferred = self.schema.statements(&ByGraph::new());
        parcels::pack([&Statements::default(), &inferred], &self.schema.dictionary, buckets)
    }

    fn read(&self, piece: &[Lines<'_>]) -> Result<Piece<'_>> {
        let mut batches = Vec::new();
        let mut options = Options::default();
        options.format = Some(rdf_io::Format::NTriples);
        let sources = piece.iter().map(|lines| {
            (
                Source::stream(lines.file, lines.text),
                lines.document.map_or_else(Scope::first, Scope::numbered),
            )
        });
        let sink = &mut |more: Vec<Batch>| {
            batches.extend(more);
            Ok(())
        };
        Reader::new(&options, &Meter::default()).read(sources.collect(), sink).map_err(Error)?;
        Piece::new(&batches, &self.schema)
    }
}

/// The lines of a compressed file, in pieces.
pub struct Unpacker {
    name: String,
    text: BufReader<Box<dyn Read + Send>>,
}

impl Unpacker {
    /// `name` is for errors.
    pub fn new(name: &str, file: impl Read + Send + 'static) -> Result<Self> {
        let text = decompressed(name, file).map_err(|error| Error(error.in_file(name)))?;
        Ok(Self { name: name.into(), text: BufReader::new(Box::new(text)) })
    }

    /// The next `bytes` bytes, and the rest of their last line. The result is empty at the end of
    /// the file.
    pub fn next_piece(&mut self, bytes: usize) -> Result<Vec<u8>> {
        let mut piece = Vec::new();
        let read = self.text.by_ref().take(bytes as u64).read_to_end(&mut piece);
        let read = read.and_then(|_| self.text.read_until(b'\n', &mut piece));
        read.map(|_| piece).map_err(|why| Error(rdf_io::Error::from(why).in_file(&self.name)))
    }
}
