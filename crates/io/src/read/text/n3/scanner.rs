//! Cuts Notation3 into statements, and those into items.
//!
//! The tokens are Turtle's and a few more. They are checked and resolved by the code that does so
//! for Turtle, so a term in a rule is the very term that the same text gives in the data.

use std::ops::Range;
use std::sync::Arc;

use rdfs_reasoner_store::canonical;
use rdfs_reasoner_store::vocab::XSD;

use super::statement::{Item, Statement};
use crate::iri::Base;
use crate::limits::{self, MOST_BYTES, MOST_NESTING};
use crate::read::text::context::Context;
use crate::read::text::fault::Fault;
use crate::read::text::lexer::{Kind, Lexer, Token, after_space};
use crate::read::text::{resolve, tokens};
use crate::read::validate;
use crate::{Prefixes, Setting, names};

pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    context: Context,
    is_strict: bool,
    /// The prefixes that have been declared so far.
    pub prefixes: Prefixes,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, context: Context, is_strict: bool) -> Self {
        Self { text, at: 0, context, is_strict, prefixes: Prefixes::default() }
    }

    /// The next statement, whose brackets match. Directives before it and in it are applied.
    pub fn next_statement(&mut self) -> Result<Option<Statement<'a>>, Fault> {
        let text = self.text;
        let mut items: Vec<(Item<'a>, Range<usize>)> = Vec::new();
        let mut open = Vec::new();
        while let Some(token) = self.next_token() {
            let is_at_start = matches!(items.last(), None | Some((Item::Mark("{" | "."), _)));
            if is_at_start && self.directive(&token).map_err(without_lenient_hint)? {
                continue;
            }
            let item = self.item(&token).map_err(without_lenient_hint)?;
            let span = token.span.start..self.at;
            if span.len() > MOST_BYTES {
                return Err(Fault { error: limits::too_long("term"), span });
            }
            match_brackets(&mut open, &token, text)?;
            items.push((item, span));
            if token.kind == Kind::Dot && open.is_empty() {
                return Ok(Some(Statement { text, items }));
            }
        }
        match (open.last(), items.last()) {
            (Some(bracket), _) => Err(never_closed(bracket, text)),
            (None, Some((_, last))) => Err(missing_dot(last.end)),
            (None, None) => Ok(None),
        }
    }

    /// The next token, which stays unread. Those that Turtle lacks have the kind `Word`.
    fn peek(&self) -> Option<Token> {
        let start = after_space(self.text.as_bytes(), self.at);
        let length = match &self.text.as_bytes()[start..] {
            [b'?', name @ ..] => 1 + name.iter().take_while(|&&byte| is_in_variable(byte)).count(),
            [b'<', b'=' | b'-', rest @ ..] if !closes_iri(rest) => 2,
            [b'=', b'>', ..] => 2,
            [b'^', b'^', ..] => return Lexer::new(self.text, start).next(),
            [b'=' | b'!' | b'^', ..] => 1,
            _ => return Lexer::new(self.text, start).next(),
        };
        Some(Token { kind: Kind::Word, span: start..start + length })
    }

    fn next_token(&mut self) -> Option<Token> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, is_wanted: impl FnOnce(Kind) -> bool) -> Option<Token> {
        let token = self.peek().filter(|token| is_wanted(token.kind))?;
        self.at = token.span.end;
        Some(token)
    }

    /// Reads and applies the directive that `keyword` starts. Returns whether it starts one.
    fn directive(&mut self, keyword: &Token) -> Result<bool, Fault> {
        let text = self.text;
        let written = keyword.text(text);
        let is = |name: &str| {
            written.strip_prefix('@') == Some(name) || written.eq_ignore_ascii_case(name)
        };
        let (is_prefix, has_dot) = (is("prefix"), written.starts_with('@'));
        if !is_prefix && !is("base") {
            return Ok(false);
        }
        let ill_formed = || {
            let name = if is_prefix { " ex:" } else { "" };
            let dot = if has_dot { " ." } else { "" };
            Fault::new(format!("this {written} directive is not well formed"), keyword.span.clone())
                .with_hint(format!("write it as `{written}{name} <https://example.org/>{dot}`"))
        };
        let mut name = None;
        if is_prefix {
            let token = self.next_if(|kind| kind == Kind::Name).ok_or_else(ill_formed)?;
            let prefix = token.text(text).strip_suffix(':').filter(|it| names::is_prefix(it));
            name = Some(prefix.ok_or_else(ill_formed)?);
        }
        let token = self.next_if(|kind| kind == Kind::Iri).ok_or_else(ill_formed)?;
        let iri = resolve::iri_of(&token, text, &self.context, self.is_strict)?;
        // The last statement of a formula needs no dot.
        if has_dot && self.peek().is_none_or(|next| next.kind != Kind::CloseGraph) {
            self.next_if(|kind| kind == Kind::Dot).ok_or_else(ill_formed)?;
        }
        match name {
            Some(name) => {
                self.prefixes.declare(name, &iri);
                Arc::make_mut(&mut self.context.prefixes).insert(name.into(), iri.into());
            }
            None => self.context.base = Some(Arc::new(Base::parse_unchecked(iri.into()))),
        }
        Ok(true)
    }

    /// Reads the item that `token` starts.
    fn item(&mut self, token: &Token) -> Result<Item<'a>, Fault> {
        let raw = token.text(self.text);
        let fault = |message: String| Fault::new(message, token.span.clone());
        match (token.kind, raw) {
            (Kind::Iri | Kind::Name, _) => {
                let iri = resolve::iri_of(token, self.text, &self.context, self.is_strict)?;
                let mut term = String::new();
                canonical::push_iri(&mut term, &iri);
                Ok(Item::Constant(term))
            }
            (Kind::String | Kind::LongString, _) => self.literal(token).map(Item::Constant),
            (Kind::Number, _) | (_, "true" | "false") => {
                let datatype = names::number(raw.as_bytes()).map_or("boolean", |(name, _)| name);
                Ok(Item::Constant(format!("\"{raw}\"^^<{XSD}{datatype}>")))
            }
            (Kind::Blank, _) if names::is_blank_label(&raw[2..]) => Ok(Item::Blank(&raw[2..])),
            (Kind::Blank, _) => Err(fault(format!("`{raw}` is not a blank node label"))),
            _ if raw.starts_with('?') && names::is_blank_label(&raw[1..]) => {
                Ok(Item::Variable(&raw[1..]))
            }
            (_, "{" | "}" | "[" | "]" | "(" | ")" | "." | ";" | "," | "!" | "^")
            | (_, "=>" | "<=" | "=" | "<-" | "a" | "is" | "of" | "has" | "id") => {
                Ok(Item::Mark(raw))
            }
            (_, "@forAll") => Err(fault("`@forAll` is not supported".into())
                .with_hint("remove it, and write each variable as `?name`")),
            (_, "@forSome") => Err(fault("`@forSome` is not supported".into())
                .with_hint("remove it, and write `?name` or `_:name` in the body")),
            (_, "<<" | "<<(" | "{|" | "~") => {
                Err(fault(format!("`{raw}` is RDF 1.2, which a file of rules cannot hold"))
                    .with_hint("match a whole triple term with a variable"))
            }
            (Kind::Unclosed, _) if raw.starts_with('<') => {
                Err(fault("this IRI has no closing `>` on its line".into()))
            }
            (Kind::Unclosed, _) => {
                Err(fault("this string has no closing quote on its line".into()))
            }
            (Kind::UnclosedLongString, _) => Err(fault("this long string is never closed".into())),
            _ if raw.starts_with('\u{FEFF}') => Err(Fault::stray("\u{FEFF}", token.span.clone())),
            _ => Err(fault(format!("unexpected `{raw}`"))),
        }
    }

    /// The canonical text of the literal that `string` starts, with its tag or its datatype.
    fn literal(&mut self, string: &Token) -> Result<String, Fault> {
        let (text, is_strict) = (self.text, self.is_strict);
        tokens::check_escapes(string, text, is_strict)?;
        let quotes = if string.kind == Kind::LongString { 3 } else { 1 };
        let written = &text[string.span.start + quotes..string.span.end - quotes];
        let value = canonical::unescape_with(written, |it| resolve::escaped_char(it, is_strict))
            .ok_or_else(|| Fault::new("this string has a bad escape", string.span.clone()))?;
        let mut term = String::new();
        canonical::push_string(&mut term, &value);
        if let Some(token) = self.next_if(|kind| kind == Kind::At) {
            let tag = &token.text(text)[1..];
            validate::language_and_direction(tag, is_strict)
                .map_err(|error| Fault { error, span: token.span })?;
            canonical::push_language(&mut term, tag);
        } else if let Some(carets) = self.next_if(|kind| kind == Kind::Carets) {
            let Some(token) = self.next_if(|kind| matches!(kind, Kind::Iri | Kind::Name)) else {
                return Err(Fault::new("`^^` needs the IRI of a datatype after it", carets.span));
            };
            let datatype = resolve::iri_of(&token, text, &self.context, is_strict)?;
            validate::datatype(&datatype, is_strict)
                .map_err(|error| Fault { error, span: token.span })?;
            canonical::push_datatype(&mut term, &datatype);
        }
        Ok(term)
    }
}

