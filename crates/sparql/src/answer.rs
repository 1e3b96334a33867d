//! Runs a query, and gives its answer in the form that it asks for.

use std::collections::VecDeque;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::canonical::join_triple_term;
use rdfs_reasoner_store::{Id, Kind};
use self_cell::self_cell;

use crate::algebra::{Element, Form, Node, Query, Variable};
use crate::context::{Context, Dataset, Settings};
use crate::error::Stop;
use crate::plan::{Selection, plan};
use crate::run::{Evaluation, Stream};
use crate::term::{Cell, Term};

/// Items that are computed as they are asked for. None follows an error.
pub type Results<'a, T> = Box<dyn Iterator<Item = Result<T, Stop>> + Send + 'a>;

pub enum Answer<'a> {
    /// The names of the variables, and a row for each solution.
    Rows(Vec<String>, Results<'a, Vec<Cell>>),
    Boolean(bool),
    /// Each is one that RDF allows. One may come more than once.
    Triples(Results<'a, [Term; 3]>),
}

/// A plan and the state of its evaluation, which both borrow from the context.
struct Running<'a> {
    plan: Selection<'a>,
    stream: Stream<'a>,
}

self_cell!(
    struct Execution<'a> {
        owner: Context<'a>,
        #[not_covariant]
        dependent: Running,
    }
);

impl Execution<'_> {
    fn next_row(&mut self) -> Result<Option<Vec<Cell>>, Stop> {
        self.with_dependent_mut(|_, Running { plan, stream }| {
            Ok(stream.next(plan)?.map(<[Cell]>::to_vec))
        })
    }
}

impl Query {
    pub fn run<'a>(
        self: Arc<Self>,
        dataset: Dataset<'a>,
        settings: Settings<'a>,
    ) -> Result<Answer<'a>, Stop> {
        let mut execution = Execution::try_new(Context::new(self, dataset, settings), |context| {
            let (plan, variables) = plan(context)?;
            context.check()?;
            let stream = Stream::new(&plan, Evaluation::new(context, variables));
            Ok::<_, Stop>(Running { plan, stream })
        })?;
        let context = execution.borrow_owner();
        let query = &context.query;
        Ok(match &query.form {
            Form::Ask => Answer::Boolean(execution.next_row()?.is_some()),
            Form::Select => {
                let names =
                    query.select.columns.iter().filter_map(|&it| query.names[it as usize].clone());
                Answer::Rows(names.collect(), until_error(move || execution.next_row()))
            }
            Form::Construct(_) => Answer::Triples(construct(execution)),
            Form::Describe(iris) => {
                let nodes = iris.iter().filter_map(|iri| context.dictionary.find(iri)).collect();
                Answer::Triples(describe(nodes, execution))
            }
        })
    }
}

fn until_error<'a, T: 'a>(
    mut next: impl FnMut() -> Result<Option<T>, Stop> + Send + 'a,
) -> Results<'a, T> {
    let mut has_failed = false;
    let items = std::iter::from_fn(move || {
        if has_failed {
            return None;
        }
        let item = next().transpose()?;
        has_failed = item.is_err();
        Some(item)
    });
    Box::new(items.fuse())
}

fn construct(mut execution: Execution<'_>) -> Results<'_, [Term; 3]> {
    let mut ready = VecDeque::new();
    let (mut terms, mut constants) = (HashMap::new(), Vec::new());
    until_error(move || {
        while ready.is_empty() {
            let Some(row) = execution.next_row()? else { return Ok(None) };
            let context = execution.borrow_owner();
            terms.clear();
            terms.extend(context.query.select.columns.iter().copied().zip(row));
            instantiate(context, &mut terms, &mut constants, &mut ready);
        }
        Ok(ready.pop_front())
    })
}

/// Fills in the template for one solution. What is unbound, or is not RDF, is left out.
/// `constants` keeps the terms of the template, in its order, from one solution to the next.
fn instantiate(
    context: &Context<'_>,
    terms: &mut HashMap<Variable, Cell>,
    constants: &mut Vec<Term>,
    out: &mut VecDeque<[Term; 3]>,
) {
    let Form::Construct(template) = &context.query.form else { return };
    let dictionary = context.dictionary;
    let mut constants_passed = 0;
    let mut fill = |nodes: &[Node; 3], terms: &mut HashMap<Variable, Cell>| {
        // Each variable that has a name is among the terms, so any other is a blank node.
        let new_node =
            || Some(Term::from_text(format!("_:{}", context.environment.new_label()), dictionary));
        let [subject, predicate, object] = nodes.each_ref().map(|node| match node {
            Node::Constant(text) => {
                if constants.len() == constants_passed {
                    constants.push(Term::from_text(&**text, dictionary));
                }
                constants_passed += 1;
                Some(constants[constants_passed - 1].clone())
            }
            Node::Variable(variable) => terms.entry(*variable).or_insert_with(new_node).clone(),
        });
        let triple = [subject?, predicate?, object?];
        (triple[0].kind(dictionary).is_node() && triple[1].kind(dictionary).is_iri())
            .then_some(triple)
    };
    for element in template {
        match element {
            Element::Triple(nodes) => out.extend(fill(nodes, terms)),
            Element::TripleTerm { term, parts } => {
                let built = fill(parts, terms).map(|parts| {
                    let texts = parts.each_ref().map(|part| part.text(dictionary));
                    Term::from_text(join_triple_term(texts.each_ref().map(|it| &**it)), dictionary)
                });
                terms.insert(*term, built);
            }
            _ => {}
        }
    }
}

/// The triples about each node, and those about the blank nodes that they lead to.
fn describe(mut waiting: Vec<Id>, mut execution: Execution<'_>) -> Results<'_, [Term; 3]> {
    let (mut described, mut ready) = (HashSet::new(), VecDeque::new());
    waiting.reverse();
    until_error(move || {
        while ready.is_empty() {
            let Some(node) = waiting.pop() else {
                let Some(row) = execution.next_row()? else { return Ok(None) };
                waiting.extend(row.iter().flatten().filter_map(Term::id));
                continue;
            };
            let context = execution.borrow_owner();
            context.check()?;
            if described.insert(node) {
                context.for_each_match(None, [Some(node), None, None], |triple| {
                    ready.push_back(triple.map(Term::Stored));
                    if context.dictionary.kind(triple[2]) == Kind::Blank {
                        waiting.push(triple[2]);
                    }
                });
            }
        }
        Ok(ready.pop_front())
    })
}
