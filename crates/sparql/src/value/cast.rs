//! Casts, after section 19 of *XPath and XQuery Functions and Operators 3.1*.

use std::borrow::Cow;

use rdfs_reasoner_values::Datatype;
use rdfs_reasoner_values::arithmetic::{Decimal, DurationKind, InstantKind, Number, Rounding};

use super::term::{Meaning, Value};

impl<'a> Value<'a> {
    /// `None` where the cast is an error.
    pub fn cast(self, target: &Datatype) -> Option<Self> {
        let cast = match self.meaning() {
            Some(meaning) if target.is_string() => Self::from(meaning),
            Some(meaning) => meaning.cast(target)?.into(),
            None if self.has_text_to_cast(target) => self,
            None => return None,
        };
        if cast.datatype().is_some_and(|datatype| target.has_iri(&datatype)) {
            return Some(cast);
        }
        let lexical = cast.into_lexical().ok()?;
        if target.name == "string" {
            return Some(Self::simple(lexical));
        }
        // What is left is text, or a value of the target's base type. Either is read as a lexical
        // form of the target, after XSD's treatment of white space.
        let mut lexical = lexical.replace(['\t', '\n', '\r'], " ");
        if target.name != "normalizedString" {
            lexical = Vec::from_iter(lexical.split(' ').filter(|word| !word.is_empty())).join(" ");
        }
        target.value(&lexical)?;
        let literal = Self::xsd(lexical, target.name);
        let Some(meaning) = literal.meaning() else { return Some(literal) };
        let canonical = Value::from(meaning).into_lexical().ok()?;
        Some(Self::xsd(canonical, target.name))
    }

    /// Whether a term without a [`Meaning`] can be cast by way of its text. A string may become
    /// anything, and so may a literal of a type that is derived from it. Others only become text.
    fn has_text_to_cast(&self, target: &Datatype) -> bool {
        match self {
            Self::String { tag, .. } if tag.is_empty() => true,
            Self::String { .. } | Self::Iri(_) => target.is_string() || target.name == "anyURI",
            Self::Typed { lexical, datatype } if target.has_iri(datatype) => {
                target.value(lexical).is_some()
            }
            Self::Typed { lexical, datatype } => {
                target.is_string()
                    || Datatype::named(datatype)
                        .is_some_and(|source| source.is_string() && source.value(lexical).is_some())
            }
            _ => false,
        }
    }
}

impl Meaning<'_> {
    /// To the target, or to the type that it is derived from.
    fn cast(self, target: &Datatype) -> Option<Self> {
        let number = match self {
            Self::Boolean(boolean) => Cow::Owned(i64::from(boolean).into()),
            Self::Number(number) => number,
            Self::Instant(instant) => {
                let name = target.name.strip_suffix("Stamp").unwrap_or(target.name);
                return instant.cast(InstantKind::named(name)?).map(Self::Instant);
            }
            Self::Duration(duration) => {
                return Some(Self::Duration(duration.cast(DurationKind::named(target.name)?)));
            }
        };
        Some(Self::Number(Cow::Owned(match target.name {
            "boolean" => return Some(Self::Boolean(number.is_true())),
            "double" => Number::Double(number.to_double()),
            "float" => Number::Float(number.to_float()),
            "decimal" => Number::Decimal(number.to_decimal()?),
            _ if target.is_integer() => {
                let exact =
                    number.exact().cloned().or_else(|| Decimal::from_double(number.to_double()));
                Number::Integer(exact?.round(Rounding::TowardZero))
            }
            _ => return None,
        })))
    }
}
