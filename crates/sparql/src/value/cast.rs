//! Casts, after section 19 of *XPath and XQuery Functions and Operators 3.1*.

use std::borrow::Cow;

use rdfs_reasoner_values::Datatype;
use rdfs_reasoner_values::arithmetic::{Decimal, DurationKind, InstantKind, Number, Rounding};

use super::term::{Meaning, Value};

impl<'a> Value<'a> {
    /// `None` where the cast is an error.
    pub fn cast(self, target: &Datatype) -> Option<Self> {
        let cast = match self.meaning() {
            Some(meaning) if is_text(target) => Self::from(meaning),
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
        // The text, or a value of the type that the target is derived from, has yet to fit it.
        let mut lexical = lexical.replace(['\t', '\n', '\r'], " ");
        if target.name != "normalizedString" {
            lexical = Vec::from_iter(lexical.split(' ').filter(|word| !word.is_empty())).join(" ");
        }
        let literal = Self::xsd(lexical, target.name);
        let canonical = literal.meaning().map(Value::from).unwrap_or_else(|| literal.clone());
        target.value(&literal.into_lexical().ok()?)?;
        Some(Self::xsd(canonical.into_lexical().ok()?, target.name))
    }

    /// A string may become anything. An IRI or another literal may only become text.
    fn has_text_to_cast(&self, target: &Datatype) -> bool {
        match self {
            Self::String { tag, .. } => tag.is_empty() || is_text(target),
            Self::Typed { datatype, .. } => {
                is_text(target) || target.has_iri(datatype) && self.is_well_typed(target)
            }
            Self::Iri(_) => is_text(target),
            _ => false,
        }
    }

    fn is_well_typed(&self, datatype: &Datatype) -> bool {
        matches!(self, Self::Typed { lexical, .. } if datatype.value(lexical).is_some())
    }
}

fn is_text(datatype: &Datatype) -> bool {
    matches!(datatype.name, "string" | "normalizedString" | "token" | "anyURI")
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
