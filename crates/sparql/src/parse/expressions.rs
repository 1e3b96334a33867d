//! Expressions, from the operators that bind least tightly down to calls and aggregates.

use rdfs_reasoner_store::canonical;
use rdfs_reasoner_store::vocab::XSD;
use rdfs_reasoner_values::Datatype;
use rdfs_reasoner_values::arithmetic::Operator;

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, one_or, refuse, syntax_error};
use crate::algebra::{
    Aggregate, Argument, Comparison, Expression, Node, SetFunction, Variable, constant_regex,
};
use crate::error::RefusalKind;
use crate::functions::{Function, Signature};
use crate::regex::{self, Regex};

/// A heavier regular expression would take too long to compile just for a warning.
const MOST_CHECKED_WEIGHT: usize = 1000;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("=", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<", Comparison::Less),
    ("<=", Comparison::LessOrEqual),
    (">", Comparison::Greater),
    (">=", Comparison::GreaterOrEqual),
];

const SET_FUNCTIONS: [(&str, SetFunction); 7] = [
    ("COUNT", SetFunction::Count),
    ("SUM", SetFunction::Sum),
    ("AVG", SetFunction::Average),
    ("MIN", SetFunction::Min),
    ("MAX", SetFunction::Max),
    ("SAMPLE", SetFunction::Sample),
    ("GROUP_CONCAT", SetFunction::Concat(String::new())),
];

impl<'a> Parser<'a> {
    /// `( expression AS ?variable )`. The token is that of the variable.
    pub fn assignment(&mut self) -> Parsed<(Expression, Variable, Token<'a>)> {
        self.between(["(", ")"], |parser| {
            let expression = parser.expression()?;
            parser.expect("AS")?;
            let name = parser.token;
            Ok((expression, parser.variable()?, name))
        })
    }

    /// Whether an expression in brackets or a call comes next, and not the next clause.
    pub fn is_at_constraint(&self) -> bool {
        let is_clause = ["HAVING", "VALUES", "ASC", "DESC"].iter().any(|it| self.token.is(it));
        let is_call = self.token.kind == Kind::Word && !is_clause || self.is_at_iri();
        ["(", "NOT", "EXISTS"].iter().any(|start| self.token.is(start))
            || is_call && self.second().is("(")
    }

    pub fn constraint(&mut self) -> Parsed<Expression> {
        if self.is_at_constraint() {
            self.primary()
        } else {
            self.expected("an expression in brackets")
        }
    }

    pub fn expression(&mut self) -> Parsed<Expression> {
        let conjunction = |parser: &mut Self| {
            parser.separated("&&", Self::relation).map(|all| one_or(all, Expression::And))
        };
        Ok(one_or(self.separated("||", conjunction)?, Expression::Or))
    }

    fn relation(&mut self) -> Parsed<Expression> {
        let left = self.sum()?;
        if let Some((_, comparison)) = COMPARISONS.iter().find(|(sign, _)| self.eat(sign)) {
            Ok(Expression::Compare(*comparison, [left, self.sum()?].into()))
        } else if self.eat("IN") {
            Ok(Expression::In(left.into(), self.arguments()?))
        } else if self.eat("NOT") {
            self.expect("IN")?;
            Ok(Expression::Not(Expression::In(left.into(), self.arguments()?).into()))
        } else {
            Ok(left)
        }
    }

    fn sum(&mut self) -> Parsed<Expression> {
        let (first, mut rest) = (self.product()?, Vec::new());
        loop {
            // In `?a -1` the sign belongs to the number, which is then added.
            let is_signed = matches!(self.token.kind, Kind::Number(_))
                && self.token.text.starts_with(['+', '-']);
            let operator = if is_signed || self.eat("+") {
                Operator::Add
            } else if self.eat("-") {
                Operator::Subtract
            } else {
                return Ok(arithmetic(first, rest));
            };
            rest.push((operator, self.product()?));
        }
    }

