//! Takes the triples of a statement as rules or as plain triples, and refuses what is neither.

use std::borrow::Cow;

use hashbrown::HashMap;
use oxrdf::vocab::rdf;

use super::grammar::Parsed;
use super::rule::{Builtin, Rule, Term};
use super::statement::{Item, Node, Statement};
use crate::read::terms::Terms;
use crate::read::text::fault::Fault;

/// How the canonical text of every built-in starts.
const BUILTINS: &str = "<http://www.w3.org/2000/10/swap/";
const IMPLIES: &str = "log#implies";
const SAME_AS: &str = "<http://www.w3.org/2002/07/owl#sameAs>";
const TRUE: &str = "\"true\"^^<http://www.w3.org/2001/XMLSchema#boolean>";
const FALSE: &str = "\"false\"^^<http://www.w3.org/2001/XMLSchema#boolean>";

/// What a node means. Two nodes with equal meanings are the same term.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning<'a> {
    Constant(Cow<'a, str>),
    Variable(&'a str),
    Blank(&'a str),
    Anonymous(usize),
    Formula(usize),
    Implies,
    Test(Builtin),
}

/// The number of each variable and blank node that a body binds.
type Variables<'a> = HashMap<Meaning<'a>, usize>;

/// Refuses a statement with a built-in that is neither one of the tests nor `log:implies`.
pub(super) fn refuse_other_builtins(statement: &Statement<'_>) -> Result<(), Fault> {
    for (index, (item, _)) in statement.items.iter().enumerate() {
        if let Item::Constant(text) = item
            && let Some(name) = builtin_name(text)
            && name != IMPLIES
            && Builtin::named(name).is_none()
        {
            let message = format!("the built-in `{}` is not supported", name.replacen('#', ":", 1));
            let hint = "a rule can only test, with log:equalTo, notEqualTo; math:lessThan, \
                greaterThan, notLessThan, notGreaterThan, equalTo, notEqualTo; \
                string:startsWith, endsWith, contains";
            return Err(statement.refuse(index, message, hint));
        }
    }
    Ok(())
}

fn builtin_name(term: &str) -> Option<&str> {
    term.strip_prefix(BUILTINS)?.strip_suffix('>')
}

/// Adds the statement's rules to `rules`, and its plain triples to the batch of `terms`.
pub(super) fn add(
    statement: &Statement<'_>,
    parsed: &Parsed,
    line: u64,
    rules: &mut Vec<Rule>,
    terms: &mut Terms,
) -> Result<(), Fault> {
    let reader = Reader { statement, parsed };
    reader.refuse_nested_formulas()?;
    for &triple in &parsed.outside {
        if reader.meaning(triple[1]) == Meaning::Implies {
            rules.push(reader.rule(triple, line)?);
        } else {
            reader.add_plain_triple(triple, terms)?;
        }
    }
    terms.forget_made_up_labels();
    Ok(())
}

struct Reader<'a> {
    statement: &'a Statement<'a>,
    parsed: &'a Parsed,
}

impl<'a> Reader<'a> {
    fn meaning(&self, node: Node) -> Meaning<'a> {
        let item = match node {
            Node::Item(index) => self.statement.item(index),
            Node::Formula(index) => return Meaning::Formula(index),
            Node::Anonymous(number) => return Meaning::Anonymous(number),
            Node::ListWord(iri) => return Meaning::Constant(iri.to_string().into()),
        };
        match item {
            Item::Constant(text) => match builtin_name(text) {
                // `refuse_other_builtins` has left only the tests and `log:implies`.
                Some(name) => Builtin::named(name).map_or(Meaning::Implies, Meaning::Test),
                None => Meaning::Constant(text.into()),
            },
            Item::Variable(name) => Meaning::Variable(name),
            Item::Blank(label) => Meaning::Blank(label),
            // Only four marks stand for a term: these two, and the arrows.
            Item::Mark("a") => Meaning::Constant(rdf::TYPE.to_string().into()),
            Item::Mark("=") => Meaning::Constant(SAME_AS.into()),
            Item::Mark(_) => Meaning::Implies,
        }
    }

    /// Refuses the statement because of `node`, whose text takes the place of `{}` in `message`.
    /// An anonymous node has no item, so the first one after the item at `from` is shown for it.
    fn refuse(&self, node: Node, from: usize, message: &str, hint: &str) -> Fault {
        let items = &self.statement.items;
        let is_anonymous = |&at: &usize| matches!(items[at].0, Item::Mark("[" | "(" | "!" | "^"));
        let index = match node {
            Node::Item(index) | Node::Formula(index) => index,
            _ => (from..items.len()).find(is_anonymous).unwrap_or(from),
        };
        let culprit = match self.statement.written(index) {
            "{" => "{ … }",
            "[" => "[ … ]",
            "(" => "( … )",
            written => written,
        };
        self.statement.refuse(index, message.replace("{}", &format!("`{culprit}`")), hint)
    }

    fn refuse_nested_formulas(&self) -> Result<(), Fault> {
        let mut nodes = self.parsed.formulas.values().flatten().flatten();
        match nodes.find(|node| matches!(node, Node::Formula(_))) {
            Some(&node) => {
                let hint = "write each rule at the top level, with only triples between its braces";
                Err(self.refuse(node, 0, "a nested formula is not supported", hint))
            }
            None => Ok(()),
        }
    }

    fn rule(&self, [body, _, head]: [Node; 3], line: u64) -> Result<Rule, Fault> {
        let mut rule = Rule { line, body: Vec::new(), tests: Vec::new(), head: None };
        let mut variables = Variables::new();
        match self.meaning(body) {
            Meaning::Formula(formula) => self.read_body(formula, &mut rule, &mut variables)?,
            Meaning::Constant(text) if text == TRUE => {}
            _ => {
                let hint = "write triples between `{` and `}`, or `true`";
                return Err(self.refuse(body, 0, "{} cannot be the body of a rule", hint));
            }
        }
        rule.head = match self.meaning(head) {
            Meaning::Formula(formula) => Some(self.head(formula, &variables)?),
            Meaning::Constant(text) if text == TRUE => Some(Vec::new()),
            Meaning::Constant(text) if text == FALSE => None,
            _ => {
                let hint = "write triples between `{` and `}`, or `false`";
                return Err(self.refuse(head, 0, "{} cannot be the head of a rule", hint));
            }
        };
        Ok(rule)
    }

    fn read_body(
        &self,
        formula: usize,
        rule: &mut Rule,
        variables: &mut Variables<'a>,
    ) -> Result<(), Fault> {
        // A test may be written before the patterns that bind its variables, so it has to wait.
        let mut tests = Vec::new();
        for &[subject, predicate, object] in &self.parsed.formulas[&formula] {
            if let Meaning::Test(test) = self.meaning(predicate) {
                tests.push((subject, test, object));
                continue;
            }
            let mut bind = |node| match self.meaning(node) {
                Meaning::Constant(text) => Ok(Term::Constant(text.into())),
                Meaning::Implies | Meaning::Test(_) => Err(self.misplaced(node)),
                variable => {
                    let fresh = variables.len();
                    Ok(Term::Variable(*variables.entry(variable).or_insert(fresh)))
                }
            };
            rule.body.push([bind(subject)?, bind(predicate)?, bind(object)?]);
        }
        for (left, test, right) in tests {
            let term = |node| self.bound_term(node, formula, variables, "a test");
            rule.tests.push((term(left)?, test, term(right)?));
        }
        Ok(())
    }

    fn head(&self, formula: usize, variables: &Variables<'a>) -> Result<Vec<[Term; 3]>, Fault> {
        let term = |node| match self.meaning(node) {
            Meaning::Blank(_) | Meaning::Anonymous(_) => {
                let hint = "a rule makes no new term: use an IRI, or a variable of the body";
                Err(self.refuse(node, formula, "{} puts a blank node in the head of a rule", hint))
            }
            Meaning::Test(_) => {
                let message = "the test {} cannot stand in the head of a rule";
                Err(self.refuse(node, formula, message, "move it to the body"))
            }
            _ => self.bound_term(node, formula, variables, "the head"),
        };
        let triples = self.parsed.formulas[&formula].iter();
        triples.map(|&[s, p, o]| Ok([term(s)?, term(p)?, term(o)?])).collect()
    }

    /// The term for a node of a test or a head, which cannot bind a variable themselves.
    fn bound_term(
        &self,
        node: Node,
        formula: usize,
        variables: &Variables<'a>,
        place: &str,
    ) -> Result<Term, Fault> {
        let meaning = self.meaning(node);
        if let Some(&number) = variables.get(&meaning) {
            return Ok(Term::Variable(number));
        }
        let what = match meaning {
            Meaning::Constant(text) => return Ok(Term::Constant(text.into())),
            Meaning::Implies | Meaning::Test(_) => return Err(self.misplaced(node)),
            Meaning::Variable(_) => "variable",
            _ => "blank node",
        };
        let hint = "check its spelling, or use it in a triple of the body that is not a test";
        Err(self.refuse(node, formula, &format!("the {what} {{}} in {place} is unbound"), hint))
    }

    /// The fault for a test or an implication in a place where it has no meaning.
    fn misplaced(&self, node: Node) -> Fault {
        let hint = match self.meaning(node) {
            Meaning::Implies => "it belongs between a body and a head, at the top level",
            _ => "a test is the predicate of a triple in the body of a rule",
        };
        self.refuse(node, 0, "the built-in {} cannot stand here", hint)
    }

    fn add_plain_triple(&self, triple: [Node; 3], terms: &mut Terms) -> Result<(), Fault> {
        let mut ids = [0; 3];
        for (id, node) in ids.iter_mut().zip(triple) {
            *id = match self.meaning(node) {
                Meaning::Constant(text) => terms.batch.intern(&text),
                Meaning::Blank(label) => terms.blank(label),
                Meaning::Anonymous(number) => terms.made_up(&number.to_string()),
                Meaning::Implies | Meaning::Test(_) => return Err(self.misplaced(node)),
                Meaning::Variable(_) => {
                    let hint = "use an IRI, or write a rule: `{ … } => { … } .`";
                    return Err(self.refuse(node, 0, "the variable {} is outside any rule", hint));
                }
                Meaning::Formula(_) => {
                    let hint = "a formula can only stand on either side of `=>` or `<=`";
                    return Err(self.refuse(node, 0, "this formula is not part of a rule", hint));
                }
            };
        }
        // Notation3 allows these two, but the plain triples are input like any other, and so RDF.
        let hint = "outside a rule, write only triples that Turtle allows";
        if terms.batch.text(ids[0]).starts_with('"') {
            return Err(self.refuse(triple[0], 0, "the literal {} cannot be a subject", hint));
        }
        if !terms.batch.text(ids[1]).starts_with('<') {
            return Err(self.refuse(triple[1], 0, "{} cannot be a predicate", hint));
        }
        terms.batch.add(ids, None);
        Ok(())
    }
}
