//! Runs `oxjsonld`.

use std::sync::{Arc, Mutex};

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument, JsonLdSyntaxError};
use oxrdf::{GraphNameRef, Quad, TermRef};

use super::json::{closed, survey, tokens};
use crate::read::{Document, decode, vet};
use crate::{Error, ErrorKind, Prefixes, Result, iri};

/// How many bytes may be parsed in all to find where an error is.
const MOST_SEARCHED_BYTES: usize = 200 << 20;
/// Nesting that any thread's stack holds.
const SHALLOW: usize = 12;
/// Enough for a build without optimization.
const STACK_BYTES_A_LEVEL: usize = 256 << 10;

/// The library recurses on nesting, with frames too large for an ordinary thread.
pub fn with_stack_for<T: Send>(depth: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if depth <= SHALLOW {
        return work();
    }
    std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(depth * STACK_BYTES_A_LEVEL);
        thread
            .spawn_scoped(threads, work)?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub fn parse(text: &str, document: &Document<'_>, add: &mut dyn FnMut(&Quad)) -> Result<Prefixes> {
    // The library's own checks drop a statement with a frowned-on term, and say nothing.
    let prefixes = parse_with(JsonLdParser::new().lenient(), text, document, &mut |quad| {
        check(quad, document.is_strict()).map(|()| add(quad))
    })?;
    if document.is_strict() {
        parse_with(JsonLdParser::new(), text, document, &mut |_| Ok(()))?;
    }
    Ok(prefixes)
}

fn parse_with(
    parser: JsonLdParser,
    text: &str,
    document: &Document<'_>,
    add: &mut dyn FnMut(&Quad) -> Result<()>,
) -> Result<Prefixes> {
    let with_base =
        document.base.as_ref().and_then(|base| parser.clone().with_base_iri(base.as_str()).ok());
    // The library keeps only the text of a loader's error.
    let (contexts, failure) = (document.options.contexts.clone(), Arc::new(Mutex::new(None)));
    let noted = failure.clone();
    let mut quads =
        with_base.unwrap_or(parser).for_slice(text).with_load_document_callback(move |url, _| {
            let loaded = contexts
                .get(url)
                .ok_or_else(|| missing_context(url))
                .and_then(|path| load_context(path));
            let document = loaded.map_err(|error| {
                if let Ok(mut noted) = noted.lock() {
                    noted.get_or_insert(error);
                }
                "no context"
            })?;
            Ok(JsonLdRemoteDocument { document, document_url: url.into() })
        });
    for quad in quads.by_ref() {
        let failure = || failure.lock().ok()?.take();
        add(&quad.map_err(|error| failure().unwrap_or_else(|| refusal(&error, text)))?)?;
    }
    let (mut prefixes, mut declared) = (Prefixes::default(), Vec::from_iter(quads.prefixes()));
    declared.sort_unstable();
    declared.into_iter().for_each(|(name, namespace)| prefixes.declare(name, namespace));
    Ok(prefixes)
}

fn missing_context(url: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("the context {url} is remote, and nothing is fetched"),
    )
    .with_hint(format!("download it, and pass --context {url}=FILE"))
}

fn load_context(path: &std::path::Path) -> Result<Vec<u8>> {
    let load = || {
        let bytes = std::fs::read(path)?;
        let text = decode::utf8(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes))?;
        survey(text).map(|_| text.into())
    };
    load().map_err(|error: Error| error.in_file(&path.to_string_lossy()))
}

fn refusal(error: &JsonLdSyntaxError, text: &str) -> Error {
    let message = error.to_string();
    match error.location() {
        Some(at) => Error::syntax(message.split_once(": ").map_or(&*message, |(_, why)| why))
            .with_hint("mend the JSON, or check that the file is complete")
            .at(text.as_bytes(), at.start.offset as usize..at.end.offset as usize),
        None => Error::syntax(message).with_hint("mend the JSON-LD"),
    }
}

/// Whether a key stands for no IRI, or for a blank node, and so is no RDF predicate.
pub fn is_unmapped(key: &str) -> bool {
    !iri::has_scheme(key)
}

fn check(quad: &Quad, is_strict: bool) -> Result<()> {
    if is_unmapped(quad.predicate.as_str()) {
        return Ok(());
    }
    let graph = match quad.graph_name.as_ref() {
        GraphNameRef::NamedNode(name) => Some(name.into()),
        _ => None,
    };
    let terms =
        [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()];
    for term in terms.into_iter().chain(graph) {
        match term {
            TermRef::NamedNode(node) => drop(vet::iri(node.as_str(), None, is_strict)?),
            TermRef::Literal(literal) => match literal.language() {
                Some(tag) => vet::language(tag, is_strict)?,
                None => vet::datatype(
                    &vet::iri(literal.datatype().as_str(), None, is_strict)?,
                    is_strict,
                )?,
            },
            _ => {}
        }
    }
    Ok(())
}

/// The library gives no position for an error in well-formed JSON. So this searches for the
/// shortest start of the document that, with its brackets closed, fails in the same way.
pub fn locate(error: Error, text: &str, document: &Document<'_>) -> Error {
    if error.place.is_some() || error.file.is_some() {
        return error;
    }
    let is_value_end = |at: &usize| matches!(text.as_bytes()[*at], b',' | b']' | b'}');
    let cuts: Vec<usize> = tokens(text).map(|span| span.start).filter(is_value_end).collect();
    let mut searched = 0;
    let first = cuts.partition_point(|&cut| {
        searched += cut;
        let fails = || {
            parse(&closed(&text[..cut]), document, &mut |_| {})
                .is_err_and(|it| it.message == error.message)
        };
        searched <= MOST_SEARCHED_BYTES && !fails()
    });
    let before = &text[..cuts.get(first).copied().unwrap_or(text.len())];
    let end = before.trim_ascii_end().len();
    let start = tokens(before)
        .last()
        .filter(|span| span.end == end)
        .map_or(end.saturating_sub(1), |span| span.start);
    error.at(text.as_bytes(), start..end)
}
