//! A rule, with ids for its terms.

use rdfs_reasoner_store::Id;
use rdfs_reasoner_store::join::Atom;

use super::comparison::Test;
use super::family::Family;
use super::implication::Implication;
use super::terms::{TermClause, Terms};

/// A named rule, either built in or the user's. Several may share a name.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) name: &'static str,
    pub(crate) definition: Definition,
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Triples(Implication),
    Lists(Family),
    Terms(Vec<TermClause>),
}

impl Rule {
    /// The body must have every variable of the tests and of the head. With no head, a match of
    /// the body is a contradiction.
    pub fn new(
        name: &'static str,
        body: Vec<Atom>,
        tests: Vec<Test>,
        head: Option<Vec<Atom>>,
    ) -> Self {
        let definition = match head {
            // A head that needs no premise is a list of axioms.
            Some(head) if head.is_empty() || body.is_empty() && tests.is_empty() => {
                let axioms = TermClause { terms: Terms::Unconditional, head, has_premise: false };
                Definition::Terms(vec![axioms])
            }
            _ => Definition::Triples(Implication::new(body, tests, head.unwrap_or_default())),
        };
        Self { name, definition }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The terms in the triples of a rule that [`Self::new`] has made.
    pub fn constants(&self) -> impl Iterator<Item = Id> + '_ {
        let atoms: Vec<&Atom> = match &self.definition {
            Definition::Triples(rule) => rule.body.iter().chain(&rule.head).collect(),
            Definition::Terms(clauses) => clauses.iter().flat_map(|it| &it.head).collect(),
            Definition::Lists(_) => Vec::new(),
        };
        atoms.into_iter().flatten().filter_map(|slot| slot.constant())
    }
}
