//! About how many solutions a pattern has for each that it is given.

use rdfs_reasoner_store::join::{Condition, Slot};

use super::planner::Planner;
use crate::algebra::{Element, Group, Node, Path, Select, Variable, Variables};
use crate::limits::with_stack;

/// A guess at how many steps a path of any length takes.
const PATH_LENGTH: u64 = 3;

impl Planner<'_> {
    pub fn estimate_condition(&mut self, condition: &Condition<'_>, bound: &Variables) -> u64 {
        self.estimates.fan_out(condition, |variable| bound.contains(variable as Variable))
    }

    pub fn estimate(&mut self, element: &Element, graph: Option<Slot>, bound: &Variables) -> u64 {
        with_stack(|| match element {
            Element::Path { ends, path } => self.estimate_path(ends, path, graph, bound),
            Element::Union(groups) => groups
                .iter()
                .map(|it| self.estimate_group(it, graph, bound))
                .fold(0, u64::saturating_add),
            Element::Graph(name, group) => self.estimate_group(group, Some(self.slot(name)), bound),
            Element::Values(values) if values.variables.iter().any(|&it| bound.contains(it)) => 1,
            Element::Values(values) => values.rows.len() as u64,
            Element::Select(select) => self.estimate_select(select, graph, bound),
            _ => match self.pattern(element, graph) {
                Some(pattern) => self.estimate_condition(&pattern.condition, bound),
                None => 1,
            },
        })
    }

    /// A group is taken to have as many solutions as the most selective of the patterns that it
    /// starts with.
    fn estimate_group(&mut self, group: &Group, graph: Option<Slot>, bound: &Variables) -> u64 {
        let first = group.elements.iter().take_while(|element| element.is_joined());
        first.map(|element| self.estimate(element, graph, bound)).min().unwrap_or(1).max(1)
    }

    fn estimate_select(&mut self, select: &Select, graph: Option<Slot>, bound: &Variables) -> u64 {
        let is_one_group = select.grouping.as_ref().is_some_and(|it| it.keys.is_empty());
        if is_one_group || select.columns.iter().any(|&column| bound.contains(column)) {
            return 1;
        }
        let count = self.estimate_group(&select.pattern, graph, &Variables::default());
        count.min(select.limit.unwrap_or(u64::MAX))
    }

    fn estimate_path(
        &mut self,
        ends: &[Node; 2],
        mut path: &Path,
        graph: Option<Slot>,
        bound: &Variables,
    ) -> u64 {
        let mut ends = ends.each_ref().map(|end| self.slot(end));
        let is_free = |end: &Slot| end.variable().is_some_and(|it| !bound.contains(it as Variable));
        let free_ends = ends.iter().filter(|end| is_free(end)).count();
        let may_skip = matches!(path, Path::Closure { may_skip: true, .. });
        // One of its links stands for the whole path.
        let predicate = loop {
            path = match path {
                Path::Link(iri) => break self.slot(&Node::Constant(iri.clone())),
                // No variable has this number, so the predicate counts as free.
                Path::Except(_) => break Slot::Variable(self.uses.len()),
                Path::Sequence(paths) | Path::Alternative(paths) => &paths[0],
                Path::Closure { path, .. } => path,
                Path::Inverse(path) => {
                    ends.reverse();
                    path
                }
            };
        };
        let links =
            self.estimate_condition(&self.triple([ends[0], predicate, ends[1]], graph), bound);
        match free_ends {
            0 => 1,
            2 if may_skip => links * PATH_LENGTH + self.context.dictionary.term_count() as u64,
            _ => links * PATH_LENGTH + 1,
        }
    }
}
