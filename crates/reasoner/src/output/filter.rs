//! The inferred triples that [`WriteOptions`] leave out.

use std::borrow::Cow;

use rdfs_reasoner_rules::Evaluator;
use rdfs_reasoner_store::vocab::{RESOURCE, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use rdfs_reasoner_store::{Dictionary, IdSet, Kind, Tables};

use crate::WriteOptions;

#[derive(Clone)]
pub(crate) struct Filter<'a> {
    /// What follows from the axioms alone, if that is left out.
    trivial: Option<Vec<Cow<'a, Tables>>>,
    skips_anonymous: bool,
}

impl Filter<'_> {
    /// It knows no axiom until it has been given some input.
    pub fn new(options: &WriteOptions) -> Self {
        Self {
            trivial: options.skip_trivial.then(Vec::new),
            skips_anonymous: options.skip_anonymous,
        }
    }

    /// Takes in the axioms of the terms that occur in `input`.
    pub fn with_input(mut self, input: &Tables, evaluator: &Evaluator<'_>) -> Self {
        if let Some(layers) = &mut self.trivial {
            let more = evaluator.trivial(&Vec::from_iter(layers.iter().map(AsRef::as_ref)), input);
            match layers.last_mut() {
                Some(Cow::Owned(last)) => last.unite(more),
                _ => layers.push(Cow::Owned(more)),
            }
        }
        self
    }

    /// The same filter, sharing this one's tables.
    pub fn borrowed(&self) -> Filter<'_> {
        let trivial =
            self.trivial.as_ref().map(|it| it.iter().map(|it| Cow::Borrowed(&**it)).collect());
        Filter { trivial, skips_anonymous: self.skips_anonymous }
    }

    pub fn is_idle(&self) -> bool {
        self.trivial.is_none() && !self.skips_anonymous
    }

    pub fn apply<'t>(
        &self,
        mut triples: Cow<'t, Tables>,
        dictionary: &Dictionary,
    ) -> Cow<'t, Tables> {
        if self.skips_anonymous {
            let objects = [TYPE, SUB_CLASS_OF].map(|it| triples.table(it).map(|it| it.objects()));
            let classes = IdSet::union_of(objects.iter().flatten());
            drop_classes(triples.to_mut(), &dictionary.select(&classes, |it| it == Kind::Blank));
        }
        if let Some(trivial) = &self.trivial {
            let kept = triples.to_mut();
            drop_classes(kept, &IdSet::of(RESOURCE));
            trivial.iter().for_each(|layer| kept.subtract(layer));
            for hierarchy in [SUB_CLASS_OF, SUB_PROPERTY_OF] {
                kept.sets_mut(hierarchy).edit(|node, above| above.subtract(&IdSet::of(node)));
            }
        }
        triples
    }
}

/// Drops `x a c` and `x rdfs:subClassOf c` for each of the classes.
fn drop_classes(triples: &mut Tables, classes: &IdSet) {
    triples.sets_mut(TYPE).edit(|class, instances| {
        if classes.contains(class) {
            *instances = IdSet::default();
        }
    });
    triples.sets_mut(SUB_CLASS_OF).edit(|_, above| above.subtract(classes));
}
