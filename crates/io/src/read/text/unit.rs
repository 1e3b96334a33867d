//! Finds where the next statement, directive or brace of Turtle or TriG ends.
//!
//! A dot is never valid inside brackets, so any dot ends a statement. That lets lenient reading
//! go on after brackets that do not match.

use super::lexer::{Kind, Lexer, Token};

/// A run of tokens that is parsed, or skipped, as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// The block has no more tokens.
    End,
    /// The unit goes on in the next block.
    Unfinished,
    Directive,
    /// A graph's name, if it has one, and `{`.
    OpenGraph,
    CloseGraph,
    /// A statement that ends with a dot, or before `}`.
    Statement,
    /// A statement that the end of the text, a directive, or an unclosed token cuts short.
    Broken,
}

/// Fills `tokens` with those of the unit at `at`.
pub(super) fn next(text: &str, at: usize, is_last_block: bool, tokens: &mut Vec<Token>) -> Unit {
    tokens.clear();
    let mut lexer = Lexer::new(text, at).peekable();
    let Some(first) = lexer.peek() else { return Unit::End };
    if starts_directive(first, text) {
        let keyword = first.text(text);
        let has_name = keyword.trim_start_matches('@').eq_ignore_ascii_case("prefix");
        tokens.extend(lexer.next());
        let kinds = [
            has_name.then_some(Kind::Name),
            Some(Kind::Iri),
            keyword.starts_with('@').then_some(Kind::Dot),
        ];
        for kind in kinds.into_iter().flatten() {
            if lexer.peek().is_none() && !is_last_block {
                return Unit::Unfinished;
            }
            // A wrong token on the same line is part of the mistake. On a later line it is not.
            let end = tokens.last().map_or(at, |token| token.span.end);
            let fits = |token: &Token| {
                token.kind == kind || kind == Kind::Iri && token.kind == Kind::String
            };
            let is_on_the_line =
                |token: &Token| !text[end..token.span.start].contains(['\n', '\r']);
            let is_mistake =
                |token: &Token| is_on_the_line(token) && !starts_directive(token, text);
            tokens.extend(lexer.next_if(|token| fits(token) || is_mistake(token)));
        }
        return Unit::Directive;
    }
    for token in lexer {
        let is_tag = token.kind == Kind::At
            && tokens
                .last()
                .is_some_and(|last| matches!(last.kind, Kind::String | Kind::LongString));
        let unit = match token.kind {
            _ if starts_directive(&token, text) && !is_tag => return Unit::Broken,
            Kind::CloseGraph if !tokens.is_empty() => return Unit::Statement,
            Kind::CloseGraph => Some(Unit::CloseGraph),
            Kind::OpenGraph => Some(Unit::OpenGraph),
            Kind::Dot => Some(Unit::Statement),
            Kind::Unclosed => Some(Unit::Broken),
            _ => None,
        };
        tokens.push(token);
        if let Some(unit) = unit {
            return unit;
        }
    }
    if is_last_block { Unit::Broken } else { Unit::Unfinished }
}

pub(super) fn starts_directive(token: &Token, text: &str) -> bool {
    match token.kind {
        Kind::At => matches!(token.text(text), "@prefix" | "@base" | "@version"),
        Kind::Word => {
            ["prefix", "base", "version"].iter().any(|it| it.eq_ignore_ascii_case(token.text(text)))
        }
        _ => false,
    }
}

/// Whether this is one of the bare words that Turtle or TriG has.
pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "a" | "true" | "false")
        || ["prefix", "base", "version", "graph"].iter().any(|it| it.eq_ignore_ascii_case(word))
}
