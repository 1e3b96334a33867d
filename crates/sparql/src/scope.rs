//! Which variables the parts of a query bind and read.

use crate::algebra::{
    Argument, Element, Expression, Group, Node, Scope, Select, Values, Variable, Variables,
};
use crate::limits::with_stack;

impl Scope {
    pub fn binding(variables: Variables) -> Self {
        Self { certain: variables.clone(), possible: variables.clone(), mentioned: variables }
    }

    fn of_nodes(nodes: &[Node]) -> Self {
        Self::binding(nodes.iter().filter_map(Node::variable).collect())
    }

    /// Becomes the scope of a join of the two patterns.
    pub fn join(&mut self, other: &Self) {
        self.certain.unite(&other.certain);
        self.possible.unite(&other.possible);
        self.mentioned.unite(&other.mentioned);
    }
}

impl Group {
    pub fn of(elements: impl IntoIterator<Item = Element>) -> Self {
        let mut group = Self::default();
        elements.into_iter().for_each(|element| group.push(element));
        group
    }

    pub fn push(&mut self, element: Element) {
        self.scope.join(&element.scope());
        self.elements.push(element);
    }

    /// Joins a group within this one. If it is only a join itself, its braces mean nothing.
    pub fn push_group(&mut self, group: Self) {
        if group.filters.is_empty() && group.elements.iter().all(Element::is_joined) {
            self.scope.join(&group.scope);
            self.elements.extend(group.elements);
        } else {
            self.push(Element::Union(vec![group]));
        }
    }

    /// Each operand of `&&` becomes a filter of its own, so that it can be applied early.
    pub fn push_filter(&mut self, filter: Expression) {
        let mut waiting = vec![filter];
        while let Some(filter) = waiting.pop() {
            if let Expression::And(operands) = filter {
                waiting.extend(operands.into_iter().rev());
            } else {
                self.scope.mentioned.unite(&filter.variables());
                self.filters.push(filter);
            }
        }
    }

    /// Visits each place where a variable is written, at any depth.
    pub fn visit_uses(&self, visit: &mut dyn FnMut(Variable)) {
        with_stack(|| {
            self.elements.iter().for_each(|element| element.visit_uses(visit));
            self.filters.iter().for_each(|filter| filter.visit_uses(visit));
        });
    }
}

impl Element {
    /// Whether it is joined with what comes before it, so that the two may change places.
    pub fn is_joined(&self) -> bool {
        !matches!(self, Self::Optional(_) | Self::Minus(_) | Self::Lateral(_) | Self::Bind(..))
    }

    pub fn scope(&self) -> Scope {
        match self {
            Self::Triple(nodes) => Scope::of_nodes(nodes),
            Self::Path { ends, .. } => Scope::of_nodes(ends),
            Self::TripleTerm { term, parts } => {
                Scope::binding(parts.iter().filter_map(Node::variable).chain([*term]).collect())
            }
            Self::Union(groups) => {
                let mut scope = Scope::default();
                groups.iter().for_each(|group| scope.join(&group.scope));
                for group in groups {
                    scope.certain = scope.certain.intersection(&group.scope.certain);
                }
                scope
            }
            Self::Graph(name, group) => {
                let mut scope = Scope::of_nodes(std::slice::from_ref(name));
                scope.join(&group.scope);
                scope
            }
            Self::Values(values) => values.scope(),
            Self::Select(select) => select.scope(),
            Self::Lateral(group) => group.scope.clone(),
            Self::Optional(group) => Scope { certain: Variables::default(), ..group.scope.clone() },
            Self::Minus(group) => {
                Scope { mentioned: group.scope.mentioned.clone(), ..Scope::default() }
            }
            Self::Bind(variable, expression) => {
                let possible = Variables::of(*variable);
                let mentioned = Variables::union_of([&possible, &expression.variables()]);
                Scope { certain: Variables::default(), possible, mentioned }
            }
        }
    }

    pub fn visit_uses(&self, visit: &mut dyn FnMut(Variable)) {
        match self {
            Self::Triple(nodes) => nodes.iter().filter_map(Node::variable).for_each(visit),
            Self::Path { ends, .. } => ends.iter().filter_map(Node::variable).for_each(visit),
            Self::TripleTerm { term, parts } => {
                parts.iter().filter_map(Node::variable).chain([*term]).for_each(visit);
            }
            Self::Union(groups) => groups.iter().for_each(|group| group.visit_uses(visit)),
            Self::Graph(name, group) => {
                name.variable().into_iter().for_each(&mut *visit);
                group.visit_uses(visit);
            }
            Self::Values(values) => values.variables.iter().copied().for_each(visit),
            Self::Select(select) => select.visit_uses(visit),
            Self::Optional(group) | Self::Minus(group) | Self::Lateral(group) => {
                group.visit_uses(visit);
            }
            Self::Bind(variable, expression) => {
                visit(*variable);
                expression.visit_uses(visit);
            }
        }
    }
}

