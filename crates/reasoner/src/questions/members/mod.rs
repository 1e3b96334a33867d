pub mod container;
pub mod list;

use std::fmt;
use std::io::Write;

use oxrdf::{Term, TermRef};
use rdfs_reasoner_store::Id;

use crate::questions::members::list::push_parts;
use crate::{Closure, Container, List, Result};

/// A member of a [`Container`] or an item of a [`List`].
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(crate) closure: &'a Closure,
    pub(crate) id: Id,
}

impl<'a> Item<'a> {
    /// The term itself. For a list, that is its first cell.
    pub fn term(self) -> Term {
        self.closure.dictionary.term(self.id)
    }

    /// As [`Closure::list`].
    pub fn as_list(self) -> Result<Option<List<'a>>> {
        self.closure.list_at(self.id)
    }

    /// As [`Closure::container`].
    pub fn as_container(self) -> Option<Container<'a>> {
        self.closure.container_at(self.id)
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.closure.dictionary.to_string(self.id))
    }
}

/// Either of RDF's two ways of putting things in order.
#[derive(Clone, Debug)]
pub enum Members<'a> {
    /// By `rdf:_n`.
    Container(Container<'a>),
    /// By `rdf:first` and `rdf:rest`.
    List(List<'a>),
}

impl<'a> Members<'a> {
    /// In order, with repeats.
    pub fn iter(&self) -> impl Iterator<Item = Item<'a>> + '_ {
        let (container, list) = match self {
            Self::Container(container) => (Some(container), None),
            Self::List(list) => (None, Some(list)),
        };
        container.into_iter().flat_map(Container::iter).chain(list.into_iter().flat_map(List::iter))
    }

    /// Writes one N-Triples term a line, and a list without a name as `( a b )`. If one of those
    /// is broken, nothing is written.
    pub fn write(&self, mut output: impl Write) -> Result<()> {
        let (mut text, mut parts) = (Vec::new(), Vec::new());
        for Item { closure, id } in self.iter() {
            parts.clear();
            closure.unfold(id, &mut parts)?;
            push_parts(&parts, &mut text, |term, out| closure.dictionary.push_text(term, out));
            text.push(b'\n');
        }
        Ok(output.write_all(&text)?)
    }
}

impl Closure {
    /// The term as a [list](Self::list), or else as a [container](Self::container).
    ///
    /// ```
    /// use rdfs_reasoner::{Input, ReadOptions, Reasoner};
    ///
    /// let turtle = "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
    ///     <urn:queue> rdf:_10 'last' ; rdf:_9 'first' .";
    /// let mut reasoner = Reasoner::new();
    /// reasoner.load([Input::reader("queue.ttl", turtle.as_bytes())], &ReadOptions::new())?;
    /// let closure = reasoner.saturate()?;
    ///
    /// let members = closure.members(&closure.parse_term("<urn:queue>")?)?.expect("a container");
    /// let terms = Vec::from_iter(members.iter().map(|item| item.term().to_string()));
    /// assert_eq!(terms, ["\"first\"", "\"last\""]);
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn members<'t>(&self, term: impl Into<TermRef<'t>>) -> Result<Option<Members<'_>>> {
        let term = term.into();
        self.workers.run(|| {
            Ok(self
                .list(term)?
                .map(Members::List)
                .or_else(|| self.container(term).map(Members::Container)))
        })
    }
}
