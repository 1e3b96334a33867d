//! The grammar of the declarations in a DOCTYPE, for strict reading: section 2.8 of XML 1.0.

use super::strict::SPACE;
use crate::names::{is_name_char, is_xml_name};

const ATTRIBUTE_TYPES: [&str; 8] =
    ["CDATA", "IDREFS", "IDREF", "ID", "ENTITY", "ENTITIES", "NMTOKENS", "NMTOKEN"];

/// Whether the words of a DOCTYPE in front of its `[` are well formed.
pub fn is_head(words: &[&str]) -> bool {
    matches!(words, [name, id @ ..] if is_qualified(name) && (id.is_empty() || is_external_id(id)))
}

/// Whether one declaration is well formed. `written` is what follows its `<!`, and `words` are the
/// words and quoted strings of that.
pub fn is_declaration(written: &str, words: &[&str]) -> bool {
    let Some(written) = written.strip_suffix('>').filter(|it| !it.starts_with(SPACE)) else {
        return false;
    };
    let after_name = || {
        let name = written.split_once(SPACE)?.1.trim_start_matches(SPACE);
        Some(name.split_once(SPACE)?.1.trim_matches(SPACE))
    };
    match *words {
        // In the internal subset, a parameter entity can be used only between declarations.
        ["ENTITY", name, value] | ["ENTITY", "%", name, value] => {
            let is_reference = |it: &str| {
                it.split_once(';')
                    .is_some_and(|(name, _)| name.starts_with('#') || is_xml_name(name))
            };
            is_xml_name(name) && !value.contains('%') && value.split('&').skip(1).all(is_reference)
        }
        ["NOTATION", name, "PUBLIC", id] => is_xml_name(name) && is_public_id(id),
        ["NOTATION", name, ref id @ ..] => is_xml_name(name) && is_external_id(id),
        ["ELEMENT", name, ..] => is_qualified(name) && after_name().is_some_and(is_content),
        ["ATTLIST", name, ..] => is_qualified(name) && are_attributes(after_name().unwrap_or("")),
        _ => false,
    }
}

fn is_qualified(name: &str) -> bool {
    name.splitn(2, ':').all(is_xml_name)
}

fn is_quoted(word: &str) -> bool {
    word.starts_with(['"', '\''])
}

fn is_public_id(word: &str) -> bool {
    let is_allowed =
        |byte: u8| byte.is_ascii_alphanumeric() || b" \r\n-'()+,./:=?;!*#@$_%".contains(&byte);
    is_quoted(word) && word[1..word.len() - 1].bytes().all(is_allowed)
}

fn is_external_id(words: &[&str]) -> bool {
    match *words {
        ["SYSTEM", system] => is_quoted(system),
        ["PUBLIC", public, system] => is_public_id(public) && is_quoted(system),
        _ => false,
    }
}

/// Whether this is the content model of an `<!ELEMENT>`.
fn is_content(model: &str) -> bool {
    let inside = model.strip_prefix('(').map(|it| it.trim_start_matches(SPACE));
    let Some(mixed) = inside.and_then(|it| it.strip_prefix("#PCDATA")) else {
        return matches!(model, "EMPTY" | "ANY") || inside.is_some() && are_children(model);
    };
    match mixed.strip_suffix(")*").map(|names| names.split('|').map(|it| it.trim_matches(SPACE))) {
        Some(mut names) => names.next() == Some("") && names.all(is_qualified),
        None => mixed.trim_start_matches(SPACE) == ")",
    }
}

/// Whether this is names in nested brackets, each with only `,` or only `|` between its parts.
fn are_children(mut rest: &str) -> bool {
    let mut separators: Vec<Option<char>> = Vec::new();
    loop {
        while let Some(inner) = rest.trim_start_matches(SPACE).strip_prefix('(') {
            separators.push(None);
            rest = inner;
        }
        rest = rest.trim_start_matches(SPACE);
        let (name, after) =
            rest.split_at(rest.find(|c| c != ':' && !is_name_char(c)).unwrap_or(rest.len()));
        if !is_qualified(name) {
            return false;
        }
        rest = after;
        loop {
            rest = rest.strip_prefix(['?', '*', '+']).unwrap_or(rest).trim_start_matches(SPACE);
            let mut chars = rest.chars();
            let (sign, open) = (chars.next(), separators.last_mut());
            rest = chars.as_str();
            match (sign, open) {
                (None, None) => return true,
                (Some(')'), Some(_)) => drop(separators.pop()),
                (Some(sign @ (',' | '|')), Some(known)) if known.is_none_or(|it| it == sign) => {
                    *known = Some(sign);
                    break;
                }
                _ => return false,
            }
        }
    }
}

/// Whether this is the list of definitions in an `<!ATTLIST>`.
fn are_attributes(mut rest: &str) -> bool {
    while !rest.is_empty() {
        let Some(after) = after_attribute(rest) else { return false };
        rest = after;
    }
    true
}

/// The text after one attribute's name, type and default, and after the space that follows them.
fn after_attribute(text: &str) -> Option<&str> {
    let (_, rest) = text.split_once(SPACE).filter(|(name, _)| is_qualified(name))?;
    let rest = after_type(rest.trim_start_matches(SPACE))?;
    let rest = after_default(after_space(rest)?)?;
    if rest.is_empty() { Some(rest) } else { after_space(rest) }
}

fn after_type(text: &str) -> Option<&str> {
    if let Some(rest) = ATTRIBUTE_TYPES.iter().find_map(|it| text.strip_prefix(it)) {
        return Some(rest);
    }
    let is_token = |it: &str| !it.is_empty() && it.chars().all(|c| c == ':' || is_name_char(c));
    let list = text.strip_prefix("NOTATION").and_then(after_space).unwrap_or(text);
    let (tokens, rest) = list.strip_prefix('(')?.split_once(')')?;
    tokens.split('|').all(|it| is_token(it.trim_matches(SPACE))).then_some(rest)
}

fn after_default(text: &str) -> Option<&str> {
    if let Some(rest) = ["#REQUIRED", "#IMPLIED"].iter().find_map(|it| text.strip_prefix(it)) {
        return Some(rest);
    }
    let value = text.strip_prefix("#FIXED").and_then(after_space).unwrap_or(text);
    if !is_quoted(value) {
        return None;
    }
    let (quote, inside) = value.split_at(1);
    Some(inside.split_once(quote)?.1)
}

/// The text after the white space that it must start with.
fn after_space(text: &str) -> Option<&str> {
    Some(text.strip_prefix(SPACE)?.trim_start_matches(SPACE))
}
