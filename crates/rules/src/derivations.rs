//! The rules read backward: the ways in which a triple of a closure can be derived.

use std::{iter, vec};

use either::Either::{Left, Right};
use rdfs_reasoner_store::vocab::*;
use rdfs_reasoner_store::{Kind, Pattern, Triple};

use crate::{Prover, Rule};

/// A rule, and premises that hold.
pub(crate) struct Derivation {
    pub rule: Rule,
    pub premises: Vec<Triple>,
}

pub(crate) type Derivations<'a> = Box<dyn Iterator<Item = Derivation> + 'a>;
type Premises<'a> = Box<dyn Iterator<Item = Vec<Triple>> + 'a>;

/// The rules that use the input's own schema come first, as a person would try them.
const BACKWARD_ORDER: [Rule; Rule::ALL.len()] = {
    use Rule::*;
    [
        Axioms, Containers, Rdfs1, Rdfs4a, Rdfs4b, Rdfs9, Rdfs2, Rdfs3, Rdfs7, Rdfs11, Rdfs5,
        Rdfs12, Rdfs13, Rdfs8, Rdfs10, Rdfs6, RdfD2, GrdfD1, Rdfs14,
    ]
};

/// A join starts from the schema's side if that has no more triples than this, and else from the
/// goal's terms. A million `rdf:_n` may all have one domain.
const FEW_DECLARATIONS: usize = 16;

fn axioms() -> impl Iterator<Item = Triple> {
    RDF_AXIOMS.iter().chain(RDFS_AXIOMS.iter()).chain(RDF_12_AXIOMS.iter()).copied()
}

