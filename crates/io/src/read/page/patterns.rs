//! Property copying: section 3.5 of HTML+RDFa 1.1.

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::vocab::TYPE;

use super::term::{RDFA, Statement, Term};
use crate::{Error, ErrorKind, Result};

/// Each user of a pattern gets all of it, so a small page could give quadratically many.
const MOST_COPIED: usize = 5_000_000;

/// Gives whatever has `rdfa:copy` the properties of that `rdfa:Pattern`, which then goes itself.
pub fn copy_properties(statements: Vec<Statement>) -> Result<Vec<Statement>> {
    let (copy, is_pattern) =
        (Term::iri(RDFA, "copy"), [Term::of_rdf(TYPE), Term::iri(RDFA, "Pattern")]);
    let declarations = statements.iter().filter(|it| it.triple[1..] == is_pattern);
    let mut patterns: HashMap<&Term, Vec<&Statement>> =
        declarations.map(|it| (&it.triple[0], Vec::new())).collect();
    if patterns.is_empty() {
        drop(patterns);
        return Ok(statements);
    }
    for statement in statements.iter().filter(|it| it.triple[1..] != is_pattern) {
        if let Some(properties) = patterns.get_mut(&statement.triple[0]) {
            properties.push(statement);
        }
    }
    let is_link = |statement: &Statement| {
        statement.triple[1] == copy && patterns.contains_key(&statement.triple[2])
    };
    let used: HashSet<&Term> =
        statements.iter().filter(|it| is_link(it)).map(|it| &it.triple[2]).collect();

    let mut copied = Vec::new();
    let mut steps = 0;
    for statement in statements.iter().filter(|it| !used.contains(&it.triple[0])) {
        // Patterns may copy each other, in a cycle too.
        let mut seen = HashSet::new();
        let mut pending = vec![statement];
        while let Some(next) = pending.pop() {
            let [_, predicate, object] = &next.triple;
            if !is_link(next) {
                let triple = [&statement.triple[0], predicate, object].map(Term::clone);
                copied.push(Statement { triple, line: next.line });
            } else if seen.insert(object) {
                steps += patterns[object].len();
                if steps > MOST_COPIED {
                    let error = Error::new(
                        ErrorKind::Limit,
                        "rdfa:copy passes the limit of 5 million properties",
                    );
                    return Err(error.with_hint("split the page").on_line(statement.line));
                }
                pending.extend(patterns[object].iter().rev());
            }
        }
    }
    Ok(copied)
}
