//! Character and entity references, expanded without recursion and within a budget.

use hashbrown::HashMap;

use crate::limits::MOST_BYTES;
use crate::{Error, ErrorKind, Result, names};

/// The general entities that a document declares.
#[derive(Default)]
pub(super) struct Entities {
    /// The replacement text of each.
    texts: HashMap<String, String>,
    /// The work of expanding each. `None` while that is being found, which shows a cycle.
    costs: HashMap<String, Option<usize>>,
    /// How many bytes of the limit on expansion have been used.
    spent: usize,
}

/// Where text is going.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// White space becomes spaces.
    Attribute,
    /// It will be parsed again, so character references stay.
    Markup,
}

/// The character that `&name;` stands for, or `None` if `name` is that of a declared entity.
pub(in crate::read) fn character(name: &str) -> Result<Option<char>> {
    let (digits, radix) = match (name, name.strip_prefix('#')) {
        ("lt", _) => return Ok(Some('<')),
        ("gt", _) => return Ok(Some('>')),
        ("amp", _) => return Ok(Some('&')),
        ("apos", _) => return Ok(Some('\'')),
        ("quot", _) => return Ok(Some('"')),
        (_, None) => return Ok(None),
        (_, Some(number)) => number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16)),
    };
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
    let code =
        code.ok_or_else(|| Error::syntax(format!("`&{name};` is not a character reference")))?;
    char::from_u32(code)
        .filter(|&c| names::is_xml_char(c))
        .map(Some)
        .ok_or_else(|| not_allowed(code))
}

pub(super) fn not_allowed(code: u32) -> Error {
    Error::syntax(format!("XML does not allow the character U+{code:04X}")).with_hint("take it out")
}

/// The text before the first reference, its name, and the text after it.
pub(super) fn split_reference(text: &str) -> Result<(&str, Option<(&str, &str)>)> {
    let Some((before, rest)) = text.split_once('&') else { return Ok((text, None)) };
    let is_name = |(name, _): &(&str, &str)| !name.contains(['&', '=', ' ', '<']);
    let reference = rest.split_once(';').filter(is_name).ok_or_else(lone_ampersand)?;
    Ok((before, Some(reference)))
}

/// Like [`split_reference`], for an entity's text. That may hold CDATA sections, comments and
/// processing instructions, in which `&` is a plain character.
fn split_content(text: &str) -> Result<(&str, Option<(&str, &str)>)> {
    const SECTIONS: [(&str, &str); 3] = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];
    let mut at = 0;
    while let Some(offset) = text[at..].find(['&', '<']) {
        at += offset;
        let rest = &text[at..];
        if rest.starts_with('&') {
            return Ok((&text[..at], split_reference(rest)?.1));
        }
        at += match SECTIONS.iter().find(|(start, _)| rest.starts_with(start)) {
            Some((_, end)) => rest.find(end).unwrap_or(rest.len()),
            None => 1,
        };
    }
    Ok((text, None))
}

pub(super) fn lone_ampersand() -> Error {
    Error::syntax("`&` starts no reference here").with_hint("write it as &amp;")
}

impl Entities {
    /// The first declaration of a name stands.
    pub fn declare(&mut self, name: &str, text: String) {
        self.texts.entry_ref(name).or_insert(text);
    }

    /// The entities whose text has no markup, reference or line end, and so is the same everywhere.
    pub fn plain(&self) -> HashMap<String, String> {
        let is_plain = |text: &str| !text.contains(|c| c < ' ' || matches!(c, '<' | '&'));
        self.texts
            .iter()
            .filter(|(_, text)| is_plain(text))
            .map(|(name, text)| (name.clone(), text.clone()))
            .collect()
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent > MOST_BYTES {
            return Err(Error::new(
                ErrorKind::Limit,
                "the XML entities expand past the limit of 256 MiB",
            )
            .with_hint(
                "if the file is to be trusted, expand them first with `xmllint --noent --huge`",
            ));
        }
        Ok(())
    }

    /// Appends `text` with its references expanded.
    pub fn expand(&mut self, text: &str, target: Target, out: &mut String) -> Result<()> {
        let mut rest = text;
        while let (_, Some((name, after))) = split_content(rest)? {
            if character(name)?.is_none() {
                let cost = self.cost(name)?;
                self.spend(cost)?;
            }
            rest = after;
        }
        let mut pending = vec![text];
        while let Some(text) = pending.pop() {
            let (plain, reference) = split_content(text)?;
            match target {
                Target::Attribute if plain.contains('<') => {
                    return Err(
                        Error::syntax("an attribute cannot hold `<`").with_hint("write it as &lt;")
                    );
                }
                Target::Attribute if plain.contains(['\t', '\n', '\r']) => {
                    out.push_str(&plain.replace(['\t', '\n', '\r'], " "));
                }
                _ => out.push_str(plain),
            }
            let Some((name, after)) = reference else { continue };
            pending.push(after);
            match (character(name)?, target) {
                (Some(c), Target::Attribute) => out.push(c),
                (Some(_), Target::Markup) => out.extend(["&", name, ";"]),
                (None, _) => pending.push(text_of(&self.texts, name)?),
            }
        }
        Ok(())
    }

    /// The length of all the replacement text that expanding an entity goes through. It is known
    /// before any is copied, so a bomb is refused at once.
    fn cost(&mut self, name: &str) -> Result<usize> {
        if let Some(Some(cost)) = self.costs.get(name) {
            return Ok(*cost);
        }
        let text = text_of(&self.texts, name)?;
        self.costs.insert(name.into(), None);
        let mut path = vec![(name, text, text.len())];
        let mut finished = 0;
        while let Some((name, rest, cost)) = path.last_mut() {
            *cost = cost.saturating_add(std::mem::take(&mut finished));
            let Some((inner, after)) = split_content(rest)?.1 else {
                finished = *cost;
                self.costs.insert((*name).into(), Some(finished));
                path.pop();
                continue;
            };
            *rest = after;
            match self.costs.get(inner) {
                _ if character(inner)?.is_some() => {}
                Some(Some(known)) => finished = *known,
                Some(None) => {
                    return Err(Error::syntax(format!("the entity `&{inner};` contains itself")));
                }
                None => {
                    let text = text_of(&self.texts, inner)?;
                    self.costs.insert(inner.into(), None);
                    path.push((inner, text, text.len()));
                }
            }
        }
        Ok(finished)
    }
}

fn text_of<'a>(texts: &'a HashMap<String, String>, name: &str) -> Result<&'a str> {
    texts.get(name).map(String::as_str).ok_or_else(|| {
        Error::syntax(format!("the entity `&{name};` is not declared")).with_hint(
            "declare it inside the DOCTYPE, or write its text; an external DTD is never read",
        )
    })
}