impl Prover<'_> {
    /// Lazily, as there may be millions. `goal` must hold.
    pub(crate) fn derivations(&self, goal: Triple) -> Derivations<'_> {
        let rules = BACKWARD_ORDER.into_iter().filter(|&rule| self.evaluator.rules.contains(rule));
        Box::new(rules.flat_map(move |rule| {
            let premises =
                self.premises(rule, goal).filter(move |premises| !premises.contains(&goal));
            premises.map(move |premises| Derivation { rule, premises })
        }))
    }

    fn premises(&self, rule: Rule, goal @ [s, p, o]: Triple) -> Premises<'_> {
        let dictionary = self.evaluator.dictionary;
        let is_recognized = |d| self.evaluator.datatypes.contains(d);
        let none_if = |holds: bool| -> Premises<'_> {
            if holds { Box::new(iter::once(Vec::new())) } else { Box::new(iter::empty()) }
        };
        let from_type = |class| -> Premises<'_> {
            Box::new(self.holds([s, TYPE, class]).then(|| vec![[s, TYPE, class]]).into_iter())
        };
        match (rule, p, o) {
            (Rule::Axioms, ..) if RDF_12_AXIOMS.contains(&goal) => none_if(self.uses_rdf_12()),
            (Rule::Axioms, ..) => none_if(axioms().any(|axiom| axiom == goal)),
            (Rule::Containers, ..) => none_if(
                CONTAINER_AXIOMS.contains(&[FIRST_MEMBER, p, o])
                    && dictionary.kind(s) == Kind::Membership
                    && (s == FIRST_MEMBER || self.occurs(s)),
            ),
            (Rule::Rdfs1, TYPE, DATATYPE) => {
                none_if(is_recognized(s) || (s == DIR_LANG_STRING && self.uses_directions()))
            }
            (Rule::Rdfs4a, TYPE, RESOURCE) => self.occurrences([Some(s), None, None]),
            (Rule::RdfD2, TYPE, PROPERTY) => self.occurrences([None, Some(s), None]),
            (Rule::Rdfs4b, TYPE, RESOURCE) => self.occurrences([None, None, Some(s)]),
            (Rule::GrdfD1, TYPE, _)
                if (o == DIR_LANG_STRING || is_recognized(o))
                    && dictionary.datatype(s) == Some(o) =>
            {
                self.occurrences([None, None, Some(s)])
            }
            (Rule::Rdfs14, TYPE, PROPOSITION) if dictionary.kind(s) == Kind::TripleTerm => {
                self.occurrences([None, None, Some(s)])
            }
            (Rule::Rdfs2, TYPE, _) => self.uses([Some(s), None, None], DOMAIN, o),
            (Rule::Rdfs3, TYPE, _) => self.uses([None, None, Some(s)], RANGE, o),
            (Rule::Rdfs7, ..) => self.uses([Some(s), None, Some(o)], SUB_PROPERTY_OF, p),
            (Rule::Rdfs9, TYPE, _) => {
                let edges = move |c| {
                    self.few([c, Some(SUB_CLASS_OF), Some(o)], || {
                        self.edges(c, SUB_CLASS_OF, Some(o))
                    })
                };
                let edges_from = move |[_, _, c]: Triple| edges(Some(c)).into_iter().flatten();
                let edges = match edges(None) {
                    Some(edges) => Left(edges),
                    None => Right(self.matching([Some(s), Some(TYPE), None]).flat_map(edges_from)),
                };
                self.holding(edges.map(move |edge| [edge, [s, TYPE, edge[0]]]))
            }
            (Rule::Rdfs5, SUB_PROPERTY_OF, _) | (Rule::Rdfs11, SUB_CLASS_OF, _) => {
                self.holding(self.edges(Some(s), p, None).map(move |edge| [edge, [edge[2], p, o]]))
            }
            (Rule::Rdfs6, SUB_PROPERTY_OF, _) if s == o => from_type(PROPERTY),
            (Rule::Rdfs8, SUB_CLASS_OF, RESOURCE) => from_type(CLASS),
            (Rule::Rdfs10, SUB_CLASS_OF, _) if s == o => from_type(CLASS),
            (Rule::Rdfs12, SUB_PROPERTY_OF, MEMBER) => from_type(MEMBERSHIP_PROPERTY),
            (Rule::Rdfs13, SUB_CLASS_OF, LITERAL) => from_type(DATATYPE),
            _ => none_if(false),
        }
    }

    /// The distinct schema triples that `find` gives for a pattern, if they are few. Most goals
    /// start from the same ones, so they are found once.
    fn few<I: Iterator<Item = Triple>>(
        &self,
        pattern: Pattern,
        find: impl FnOnce() -> I,
    ) -> Option<vec::IntoIter<Triple>> {
        let find = || {
            let mut triples = Vec::new();
            for triple in find() {
                if !triples.contains(&triple) {
                    triples.push(triple);
                }
                (triples.len() <= FEW_DECLARATIONS).then_some(())?;
            }
            Some(triples)
        };
        self.declarations
            .borrow_mut()
            .entry(pattern)
            .or_insert_with(find)
            .clone()
            .map(Vec::into_iter)
    }

    fn holding<'s>(&'s self, pairs: impl Iterator<Item = [Triple; 2]> + 's) -> Premises<'s> {
        Box::new(pairs.filter(|pair| pair.iter().rev().all(|&it| self.holds(it))).map(Vec::from))
    }

    /// The hierarchy's triples that may hold other than by transitivity. Every chain is made of
    /// these, so a chain of n needs n subgoals and not n².
    fn edges(&self, s: Option<Id>, hierarchy: Id, o: Option<Id>) -> impl Iterator<Item = Triple> {
        let pattern = [s, Some(hierarchy), o];
        let below = self
            .matching([None, Some(SUB_PROPERTY_OF), Some(hierarchy)])
            .filter(move |it| it[0] != hierarchy);
        let inherited = below
            .flat_map(move |[q, ..]| self.matching([s, Some(q), o]))
            .map(move |[s, _, o]| [s, hierarchy, o]);
        let tops =
            [RESOURCE, LITERAL, MEMBER].into_iter().filter(move |&top| o.is_none_or(|o| o == top));
        let to_tops = tops.flat_map(move |top| self.matching([s, Some(hierarchy), Some(top)]));
        self.given_matching(pattern)
            .chain(inherited)
            .chain(axioms().filter(move |&axiom| fits(pattern, axiom)))
            .chain(to_tops)
    }

    /// `q link target`, with a triple of `q` that fits the pattern.
    fn uses(&self, pattern @ [s, _, o]: Pattern, link: Id, target: Id) -> Premises<'_> {
        let declared = [None, Some(link), Some(target)];
        let Some(declarations) = self.few(declared, || self.matching(declared)) else {
            let pairs = self.matching(pattern).map(move |it| [[it[1], link, target], it]);
            return Box::new(pairs.filter(|pair| self.holds(pair[0])).map(Vec::from));
        };
        let leads_on = move |it: &Triple| link != SUB_PROPERTY_OF || it[0] != target;
        Box::new(declarations.filter(leads_on).flat_map(move |it| {
            self.witnesses([s, Some(it[0]), o]).map(move |witness| vec![it, witness])
        }))
    }

    /// A triple that fits, or that holds a triple term in which one does.
    fn occurrences(&self, pattern: Pattern) -> Premises<'_> {
        let quoting = iter::once_with(move || self.quoting(pattern)).flatten();
        Box::new(self.witnesses(pattern).chain(quoting).map(|witness| vec![witness]))
    }

    /// Any one triple that fits will do. A given one ends the search, but a derived one might
    /// depend on the goal, so then all are offered.
    fn witnesses(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let given = self.given_matching(pattern).next();
        given.map_or_else(|| Right(self.derived_matching(pattern)), |it| Left(iter::once(it)))
    }
}

fn fits(pattern: Pattern, triple: Triple) -> bool {
    pattern.into_iter().zip(triple).all(|(wanted, term)| wanted.is_none_or(|wanted| wanted == term))
}
