//! A whole query: its prologue, its form and its dataset.

use rdfs_reasoner_store::iri::Base;

use super::lexer::Kind;
use super::parser::{Parsed, Parser, syntax_error};
use super::select::{Head, Item};
use super::terms::is_long_string;
use crate::algebra::{Constant, Element, Form, Group, Node, Query, Select};

const UPDATE_KEYWORDS: [&str; 10] =
    ["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"];

type Dataset = Option<[Vec<Constant>; 2]>;

impl Parser<'_> {
    pub fn query(mut self) -> Parsed<Query> {
        self.declarations()?;
        let (form, dataset, select) = if self.token.is("SELECT") {
            let (head, dataset, pattern) = (self.head()?, self.dataset()?, self.where_clause()?);
            (Form::Select, dataset, self.modifiers(head, pattern)?)
        } else if self.eat("ASK") {
            let (dataset, pattern) = (self.dataset()?, self.where_clause()?);
            let mut select = self.modifiers(Head::default(), pattern)?;
            select.limit = Some(select.limit.unwrap_or(1).min(1));
            select.is_distinct = select.offset == 0;
            select.order.clear();
            (Form::Ask, dataset, select)
        } else if self.eat("CONSTRUCT") {
            self.construct()?
        } else if self.eat("DESCRIBE") {
            self.describe()?
        } else if UPDATE_KEYWORDS.iter().any(|keyword| self.token.is(keyword)) {
            let hint = "write SELECT, ASK, CONSTRUCT or DESCRIBE";
            return syntax_error(self.token, "this is an update, not a query", hint);
        } else {
            return self.expected("SELECT, ASK, CONSTRUCT or DESCRIBE");
        };
        if self.token.kind != Kind::End {
            return self.expected("the end of the query");
        }
        let name = |variable| self.names[variable as usize].clone().unwrap_or_default();
        let unbound = self.unbound.into_iter().map(|(it, span)| (name(it), span)).collect();
        let mut prefixes =
            Vec::from_iter(self.prefixes.into_iter().map(|(name, it)| (name.into(), it)));
        prefixes.sort();
        Ok(Query {
            unbound,
            prefixes,
            has_risky_regex: self.has_risky_regex,
            form,
            select,
            dataset,
            names: self.names,
            base: self.base.map(Base::into_inner),
            is_volatile: self.is_volatile,
            iris: self.iris,
            warnings: self.warnings,
            borrowed_prefixes: self.borrowed_prefixes,
        })
    }

    fn declarations(&mut self) -> Parsed<()> {
        loop {
            if self.eat("BASE") {
                self.base = Some(Base::parse_unchecked(self.iri_in_brackets()?));
            } else if self.eat("PREFIX") {
                let (Kind::PrefixedName, Some((name, ""))) =
                    (self.token.kind, self.token.text.split_once(':'))
                else {
                    return self.expected("a prefix and its colon");
                };
                self.advance();
                let namespace = self.iri_in_brackets()?;
                self.prefixes.insert(name, namespace);
            } else if self.eat("VERSION") {
                if is_long_string(self.token) {
                    return self.expected("a version between single quotes");
                }
                self.string()?;
            } else {
                return Ok(());
            }
        }
    }

    fn iri_in_brackets(&mut self) -> Parsed<String> {
        if self.token.kind == Kind::Iri {
            self.iri()
        } else {
            self.expected("an IRI in <angle brackets>")
        }
    }

    fn dataset(&mut self) -> Parsed<Dataset> {
        let mut dataset: Dataset = None;
        while self.eat("FROM") {
            let is_named = self.eat("NAMED");
            dataset.get_or_insert_default()[usize::from(is_named)].push(self.iri_term()?);
        }
        Ok(dataset)
    }

    fn construct(&mut self) -> Parsed<(Form, Dataset, Select)> {
        let (template, dataset, pattern);
        if self.token.is("{") {
            template = self.template()?;
            // The template's IRIs need not be in the data, and its blank nodes are its own.
            self.iris.clear();
            self.blank_nodes.clear();
            (dataset, pattern) = (self.dataset()?, self.where_clause()?);
        } else {
            // The short form is its own pattern, so it is read twice.
            dataset = self.dataset()?;
            self.expect("WHERE")?;
            let start = self.token;
            template = self.template()?;
            self.token = start;
            self.blank_nodes.clear();
            pattern = self.group()?;
        }
        let mut select = self.modifiers(Head::default(), pattern)?;
        let mut used = Vec::new();
        template.iter().for_each(|element: &Element| element.visit_uses(&mut |it| used.push(it)));
        select.columns = self.named(&used.into_iter().collect());
        Ok((Form::Construct(template), dataset, select))
    }

    fn describe(&mut self) -> Parsed<(Form, Dataset, Select)> {
        let (mut head, mut iris) = (Head::default(), Vec::new());
        let has_star = self.eat("*");
        while !has_star && (self.token.kind == Kind::Variable || self.is_at_iri()) {
            let token = self.token;
            match self.variable_or_iri()? {
                Node::Variable(variable) => {
                    head.items.push(Item { variable, token, assigned: None })
                }
                Node::Constant(iri) => iris.push(iri),
            }
        }
        if !has_star && head.items.is_empty() && iris.is_empty() {
            return self.expected("`*`, a variable or an IRI");
        }
        let dataset = self.dataset()?;
        let has_pattern = self.token.is("WHERE") || self.token.is("{");
        let pattern = if has_pattern { self.where_clause()? } else { Group::default() };
        let mut select = self.modifiers(head, pattern)?;
        if has_star {
            select.columns = self.named(&select.pattern.scope.possible);
        }
        Ok((Form::Describe(iris), dataset, select))
    }
}