fn is_in_variable(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | 0x80..)
}

/// Whether `text` is the rest of an IRI. That tells the relative IRI `<=a>` from the arrow `<=`.
fn closes_iri(text: &[u8]) -> bool {
    text.iter().find(|&&byte| byte != b'\\' && canonical::is_barred_from_iri(byte)) == Some(&b'>')
}

/// Keeps `open`, the brackets that are not yet closed, up to date with `token`.
fn match_brackets(open: &mut Vec<Token>, token: &Token, text: &str) -> Result<(), Fault> {
    let raw = token.text(text);
    match (raw, open.last()) {
        ("{" | "[" | "(", _) if open.len() == MOST_NESTING => {
            return Err(Fault { error: limits::too_deep(), span: token.span.clone() });
        }
        ("{" | "[" | "(", _) => open.push(token.clone()),
        ("}" | "]" | ")", None) => {
            return Err(Fault::new(format!("this `{raw}` closes nothing"), token.span.clone()));
        }
        ("}" | "]" | ")" | ".", Some(bracket)) => match (bracket.text(text), raw) {
            ("{", ".") => {}
            ("{", "}") | ("[", "]") | ("(", ")") => _ = open.pop(),
            _ => return Err(never_closed(bracket, text)),
        },
        _ => {}
    }
    Ok(())
}

fn never_closed(bracket: &Token, text: &str) -> Fault {
    Fault::new(format!("this `{}` is not closed", bracket.text(text)), bracket.span.clone())
        .with_hint("add the bracket that matches it, or check that the file is complete")
}

/// The fault for a statement that should have had a dot at the byte `end`.
pub(super) fn missing_dot(end: usize) -> Fault {
    Fault::new("this statement does not end with a dot", end..end)
        .with_hint("finish it and add ` .`")
}

/// Turtle's checks may suggest lenient reading, which skips nothing in a file of rules.
fn without_lenient_hint(fault: Fault) -> Fault {
    let is_lenient = |(setting, _): (Setting, Option<&str>)| setting == Setting::Lenient;
    if !fault.error.hint.as_ref().is_some_and(|hint| hint.settings().any(is_lenient)) {
        return fault;
    }
    let hint = "in an IRI, percent-encode the character; in a string, write a backslash as \\\\";
    Fault { error: fault.error.with_only_hint(hint), ..fault }
}
