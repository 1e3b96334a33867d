//! JSON text, with an index of where each value starts and ends.
//!
//! JSON-LD has to look ahead in an object for its context and its types, and errors and findings
//! need positions. The JSON libraries offer either a tree or positions, but not both.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rdfs_reasoner_store::canonical::{closing_quote, escaped_char_or_pair, unescape_with};

use crate::limits::{self, MOST_NESTING};
use crate::{Error, ErrorKind, Phrase, Result, Setting, phrase};

pub struct Json {
    pub text: Arc<String>,
    /// The values and the keys, in the order of the text.
    nodes: Vec<Node>,
    pub origin: Origin,
}

/// Where a text stands.
#[derive(Default)]
pub struct Origin {
    pub lines_before: u64,
    /// For the local copy of a context, the name of that file, and the URL that it stands for.
    pub copy: Option<(String, String)>,
}

#[derive(Clone, Copy)]
struct Node {
    start: u32,
    end: u32,
    /// The first node after all that is inside this one.
    next: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

/// A value, or the key of an object's member.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    json: &'a Rc<Json>,
    index: u32,
}

/// A [`Value`] that keeps its text alive.
#[derive(Clone)]
pub struct SharedValue {
    json: Rc<Json>,
    index: u32,
}

impl Json {
    pub fn parse(text: String, origin: Origin) -> Result<SharedValue> {
        Self::parse_without(text.into(), &[], origin)
    }

    /// Steps over the `gaps`, which are in order, as if they were white space.
    pub fn parse_without(
        text: Arc<String>,
        gaps: &[Range<usize>],
        origin: Origin,
    ) -> Result<SharedValue> {
        let mut json = Self { text, nodes: Vec::new(), origin };
        match (Parser { text: &json.text, gaps, at: 0, nodes: Vec::new() }).parse() {
            Ok(nodes) => json.nodes = nodes,
            Err((error, at)) => return Err(json.locate(error, at..at + 1)),
        }
        Ok(SharedValue { json: Rc::new(json), index: 0 })
    }

    pub fn locate(&self, error: Error, span: Range<usize>) -> Error {
        if error.place.is_some() || error.file.is_some() {
            return error;
        }
        let error = error.at(self.text.as_bytes(), span).after_lines(self.origin.lines_before);
        match &self.origin.copy {
            Some((file, _)) => error.in_file(file),
            None => error,
        }
    }
}

impl SharedValue {
    pub fn get(&self) -> Value<'_> {
        Value { json: &self.json, index: self.index }
    }
}

impl<'a> Value<'a> {
    pub fn json(self) -> &'a Json {
        self.json
    }

    pub fn share(self) -> SharedValue {
        SharedValue { json: self.json.clone(), index: self.index }
    }

    pub fn span(self) -> Range<usize> {
        let node = self.json.nodes[self.index as usize];
        node.start as usize..node.end as usize
    }

    /// As it is written.
    pub fn raw(self) -> &'a str {
        &self.json.text[self.span()]
    }

    /// Whether both are written alike. This is quick if they are one and the same.
    pub fn is_written_as(self, other: Value<'_>) -> bool {
        std::ptr::eq(self.raw(), other.raw()) || self.raw() == other.raw()
    }

    pub fn kind(self) -> Kind {
        match self.raw().as_bytes()[0] {
            b'n' => Kind::Null,
            b't' | b'f' => Kind::Boolean,
            b'"' => Kind::String,
            b'[' => Kind::Array,
            b'{' => Kind::Object,
            _ => Kind::Number,
        }
    }

    pub fn is_null(self) -> bool {
        self.kind() == Kind::Null
    }

    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then(|| self.raw() == "true")
    }

    pub fn as_str(self) -> Option<Cow<'a, str>> {
        unescape(self.raw().strip_prefix('"')?.strip_suffix('"')?)
    }

    /// The items of an array. Any other value is its own only item, as JSON-LD often has it.
    pub fn items(self) -> impl Iterator<Item = Self> + use<'a> {
        let first = self.index + u32::from(self.kind() == Kind::Array);
        self.run_from(first)
    }

    /// Each member of an object: its key as text and as a value, and then its value.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> + use<'a> {
        let mut parts =
            self.run_from(if self.kind() == Kind::Object { self.index + 1 } else { u32::MAX });
        std::iter::from_fn(move || {
            let (key, value) = (parts.next()?, parts.next()?);
            Some(Member { name: key.as_str()?, key, value })
        })
    }

    pub fn get(self, name: &str) -> Option<Self> {
        self.members().find(|member| member.name == name).map(|member| member.value)
    }

    /// The values directly inside this one, from the node at `index` on.
    fn run_from(self, mut index: u32) -> impl Iterator<Item = Self> + use<'a> {
        let end = self.json.nodes[self.index as usize].next;
        std::iter::from_fn(move || {
            if index >= end {
                return None;
            }
            let value = Self { index, ..self };
            index = self.json.nodes[index as usize].next;
            Some(value)
        })
    }

    /// Points the error at this value, unless it has a place.
    pub fn locate(self, error: Error) -> Error {
        self.json.locate(error, self.span())
    }

    /// The error for well-formed JSON that is no JSON-LD.
    pub fn error(self, message: impl Into<Phrase>) -> Error {
        self.locate(Error::syntax(message).with_hint("mend the JSON-LD"))
    }
}

pub struct Member<'a> {
    pub name: Cow<'a, str>,
    pub key: Value<'a>,
    pub value: Value<'a>,
}

