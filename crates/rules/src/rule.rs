use rdfs_reasoner_store::Builder;

use crate::facts::Facts;
use crate::rules;

macro_rules! list {
    ($($rule:ident $name:literal $function:ident,)*) => {
        /// A rule, or a family of axioms.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($rule),* }

        impl Rule {
            /// In the order in which they take turns.
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$rule),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$rule => $name),* }
            }

            pub(crate) fn apply(self, facts: &Facts<'_>, out: &mut Builder) {
                match self { $(Self::$rule => rules::$function(facts, out)),* }
            }
        }
    };
}

// Any order gives the same closure. In this one each rule feeds those after it, so ordinary data
// settles in two or three rounds, and each hierarchy is closed once.
list! {
    Axioms "axioms" axioms,
    Containers "containers" containers,
    Rdfs1 "rdfs1" rdfs1,
    GrdfD1 "GrdfD1" grdf_d1,
    Rdfs14 "rdfs14" rdfs14,
    Rdfs12 "rdfs12" rdfs12,
    Rdfs5 "rdfs5" rdfs5,
    Rdfs7 "rdfs7" rdfs7,
    RdfD2 "rdfD2" rdf_d2,
    Rdfs2 "rdfs2" rdfs2,
    Rdfs3 "rdfs3" rdfs3,
    Rdfs6 "rdfs6" rdfs6,
    Rdfs8 "rdfs8" rdfs8,
    Rdfs10 "rdfs10" rdfs10,
    Rdfs13 "rdfs13" rdfs13,
    Rdfs11 "rdfs11" rdfs11,
    Rdfs9 "rdfs9" rdfs9,
    Rdfs4a "rdfs4a" rdfs4a,
    Rdfs4b "rdfs4b" rdfs4b,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSet(u32);

impl RuleSet {
    pub const fn of(mut rules: &[Rule]) -> Self {
        let mut bits = 0;
        while let [rule, rest @ ..] = rules {
            bits |= 1 << *rule as u32;
            rules = rest;
        }
        Self(bits)
    }

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn contains(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.into_iter().filter(move |&rule| self.contains(rule))
    }
}
