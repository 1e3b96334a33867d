//! Pieces that a cluster hands out, for the Spark front of the Python package.
//!
//! This module is not part of the public interface, and may change in any release.

use rdfs_reasoner_io::read::{Options, Reader, Source};
use rdfs_reasoner_io::{self as rdf_io, Meter, Scope, write};
use rdfs_reasoner_store::{Batch, Dictionary, Statements};

use super::piece::Piece;
use super::schema::{ByGraph, Schema};
use crate::{Error, Reasoner, Result, WriteOptions};

/// Whole lines of one N-Triples document.
#[derive(Debug)]
pub struct Lines<'a> {
    /// For errors.
    pub file: &'a str,
    /// The same for all lines of a document, and for no others: it scopes the blank nodes. `None`
    /// for the one document whose labels are kept. The least numbers are those of the schema.
    pub document: Option<u64>,
    /// As they are in the file.
    pub text: &'a [u8],
}

/// One process's copy of the closed schema.
pub struct Worker {
    schema: Schema,
}

impl Worker {
    /// With the reasoner's rules and schema, and the lines that [`Self::growth`] has given so far.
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

    /// The piece's own triples, and those that follow, each as blocks of N-Triples.
    pub fn saturate(&self, piece: &[Lines<'_>]) -> Result<[Vec<Vec<u8>>; 2]> {
        let output = self.read(piece)?.saturate()?;
        Ok([&output.asserted, &output.inferred].map(|part| blocks(part, &output.dictionary)))
    }

    /// The triples that follow from the schema, which no piece gives.
    pub fn own_triples(&self) -> Vec<Vec<u8>> {
        blocks(&self.schema.statements(&ByGraph::new()), &self.schema.dictionary)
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

fn blocks(statements: &Statements<'_>, dictionary: &Dictionary) -> Vec<Vec<u8>> {
    let block = |chunk| {
        let mut text = Vec::new();
        write::push_lines(&chunk, dictionary, &mut text);
        text
    };
    statements.chunks(1 << 14).map(block).collect()
}
