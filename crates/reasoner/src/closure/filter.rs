//! The inferred triples that [`WriteOptions`] leave out.

use std::borrow::Cow;

use rdfs_reasoner_rules::{Evaluator, Tally};
use rdfs_reasoner_store::vocab::{SUB_CLASS_OF, TYPE};
use rdfs_reasoner_store::{Dictionary, Kind, Selection, Tables};

use crate::runtime::cancel::cancelled;
use crate::{Result, WriteOptions};

/// Applies `skip_trivial` and `skip_anonymous` to inferred triples.
#[derive(Clone)]
pub(crate) struct Filter<'a> {
    /// The layers of what follows from the axioms alone, if that is left out.
    from_axioms: Option<Vec<Cow<'a, Tables>>>,
    skips_anonymous: bool,
}

impl Filter<'_> {
    /// A filter that knows no axioms yet. Which of them hold depends on the terms in use, such as
    /// the `rdf:_n`, so follow this with [`Self::with_inputs`].
    pub fn new(options: &WriteOptions) -> Self {
        Self {
            from_axioms: options.skip_trivial.then(Vec::new),
            skips_anonymous: options.skip_anonymous,
        }
    }

    /// Adds the axioms of the terms that occur in `inputs`, and what follows from those.
    pub fn with_inputs(mut self, inputs: &[&Tables], evaluator: &Evaluator<'_>) -> Result<Self> {
        let Some(layers) = &mut self.from_axioms else { return Ok(self) };
        for input in inputs {
            let closed = Vec::from_iter(layers.iter().map(AsRef::as_ref));
            let axioms = evaluator.axioms(input).map_err(cancelled)?;
            let more =
                evaluator.extend(&closed, axioms, &mut Tally::default()).map_err(cancelled)?;
            match layers.last_mut() {
                Some(Cow::Owned(last)) => last.unite(more),
                _ => layers.push(Cow::Owned(more)),
            }
        }
        Ok(self)
    }

    /// The same filter, sharing this one's tables.
    pub fn borrowed(&self) -> Filter<'_> {
        let layers = self.from_axioms.as_ref();
        Filter {
            from_axioms: layers.map(|all| all.iter().map(|it| Cow::Borrowed(&**it)).collect()),
            skips_anonymous: self.skips_anonymous,
        }
    }

    pub fn keeps_everything(&self) -> bool {
        self.from_axioms.is_none() && !self.skips_anonymous
    }

    /// The triples that are kept. They are copied only if the filter may leave some out.
    pub fn apply<'t>(
        &self,
        mut triples: Cow<'t, Tables>,
        rules: &Evaluator<'_>,
    ) -> Cow<'t, Tables> {
        if self.skips_anonymous {
            remove_anonymous_classes(triples.to_mut(), rules.dictionary);
        }
        if let Some(from_axioms) = &self.from_axioms {
            let kept = triples.to_mut();
            rules.program.remove_trivial(kept);
            from_axioms.iter().for_each(|layer| kept.subtract(layer));
        }
        triples
    }
}

/// Removes `x a _:b` and `c rdfs:subClassOf _:b`.
fn remove_anonymous_classes(triples: &mut Tables, dictionary: &Dictionary) {
    for predicate in [TYPE, SUB_CLASS_OF] {
        if let Some(table) = triples.table(predicate) {
            let anonymous = dictionary.select(&table.objects(), |kind| kind == Kind::Blank);
            triples.remove(predicate, Selection::Objects(&anonymous));
        }
    }
}
