//! A term, taken apart.

use std::borrow::Cow;

use rdfs_reasoner_store::canonical::{self, split_literal, split_triple_term};
use rdfs_reasoner_store::vocab::{self, XSD};
use rdfs_reasoner_values::arithmetic::{Duration, DurationKind, Instant, InstantKind, Number};

use crate::error::Failure;

/// A term as expressions see it. A literal of the data keeps its lexical form, and is parsed only
/// when an operator asks for its [`Meaning`].
#[derive(Clone, Debug)]
pub enum Value<'a> {
    Iri(Cow<'a, str>),
    /// Its label.
    Blank(Cow<'a, str>),
    /// A triple term, in canonical N-Triples.
    Triple(Cow<'a, str>),
    /// `tag` is in lower case, with its direction after `--`. It is empty for an `xsd:string`.
    String {
        text: Cow<'a, str>,
        tag: Cow<'a, str>,
    },
    Typed {
        lexical: Cow<'a, str>,
        datatype: Cow<'a, str>,
    },
    /// A computed literal, whose lexical form is the canonical one.
    Boolean(bool),
    Number(Number),
}

/// The value of a literal that is not a string, if operators know its datatype.
pub enum Meaning<'a> {
    Boolean(bool),
    Number(Cow<'a, Number>),
    Instant(Instant),
    Duration(Duration),
}

impl<'a> Value<'a> {
    /// `text` is canonical N-Triples.
    #[inline]
    pub fn from_text(text: &'a str) -> Self {
        match text.as_bytes() {
            [b'<', b'<', ..] => Self::Triple(text.into()),
            [b'<', ..] => Self::Iri(canonical::inside(text)),
            [b'_', b':', ..] => Self::Blank(text[2..].into()),
            [.., b'"'] => Self::simple(canonical::inside(text)),
            _ => {
                let (quoted, suffix) = split_literal(text);
                let lexical = canonical::inside(quoted);
                match suffix.strip_prefix("^^") {
                    Some(iri) => Self::Typed { lexical, datatype: canonical::inside(iri) },
                    None => {
                        Self::String { text: lexical, tag: suffix.trim_start_matches('@').into() }
                    }
                }
            }
        }
    }

    /// As [`Self::from_text`], with the work of reading a number done once, for a query's constant.
    pub fn from_constant(text: &'a str) -> Self {
        let value = Self::from_text(text);
        let computed = match value.meaning() {
            Some(Meaning::Boolean(boolean)) => Self::Boolean(boolean),
            Some(Meaning::Number(number)) => Self::Number(number.into_owned()),
            _ => return value,
        };
        if computed.to_text() == text { computed } else { value }
    }

    /// As [`Self::from_text`], for text that cannot be borrowed. Most such terms are the results of
    /// `COUNT`, so a positive integer is read without a copy.
    pub fn from_computed(text: &str) -> Self {
        let digits = text
            .strip_suffix("integer>")
            .and_then(|rest| rest.strip_suffix(XSD)?.strip_suffix("\"^^<"));
        let digits = digits
            .and_then(|it| it.strip_prefix('"'))
            .filter(|it| it.starts_with(|c| matches!(c, '1'..='9')));
        match digits.map(str::parse::<i64>) {
            Some(Ok(integer)) => Self::Number(integer.into()),
            _ => Value::from_text(text).into_owned(),
        }
    }

    /// An `xsd:string`, which SPARQL calls a simple literal.
    #[inline]
    pub fn simple(text: impl Into<Cow<'a, str>>) -> Self {
        Self::String { text: text.into(), tag: "".into() }
    }

    /// A literal of the XSD datatype with this local name.
    pub fn xsd(lexical: impl ToString, datatype: &str) -> Self {
        Self::Typed {
            lexical: lexical.to_string().into(),
            datatype: [XSD, datatype].concat().into(),
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        match self {
            Self::Iri(iri) => Value::Iri(own(iri)),
            Self::Blank(label) => Value::Blank(own(label)),
            Self::Triple(text) => Value::Triple(own(text)),
            Self::String { text, tag } => Value::String { text: own(text), tag: own(tag) },
            Self::Typed { lexical, datatype } => {
                Value::Typed { lexical: own(lexical), datatype: own(datatype) }
            }
            Self::Boolean(boolean) => Value::Boolean(boolean),
            Self::Number(number) => Value::Number(number),
        }
    }

    /// The term in canonical N-Triples.
    pub fn to_text(&self) -> String {
        let mut out = String::with_capacity(64);
        match self {
            Self::Iri(iri) => canonical::push_iri(&mut out, iri),
            Self::Blank(label) => out.extend(["_:", label]),
            Self::Triple(text) => out.push_str(text),
            Self::String { text, tag } => {
                canonical::push_string(&mut out, text);
                if !tag.is_empty() {
                    out.extend(["@", tag]);
                }
            }
            Self::Typed { lexical, datatype } => {
                canonical::push_string(&mut out, lexical);
                canonical::push_datatype(&mut out, datatype);
            }
            Self::Boolean(boolean) => {
                out.extend(["\"", &boolean.to_string(), "\"^^<", XSD, "boolean>"])
            }
            Self::Number(number) => {
                out.extend(["\"", &number.to_string(), "\"^^<", XSD, number.datatype(), ">"]);
            }
        }
        out
    }

    /// About how many bytes it has, which is about how much work it is.
    #[inline]
    pub fn size(&self) -> usize {
        match self {
            Self::Iri(text) | Self::Blank(text) | Self::Triple(text) => text.len(),
            Self::String { text, .. } | Self::Typed { lexical: text, .. } => text.len(),
            Self::Number(number) => number.exact().map_or(0, |exact| exact.length()),
            Self::Boolean(_) => 0,
        }
    }

    pub fn is_literal(&self) -> bool {
        !matches!(self, Self::Iri(_) | Self::Blank(_) | Self::Triple(_))
    }

    /// The subject, predicate and object of a triple term.
    pub fn parts(&self) -> Option<[Value<'_>; 3]> {
        let Self::Triple(text) = self else { return None };
        Some(split_triple_term(text)?.map(Value::from_text))
    }

    /// What `STR` gives.
    #[inline]
    pub fn into_lexical(self) -> Result<Cow<'a, str>, Failure> {
        match self {
            Self::Iri(text) | Self::String { text, .. } | Self::Typed { lexical: text, .. } => {
                Ok(text)
            }
            Self::Boolean(boolean) => Ok(boolean.to_string().into()),
            Self::Number(number) => Ok(number.to_string().into()),
            Self::Blank(_) | Self::Triple(_) => Err(Failure::Type),
        }
    }

    pub fn datatype(&self) -> Option<Cow<'a, str>> {
        Some(match self {
            Self::String { tag, .. } if tag.is_empty() => vocab::iri(vocab::STRING).into(),
            Self::String { tag, .. } if tag.contains("--") => {
                vocab::iri(vocab::DIR_LANG_STRING).into()
            }
            Self::String { .. } => vocab::iri(vocab::LANG_STRING).into(),
            Self::Typed { datatype, .. } => datatype.clone(),
            Self::Boolean(_) => [XSD, "boolean"].concat().into(),
            Self::Number(number) => [XSD, number.datatype()].concat().into(),
            Self::Iri(_) | Self::Blank(_) | Self::Triple(_) => return None,
        })
    }

    /// The text and the tag of a string.
    #[inline]
    pub fn string(&self) -> Result<(&str, &str), Failure> {
        if let Self::String { text, tag } = self { Ok((text, tag)) } else { Err(Failure::Type) }
    }

    /// The text of a string without a language.
    #[inline]
    pub fn simple_string(&self) -> Result<&str, Failure> {
        if let (text, "") = self.string()? { Ok(text) } else { Err(Failure::Type) }
    }

    #[inline]
    pub fn number(&self) -> Result<Cow<'_, Number>, Failure> {
        match self {
            Self::Number(number) => Ok(Cow::Borrowed(number)),
            Self::Typed { lexical, datatype } => {
                let number =
                    datatype.strip_prefix(XSD).and_then(|name| Number::parse(lexical, name));
                number.map(Cow::Owned).ok_or(Failure::Type)
            }
            _ => Err(Failure::Type),
        }
    }

    /// `None` for an ill-typed literal too.
    #[inline]
    pub fn meaning(&self) -> Option<Meaning<'_>> {
        let (lexical, name) = match self {
            Self::Boolean(boolean) => return Some(Meaning::Boolean(*boolean)),
            Self::Number(number) => return Some(Meaning::Number(Cow::Borrowed(number))),
            Self::Typed { lexical, datatype } => (&**lexical, datatype.strip_prefix(XSD)?),
            _ => return None,
        };
        if name == "boolean" {
            let is_true = matches!(lexical, "true" | "1");
            (is_true || matches!(lexical, "false" | "0")).then_some(Meaning::Boolean(is_true))
        } else if let Some(kind) = InstantKind::named(name) {
            Instant::parse(lexical, kind).map(Meaning::Instant)
        } else if name == "dateTimeStamp" {
            let instant = Instant::parse(lexical, InstantKind::DateTime);
            instant.filter(|it| it.zone.is_some()).map(Meaning::Instant)
        } else if let Some(kind) = DurationKind::named(name) {
            Duration::parse(lexical, kind).map(Meaning::Duration)
        } else {
            Number::parse(lexical, name).map(|number| Meaning::Number(Cow::Owned(number)))
        }
    }

    /// The effective boolean value.
    #[inline]
    pub fn is_true(&self) -> Result<bool, Failure> {
        match self.meaning() {
            Some(Meaning::Boolean(boolean)) => Ok(boolean),
            Some(Meaning::Number(number)) => Ok(number.is_true()),
            _ => Ok(!self.simple_string()?.is_empty()),
        }
    }
}

impl From<Meaning<'_>> for Value<'_> {
    #[inline]
    fn from(meaning: Meaning<'_>) -> Self {
        match meaning {
            Meaning::Boolean(boolean) => Self::Boolean(boolean),
            Meaning::Number(number) => Self::Number(number.into_owned()),
            Meaning::Instant(instant) => Self::xsd(&instant, instant.kind.name()),
            Meaning::Duration(duration) => Self::xsd(&duration, duration.kind.name()),
        }
    }
}
