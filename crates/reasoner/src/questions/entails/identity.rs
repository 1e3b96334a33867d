//! Literals with one value are one thing, so one of them is chosen to stand for the others.

use std::borrow::Cow;
use std::iter::successors;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Triple};

use crate::options::datatypes::{Meaning, Value};
use crate::questions::model::Model;
use crate::{Error, Result};

pub(super) struct Identity<'a> {
    model: &'a Model<'a>,
    /// Copied only if a term must be added.
    dictionary: Cow<'a, Dictionary>,
    chosen: HashMap<Value<'a>, Id>,
    /// The terms that another stands for.
    replaced: HashMap<Id, Id>,
}

impl<'a> Identity<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let dictionary = &model.closure.dictionary;
        let (mut chosen, mut replaced) = (HashMap::new(), HashMap::new());
        model.values.known.for_each(|literal| {
            if let Meaning::Value(value) = model.datatypes.meaning(dictionary.text(literal)) {
                let first = *chosen.entry(value).or_insert(literal);
                replaced.extend((first != literal).then_some((literal, first)));
            }
        });
        Self { model, dictionary: Cow::Borrowed(dictionary), chosen, replaced }
    }

    pub fn into_dictionary(self) -> Cow<'a, Dictionary> {
        self.dictionary
    }

    /// The input's triples that have a replaced term, with the chosen one in its place.
    pub fn restated_input(&mut self) -> Result<Vec<Triple>> {
        let (closure, occurring) = (self.model.closure, &self.model.occurring);
        let (dictionary, mut seen) = (&closure.dictionary, HashSet::new());
        for outer in dictionary.select(occurring, |kind| kind == Kind::TripleTerm).iter() {
            // From the inside out. After updates, the ids may be in any order.
            let inner =
                |&(_, [.., object]): &(Id, Triple)| Some((object, dictionary.parts(object)?));
            let nested = successors(dictionary.parts(outer).map(|parts| (outer, parts)), inner);
            let nested = Vec::from_iter(nested.take_while(|(term, _)| seen.insert(*term)));
            for (term, [s, p, o]) in nested.into_iter().rev() {
                if let Some(&object) = self.replaced.get(&o) {
                    let chosen = self.of_triple_term([s, p, object])?;
                    self.replaced.insert(term, chosen);
                }
            }
        }
        let replaced = IdSet::from_iter(self.replaced.keys().copied());
        let tables = [&closure.layers.asserted, &closure.layers.schema]
            .into_iter()
            .flat_map(|layer| layer.tables());
        let tables = tables.filter(|(_, table)| table.objects().intersects(&replaced));
        let triples = tables.flat_map(|(p, table)| table.pairs().map(move |(s, o)| [s, p, o]));
        Ok(triples.filter_map(|[s, p, o]| Some([s, p, *self.replaced.get(&o)?])).collect())
    }

    /// The id that stands for an IRI or a literal.
    pub fn of_spelling(&mut self, spelling: &'a str) -> Result<Id> {
        let value = match self.model.datatypes.meaning(spelling) {
            Meaning::Value(value) => Some(value),
            _ => None,
        };
        let known = value
            .as_ref()
            .and_then(|value| self.chosen.get(value).copied())
            .or_else(|| self.dictionary.find(spelling));
        let id = known
            .map_or_else(|| self.dictionary.to_mut().intern(spelling).map_err(Error::wrap), Ok)?;
        self.chosen.extend(value.map(|value| (value, id)));
        Ok(id)
    }

    pub fn of_triple_term(&mut self, parts: Triple) -> Result<Id> {
        let known = self.dictionary.find_triple_term(parts);
        known.map_or_else(
            || self.dictionary.to_mut().intern_triple_term(parts).map_err(Error::wrap),
            Ok,
        )
    }
}
