//! The kinds of term.

use crate::vocab::{self, RDF};

/// As much about a term as the rules need to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Iri,
    /// `rdf:_1`, `rdf:_2`, …
    Membership,
    Blank,
    /// A literal of `xsd:string`.
    String,
    /// A literal of `rdf:langString`.
    LangString,
    /// A literal of `rdf:dirLangString`.
    DirLangString,
    /// A literal of any other datatype.
    Typed,
    TripleTerm,
}

impl Kind {
    /// The kind of a term in canonical N-Triples, other than a triple term.
    pub fn of(text: &str) -> Self {
        match text.as_bytes() {
            [b'<', .., b'0'..=b'9', b'>'] if membership_index(text).is_some() => Self::Membership,
            [b'<', ..] => Self::Iri,
            [b'_', ..] => Self::Blank,
            [.., b'"'] => Self::String,
            [datatype @ .., b'>'] => {
                let is = |term| {
                    let before = datatype.strip_suffix(vocab::iri(term).as_bytes());
                    before.is_some_and(|before| before.ends_with(b"<"))
                };
                if is(vocab::LANG_STRING) {
                    Self::LangString
                } else if is(vocab::DIR_LANG_STRING) {
                    Self::DirLangString
                } else {
                    Self::Typed
                }
            }
            // It ends in `--ltr` or `--rtl`.
            [.., b'-', b'-', _, b't', b'r' | b'l'] => Self::DirLangString,
            _ => Self::LangString,
        }
    }

    pub fn is_iri(self) -> bool {
        matches!(self, Self::Iri | Self::Membership)
    }

    /// Whether ordinary RDF allows such a term as a subject.
    pub fn is_node(self) -> bool {
        self.is_iri() || self == Self::Blank
    }

    pub fn is_literal(self) -> bool {
        !self.is_node() && self != Self::TripleTerm
    }
}

/// The digits of `<rdf:_n>`. They stay text, as `n` has no upper bound.
pub(crate) fn membership_index(text: &str) -> Option<&str> {
    let name = text.strip_prefix('<')?.strip_prefix(RDF)?;
    let digits = name.strip_prefix('_')?.strip_suffix('>')?;
    let is_index = !digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit());
    (is_index && !digits.is_empty()).then_some(digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kinds_follow_from_the_text() {
        for (text, kind) in [
            (format!("<{RDF}_1>"), Kind::Membership),
            (format!("<{RDF}_99999999999999999999999>"), Kind::Membership),
            (format!("<{RDF}_0>"), Kind::Iri),
            (format!("<{RDF}_01>"), Kind::Iri),
            (format!("<{RDF}_1x1>"), Kind::Iri),
            ("_:a".into(), Kind::Blank),
            ("\"a\"".into(), Kind::String),
            ("\"a\"@en-ltr".into(), Kind::LangString),
            ("\"a\"@ar--rtl".into(), Kind::DirLangString),
            (format!("\"a\"^^<{RDF}langString>"), Kind::LangString),
            (format!("\"a\"^^<urn:{RDF}langString>"), Kind::Typed),
        ] {
            assert_eq!(Kind::of(&text), kind, "{text}");
        }
    }
}
