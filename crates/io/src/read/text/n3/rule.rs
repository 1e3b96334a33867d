//! What a file of rules holds.

use std::fmt;

use rdfs_reasoner_store::Batch;

use crate::Prefixes;

/// The rules, the plain triples and the prefixes of one file.
pub struct RuleFile {
    /// In the order in which they are written.
    pub rules: Vec<Rule>,
    /// The triples that stand outside any rule.
    pub triples: Batch,
    pub prefixes: Prefixes,
}

impl fmt::Debug for RuleFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let triples = self.triples.triples.iter().map(|ids| ids.map(|id| self.triples.text(id)));
        f.debug_struct("RuleFile")
            .field("rules", &self.rules)
            .field("triples", &Vec::from_iter(triples))
            .field("prefixes", &Vec::from_iter(self.prefixes.iter()))
            .finish()
    }
}

/// One rule. Each variable of its tests and of its head also occurs in its body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The line on which the rule's statement starts, counted from 1. Rules may share a line.
    pub line: u64,
    /// The triple patterns that must match. There may be none.
    pub body: Vec<[Term; 3]>,
    /// The tests that a match must pass.
    pub tests: Vec<(Term, Builtin, Term)>,
    /// The triples that follow, of which there may be none. `None` stands for `=> false`.
    pub head: Option<Vec<[Term; 3]>>,
}

/// A subject, predicate or object in a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A variable, or a blank node of the body. They are numbered from 0 within a rule, in the
    /// order in which they first occur in [`Rule::body`].
    Variable(usize),
    /// An IRI or a literal, in canonical N-Triples.
    Constant(String),
}

/// A test on two terms. Each is named after its IRI, as `LogEqualTo` is after `log:equalTo`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    LogEqualTo,
    LogNotEqualTo,
    MathLessThan,
    MathGreaterThan,
    MathNotLessThan,
    MathNotGreaterThan,
    MathEqualTo,
    MathNotEqualTo,
    StringStartsWith,
    StringEndsWith,
    StringContains,
}

impl Builtin {
    /// The test whose IRI ends in `name`, after the part that all built-ins share.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "log#equalTo" => Self::LogEqualTo,
            "log#notEqualTo" => Self::LogNotEqualTo,
            "math#lessThan" => Self::MathLessThan,
            "math#greaterThan" => Self::MathGreaterThan,
            "math#notLessThan" => Self::MathNotLessThan,
            "math#notGreaterThan" => Self::MathNotGreaterThan,
            "math#equalTo" => Self::MathEqualTo,
            "math#notEqualTo" => Self::MathNotEqualTo,
            "string#startsWith" => Self::StringStartsWith,
            "string#endsWith" => Self::StringEndsWith,
            "string#contains" => Self::StringContains,
            _ => return None,
        })
    }
}
