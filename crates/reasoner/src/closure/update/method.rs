//! Works out what an update does, in place or by running the rules afresh, and then applies it.

use oxrdf::{Term, TripleRef};
use rdfs_reasoner_rules::{Evaluator, Prover, Stop, Tally, quoted};
use rdfs_reasoner_store::{Dictionary, Tables};

use super::change::Change;
use crate::closure::layers::{Layers, split_off_generalized};
use crate::closure::placement::Placement;
use crate::closure::saturation::saturate;
use crate::closure::store::Store;
use crate::runtime::cancel::cancelled;
use crate::{Cancellation, GraphMode, Result, WriteOptions};

/// Retraction may make one look-up for this many triples of the closure. Beyond that, running the
/// rules afresh is quicker.
const TRIPLES_PER_LOOK_UP: u64 = 32;
/// The look-ups that retraction may make however small the closure is.
const FREE_LOOK_UPS: u64 = 4000;
/// About how many look-ups it takes to withdraw a triple that nothing else depends on.
const LOOK_UPS_PER_REMOVAL: u64 = 16;
/// The budget counts a closure as at most this many times its input. A larger one is mostly
/// bitmaps, which are quick to make afresh.
const MOST_GROWTH_COUNTED: u64 = 128;

/// What an update does to the asserted triples.
struct Edit {
    /// `added` and `removed` are as the caller gave them. A triple that is already asserted can
    /// still move between graphs.
    added: Tables,
    removed: Tables,
    /// Asserted from now on, and not before.
    new: Tables,
    /// Asserted before, and no longer.
    gone: Tables,
    /// The generalized triples that are asserted from now on, if those change.
    premises: Option<Tables>,
}

/// What an update does to the other triples, generalized ones among them.
struct Effect {
    /// These follow from `new`.
    gained: Tables,
    /// These do not hold without `gone`. Some may be among `gained`.
    lost: Tables,
}

/// How an update is to be applied: by changing the layers, or by replacing them.
enum Outcome {
    InPlace(Box<Effect>),
    Afresh(Box<(Layers, Placement)>),
}

