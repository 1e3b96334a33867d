//! Plans a group: its joins, the elements whose place matters, and its filters.

use hashbrown::HashMap;
use rdfs_reasoner_store::IdSet;
use rdfs_reasoner_store::join::Repeats;

use super::hints::{Equation, allowed_terms, equations, unbound_variable, witnesses};
use super::operator::{Expression, Operator, Pipeline, Selection};
use super::order::{Agenda, Part};
use super::planner::{Place, Planner};
use super::triples::Pattern;
use super::waiting::Waiting;
use crate::algebra::{self, Element, Group, Scope, Variable, Variables};
use crate::error::Stop;
use crate::limits::with_stack;
use crate::value::Side;

/// A group in the middle of being planned.
struct Progress<'a, 'p> {
    place: &'p mut Place,
    out: &'p mut Pipeline<'a>,
    /// Triple patterns that have been placed, and will be one operator.
    patterns: Vec<Pattern<'a>>,
    /// For each variable, how many elements that may bind it are yet to be placed.
    binders: HashMap<Variable, usize>,
    filters: Waiting<'p, &'a algebra::Expression>,
    /// Each waits for its first side. Once that is known, the second can be joined with it.
    equations: Waiting<'p, Equation<'a>>,
}

impl<'a, 'p> Progress<'a, 'p> {
    /// `unsettled` are those variables of `binders` that are not surely bound at this place.
    fn new(
        place: &'p mut Place,
        out: &'p mut Pipeline<'a>,
        binders: HashMap<Variable, usize>,
        unsettled: &'p Variables,
    ) -> Self {
        let (filters, equations) = (Waiting::new(unsettled), Waiting::new(unsettled));
        Self { place, out, patterns: Vec::new(), binders, filters, equations }
    }

    /// A variable is settled once it is surely bound, or nothing is left that could bind it.
    fn note_placed(&mut self, scope: &Scope) {
        for variable in scope.possible.iter() {
            let binders = self.binders.entry(variable).or_default();
            *binders = binders.saturating_sub(1);
            if *binders == 0 || scope.certain.contains(variable) {
                self.filters.settle(variable);
                self.equations.settle(variable);
            }
        }
    }
}

/// The variables whose being bound beforehand would change what an element does, given those that
/// the elements before it surely bind.
fn sensitive(element: &Element, certain: &Variables) -> Variables {
    let mut read = match element {
        Element::Optional(group) => {
            let of_filters =
                Vec::from_iter(group.filters.iter().map(algebra::Expression::variables));
            Variables::union_of(of_filters.iter().chain([&group.scope.possible]))
        }
        Element::Minus(group) => group.scope.possible.clone(),
        Element::Lateral(group) => group.scope.mentioned.clone(),
        Element::Bind(_, expression) => expression.variables(),
        _ => return Variables::default(),
    };
    read.subtract(certain);
    read
}

/// Whether a group is to be evaluated on its own and joined by hashing. It must be if values from
/// outside would change what it means, and it had better be if it could look nothing up by them.
fn stands_alone(elements: &[Element], filters: &[algebra::Expression], place: &Place) -> bool {
    let mut outer = place.possible.clone();
    outer.subtract(&place.substituted);
    let (mut certain, mut is_linked, mut is_plain) = (Variables::default(), false, true);
    for element in elements {
        if sensitive(element, &certain).intersects(&outer) {
            return true;
        }
        let scope = element.scope();
        is_plain &= element.is_joined();
        is_linked |= is_plain && scope.possible.intersects(&place.possible);
        certain.unite(&scope.certain);
    }
    outer.subtract(&certain);
    // With nothing to look up by, the same work would be done again for each solution.
    let would_repeat = !is_linked && !place.is_first && (!is_plain || !filters.is_empty());
    would_repeat || filters.iter().any(|filter| filter.variables().intersects(&outer))
}

impl<'a> Planner<'a> {
    /// Joins the solutions so far with those of a group. The filters of an `OPTIONAL` see both.
    pub fn join_group(
        &mut self,
        group: &'a Group,
        is_optional: bool,
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        let (own_filters, outer_filters) =
            group.filters.split_at(if is_optional { 0 } else { group.filters.len() });
        // `BIND(RAND() AS ?x)` draws once for each solution of the group, and not once for each
        // solution that the group is joined with.
        let may_draw = self.context.query.is_volatile
            && !place.is_first
            && group.elements.iter().any(|element| matches!(element, Element::Bind(..)));
        if !may_draw && !stands_alone(&group.elements, own_filters, place) {
            return self.push_group(&group.elements, &group.filters, place, out);
        }
        self.choose_graph(place, out);
        let selection = self.group_alone(group, own_filters, &group.scope.possible, place)?;
        out.push(self.join_selection(selection, place));
        place.pass(&group.scope);
        self.push_group(&[], outer_filters, place, out)
    }

