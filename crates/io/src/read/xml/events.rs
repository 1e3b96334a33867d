//! XML events with their line ends, references and names resolved. `quick_xml` finds the tokens.

use std::borrow::Cow;
use std::io::{BufRead, Cursor};

use compact_str::{CompactString, ToCompactString};
use quick_xml::Reader;
use quick_xml::errors::IllFormedError;
use quick_xml::events::{BytesStart, Event as Token};

use super::dtd::{Dtd, collapse_spaces};
use super::entities::{self, Target};
use super::namespaces::{Element, Namespaces};
use super::strict::{self, Place, SPACE, Strict};
use super::window::Window;
use crate::read::blocks::Blocks;
use crate::{Error, Prefixes, Result, names};

pub(in crate::read) enum Event {
    Start(Element),
    End,
    /// Perhaps only a part of an element's text.
    Text(CompactString),
    /// A comment or processing instruction, as markup.
    Aside(String),
    /// What stands between `<!DOCTYPE` and its `>`.
    Doctype(#[cfg_attr(not(feature = "html"), expect(dead_code))] String),
}

/// A pull parser for one XML document.
pub(in crate::read) struct Events<'a> {
    reader: Reader<Window<'a>>,
    /// An entity's text, while it is being read.
    entity: Option<Reader<Cursor<String>>>,
    buffer: Vec<u8>,
    dtd: Dtd,
    namespaces: Namespaces,
    has_root: bool,
    /// Present if all that is not well formed is to be refused, even where its meaning is plain.
    strict: Option<Strict>,
    has_failed: bool,
}

fn tokenizer<R: BufRead>(text: R) -> Reader<R> {
    let mut reader = Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    reader
}

impl<'a> Events<'a> {
    pub fn new(blocks: Blocks<'a>, is_strict: bool) -> Self {
        let reader = tokenizer(Window::new(blocks));
        let namespaces = Namespaces::new();
        Self {
            reader,
            entity: None,
            buffer: Vec::new(),
            dtd: Dtd::new(is_strict),
            namespaces,
            has_root: false,
            strict: is_strict.then(Strict::default),
            has_failed: false,
        }
    }