fn unescape(text: &str) -> Option<Cow<'_, str>> {
    unescape_with(text, |escape| match escape.as_bytes().first()? {
        b'/' => Some(('/', 1)),
        b'\'' | b'U' => None,
        _ => escaped_char_or_pair(escape),
    })
}

/// An error, and the byte that it is at.
type Fault = (Error, usize);

struct Parser<'a> {
    text: &'a str,
    gaps: &'a [Range<usize>],
    at: usize,
    nodes: Vec<Node>,
}

impl Parser<'_> {
    fn parse(mut self) -> Result<Vec<Node>, Fault> {
        if u32::try_from(self.text.len()).is_err() {
            let error =
                Error::new(ErrorKind::Limit, "this JSON document passes the limit of 4 GiB");
            return Err((
                error.with_hint("write it as JSON Lines, with one object on each line"),
                0,
            ));
        }
        // The node of each open array and object, and the sign that closes it.
        let mut open: Vec<(usize, u8)> = Vec::new();
        loop {
            if let Some((_, b'}')) = open.last() {
                self.key()?;
            }
            if let Some(opening @ (b'[' | b'{')) = self.peek() {
                if open.len() == MOST_NESTING {
                    return Err((limits::too_deep(), self.at));
                }
                let closing = if opening == b'[' { b']' } else { b'}' };
                open.push((self.nodes.len(), closing));
                self.push(self.at + 1);
                if self.peek() != Some(closing) {
                    continue;
                }
            } else {
                self.scalar()?;
            }
            // A value has ended. That may end the values around it.
            loop {
                let Some(&(node, closing)) = open.last() else { return self.finish() };
                match self.peek() {
                    Some(b',') => {
                        self.at += 1;
                        break;
                    }
                    Some(sign) if sign == closing => {
                        self.at += 1;
                        (self.nodes[node].end, self.nodes[node].next) =
                            (self.at as u32, self.nodes.len() as u32);
                        open.pop();
                    }
                    _ => return Err(self.expected(&format!("`,` or `{}`", char::from(closing)))),
                }
            }
        }
    }

    fn finish(mut self) -> Result<Vec<Node>, Fault> {
        if self.peek().is_none() {
            return Ok(self.nodes);
        }
        let hint = phrase!["if each line is a document, pass ", (Setting::InputFormat, "jsonl")];
        Err((Error::syntax("there is more after the end of the JSON").with_hint(hint), self.at))
    }

    /// Steps over white space, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match (self.gaps, bytes.get(self.at)) {
                ([gap, later @ ..], _) if gap.start == self.at => {
                    (self.at, self.gaps) = (gap.end, later)
                }
                (_, Some(b' ' | b'\t' | b'\n' | b'\r')) => self.at += 1,
                (_, next) => return next.copied(),
            }
        }
    }

    fn push(&mut self, end: usize) {
        let next = self.nodes.len() as u32 + 1;
        self.nodes.push(Node { start: self.at as u32, end: end as u32, next });
        self.at = end;
    }

    fn key(&mut self) -> Result<(), Fault> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        self.scalar()?;
        if self.peek() != Some(b':') {
            return Err(self.expected("`:`"));
        }
        self.at += 1;
        Ok(())
    }

    fn scalar(&mut self) -> Result<(), Fault> {
        let first = self.peek();
        let rest = &self.text[self.at..];
        let length = match first {
            Some(b'"') => Some(self.string_length(rest)?),
            Some(b'-' | b'0'..=b'9') => number_length(rest.as_bytes()),
            _ => ["true", "false", "null"]
                .iter()
                .find(|it| rest.starts_with(**it))
                .map(|it| it.len()),
        };
        let length = length.ok_or_else(|| self.expected("a JSON value"))?;
        self.push(self.at + length);
        Ok(())
    }

    fn string_length(&self, rest: &str) -> Result<usize, Fault> {
        let end = closing_quote(rest.as_bytes(), 1, b'"');
        let inside = &rest[1..end.unwrap_or(rest.len())];
        let fault = |message, hint, at| Err((Error::syntax(message).with_hint(hint), self.at + at));
        // Without a branch for each byte, this test runs on many at once.
        if inside.bytes().fold(false, |found, byte| found | (byte < b' ')) {
            let at = inside.bytes().position(|byte| byte < b' ').unwrap_or(0);
            let hint = "close the string, or write a line end as \\n and a tab as \\t";
            return fault("a JSON string cannot hold a control character", hint, 1 + at);
        }
        match end {
            None => fault("this string is never closed", "check that the file is complete", 0),
            Some(_) if unescape(inside).is_none() => {
                fault("this string has an escape that JSON lacks", "write a backslash as \\\\", 0)
            }
            Some(end) => Ok(end + 1),
        }
    }

    fn expected(&self, what: &str) -> Fault {
        let message = match self.text[self.at..].chars().next() {
            Some(found) => format!("expected {what}, and found `{found}`"),
            None => format!("the JSON ends where {what} should be"),
        };
        (
            Error::syntax(message).with_hint("mend the JSON, or check that the file is complete"),
            self.at,
        )
    }
}

fn number_length(text: &[u8]) -> Option<usize> {
    let after_digits = |start: usize| {
        let count = text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(start + count)
    };
    let start = usize::from(text[0] == b'-');
    let mut end = if text.get(start) == Some(&b'0') { start + 1 } else { after_digits(start)? };
    if text.get(end) == Some(&b'.') {
        end = after_digits(end + 1)?;
    }
    if let Some(b'e' | b'E') = text.get(end) {
        end = after_digits(end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}
