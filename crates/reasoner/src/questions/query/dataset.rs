//! The closure as `spareval` sees it: ids, with an index for every pattern.

use std::cell::OnceCell;
use std::convert::Infallible;
use std::rc::Rc;

use oxrdf::Term;
use rdfs_reasoner_store::{Id, Pattern, Quad};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

use crate::Cancellation;
use crate::closure::View;
use crate::closure::placement::graphs;

/// A graph with no more statements than this is scanned.
const FEW_QUADS: usize = 256;

pub(super) struct Dataset<'a> {
    cancellation: Cancellation,
    view: View<'a>,
    /// The named graphs' statements, by triple and then graph.
    by_triple: OnceCell<Rc<[Quad]>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Known(Id),
    /// From the query, or computed. It matches nothing.
    Other(Rc<Term>),
}

type Quads<'a> = Box<dyn Iterator<Item = (Option<Id>, [Id; 3])> + 'a>;

impl<'a> Dataset<'a> {
    pub fn new(view: View<'a>, cancellation: Cancellation) -> Self {
        Self { view, cancellation, by_triple: OnceCell::new() }
    }

    fn in_named_graphs(&self, pattern: Pattern, graph: Option<Id>) -> Quads<'a> {
        let mut quads = self.view.placement().named();
        if let Some(graph) = graph {
            quads = equal_range(quads, |quad| quad.graph, graph);
            quads = pattern[0]
                .map_or(quads, |subject| equal_range(quads, |quad| quad.triple[0], subject));
        }
        if quads.len() <= FEW_QUADS
            || pattern[1..] == [None; 2] && (graph.is_some() || pattern[0].is_none())
        {
            let fits = move |quad: &&Quad| {
                pattern.into_iter().zip(quad.triple).all(|(it, id)| it.is_none_or(|it| it == id))
            };
            return Box::new(quads.iter().filter(fits).map(|quad| (Some(quad.graph), quad.triple)));
        }
        // The tables know the triples, and the graphs of each are looked up.
        let triples = self.view.layers().asserted.matching(pattern);
        if let Some(graph) = graph {
            let triples =
                triples.filter(move |&triple| quads.binary_search(&Quad { graph, triple }).is_ok());
            return Box::new(triples.map(move |triple| (Some(graph), triple)));
        }
        let index = Rc::clone(self.by_triple.get_or_init(|| {
            let mut quads = quads.to_vec();
            quads.sort_unstable_by_key(|quad| (quad.triple, quad.graph));
            quads.into()
        }));
        let with_graphs = move |triple| equal_range(&index, |quad| quad.triple, triple).to_vec();
        Box::new(triples.flat_map(with_graphs).map(|quad| (Some(quad.graph), quad.triple)))
    }
}

fn equal_range<K: Ord>(quads: &[Quad], key: impl Fn(&Quad) -> K, wanted: K) -> &[Quad] {
    let rest = &quads[quads.partition_point(|quad| key(quad) < wanted)..];
    &rest[..rest.partition_point(|quad| key(quad) == wanted)]
}

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Value;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Infallible>> + use<'a> {
        let terms = [subject, predicate, object, graph.flatten()];
        let [s, p, o, name] =
            terms.map(|term| if let Some(Value::Known(id)) = term { Some(*id) } else { None });
        let quads: Quads<'a> = match graph {
            _ if terms.iter().any(|term| matches!(term, Some(Value::Other(_)))) => {
                Box::new(std::iter::empty())
            }
            Some(None) => {
                Box::new(self.view.layers().matching([s, p, o]).map(|triple| (None, triple)))
            }
            _ => self.in_named_graphs([s, p, o], name),
        };
        let cancellation = self.cancellation.clone();
        quads.take_while(move |_| !cancellation.is_cancelled()).map(|(graph, triple)| {
            let [subject, predicate, object] = triple.map(Value::Known);
            Ok(InternalQuad { subject, predicate, object, graph_name: graph.map(Value::Known) })
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Value, Infallible>> + use<'a> {
        graphs(self.view.placement().named()).map(|quads| Ok(Value::Known(quads[0].graph)))
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        Ok(self
            .view
            .dictionary()
            .find_term(term.as_ref())
            .map_or_else(|| Value::Other(term.into()), Value::Known))
    }

    fn externalize_expression_term(&self, term: Value) -> Result<ExpressionTerm, Infallible> {
        self.externalize_term(term).map(super::exact::hand_over)
    }

    fn externalize_term(&self, term: Value) -> Result<Term, Infallible> {
        Ok(match term {
            Value::Known(id) => self.view.dictionary().term(id),
            Value::Other(term) => Rc::unwrap_or_clone(term),
        })
    }
}