    /// Adds a group that may see the solution so far.
    pub fn push_group(
        &mut self,
        elements: &'a [Element],
        filters: &'a [algebra::Expression],
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) -> Result<(), Stop> {
        self.context.check()?;
        let mut binders = HashMap::new();
        for element in elements {
            element
                .scope()
                .possible
                .for_each(|variable| *binders.entry(variable).or_default() += 1);
        }
        let unsettled = binders.keys().copied().filter(|&it| !place.certain.contains(it)).collect();
        let witnesses = witnesses(elements, &binders);
        let mut progress = Progress::new(place, out, binders, &unsettled);
        // A filter with `RAND()` has to see each whole solution, so then none is applied early.
        let (early, late) =
            filters.split_at(if self.context.query.is_volatile { 0 } else { filters.len() });
        // `OPTIONAL { … ?x … } FILTER(!BOUND(?x))` is planned as `NOT EXISTS`. These are such `?x`.
        let mut never_bound = Variables::default();
        let mut allowed: HashMap<Variable, Vec<IdSet>> = HashMap::new();
        for filter in early {
            if let Some(variable) = unbound_variable(filter)
                .filter(|&it| witnesses.contains(it) && !progress.place.possible.contains(it))
            {
                never_bound.unite(&Variables::of(variable));
                self.uses[variable as usize] -= 1;
                continue;
            }
            progress.filters.push(filter, filter);
            equations(filter).into_iter().for_each(|it| progress.equations.push(it, it.sides[0]));
            if let Some((variable, terms)) = allowed_terms(filter, self.context.dictionary) {
                allowed.entry(variable).or_default().push(terms);
            }
        }

        let mut before = Scope::default();
        for (joined, last) in self.stretches(elements) {
            self.context.check()?;
            joined.iter().for_each(|element| before.join(&element.scope()));
            let parts = self.parts(&joined, &mut allowed, progress.place);
            with_stack(|| self.push_joined(parts, &mut progress))?;
            self.flush(&mut progress)?;
            let Some(element) = last else { break };
            with_stack(|| match element {
                Element::Optional(group) if group.scope.certain.intersects(&never_bound) => {
                    let place = Place { repeats: Repeats::Skipped, ..progress.place.clone() };
                    let pipeline = self.branch(group, true, place)?;
                    let filter = Expression::Not(self.exists(pipeline).into());
                    self.push_filter(filter, progress.out);
                    Ok(())
                }
                _ => self.push_element(element, &before, progress.place, progress.out),
            })?;
            before.join(&element.scope());
            progress.note_placed(&element.scope());
        }
        self.push_filters(late, &mut progress)
    }

    /// Cuts the elements into runs of joined ones, each with the `OPTIONAL`, `MINUS`, `LATERAL` or
    /// `BIND` that ends it. A later element moves to the first run if it shares a variable with
    /// that, and if binding its variables earlier changes nothing for the elements that it passes.
    fn stretches(&self, elements: &'a [Element]) -> Vec<(Vec<&'a Element>, Option<&'a Element>)> {
        let mut stretches = vec![(Vec::new(), None)];
        let (mut certain, mut in_first, mut blocked) =
            <(Variables, Variables, Variables)>::default();
        for element in elements {
            let (scope, mut at) = (element.scope(), stretches.len() - 1);
            if element.is_joined() {
                let may_move =
                    !self.context.query.is_volatile && !scope.possible.intersects(&blocked);
                if at == 0 || may_move && scope.certain.intersects(&in_first) {
                    in_first.unite(&scope.certain);
                    at = 0;
                }
                stretches[at].0.push(element);
            } else {
                blocked.unite(&sensitive(element, &certain));
                blocked.unite(&scope.possible.filter(|variable| !certain.contains(variable)));
                stretches[at].1 = Some(element);
                stretches.push((Vec::new(), None));
            }
            certain.unite(&scope.certain);
        }
        stretches
    }

    /// Adds one run of joined parts in the best order, with each filter as early as it can go.
    fn push_joined(
        &mut self,
        parts: Vec<Part<'a>>,
        progress: &mut Progress<'a, '_>,
    ) -> Result<(), Stop> {
        let mut agenda = Agenda::new(parts, progress.place, self);
        loop {
            while agenda.is_stuck() && self.join_by_equation(&mut agenda, progress)? {}
            let Some((part, scope, is_check)) = agenda.pop() else { return Ok(()) };
            // A check costs less than a filter, so the filters wait for it.
            if !is_check && progress.place.has_graph {
                let ready = progress.filters.take_ready();
                self.push_filters(ready, progress)?;
            }
            match part {
                Part::Pattern(pattern) => progress.patterns.push(pattern),
                Part::Element(element) => {
                    self.push_match(
                        std::mem::take(&mut progress.patterns),
                        progress.place,
                        progress.out,
                    );
                    self.push_element(element, &Scope::default(), progress.place, progress.out)?;
                }
            }
            progress.note_placed(&scope);
            agenda.bind(&scope.possible, progress.place, self);
        }
    }

