//! Keeps a closure current. The whole change is worked out first, and nothing can fail after that.

mod change;
mod terms;

use oxrdf::TripleRef;
use rdfs_reasoner_rules::{Evaluator, Prover, Tally, quoted};
use rdfs_reasoner_store::{Dictionary, Tables};

pub use self::change::Change;
pub(crate) use self::terms::next_sweep;
use crate::closure::layers::{self, Layers, split_off_generalized};
use crate::closure::placement::Placement;
use crate::{Cancellation, Closure, GraphMode, Result, Stats};

/// Retraction may make one look-up for this many triples, which takes less time than running the
/// rules afresh. Past that, they are run afresh.
const TRIPLES_A_LOOK_UP: u64 = 32;
/// Look-ups that it may always make.
const FREE_LOOK_UPS: u64 = 4000;

/// What an update does to the asserted triples.
struct Edit {
    /// As the caller gave them, for the named graphs.
    added: Tables,
    removed: Tables,
    /// Asserted from now on, and no longer.
    new: Tables,
    gone: Tables,
}

/// What an update does to the other triples, generalized ones among them.
struct Effect {
    /// These follow from `new`.
    gained: Tables,
    /// These do not hold without `gone`. Some may be among `gained`.
    lost: Tables,
}

enum Outcome {
    InPlace(Box<Effect>),
    Afresh(Box<(Layers, Placement)>),
}

impl Closure {
    /// Takes `removed` out of the asserted triples, then puts `added` in, and returns the net
    /// change. The closure is then what a fresh run on the new assertions gives, or after an error
    /// what it was.
    ///
    /// - Removing a triple that is only inferred, or only in the
    ///   [schema](crate::Reasoner::load_schema), changes nothing.
    /// - A triple is removed from every graph that asserts it, and is added to the default graph.
    /// - A blank node is the one that look-ups show with that label.
    ///
    /// A small change costs about the same whatever the size of the closure. One with far-reaching
    /// effects, and any under [`GraphMode::Separate`], runs the rules afresh.
    ///
    /// ```
    /// use rdfs_reasoner::oxrdf::vocab::{rdf, rdfs};
    /// use rdfs_reasoner::oxrdf::{NamedNodeRef, TripleRef};
    /// use rdfs_reasoner::{Reasoner, Rules};
    ///
    /// let [oak, tree, old] = ["urn:Oak", "urn:Tree", "urn:old"].map(NamedNodeRef::new_unchecked);
    /// let link = TripleRef::new(oak, rdfs::SUB_CLASS_OF, tree);
    /// let mut closure = Reasoner::new().with_rules(Rules::RHODF).saturate()?;
    /// closure.update([link, TripleRef::new(old, rdf::TYPE, oak)], [])?;
    ///
    /// let change = closure.update([], [link])?;
    /// assert!(change.removed().eq([TripleRef::new(old, rdf::TYPE, tree), link]));
    /// # Ok::<_, rdfs_reasoner::Error>(())
    /// ```
    pub fn update<'a, T: Into<TripleRef<'a>>>(
        &mut self,
        added: impl IntoIterator<Item = T>,
        removed: impl IntoIterator<Item = T>,
    ) -> Result<Change> {
        self.sweep_terms()?;
        let added = self.intern(added.into_iter().map(Into::into))?;
        let removed = self.intern(removed.into_iter().map(Into::into))?;
        let (cancellation, workers) = (Cancellation::current(), self.workers.clone());
        workers.run(|| {
            let new = added.clone().without([&self.layers.asserted]);
            let gone = removed.intersection(&self.layers.asserted).without([&added]);
            // It may have more than occurs, so this does no harm if the update fails.
            self.layers.quoted.unite(quoted(&new, &self.dictionary));
            let edit = Edit { added, removed, new, gone };

            let evaluator = Evaluator { is_cancelled: Some(&cancellation.0), ..self.evaluator() };
            let outcome = match self.effect(&edit, evaluator) {
                Some(effect) => Outcome::InPlace(effect.into()),
                None => Outcome::Afresh(self.afresh(&edit, evaluator).into()),
            };
            cancellation.check()?;
            Ok(self.commit(edit, outcome))
        })
    }

