//! What a datatype is, and what a value is.

use std::borrow::Cow;

/// Gives the key of a lexical form's value, or `None` if the text is not a lexical form.
pub type Canonicalize = for<'a> fn(&'a str) -> Option<Cow<'a, str>>;

/// The value space of a primitive datatype, by that datatype's name. No two share a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Space(pub &'static str);

/// What a literal stands for. Two are equal exactly if XSD calls them identical.
///
/// A value is kept as a *key*: text that is the same for all of its lexical forms. Numbers and
/// years of any size are therefore exact.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value<'a> {
    pub(crate) space: Space,
    pub(crate) key: Cow<'a, str>,
}

impl Value<'_> {
    /// The same value, no longer borrowed from its lexical form.
    pub fn into_owned(self) -> Value<'static> {
        Value { space: self.space, key: self.key.into_owned().into() }
    }
}

/// A datatype whose values are understood.
#[derive(Clone, Copy, Debug)]
pub struct Datatype {
    pub namespace: &'static str,
    pub name: &'static str,
    /// Some lexical forms. Where two datatypes overlap, some witness is in both, and where one has
    /// values that another lacks, one of its witnesses is among those.
    pub witnesses: &'static [&'static str],
    /// What a lexical form looks like, for a message about one that is ill-typed.
    pub expects: &'static str,
    pub(crate) space: Space,
    pub(crate) canonicalize: Canonicalize,
    /// A derived datatype has only a part of its space. This tells whether a key is in that part.
    pub(crate) has_key: fn(&str) -> bool,
}

impl Datatype {
    /// Whether it is `xsd:integer`, or is derived from that.
    pub fn is_integer(&self) -> bool {
        self.space.0 == "decimal" && self.name != "decimal"
    }

    /// Whether it is `xsd:string`, or is derived from that.
    pub fn is_string(&self) -> bool {
        self.space.0 == "string"
    }

    pub fn iri(&self) -> String {
        [self.namespace, self.name].concat()
    }

    #[inline]
    pub fn has_iri(&self, iri: &str) -> bool {
        // The lengths and the names tell datatypes apart sooner than the long namespaces do.
        iri.len() == self.namespace.len() + self.name.len()
            && iri.ends_with(self.name)
            && iri.starts_with(self.namespace)
    }

    /// The value of a lexical form, or `None` if the literal is ill-typed.
    pub fn value<'a>(&self, lexical: &'a str) -> Option<Value<'a>> {
        let key = (self.canonicalize)(lexical)?;
        (self.has_key)(&key).then_some(Value { space: self.space, key })
    }

    /// The value of an `rdf:langString` or `rdf:dirLangString`, which no lexical form gives alone.
    /// `literal` is all of it in canonical N-Triples, with its language tag.
    pub fn tagged_value<'a>(&self, literal: &'a str) -> Value<'a> {
        Value { space: self.space, key: literal.into() }
    }

    /// Whether the value is in this datatype's value space, whichever datatype it came from.
    pub fn holds(&self, value: &Value<'_>) -> bool {
        self.space == value.space && (self.has_key)(&value.key)
    }
}
