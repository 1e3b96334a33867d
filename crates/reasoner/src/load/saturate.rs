//! The one-call interface, from a graph to a graph.

use oxrdf::Graph;

use crate::{Reasoner, Result};

/// A graph and all that follows from it under [`Rules::FULL`](crate::Rules::FULL).
///
/// Blank nodes keep their identity. For other rules, or to spare building a second graph, use a
/// [`Reasoner`].
///
/// ```
/// use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
/// use rdfs_reasoner::oxrdf::{BlankNode, Graph, NamedNodeRef, TripleRef};
///
/// let (cat, animal) = (NamedNodeRef::new("urn:Cat")?, NamedNodeRef::new("urn:Animal")?);
/// let stray = BlankNode::default();
/// let mut graph = Graph::new();
/// graph.insert(TripleRef::new(cat, rdfs::SUB_CLASS_OF, animal));
/// graph.insert(TripleRef::new(&stray, rdf::TYPE, cat));
///
/// let closed = rdfs_reasoner::saturate(&graph)?;
/// assert!(closed.contains(TripleRef::new(&stray, rdf::TYPE, animal)));
/// # Ok::<_, Box<dyn std::error::Error>>(())
/// ```
pub fn saturate(graph: &Graph) -> Result<Graph> {
    let mut reasoner = Reasoner::new();
    graph.iter().try_for_each(|triple| reasoner.insert(triple))?;
    let closure = reasoner.saturate()?;
    // Copying a graph is several times faster than inserting its triples.
    let mut closed = graph.clone();
    closed.extend(closure.inferred());
    Ok(closed)
}
