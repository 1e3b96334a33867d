//! What is selected, and the clauses after the pattern, with the rules on the scope of variables.

use super::groups::already_bound;
use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, Selected, syntax_error};
use crate::algebra::{
    Aggregate, Argument, Element, Expression, Group, Grouping, OrderKey, Select, SetFunction,
    Variable, Variables,
};

/// What stands after `SELECT`. It is checked once the rest has been read.
#[derive(Default)]
pub struct Head<'a> {
    pub is_distinct: bool,
    pub star: Option<Token<'a>>,
    pub items: Vec<Item<'a>>,
    pub aggregates: Vec<(Variable, Aggregate)>,
}

/// One variable after `SELECT`, or one `( expression AS ?variable )`.
pub struct Item<'a> {
    pub variable: Variable,
    pub token: Token<'a>,
    /// The expression before `AS`, and the variables that it reads outside its aggregates.
    pub assigned: Option<(Expression, Vec<(Variable, Token<'a>)>)>,
}

impl<'a> Parser<'a> {
    pub fn subquery(&mut self) -> Parsed<Select> {
        let head = self.head()?;
        let pattern = self.where_clause()?;
        self.modifiers(head, pattern)
    }

    pub fn where_clause(&mut self) -> Parsed<Group> {
        self.eat("WHERE");
        self.group()
    }

    pub fn head(&mut self) -> Parsed<Head<'a>> {
        self.expect("SELECT")?;
        // `REDUCED` allows any number of the duplicates to go, and here all do.
        let is_distinct = self.eat("DISTINCT") || self.eat("REDUCED");
        let mut head = Head { is_distinct, ..Head::default() };
        if self.token.is("*") {
            head.star = Some(self.advance());
            return Ok(head);
        }
        loop {
            let token = self.token;
            if token.kind == Kind::Variable {
                head.items.push(Item { variable: self.variable()?, token, assigned: None });
            } else if token.is("(") {
                self.selected = Some(Selected::default());
                let (expression, variable, token) = self.assignment()?;
                let Selected { aggregates, variables } = self.selected.take().unwrap_or_default();
                head.aggregates.extend(aggregates);
                head.items.push(Item { variable, token, assigned: Some((expression, variables)) });
            } else if self.is_at_constraint() {
                let hint = "write it as (… AS ?name)";
                return syntax_error(token, "a selected expression needs a name", hint);
            } else if head.items.is_empty() {
                return self.expected("`*` or a variable");
            } else {
                return Ok(head);
            }
        }
    }

    /// Reads all that follows the pattern.
    pub fn modifiers(&mut self, mut head: Head<'a>, pattern: Group) -> Parsed<Select> {
        let mut select = Select { pattern, is_distinct: head.is_distinct, ..Select::default() };
        let keys =
            if self.eat("GROUP") { self.group_keys(&mut select.pattern)? } else { Vec::new() };
        self.selected = Some(Selected::default());
        let mut having = Vec::new();
        if self.eat("HAVING") {
            having = self.one_or_more(Self::is_at_constraint, Self::constraint)?;
            self.warn_of_aliases(&head);
        }
        if self.eat("ORDER") {
            self.expect("BY")?;
            select.order = self.one_or_more(Self::is_at_order_key, Self::order_key)?;
        }
        let Selected { aggregates, variables: read } = self.selected.take().unwrap_or_default();
        head.aggregates.extend(aggregates);
        self.slice(&mut select)?;
        let values = if self.eat("VALUES") { Some(self.values()?) } else { None };

        let mut visible;
        if keys.is_empty() && head.aggregates.is_empty() {
            having.into_iter().for_each(|condition| select.pattern.push_filter(condition));
            if let Some(values) = values {
                let inner =
                    std::mem::replace(&mut select.pattern, Group::of([Element::Values(values)]));
                select.pattern.push_group(inner);
            }
            visible = select.pattern.scope.possible.clone();
        } else {
            visible = keys.iter().map(|(variable, _)| *variable).collect();
            if let Some(values) = &values {
                visible.unite(&values.scope().possible);
            }
            let mut aggregates = std::mem::take(&mut head.aggregates);
            aggregates.iter_mut().for_each(|(_, it)| self.complete(it, &select.pattern));
            // In `HAVING` and `ORDER BY`, a variable that is not grouped by stands for a sample.
            let mut sampled = Variables::from_iter(read.iter().map(|(variable, _)| *variable));
            sampled = sampled.intersection(&select.pattern.scope.possible);
            sampled.subtract(&visible);
            sampled.subtract(&head.items.iter().map(|item| item.variable).collect());
            aggregates.extend(sampled.iter().map(|variable| (variable, sample(variable))));
            select.grouping = Some(Grouping { keys, aggregates, having, values });
        }
        self.project(head, visible, &mut select)?;
        Ok(select)
    }

    /// `HAVING` applies before `SELECT` gives its names, though it is written later.
    fn warn_of_aliases(&mut self, head: &Head<'_>) {
        let aliases = head.items.iter().filter(|item| item.assigned.is_some());
        let aliases = Variables::from_iter(aliases.map(|item| item.variable));
        let mut read = self.selected.iter().flat_map(|selected| &selected.variables);
        if let Some(&(_, token)) = read.find(|(variable, _)| aliases.contains(*variable)) {
            let message = format!("{} has no value yet when HAVING is applied", token.text);
            self.warn(token, message, "repeat the expression that it stands for");
        }
    }

    /// Checks what is selected against `visible`, the variables that the solutions or the groups
    /// may bind, and fills in the columns and the assignments.
    fn project(
        &mut self,
        head: Head<'_>,
        mut visible: Variables,
        select: &mut Select,
    ) -> Parsed<()> {
        let is_grouped = select.grouping.is_some();
        if let Some(star) = head.star {
            if is_grouped {
                return syntax_error(
                    star,
                    "groups cannot be selected with `*`",
                    "name the variables",
                );
            }
            select.columns = self.named(&visible);
        }
        let mut selected = Variables::default();
        for Item { variable, token, assigned } in head.items {
            let read =
                assigned.as_ref().map_or(&[(variable, token)][..], |(_, read)| read).to_vec();
            if let Some((_, token)) =
                read.iter().find(|(it, _)| is_grouped && !visible.contains(*it))
            {
                let message = format!("the variable {} has no one value in a group", token.text);
                let hint = "name it in GROUP BY, or put it in an aggregate such as SAMPLE";
                return syntax_error(*token, message, hint);
            }
            if let Some((expression, _)) = assigned {
                if visible.contains(variable) || selected.contains(variable) {
                    return already_bound(token);
                }
                visible.unite(&Variables::of(variable));
                select.assignments.push((variable, expression));
            }
            if !visible.contains(variable) {
                self.unbound.push((variable, token.span()));
            }
            if !selected.contains(variable) {
                selected.unite(&Variables::of(variable));
                select.columns.push(variable);
            }
        }
        Ok(())
    }

    /// Those of the variables that have names, in the order of the names.
    pub fn named(&self, variables: &Variables) -> Vec<Variable> {
        let name = |variable: &Variable| self.names[*variable as usize].as_deref();
        let mut named = Vec::from_iter(variables.iter().filter(|it| name(it).is_some()));
        named.sort_by_key(name);
        named
    }

    /// Fills in what depends on the pattern, which is read after the aggregates of `SELECT`.
    fn complete(&self, aggregate: &mut Aggregate, pattern: &Group) {
        match &mut aggregate.argument {
            Argument::Solution(variables) if aggregate.is_distinct => {
                *variables = self.named(&pattern.scope.possible);
            }
            // To count a variable that is always bound is to count solutions, which is quicker.
            Argument::Expression(Expression::Variable(variable))
                if aggregate.function == SetFunction::Count
                    && !aggregate.is_distinct
                    && pattern.scope.certain.contains(*variable) =>
            {
                aggregate.argument = Argument::Solution(Vec::new());
            }
            _ => {}
        }
    }

    /// A key with `AS` is bound in the pattern, so that the aggregates can read it too.
    fn group_keys(&mut self, pattern: &mut Group) -> Parsed<Vec<(Variable, Expression)>> {
        self.expect("BY")?;
        let is_at_key =
            |parser: &Self| parser.token.kind == Kind::Variable || parser.is_at_constraint();
        let keys = self.one_or_more(is_at_key, Self::group_key)?;
        // Two keys with one name would quietly drop each group in which they differ.
        let unnamed = keys.iter().filter(|(_, alias)| alias.is_none());
        let mut taken = Variables::from_iter(unnamed.filter_map(|(key, _)| key.as_variable()))
            .intersection(&pattern.scope.possible);
        let (mut assignments, mut named) = (Vec::new(), Vec::new());
        for (expression, alias) in keys {
            let Some((name, token)) = alias else {
                let name = expression.as_variable().unwrap_or_else(|| self.new_variable());
                named.push((name, expression));
                continue;
            };
            if taken.contains(name) {
                return already_bound(token);
            }
            taken.unite(&Variables::of(name));
            if pattern.scope.possible.contains(name) {
                named.push((name, expression));
            } else {
                assignments.push(Element::Bind(name, expression));
                named.push((name, Expression::Variable(name)));
            }
        }
        if !assignments.is_empty() {
            let inner = std::mem::take(pattern);
            pattern.push_group(inner);
            assignments.into_iter().for_each(|assignment| pattern.push(assignment));
        }
        Ok(named)
    }

    /// A key, and the variable after its `AS` if it has one.
    fn group_key(&mut self) -> Parsed<(Expression, Option<(Variable, Token<'a>)>)> {
        if !self.token.is("(") {
            return Ok((self.variable_or_constraint()?, None));
        }
        self.between(["(", ")"], |parser| {
            let expression = parser.expression()?;
            if !parser.eat("AS") {
                return Ok((expression, None));
            }
            let token = parser.token;
            Ok((expression, Some((parser.variable()?, token))))
        })
    }

    fn is_at_order_key(&self) -> bool {
        self.token.kind == Kind::Variable
            || self.token.is("ASC")
            || self.token.is("DESC")
            || self.is_at_constraint()
    }

    fn order_key(&mut self) -> Parsed<OrderKey> {
        let is_descending = self.eat("DESC");
        let expression = if is_descending || self.eat("ASC") {
            self.between(["(", ")"], Self::expression)?
        } else {
            self.variable_or_constraint()?
        };
        Ok(OrderKey { expression, is_descending })
    }

    fn variable_or_constraint(&mut self) -> Parsed<Expression> {
        if self.token.kind == Kind::Variable { self.primary() } else { self.constraint() }
    }

    fn one_or_more<T>(
        &mut self,
        is_at_item: fn(&Self) -> bool,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while is_at_item(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `LIMIT` and `OFFSET`, in either order.
    fn slice(&mut self, select: &mut Select) -> Parsed<()> {
        select.limit = self.number_after("LIMIT")?;
        select.offset = self.number_after("OFFSET")?.unwrap_or(0);
        if select.limit.is_none() {
            select.limit = self.number_after("LIMIT")?;
        }
        Ok(())
    }

    fn number_after(&mut self, keyword: &str) -> Parsed<Option<u64>> {
        if !self.eat(keyword) {
            return Ok(None);
        }
        if self.token.kind != Kind::Number("integer") || self.token.text.starts_with(['+', '-']) {
            return self.expected("a whole number");
        }
        // No answer has as many rows as a number that is too large to be read.
        Ok(Some(self.advance().text.parse().unwrap_or(u64::MAX)))
    }
}

fn sample(variable: Variable) -> Aggregate {
    let argument = Argument::Expression(Expression::Variable(variable));
    Aggregate { function: SetFunction::Sample, is_distinct: false, argument }
}
