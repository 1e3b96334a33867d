//! Reads the lists that OWL's axioms have, such as the classes of an intersection.
//!
//! A list counts only as far as it leads to `rdf:nil`, so an unended or cyclic one gives nothing.
//! But a cell may have several items, or several next cells, which is what `owl:sameAs` does to a
//! list. Each way through is then a *reading*. There may be exponentially many, so they are never
//! listed.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::join::Order;
use rdfs_reasoner_store::vocab::{FIRST, NIL, REST};
use rdfs_reasoner_store::{Builder, Id, IdSet, Table, Tables};
use smallvec::SmallVec;

use crate::program::Plan;
use crate::rule::{Family, HAS_CELL, Layout};

/// With more readings than this, a rule is not specialized for each of them.
const FEW_READINGS: u64 = 64;
/// To keep a reading from going round a cycle, every two of its cells are tested to be different.
/// That is quadratic, so it is done only for readings of up to this length.
const MOST_CELLS_KEPT_DISTINCT: usize = 256;

/// The lists in some layers.
pub(crate) struct Lists<'a> {
    layers: &'a [&'a Tables],
    firsts: Vec<Table<'a>>,
    rests: Vec<Table<'a>>,
}

/// The cells that the start of a list leads to, with the start first.
pub(crate) struct List {
    cells: Vec<Cell>,
    positions: HashMap<Id, usize>,
    /// Whether some cell has a choice of what comes next.
    branches: bool,
}

struct Cell {
    node: Id,
    /// How many values of `rdf:first` it has.
    items: u64,
    /// The positions of the cells that may come next.
    next: SmallVec<[usize; 1]>,
    may_be_last: bool,
    leads_to_nil: bool,
}

impl<'a> Lists<'a> {
    pub fn new(layers: &'a [&'a Tables]) -> Self {
        let tables = |predicate| layers.iter().filter_map(|it| it.table(predicate)).collect();
        Self { layers, firsts: tables(FIRST), rests: tables(REST) }
    }

    /// The lists that are objects of the predicate, each with its first cell.
    fn of(&self, predicate: Id) -> impl Iterator<Item = (Id, List)> {
        let tables = self.layers.iter().filter_map(|layer| layer.table(predicate));
        let starts = IdSet::union_of(&Vec::from_iter(tables.map(Table::objects)));
        starts.to_vec().into_iter().filter_map(|it| Some((it, self.read(it)?)))
    }

    /// `None` if the list is empty, or has no reading.
    pub fn read(&self, start: Id) -> Option<List> {
        if start == NIL {
            return None;
        }
        let mut nodes = vec![start];
        let mut positions = HashMap::from([(start, 0)]);
        let mut cells: Vec<Cell> = Vec::new();
        while let Some(&node) = nodes.get(cells.len()) {
            let items = self.firsts.iter().map(|it| it.objects_of(node).count() as u64).sum();
            let mut cell = Cell {
                node,
                items,
                next: SmallVec::new(),
                may_be_last: false,
                leads_to_nil: false,
            };
            for rest in self.rests.iter().flat_map(|it| it.objects_of(node)).filter(|_| items > 0) {
                if rest == NIL {
                    cell.may_be_last = true;
                    continue;
                }
                let position = *positions.entry(rest).or_insert(nodes.len());
                if position == nodes.len() {
                    nodes.push(rest);
                }
                cell.next.push(position);
            }
            cells.push(cell);
        }
        mark_those_that_lead_to_nil(&mut cells);
        let branches = cells.iter().any(|it| it.next.len() + usize::from(it.may_be_last) > 1);
        cells[0].leads_to_nil.then_some(List { cells, positions, branches })
    }

    /// The [`HAS_CELL`] triples of the predicate's lists: first those of the lists that have none
    /// of the `changed` cells, and then the others.
    pub fn cells(&self, predicate: Id, changed: &IdSet) -> [Tables; 2] {
        let mut triples = [Builder::default(), Builder::default()];
        for (start, list) in self.of(predicate) {
            let has_changed = list.nodes().any(|node| changed.contains(node));
            for node in list.nodes() {
                triples[usize::from(has_changed)].add([start, HAS_CELL, node]);
            }
        }
        triples.map(Builder::build)
    }

    /// A plan for each length that the family's lists have.
    pub fn plans(&self, family: &Family) -> Vec<Plan> {
        // For each length, whether some list has many readings.
        let mut lengths: BTreeMap<usize, bool> = BTreeMap::new();
        let mut may_have_cycle = false;
        for (_, list) in self.of(family.predicate) {
            may_have_cycle |= list.has_cycle();
            for length in list.lengths() {
                *lengths.entry(length).or_default() |= list.most_readings() > FEW_READINGS;
            }
        }
        let plan = |(length, has_many_readings): (usize, bool)| {
            let has_distinct_cells = may_have_cycle && length <= MOST_CELLS_KEPT_DISTINCT;
            let rule = |layout| family.for_length(length, layout, has_distinct_cells);
            if has_many_readings {
                // The join then walks the list in order, and remembers the states that it has seen.
                Plan { order: Order::Given, ..Plan::unspecialized(rule(Layout::CellByCell)) }
            } else {
                Plan::new(rule(Layout::ListFirst))
            }
        };
        lengths.into_iter().map(plan).collect()
    }
}

