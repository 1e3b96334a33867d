//! Turns triple patterns into the conditions of the store's join.

use hashbrown::HashMap;
use rdfs_reasoner_store::join::{Atom, Condition, Repeats, Slot};
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{IdSet, Tables};

use super::matcher::Matcher;
use super::operator::{Operator, Pipeline};
use super::planner::{Place, Planner};
use crate::algebra::{Element, Variable};

/// A condition with the query's own numbers for its variables.
pub struct Pattern<'a> {
    pub condition: Condition<'a>,
    /// Whether the query has it. The planner's own do not count as a use of their variable.
    pub is_written: bool,
}

impl<'a> Pattern<'a> {
    pub fn among(variable: usize, terms: IdSet) -> Self {
        Self { condition: Condition::Among { variable, terms }, is_written: false }
    }
}

impl<'a> Planner<'a> {
    /// `None` for an element that the join cannot match.
    pub fn pattern(&self, element: &Element, graph: Option<Slot>) -> Option<Pattern<'a>> {
        let condition = match element {
            Element::Triple(nodes) => {
                self.triple(nodes.each_ref().map(|node| self.slot(node)), graph)
            }
            Element::TripleTerm { term, parts } => Condition::TripleTerm {
                term: *term as usize,
                parts: parts.each_ref().map(|node| self.slot(node)),
                quoted: self.context.quoted,
                dictionary: self.context.dictionary,
            },
            _ => return None,
        };
        Some(Pattern { condition, is_written: true })
    }

    pub fn triple(&self, atom: Atom, graph: Option<Slot>) -> Condition<'a> {
        match graph {
            Some(graph) => Condition::Quad { atom, graph, quads: &self.context.named },
            None => Condition::Triple { atom, layers: self.context.layers() },
        }
    }

    /// Adds an operator that matches the patterns, in their order.
    pub fn push_match(
        &mut self,
        mut patterns: Vec<Pattern<'a>>,
        place: &mut Place,
        out: &mut Pipeline<'a>,
    ) {
        if patterns.is_empty() {
            return;
        }
        self.use_columns(&mut patterns, place);
        // For each variable: its number in the join, and how often the patterns use it.
        let (mut numbers, mut variables) = (HashMap::new(), Vec::<(Variable, u32)>::new());
        for pattern in &mut patterns {
            place.has_graph |= matches!(pattern.condition, Condition::Quad { .. });
            pattern.condition.renumber(|variable| {
                let number = *numbers.entry(variable).or_insert_with(|| {
                    variables.push((variable as Variable, 0));
                    variables.len() - 1
                });
                variables[number].1 += u32::from(pattern.is_written);
                number
            });
        }
        let (mut given, mut perhaps_given, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
        for (number, &(variable, uses)) in variables.iter().enumerate() {
            if place.certain.contains(variable) {
                given.push((number, variable));
                continue;
            }
            if place.possible.contains(variable) {
                perhaps_given.push((number, variable));
            }
            if self.uses[variable as usize] > uses {
                wanted.push((number, variable));
            }
        }
        let conditions = patterns.into_iter().map(|pattern| pattern.condition).collect();
        let uses = variables.iter().map(|(_, uses)| *uses).collect();
        let (repeats, joins) = (place.repeats, Default::default());
        out.push(Operator::Match(Matcher {
            conditions,
            repeats,
            given,
            perhaps_given,
            wanted,
            uses,
            joins,
        }));
        let bound = variables.iter().map(|(variable, _)| *variable).collect();
        place.certain.unite(&bound);
        place.possible.unite(&bound);
        place.is_first = false;
    }

    /// A pattern such as `?x :p ?unused` only asks for the subjects of a table, which has those as
    /// a bitmap. If repeats are counted, going through the bitmap first lets each count be a size.
    fn use_columns(&self, patterns: &mut Vec<Pattern<'a>>, place: &Place) {
        let is_alone = patterns.len() == 1;
        for at in 0..patterns.len() {
            let Condition::Triple { atom, .. } = patterns[at].condition else { continue };
            let Some((position, variable)) = self.only_used_position(atom) else { continue };
            let is_scan = is_alone && !place.possible.contains(variable as Variable);
            let is_sorted_by_it = match atom[1] {
                Slot::Constant(predicate) => (predicate == TYPE) == (position == 2),
                Slot::Variable(_) => position == 1,
            };
            match place.repeats {
                Repeats::Skipped => {
                    patterns[at].condition =
                        Condition::Among { variable, terms: self.column(atom, position) };
                }
                Repeats::Counted if is_scan && is_sorted_by_it => {
                    patterns.insert(0, Pattern::among(variable, self.column(atom, position)));
                }
                _ => {}
            }
        }
    }

    /// The one position whose variable is used elsewhere, if nothing else narrows the subject or
    /// the object.
    fn only_used_position(&self, atom: Atom) -> Option<(usize, usize)> {
        if atom[0].variable().is_none() || atom[2].variable().is_none() {
            return None;
        }
        let variables = (0..3).filter_map(|position| Some((position, atom[position].variable()?)));
        let mut used = variables.filter(|(_, variable)| self.uses[*variable] > 1);
        match (used.next(), used.next()) {
            (only, None) => only,
            _ => None,
        }
    }

    /// The terms at one position of the triples that have the predicate of `atom`, which may be
    /// any.
    fn column(&self, atom: Atom, position: usize) -> IdSet {
        let (context, predicate) = (self.context, atom[1].constant());
        let of_layer = |layer: &&Tables| match (predicate.map(|it| layer.table(it)), position) {
            (Some(None), _) => IdSet::default(),
            (Some(Some(table)), 0) => table.subjects(),
            (Some(Some(table)), _) => table.objects(),
            (None, 0) => context.on_threads(|| layer.subjects()),
            (None, 1) => layer.predicates(),
            (None, _) => context.on_threads(|| layer.objects()),
        };
        IdSet::union_of(&Vec::from_iter(context.layers().iter().map(of_layer)))
    }

    /// Inside `GRAPH ?g`, goes through the graphs, unless a triple pattern has chosen one already.
    pub fn choose_graph(&mut self, place: &mut Place, out: &mut Pipeline<'a>) {
        if let (false, Some(Slot::Variable(graph))) = (place.has_graph, place.graph) {
            let names = self.context.named.names().clone();
            self.push_match(vec![Pattern::among(graph, names)], place, out);
        }
        place.has_graph = true;
    }
}
