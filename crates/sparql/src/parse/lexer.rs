//! Cuts a query into tokens, always the longest that fits.

use std::ops::Range;

use rdfs_reasoner_store::canonical::is_barred_from_iri;
use rdfs_reasoner_store::vocab::names::{is_letter, is_name_char, is_name_start};

/// A longer sign comes before those that it starts with.
const SIGNS: [&str; 34] = [
    "<<(", ")>>", "<<", ">>", "{|", "|}", "^^", "||", "&&", "!=", "<=", ">=", "{", "}", "(", ")",
    "[", "]", ".", ",", ";", "*", "+", "-", "/", "|", "^", "!", "?", "=", "<", ">", "~", "@",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Iri,
    PrefixedName,
    BlankNode,
    Variable,
    String,
    LanguageTag,
    /// With the local name of its XSD datatype.
    Number(&'static str),
    /// A keyword, or the name of a function.
    Word,
    Sign,
    /// A string that lacks its closing quote.
    OpenString,
    /// A character that starts no token.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it is this sign or keyword. Keywords have no case, but for `a`.
    pub fn is(self, text: &str) -> bool {
        match self.kind {
            Kind::Word if text != "a" => self.text.eq_ignore_ascii_case(text),
            Kind::Word | Kind::Sign => self.text == text,
            _ => false,
        }
    }
}

/// The first token that starts at `start` or after it.
pub fn token_at(query: &str, start: usize) -> Token<'_> {
    let mut rest = query[start..].trim_start_matches([' ', '\t', '\n', '\r']);
    while rest.starts_with('#') {
        let line_end = rest.find(['\n', '\r']).unwrap_or(rest.len());
        rest = rest[line_end..].trim_start_matches([' ', '\t', '\n', '\r']);
    }
    let (kind, length) = classify(rest);
    Token { kind, text: &rest[..length], start: query.len() - rest.len() }
}

/// The kind and the length in bytes of the token that `text` starts with. The functions that it
/// calls each measure one kind.
fn classify(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let token = match first {
        '"' | '\'' => Some(string(text)),
        '<' => iri(text).map(|length| (Kind::Iri, length)),
        '?' | '$' => variable(&text[1..]).map(|length| (Kind::Variable, 1 + length)),
        '@' => language_tag(&text[1..]).map(|length| (Kind::LanguageTag, 1 + length)),
        '_' => blank_node(text).map(|length| (Kind::BlankNode, length)),
        '0'..='9' | '+' | '-' | '.' => number(text),
        _ => prefixed_name(text).map(|length| (Kind::PrefixedName, length)).or_else(|| word(text)),
    };
    let sign =
        || SIGNS.iter().find(|sign| text.starts_with(**sign)).map(|it| (Kind::Sign, it.len()));
    token.or_else(sign).unwrap_or((Kind::Stray, first.len_utf8()))
}

/// The length of the longest start of `text` whose characters all pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn string(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let quotes = if bytes.starts_with(&[bytes[0]; 3]) { &bytes[..3] } else { &bytes[..1] };
    let mut at = quotes.len();
    loop {
        match bytes.get(at..).unwrap_or_default() {
            rest if rest.starts_with(quotes) => return (Kind::String, at + quotes.len()),
            [b'\\', b'"' | b'\'' | b'\\', ..] => at += 2,
            [b'\n' | b'\r', ..] if quotes.len() == 1 => return (Kind::OpenString, at),
            [] => return (Kind::OpenString, quotes.len()),
            _ => at += 1,
        }
    }
}

fn iri(text: &str) -> Option<usize> {
    let inside = text.bytes().skip(1).take_while(|&it| it == b'\\' || !is_barred_from_iri(it));
    let end = 1 + inside.count();
    text[end..].starts_with('>').then_some(end + 1)
}

fn variable(name: &str) -> Option<usize> {
    let is_name = name.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit());
    is_name.then(|| run(name, |c| is_name_char(c) && c != '-' && c != '.'))
}

fn language_tag(text: &str) -> Option<usize> {
    let mut end = run(text, |c| c.is_ascii_alphabetic());
    if end == 0 {
        return None;
    }
    while let Some(rest) = text[end..].strip_prefix('-') {
        if let Some(direction) = rest.strip_prefix('-') {
            let length = run(direction, |c| c.is_ascii_alphabetic());
            return Some(if length > 0 { end + 2 + length } else { end });
        }
        match run(rest, |c| c.is_ascii_alphanumeric()) {
            0 => break,
            length => end += 1 + length,
        }
    }
    Some(end)
}

fn blank_node(text: &str) -> Option<usize> {
    let label = text.strip_prefix("_:")?;
    let is_label = label.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit());
    is_label.then(|| 2 + label[..run(label, is_name_char)].trim_end_matches('.').len())
}

fn number(text: &str) -> Option<(Kind, usize)> {
    let digits = |at: usize| run(&text[at..], |c| c.is_ascii_digit());
    let sign = usize::from(text.starts_with(['+', '-']));
    let whole = sign + digits(sign);
    let fraction = if text[whole..].starts_with('.') { 1 + digits(whole + 1) } else { 0 };
    if whole == sign && fraction <= 1 {
        return None;
    }
    if let Some(exponent) = text[whole + fraction..].strip_prefix(['e', 'E']) {
        let start = whole + fraction + 1 + usize::from(exponent.starts_with(['+', '-']));
        if digits(start) > 0 {
            return Some((Kind::Number("double"), start + digits(start)));
        }
    }
    // A point without digits after it ends the triple.
    Some(if fraction > 1 {
        (Kind::Number("decimal"), whole + fraction)
    } else {
        (Kind::Number("integer"), whole)
    })
}

fn prefixed_name(text: &str) -> Option<usize> {
    let colon = if text.starts_with(is_letter) { run(text, is_name_char) } else { 0 };
    if !text[colon..].starts_with(':') || text[..colon].ends_with('.') {
        return None;
    }
    let (mut at, mut end) = (colon + 1, colon + 1);
    while let Some(c) = text[at..].chars().next() {
        let may_start = is_name_start(c) || c == ':' || c.is_ascii_digit();
        at += match text.as_bytes()[at..] {
            [b'%', a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit() => 3,
            [b'\\', escaped, ..] if b"_~.-!$&'()*+,;=/?#@%".contains(&escaped) => 2,
            _ if may_start || at > colon + 1 && is_name_char(c) => c.len_utf8(),
            _ => break,
        };
        if c != '.' {
            end = at;
        }
    }
    Some(end)
}

/// Only the names of the hash functions have digits, so `LIMIT10` is two tokens.
fn word(text: &str) -> Option<(Kind, usize)> {
    let mut end = run(text, |c| c.is_ascii_alphabetic() || c == '_');
    if ["MD", "SHA"].iter().any(|name| name.eq_ignore_ascii_case(&text[..end])) {
        end += run(&text[end..], |c| c.is_ascii_digit());
    }
    (end > 0).then_some((Kind::Word, end))
}
