//! IRIs, literals and the data of `VALUES`, each as canonical N-Triples.

use rdfs_reasoner_store::vocab::{self, XSD};
use rdfs_reasoner_store::{Id, canonical, iri};

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, syntax_error};
use crate::algebra::{Constant, Values};

const MOST_LISTED_PREFIXES: usize = 12;

/// One of the terms that have a fixed id.
pub fn built_in(term: Id) -> Constant {
    format!("<{}>", vocab::iri(term)).into()
}

impl Parser<'_> {
    pub fn is_at_iri(&self) -> bool {
        matches!(self.token.kind, Kind::Iri | Kind::PrefixedName)
    }

    pub fn is_at_literal(&self) -> bool {
        matches!(self.token.kind, Kind::String | Kind::Number(_))
            || self.token.is("true")
            || self.token.is("false")
    }

    /// An absolute IRI, without brackets or escapes.
    pub fn iri(&mut self) -> Parsed<String> {
        let token = self.token;
        let iri = match token.kind {
            Kind::Iri => self.resolve(token)?,
            Kind::PrefixedName => self.expand(token)?,
            _ => return self.expected("an IRI"),
        };
        self.advance();
        Ok(iri)
    }

    /// An IRI that is a term, and not a datatype or the name of a function.
    pub fn iri_term(&mut self) -> Parsed<Constant> {
        let (span, mut text) = (self.token.span(), String::new());
        canonical::push_iri(&mut text, &self.iri()?);
        let term = Constant::from(text);
        self.iris.push((term.clone(), span));
        Ok(term)
    }

    /// An IRI, or `a`.
    pub fn predicate(&mut self) -> Parsed<Constant> {
        if self.eat("a") {
            Ok(built_in(vocab::TYPE))
        } else if self.is_at_iri() {
            self.iri_term()
        } else {
            self.expected("a predicate")
        }
    }

    fn resolve(&self, token: Token<'_>) -> Parsed<String> {
        let written = &token.text[1..token.text.len() - 1];
        let has_only_code_points = written.split('\\').skip(1).all(|it| it.starts_with(['u', 'U']));
        let Some(reference) = canonical::unescape(written).filter(|_| has_only_code_points) else {
            let hint = "write a character as \\u and four hexadecimal digits, or \\U and eight";
            return syntax_error(token, "this IRI has an escape that is no character", hint);
        };
        match &self.base {
            _ if iri::has_scheme(&reference) => Ok(reference.into()),
            Some(base) => Ok(iri::join(base, &reference)),
            None => syntax_error(
                token,
                format!("the IRI {} is relative", token.text),
                "write it in full, or start the query with BASE <…>",
            ),
        }
    }

    fn expand(&mut self, token: Token<'_>) -> Parsed<String> {
        let (name, local) = token.text.split_once(':').unwrap_or_default();
        let local = local.replace('\\', "");
        if let Some(namespace) = self.prefixes.get(name) {
            return Ok([namespace, &*local].concat());
        }
        let known = &self.prologue.prefixes;
        let Some(&(name, namespace)) = known.iter().find(|(known, _)| *known == name) else {
            let mut hint = format!(
                "start the query with PREFIX {name}: <…>, or write an IRI in <angle brackets>"
            );
            for (at, (name, _)) in known.iter().take(MOST_LISTED_PREFIXES).enumerate() {
                hint.extend([if at == 0 { "; these are declared: " } else { " " }, name, ":"]);
            }
            if known.len() > MOST_LISTED_PREFIXES {
                hint += &format!(" and {} more", known.len() - MOST_LISTED_PREFIXES);
            }
            return syntax_error(token, format!("the prefix `{name}:` is not declared"), &hint);
        };
        self.prefixes.insert(name, namespace.into());
        self.borrowed_prefixes.push((name.into(), token.span()));
        Ok([namespace, &local].concat())
    }

    /// The value of a string.
    pub fn string(&mut self) -> Parsed<String> {
        if self.token.kind != Kind::String {
            return self.expected("a string");
        }
        let token = self.advance();
        let quotes = if is_long_string(token) { 3 } else { 1 };
        match canonical::unescape(&token.text[quotes..token.text.len() - quotes]) {
            Some(value) => Ok(value.into()),
            None => syntax_error(
                token,
                "this string has an escape that is no character",
                "write a backslash as two, in a regular expression too",
            ),
        }
    }

    pub fn literal(&mut self) -> Parsed<Constant> {
        match self.token.kind {
            Kind::Number(datatype) => {
                return Ok(format!("\"{}\"^^<{XSD}{datatype}>", self.advance().text).into());
            }
            Kind::Word => {
                let value = self.advance().is("true");
                return Ok(format!("\"{value}\"^^<{XSD}boolean>").into());
            }
            _ => {}
        }
        let mut text = String::new();
        canonical::push_string(&mut text, &self.string()?);
        if self.token.kind == Kind::LanguageTag {
            let tag = self.advance();
            if tag.text.split_once("--").is_some_and(|(_, it)| !matches!(it, "ltr" | "rtl")) {
                return syntax_error(tag, "this is no base direction", "write --ltr or --rtl");
            }
            canonical::push_language(&mut text, &tag.text[1..]);
        } else if self.eat("^^") {
            canonical::push_datatype(&mut text, &self.iri()?);
        }
        Ok(text.into())
    }

    /// What follows the keyword `VALUES`.
    pub fn values(&mut self) -> Parsed<Values> {
        let has_brackets = self.eat("(");
        let mut variables = if has_brackets { Vec::new() } else { vec![self.variable()?] };
        while has_brackets && !self.eat(")") {
            let (token, variable) = (self.token, self.variable()?);
            if variables.contains(&variable) {
                return syntax_error(
                    token,
                    format!("VALUES has {} twice", token.text),
                    "name it once",
                );
            }
            variables.push(variable);
        }
        self.expect("{")?;
        let mut rows = Vec::new();
        while !self.eat("}") {
            rows.push(if has_brackets { self.row(variables.len())? } else { vec![self.cell()?] });
        }
        Ok(Values { variables, rows })
    }

    fn row(&mut self, width: usize) -> Parsed<Vec<Option<Constant>>> {
        let (start, mut row) = (self.token, Vec::with_capacity(width));
        self.expect("(")?;
        while !self.eat(")") {
            row.push(self.cell()?);
        }
        if row.len() != width {
            let message = format!("this row has {} values for {width} variables", row.len());
            return syntax_error(start, message, "give each variable one, or UNDEF");
        }
        Ok(row)
    }

    fn cell(&mut self) -> Parsed<Option<Constant>> {
        if self.eat("UNDEF") { Ok(None) } else { self.constant().map(Some) }
    }

    fn constant(&mut self) -> Parsed<Constant> {
        if self.is_at_iri() {
            self.iri_term()
        } else if self.is_at_literal() {
            self.literal()
        } else if self.token.is("<<(") {
            self.between(["<<(", ")>>"], |parser| {
                let parts = [parser.iri_term()?, parser.predicate()?, parser.constant()?];
                Ok(canonical::join_triple_term(parts.each_ref().map(|part| &**part)).into())
            })
        } else {
            self.expected("an IRI or a literal")
        }
    }
}

pub fn is_long_string(token: Token<'_>) -> bool {
    token.text.starts_with("\"\"\"") || token.text.starts_with("'''")
}
