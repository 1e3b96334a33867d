//! A closure, as the backward search looks into it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::{Id, IdSet, Pattern, Tables, Triple};

use crate::forward::Evaluator;
use crate::lists::Lists;
use crate::program::{Method, Plan};
use crate::rule::atoms::Binding;

/// Finds proofs in a closure, and what the closure loses when given triples are withdrawn.
pub struct Prover<'a> {
    pub(super) evaluator: Evaluator<'a>,
    /// The whole closure: first the given layers, and then the derived ones.
    pub(super) layers: Vec<&'a Tables>,
    given_end: usize,
    /// The triples inside triple terms.
    quoted: &'a Tables,
    /// The given triples that are being retracted. They hold only if something else proves them.
    pub(super) withdrawn: Option<&'a Tables>,
    /// Triples of the closure that are known to have no proof without those.
    pub(super) unprovable: Tables,
    /// How many look-ups were made, and triples found.
    pub(super) effort: Cell<u64>,
    /// The matches of a rule's schema premises, or `None` where there are too many to keep.
    pub(super) schema_matches: RefCell<HashMap<SchemaQuery, Option<Rc<[Binding]>>>>,
    /// The triples found so far that one rule derives from given triples alone.
    pub(super) direct: RefCell<HashSet<Triple>>,
    /// For each rule that is a family, its plans for the lists that the closure has.
    list_plans: Vec<OnceCell<Vec<Plan>>>,
    /// See [`Self::cells`].
    cells: OnceCell<Tables>,
}

/// The address of a plan, whether only a hierarchy's edges are wanted, and the values known so far.
pub(super) type SchemaQuery = (*const Plan, bool, Binding);

impl<'a> Prover<'a> {
    /// `given` needs no proof, and `derived` is the rest of its closure. `quoted` has at least the
    /// triples inside its triple terms.
    pub fn new(
        evaluator: Evaluator<'a>,
        given: &[&'a Tables],
        derived: &[&'a Tables],
        quoted: &'a Tables,
    ) -> Self {
        let mut layers = Vec::from_iter(given.iter().copied().filter(|layer| !layer.is_empty()));
        let given_end = layers.len();
        layers.extend(derived.iter().filter(|layer| !layer.is_empty()));
        Self {
            evaluator,
            layers,
            given_end,
            quoted,
            withdrawn: None,
            unprovable: Tables::default(),
            effort: Cell::new(0),
            schema_matches: RefCell::default(),
            direct: RefCell::default(),
            list_plans: vec![OnceCell::new(); evaluator.program.methods.len()],
            cells: OnceCell::new(),
        }
    }

    /// The plans of a rule. One about terms has none.
    pub(super) fn plans(&self, rule: usize) -> &[Plan] {
        match &self.evaluator.program.methods[rule] {
            Method::Triples(plan) => std::slice::from_ref(plan),
            Method::Lists(family) => {
                self.list_plans[rule].get_or_init(|| Lists::new(&self.layers).plans(family))
            }
            Method::Terms(_) => &[],
        }
    }

    /// The cells of all lists that a rule picks items from.
    pub(super) fn cells(&self) -> &Tables {
        self.cells.get_or_init(|| {
            let plans = self.evaluator.program.plans().filter(|(_, it)| !it.rule.head.is_empty());
            let predicates =
                IdSet::from_iter(plans.filter_map(|(_, it)| it.rule.picks_from_lists_of()));
            let lists = Lists::new(&self.layers);
            let cells = predicates.iter().flat_map(|it| lists.cells(it, &IdSet::default()));
            Tables::union_of(&Vec::from_iter(cells))
        })
    }

    pub(super) fn given_layers(&self) -> &[&'a Tables] {
        &self.layers[..self.given_end]
    }

    pub(super) fn count_effort(&self, look_ups: u64) {
        self.effort.update(|effort| effort + look_ups);
    }

    fn is_withdrawn(&self, triple: Triple) -> bool {
        self.withdrawn.is_some_and(|withdrawn| withdrawn.contains(triple))
    }

    pub(super) fn is_given(&self, triple: Triple) -> bool {
        self.count_effort(1);
        let given = self.given_layers();
        given.iter().any(|layer| layer.contains(triple)) && !self.is_withdrawn(triple)
    }

    pub(super) fn holds(&self, triple: Triple) -> bool {
        self.count_effort(1);
        self.layers.iter().any(|layer| layer.contains(triple))
    }

    pub(super) fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        self.matching_in(self.layers.iter().copied(), pattern)
    }

    pub(super) fn given_matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let given = self.given_layers().iter().copied();
        self.matching_in(given, pattern).filter(|&triple| !self.is_withdrawn(triple))
    }

    pub(super) fn derived_matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let derived = self.layers[self.given_end..].iter().copied();
        self.matching_in(derived.chain(self.withdrawn), pattern)
    }

    fn matching_in(
        &self,
        layers: impl Iterator<Item = &'a Tables>,
        pattern: Pattern,
    ) -> impl Iterator<Item = Triple> {
        self.count_effort(1);
        layers.flat_map(move |layer| layer.matching(pattern)).inspect(|_| self.count_effort(1))
    }

    /// A given triple that has, at any depth, a triple term which fits the pattern.
    pub(super) fn quoting(&self, pattern: Pattern) -> Option<Triple> {
        let quoted = |pattern| self.matching_in([self.quoted].into_iter(), pattern);
        quoted(pattern).find_map(|inner| {
            let mut pending = vec![inner];
            while let Some(triple) = pending.pop() {
                let term = self.evaluator.dictionary.find_triple_term(triple)?;
                let around = [None, None, Some(term)];
                match self.given_matching(around).next() {
                    None => pending.extend(quoted(around)),
                    given => return given,
                }
            }
            None
        })
    }

    /// Whether a triple term may have the term as a part.
    pub(super) fn is_quoted(&self, term: Id) -> bool {
        let patterns = [0, 1, 2].map(|at| std::array::from_fn(|it| (it == at).then_some(term)));
        patterns.into_iter().any(|pattern| self.quoted.matching(pattern).next().is_some())
    }

    /// Whether a given triple has the term, at any depth.
    pub(super) fn occurs(&self, term: Id) -> bool {
        let term = Some(term);
        [[None, term, None], [term, None, None], [None, None, term]].into_iter().any(|pattern| {
            self.given_matching(pattern).next().is_some() || self.quoting(pattern).is_some()
        })
    }
}