    /// The window on the document's text, unless the last event came from an entity.
    pub fn window(&mut self) -> Option<&mut Window<'a>> {
        self.entity.is_none().then(|| self.reader.get_mut())
    }

    /// How much of the limit on the expansion of entities has been used.
    pub fn expanded_bytes(&self) -> usize {
        self.dtd.entities.spent()
    }

    /// The entities whose text is plain. `None` if the DOCTYPE changes attributes too.
    pub fn plain_entities(&self) -> Option<hashbrown::HashMap<String, String>> {
        self.dtd.attributes.is_empty().then(|| self.dtd.entities.plain())
    }

    /// Uses up some of that limit.
    pub fn note_expanded(&mut self, bytes: usize) -> Result<()> {
        self.dtd.entities.spend(bytes)
    }

    pub fn prefixes(&mut self) -> &mut Prefixes {
        &mut self.namespaces.prefixes
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.namespaces.depth()
    }

    /// Whether the XML itself was at fault, so that no more of it can be read.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Declares an entity that an external DTD is known to have, unless the document has.
    #[cfg(feature = "html")]
    pub fn declare_entity(&mut self, name: &str, text: String) {
        self.dtd.entities.declare(name, text);
    }

    /// The line of the start tag that was the last event.
    pub fn line(&mut self) -> u64 {
        self.reader.get_mut().event_line()
    }

    #[cfg(feature = "html")]
    pub fn line_ends_in_tag(&self) -> u64 {
        crate::place::count_lines(self.reader.get_ref().event_text())
    }

    /// Points the error at the last event.
    pub fn locate(&self, error: Error) -> Error {
        let window = self.reader.get_ref();
        window.locate(error, window.event_start..window.position())
    }

    /// `None` at the end of a complete document.
    pub fn next(&mut self) -> Result<Option<Event>> {
        self.next_event().inspect_err(|_| self.has_failed = true)
    }

    fn next_event(&mut self) -> Result<Option<Event>> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let event = loop {
            buffer.clear();
            let token = self.token(&mut buffer)?;
            if let Some(strict) = &mut self.strict {
                let (window, is_in_entity) = (self.reader.get_ref(), self.entity.is_some());
                let place = Place {
                    window,
                    is_in_entity,
                    depth: self.namespaces.depth(),
                    has_root: self.has_root,
                };
                strict.check(&token, place)?;
            }
            if matches!(token, Token::Eof) && self.entity.take().is_none() {
                break self.end().map(|()| None);
            } else if let Some(event) = self.event(token)? {
                break Ok(Some(event));
            }
        };
        self.buffer = buffer;
        event
    }

    fn token<'b>(&mut self, buffer: &'b mut Vec<u8>) -> Result<Token<'b>> {
        if let Some(entity) = &mut self.entity {
            return entity.read_event_into(buffer).map_err(ill_formed);
        }
        let start = self.reader.get_ref().position();
        let before = std::mem::replace(&mut self.reader.get_mut().event_start, start);
        let token = self.reader.read_event_into(buffer);
        let window = self.reader.get_mut();
        if window.position() == start {
            // The end of an empty element is where its start is.
            window.event_start = before.max(window.first_position());
        }
        token.map_err(|error| window.take_failure().unwrap_or_else(|| ill_formed(error)))
    }

    fn end(&self) -> Result<()> {
        if self.namespaces.depth() == 0 {
            return Ok(());
        }
        let error = cut_short("the file ends before all its elements are closed");
        let window = self.reader.get_ref();
        Err(window.locate(error, window.position()..window.position()))
    }

    fn event(&mut self, token: Token<'_>) -> Result<Option<Event>> {
        Ok(Some(match token {
            Token::Start(start) | Token::Empty(start) => Event::Start(self.element(&start)?),
            Token::End(_) => {
                self.namespaces.close();
                Event::End
            }
            Token::Text(text) => Event::Text(self.with_line_feeds(&text).into()),
            Token::CData(text) => Event::Text(self.with_line_feeds(&text).into()),
            Token::Comment(text) => Event::Aside(format!("<!--{}-->", self.with_line_feeds(&text))),
            Token::PI(text) => Event::Aside(instruction(&self.with_line_feeds(&text))?),
            Token::GeneralRef(name) => match entities::character(&name)? {
                Some(c) => Event::Text(c.to_compact_string()),
                None => {
                    // With no other entity left in its text, one reader is enough at any depth.
                    // The tokenizer drops a byte-order mark at its start, so it gets one to drop.
                    let mut text = String::from('\u{FEFF}');
                    self.dtd.entities.expand(
                        &format!("&{};", &*name),
                        Target::Markup,
                        &mut text,
                    )?;
                    self.entity = Some(tokenizer(Cursor::new(text)));
                    return Ok(None);
                }
            },
            Token::DocType(_) if self.has_root => {
                return Err(Error::syntax("a DOCTYPE must come before the root element"));
            }
            Token::DocType(text) => {
                let doctype = self.with_line_feeds(&text).into_owned();
                self.dtd.read(&doctype)?;
                Event::Doctype(doctype)
            }
            Token::Decl(_) | Token::Eof => return Ok(None),
        }))
    }

    /// A carriage return in an entity came from a character reference, and stays.
    fn with_line_feeds<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.entity.is_none() && text.bytes().fold(false, |found, byte| found | (byte == b'\r'))
        {
            return text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        text.into()
    }

    fn element(&mut self, start: &BytesStart<'_>) -> Result<Element> {
        if std::mem::replace(&mut self.has_root, true) && self.namespaces.depth() == 0 {
            return Err(Error::syntax("there is a second root element here")
                .with_hint("XML files cannot be joined: name each of them instead"));
        }
        let name = start.name().0;
        let mut written = Vec::new();
        for attribute in start.attributes() {
            let attribute = attribute.map_err(|error| ill_formed(error.into()))?;
            let mut value = attribute.value;
            // Without a branch for each byte, this test runs on many at once.
            if value
                .bytes()
                .fold(false, |found, byte| found | (byte < b' ') | matches!(byte, b'&' | b'<'))
            {
                let mut expanded = String::new();
                self.dtd.entities.expand(
                    &self.with_line_feeds(&value),
                    Target::Attribute,
                    &mut expanded,
                )?;
                value = expanded.into();
            }
            written.push((attribute.key.0.into(), value));
        }
        self.apply_declarations(name, &mut written)?;
        let declarations = self.namespaces.open(&mut written);
        let mut attributes = Vec::with_capacity(written.len());
        for (name, value) in written {
            attributes.push((self.namespaces.resolve(&name, false)?, value.into_owned()));
        }
        let element =
            Element { name: self.namespaces.resolve(name, true)?, attributes, declarations };
        if self.strict.is_some() {
            strict::check_namespaces(&element)?;
        }
        Ok(element)
    }

    /// Adds the defaults that the DOCTYPE gives the element, and collapses spaces where it says so.
    fn apply_declarations(
        &mut self,
        element: &str,
        written: &mut Vec<(Cow<'_, str>, Cow<'_, str>)>,
    ) -> Result<()> {
        for declared in self.dtd.attributes.get(element).into_iter().flatten() {
            // Defaults multiply text as entities do.
            self.dtd
                .entities
                .spend(declared.default.as_ref().map_or(0, String::len) + written.len() / 8)?;
            match written.iter_mut().find(|(name, _)| *name == declared.name) {
                Some((_, value)) if declared.is_tokens => *value = collapse_spaces(value).into(),
                Some(_) => {}
                None => {
                    if let Some(default) = &declared.default {
                        written.push((declared.name.clone().into(), default.clone().into()));
                    }
                }
            }
        }
        Ok(())
    }
}

fn cut_short(message: &str) -> Error {
    Error::syntax(message).with_hint("it may be cut short: download or copy it again")
}

fn ill_formed(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::IllFormed(IllFormedError::UnclosedReference) => {
            entities::lone_ampersand()
        }
        quick_xml::Error::IllFormed(why) => {
            Error::syntax(why.to_string()).with_hint("mend the XML")
        }
        quick_xml::Error::Syntax(why) => cut_short(&why.to_string()),
        other => Error::syntax(other.to_string()).with_hint("mend the XML"),
    }
}

/// The processing instruction that has `text` between `<?` and `?>`, as canonical XML writes it.
fn instruction(text: &str) -> Result<String> {
    let (target, data) = text.split_once(SPACE).unwrap_or((text, ""));
    if !target.split(':').all(names::is_xml_name) {
        let error = Error::syntax("this processing instruction does not start with a name");
        return Err(error.with_hint("write it as <?name text?>, or remove it"));
    }
    Ok(match data.trim_start_matches(SPACE) {
        "" => format!("<?{target}?>"),
        data => format!("<?{target} {data}?>"),
    })
}
