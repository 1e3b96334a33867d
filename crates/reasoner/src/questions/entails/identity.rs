//! Literals with one value are one thing, so one of them is chosen to stand for the others.

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::{Dictionary, Id, IdSet, Kind, Triple};

use crate::options::datatypes::{Meaning, Value};
use crate::questions::model::Model;
use crate::{Error, Result};

/// Maps the terms of the model and of a conclusion to ids that are equal when their values are.
pub(super) struct Identity<'a> {
    model: &'a Model<'a>,
    /// It extends the model's by the terms that only the conclusion has.
    dictionary: Dictionary,
    /// The literal that stands for each value.
    chosen: HashMap<Value<'a>, Id>,
    /// Each term that another stands for, and that other.
    replaced: HashMap<Id, Id>,
}

impl<'a> Identity<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let mut chosen = HashMap::new();
        let mut replaced = HashMap::new();
        model.literals.known.for_each(|literal| {
            let text = model.view.dictionary().text(literal);
            if let Meaning::Value(value) = model.datatypes.meaning(text) {
                let first = *chosen.entry(value).or_insert(literal);
                if first != literal {
                    replaced.insert(literal, first);
                }
            }
        });
        Self {
            model,
            dictionary: Dictionary::extending(model.dictionary.clone()),
            chosen,
            replaced,
        }
    }

    pub fn into_dictionary(self) -> Dictionary {
        self.dictionary
    }

    /// The triples that hold and whose object is replaced, with the chosen term in its place.
    ///
    /// Derived triples count too, because a rule can conclude a literal that the input lacks.
    pub fn restated_triples(&mut self) -> Result<Vec<Triple>> {
        if self.replaced.is_empty() {
            return Ok(Vec::new());
        }
        self.replace_triple_terms()?;
        let replaced = IdSet::from_iter(self.replaced.keys().copied());
        let tables = self.model.layers().into_iter().flat_map(|layer| layer.tables());
        let tables = tables.filter(|(_, table)| table.objects().intersects(&replaced));
        let triples = tables.flat_map(|(p, table)| table.pairs().map(move |(s, o)| [s, p, o]));
        Ok(triples.filter_map(|[s, p, o]| Some([s, p, *self.replaced.get(&o)?])).collect())
    }

    /// A triple term is replaced if its object is.
    fn replace_triple_terms(&mut self) -> Result<()> {
        let dictionary = self.model.view.dictionary();
        let mut seen = HashSet::new();
        for mut term in dictionary.select(&self.model.occurring, |it| it == Kind::TripleTerm).iter()
        {
            let mut nested = Vec::new();
            while let Some(parts) = dictionary.parts(term)
                && seen.insert(term)
            {
                nested.push((term, parts));
                term = parts[2];
            }
            // This goes from the inside out. After updates, the ids may be in any order.
            for (term, [s, p, o]) in nested.into_iter().rev() {
                if let Some(&object) = self.replaced.get(&o) {
                    let chosen = self.of_triple_term([s, p, object])?;
                    self.replaced.insert(term, chosen);
                }
            }
        }
        Ok(())
    }

    /// The id that stands for an IRI or a literal.
    pub fn of_text(&mut self, text: &'a str) -> Result<Id> {
        let Meaning::Value(value) = self.model.datatypes.meaning(text) else {
            return self.dictionary.intern(text).map_err(Error::wrap);
        };
        if let Some(&id) = self.chosen.get(&value) {
            return Ok(id);
        }
        let id = self.dictionary.intern(text).map_err(Error::wrap)?;
        self.chosen.insert(value, id);
        Ok(id)
    }

    pub fn of_triple_term(&mut self, parts: Triple) -> Result<Id> {
        self.dictionary.intern_triple_term(parts).map_err(Error::wrap)
    }
}
