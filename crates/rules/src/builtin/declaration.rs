//! A line of the table of built-in rules.

use rdfs_reasoner_store::Dictionary;

use crate::rule::{Definition, NotationError, Rule, TermClause};

#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: &'static str,
    meaning: Meaning,
    reaches_into_triple_terms: bool,
}

#[derive(Clone, Copy)]
enum Meaning {
    Triples(&'static str),
    Terms(fn() -> Vec<TermClause>),
}

/// A rule about triples, in the notation of `rule/notation.rs`. Several forms of one rule have
/// ` ; ` between them.
pub const fn rule(name: &'static str, text: &'static str) -> Declaration {
    Declaration { name, meaning: Meaning::Triples(text), reaches_into_triple_terms: false }
}

/// A rule about terms.
pub const fn term_rule(name: &'static str, clauses: fn() -> Vec<TermClause>) -> Declaration {
    Declaration { name, meaning: Meaning::Terms(clauses), reaches_into_triple_terms: false }
}

impl Declaration {
    /// The rule's one premise also matches the triples inside triple terms.
    pub const fn also_in_triple_terms(self) -> Self {
        Self { reaches_into_triple_terms: true, ..self }
    }

    pub fn to_rules(self, dictionary: &mut Dictionary) -> Result<Vec<Rule>, NotationError> {
        let mut rules = match self.meaning {
            Meaning::Triples(text) => {
                let forms = text.split(" ; ").map(|form| Rule::parse(self.name, form, dictionary));
                forms.collect::<Result<_, _>>()?
            }
            Meaning::Terms(clauses) => {
                vec![Rule { name: self.name, definition: Definition::Terms(clauses()) }]
            }
        };
        for rule in &mut rules {
            if let Definition::Triples(implication) = &mut rule.definition {
                implication.reaches_into_triple_terms = self.reaches_into_triple_terms;
            }
        }
        Ok(rules)
    }
}
