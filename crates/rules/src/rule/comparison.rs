//! Tests: conditions on a rule's terms that no triple states.

use std::borrow::Cow;
use std::cmp::Ordering;

use rdfs_reasoner_store::canonical::{Parts, Suffix};
use rdfs_reasoner_store::join::Slot;
use rdfs_reasoner_store::vocab::{self, DIR_LANG_STRING, LANG_STRING, LITERAL, STRING, XSD};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind};
use rdfs_reasoner_values::{Datatype, Value};

/// A condition in a rule's body that is computed from terms, and not looked up among the triples.
/// A test of one term has that term as both operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub comparison: Comparison,
    pub operands: [Slot; 2],
}

/// What a [`Test`] asks of its operands. Each is false of terms that it does not apply to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    SameTerm,
    DifferentTerms,

    // These compare numbers with numbers, and dates and times with their like.
    Less,
    Greater,
    NotLess,
    NotGreater,
    Equal,
    NotEqual,

    // These compare the text of strings, with or without a language tag.
    StartsWith,
    EndsWith,
    Contains,

    IsLiteral,
    NotLiteral,
    /// The term is this number, in any integer type.
    IsInteger(u8),
    /// The term is `rdfs:Literal`, or a datatype of XSD whose values are known.
    IsDatatype,
    /// The first term is such a datatype, and the second is a literal whose value it holds.
    HoldsValueOf,
    /// They are literals of recognized datatypes, and have different values.
    DifferentValues,
}

impl Comparison {
    #[inline]
    pub(crate) fn holds(self, [a, b]: [Id; 2], terms: &Dictionary, recognized: &IdSet) -> bool {
        match self {
            Self::SameTerm => a == b,
            Self::DifferentTerms => a != b,
            Self::IsLiteral => terms.kind(a).is_literal(),
            Self::NotLiteral => !terms.kind(a).is_literal(),
            _ => self.holds_by_value(a, b, terms, recognized).unwrap_or(false),
        }
    }

    /// `None` if the comparison does not apply to these terms.
    fn holds_by_value(self, a: Id, b: Id, terms: &Dictionary, recognized: &IdSet) -> Option<bool> {
        let order = || -> Option<Ordering> { value(a, terms)?.compare(&value(b, terms)?) };
        let is_recognized = |term| terms.datatype(term).is_some_and(|it| recognized.contains(it));
        Some(match self {
            Self::Less => order()?.is_lt(),
            Self::Greater => order()?.is_gt(),
            Self::NotLess => order()?.is_ge(),
            Self::NotGreater => order()?.is_le(),
            Self::Equal => order()?.is_eq(),
            Self::NotEqual => order()?.is_ne(),
            Self::StartsWith => text(a, terms)?.starts_with(&*text(b, terms)?),
            Self::EndsWith => text(a, terms)?.ends_with(&*text(b, terms)?),
            Self::Contains => text(a, terms)?.contains(&*text(b, terms)?),
            Self::IsInteger(number) => {
                let Parts::Literal(lexical, Suffix::Datatype(iri)) = Parts::of(terms.text(a))
                else {
                    return None;
                };
                Datatype::named(&iri).filter(|it| it.is_integer())?.value(&lexical)?;
                lexical.parse::<i64>().ok()? == i64::from(number)
            }
            Self::IsDatatype => a == LITERAL || xsd_datatype(a, terms).is_some(),
            Self::HoldsValueOf if !terms.kind(b).is_literal() => false,
            Self::HoldsValueOf => a == LITERAL || xsd_datatype(a, terms)?.holds(&value(b, terms)?),
            Self::DifferentValues => {
                is_recognized(a) && is_recognized(b) && value(a, terms)? != value(b, terms)?
            }
            Self::SameTerm | Self::DifferentTerms | Self::IsLiteral | Self::NotLiteral => {
                self.holds([a, b], terms, recognized)
            }
        })
    }
}

fn xsd_datatype(term: Id, terms: &Dictionary) -> Option<&'static Datatype> {
    let iri = terms.text(term).strip_prefix('<')?.strip_suffix('>')?;
    Datatype::named(iri).filter(|datatype| datatype.namespace == XSD)
}

/// `None` unless the term is a literal of a known datatype, and is not ill-typed.
fn value(term: Id, terms: &Dictionary) -> Option<Value<'_>> {
    if !terms.kind(term).is_literal() {
        return None;
    }
    let literal = terms.text(term);
    let Parts::Literal(lexical, suffix) = Parts::of(literal) else { return None };
    let datatype = match suffix {
        Suffix::None => Datatype::named(vocab::iri(STRING))?,
        Suffix::Datatype(iri) => Datatype::named(&iri)?,
        Suffix::Language(_, direction) => {
            let datatype = if direction.is_some() { DIR_LANG_STRING } else { LANG_STRING };
            return Some(Datatype::named(vocab::iri(datatype))?.tagged_value(literal));
        }
    };
    match lexical {
        Cow::Borrowed(lexical) => datatype.value(lexical),
        Cow::Owned(lexical) => datatype.value(&lexical).map(Value::into_owned),
    }
}

/// The text of a string. A derived type such as `xsd:token` counts.
fn text(term: Id, terms: &Dictionary) -> Option<Cow<'_, str>> {
    let is_string = match terms.kind(term) {
        Kind::String | Kind::LangString | Kind::DirLangString => true,
        Kind::Typed => Datatype::named(vocab::iri(STRING))?.holds(&value(term, terms)?),
        _ => false,
    };
    if !is_string {
        return None;
    }
    match Parts::of(terms.text(term)) {
        Parts::Literal(lexical, _) => Some(lexical),
        _ => None,
    }
}
