//! The datatypes that can be recognized, each at the position of its bit in a `Datatypes`.

use std::ops::Deref;

use rdfs_reasoner_store::{Dictionary, Id};
use rdfs_reasoner_values::Datatype;

/// A datatype of the table, which can also be looked up in a dictionary.
#[derive(Clone, Copy)]
pub(crate) struct Row(Datatype);

/// The datatypes whose values take a parser that only the readers have.
const WITH_PARSER: &[Datatype] = &[
    #[cfg(feature = "rdfxml")]
    Datatype::xml_literal(|xml| rdfs_reasoner_io::read::canonical_xml(xml).map(Into::into)),
];

/// [`Datatype::ALL`], and then [`WITH_PARSER`].
pub(crate) const TABLE: &[Row] = &{
    let built_in = Datatype::ALL.len();
    let mut rows = [Row(Datatype::ALL[0]); Datatype::ALL.len() + WITH_PARSER.len()];
    let mut at = 0;
    while at < rows.len() {
        rows[at] = Row(if at < built_in { Datatype::ALL[at] } else { WITH_PARSER[at - built_in] });
        at += 1;
    }
    rows
};

impl Row {
    pub fn id(&self, dictionary: &Dictionary) -> Option<Id> {
        dictionary.find(&format!("<{}>", self.iri()))
    }
}

impl Deref for Row {
    type Target = Datatype;

    fn deref(&self) -> &Datatype {
        &self.0
    }
}
