//! Cuts Turtle and TriG into tokens.
//!
//! It tells tokens apart but does not check them, and it never fails. That lets lenient reading
//! find the end of a statement that has a mistake in it.

use std::ops::Range;

use rdfs_reasoner_store::canonical::closing_quote;

use crate::names;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Iri,
    /// A prefixed name.
    Name,
    Blank,
    /// `a`, `true`, `PREFIX` and the like, or a mistake.
    Word,
    Number,
    String,
    LongString,
    /// A language tag, or the keyword of a directive.
    At,
    Carets,
    Dot,
    Semicolon,
    Comma,
    Tilde,
    /// `[`, `(`, `<<`, `<<(` or `{|`
    Open,
    Close,
    OpenGraph,
    CloseGraph,
    /// An IRI or a one-line string that is never closed, and so ends with its line.
    Unclosed,
    UnclosedLongString,
    Stray,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

impl Token {
    pub fn text<'a>(&self, block: &'a str) -> &'a str {
        &block[self.span.clone()]
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = after_space(self.text.as_bytes(), self.at);
        let rest = &self.text.as_bytes()[start..];
        let (kind, length) = match rest {
            [] => return None,
            [b'<', b'<', b'(', ..] => (Kind::Open, 3),
            [b')', b'>', b'>', ..] => (Kind::Close, 3),
            [b'<', b'<', ..] | [b'{', b'|', ..] => (Kind::Open, 2),
            [b'>', b'>', ..] | [b'|', b'}', ..] => (Kind::Close, 2),
            [b'[' | b'(', ..] => (Kind::Open, 1),
            [b']' | b')', ..] => (Kind::Close, 1),
            [b'{', ..] => (Kind::OpenGraph, 1),
            [b'}', ..] => (Kind::CloseGraph, 1),
            [b'^', b'^', ..] => (Kind::Carets, 2),
            [b';', ..] => (Kind::Semicolon, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b'~', ..] => (Kind::Tilde, 1),
            [b'<', ..] => iri(rest),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => long_string(rest),
            [b'"' | b'\'', ..] => string(rest),
            [b'@', tag @ ..] => (
                Kind::At,
                1 + tag.iter().take_while(|b| b.is_ascii_alphanumeric() || **b == b'-').count(),
            ),
            [first @ (b'0'..=b'9' | b'+' | b'-' | b'.'), ..] => match names::number(rest) {
                Some((_, length)) => (Kind::Number, length),
                None => (if *first == b'.' { Kind::Dot } else { Kind::Stray }, 1),
            },
            _ => word(rest),
        };
        self.at = start + length;
        Some(Token { kind, span: start..self.at })
    }
}

/// The position of the first byte from `at` on that is neither white space nor in a comment.
#[inline]
pub(super) fn after_space(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => {
                at = memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |end| at + end)
            }
            _ => return at,
        }
    }
}

fn iri(text: &[u8]) -> (Kind, usize) {
    match memchr::memchr3(b'>', b'\n', b'\r', text) {
        Some(end) if text[end] == b'>' => (Kind::Iri, end + 1),
        end => (Kind::Unclosed, end.unwrap_or(text.len())),
    }
}

fn string(text: &[u8]) -> (Kind, usize) {
    let end = closing_quote(text, 1, text[0]);
    match (memchr::memchr2(b'\n', b'\r', &text[..end.unwrap_or(text.len())]), end) {
        (None, Some(end)) => (Kind::String, end + 1),
        (line_end, _) => (Kind::Unclosed, line_end.unwrap_or(text.len())),
    }
}

fn long_string(text: &[u8]) -> (Kind, usize) {
    let mut at = 3;
    while let Some(quote) = closing_quote(text, at, text[0]) {
        if text[quote..].starts_with(&text[..3]) {
            return (Kind::LongString, quote + 3);
        }
        at = quote + 1;
    }
    (Kind::UnclosedLongString, text.len())
}

fn word(text: &[u8]) -> (Kind, usize) {
    let mut length = word_length(text);
    loop {
        let dots = text[length..].iter().take_while(|&&byte| byte == b'.').count();
        match text[length + dots..] {
            [b'\\', b'!'..=b'~', ref rest @ ..] => length += dots + 2 + word_length(rest),
            _ => break,
        }
    }
    match &text[..length] {
        [] => (Kind::Stray, 1),
        [b'_', b':', label @ ..] => {
            let length = label.iter().position(|byte| matches!(byte, b':' | b'%' | b'\\'));
            (Kind::Blank, 2 + word_length(&label[..length.unwrap_or(label.len())]))
        }
        // A prefix cannot end with a dot, so here the dot ends a statement.
        word if word.starts_with(b"true.:") => (Kind::Word, "true".len()),
        word if word.starts_with(b"false.:") => (Kind::Word, "false".len()),
        word => match memchr::memchr(b':', word) {
            // A local name does not start with these, so the name is the prefix alone.
            Some(colon) if matches!(word.get(colon + 1), Some(b'.' | b'-')) => {
                (Kind::Name, colon + 1)
            }
            Some(_) => (Kind::Name, length),
            None => (Kind::Word, length),
        },
    }
}

/// How many bytes at the start of `text` could be in a name, without dots at their end.
#[inline]
pub(super) fn word_length(text: &[u8]) -> usize {
    static IS_IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':' | b'%');
            byte += 1;
        }
        table
    };
    let mut length = text.iter().position(|&byte| !IS_IN_WORD[byte as usize]).unwrap_or(text.len());
    while length > 0 && text[length - 1] == b'.' {
        length -= 1;
    }
    length
}
