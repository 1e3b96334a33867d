//! Reads a file of rules in [Notation3](https://w3c.github.io/N3/spec/).
//!
//! The file is read one statement at a time, in three steps.
//!
//! | step | module |
//! | --- | --- |
//! | cut a statement into terms and punctuation, and apply the directives | `scanner` |
//! | let `oxttl` arrange the terms into triples and formulas | `grammar` |
//! | take those as rules or as plain triples, or refuse them | `meaning` |
//!
//! `statement` has what the steps hand to each other, and `rule` has the result.

mod grammar;
mod meaning;
mod rule;
mod scanner;
mod statement;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::sync::Arc;

use rdfs_reasoner_store::Batch;

pub use self::rule::{Builtin, Rule, RuleFile, Term};
use self::scanner::Scanner;
use super::context::{Context, Graph, Syntax};
use super::fault::Fault;
use crate::iri::Base;
use crate::limits::{self, MOST_BYTES};
use crate::place::count_lines;
use crate::read::bytes::Bytes;
use crate::read::decode::{self, Declaration};
use crate::read::options::{Options, Strictness};
use crate::read::source::Source;
use crate::read::terms::Terms;
use crate::read::unpack::{self, Content};
use crate::{Error, ErrorKind, Meter, Result, Scope};

const CHUNK_BYTES: u64 = 1 << 20;

/// Reads the rules and the plain triples of a file. The blank nodes of the latter are in `scope`.
///
/// The base, the encoding and strict reading apply as they do to Turtle. The format is always
/// Notation3. Lenient reading skips nothing, since one missing rule can change the whole closure.
pub fn read(source: Source<'_>, scope: &Scope, options: &Options) -> Result<RuleFile> {
    let name = source.name().to_owned();
    let file = source.open(&Meter::default(), |bytes, iri| {
        let text = whole_text(bytes, &name, options)?;
        let context = Context {
            syntax: Syntax::Turtle,
            allows_graphs: false,
            base: options.base.clone().or_else(|| iri.map(Base::parse_unchecked)).map(Arc::new),
            prefixes: Arc::default(),
            graph: Graph::Outside,
        };
        let is_strict = options.strictness == Strictness::Strict;
        parse(Scanner::new(decode::utf8(&text)?, context, is_strict), scope).map_err(|fault| {
            let error = fault.error.with_hint("mend this statement; a rule is `{ … } => { … } .`");
            error.at(&text, fault.span)
        })
    });
    let mut file = file.map_err(|error| error.in_file(&name))?;
    file.triples.lines.document = name;
    Ok(file)
}

/// The file's content, decompressed and decoded.
fn whole_text(bytes: Bytes<'_>, name: &str, options: &Options) -> Result<Vec<u8>> {
    let (Content::Text, bytes) = unpack::decompress(bytes, name, &mut 0)? else {
        return Err(Error::new(ErrorKind::Unsupported, "an archive is not a file of rules")
            .with_hint("unpack it, and name each file of rules"));
    };
    let mut stream =
        decode::to_utf8(bytes, options.chosen_encoding(true), Declaration::None)?.into_stream();
    let mut text = Vec::new();
    let mut line_start = 0;
    loop {
        let chunk_start = text.len();
        let length = stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut text)?;
        let chunk = &text[chunk_start..];
        let line_end = chunk_start + memchr::memchr2(b'\n', b'\r', chunk).unwrap_or(length);
        if line_end - line_start > MOST_BYTES {
            return Err(limits::too_long("line").at(&text, line_start..line_start + 1));
        }
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', chunk) {
            line_start = chunk_start + at + 1;
        }
        if (length as u64) < CHUNK_BYTES {
            return Ok(text);
        }
    }
}

fn parse(mut scanner: Scanner<'_>, scope: &Scope) -> Result<RuleFile, Fault> {
    let mut rules = Vec::new();
    let mut terms = Terms::new(scope.clone(), 0, Batch::default());
    // The lines are counted from one statement to the next, so that each byte is counted once.
    let (mut line, mut counted) = (1, 0);
    while let Some(statement) = scanner.next_statement()? {
        let start = statement.span(0).start;
        line += count_lines(&statement.text.as_bytes()[counted..start]);
        counted = start;
        // This comes first: the rule around such a built-in often looks wrong only because of it.
        meaning::refuse_other_builtins(&statement)?;
        let parsed = grammar::parse(&statement)?;
        let mark = terms.batch.mark();
        meaning::add(&statement, &parsed, line, &mut rules, &mut terms)?;
        terms.batch.set_line_since(mark, line);
    }
    Ok(RuleFile { rules, triples: terms.take_batch(), prefixes: scanner.prefixes })
}
