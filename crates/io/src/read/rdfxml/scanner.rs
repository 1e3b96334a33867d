//! A fast path for top-level elements as programs write them.
//!
//! It takes only what it is sure of, and gives `None` for all else, errors among it. It makes the
//! grammar's statements, and numbers the nodes without a name in the grammar's order.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use oxrdf::{LiteralRef, NamedNodeRef};
use rdfs_reasoner_store::vocab::{self, FIRST, NIL, RDF, REST, TYPE};
use rdfs_reasoner_store::{Id, LocalId, canonical};

use super::attributes::Inherited;
use crate::iri::{self, Base};
use crate::prefixes::PrefixName;
use crate::read::document::Document;
use crate::read::terms::Terms;
use crate::read::xml::{Element, Events, character, check_characters};
use crate::xml::{ITS, is_syntax_name};
use crate::{Prefixes, names};

/// The scanner calls itself for each level.
const MOST_DEPTH: usize = 64;
/// Namespaces are looked up one by one among those that the open elements declare.
const MOST_DECLARATIONS: usize = 32;

/// What the prolog and the root give to all top-level elements.
pub(super) struct Frame {
    namespaces: HashMap<PrefixName, String>,
    /// The entities whose text has no markup or reference in it.
    entities: HashMap<String, String>,
    base: Option<Base>,
    language: Option<String>,
}

impl Frame {
    pub fn new(root: &Element, events: &Events<'_>, document: &Document<'_>) -> Option<Self> {
        let mut scope =
            Inherited { base: document.base.clone().map(Into::into), ..Inherited::default() };
        scope.enter(&root.attributes, false).ok()?;
        if root.attributes.iter().any(|(name, _)| &*name.namespace == ITS) {
            return None;
        }
        let usable = root.declarations.iter().filter(|(prefix, it)| is_declaration(prefix, it));
        Some(Self {
            namespaces: usable
                .map(|(prefix, it)| (prefix.as_str().into(), it.to_string()))
                .collect(),
            entities: events.plain_entities()?,
            base: scope.base.as_deref().cloned(),
            language: scope.language.as_deref().map(Into::into),
        })
    }
}

/// Whether the fast path can use this namespace declaration as it is written.
fn is_declaration(prefix: &str, namespace: &str) -> bool {
    let is_reserved = prefix.get(..3).is_some_and(|it| it.eq_ignore_ascii_case("xml"));
    !is_reserved && iri::has_scheme(namespace) && canonical::is_plain_iri(namespace)
}

/// A start tag.
#[derive(Default)]
struct Tag<'a> {
    name: &'a str,
    is_empty: bool,
    /// How many declarations were in scope before it.
    outer_declarations: usize,
    language: Option<&'a str>,
    /// The local name and the value of its one attribute of RDF's, as written.
    attribute: Option<(&'a str, &'a str)>,
}

pub(super) struct Scanner<'a> {
    frame: &'a Frame,
    rest: &'a str,
    /// The prefixes and namespaces that the open elements declare, the innermost last.
    declarations: Vec<(&'a str, &'a str)>,
    /// All declarations so far, so that each is checked only once.
    declared: HashSet<(&'a str, &'a str)>,
    pub terms: Terms,
    pub prefixes: Prefixes,
    /// How much more text entities may give.
    pub allowance: usize,
}

impl<'a> Scanner<'a> {
    pub fn scan(text: &'a [u8], frame: &'a Frame, terms: Terms, allowance: usize) -> Option<Self> {
        let rest = check_characters(text).ok()?;
        let (declarations, declared, prefixes) = Default::default();
        let mut scanner = Self { frame, rest, declarations, declared, terms, prefixes, allowance };
        while scanner.has_element()? {
            scanner.node(frame.language.as_deref(), 0, &mut |_, _| {})?;
        }
        scanner.rest.is_empty().then_some(scanner)
    }

