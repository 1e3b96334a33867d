//! Plans queries and subqueries, and the other patterns that are evaluated on their own.

use std::sync::Arc;

use rdfs_reasoner_store::join::{Condition, Repeats};

use super::operator::{
    self, Aggregate, Aggregation, Lookup, Operator, Pipeline, Selection, Sorting, Source,
};
use super::planner::{Place, Planner};
use crate::algebra::{
    Argument, Expression, Group, Grouping, Select, SetFunction, Values, Variable, Variables,
};
use crate::context::Context;
use crate::error::Stop;
use crate::rows::Rows;
use crate::table::Table;
use crate::term::Term;

/// The plan of the whole query, and how many variables it has.
pub fn plan<'a>(context: &'a Context<'a>) -> Result<(Selection<'a>, usize), Stop> {
    let mut planner = Planner::new(context);
    let selection = planner.select(&context.query.select, &planner.start())?;
    Ok((selection, planner.uses.len()))
}

fn scan<'a>(source: Source<'a>, columns: Vec<Variable>) -> Operator<'a> {
    Operator::Lookup(Box::new(Lookup { source, columns, needs_shared_variable: false }))
}

/// The members of a set are distinct, so `COUNT(DISTINCT ?x)` over one is its size.
fn count_by_size(input: &mut Pipeline<'_>, aggregates: &mut [Aggregate<'_>]) {
    if let ([Operator::Match(matcher)], [aggregate]) = (&mut input[..], aggregates)
        && let ([Condition::Among { .. }], [(_, member)]) =
            (&matcher.conditions[..], &matcher.wanted[..])
        && matches!(aggregate.argument, Some(operator::Expression::Variable(it)) if it == *member)
        && *aggregate.function == SetFunction::Count
        && aggregate.is_distinct
    {
        (matcher.repeats, matcher.wanted) = (Repeats::Counted, Vec::new());
        (aggregate.is_distinct, aggregate.argument) = (false, None);
    }
}

impl<'a> Planner<'a> {
    /// The start of a pattern that is evaluated on its own, and its parameters. Those are all that
    /// it sees from outside: the graph, and the variables of `visible` that are substituted.
    pub fn apart(&self, visible: &Variables, outer: &Place) -> (Place, Vec<Variable>) {
        let mut parameters = outer.substituted.intersection(visible);
        parameters.subtract(&self.fixed);
        parameters.unite(&outer.graph_variable().into_iter().collect());
        let mut place =
            Place { graph: outer.graph, is_repeated: !parameters.is_empty(), ..self.start() };
        place.substituted.unite(&parameters);
        place.possible.unite(&parameters);
        place.certain.unite(&outer.certain.intersection(&parameters));
        (place, parameters.iter().collect())
    }

