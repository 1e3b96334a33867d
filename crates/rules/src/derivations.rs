//! The rules read backward: the ways in which a triple of a closure can be derived.

use std::iter;

use rdfs_reasoner_store::vocab::*;
use rdfs_reasoner_store::{Kind, Pattern, Tables, Triple};

use crate::{Evaluator, Rule};

/// Finds proofs in a closure. Nothing is recorded while that is made, so inferring pays nothing.
pub struct Prover<'a> {
    pub evaluator: Evaluator<'a>,
    /// The triples that need no proof.
    pub given: &'a [&'a Tables],
    /// The rest of their closure under the evaluator's rules.
    pub derived: &'a [&'a Tables],
}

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

fn axioms() -> impl Iterator<Item = Triple> {
    RDF_AXIOMS.iter().chain(RDFS_AXIOMS.iter()).chain(RDF_12_AXIOMS.iter()).copied()
}

impl<'a> Prover<'a> {
    pub(crate) fn is_given(&self, triple: Triple) -> bool {
        self.given.iter().any(|layer| layer.contains(triple))
    }

    pub(crate) fn holds(&self, triple: Triple) -> bool {
        self.layers().any(|layer| layer.contains(triple))
    }

    fn layers(&self) -> impl Iterator<Item = &'a Tables> + use<'a> {
        self.given.iter().chain(self.derived).copied()
    }

    fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + use<'a> {
        self.layers().flat_map(move |layer| layer.matching(pattern))
    }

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
        let is_recognized = |d| d == DIR_LANG_STRING || self.evaluator.datatypes.contains(d);
        let none_if = |holds: bool| -> Premises<'_> { Box::new(holds.then(Vec::new).into_iter()) };
        let from_type = |class| -> Premises<'_> {
            Box::new(self.holds([s, TYPE, class]).then(|| vec![[s, TYPE, class]]).into_iter())
        };
        match (rule, p, o) {
            (Rule::Axioms, ..) => none_if(axioms().any(|axiom| axiom == goal)),
            (Rule::Containers, ..) => none_if(
                dictionary.kind(s) == Kind::Membership
                    && CONTAINER_AXIOMS.contains(&[FIRST_MEMBER, p, o]),
            ),
            (Rule::Rdfs1, TYPE, DATATYPE) => none_if(is_recognized(s)),
            (Rule::Rdfs4a, TYPE, RESOURCE) => self.occurrences([Some(s), None, None]),
            (Rule::RdfD2, TYPE, PROPERTY) => self.occurrences([None, Some(s), None]),
            (Rule::Rdfs4b, TYPE, RESOURCE) => self.occurrences([None, None, Some(s)]),
            (Rule::GrdfD1, TYPE, _) if is_recognized(o) && dictionary.datatype(s) == Some(o) => {
                self.occurrences([None, None, Some(s)])
            }
            (Rule::Rdfs14, TYPE, PROPOSITION) if dictionary.kind(s) == Kind::TripleTerm => {
                self.occurrences([None, None, Some(s)])
            }
            (Rule::Rdfs2, TYPE, _) => self.uses(DOMAIN, o, move |q| [Some(s), Some(q), None]),
            (Rule::Rdfs3, TYPE, _) => self.uses(RANGE, o, move |q| [None, Some(q), Some(s)]),
            (Rule::Rdfs7, ..) => {
                let steps = self
                    .matching([Some(s), None, Some(o)])
                    .map(move |it| vec![[it[1], SUB_PROPERTY_OF, p], it]);
                Box::new(steps.filter(|premises| self.holds(premises[0])))
            }
            (Rule::Rdfs9, TYPE, _) => {
                let steps = self
                    .edges([None, Some(SUB_CLASS_OF), Some(o)])
                    .map(move |edge| vec![edge, [s, TYPE, edge[0]]]);
                Box::new(
                    steps.filter(|premises| premises.iter().all(|&premise| self.holds(premise))),
                )
            }
            (Rule::Rdfs5, SUB_PROPERTY_OF, _) | (Rule::Rdfs11, SUB_CLASS_OF, _) => {
                let steps = self
                    .edges([Some(s), Some(p), None])
                    .map(move |edge| vec![edge, [edge[2], p, o]]);
                Box::new(
                    steps.filter(|premises| premises.iter().all(|&premise| self.holds(premise))),
                )
            }
            (Rule::Rdfs6, SUB_PROPERTY_OF, _) if s == o => from_type(PROPERTY),
            (Rule::Rdfs8, SUB_CLASS_OF, RESOURCE) => from_type(CLASS),
            (Rule::Rdfs10, SUB_CLASS_OF, _) if s == o => from_type(CLASS),
            (Rule::Rdfs12, SUB_PROPERTY_OF, MEMBER) => from_type(MEMBERSHIP_PROPERTY),
            (Rule::Rdfs13, SUB_CLASS_OF, LITERAL) => from_type(DATATYPE),
            _ => none_if(false),
        }
    }

    /// The hierarchy's triples that may hold other than by transitivity. Every chain is made of
    /// these, so a chain of n needs n subgoals and not n².
    fn edges(&self, pattern @ [s, hierarchy, o]: Pattern) -> impl Iterator<Item = Triple> {
        let hierarchy = hierarchy.unwrap_or(SUB_CLASS_OF);
        let given = self.given.iter().flat_map(move |layer| layer.matching(pattern));
        let below = self
            .matching([None, Some(SUB_PROPERTY_OF), Some(hierarchy)])
            .filter(move |it| it[0] != hierarchy);
        let inherited = below
            .flat_map(move |[q, ..]| self.matching([s, Some(q), o]))
            .map(move |[s, _, o]| [s, hierarchy, o]);
        let tops =
            [RESOURCE, LITERAL, MEMBER].into_iter().filter(move |&top| o.is_none_or(|o| o == top));
        let to_tops = tops.flat_map(move |top| self.matching([s, Some(hierarchy), Some(top)]));
        given
            .chain(inherited)
            .chain(axioms().filter(move |&axiom| fits(pattern, axiom)))
            .chain(to_tops)
    }

    /// `q signature class`, with a triple of `q` that fits the pattern made for it.
    fn uses<'s>(
        &'s self,
        signature: Id,
        class: Id,
        pattern: impl Fn(Id) -> Pattern + 's,
    ) -> Premises<'s> {
        let declarations = self.matching([None, Some(signature), Some(class)]);
        Box::new(declarations.flat_map(move |it| {
            self.witnesses(pattern(it[0])).map(move |witness| vec![it, witness])
        }))
    }

    /// A triple that fits, or that holds a triple term in which one does.
    fn occurrences(&self, pattern: Pattern) -> Premises<'_> {
        let dictionary = self.evaluator.dictionary;
        let holds_one = move |triple: &Triple| {
            iter::successors(dictionary.parts(triple[2]), |inner| dictionary.parts(inner[2]))
                .any(|inner| fits(pattern, inner))
        };
        let layers = self.given.iter().filter(|_| dictionary.has_triple_terms());
        let quoting = layers.flat_map(|layer| layer.iter()).filter(holds_one).take(1);
        Box::new(self.witnesses(pattern).chain(quoting).map(|witness| vec![witness]))
    }

    /// Any one triple that fits will do. A given one ends the search, but a derived one might
    /// depend on the goal, so then all are offered.
    fn witnesses(&self, pattern: Pattern) -> impl Iterator<Item = Triple> {
        let given = self.given.iter().flat_map(|layer| layer.scan(pattern)).next();
        let derived = self.derived.iter().filter(move |_| given.is_none());
        given.into_iter().chain(derived.flat_map(move |layer| layer.scan(pattern)))
    }
}

fn fits(pattern: Pattern, triple: Triple) -> bool {
    pattern.into_iter().zip(triple).all(|(wanted, term)| wanted.is_none_or(|wanted| wanted == term))
}
