//! The fast path for Turtle and TriG. Of the grammar it lacks only strings in single or triple
//! quotes, and escapes in names.

use rdfs_reasoner_store::LocalId;
use rdfs_reasoner_store::vocab::{FIRST, NIL, REIFIES, REST, TYPE};

use super::context::Graph;
use super::lexer::after_space;
use super::scanner::{MOST_SCANNED_NESTING, Scanner};
use crate::names;

/// Scans the next statement into `graph`, and returns where it starts. If it is not sure of the
/// statement, it stops in front of it and adds nothing.
#[inline]
pub(super) fn scan(scanner: &mut Scanner<'_>, graph: Option<LocalId>) -> Option<usize> {
    let mut statement = Statement { scanner, graph, depth: 0 };
    statement.skip_space();
    let start = statement.scanner.at;
    let mark = statement.scanner.terms.batch.mark();
    if statement.whole().is_none() {
        scanner.at = start;
        scanner.terms.batch.roll_back(mark);
        return None;
    }
    Some(start)
}

/// A recursive descent through one statement. Each method scans what it is named for, and returns
/// `None` if it is not sure of the text.
struct Statement<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    graph: Option<LocalId>,
    /// How many brackets are open.
    depth: usize,
}

impl<'a> Statement<'_, 'a> {
    #[inline]
    fn whole(&mut self) -> Option<()> {
        let before = self.scanner.terms.batch.len();
        let (subject, is_list) = match self.scanner.rest() {
            [b'(', ..] => (self.collection()?, true),
            [b'[', ..] => (self.property_list()?, false),
            _ => (self.quoted_subject()?, false),
        };
        self.skip_space();
        // A subject in brackets that says something by itself needs no predicate.
        let may_end = !is_list && self.scanner.terms.batch.len() > before;
        if !may_end || !matches!(self.scanner.peek()?, b'.' | b'}') {
            self.properties(subject)?;
        }
        match self.scanner.rest() {
            // The dot may be part of a number such as `.5`, or of a name such as `:a.\-b`.
            [b'.', b'0'..=b'9' | b'.' | b'\\', ..] => None,
            [b'}', ..] if self.scanner.context.graph != Graph::Outside => Some(()),
            _ => self.scanner.eat(b'.').then_some(()),
        }
    }

    /// The lists of predicates and objects, and the space after them.
    #[inline]
    fn properties(&mut self, subject: LocalId) -> Option<()> {
        loop {
            let predicate = self.verb()?;
            loop {
                self.skip_space();
                let triple = [subject, predicate, self.object()?];
                self.scanner.terms.batch.add(triple, self.graph);
                self.skip_space();
                if matches!(self.scanner.peek()?, b'~' | b'{') {
                    self.annotations(triple)?;
                }
                if !self.scanner.eat(b',') {
                    break;
                }
            }
            let mut goes_on = false;
            while self.scanner.eat(b';') {
                self.skip_space();
                goes_on = true;
            }
            if !goes_on || matches!(self.scanner.peek()?, b'.' | b']' | b'}' | b'|') {
                return Some(());
            }
        }
    }

    #[inline]
    fn verb(&mut self) -> Option<LocalId> {
        if self.scanner.peek()? == b'<' {
            return self.scanner.iri();
        }
        self.name(|scanner, word| (word == "a").then(|| scanner.built_in(TYPE)))
    }

    #[inline]
    fn object(&mut self) -> Option<LocalId> {
        match self.scanner.peek()? {
            b'[' => self.property_list(),
            b'(' => self.collection(),
            _ => self.quoted_object(),
        }
    }

    /// What may be the subject between `<<` and `>>`.
    #[inline]
    fn quoted_subject(&mut self) -> Option<LocalId> {
        if self.scanner.rest().starts_with(b"<<") { self.reified_triple() } else { self.node() }
    }

    /// What may be the object between `<<` and `>>`.
    #[inline]
    fn quoted_object(&mut self) -> Option<LocalId> {
        match self.scanner.rest() {
            [b'<', b'<', b'(', ..] => self.triple_term(),
            [b'<', b'<', ..] => self.reified_triple(),
            [b'"', ..] => self.scanner.literal(),
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                let (datatype, length) = names::number(self.scanner.rest())?;
                let value = self.scanner.take(length);
                Some(self.scanner.bare_literal(value, datatype))
            }
            [b'<' | b'_' | b'[', ..] => self.node(),
            _ => self.name(|scanner, word| {
                matches!(word, "true" | "false").then(|| scanner.bare_literal(word, "boolean"))
            }),
        }
    }

    /// An IRI or a blank node.
    #[inline]
    fn node(&mut self) -> Option<LocalId> {
        match self.scanner.peek()? {
            b'<' => self.scanner.iri(),
            b'_' => self.scanner.blank(),
            b'[' => self.between("[", "]", |it| Some(it.scanner.terms.anonymous())),
            _ => self.name(|_, _| None),
        }
    }

    /// A prefixed name, or what `keyword` makes of another word.
    #[inline]
    fn name(
        &mut self,
        keyword: impl FnOnce(&mut Scanner<'a>, &'a str) -> Option<LocalId>,
    ) -> Option<LocalId> {
        let word = self.scanner.word();
        keyword(self.scanner, word).or_else(|| self.scanner.prefixed(word))
    }

    /// Scans what stands between two brackets, the first of which is next.
    fn between<T>(
        &mut self,
        opening: &str,
        closing: &str,
        inside: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.depth == MOST_SCANNED_NESTING || !self.scanner.eat_text(opening) {
            return None;
        }
        self.depth += 1;
        self.skip_space();
        let scanned = inside(self)?;
        self.skip_space();
        self.depth -= 1;
        self.scanner.eat_text(closing).then_some(scanned)
    }

    fn property_list(&mut self) -> Option<LocalId> {
        self.between("[", "]", |it| {
            let node = it.scanner.terms.anonymous();
            if it.scanner.peek()? != b']' {
                it.properties(node)?;
            }
            Some(node)
        })
    }

    fn collection(&mut self) -> Option<LocalId> {
        self.between("(", ")", |it| {
            let head = it.next_cell()?;
            let mut cell = head;
            while it.scanner.peek()? != b')' {
                let triple = [cell, it.scanner.built_in(FIRST), it.object()?];
                it.scanner.terms.batch.add(triple, it.graph);
                // Without a space, `"""a"""` would be taken for three strings.
                if !matches!(it.scanner.peek()?, b' ' | b'\t' | b'\n' | b'\r' | b')') {
                    return None;
                }
                it.skip_space();
                let triple = [cell, it.scanner.built_in(REST), it.next_cell()?];
                it.scanner.terms.batch.add(triple, it.graph);
                cell = triple[2];
            }
            Some(head)
        })
    }

    fn next_cell(&mut self) -> Option<LocalId> {
        let is_end = self.scanner.peek()? == b')';
        Some(if is_end { self.scanner.built_in(NIL) } else { self.scanner.terms.anonymous() })
    }

    fn triple_term(&mut self) -> Option<LocalId> {
        self.between("<<(", ")>>", |it| {
            let subject = it.node()?;
            it.rest_of_quoted(subject, false)
        })
    }

    fn reified_triple(&mut self) -> Option<LocalId> {
        self.between("<<", ">>", |it| {
            let subject = it.quoted_subject()?;
            let term = it.rest_of_quoted(subject, true)?;
            it.skip_space();
            it.reifier(term)
        })
    }

    /// Scans a predicate and an object, and gives the triple term that they make with `subject`.
    fn rest_of_quoted(&mut self, subject: LocalId, may_be_reified: bool) -> Option<LocalId> {
        self.skip_space();
        let predicate = self.verb()?;
        self.skip_space();
        let rest = self.scanner.rest();
        if !may_be_reified && rest.starts_with(b"<<") && !rest.starts_with(b"<<(") {
            return None;
        }
        let triple = [subject, predicate, self.quoted_object()?];
        Some(self.scanner.terms.batch.triple_term(triple))
    }

    /// Scans `~` and the name after it, each if it is there, and says that this reifies `term`.
    fn reifier(&mut self, term: LocalId) -> Option<LocalId> {
        let has_sign = self.scanner.eat(b'~');
        self.skip_space();
        let has_name = has_sign && !b">{~,;.]|}".contains(&self.scanner.peek()?);
        let reifier = if has_name { self.node()? } else { self.scanner.terms.anonymous() };
        let triple = [reifier, self.scanner.built_in(REIFIES), term];
        self.scanner.terms.batch.add(triple, self.graph);
        self.skip_space();
        Some(reifier)
    }

    /// Scans the reifiers and `{| |}` blocks after an object. A block is about the reifier just
    /// before it, or else about a new one.
    fn annotations(&mut self, triple: [LocalId; 3]) -> Option<()> {
        let term = self.scanner.terms.batch.triple_term(triple);
        while matches!(self.scanner.peek()?, b'~' | b'{') {
            let reifier = self.reifier(term)?;
            if self.scanner.peek()? == b'{' {
                self.between("{|", "|}", |it| it.properties(reifier))?;
                self.skip_space();
            }
        }
        Some(())
    }

    #[inline]
    fn skip_space(&mut self) {
        self.scanner.at = after_space(self.scanner.text.as_bytes(), self.scanner.at);
    }
}