impl Values {
    pub fn scope(&self) -> Scope {
        let columns = self.variables.iter().enumerate();
        let full = columns.filter(|(at, _)| self.rows.iter().all(|row| row[*at].is_some()));
        Scope {
            certain: full.map(|(_, variable)| *variable).collect(),
            ..Scope::binding(self.variables.iter().copied().collect())
        }
    }
}

impl Select {
    /// A variable that is not selected is another one than that of the same name outside.
    pub fn scope(&self) -> Scope {
        let columns = Variables::from_iter(self.columns.iter().copied());
        let certain = self.certain_before_assignments().intersection(&columns);
        Scope { certain, ..Scope::binding(columns) }
    }

    fn certain_before_assignments(&self) -> Variables {
        let certain = &self.pattern.scope.certain;
        let Some(grouping) = &self.grouping else { return certain.clone() };
        let is_certain =
            |key: &Expression| key.as_variable().is_some_and(|it| certain.contains(it));
        grouping.keys.iter().filter(|(_, key)| is_certain(key)).map(|(name, _)| *name).collect()
    }

    pub fn visit_uses(&self, visit: &mut dyn FnMut(Variable)) {
        self.pattern.visit_uses(visit);
        self.columns.iter().copied().for_each(&mut *visit);
        self.order.iter().for_each(|key| key.expression.visit_uses(visit));
        let keys = self.grouping.iter().flat_map(|grouping| &grouping.keys);
        for (variable, expression) in self.assignments.iter().chain(keys) {
            visit(*variable);
            expression.visit_uses(visit);
        }
        let Some(grouping) = &self.grouping else { return };
        grouping.having.iter().for_each(|condition| condition.visit_uses(visit));
        grouping.values.iter().flat_map(|it| it.variables.iter().copied()).for_each(&mut *visit);
        for (_, aggregate) in &grouping.aggregates {
            match &aggregate.argument {
                Argument::Solution(variables) => variables.iter().copied().for_each(&mut *visit),
                Argument::Expression(expression) => expression.visit_uses(visit),
            }
        }
    }
}

impl Expression {
    pub fn as_variable(&self) -> Option<Variable> {
        if let Self::Variable(variable) = self { Some(*variable) } else { None }
    }

    /// Whether there is an `EXISTS` in it.
    pub fn has_pattern(&self) -> bool {
        let mut has_pattern = false;
        self.visit(|expression| has_pattern |= matches!(expression, Self::Exists(_)));
        has_pattern
    }

    /// The variables that its value depends on.
    pub fn variables(&self) -> Variables {
        let mut variables = Vec::new();
        self.visit(|expression| match expression {
            Self::Variable(variable) | Self::Bound(variable) => variables.push(*variable),
            Self::Exists(group) => variables.extend(group.scope.mentioned.iter()),
            _ => {}
        });
        variables.into_iter().collect()
    }

    fn visit_uses(&self, visit: &mut dyn FnMut(Variable)) {
        self.visit(|expression| match expression {
            Self::Variable(variable) | Self::Bound(variable) => visit(*variable),
            Self::Exists(group) => group.visit_uses(visit),
            _ => {}
        });
    }

    /// Visits this and each expression in it, but for those in the pattern of an `EXISTS`.
    fn visit(&self, mut visit: impl FnMut(&Self)) {
        let mut waiting = vec![self];
        while let Some(expression) = waiting.pop() {
            visit(expression);
            match expression {
                Self::Variable(_) | Self::Constant(_) | Self::Bound(_) | Self::Exists(_) => {}
                Self::Not(operand) => waiting.push(operand),
                Self::Or(all) | Self::And(all) | Self::Coalesce(all) | Self::Call(_, all) => {
                    waiting.extend(all);
                }
                Self::Compare(_, operands) => waiting.extend(&**operands),
                Self::If(operands) => waiting.extend(&**operands),
                Self::In(first, others) => waiting.extend(others.iter().chain([&**first])),
                Self::Arithmetic(first, rest) => {
                    waiting.extend(rest.iter().map(|(_, operand)| operand).chain([&**first]));
                }
            }
        }
    }
}
