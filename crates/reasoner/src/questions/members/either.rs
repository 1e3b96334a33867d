//! A term's members, whether it is a container or a list.

use std::io::Write;

use oxrdf::TermRef;

use super::list::push_parts;
use crate::{Closure, Container, Item, List, Result};

/// Either of RDF's two ways of putting things in order.
#[derive(Clone, Debug)]
pub enum Members<'a> {
    /// Members that are numbered by `rdf:_n`.
    Container(Container<'a>),
    /// Items that are chained by `rdf:first` and `rdf:rest`.
    List(List<'a>),
}

impl<'a> Members<'a> {
    /// The members in order, with repeats.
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
        for Item { view, id } in self.iter() {
            parts.clear();
            view.unfold(id, &mut parts)?;
            push_parts(&parts, &mut text, |term, out| view.dictionary().push_text(term, out));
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
        self.view().workers().run(|| match self.list(term)? {
            Some(list) => Ok(Some(Members::List(list))),
            None => Ok(self.container(term).map(Members::Container)),
        })
    }
}

impl<'a, 'c> IntoIterator for &'a Members<'c> {
    type Item = Item<'c>;
    type IntoIter = Box<dyn Iterator<Item = Item<'c>> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
    }
}