    fn product(&mut self) -> Parsed<Expression> {
        let (first, mut rest) = (self.unary()?, Vec::new());
        while self.token.is("*") || self.token.is("/") {
            let operator =
                if self.advance().is("*") { Operator::Multiply } else { Operator::Divide };
            rest.push((operator, self.unary()?));
        }
        Ok(arithmetic(first, rest))
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let mut negations = 0_usize;
        while self.eat("!") {
            negations += 1;
        }
        let operand = if self.eat("-") {
            Expression::Call(Function::Negate, vec![self.primary()?])
        } else if self.eat("+") {
            Expression::Call(Function::Plus, vec![self.primary()?])
        } else {
            self.primary()?
        };
        // Two negations make a boolean of the operand, and each further pair changes nothing.
        let not = |operand: Expression| Expression::Not(operand.into());
        Ok(match negations {
            0 => operand,
            _ if negations.is_multiple_of(2) => not(not(operand)),
            _ => not(operand),
        })
    }

    pub fn primary(&mut self) -> Parsed<Expression> {
        let kind = self.token.kind;
        match kind {
            Kind::Variable => self.read_variable().map(Expression::Variable),
            _ if self.token.is("(") => self.between(["(", ")"], Self::expression),
            _ if self.token.is("<<(") => self.triple_expression(),
            _ if self.is_at_literal() => self.literal().map(Expression::Constant),
            _ if self.is_at_iri() && self.second().is("(") => self.cast(),
            _ if self.is_at_iri() => self.iri_term().map(Expression::Constant),
            _ if self.eat("EXISTS") => Ok(Expression::Exists(self.group()?.into())),
            _ if self.eat("NOT") => {
                self.expect("EXISTS")?;
                Ok(Expression::Not(Expression::Exists(self.group()?.into()).into()))
            }
            Kind::Word if self.second().is("(") => self.call(),
            _ => self.expected("an expression"),
        }
    }

    /// A variable whose value an expression reads.
    fn read_variable(&mut self) -> Parsed<Variable> {
        let (token, variable) = (self.token, self.variable()?);
        if let Some(selected) = &mut self.selected {
            selected.variables.push((variable, token));
        }
        Ok(variable)
    }