    /// A group as a subquery that selects `columns`.
    pub fn group_alone(
        &mut self,
        group: &'a Group,
        filters: &'a [Expression],
        columns: &Variables,
        outer: &Place,
    ) -> Result<Selection<'a>, Stop> {
        let (mut place, parameters) = self.apart(&group.scope.mentioned, outer);
        if outer.repeats == Repeats::Skipped {
            place.repeats = Repeats::Skipped;
        }
        let mut pipeline = Vec::new();
        self.push_group(&group.elements, filters, &mut place, &mut pipeline)?;
        let columns = columns.iter().filter(|&column| self.uses[column as usize] > 1).collect();
        Ok(Selection { parameters, pipeline, columns, is_distinct: false, offset: 0, limit: None })
    }

    pub fn select(&mut self, select: &'a Select, outer: &Place) -> Result<Selection<'a>, Stop> {
        let Select { pattern, is_distinct, offset, limit, columns, .. } = select;
        let (start, parameters) = self.apart(&columns.iter().copied().collect(), outer);
        let mut place = Place { repeats: self.repeats(select), ..start.clone() };
        let mut pipeline = Vec::new();
        self.push_group(&pattern.elements, &pattern.filters, &mut place, &mut pipeline)?;
        if let Some(grouping) = &select.grouping {
            let ungrouped = std::mem::replace(&mut place, start);
            pipeline = self.group_by(grouping, pipeline, &ungrouped, &mut place)?;
        }
        for (variable, expression) in &select.assignments {
            self.push_assignment(*variable, expression, &mut place, &mut pipeline)?;
        }
        if !select.order.is_empty() {
            let keys = select
                .order
                .iter()
                .map(|key| Ok((self.expression(&key.expression, &place)?, key.is_descending)));
            let keys = keys.collect::<Result<_, Stop>>()?;
            let kept = limit.and_then(|limit| limit.checked_add(*offset)?.try_into().ok());
            let sorting = Sorting { input: pipeline, keys, kept, is_distinct: *is_distinct };
            pipeline = vec![scan(Source::Sorted(sorting), columns.clone())];
        }
        let (columns, is_distinct, offset, limit) =
            (columns.clone(), *is_distinct, *offset, *limit);
        Ok(Selection { parameters, pipeline, columns, is_distinct, offset, limit })
    }

    /// How a query treats solutions that agree in all variables that it reads: it needs each of
    /// them, only their number, or only one.
    fn repeats(&self, select: &Select) -> Repeats {
        let Some(grouping) = &select.grouping else {
            let may_skip = select.is_distinct && !self.context.query.is_volatile;
            return if may_skip { Repeats::Skipped } else { Repeats::Listed };
        };
        let counting = grouping
            .aggregates
            .iter()
            .filter(|(_, it)| !it.is_distinct)
            .map(|(_, it)| &it.function);
        let mut counting = counting
            .filter(|it| !matches!(it, SetFunction::Min | SetFunction::Max | SetFunction::Sample));
        if self.context.query.is_volatile
            || counting.clone().any(|it| matches!(it, SetFunction::Concat(_)))
        {
            Repeats::Listed
        } else if counting.next().is_some() {
            Repeats::Counted
        } else {
            Repeats::Skipped
        }
    }

    /// Groups the solutions of `input`, which ends at `ungrouped`. `place` is moved past the
    /// groups.
    fn group_by(
        &mut self,
        grouping: &'a Grouping,
        mut input: Pipeline<'a>,
        ungrouped: &Place,
        place: &mut Place,
    ) -> Result<Pipeline<'a>, Stop> {
        let (mut keys, mut aggregates, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for (variable, key) in &grouping.keys {
            keys.push(self.expression(key, ungrouped)?);
            columns.push(*variable);
        }
        for (variable, aggregate) in &grouping.aggregates {
            let (argument, solution) = match &aggregate.argument {
                Argument::Solution(variables) => (None, variables.as_slice()),
                Argument::Expression(expression) => {
                    (Some(self.expression(expression, ungrouped)?), &[][..])
                }
            };
            let (function, is_distinct) = (&aggregate.function, aggregate.is_distinct);
            aggregates.push(Aggregate { function, is_distinct, argument, solution });
            columns.push(*variable);
        }
        if keys.is_empty() {
            count_by_size(&mut input, &mut aggregates);
        }
        place.possible.unite(&columns.iter().copied().collect());
        place.is_first = false;
        let mut pipeline =
            vec![scan(Source::Groups(Aggregation { input, keys, aggregates }), columns)];
        self.push_group(&[], &grouping.having, place, &mut pipeline)?;
        if let Some(values) = &grouping.values {
            pipeline.push(self.values(values));
            place.pass(&values.scope());
        }
        Ok(pipeline)
    }

    pub fn values(&self, values: &Values) -> Operator<'a> {
        let mut rows = Rows::new(values.variables.len());
        for row in &values.rows {
            rows.push(
                row.iter()
                    .map(|cell| Some(Term::from_text(cell.as_deref()?, self.context.dictionary))),
            );
        }
        scan(Source::Values(Arc::new(Table::new(rows))), values.variables.clone())
    }

    /// Joins the solutions so far with the rows of a subquery, which are held if they are needed again.
    pub fn join_selection(&self, selection: Selection<'a>, place: &Place) -> Operator<'a> {
        let varies = selection.parameters.iter().any(|&it| Some(it) != place.graph_variable());
        if place.is_first && (!place.is_repeated || varies) {
            Operator::Subquery(Box::new(selection))
        } else {
            self.lookup(selection, false, place)
        }
    }

    pub fn lookup(
        &self,
        selection: Selection<'a>,
        needs_shared_variable: bool,
        place: &Place,
    ) -> Operator<'a> {
        let is_shared = selection.parameters.iter().all(|&it| Some(it) == place.graph_variable());
        let columns = selection.columns.clone();
        let source = Source::Selection { selection, tables: is_shared.then(Default::default) };
        Operator::Lookup(Box::new(Lookup { source, columns, needs_shared_variable }))
    }
}
