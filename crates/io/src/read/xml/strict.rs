//! The rules of well-formedness that ordinary reading forgives, since the meaning is plain anyway.
//!
//! They are those of XML 1.0 and of Namespaces in XML 1.0. `declarations` has those about a DOCTYPE.

use hashbrown::HashSet;
use quick_xml::events::Event as Token;

use super::namespaces::{Element, XML};
use super::window::Window;
use crate::read::validate::drop_strict;
use crate::{Error, Result, names};

const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
pub const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Default)]
pub struct Strict {
    has_doctype: bool,
}

/// Where a token stands.
pub struct Place<'a> {
    pub window: &'a Window<'a>,
    pub is_in_entity: bool,
    pub depth: usize,
    pub has_root: bool,
}

pub fn refusal(message: impl Into<String>) -> Error {
    Error::syntax(message.into()).with_hint(drop_strict())
}

impl Strict {
    pub fn check(&mut self, token: &Token<'_>, place: Place<'_>) -> Result<()> {
        let Place { window, is_in_entity, depth, has_root } = place;
        // A long text or comment may have its fault many lines after its start.
        let at = |message: &str, offset: usize| {
            let start = window.event_start + if is_in_entity { 0 } else { offset as u64 };
            Err(window.locate(refusal(message), start..start + 2))
        };
        let fault = match token {
            Token::Text(text) => match text.find("]]>") {
                Some(offset) => {
                    return at("text cannot hold `]]>`, other than as `]]&gt;`", offset);
                }
                None => return Ok(()),
            },
            Token::Comment(text) => match bad_hyphens(text) {
                Some(offset) => {
                    return at(
                        "a comment cannot hold `--`, or end with `-`",
                        "<!--".len() + offset,
                    );
                }
                None => return Ok(()),
            },
            Token::CData(_) | Token::GeneralRef(_) if depth == 0 => {
                "only comments and white space can stand outside the root element"
            }
            Token::Start(start) | Token::Empty(start) if !has_spaces_between_attributes(start) => {
                "attributes need white space between them"
            }
            Token::Decl(_) if window.event_start > 0 || is_in_entity => {
                "the XML declaration must be the very start of the file"
            }
            Token::Decl(text) if !is_declaration(text) => {
                r#"the XML declaration is written <?xml version="1.0" encoding="UTF-8" standalone="no"?>"#
            }
            Token::PI(text) if !is_instruction(text) => {
                "a processing instruction cannot have this name"
            }
            Token::DocType(_) if std::mem::replace(&mut self.has_doctype, true) => {
                "there can be only one DOCTYPE"
            }
            Token::DocType(_)
                if !matches!(
                    window.event_text().strip_prefix(b"<!DOCTYPE"),
                    Some([b' ' | b'\t' | b'\r' | b'\n', ..])
                ) =>
            {
                "DOCTYPE is written in capitals, with a space after it"
            }
            Token::Eof if !has_root && !is_in_entity && window.position() > 0 => {
                "the file has no root element"
            }
            _ => return Ok(()),
        };
        Err(refusal(fault))
    }
}

/// Where a comment's text has `--`, or the `-` that it ends with.
pub fn bad_hyphens(comment: &str) -> Option<usize> {
    comment.find("--").or_else(|| comment.strip_suffix('-').map(str::len))
}

/// `text` is what stands between `<?` and `?>`.
pub fn is_instruction(text: &str) -> bool {
    let target = text.split(SPACE).next().unwrap_or(text);
    names::is_xml_name(target) && !target.eq_ignore_ascii_case("xml")
}

fn has_spaces_between_attributes(mut tag: &str) -> bool {
    while let Some(start) = tag.find(['"', '\'']) {
        let (quote, rest) = tag[start..].split_at(1);
        tag = rest.split_once(quote).map_or("", |(_, after)| after);
        if !tag.is_empty() && !tag.starts_with(SPACE) {
            return false;
        }
    }
    true
}

fn is_declaration(text: &str) -> bool {
    let mut rest = text.strip_prefix("xml").unwrap_or(text);
    let mut take = |name: &str| {
        let after = rest.strip_prefix(SPACE)?.trim_start_matches(SPACE).strip_prefix(name)?;
        let quoted = after.trim_start_matches(SPACE).strip_prefix('=')?.trim_start_matches(SPACE);
        let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (value, after) = quoted[1..].split_once(quote)?;
        rest = after;
        Some(value)
    };
    let is_minor =
        |minor: &str| !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit());
    let is_label = |label: &str| {
        label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    take("version").and_then(|it| it.strip_prefix("1.")).is_some_and(is_minor)
        && take("encoding").is_none_or(is_label)
        && take("standalone").is_none_or(|it| matches!(it, "yes" | "no"))
        && rest.trim_start_matches(SPACE).is_empty()
}

pub fn check_namespaces(element: &Element) -> Result<()> {
    for (prefix, namespace) in &element.declarations {
        let namespace = &**namespace;
        if (prefix == "xml") != (namespace == XML) || prefix == "xmlns" || namespace == XMLNS {
            return Err(refusal(
                "the prefixes xml and xmlns and their namespaces cannot be bound anew",
            ));
        } else if !prefix.is_empty() && !names::is_xml_name(prefix) {
            return Err(refusal(format!("the prefix `{prefix}` is not an XML name")));
        } else if !prefix.is_empty() && namespace.is_empty() {
            return Err(refusal(format!("the prefix `{prefix}` cannot be bound to nothing")));
        }
    }
    let mut seen = HashSet::new();
    match element.attributes.iter().find(|(name, _)| !seen.insert((&name.namespace, name.local())))
    {
        Some((name, _)) => Err(refusal(format!(
            "`{}` is an attribute that is here already, under another prefix",
            name.written
        ))),
        None => Ok(()),
    }
}
