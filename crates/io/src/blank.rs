//! Labels for blank nodes, which are scoped to their document.
//!
//! A label is made from the document and the label written there, and from no counter shared
//! between threads, so reading a document again gives the same labels.

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::{Dictionary, DictionaryFull, Id, Kind};

/// The blank nodes of one document. Their labels start with the scope's name.
#[derive(Clone, Debug)]
pub struct Scope(String);

impl Scope {
    /// The first data document, whose labels go unchanged unless they look like made-up ones.
    pub fn first() -> Self {
        Self("g0".into())
    }

    /// Triples that the caller hands over as values.
    pub fn caller() -> Self {
        Self("g1".into())
    }

    /// Labels that already are the dictionary's own.
    pub fn verbatim() -> Self {
        Self(String::new())
    }

    /// Any other document.
    pub fn numbered(number: u64) -> Self {
        Self(format!("g{}", u128::from(number) + 2))
    }

    /// A document inside this one, which is an archive.
    #[cfg(any(feature = "tar", feature = "zip"))]
    pub(crate) fn member(&self, number: usize) -> Self {
        if number == 0 { self.clone() } else { Self(format!("{}m{number}", self.0)) }
    }

    /// Appends the node that has this label in the document.
    #[inline]
    pub(crate) fn push_labelled(&self, out: &mut String, label: &str) {
        out.push_str("_:");
        if !self.0.is_empty() && (self.0 != "g0" || looks_made_up(label)) {
            out.extend([&self.0, "_"]);
        }
        out.push_str(label);
    }

    /// Appends a node whose label N-Triples does not allow, with that label in hexadecimal.
    #[cfg(any(feature = "jsonld", feature = "rdfxml"))]
    pub(crate) fn push_encoded(&self, out: &mut String, label: &str) {
        use std::fmt::Write;
        out.extend(["_:", &self.0, "x_"]);
        label.bytes().for_each(|byte| _ = write!(out, "{byte:02x}"));
    }

    /// The `count`th node without a label in one `part` of the document.
    pub(crate) fn push_anonymous(&self, out: &mut String, part: usize, count: u64) {
        // Ontologies have more anonymous nodes than names, and `write!` takes several times as long.
        let mut digits = itoa::Buffer::new();
        out.extend(["_:", &self.0, "a", digits.format(part), "_"]);
        out.push_str(digits.format(count));
    }

    /// Whether a blank node from the id `first` on has a label that its document did not give it,
    /// other than one of the first document's that [`Self::restore_labels`] would give back.
    pub fn has_made_up_labels(dictionary: &Dictionary, first: Id) -> bool {
        let blanks =
            (first..dictionary.term_count() as Id).filter(|&id| dictionary.kind(id) == Kind::Blank);
        let mut labels = blanks.filter_map(|id| dictionary.text(id).strip_prefix("_:"));
        labels.any(|label| looks_made_up(label) && !label.starts_with("g0_"))
    }

    /// Gives the first document's nodes, and then the caller's, the labels that they came with.
    /// Whichever node had such a label gets the made-up one in exchange.
    ///
    /// Returns the label that reading gives to each node of a document that now has another.
    pub fn restore_labels(
        dictionary: &mut Dictionary,
    ) -> Result<HashMap<String, Id>, DictionaryFull> {
        let blanks = dictionary.terms_of_kind(|kind| kind == Kind::Blank);
        let prefixes = [Self::first(), Self::caller()].map(|scope| format!("_:{}_", scope.0));
        let scopes = prefixes.each_ref().map(|prefix| {
            let label = |id| Some((id, format!("_:{}", dictionary.text(id).strip_prefix(prefix)?)));
            blanks.iter().filter_map(label).collect::<Vec<_>>()
        });
        let mut as_read = HashMap::new();
        let mut relabelled = HashSet::new();
        for (node, label) in scopes.into_iter().flatten() {
            let holder = dictionary.intern(&label)?;
            for id in [node, holder] {
                let text = dictionary.text(id);
                if blanks.contains(id) && relabelled.insert(id) && !text.starts_with(&prefixes[1]) {
                    as_read.insert(text.to_owned(), id);
                }
            }
            dictionary.swap_labels(node, holder);
        }
        Ok(as_read)
    }
}

/// Whether a label has the form of those that a scope makes: `g`, a digit, any letters and digits,
/// and then `_`.
fn looks_made_up(label: &str) -> bool {
    matches!(label.as_bytes(), [b'g', b'0'..=b'9', ..])
        && label.bytes().find(|byte| !byte.is_ascii_alphanumeric()) == Some(b'_')
}
