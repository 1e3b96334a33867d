//! The state of the parser, and how it moves over the tokens.

use std::ops::Range;

use hashbrown::HashMap;
use rdfs_reasoner_store::iri::Base;

use super::lexer::{Kind, Token, token_at};
use crate::algebra::{Aggregate, Constant, Variable};
use crate::error::{Refusal, RefusalKind};
use crate::limits::{MOST_NESTING, with_stack};

/// The refusal is boxed, to keep the frames of the recursion small.
pub type Parsed<T> = Result<T, Box<Refusal>>;

/// What is declared before a query starts.
#[derive(Default)]
pub struct Prologue<'a> {
    /// Each name with its namespace. Of two with one name, the first counts.
    pub prefixes: Vec<(&'a str, &'a str)>,
    pub base: Option<&'a str>,
}

/// The place in the text, and all that has been declared or noted up to there.
/// [`Query`](crate::Query) explains the fields that end up in it.
pub struct Parser<'a> {
    text: &'a str,
    /// The next token.
    pub token: Token<'a>,
    depth: usize,

    pub prologue: &'a Prologue<'a>,
    pub base: Option<Base>,
    pub prefixes: HashMap<&'a str, String>,
    pub borrowed_prefixes: Vec<(String, Range<usize>)>,
    pub iris: Vec<(Constant, Range<usize>)>,

    pub names: Vec<Option<String>>,
    variables: HashMap<&'a str, Variable>,
    /// Each label's variable, and the number of the basic graph pattern that it belongs to.
    pub blank_nodes: HashMap<&'a str, (Variable, usize)>,
    /// The number of the basic graph pattern that is being read, and how many there have been.
    pub basic_pattern: usize,
    pub basic_patterns: usize,

    /// What the expressions of `SELECT`, `HAVING` and `ORDER BY` hold. It is `None` elsewhere.
    pub selected: Option<Selected<'a>>,
    pub is_volatile: bool,
    pub has_risky_regex: bool,
    pub warnings: Vec<Refusal>,
    pub unbound: Vec<(Variable, Range<usize>)>,
}

/// What the expressions of `SELECT`, `HAVING` or `ORDER BY` use. It can be checked only once it is
/// known whether the query has groups.
#[derive(Default)]
pub struct Selected<'a> {
    pub aggregates: Vec<(Variable, Aggregate)>,
    /// The variables that are read outside the aggregates.
    pub variables: Vec<(Variable, Token<'a>)>,
}

pub fn syntax_error<T>(at: Token<'_>, message: impl Into<String>, hint: &str) -> Parsed<T> {
    refuse(RefusalKind::Syntax, at, message, hint)
}

pub fn refuse<T>(
    kind: RefusalKind,
    at: Token<'_>,
    message: impl Into<String>,
    hint: &str,
) -> Parsed<T> {
    Err(Box::new(Refusal { kind, message: message.into(), hint: hint.into(), span: at.span() }))
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, prologue: &'a Prologue<'a>) -> Self {
        let start = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
        Self {
            text,
            token: token_at(text, start),
            depth: 0,
            prologue,
            base: prologue.base.map(|base| Base::parse_unchecked(base.into())),
            prefixes: HashMap::new(),
            borrowed_prefixes: Vec::new(),
            iris: Vec::new(),
            names: Vec::new(),
            variables: HashMap::new(),
            blank_nodes: HashMap::new(),
            basic_pattern: 0,
            basic_patterns: 0,
            selected: None,
            is_volatile: false,
            has_risky_regex: false,
            warnings: Vec::new(),
            unbound: Vec::new(),
        }
    }

    pub fn advance(&mut self) -> Token<'a> {
        let next = self.second();
        std::mem::replace(&mut self.token, next)
    }

    /// The token after the next.
    pub fn second(&self) -> Token<'a> {
        token_at(self.text, self.token.span().end)
    }

    /// Takes the next token if it is this sign or keyword.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.token.is(text);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn warn(&mut self, at: Token<'_>, message: String, hint: &str) {
        let kind = RefusalKind::Syntax;
        self.warnings.push(Refusal { kind, message, hint: hint.into(), span: at.span() });
    }

    /// Refuses the next token, in whose place `what` should stand.
    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let token = self.token;
        let shown = String::from_iter(token.text.chars().take(40));
        let message = match token.kind {
            Kind::End => format!("the query ends where {what} is expected"),
            Kind::OpenString => "this string is not closed".into(),
            _ => format!("expected {what}, not `{shown}`"),
        };
        let hint = match (token.kind, token.text) {
            (Kind::End, _) => "finish it, and close its brackets",
            (Kind::OpenString, _) => {
                "end it on the same line, or put it between three quotes on each side"
            }
            (Kind::Sign, "<") => "end an IRI with `>`, and write a space in it as %20",
            (Kind::Sign, "=") => "write one `=` to compare, and (… AS ?name) to name a value",
            (Kind::Sign, ",") => "put commas only between objects and between arguments",
            (Kind::LanguageTag, "@prefix" | "@base") => {
                "write PREFIX or BASE, without `@` or a final dot"
            }
            (Kind::Stray, "“" | "”" | "‘" | "’" | "„") => "write straight quotes",
            (Kind::Stray, text) if text.trim().is_empty() => {
                "write an ordinary space in place of this one"
            }
            (Kind::Iri, text) if text.contains("&&") || text.contains("||") => {
                "this was read as an IRI, so put a space after the `<`"
            }
            (Kind::Word, _) => {
                "check the spelling and the order of the clauses; a variable starts with `?`, and a name needs its prefix"
            }
            _ => "look here, or a little before, for a missing dot or bracket",
        };
        syntax_error(token, message, hint)
    }

    /// Reads what stands between two brackets. Every recursion of the parser goes through here.
    pub fn between<T>(
        &mut self,
        [opening, closing]: [&str; 2],
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depth == MOST_NESTING {
            let message = "the query passes the limit of 1,000 levels of nesting";
            return refuse(
                RefusalKind::Limit,
                self.token,
                message,
                "split it, with BIND for example",
            );
        }
        self.expect(opening)?;
        self.depth += 1;
        let parsed = with_stack(|| inside(self))?;
        self.depth -= 1;
        self.expect(closing)?;
        Ok(parsed)
    }

    /// Reads one or more items with a sign between them.
    pub fn separated<T>(
        &mut self,
        sign: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn variable(&mut self) -> Parsed<Variable> {
        if self.token.kind != Kind::Variable {
            return self.expected("a variable");
        }
        let name = &self.advance().text[1..];
        Ok(*self.variables.entry(name).or_insert_with(|| {
            self.names.push(Some(name.into()));
            self.names.len() as Variable - 1
        }))
    }

    /// A variable without a name, which `SELECT *` leaves out.
    pub fn new_variable(&mut self) -> Variable {
        self.names.push(None);
        self.names.len() as Variable - 1
    }
}

/// The only item, or else what `combine` makes of all.
pub fn one_or<T>(items: Vec<T>, combine: impl FnOnce(Vec<T>) -> T) -> T {
    <[T; 1]>::try_from(items).map_or_else(combine, |[only]| only)
}