    fn triple_expression(&mut self) -> Parsed<Expression> {
        self.between(["<<(", ")>>"], |parser| {
            let part = |parser: &mut Self, read: fn(&mut Self) -> Parsed<Node>| {
                if parser.token.kind == Kind::Variable {
                    return parser.primary();
                }
                Ok(match read(parser)? {
                    Node::Variable(variable) => Expression::Variable(variable),
                    Node::Constant(constant) => Expression::Constant(constant),
                })
            };
            let subject = part(parser, Self::variable_or_iri)?;
            let predicate = part(parser, Self::simple_verb)?;
            let object = if parser.is_at_literal() || parser.token.is("<<(") {
                parser.primary()?
            } else {
                part(parser, Self::variable_or_iri)?
            };
            Ok(Expression::Call(Function::Triple, vec![subject, predicate, object]))
        })
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression>> {
        self.between(["(", ")"], |parser| {
            if parser.token.is(")") {
                Ok(Vec::new())
            } else {
                parser.separated(",", Self::expression)
            }
        })
    }

    /// The arguments of the function `name`, which takes exactly `COUNT`.
    fn exactly<const COUNT: usize>(&mut self, name: Token<'_>) -> Parsed<[Expression; COUNT]> {
        self.arguments()?.try_into().or_else(|_| wrong_count(name, COUNT, COUNT))
    }

    /// The only functions that are named by an IRI are the casts to XSD's datatypes.
    fn cast(&mut self) -> Parsed<Expression> {
        let (name, iri) = (self.token, self.iri()?);
        let Some(datatype) = iri.strip_prefix(XSD).and_then(Datatype::xsd) else {
            let mut shown = String::new();
            canonical::push_iri(&mut shown, &iri);
            return unknown_function(RefusalKind::Unsupported, name, &shown);
        };
        Ok(Expression::Call(Function::Cast(datatype), self.exactly::<1>(name)?.into()))
    }

    fn call(&mut self) -> Parsed<Expression> {
        let name = self.advance();
        if let Some((_, function)) = SET_FUNCTIONS.iter().find(|(known, _)| name.is(known)) {
            return self.aggregate(function.clone(), name);
        } else if name.is("BOUND") {
            return self.between(["(", ")"], Self::read_variable).map(Expression::Bound);
        } else if name.is("IF") {
            return Ok(Expression::If(self.exactly(name)?.into()));
        } else if name.is("COALESCE") {
            return self.arguments().map(Expression::Coalesce);
        } else if name.is("sameTerm") {
            return Ok(Expression::Compare(Comparison::SameTerm, self.exactly(name)?.into()));
        }
        let Some(Signature { function, least, most }) = Signature::named(name.text) else {
            return unknown_function(RefusalKind::Syntax, name, name.text);
        };
        let arguments = self.arguments()?;
        if !(least..=most).contains(&arguments.len()) {
            return wrong_count(name, least, most);
        }
        self.is_volatile |= function.is_volatile();
        if function.position_of_flags().is_some() {
            self.check_regex(function, &arguments, name);
        }
        // Many SPARQL 1.1 engines let this find the literals that have no language.
        if matches!(function, Function::LangMatches)
            && arguments[1].as_string().is_some_and(|range| range.is_empty())
        {
            let message = format!("this {} is never true, since its range is empty", name.text);
            self.warn(name, message, "to find text without a language, write LANG(…) = \"\"");
        }
        Ok(Expression::Call(function, arguments))
    }

    /// Warns of a call that always fails. Without that, a bad pattern is only an error in each
    /// solution, which no one would see. Also notes whether the call could pass a limit.
    fn check_regex(&mut self, function: Function, arguments: &[Expression], name: Token<'_>) {
        let Some((pattern, flags)) = constant_regex(function, arguments) else {
            self.has_risky_regex = true;
            return;
        };
        let fault = match regex::translate(&pattern, &flags) {
            Err(why) => Some(why),
            Ok(translation) => {
                self.has_risky_regex |=
                    translation.has_back_reference || translation.for_final_newline().is_some();
                let is_checked = matches!(function, Function::Replace)
                    && translation.weight < MOST_CHECKED_WEIGHT;
                let regex = is_checked.then(|| Regex::new(&pattern, &flags).ok()).flatten();
                let replacement = || arguments[2].as_string().unwrap_or_default();
                regex.and_then(|it| it.fault_in_replacing(&replacement())).map(String::from)
            }
        };
        if let Some(why) = fault {
            let message = format!("this {} always fails, since {why}", name.text);
            self.warn(name, message, "write it as XPath defines it");
        }
    }

    /// An aggregate is computed with its group, and stands in the expression as a new variable.
    fn aggregate(&mut self, mut function: SetFunction, name: Token<'_>) -> Parsed<Expression> {
        let Some(mut selected) = self.selected.take() else {
            let hint = "use it in SELECT, HAVING or ORDER BY, and outside any other aggregate";
            return syntax_error(
                name,
                format!("the aggregate {} cannot stand here", name.text),
                hint,
            );
        };
        let aggregate = self.between(["(", ")"], |parser| {
            let is_distinct = parser.eat("DISTINCT");
            let argument = if function == SetFunction::Count && parser.eat("*") {
                Argument::Solution(Vec::new())
            } else {
                Argument::Expression(parser.expression()?)
            };
            if let SetFunction::Concat(separator) = &mut function {
                *separator = parser.separator()?;
            }
            Ok(Aggregate { function, is_distinct, argument })
        })?;
        let variable = self.new_variable();
        selected.aggregates.push((variable, aggregate));
        self.selected = Some(selected);
        Ok(Expression::Variable(variable))
    }

    fn separator(&mut self) -> Parsed<String> {
        if !self.eat(";") {
            return Ok(" ".into());
        }
        self.expect("SEPARATOR")?;
        self.expect("=")?;
        self.string()
    }
}

fn arithmetic(first: Expression, rest: Vec<(Operator, Expression)>) -> Expression {
    if rest.is_empty() { first } else { Expression::Arithmetic(first.into(), rest) }
}

fn unknown_function<T>(kind: RefusalKind, name: Token<'_>, shown: &str) -> Parsed<T> {
    let hint = "use only the functions that SPARQL defines, and casts such as xsd:integer(…)";
    refuse(kind, name, format!("the function {shown} is unknown"), hint)
}

fn wrong_count<T>(name: Token<'_>, least: usize, most: usize) -> Parsed<T> {
    let count = match (least, most) {
        (1, 1) => "1 argument".into(),
        _ if least == most => format!("{least} arguments"),
        _ => format!("{least} or {most} arguments"),
    };
    syntax_error(name, format!("{} takes {count}", name.text), "count those between its brackets")
}
