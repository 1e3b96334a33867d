//! Runs `oxjsonld`.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument, JsonLdSyntaxError};
use oxrdf::{GraphNameRef, Quad, TermRef};

use super::json::{Survey, closed, survey, tokens};
use crate::read::document::Document;
use crate::read::{decode, validate};
use crate::{Error, ErrorKind, Prefixes, Result, Setting, iri, phrase};

/// How many bytes may be parsed in all to find where an error is.
const MOST_SEARCHED_BYTES: usize = 200 << 20;
/// Any thread has this much stack to spare.
const SPARE_STACK_BYTES: usize = 1 << 20;
const STACK_BYTES_A_LEVEL: usize = if cfg!(debug_assertions) { 256 << 10 } else { 32 << 10 };
const STACK_BYTES_A_CONTEXT_STRING: usize = if cfg!(debug_assertions) { 32 << 10 } else { 4 << 10 };
const MOST_CONTEXT_STRINGS: usize = 250_000;

/// The library recurses on nesting, and on terms that are defined by other terms.
pub fn with_stack_for<T: Send>(
    text: &Survey<'_>,
    document: &Document<'_>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let mut depth = text.depth;
    let mut strings = text.context_strings;
    // A context that cannot be loaded is an error only if it is used.
    for (_, (levels, count)) in
        document.options.contexts.values().filter_map(|path| load_context(path).ok())
    {
        (depth, strings) = (depth.max(text.depth + levels), strings.max(count));
    }
    if strings > MOST_CONTEXT_STRINGS {
        let message =
            format!("a context passes the limit of {MOST_CONTEXT_STRINGS} keys and values");
        return Err(
            Error::new(ErrorKind::Limit, message).with_hint("take out the terms that are not used")
        );
    }
    let bytes = depth * STACK_BYTES_A_LEVEL + strings * STACK_BYTES_A_CONTEXT_STRING;
    if bytes <= SPARE_STACK_BYTES {
        return work();
    }
    std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(bytes + SPARE_STACK_BYTES);
        thread
            .spawn_scoped(threads, work)?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub fn parse(text: &str, document: &Document<'_>, add: &mut dyn FnMut(&Quad)) -> Result<Prefixes> {
    let parse = AssertUnwindSafe(|| {
        // The library's own checks drop a statement with a frowned-on term, and say nothing.
        let prefixes = parse_with(JsonLdParser::new().lenient(), text, document, add)?;
        if document.is_strict() {
            parse_with(JsonLdParser::new(), text, document, &mut |_| {})?;
        }
        Ok(prefixes)
    });
    // It panics on some rare shapes, such as a list under a @graph container.
    std::panic::catch_unwind(parse).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Unsupported, "the JSON-LD parser cannot handle this construct")
            .with_hint("convert the file to N-Quads with another JSON-LD processor"))
    })
}

fn parse_with(
    parser: JsonLdParser,
    text: &str,
    document: &Document<'_>,
    add: &mut dyn FnMut(&Quad),
) -> Result<Prefixes> {
    let with_base =
        document.base.as_ref().and_then(|base| parser.clone().with_base_iri(base.as_str()).ok());
    // The library keeps only the text of a loader's error.
    let contexts = document.options.contexts.clone();
    let failure = Arc::new(Mutex::new(None));
    let noted = failure.clone();
    let mut quads =
        with_base.unwrap_or(parser).for_slice(text).with_load_document_callback(move |url, _| {
            let loaded = local_copy(url, &contexts).and_then(load_context).map(|(text, _)| text);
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
        add(&quad.map_err(|error| failure().unwrap_or_else(|| refusal(&error, text)))?);
    }
    let mut prefixes = Prefixes::default();
    let mut declared = Vec::from_iter(quads.prefixes());
    declared.sort_unstable();
    for (name, namespace) in declared {
        prefixes.declare(name, namespace);
    }
    Ok(prefixes)
}

/// A context may also be named as the document names it, relative to its own place.
fn local_copy<'a>(url: &str, contexts: &'a BTreeMap<String, PathBuf>) -> Result<&'a Path> {
    let is_tail = |(name, _): &(&String, _)| {
        url.strip_suffix(name.trim_start_matches("./")).is_some_and(|it| it.ends_with('/'))
    };
    let path = contexts.get(url).or_else(|| Some(contexts.iter().find(is_tail)?.1));
    path.map(PathBuf::as_path).ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            format!("the context {url} is another document, and none is ever fetched"),
        )
        .with_hint(phrase!["get a local copy, and pass ", (Setting::Context, url)])
    })
}

/// Its text, its depth, and the strings in it.
fn load_context(path: &Path) -> Result<(Vec<u8>, (usize, usize))> {
    let load = || {
        let bytes = std::fs::read(path)?;
        let text = decode::utf8(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes))?;
        survey(text).map(|it| (text.into(), (it.depth, it.context_strings)))
    };
    load().map_err(|error: Error| error.in_file(&path.to_string_lossy()))
}

fn refusal(error: &JsonLdSyntaxError, text: &str) -> Error {
    // `oxjsonld` gives the reason only as text, with the position in front of it if there is one.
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

pub fn check(quad: &Quad, is_strict: bool) -> Result<()> {
    let graph = match quad.graph_name.as_ref() {
        GraphNameRef::NamedNode(name) => Some(name.into()),
        _ => None,
    };
    let terms =
        [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()];
    for term in terms.into_iter().chain(graph) {
        match term {
            TermRef::NamedNode(node) => drop(validate::iri(node.as_str(), None, is_strict)?),
            TermRef::Literal(literal) => match literal.language() {
                Some(tag) => validate::language(tag, is_strict)?,
                None => validate::datatype(
                    &validate::iri(literal.datatype().as_str(), None, is_strict)?,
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
pub fn locate(error: Error, text: &str, read: impl Fn(&str) -> Result<()>) -> Error {
    if error.place.is_some() || error.file.is_some() {
        return error;
    }
    let is_value_end = |at: &usize| matches!(text.as_bytes()[*at], b',' | b']' | b'}');
    let cuts: Vec<usize> = tokens(text).map(|span| span.start).filter(is_value_end).collect();
    let mut searched = 0;
    let first = cuts.partition_point(|&cut| {
        searched += cut;
        // The library's errors have no identity other than their text.
        let fails = || read(&closed(&text[..cut])).is_err_and(|it| it.message == error.message);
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