    /// The elements, and a further pattern for each filter that lists the values of a variable.
    fn parts(
        &self,
        elements: &[&'a Element],
        allowed: &mut HashMap<Variable, Vec<IdSet>>,
        place: &Place,
    ) -> Vec<Part<'a>> {
        if elements.is_empty() {
            return Vec::new();
        }
        let mut matched = Vec::new();
        let mut parts = Vec::from_iter(elements.iter().map(|&element| {
            let Some(pattern) = self.pattern(element, place.graph) else {
                return Part::Element(element);
            };
            matched.extend(pattern.condition.variables().map(|variable| variable as Variable));
            Part::Pattern(pattern)
        }));
        let mut matched = Variables::from_iter(matched);
        matched.subtract(&place.possible);
        for variable in matched.iter() {
            for terms in allowed.remove(&variable).unwrap_or_default() {
                parts.push(Part::Pattern(Pattern::among(variable as usize, terms)));
            }
        }
        parts
    }

    /// In place of a cross product under `FILTER(a = b)`, evaluates the patterns of `b` on their own,
    /// and joins them by hashing. The filter is still applied. Returns whether there was such a one.
    fn join_by_equation(
        &mut self,
        agenda: &mut Agenda<'a>,
        progress: &mut Progress<'a, '_>,
    ) -> Result<bool, Stop> {
        let free =
            |side: &algebra::Expression| side.variables().filter(|it| !self.fixed.contains(it));
        let found = std::iter::from_fn(|| progress.equations.pop_ready()).find_map(|equation| {
            let [known, other] = equation.sides;
            let parts =
                if free(known).is_empty() { None } else { agenda.take_linked(&free(other)) };
            parts.map(|parts| (equation, parts))
        });
        let Some((equation, parts)) = found else { return Ok(false) };
        self.flush(progress)?;
        let (parts, scopes): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let mut scope = Scope::default();
        scopes.iter().for_each(|it| scope.join(it));

        let key = self.new_variable();
        let (mut place, parameters) = self.apart(&scope.mentioned, progress.place);
        let (mut pipeline, none) = (Vec::new(), Variables::default());
        let mut alone = Progress::new(&mut place, &mut pipeline, HashMap::new(), &none);
        self.push_joined(parts, &mut alone)?;
        self.flush(&mut alone)?;
        self.push_keys(key, equation, Side::Held, &mut alone)?;
        self.push_keys(key, equation, Side::Probing, progress)?;
        let columns = [key].into_iter().chain(scope.possible.iter()).collect();
        let selection =
            Selection { parameters, pipeline, columns, is_distinct: false, offset: 0, limit: None };
        progress.out.push(self.lookup(selection, false, progress.place));
        progress.place.pass(&scope);
        scopes.iter().for_each(|it| progress.note_placed(it));
        agenda.bind(&scope.possible, progress.place, self);
        Ok(true)
    }

    /// Gives each solution once for each join key that its side of the equation has.
    fn push_keys(
        &mut self,
        key: Variable,
        equation: Equation<'a>,
        side: Side,
        progress: &mut Progress<'a, '_>,
    ) -> Result<(), Stop> {
        let written = equation.sides[usize::from(side == Side::Held)];
        let mut branch = |key_of: &dyn Fn(Expression<'a>) -> Expression<'a>| {
            let value = key_of(self.expression(written, progress.place)?);
            Ok::<_, Stop>(vec![
                Operator::Extend(vec![(key, value)]),
                Operator::Filter(Expression::Bound(key)),
            ])
        };
        if equation.is_same_term {
            progress.out.extend(branch(&|value| value)?);
        } else {
            let first = branch(&|value| Expression::JoinKey(value.into()))?;
            let second = branch(&|value| Expression::RoundingKey(value.into(), side))?;
            progress.out.push(Operator::Union(vec![first, second]));
        }
        Ok(())
    }

    /// Adds the patterns that have been placed, and the filters that wait for nothing more.
    fn flush(&mut self, progress: &mut Progress<'a, '_>) -> Result<(), Stop> {
        self.push_match(std::mem::take(&mut progress.patterns), progress.place, progress.out);
        self.choose_graph(progress.place, progress.out);
        let ready = progress.filters.take_ready();
        self.push_filters(ready, progress)
    }

    fn push_filters(
        &mut self,
        filters: impl IntoIterator<Item = &'a algebra::Expression>,
        progress: &mut Progress<'a, '_>,
    ) -> Result<(), Stop> {
        for filter in filters {
            self.push_match(std::mem::take(&mut progress.patterns), progress.place, progress.out);
            let filter = self.expression(filter, progress.place)?;
            self.push_filter(filter, progress.out);
        }
        Ok(())
    }
}
