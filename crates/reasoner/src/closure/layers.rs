//! A closure's triples, kept apart by where they come from.

use rdfs_reasoner_store::{Dictionary, Id, Kind, Pattern, Tables, Triple};

/// The triples of a closure, in sets that record why each holds.
///
/// `asserted`, `background`, `inferred` and `generalized` are disjoint, and together are
/// [all](Self::all) that holds. The other sets overlap those, or in the case of `quoted` do not
/// hold.
pub(crate) struct Layers {
    /// What the data asserts, in any graph.
    pub asserted: Tables,
    /// What the schema asserts. Each of these is also in `asserted` or in `background`.
    pub schema: Tables,
    /// Whether a schema was given, if only an empty one.
    pub has_schema: bool,
    /// What follows from the schema alone, and is not asserted.
    pub background: Tables,
    /// The part of `asserted` that follows from the schema alone too.
    pub restated: Tables,
    /// What follows only with the data.
    pub inferred: Tables,
    /// Steps that ordinary RDF cannot state, such as a literal's type. They are never shown.
    pub generalized: Tables,
    /// The part of `generalized` that the caller has asserted.
    pub premises: Tables,
    /// The triples inside the input's triple terms, which occur but do not hold. After an update it
    /// may also have some that no longer occur.
    pub quoted: Tables,
}

impl Layers {
    /// The triples that need no proof.
    pub fn given(&self) -> [&Tables; 3] {
        [&self.asserted, &self.schema, &self.premises]
    }

    /// What the data and the schema state.
    pub fn input(&self) -> [&Tables; 2] {
        [&self.asserted, &self.schema]
    }

    /// All that holds, other than what the data asserts.
    pub fn derived(&self) -> [&Tables; 3] {
        [&self.background, &self.inferred, &self.generalized]
    }

    /// All that holds and that RDF can state. This is what look-ups see.
    pub fn ordinary(&self) -> [&Tables; 3] {
        [&self.asserted, &self.background, &self.inferred]
    }

    /// All that holds.
    pub fn all(&self) -> [&Tables; 4] {
        [&self.asserted, &self.background, &self.inferred, &self.generalized]
    }

    pub fn ordinary_count(&self) -> u64 {
        self.ordinary().iter().map(|layer| layer.len()).sum()
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.ordinary().iter().any(|layer| layer.contains(triple))
    }

    /// Whether the data or the schema states the triple.
    pub fn is_asserted(&self, triple: Triple) -> bool {
        self.input().iter().any(|layer| layer.contains(triple))
    }

    /// The triples of the data, and then those of the schema, that match. Both may have a triple.
    pub fn asserted_matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + '_ {
        self.input().into_iter().flat_map(move |layer| layer.matching(pattern))
    }

    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + '_ {
        self.ordinary()
            .into_iter()
            .filter_map(move |layer| layer.table(predicate))
            .flat_map(move |table| table.objects_of(subject))
    }

    pub fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Triple> + '_ {
        self.ordinary().into_iter().flat_map(move |layer| layer.matching(pattern))
    }
}

/// Whether RDF can state the triple.
pub(crate) fn is_ordinary([subject, predicate, _]: Triple, dictionary: &Dictionary) -> bool {
    dictionary.kind(subject).is_node() && dictionary.kind(predicate).is_iri()
}

/// Takes out the triples that are not [ordinary](is_ordinary).
pub(crate) fn split_off_generalized(triples: &mut Tables, dictionary: &Dictionary) -> Tables {
    let is_no_node = |kind| !Kind::is_node(kind);
    let not_nodes = if triples.len() < dictionary.term_count() as u64 / 8 {
        dictionary.select(&triples.subjects(), is_no_node)
    } else {
        dictionary.terms_of_kind(is_no_node)
    };
    triples.split_off(&not_nodes, |predicate| !dictionary.kind(predicate).is_iri())
}
