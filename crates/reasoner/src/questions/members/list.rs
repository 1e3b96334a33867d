//! `rdf:List` as a value.

use std::fmt;

use hashbrown::HashSet;
use oxrdf::TermRef;
use rdfs_reasoner_io as rdf_io;
use rdfs_reasoner_store::list::{self, Cell, Flaw};
use rdfs_reasoner_store::vocab::{FIRST, NIL, REST};
use rdfs_reasoner_store::{Id, Kind};

use crate::closure::View;
use crate::{Closure, Error, Item, Result};

/// A bound on the size of one unfolded term. Nested lists that share their items can unfold to
/// exponential size.
const MOST_FOLDED_PARTS: usize = 1 << 25;

/// A chain of cells that ends at `rdf:nil`, each with one `rdf:first` and one `rdf:rest`.
#[derive(Clone)]
pub struct List<'a> {
    view: View<'a>,
    cells: Vec<Cell>,
}

impl<'a> List<'a> {
    /// The items in order. An item may [be a list](Item::as_list) itself.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Item<'a>> + '_ {
        self.cells.iter().map(|cell| Item { view: self.view, id: cell.item })
    }

    /// Whether `( … )` in Turtle says all that the input does of it: each cell is a blank node,
    /// with nothing but its `rdf:first` and `rdf:rest`, and with one triple that leads to it.
    pub fn is_well_formed(&self) -> bool {
        let (dictionary, layers) = (self.view.dictionary(), self.view.layers());
        let asserted = |pattern| layers.asserted_matching(pattern);
        self.cells.iter().all(|&Cell { node, item }| {
            let about = Vec::from_iter(asserted([Some(node), None, None]).take(3));
            dictionary.kind(node) == Kind::Blank
                && about.len() == 2
                && about.contains(&[node, FIRST, item])
                && about.iter().any(|triple| triple[1] == REST)
                && asserted([None, None, Some(node)]).take(2).count() == 1
        })
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// A piece of a term whose lists are unfolded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Open,
    Term(Id),
    Close,
}

impl Closure {
    /// The list that starts at this term. `None` if the term is not `rdf:nil`, and has no
    /// `rdf:first` or `rdf:rest`. A broken or cyclic list is an error that names the cell.
    pub fn list<'t>(&self, term: impl Into<TermRef<'t>>) -> Result<Option<List<'_>>> {
        let view = self.view();
        view.dictionary().find_term(term.into()).map_or(Ok(None), |head| view.list_at(head))
    }
}

impl<'a> Item<'a> {
    /// As [`Closure::list`].
    pub fn as_list(self) -> Result<Option<List<'a>>> {
        self.view.list_at(self.id)
    }
}

impl<'a> View<'a> {
    fn list_at(self, head: Id) -> Result<Option<List<'a>>> {
        if head != NIL
            && [FIRST, REST].into_iter().all(|it| self.layers().objects(head, it).next().is_none())
        {
            return Ok(None);
        }
        let cells: Result<_, _> =
            list::walk(head, |cell, predicate| self.distinct_objects(cell, predicate)).collect();
        Ok(Some(List {
            view: self,
            cells: cells.map_err(|(node, flaw)| broken(self.describe_flaw(node, flaw)))?,
        }))
    }

    /// What is wrong, and how to mend it.
    pub fn describe_flaw(self, node: Id, flaw: Flaw) -> (String, &'static str) {
        let show = |id| self.notation().term(id);
        // A blank node's label is seldom in the file, and its item is.
        let item = self
            .layers()
            .objects(node, FIRST)
            .min()
            .filter(|_| self.dictionary().kind(node) == Kind::Blank);
        let cell = format!(
            "the list cell {}{}",
            show(node),
            item.map_or(String::new(), |it| format!(", which holds {},", show(it)))
        );
        match flaw {
            Flaw::Missing(FIRST) => (
                format!("{cell} has no rdf:first"),
                "give it one, or end the list with rdf:nil in its place",
            ),
            Flaw::Missing(_) => {
                (format!("{cell} has no rdf:rest"), "give it one; the last cell's is rdf:nil")
            }
            Flaw::Repeated(predicate) => {
                (format!("{cell} has more than one {}", show(predicate)), "keep one of them")
            }
            Flaw::Cycle => (format!("{cell} is on a cycle"), "end the list with rdf:rest rdf:nil"),
        }
    }

    /// Appends the term, or its items in brackets if it is a list without a name, to any depth.
    pub fn unfold(self, term: Id, parts: &mut Vec<Part>) -> Result<()> {
        // Each list that has been opened, by its head, with the cells that are still to come.
        let mut open: Vec<(Id, std::vec::IntoIter<Cell>)> = Vec::new();
        let mut heads = HashSet::new();
        let mut next = Some(term);
        loop {
            if let Some(term) = next {
                let may_be_list = term == NIL || self.dictionary().kind(term) == Kind::Blank;
                let list = if may_be_list { self.list_at(term)? } else { None };
                match list {
                    Some(_) if !heads.insert(term) => {
                        let what =
                            format!("the list at {} contains itself", self.notation().term(term));
                        return Err(broken((
                            what,
                            "give it an IRI, which is shown in place of its items",
                        )));
                    }
                    Some(list) => {
                        open.push((term, list.cells.into_iter()));
                        parts.push(Part::Open);
                    }
                    None => parts.push(Part::Term(term)),
                }
            }
            let Some((head, cells)) = open.last_mut() else { return Ok(()) };
            next = cells.next().map(|cell| cell.item);
            if next.is_none() {
                heads.remove(head);
                open.pop();
                parts.push(Part::Close);
            } else if parts.len() > MOST_FOLDED_PARTS {
                let message = format!(
                    "the list at {} unfolds past the limit of {MOST_FOLDED_PARTS} terms",
                    self.notation().term(term)
                );
                return Err(Error::limit(
                    message,
                    "give the lists inside it IRIs, which are shown in place of their items",
                ));
            }
        }
    }
}

/// Appends `( a ( b ) () )`.
pub(crate) fn push_parts(
    parts: &[Part],
    out: &mut Vec<u8>,
    mut push_term: impl FnMut(Id, &mut Vec<u8>),
) {
    for (at, &part) in parts.iter().enumerate() {
        if at > 0 && (parts[at - 1], part) != (Part::Open, Part::Close) {
            out.push(b' ');
        }
        match part {
            Part::Open => out.push(b'('),
            Part::Term(term) => push_term(term, out),
            Part::Close => out.push(b')'),
        }
    }
}

fn broken((what, mend): (String, &str)) -> Error {
    Error(rdf_io::Error::new(rdf_io::ErrorKind::BrokenList, what).with_hint(mend))
}

impl<'a, 'c> IntoIterator for &'a List<'c> {
    type Item = Item<'c>;
    type IntoIter = Box<dyn Iterator<Item = Item<'c>> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}