fn mark_those_that_lead_to_nil(cells: &mut [Cell]) {
    let mut before = vec![SmallVec::<[usize; 1]>::new(); cells.len()];
    for (at, cell) in cells.iter().enumerate() {
        cell.next.iter().for_each(|&next| before[next].push(at));
    }
    let mut pending = Vec::from_iter((0..cells.len()).filter(|&at| cells[at].may_be_last));
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut cells[at].leads_to_nil, true) {
            pending.extend(&before[at]);
        }
    }
}

impl List {
    fn nodes(&self) -> impl Iterator<Item = Id> {
        self.cells.iter().filter(|cell| cell.leads_to_nil).map(|cell| cell.node)
    }

    fn next(&self, at: usize) -> impl Iterator<Item = usize> {
        self.cells[at].next.iter().copied().filter(|&next| self.cells[next].leads_to_nil)
    }

    /// An upper bound on the number of readings.
    fn most_readings(&self) -> u64 {
        let choices =
            |cell: &Cell| cell.items * (cell.next.len() as u64 + u64::from(cell.may_be_last));
        let cells = self.cells.iter().filter(|cell| cell.leads_to_nil);
        cells.map(choices).fold(1, u64::saturating_mul)
    }

    /// The cells that a reading may have as its first, as its second, and so on. It stops after as
    /// many as there are cells, and one more if there is a cycle.
    fn steps(&self) -> impl Iterator<Item = BTreeSet<usize>> {
        let step = |cells: &BTreeSet<usize>| {
            let next = BTreeSet::from_iter(cells.iter().flat_map(|&at| self.next(at)));
            (!next.is_empty()).then_some(next)
        };
        std::iter::successors(Some(BTreeSet::from([0])), step).take(self.cells.len() + 1)
    }

    fn has_cycle(&self) -> bool {
        self.branches && self.steps().count() > self.cells.len()
    }

    /// The lengths of all readings that have no cell twice. If there is a cycle, there may be more.
    fn lengths(&self) -> Vec<usize> {
        if !self.branches {
            return vec![self.cells.len()];
        }
        let may_end = |cells: &BTreeSet<usize>| cells.iter().any(|&at| self.cells[at].may_be_last);
        let steps = (1..=self.cells.len()).zip(self.steps());
        steps.filter(|(_, cells)| may_end(cells)).map(|(length, _)| length).collect()
    }

    /// Whether some reading has the one cell, and later the other.
    pub fn has_in_order(&self, earlier: Id, later: Id) -> bool {
        let (Some(&from), Some(&to)) = (self.positions.get(&earlier), self.positions.get(&later))
        else {
            return false;
        };
        // Cells are numbered breadth first. Without a branch, that is their order in the list.
        if !self.branches {
            return from < to;
        }
        let mut seen = HashSet::new();
        let mut pending = vec![from];
        while let Some(at) = pending.pop() {
            pending.extend(self.next(at).filter(|&next| seen.insert(next)));
        }
        seen.contains(&to)
    }
}
