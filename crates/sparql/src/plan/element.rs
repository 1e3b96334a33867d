//! Plans each kind of element that is not a triple pattern.

use rdfs_reasoner_store::join::{Repeats, Slot};

use super::automaton::Automaton;
use super::operator::{Expression, Operator, PathSearch, Pipeline};
use super::planner::{Place, Planner};
use crate::algebra::{self, Element, Group, Node, Path, Scope, Variable, Variables};
use crate::error::Stop;

impl<'a> Planner<'a> {
    /// Any element but a triple pattern. `before` is the scope of those before it in its group.
    pub fn push_element(
        &mut self,
        element: &'a Element,
        before: &Scope,
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        if matches!(element, Element::Select(_)) {
            self.choose_graph(place, out);
        }
        match element {
            Element::Triple(_) | Element::TripleTerm { .. } => {}
            Element::Path { ends, path } => {
                out.push(self.path(ends, path, place));
                place.note_graph();
            }
            Element::Values(values) => out.push(self.values(values)),
            Element::Select(select) => {
                let selection = self.select(select, place)?;
                out.push(self.join_selection(selection, place));
            }
            Element::Graph(name, group) => self.push_graph(name, group, place, out)?,
            Element::Union(groups) if groups.len() == 1 => {
                self.join_group(&groups[0], false, place, out)?
            }
            Element::Union(groups) => {
                let branches = groups.iter().map(|group| self.branch(group, false, place.clone()));
                out.push(Operator::Union(branches.collect::<Result<_, _>>()?));
                place.note_graph();
            }
            Element::Optional(group) => {
                out.push(Operator::Optional(self.branch(group, true, place.clone())?))
            }
            Element::Lateral(group) => {
                out.extend(self.branch(group, false, place.substituting())?)
            }
            Element::Minus(group) => self.push_minus(group, before, place, out)?,
            Element::Bind(variable, expression) => {
                return self.push_assignment(*variable, expression, place, out);
            }
        }
        place.pass(&element.scope());
        Ok(())
    }

    /// Plans a group as a pipeline of its own that continues from `place`, as a branch of a `UNION`
    /// does.
    pub fn branch(
        &mut self,
        group: &'a Group,
        is_optional: bool,
        mut place: Place,
    ) -> Result<Pipeline<'a>, Stop> {
        let mut pipeline = Vec::new();
        self.join_group(group, is_optional, &mut place, &mut pipeline)?;
        Ok(pipeline)
    }

    /// Assignments that follow each other are one operator, in which `BNODE` of a string is one node.
    pub fn push_assignment(
        &mut self,
        variable: Variable,
        expression: &'a algebra::Expression,
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        let assignment = (variable, self.expression(expression, place)?);
        match out.last_mut() {
            Some(Operator::Extend(assignments)) => assignments.push(assignment),
            _ => out.push(Operator::Extend(vec![assignment])),
        }
        place.possible.unite(&Variables::of(variable));
        Ok(())
    }

    /// `MINUS` removes a solution only for a row that has a variable in common with it.
    fn push_minus(
        &mut self,
        group: &'a Group,
        before: &Scope,
        place: &Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        let shared = before.possible.intersection(&group.scope.possible);
        if shared.is_empty() {
            return Ok(());
        }
        let place = Place { repeats: Repeats::Skipped, ..place.clone() };
        // If both sides always bind some variable, `MINUS` means the same as `NOT EXISTS`.
        let pipeline = if before.certain.intersects(&group.scope.certain) {
            self.branch(group, false, place)?
        } else {
            let selection = self.group_alone(group, &group.filters, &shared, &place)?;
            vec![self.lookup(selection, true, &place)]
        };
        let filter = Expression::Not(self.exists(pipeline).into());
        self.push_filter(filter, out);
        Ok(())
    }

    /// The group does not see the variable after `GRAPH`, so another holds the graph while it runs.
    fn push_graph(
        &mut self,
        name: &Node,
        group: &'a Group,
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        let outer = (place.graph, place.has_graph);
        let copy = |from, to| Operator::Extend(vec![(to, Expression::Variable(from))]);
        match self.slot(name) {
            Slot::Constant(graph) if self.context.named.of_graph(graph).is_empty() => {
                // There is no such graph, and a union of nothing has no solution.
                out.push(Operator::Union(Vec::new()))
            }
            graph @ Slot::Constant(_) => {
                (place.graph, place.has_graph) = (Some(graph), true);
                self.join_group(group, false, place, out)?;
            }
            Slot::Variable(variable) => {
                let (variable, graph) = (variable as Variable, self.new_variable());
                if place.possible.contains(variable) {
                    out.push(copy(variable, graph));
                    place.possible.unite(&Variables::of(graph));
                }
                (place.graph, place.has_graph) = (Some(Slot::Variable(graph as usize)), false);
                self.join_group(group, false, place, out)?;
                out.push(copy(graph, variable));
            }
        }
        (place.graph, place.has_graph) = outer;
        Ok(())
    }

    fn path(&self, ends: &[Node; 2], path: &Path, place: &Place) -> Operator<'a> {
        let is_variable =
            |end: &Node| end.variable().is_some_and(|it| !place.substituted.contains(it));
        Operator::Path(Box::new(PathSearch {
            ends: ends.each_ref().map(|end| self.operand(end)),
            automata: [false, true].map(|it| Automaton::new(path, it, self.context.dictionary)),
            graph: place.graph,
            is_between_variables: ends.iter().all(is_variable),
        }))
    }
}
