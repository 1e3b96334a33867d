//! The state that all ways of parsing a block share.

use rdfs_reasoner_store::{LocalId, Triple};

use super::context::Graph;
use super::fault::Fault;
use super::scanner::Scanner;
use crate::ErrorKind;
use crate::read::blocks::Block;
use crate::read::document::Document;
use crate::read::skipped::MOST_WARNINGS;

/// The state of parsing a block.
pub(super) struct Parser<'a> {
    pub scanner: Scanner<'a>,
    pub document: &'a Document<'a>,
    pub block: &'a Block,
    /// The prefixes that the block has declared, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// Where the block had bytes that are not UTF-8, ascending.
    pub bad_bytes: &'a [usize],
    /// How many statements lenient reading has left out.
    pub skipped: u64,
    /// Why the first few of those were left out, in the order of the text.
    pub faults: Vec<Fault>,
    /// The byte at which each triple stands, if the caller tracks lines.
    pub positions: Vec<(Triple, usize)>,
}

impl Parser<'_> {
    pub fn is_lenient(&self) -> bool {
        self.document.is_lenient()
    }

    /// The name of the graph that statements now go into, or `None` for the default graph.
    pub fn current_graph(&mut self) -> Option<LocalId> {
        match &self.scanner.context.graph {
            Graph::Named(name) => Some(self.scanner.terms.batch.intern(name)),
            _ => None,
        }
    }

    /// Notes that a statement is left out, or gives the fault back if that is not allowed.
    pub fn skip(&mut self, fault: Fault) -> Result<(), Fault> {
        if !self.is_lenient() || fault.error.kind == ErrorKind::Limit {
            return Err(fault);
        }
        self.skipped += 1;
        // Statements for `rio` are parsed after the others, so faults come out of order.
        let at = self.faults.partition_point(|other| other.span.start <= fault.span.start);
        self.faults.insert(at, fault);
        self.faults.truncate(MOST_WARNINGS);
        Ok(())
    }
}
