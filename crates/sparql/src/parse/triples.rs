//! Triple patterns, with Turtle's short forms and the triple terms and reifiers of SPARQL 1.2.

use rdfs_reasoner_store::canonical::join_triple_term;
use rdfs_reasoner_store::vocab::{FIRST, NIL, REIFIES, REST};

use super::lexer::Kind;
use super::parser::{Parsed, Parser, syntax_error};
use super::terms::built_in;
use crate::algebra::{Element, Node, Path};

/// The patterns that have been read.
pub struct Triples {
    pub elements: Vec<Element>,
    /// A template has no paths.
    pub allows_paths: bool,
}

enum Verb {
    Node(Node),
    Path(Path),
}

impl Parser<'_> {
    /// A subject with all that is said of it.
    pub fn triples_of_one_subject(&mut self, out: &mut Triples) -> Parsed<()> {
        let may_stand_alone = self.token.is("<<") || self.is_at_filled_brackets();
        let subject = self.graph_node(out)?;
        if may_stand_alone && !self.is_at_verb() {
            return Ok(());
        }
        self.properties(&subject, out)
    }

    /// Whether `[ … ]` or `( … )` comes next, with something between the brackets.
    fn is_at_filled_brackets(&self) -> bool {
        self.token.is("[") && !self.second().is("]") || self.token.is("(") && !self.second().is(")")
    }

    fn is_at_verb(&self) -> bool {
        self.token.kind == Kind::Variable
            || self.is_at_iri()
            || ["a", "^", "!", "("].iter().any(|start| self.token.is(start))
    }

    fn properties(&mut self, subject: &Node, out: &mut Triples) -> Parsed<()> {
        loop {
            let verb = if self.token.kind == Kind::Variable || !out.allows_paths {
                Verb::Node(self.simple_verb()?)
            } else {
                match self.path()? {
                    Path::Link(predicate) => Verb::Node(Node::Constant(predicate)),
                    path => Verb::Path(path),
                }
            };
            self.separated(",", |parser| parser.object(subject, &verb, out))?;
            let has_semicolon = self.token.is(";");
            while self.eat(";") {}
            if !has_semicolon || !self.is_at_verb() {
                return Ok(());
            }
        }
    }

    pub fn simple_verb(&mut self) -> Parsed<Node> {
        match self.token.kind {
            Kind::Variable => self.variable().map(Node::Variable),
            _ => self.predicate().map(Node::Constant),
        }
    }

    fn object(&mut self, subject: &Node, verb: &Verb, out: &mut Triples) -> Parsed<()> {
        let object = self.graph_node(out)?;
        let is_annotated = self.token.is("~") || self.token.is("{|");
        match verb {
            Verb::Node(predicate) => {
                let triple = [subject.clone(), predicate.clone(), object];
                out.elements.push(Element::Triple(triple.clone()));
                if is_annotated {
                    self.annotations(triple, out)?;
                }
            }
            Verb::Path(_) if is_annotated => {
                let hint = "write the one triple that the annotation is about";
                return syntax_error(self.token, "a path cannot be annotated", hint);
            }
            Verb::Path(path) => self.push_path([subject.clone(), object], path, &mut out.elements),
        }
        Ok(())
    }

    /// A block is about the reifier just before it, or else about a new one.
    fn annotations(&mut self, triple: [Node; 3], out: &mut Triples) -> Parsed<()> {
        let term = self.triple_term(triple, out);
        while self.token.is("~") || self.token.is("{|") {
            let reifier = self.reifier(term.clone(), out)?;
            if self.token.is("{|") {
                self.between(["{|", "|}"], |parser| parser.properties(&reifier, out))?;
            }
        }
        Ok(())
    }

    /// Reads `~` and the name after it, each if it is there, and says that this reifies `term`.
    fn reifier(&mut self, term: Node, out: &mut Triples) -> Parsed<Node> {
        let has_name = self.eat("~")
            && (matches!(self.token.kind, Kind::Variable | Kind::BlankNode)
                || self.is_at_iri()
                || self.token.is("["));
        let reifier = if has_name { self.term(out)? } else { Node::Variable(self.new_variable()) };
        out.elements.push(Element::Triple([
            reifier.clone(),
            Node::Constant(built_in(REIFIES)),
            term,
        ]));
        Ok(reifier)
    }

    /// A subject or an object. If it has brackets, the triples within them are added to `out`.
    fn graph_node(&mut self, out: &mut Triples) -> Parsed<Node> {
        if self.token.is("(") {
            self.between(["(", ")"], |parser| parser.collection(out))
        } else if self.is_at_filled_brackets() {
            let node = Node::Variable(self.new_variable());
            self.between(["[", "]"], |parser| parser.properties(&node, out))?;
            Ok(node)
        } else {
            self.term_or_reified_triple(out)
        }
    }

    fn collection(&mut self, out: &mut Triples) -> Parsed<Node> {
        let [first, rest, nil] = [FIRST, REST, NIL].map(|term| Node::Constant(built_in(term)));
        let next_cell = |parser: &mut Self| {
            if parser.token.is(")") { nil.clone() } else { Node::Variable(parser.new_variable()) }
        };
        let head = next_cell(self);
        let mut cell = head.clone();
        while cell != nil {
            let item = self.graph_node(out)?;
            let next = next_cell(self);
            out.elements.push(Element::Triple([cell.clone(), first.clone(), item]));
            out.elements.push(Element::Triple([cell, rest.clone(), next.clone()]));
            cell = next;
        }
        Ok(head)
    }

    fn term_or_reified_triple(&mut self, out: &mut Triples) -> Parsed<Node> {
        if !self.token.is("<<") {
            return self.term(out);
        }
        self.between(["<<", ">>"], |parser| {
            let subject = parser.term_or_reified_triple(out)?;
            let triple = [subject, parser.simple_verb()?, parser.term_or_reified_triple(out)?];
            let term = parser.triple_term(triple, out);
            parser.reifier(term, out)
        })
    }

    fn term(&mut self, out: &mut Triples) -> Parsed<Node> {
        let kind = self.token.kind;
        match kind {
            Kind::Variable => self.variable().map(Node::Variable),
            Kind::BlankNode => self.labelled_blank_node(),
            _ if self.is_at_iri() => self.iri_term().map(Node::Constant),
            _ if self.is_at_literal() => self.literal().map(Node::Constant),
            _ if self.eat("[") => self.expect("]").map(|()| Node::Variable(self.new_variable())),
            _ if self.token.is("<<(") => self.between(["<<(", ")>>"], |parser| {
                let triple = [parser.term(out)?, parser.simple_verb()?, parser.term(out)?];
                Ok(parser.triple_term(triple, out))
            }),
            _ => self.expected("a variable or a term"),
        }
    }

    /// A constant if the parts make a valid triple term, and else a new variable that has to match
    /// them.
    fn triple_term(&mut self, parts: [Node; 3], out: &mut Triples) -> Node {
        if let [Node::Constant(subject), Node::Constant(predicate), Node::Constant(object)] = &parts
            && !subject.starts_with('"')
            && !subject.starts_with("<<")
        {
            return Node::Constant(join_triple_term([subject, predicate, object]).into());
        }
        let term = self.new_variable();
        out.elements.push(Element::TripleTerm { term, parts });
        Node::Variable(term)
    }

    fn labelled_blank_node(&mut self) -> Parsed<Node> {
        let token = self.advance();
        match self.blank_nodes.get(token.text) {
            Some(&(variable, pattern)) if pattern == self.basic_pattern => {
                Ok(Node::Variable(variable))
            }
            Some(_) => syntax_error(
                token,
                format!("the blank node {} is in two basic graph patterns", token.text),
                "write a variable in its place",
            ),
            None => {
                let variable = self.new_variable();
                self.blank_nodes.insert(token.text, (variable, self.basic_pattern));
                Ok(Node::Variable(variable))
            }
        }
    }
}