    /// Steps over white space and comments, and tells whether a start tag comes next.
    fn has_element(&mut self) -> Option<bool> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            match self.rest.as_bytes() {
                [b'<', b'!', ..] => {
                    let comment =
                        self.rest.strip_prefix("<!--").filter(|it| !it.starts_with(['>', '-']))?;
                    self.rest = &comment[memchr::memmem::find(comment.as_bytes(), b"-->")? + 3..];
                }
                [b'<', b'/', ..] | [] => return Some(false),
                [b'<', ..] => return Some(true),
                _ => return None,
            }
        }
    }

    /// `attach` is called as soon as the node is known.
    fn node(
        &mut self,
        language: Option<&'a str>,
        depth: usize,
        attach: &mut dyn FnMut(&mut Self, LocalId),
    ) -> Option<()> {
        let tag = self.start_tag(language).filter(|_| depth < MOST_DEPTH)?;
        let subject = match tag.attribute {
            None => self.terms.anonymous(),
            Some(("about", iri)) => self.iri(iri)?,
            Some(("ID", id)) if names::is_xml_name(id) => self.iri(&format!("#{id}"))?,
            Some(("nodeID", label)) if names::is_xml_name(label) => self.terms.any_blank(label),
            Some(_) => return None,
        };
        attach(self, subject);
        let name = self.expand(tag.name)?;
        if name != (RDF, "Description") {
            let class = self.name(name)?;
            self.emit_built_in(subject, TYPE, class);
        }
        self.properties(subject, &tag, depth)?;
        self.end_tag(&tag)
    }

    fn properties(&mut self, subject: LocalId, parent: &Tag<'a>, depth: usize) -> Option<()> {
        let mut items = 0;
        while !parent.is_empty && self.has_element()? {
            let tag = self.start_tag(parent.language).filter(|_| depth < MOST_DEPTH)?;
            let predicate = match self.expand(tag.name)? {
                (RDF, "li") => {
                    items += 1;
                    self.terms.iri(&format!("{RDF}_{items}"))
                }
                name => self.name(name)?,
            };
            self.value(subject, predicate, &tag, depth + 1)?;
            self.end_tag(&tag)?;
        }
        Some(())
    }

    fn value(
        &mut self,
        subject: LocalId,
        predicate: LocalId,
        tag: &Tag<'a>,
        depth: usize,
    ) -> Option<()> {
        let add =
            |this: &mut Self, object| this.terms.batch.triples.push([subject, predicate, object]);
        let object = match tag.attribute {
            Some(("resource", iri)) => self.iri(iri)?,
            Some(("nodeID", label)) if names::is_xml_name(label) => self.terms.any_blank(label),
            Some(("parseType", "Resource")) => {
                let object = self.terms.anonymous();
                add(self, object);
                return self.properties(object, tag, depth);
            }
            Some(("parseType", "Collection")) => return self.collection(add, tag, depth),
            Some(("datatype", iri)) => {
                let (iri, text) = (self.attribute_value(iri)?, self.text(tag)?);
                let datatype = iri::resolve(&iri, self.frame.base.as_ref()).ok()?;
                self.terms.literal(LiteralRef::new_typed_literal(
                    &text,
                    NamedNodeRef::new_unchecked(&datatype),
                ))
            }
            Some(_) => return None,
            None => match self.rest.trim_ascii_start().as_bytes() {
                [b'<', next, ..] if !tag.is_empty && *next != b'/' => {
                    self.rest = self.rest.trim_ascii_start();
                    return self.node(tag.language, depth, &mut { add });
                }
                _ => match (self.text(tag)?, tag.language) {
                    (text, None) => self.terms.literal(LiteralRef::new_simple_literal(&text)),
                    (text, Some(tag)) if names::is_language_tag(tag) => self
                        .terms
                        .literal(LiteralRef::new_language_tagged_literal_unchecked(&text, tag)),
                    _ => return None,
                },
            },
        };
        add(self, object);
        Some(())
    }

    /// `add` is given the first cell.
    fn collection(
        &mut self,
        add: impl Fn(&mut Self, LocalId),
        tag: &Tag<'a>,
        depth: usize,
    ) -> Option<()> {
        let mut last = None;
        let mut link = |this: &mut Self, next| match last.replace(next) {
            Some(cell) => this.emit_built_in(cell, REST, next),
            None => add(this, next),
        };
        while !tag.is_empty && self.has_element()? {
            self.node(tag.language, depth, &mut |this, item| {
                let cell = this.terms.anonymous();
                link(this, cell);
                this.emit_built_in(cell, FIRST, item);
            })?;
        }
        let nil = self.terms.iri(vocab::iri(NIL));
        link(self, nil);
        Some(())
    }

    fn start_tag(&mut self, language: Option<&'a str>) -> Option<Tag<'a>> {
        self.rest = &self.rest[1..];
        let (name, outer_declarations) = (self.word(), self.declarations.len());
        let mut tag = Tag { name, language, outer_declarations, ..Tag::default() };
        let (mut attribute, mut has_language) = (None, false);
        loop {
            let has_space = self.rest.as_bytes().first()?.is_ascii_whitespace();
            self.rest = self.rest.trim_ascii_start();
            tag.is_empty = self.rest.starts_with("/>");
            if tag.is_empty || self.rest.starts_with('>') {
                self.rest = &self.rest[1 + usize::from(tag.is_empty)..];
                break;
            }
            let (name, value) = self.attribute().filter(|_| has_space)?;
            match name.strip_prefix("xmlns") {
                // `PrefixName` says why this stays a slice of the input.
                Some(empty @ "") => self.declare(empty, value, &tag)?,
                Some(rest) => self.declare(
                    rest.strip_prefix(':').filter(|it| names::is_xml_name(it))?,
                    value,
                    &tag,
                )?,
                None if name == "xml:lang"
                    && !has_language
                    && (value.is_empty() || names::is_language_tag(value)) =>
                {
                    (tag.language, has_language) = (Some(value).filter(|it| !it.is_empty()), true);
                }
                None if attribute.is_none() && name.contains(':') => {
                    attribute = Some((name, value))
                }
                None => return None,
            }
        }
        if let Some((name, value)) = attribute {
            let (_, local) = self.expand(name).filter(|(namespace, _)| *namespace == RDF)?;
            tag.attribute = Some((local, value));
        }
        Some(tag)
    }

    fn end_tag(&mut self, tag: &Tag<'a>) -> Option<()> {
        self.declarations.truncate(tag.outer_declarations);
        if !tag.is_empty {
            let rest = self.rest.trim_ascii_start().strip_prefix("</")?;
            self.rest = rest.strip_prefix(tag.name)?.strip_prefix('>')?;
        }
        Some(())
    }

    /// A name in ASCII, with any colons.
    fn word(&mut self) -> &'a str {
        const IS_IN_NAME: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0_u8);
            while byte.is_ascii() {
                table[byte as usize] =
                    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':');
                byte += 1;
            }
            table
        };
        let is_in_name = |&byte: &u8| IS_IN_NAME[usize::from(byte)];
        let word;
        (word, self.rest) = self.rest.split_at(self.rest.bytes().take_while(is_in_name).count());
        word
    }

    fn attribute(&mut self) -> Option<(&'a str, &'a str)> {
        let name = self.word();
        let [b'=', quote @ (b'"' | b'\''), rest @ ..] = self.rest.as_bytes() else { return None };
        let end = 2 + memchr::memchr(*quote, rest)?;
        let value = &self.rest[2..end];
        self.rest = &self.rest[end + 1..];
        Some((name, value))
    }

    fn declare(&mut self, prefix: &'a str, namespace: &'a str, tag: &Tag<'a>) -> Option<()> {
        let is_repeat = self.declarations[tag.outer_declarations..].iter().any(|it| it.0 == prefix);
        if is_repeat || self.declarations.len() == MOST_DECLARATIONS {
            return None;
        }
        if self.declared.insert((prefix, namespace)) {
            if namespace.contains('&') || !is_declaration(prefix, namespace) {
                return None;
            }
            self.prefixes.declare(prefix, namespace);
        }
        self.declarations.push((prefix, namespace));
        Some(())
    }

    /// The namespace and the local name.
    fn expand(&self, name: &'a str) -> Option<(&'a str, &'a str)> {
        let (prefix, local) = match name.bytes().position(|byte| byte == b':') {
            Some(0) => return None,
            Some(at) => (&name[..at], &name[at + 1..]),
            // `PrefixName` says why this is a slice of the input.
            None => name.split_at(0),
        };
        let starts_well = |name: &str| {
            name.bytes().next().is_some_and(|it| it.is_ascii_alphabetic() || it == b'_')
        };
        if !starts_well(local)
            || local.bytes().any(|it| it == b':')
            || !prefix.is_empty() && !starts_well(prefix)
        {
            return None;
        }
        let own = self.declarations.iter().rev().find(|it| it.0 == prefix).map(|it| it.1);
        Some((own.or_else(|| Some(self.frame.namespaces.get(prefix)?))?, local))
    }

    fn name(&mut self, (namespace, local): (&str, &str)) -> Option<LocalId> {
        if namespace == RDF && is_syntax_name(local) {
            return None;
        }
        Some(self.terms.intern_with(|out| out.extend(["<", namespace, local, ">"])))
    }

    fn iri(&mut self, written: &str) -> Option<LocalId> {
        let reference = self.attribute_value(written)?;
        Some(self.terms.iri(&iri::resolve(&reference, self.frame.base.as_ref()).ok()?))
    }

    fn attribute_value<'t>(&mut self, written: &'t str) -> Option<Cow<'t, str>> {
        let is_odd =
            written.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'<'));
        if is_odd { None } else { self.unescape(written) }
    }

    /// The text of a property element, which its end tag must follow.
    fn text(&mut self, tag: &Tag<'a>) -> Option<Cow<'a, str>> {
        let length = if tag.is_empty { 0 } else { memchr::memchr(b'<', self.rest.as_bytes())? };
        let written;
        (written, self.rest) = self.rest.split_at(length);
        match memchr::memchr(b'\r', written.as_bytes()) {
            None => self.unescape(written),
            Some(_) => Some(
                self.unescape(&written.replace("\r\n", "\n").replace('\r', "\n"))?
                    .into_owned()
                    .into(),
            ),
        }
    }

    fn unescape<'t>(&mut self, written: &'t str) -> Option<Cow<'t, str>> {
        if memchr::memchr(b'&', written.as_bytes()).is_none() {
            return Some(written.into());
        }
        let mut parts = written.split('&');
        let mut text = String::from(parts.next()?);
        for part in parts {
            let (name, after) = part.split_once(';')?;
            if let Some(c) = character(name).ok()? {
                text.push(c);
            } else {
                let replacement = self.frame.entities.get(name)?;
                self.allowance = self.allowance.checked_sub(replacement.len())?;
                text.push_str(replacement);
            }
            text.push_str(after);
        }
        Some(text.into())
    }

    fn emit_built_in(&mut self, subject: LocalId, predicate: Id, object: LocalId) {
        let predicate = self.terms.iri(vocab::iri(predicate));
        self.terms.batch.triples.push([subject, predicate, object]);
    }
}