    /// `None` where it is quicker to start afresh.
    fn effect(&self, Edit { new, gone, .. }: &Edit, evaluator: Evaluator<'_>) -> Option<Effect> {
        let layers = &self.layers;
        let withdrawn = gone.clone().without([&layers.restated]);
        // A closure that is far larger than its input is in bitmaps, which are made quickly.
        let input = layers.asserted.len() + layers.schema.len();
        let budget = FREE_LOOK_UPS + (input + self.len().min(32 * input)) / TRIPLES_A_LOOK_UP;
        // Before any work is spent on what is new. Were retraction to give up, that would be wasted.
        let is_small = withdrawn.is_empty() || withdrawn.len() * 16 + new.len() < budget;
        (self.graph_mode != GraphMode::Separate && is_small).then_some(())?;

        let gained = evaluator.infer(&layers.all(), new, &mut Tally::default());
        if withdrawn.is_empty() {
            return Some(Effect { gained, lost: withdrawn });
        }
        let given = [&layers.asserted, &layers.schema, new];
        let derived = [&layers.background, &layers.inferred, &layers.generalized, &gained];
        let prover = Prover::new(evaluator, &given, &derived, &layers.quoted);
        Some(Effect { lost: prover.retract(&withdrawn, budget)?, gained })
    }

    fn afresh(&self, edit: &Edit, evaluator: Evaluator<'_>) -> (Layers, Placement) {
        let (mut default, mut named) = self.placement.to_graphs(&self.layers.asserted);
        named.retain(|quad| !edit.removed.contains(quad.triple));
        default.subtract(&edit.removed);
        default.unite(edit.added.clone());
        let schema = self.layers.has_schema.then(|| self.layers.schema.clone());
        layers::close(default, named, schema, self.graph_mode, &evaluator, &mut Stats::default())
    }

    fn commit(&mut self, edit: Edit, outcome: Outcome) -> Change {
        self.has_unchecked_terms |= !edit.added.is_empty();
        let [added, removed] = match outcome {
            Outcome::InPlace(effect) => {
                self.placement.update(edit.added, edit.removed);
                self.layers.apply(edit.new, edit.gone, *effect, &self.dictionary)
            }
            Outcome::Afresh(state) => {
                let before = std::mem::replace(&mut self.layers, state.0);
                self.placement = state.1;
                // No rule is undone by more triples, so one side of the change is often known.
                let after = &self.layers;
                let added = (!edit.added.is_empty()).then(|| difference(after, &before));
                let removed = (!edit.removed.is_empty()).then(|| difference(&before, after));
                [added, removed].map(Option::unwrap_or_default)
            }
        };
        Change::new(added, removed, &self.dictionary)
    }
}

impl Layers {
    /// Returns the ordinary triples that come, and those that go.
    fn apply(
        &mut self,
        new: Tables,
        gone: Tables,
        effect: Effect,
        terms: &Dictionary,
    ) -> [Tables; 2] {
        let Effect { gained, lost } = effect;
        let both = gained.intersection(&lost);
        let [mut gained, mut removed] = [gained, lost].map(|it| it.without([&both]));
        self.generalized.unite(split_off_generalized([&mut gained], terms));
        self.generalized.subtract(&split_off_generalized([&mut removed], terms));
        let mut added = new.clone().without(self.ordinary());
        added.unite(gained.clone());

        // What is no longer asserted goes back to the schema's layer, or is now inferred.
        let returned = gone.intersection(&self.restated);
        self.restated.subtract(&returned);
        self.restated.unite(new.intersection(&self.background));
        self.asserted.subtract(&gone);
        gained.unite(gone.without([&returned, &removed]));
        self.background.subtract(&new);
        self.background.unite(returned);
        self.inferred.subtract(&new);
        self.inferred.subtract(&removed);
        self.inferred.unite(gained);
        self.asserted.unite(new);
        [added, removed]
    }
}

fn difference(layers: &Layers, others: &Layers) -> Tables {
    let mut all = Tables::default();
    for (at, layer) in layers.ordinary().into_iter().enumerate() {
        // The layer of the same name takes out the most.
        let mut others = others.ordinary();
        others.swap(0, at);
        all.unite(layer.difference(&others));
    }
    all
}
