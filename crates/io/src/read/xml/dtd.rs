//! The declarations inside a DOCTYPE that change what the document says: entities, and the
//! defaults and types of attributes.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::entities::{Entities, Target, character, split_reference};
use super::{declarations, strict};
use crate::limits::{self, MOST_NESTING};
use crate::{Error, ErrorKind, Result};

#[derive(Default)]
pub(super) struct Dtd {
    pub entities: Entities,
    /// The attributes that are declared for each element, by the element's name.
    pub attributes: HashMap<String, Vec<Declared>>,
    /// The names of the element and the attribute, for each of those.
    declared_names: HashSet<(String, String)>,
    /// The replacement text of each parameter entity.
    parameters: HashMap<String, Rc<str>>,
    is_strict: bool,
}

/// What an `<!ATTLIST>` says about one attribute.
pub(super) struct Declared {
    pub name: String,
    /// Whether its type is other than `CDATA`, so that the spaces in its value collapse.
    pub is_tokens: bool,
    pub default: Option<String>,
}

impl Dtd {
    pub fn new(is_strict: bool) -> Self {
        Self { is_strict, ..Self::default() }
    }

    /// Refuses what is not well formed, if reading is strict.
    fn require(&self, is_well_formed: impl FnOnce() -> bool, part: &str) -> Result<()> {
        if self.is_strict && !is_well_formed() {
            return Err(strict::refusal(format!("{part} this DOCTYPE is not well formed")));
        }
        Ok(())
    }

    /// `doctype` is what stands between `<!DOCTYPE` and its `>`.
    pub fn read(&mut self, doctype: &str) -> Result<()> {
        let is_space =
            if self.is_strict { |c| strict::SPACE.contains(&c) } else { char::is_whitespace };
        let (head, subset) = words(doctype, '[', is_space)?;
        let subset = subset.trim_end_matches(is_space);
        let is_closed =
            || subset.ends_with(']') || subset.is_empty() && !doctype.trim_end().ends_with('[');
        self.require(|| declarations::is_head(&head) && is_closed(), "the start or the end of")?;
        // A stack of texts, each with how far it has been read. A parameter entity pushes its own.
        let mut pending: Vec<(Rc<str>, usize)> =
            vec![(subset.strip_suffix(']').unwrap_or(subset).into(), 0)];
        while let Some((text, at)) = pending.pop() {
            let rest = text[at..].trim_start_matches(is_space);
            let mut included = None;
            let after = if rest.is_empty() {
                continue;
            } else if let Some(comment) = rest.strip_prefix("<!--") {
                let (comment, after) = comment.split_once("-->").ok_or_else(malformed)?;
                self.require(|| strict::bad_hyphens(comment).is_none(), "a comment in")?;
                after
            } else if let Some(instruction) = rest.strip_prefix("<?") {
                let (instruction, after) = instruction.split_once("?>").ok_or_else(malformed)?;
                self.require(
                    || strict::is_instruction(instruction),
                    "a processing instruction in",
                )?;
                after
            } else if let Some(declaration) = rest.strip_prefix("<!") {
                let (words, after) = words(declaration, '>', is_space)?;
                self.declare(&words)?;
                let written = &declaration[..declaration.len() - after.len()];
                self.require(|| declarations::is_declaration(written, &words), "a declaration in")?;
                after
            } else {
                let (name, after) = rest
                    .strip_prefix('%')
                    .and_then(|it| it.split_once(';'))
                    .ok_or_else(malformed)?;
                included = Some(self.parameters.get(name).ok_or_else(malformed)?.clone());
                after
            };
            pending.push((text.clone(), text.len() - after.len()));
            if let Some(included) = included {
                // Even an empty entity costs something, so that the limit bounds the time too.
                self.entities.spend(included.len() + 64)?;
                pending.push((included, 0));
            }
            if pending.len() > MOST_NESTING {
                return Err(limits::too_deep());
            }
        }
        Ok(())
    }

    fn declare(&mut self, words: &[&str]) -> Result<()> {
        match *words {
            ["ENTITY", "%", name, "SYSTEM" | "PUBLIC", ..]
            | ["ENTITY", name, "SYSTEM" | "PUBLIC", ..] => {
                let message = format!("`{name}` is an external entity, and those are never read");
                return Err(Error::new(ErrorKind::Unsupported, message)
                    .with_hint("put its text into the file"));
            }
            ["ENTITY", "%", name, value] => {
                self.parameters.entry_ref(name).or_insert(replacement(value)?.into());
            }
            ["ENTITY", name, value] => self.entities.declare(name, replacement(value)?),
            ["ATTLIST", element, ref definitions @ ..] => {
                self.declare_attributes(element, definitions)?
            }
            ["ELEMENT" | "NOTATION", ..] => {}
            _ => return Err(malformed()),
        }
        Ok(())
    }

    fn declare_attributes(&mut self, element: &str, mut words: &[&str]) -> Result<()> {
        while let [name, kind, rest @ ..] = words {
            let is_last =
                |word: &&str| matches!(*word, "#REQUIRED" | "#IMPLIED") || unquoted(word).is_some();
            let end = rest.iter().position(is_last).ok_or_else(malformed)?;
            let mut default = None;
            if let Some(value) = unquoted(rest[end]) {
                self.entities.expand(value, Target::Attribute, default.insert(String::new()))?;
            }
            // The first declaration of an attribute stands.
            if self.declared_names.insert((element.into(), (*name).into())) {
                let is_tokens = *kind != "CDATA";
                let default = default.map(|it| if is_tokens { collapse_spaces(&it) } else { it });
                let declared = Declared { name: (*name).into(), is_tokens, default };
                self.attributes.entry_ref(element).or_default().push(declared);
            }
            words = &rest[end + 1..];
        }
        Ok(())
    }
}

/// Drops the spaces at both ends, and leaves one space of each run in between.
pub(super) fn collapse_spaces(value: &str) -> String {
    Vec::from_iter(value.split(' ').filter(|word| !word.is_empty())).join(" ")
}

fn malformed() -> Error {
    Error::syntax("a declaration inside this DOCTYPE is not well formed")
        .with_hint("an entity is declared as <!ENTITY name \"text\">")
}

/// The words and quoted strings before `end`, and the text after it.
fn words(mut text: &str, end: char, is_space: fn(char) -> bool) -> Result<(Vec<&str>, &str)> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start_matches(is_space);
        let length = match text.chars().next() {
            None => return Ok((words, "")),
            Some(c) if c == end => return Ok((words, &text[1..])),
            Some(quote @ ('"' | '\'')) => text[1..].find(quote).ok_or_else(malformed)? + 2,
            Some(_) => text.find(|c: char| c == end || is_space(c)).unwrap_or(text.len()),
        };
        words.push(&text[..length]);
        text = &text[length..];
    }
}

fn unquoted(word: &str) -> Option<&str> {
    word.starts_with(['"', '\'']).then(|| &word[1..word.len() - 1])
}

/// Numeric references are replaced when an entity is declared, and the others when it is used.
fn replacement(quoted: &str) -> Result<String> {
    let mut rest = unquoted(quoted).ok_or_else(malformed)?;
    let mut out = String::new();
    loop {
        let (plain, reference) = split_reference(rest)?;
        out.push_str(plain);
        let Some((name, after)) = reference else { return Ok(out) };
        match character(name)?.filter(|_| name.starts_with('#')) {
            Some(c) => out.push(c),
            None => out.extend(["&", name, ";"]),
        }
        rest = after;
    }
}
