//! Decides in bulk what individuals lose, since under a deep hierarchy that is hundreds of triples
//! for each one withdrawn.
//!
//! An *individual* here is a term that no rule names, and that is not used as a class or a
//! property. It can come into a conclusion only from a premise. So all that the closure says of it
//! follows from the given triples that have it, together with other premises from the rest of the
//! closure.
//!
//! Those triples are derived twice: from the withdrawn triples, and from the ones that are still
//! given. What only the first run derives is lost for certain. What the second derives is kept,
//! unless one of its other premises is lost too, which is left for the search to find.

use rayon::prelude::*;
use rdfs_reasoner_store::{Builder, Id, IdSet, Kind, Table, Tables, Triple};

use super::prover::Prover;
use crate::forward::{Budget, Evaluator, Stop};
use crate::program::Method;

/// If the closure has fewer derived triples than this for each given one, the search alone is
/// quicker.
const LEAST_GROWTH: u64 = 3;
/// A term with more given triples is left to the search, which needs to find only one of them.
const MOST_NEIGHBOURS: usize = 64;
/// About how many triples the kernels derive in the time of one look-up.
const TRIPLES_PER_LOOK_UP: u64 = 16;
/// Fewer terms, or given triples, are not worth another thread.
const TERMS_PER_TASK: usize = 16;
const TRIPLES_PER_TASK: usize = 256;

/// The part of a retraction that was decided in bulk. The default leaves all to the search.
#[derive(Default)]
pub(super) struct Settled {
    /// The withdrawn triples that this is about.
    pub handled: Tables,
    /// The triples that certainly have no proof any more.
    pub lost: Tables,
    /// If all of these still have proofs, no more is lost with the handled triples.
    pub candidates: Tables,
}

impl Prover<'_> {
    pub(super) fn settle_nearby(
        &self,
        withdrawn: &Tables,
        most_effort: u64,
    ) -> Result<Settled, Stop> {
        let size = |layers: &[&Tables]| layers.iter().map(|layer| layer.len()).sum::<u64>();
        if size(&self.layers) < (1 + LEAST_GROWTH) * size(self.given_layers()) {
            return Ok(Settled::default());
        }
        let budget = Budget::new(most_effort.saturating_mul(TRIPLES_PER_LOOK_UP), &Tables::len);
        match self.settle(withdrawn, Evaluator { budget: Some(&budget), ..self.evaluator }) {
            Err(Stop::OverBudget) => Ok(Settled::default()),
            settled => settled,
        }
    }

    fn settle(&self, withdrawn: &Tables, evaluator: Evaluator<'_>) -> Result<Settled, Stop> {
        let links = evaluator.program.methods.iter().filter_map(Method::link);
        let links = IdSet::from_iter(links.map(|link| link.predicate));
        let (individuals, given) = self.individuals(withdrawn, &links);
        let handled = withdrawn.around(&individuals);
        if handled.is_empty() {
            return Ok(Settled::default());
        }
        // The closure supplies all premises but one, so threads can each take a part of the input.
        let share = given.len().div_ceil(rayon::current_num_threads()).max(TRIPLES_PER_TASK);
        let layers = &self.layers;
        let close = |input: &Tables| evaluator.close_around(layers, input, &individuals);
        let close_part = |part: &[Triple]| close(&part.iter().copied().collect());
        let (affected, kept) = rayon::join(
            || close(&handled),
            || given.par_chunks(share).map(close_part).collect::<Result<Vec<_>, _>>(),
        );
        let (affected, kept) = (affected?, kept?);
        // A term that gains or loses a link is part of the schema, and so is no individual after
        // all.
        if kept.iter().chain([&affected]).any(|it| it.predicates().intersects(&links)) {
            return Ok(Settled::default());
        }

        // Inheritance keeps the individual in its conclusion. Other rules may lead away from it.
        let may_lead_away = |method: &Method| !method.is_inheritance();
        let mut candidates =
            evaluator.consequences(&self.layers, &affected, true, may_lead_away)?;
        candidates.subtract(&candidates.around(&individuals));
        // Most of those say that a class is a class, or the like. The class's own links in the
        // schema prove that too, which is quicker to derive here than to search for.
        let schema = self.given_links(&candidates.subjects(), &links);
        candidates
            .subtract(&evaluator.close_by(&schema, |it| !it.is_inheritance() && !it.is_join())?);
        // A rule that joins two triples of individuals may have taken a lost one from the closure.
        candidates.unite(evaluator.consequences(
            &self.layers,
            &affected,
            false,
            Method::is_join,
        )?);
        Ok(Settled { handled, lost: affected.without(&kept), candidates })
    }

    /// The links from or to these terms that are still given.
    fn given_links(&self, terms: &IdSet, links: &IdSet) -> Tables {
        let mut found = Builder::default();
        for (layer, link) in
            self.given_layers().iter().flat_map(|it| links.iter().map(move |link| (it, link)))
        {
            let Some(table) = layer.table(link) else { continue };
            table.for_each_with_subject(terms, |source, target| found.add([source, link, target]));
            // A class in a hierarchy has a link of its own, unless it is at the top.
            if let Table::Pairs(_) = table {
                table.for_each_with_object(terms, |source, target| {
                    found.add([source, link, target])
                });
            }
        }
        found.build().without(self.withdrawn)
    }

    /// The individuals among the terms of the withdrawn triples, and the triples that they keep.
    fn individuals(&self, withdrawn: &Tables, links: &IdSet) -> (IdSet, Vec<Triple>) {
        let Evaluator { program, dictionary, datatypes, .. } = self.evaluator;
        let heads = program.conclusions.iter().flat_map(|conclusion| conclusion.atom);
        let named = IdSet::from_iter(heads.filter_map(|slot| slot.constant()));
        let is_individual = |term: Id| {
            let has_data = |it: &&Tables| it.table(term).is_some() || it.instances(term).is_some();
            matches!(dictionary.kind(term), Kind::Iri | Kind::Blank)
                && !named.contains(term)
                && !datatypes.contains(term)
                && !self.layers.iter().any(has_data)
                && !self.is_quoted(term)
        };
        let (layers, all_withdrawn) = (self.given_layers(), self.withdrawn);
        let with_triples = |&term: &Id| {
            let patterns = [[Some(term), None, None], [None, None, Some(term)]];
            let matching = |pattern| layers.iter().flat_map(move |layer| layer.matching(pattern));
            let is_kept = |&triple: &Triple| all_withdrawn.is_none_or(|it| !it.contains(triple));
            let triples = patterns.into_iter().flat_map(matching).filter(is_kept);
            let triples = Vec::from_iter(triples.take(MOST_NEIGHBOURS + 1));
            let has_link = triples.iter().any(|triple| links.contains(triple[1]));
            (triples.len() <= MOST_NEIGHBOURS && !has_link).then_some((term, triples))
        };
        let terms = IdSet::union_of([&withdrawn.subjects(), &withdrawn.objects()]);
        let terms = terms.filter(is_individual).to_vec();
        let (individuals, given): (Vec<Id>, Vec<Vec<Triple>>) =
            terms.par_iter().with_min_len(TERMS_PER_TASK).filter_map(with_triples).unzip();
        let given = given.concat();
        self.count_effort((2 * terms.len() + given.len()) as u64);
        (IdSet::from_sorted(individuals), given)
    }
}
