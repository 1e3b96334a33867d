//! Group graph patterns: what stands between braces.

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, refuse, syntax_error};
use super::triples::Triples;
use crate::algebra::{Element, Group, Node};
use crate::error::RefusalKind;

const KEYWORDS: [&str; 8] =
    ["FILTER", "OPTIONAL", "MINUS", "GRAPH", "BIND", "VALUES", "LATERAL", "SERVICE"];

impl Parser<'_> {
    pub fn group(&mut self) -> Parsed<Group> {
        // The group may be that of an `EXISTS`, in the middle of an expression or of some triples.
        let outer = (self.selected.take(), self.basic_pattern);
        let group = self.between(["{", "}"], |parser| {
            if parser.token.is("SELECT") {
                Ok(Group::of([Element::Select(parser.subquery()?.into())]))
            } else {
                parser.elements()
            }
        })?;
        (self.selected, self.basic_pattern) = outer;
        Ok(group)
    }

    /// The triples between the braces of `CONSTRUCT`.
    pub fn template(&mut self) -> Parsed<Vec<Element>> {
        let mut triples = Triples { elements: Vec::new(), allows_paths: false };
        self.expect("{")?;
        while !self.token.is("}") {
            self.triples_of_one_subject(&mut triples)?;
            if !self.eat(".") {
                break;
            }
        }
        self.expect("}")?;
        Ok(triples.elements)
    }

    fn elements(&mut self) -> Parsed<Group> {
        let mut group = Group::default();
        self.start_basic_pattern();
        while !self.token.is("}") {
            if self.is_at_keyword_or_brace() {
                self.element(&mut group)?;
                self.eat(".");
                continue;
            }
            let mut triples = Triples { elements: Vec::new(), allows_paths: true };
            self.triples_of_one_subject(&mut triples)?;
            triples.elements.into_iter().for_each(|element| group.push(element));
            if !self.eat(".") && !self.token.is("}") && !self.is_at_keyword_or_brace() {
                return self.expected("`.`, `;` or `}`");
            }
        }
        Ok(group)
    }

    fn is_at_keyword_or_brace(&self) -> bool {
        self.token.is("{") || KEYWORDS.iter().any(|keyword| self.token.is(keyword))
    }

    fn start_basic_pattern(&mut self) {
        self.basic_patterns += 1;
        self.basic_pattern = self.basic_patterns;
    }

    /// Anything in a group but triples.
    fn element(&mut self, group: &mut Group) -> Parsed<()> {
        let start = self.token;
        if self.eat("FILTER") {
            // The triples on both sides of a filter are one basic graph pattern.
            group.push_filter(self.constraint()?);
            return Ok(());
        } else if self.eat("OPTIONAL") {
            group.push(Element::Optional(self.group()?));
        } else if self.eat("MINUS") {
            group.push(Element::Minus(self.group()?));
        } else if self.eat("LATERAL") {
            group.push(Element::Lateral(self.group()?));
        } else if self.eat("VALUES") {
            group.push(Element::Values(self.values()?));
        } else if self.eat("GRAPH") {
            group.push(Element::Graph(self.variable_or_iri()?, self.group()?));
        } else if self.eat("BIND") {
            let (expression, variable, name) = self.assignment()?;
            if group.scope.possible.contains(variable) {
                return already_bound(name);
            }
            group.push(Element::Bind(variable, expression));
        } else if self.eat("SERVICE") {
            let message = "SERVICE is not supported, as nothing is ever fetched";
            let hint = "download that data, and name it as one more file";
            return refuse(RefusalKind::Unsupported, start, message, hint);
        } else {
            match <[Group; 1]>::try_from(self.separated("UNION", Self::group)?) {
                Ok([only]) => group.push_group(only),
                Err(branches) => group.push(Element::Union(branches)),
            }
        }
        self.start_basic_pattern();
        Ok(())
    }

    pub fn variable_or_iri(&mut self) -> Parsed<Node> {
        match self.token.kind {
            Kind::Variable => self.variable().map(Node::Variable),
            _ if self.is_at_iri() => self.iri_term().map(Node::Constant),
            _ => self.expected("a variable or an IRI"),
        }
    }
}

pub fn already_bound<T>(variable: Token<'_>) -> Parsed<T> {
    let message = format!("the variable {} may already have a value here", variable.text);
    syntax_error(variable, message, "put a new variable after AS")
}
