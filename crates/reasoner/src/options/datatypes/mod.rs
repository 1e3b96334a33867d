//! The set of recognized datatypes, and what a literal in the dictionary means under it.
//!
//! The values themselves are the business of `rdfs-reasoner-values`.

mod table;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use rdfs_reasoner_store::canonical::{self, Parts, Suffix};
use rdfs_reasoner_store::vocab::{self, STANDARD_PREFIXES};
use rdfs_reasoner_store::{Dictionary, DictionaryFull, IdSet};
pub(crate) use rdfs_reasoner_values::Value;

pub(crate) use self::table::{Row, TABLE};
use crate::Error;

/// The positions in the table of the datatypes that are recognized without being named.
const STRING: usize = 0;
const LANG_STRING: usize = 1;
const DIR_LANG_STRING: usize = 2;

/// The datatypes whose values are understood. `xsd:string` and `rdf:langString` always are.
///
/// Parsed from `all`, `none`, or a comma-separated list of IRIs or of `xsd:` and `rdf:` names.
///
/// ```
/// use rdfs_reasoner::Datatypes;
///
/// assert_eq!("xsd:date,xsd:int".parse::<Datatypes>()?.to_string(), "xsd:int,xsd:date");
/// assert!("https://example.org/celsius".parse::<Datatypes>().is_err());
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Datatypes(u64);

/// What a literal stands for.
pub(crate) enum Meaning<'a> {
    /// Its datatype is not recognized, so it could stand for anything.
    Unknown,
    IllTyped(&'static Row),
    Value(Value<'a>),
}

impl Datatypes {
    /// Only the two that are always recognized.
    pub const NONE: Self = Self(1 << STRING | 1 << LANG_STRING);
    /// The RDF-compatible types of XSD 1.1, `rdf:HTML`, `rdf:JSON`, and with the `rdfxml` feature
    /// `rdf:XMLLiteral`.
    pub const ALL: Self = Self(((1 << TABLE.len()) - 1) & !(1 << DIR_LANG_STRING));

    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Those that the user named, without the two that are always recognized.
    pub(crate) fn named(self) -> Self {
        Self(self.0 & !Self::NONE.0)
    }

    pub(crate) fn with_dir_lang_string(self) -> Self {
        Self(self.0 | 1 << DIR_LANG_STRING)
    }

    /// Each one's position in the table, and its row.
    pub(crate) fn rows(self) -> impl Iterator<Item = (usize, &'static Row)> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let at = bits.trailing_zeros() as usize;
            bits &= bits.wrapping_sub(1);
            Some((at, TABLE.get(at)?))
        })
    }

    pub(crate) fn ids(self, dictionary: &Dictionary) -> IdSet {
        self.rows().filter_map(|(_, row)| row.id(dictionary)).collect()
    }

    /// The ids of the *witnesses*: a few literals of each datatype, which stand in for all its
    /// values when consistency is judged.
    pub(crate) fn witnesses(self, dictionary: &Dictionary) -> IdSet {
        self.rows()
            .flat_map(|(at, row)| witnesses(at, row))
            .filter_map(|it| dictionary.find(&it))
            .collect()
    }

    /// What a term means, given its canonical text.
    pub(crate) fn meaning(self, literal: &str) -> Meaning<'_> {
        let Parts::Literal(lexical, suffix) = Parts::of(literal) else { return Meaning::Unknown };
        let at = match &suffix {
            Suffix::None => Some(STRING),
            Suffix::Language(_, None) => Some(LANG_STRING),
            Suffix::Language(_, Some(_)) => Some(DIR_LANG_STRING),
            Suffix::Datatype(iri) => position(iri),
        };
        let Some(row) = at.filter(|at| self.0 >> at & 1 == 1).map(|at| &TABLE[at]) else {
            return Meaning::Unknown;
        };
        let value = match (suffix, lexical) {
            (Suffix::Language(..), _) => Some(row.tagged_value(literal)),
            (_, Cow::Borrowed(lexical)) => row.value(lexical),
            (_, Cow::Owned(lexical)) => row.value(&lexical).map(Value::into_owned),
        };
        value.map_or(Meaning::IllTyped(row), Meaning::Value)
    }

    /// Those whose value space has the value.
    pub(crate) fn holding(self, value: &Value<'_>) -> Self {
        let rows = self.rows().filter(|(_, row)| row.holds(value));
        Self(rows.fold(0, |bits, (at, _)| bits | 1 << at))
    }
}

#[cfg(fuzzing)]
impl Datatypes {
    /// For fuzzing: a text that is the same for two literals exactly if they have the same value,
    /// or `None` for an ill-typed literal.
    pub fn value_of(lexical: &str, datatype: &str) -> Option<String> {
        let mut literal = String::new();
        canonical::push_string(&mut literal, lexical);
        canonical::push_datatype(&mut literal, datatype);
        let Meaning::Value(value) = Self::ALL.meaning(&literal) else { return None };
        Some(format!("{value:?}"))
    }
}

fn position(iri: &str) -> Option<usize> {
    TABLE.iter().position(|row| row.has_iri(iri))
}

/// The witnesses of the row at this position, as literals in canonical N-Triples.
fn witnesses(at: usize, row: &'static Row) -> impl Iterator<Item = String> {
    row.witnesses.iter().map(move |lexical| {
        let mut out = String::new();
        canonical::push_string(&mut out, lexical);
        match at {
            LANG_STRING => out.push_str("@en"),
            DIR_LANG_STRING => out.push_str("@en--ltr"),
            _ => canonical::push_datatype(&mut out, &row.iri()),
        }
        out
    })
}

/// Gives an id to every datatype and every witness.
pub(crate) fn intern_all(dictionary: &mut Dictionary) -> Result<(), DictionaryFull> {
    for (at, row) in TABLE.iter().enumerate() {
        for witness in witnesses(at, row) {
            dictionary.intern(&witness)?;
        }
        dictionary.intern(&format!("<{}>", row.iri()))?;
    }
    Ok(())
}

/// The IRI that a word stands for, be it a name such as `xsd:int` or an IRI, bracketed or not.
fn expand(word: &str) -> String {
    for (prefix, namespace) in STANDARD_PREFIXES {
        if let Some(name) = word.strip_prefix(prefix).and_then(|rest| rest.strip_prefix(':')) {
            return [namespace, name].concat();
        }
    }
    word.trim_matches(['<', '>']).into()
}

impl FromStr for Datatypes {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let mut datatypes = Self::NONE;
        for word in list.split(',').map(str::trim) {
            match (word, position(&expand(word))) {
                ("none", _) => {}
                ("all", _) => datatypes = Self::ALL,
                (_, Some(at)) if at != DIR_LANG_STRING => datatypes.0 |= 1 << at,
                _ => {
                    let message = format!("`{word}` is not a datatype that can be recognized");
                    let hint = "choose all, none, or from XSD's types such as xsd:integer, \
                        rdf:XMLLiteral, rdf:HTML and rdf:JSON";
                    return Err(Error::invalid_option(message, hint));
                }
            }
        }
        Ok(datatypes)
    }
}

impl fmt::Display for Datatypes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |(_, row): (usize, &Row)| {
            format!("{}:{}", if row.namespace == vocab::XSD { "xsd" } else { "rdf" }, row.name)
        };
        match *self {
            Self::NONE => f.write_str("none"),
            Self::ALL => f.write_str("all"),
            _ => f.write_str(&Vec::from_iter(self.named().rows().map(name)).join(",")),
        }
    }
}

impl fmt::Debug for Datatypes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Datatypes({self})")
    }
}
