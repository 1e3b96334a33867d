use std::sync::LazyLock;

use oxrdf::TermRef;
use oxttl::TurtleParser;

use crate::{IRIS, Id};

type Axioms = LazyLock<Vec<[Id; 3]>>;

pub static RDF_AXIOMS: Axioms = LazyLock::new(|| parse(include_str!("../rdf.ttl")));
pub static RDFS_AXIOMS: Axioms = LazyLock::new(|| parse(include_str!("../rdfs.ttl")));
pub static RDF_12_AXIOMS: Axioms = LazyLock::new(|| parse(include_str!("../rdf12.ttl")));
/// What holds of `rdf:_1`, and so of each `rdf:_n`.
pub static CONTAINER_AXIOMS: Axioms = LazyLock::new(|| parse(include_str!("../containers.ttl")));

fn parse(turtle: &str) -> Vec<[Id; 3]> {
    let triples = TurtleParser::new().for_slice(turtle).map(|triple| {
        let triple = triple.expect("the embedded axioms are valid Turtle");
        let triple = triple.as_ref();
        [triple.subject.into(), triple.predicate.into(), triple.object].map(id)
    });
    triples.collect()
}

fn id(term: TermRef<'_>) -> Id {
    let is_term = |iri: &&str| matches!(term, TermRef::NamedNode(node) if node.as_str() == *iri);
    let position = IRIS.iter().position(is_term);
    position.expect("the embedded axioms use only the listed terms") as Id
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_file_holds_as_many_axioms_as_its_specification() {
        let files = [&RDF_AXIOMS, &RDFS_AXIOMS, &CONTAINER_AXIOMS, &RDF_12_AXIOMS];
        assert_eq!(files.map(|axioms| axioms.len()), [8, 38, 4, 4]);
    }
}
