//! Tells the `.xml` and `.json` files that are RDF from the many that are not.
//!
//! This looks at bytes that are not yet decoded, and forgives all faults. A broken file that is
//! something else is then passed over, and a broken one that is RDF gets its parser's error.

use super::bytes::Bytes;
use crate::format::has_extension;
use crate::limits::MOST_NESTING;
use crate::{Result, iri};

pub(super) fn is_rdf(bytes: &mut Bytes<'_>, name: &str) -> Result<bool> {
    if has_extension(name, "xml") {
        return is_rdf_xml(bytes);
    }
    let mut scanner = JsonScanner::default();
    bytes.look_ahead(|chunk| chunk.iter().any(|&byte| scanner.take(byte)))
}

#[cfg(feature = "rdfxml")]
fn is_rdf_xml(bytes: &mut Bytes<'_>) -> Result<bool> {
    use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

    /// How far into a file its root element may stand.
    const MOST_PROLOG_BYTES: usize = 16 << 20;
    let mut length = 4 << 10;
    loop {
        let head = bytes.peek(length)?;
        let unmarked = match head[..] {
            [b'<', 0, ..] => UTF_16LE,
            [0, b'<', ..] => UTF_16BE,
            _ => UTF_8,
        };
        let text = unmarked.decode(&head).0.replace(|c| !crate::names::is_xml_char(c), "");
        match super::rdfxml::has_rdf_root(&text) {
            Some(answer) => return Ok(answer),
            None if head.len() < length || length >= MOST_PROLOG_BYTES => {
                return Ok(text.contains("<rdf:RDF"));
            }
            None => length *= 8,
        }
    }
}

#[cfg(not(feature = "rdfxml"))]
fn is_rdf_xml(_: &mut Bytes<'_>) -> Result<bool> {
    Ok(false)
}

/// Takes JSON for JSON-LD if an object has `@context` and another key, or else if there is both a
/// keyword and an IRI as a key or a type. It looks only into the objects that JSON-LD would reach
/// without a context, so that a configuration file which quotes some JSON-LD is passed over.
#[derive(Default)]
struct JsonScanner {
    /// The open objects that count.
    objects: Vec<Object>,
    /// How many others are open inside those.
    ignored_depth: usize,
    /// The start of the last string.
    string: Vec<u8>,
    state: State,
    has_keyword: bool,
    has_iri: bool,
}

#[derive(Default)]
struct Object {
    has_context: bool,
    has_other_key: bool,
    key: Key,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Key {
    /// Nothing under it counts.
    #[default]
    Plain,
    Type,
    /// Any other keyword but `@context`, or an IRI.
    Followed,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Outside,
    InString,
    AfterBackslash,
}

impl JsonScanner {
    /// Returns whether it is now sure that this is JSON-LD.
    fn take(&mut self, byte: u8) -> bool {
        match (self.state, byte) {
            // With its zero bytes left out, ASCII text in UTF-16 reads as it does in UTF-8.
            (_, 0) => {}
            (State::InString, b'\\') => self.state = State::AfterBackslash,
            (State::InString, b'"') => {
                self.state = State::Outside;
                let is_type = self.ignored_depth == 0
                    && self.objects.last().is_some_and(|it| it.key == Key::Type);
                self.has_iri |= is_type && self.string_is_iri();
            }
            (State::InString | State::AfterBackslash, _) => {
                self.state = State::InString;
                if self.string.len() < 32 {
                    self.string.push(byte);
                }
            }
            (_, b'"') => {
                self.state = State::InString;
                self.string.clear();
            }
            (_, b'{') if self.counts_next_object() => self.objects.push(Object::default()),
            (_, b'{') => self.ignored_depth += 1,
            (_, b'}') if self.ignored_depth > 0 => self.ignored_depth -= 1,
            (_, b'}') => drop(self.objects.pop()),
            (_, b':') if self.ignored_depth == 0 => return self.take_key(),
            _ => {}
        }
        self.has_keyword && self.has_iri
    }

    fn counts_next_object(&self) -> bool {
        let is_followed = self.objects.last().is_none_or(|object| object.key == Key::Followed);
        self.ignored_depth == 0 && is_followed && self.objects.len() < MOST_NESTING
    }

    fn string_is_iri(&self) -> bool {
        iri::has_scheme(&String::from_utf8_lossy(&self.string))
    }

    fn take_key(&mut self) -> bool {
        let is_iri = self.string_is_iri();
        let Some(object) = self.objects.last_mut() else { return false };
        object.key = match &self.string[..] {
            b"@type" => Key::Type,
            b"@id" | b"@graph" | b"@value" | b"@list" | b"@set" | b"@reverse" | b"@included" => {
                Key::Followed
            }
            _ => Key::Plain,
        };
        self.has_keyword |= object.key != Key::Plain;
        if is_iri {
            (object.key, self.has_iri) = (Key::Followed, true);
        }
        let is_context = self.string == b"@context";
        object.has_context |= is_context;
        object.has_other_key |= !is_context;
        object.has_context && object.has_other_key || self.has_keyword && self.has_iri
    }
}