impl Store {
    pub(in crate::closure) fn update<'a>(
        &mut self,
        added: impl Iterator<Item = TripleRef<'a>>,
        removed: impl Iterator<Item = TripleRef<'a>>,
        [more_premises, fewer_premises]: [&[[Term; 3]]; 2],
    ) -> Result<Change> {
        self.sweep_terms()?;
        let added = self.intern(added)?;
        let removed = self.intern(removed)?;
        let premises = if more_premises.is_empty() && fewer_premises.is_empty() {
            None
        } else {
            let mut premises =
                self.layers.premises.clone().without([&self.intern_generalized(fewer_premises)?]);
            premises.unite(self.intern_generalized(more_premises)?);
            Some(premises)
        };
        let cancellation = Cancellation::current();
        self.workers.clone().run(|| {
            let new = added.clone().without([&self.layers.asserted]);
            let gone = removed.intersection(&self.layers.asserted).without([&added]);
            // `quoted` is allowed to have extra triples, so this does no harm if the update fails.
            self.layers.quoted.unite(quoted(&new, &self.dictionary));
            let edit = Edit { added, removed, new, gone, premises };

            let is_cancelled = Some(&*cancellation.0);
            let evaluator = Evaluator { is_cancelled, ..self.view().evaluator() };
            let outcome = match self.effect(&edit, evaluator) {
                Ok(effect) => Outcome::InPlace(effect.into()),
                Err(Stop::OverBudget) => Outcome::Afresh(self.afresh(&edit, evaluator)?.into()),
                Err(stop) => return Err(cancelled(stop)),
            };
            cancellation.check()?;
            Ok(self.commit(edit, outcome))
        })
    }

    /// Works out an update in place. It fails with [`Stop::OverBudget`] if running the rules afresh
    /// is quicker, or is the only way.
    fn effect(&self, edit: &Edit, evaluator: Evaluator<'_>) -> Result<Effect, Stop> {
        let layers = &self.layers;
        let withdrawn = edit.gone.clone().without([&layers.restated]);
        let input = layers.asserted.len() + layers.schema.len();
        let closure = layers.ordinary_count().min(MOST_GROWTH_COUNTED * input);
        let budget = FREE_LOOK_UPS + (input + closure) / TRIPLES_PER_LOOK_UP;
        // This is judged first, since the work on what is new is wasted if retraction gives up.
        let is_small = withdrawn.is_empty()
            || withdrawn.len() * LOOK_UPS_PER_REMOVAL + edit.new.len() < budget;
        if self.graph_mode == GraphMode::Separate || edit.premises.is_some() || !is_small {
            return Err(Stop::OverBudget);
        }

        let gained = evaluator.close(&layers.all(), &edit.new, &mut Tally::default())?;
        if withdrawn.is_empty() {
            return Ok(Effect { gained, lost: withdrawn });
        }
        let given = [&layers.given()[..], &[&edit.new]].concat();
        let derived = [&layers.derived()[..], &[&gained]].concat();
        let prover = Prover::new(evaluator, &given, &derived, &layers.quoted);
        Ok(Effect { lost: prover.retract(&withdrawn, budget)?, gained })
    }

    /// Runs the rules over the asserted triples as they are after the edit.
    fn afresh(&self, edit: &Edit, evaluator: Evaluator<'_>) -> Result<(Layers, Placement)> {
        let mut data = self.placement.to_dataset(&self.layers.asserted);
        data.named.retain(|quad| !edit.removed.contains(quad.triple));
        data.default.subtract(&edit.removed);
        data.default.unite(edit.added.clone());
        let premises = edit.premises.as_ref().unwrap_or(&self.layers.premises);
        data.may_be_generalized = !premises.is_empty();
        data.default.unite(premises.clone());
        let schema = self.layers.has_schema.then(|| self.layers.schema.clone());
        let unlimited = &WriteOptions::new();
        saturate(data, schema, self.graph_mode, unlimited, evaluator, &mut Tally::default())
    }

    fn commit(&mut self, edit: Edit, outcome: Outcome) -> Change {
        self.has_unchecked_terms |= !edit.added.is_empty() || edit.premises.is_some();
        let [added, removed] = match outcome {
            Outcome::InPlace(effect) => {
                self.placement.update(edit.added, edit.removed);
                apply(&mut self.layers, edit.new, edit.gone, *effect, &self.dictionary)
            }
            Outcome::Afresh(state) => {
                let before = std::mem::replace(&mut self.layers, state.0);
                self.placement = state.1;
                // The rules are monotonic: adding alone loses nothing, and removing alone gains
                // nothing. That often spares one of the two comparisons.
                let (after, has_premises) = (&self.layers, edit.premises.is_some());
                let added =
                    (has_premises || !edit.added.is_empty()).then(|| difference(after, &before));
                let removed =
                    (has_premises || !edit.removed.is_empty()).then(|| difference(&before, after));
                [added, removed].map(Option::unwrap_or_default)
            }
        };
        Change::new(added, removed, &self.dictionary)
    }
}

/// Changes the layers in place. Returns the ordinary triples that come, and those that go.
fn apply(
    layers: &mut Layers,
    new: Tables,
    gone: Tables,
    effect: Effect,
    dictionary: &Dictionary,
) -> [Tables; 2] {
    let both = effect.gained.intersection(&effect.lost);
    let mut gained = effect.gained.without([&both]);
    let mut removed = effect.lost.without([&both]);
    layers.generalized.unite(split_off_generalized(&mut gained, dictionary));
    layers.generalized.subtract(&split_off_generalized(&mut removed, dictionary));
    let mut added = new.clone().without(layers.ordinary());
    added.unite(gained.clone());

    // What is no longer asserted goes back to the schema's layer, or is now inferred.
    let returned = gone.intersection(&layers.restated);
    layers.restated.subtract(&returned);
    layers.restated.unite(new.intersection(&layers.background));
    layers.asserted.subtract(&gone);
    gained.unite(gone.without([&returned, &removed]));
    layers.background.subtract(&new);
    layers.background.unite(returned);
    layers.inferred.subtract(&new);
    layers.inferred.subtract(&removed);
    layers.inferred.unite(gained);
    layers.asserted.unite(new);
    [added, removed]
}

/// The ordinary triples of `a` that `b` lacks.
fn difference(a: &Layers, b: &Layers) -> Tables {
    // The layer of the same name comes first, since it takes out the most.
    let mut all = a.asserted.difference(&[&b.asserted, &b.background, &b.inferred]);
    all.unite(a.background.difference(&[&b.background, &b.asserted, &b.inferred]));
    all.unite(a.inferred.difference(&[&b.inferred, &b.background, &b.asserted]));
    all
}
