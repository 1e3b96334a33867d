//! Which terms some triples use as classes and as properties.

use rayon::prelude::*;
use rdfs_reasoner_store::vocab::{
    CLASS, DATATYPE, DOMAIN, FIRST, OWL, PROPERTY, RANGE, STANDARD_PREFIXES, SUB_CLASS_OF,
    SUB_PROPERTY_OF, TYPE,
};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Table, Tables};

const OWL_PROPERTY_CLASSES: [&str; 7] = [
    "ObjectProperty",
    "DatatypeProperty",
    "AnnotationProperty",
    "FunctionalProperty",
    "InverseFunctionalProperty",
    "TransitiveProperty",
    "SymmetricProperty",
];

/// Classes and properties. Each set has only [own IRIs](own_iri), and a term may be in both.
#[derive(Default)]
pub(crate) struct Vocabulary {
    pub classes: IdSet,
    pub properties: IdSet,
}

impl Vocabulary {
    /// The types and the predicates. This is quick however many triples there are.
    pub fn in_use(layers: &[&Tables], dictionary: &Dictionary) -> Self {
        let classes = column(layers, [Some(TYPE)], |table| table.objects());
        let properties = IdSet::union_of(&Vec::from_iter(layers.iter().map(|it| it.predicates())));
        Self {
            classes: only_own(&classes, dictionary),
            properties: only_own(&properties, dictionary),
        }
    }

    /// The terms that are declared, or that stand where a schema has a class or a property.
    pub fn in_schema(layers: &[&Tables], dictionary: &Dictionary) -> Self {
        let owl = |name: &str| owl_term(name, dictionary);
        let instances = |classes: &[Option<Id>]| {
            let of_class = |&class| layers.iter().filter_map(move |it| it.instances(class));
            IdSet::union_of(classes.iter().flatten().flat_map(of_class))
        };
        let between_classes = [Some(SUB_CLASS_OF), owl("equivalentClass")];
        let between_properties =
            [Some(SUB_PROPERTY_OF), owl("equivalentProperty"), owl("inverseOf")];
        let from_property_to_class = [Some(DOMAIN), Some(RANGE)];
        let classes = IdSet::union_of(&[
            instances(&[Some(CLASS), Some(DATATYPE), owl("Class")]),
            column(layers, between_classes, |table| table.subjects()),
            column(layers, between_classes, |table| table.objects()),
            column(layers, from_property_to_class, |table| table.objects()),
            column(layers, [owl("someValuesFrom"), owl("allValuesFrom")], |table| table.objects()),
        ]);
        let properties = IdSet::union_of(&[
            instances(&[Some(PROPERTY)]),
            instances(&OWL_PROPERTY_CLASSES.map(owl)),
            column(layers, between_properties, |table| table.subjects()),
            column(layers, between_properties, |table| table.objects()),
            column(layers, from_property_to_class, |table| table.subjects()),
            column(layers, [owl("onProperty")], |table| table.objects()),
        ]);
        Self {
            classes: only_own(&classes, dictionary),
            properties: only_own(&properties, dictionary),
        }
    }

    #[must_use]
    pub fn with(mut self, other: &Self) -> Self {
        self.classes.unite(&other.classes);
        self.properties.unite(&other.properties);
        self
    }

    pub fn terms(&self) -> IdSet {
        IdSet::union_of([&self.classes, &self.properties])
    }

    /// Whether both are classes, or both are properties.
    pub fn are_alike(&self, a: Id, b: Id) -> bool {
        [&self.classes, &self.properties].iter().any(|set| set.contains(a) && set.contains(b))
    }
}

/// The own IRIs that OWL's axioms and lists have, in any role.
pub(crate) fn in_axioms(layers: &[&Tables], dictionary: &Dictionary) -> IdSet {
    let is_of_axiom = |predicate| predicate == FIRST || dictionary.text(predicate).contains(OWL);
    let tables = layers.iter().flat_map(|layer| layer.tables()).filter(|it| is_of_axiom(it.0));
    let columns = Vec::from_iter(tables.flat_map(|(_, table)| [table.subjects(), table.objects()]));
    only_own(&IdSet::union_of(&columns), dictionary)
}

/// The subjects, or the objects, of any of the predicates.
fn column<const N: usize>(
    layers: &[&Tables],
    predicates: [Option<Id>; N],
    of: fn(Table<'_>) -> IdSet,
) -> IdSet {
    let tables = |predicate| layers.iter().filter_map(move |layer| layer.table(predicate));
    IdSet::union_of(&Vec::from_iter(predicates.into_iter().flatten().flat_map(tables).map(of)))
}

/// Those of the terms that are [own IRIs](own_iri).
pub(crate) fn only_own(terms: &IdSet, dictionary: &Dictionary) -> IdSet {
    let terms = terms.to_vec().into_par_iter().with_min_len(1 << 12);
    let own: Vec<Id> = terms.filter(|&term| own_iri(term, dictionary).is_some()).collect();
    IdSet::from_slice(&own)
}

/// The term's IRI, if it is an *own* one: outside the namespaces of RDF, RDFS, OWL and XSD.
pub(crate) fn own_iri(term: Id, dictionary: &Dictionary) -> Option<&str> {
    if dictionary.kind(term) != Kind::Iri {
        return None;
    }
    let text = dictionary.text(term);
    let iri = &text[1..text.len() - 1];
    STANDARD_PREFIXES.iter().all(|(_, namespace)| !iri.starts_with(namespace)).then_some(iri)
}

/// The id of `owl:name`, if the dictionary has that term.
pub(crate) fn owl_term(name: &str, dictionary: &Dictionary) -> Option<Id> {
    dictionary.find(&format!("<{OWL}{name}>"))
}
