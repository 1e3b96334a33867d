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
        // One thread is left for the withdrawn triples. They are few, but cost nearly as much as a
        // part, because any input has to go through the schema.
        let parts = (rayon::current_num_threads() - 1).max(1);
        let share = given.len().div_ceil(parts).max(TRIPLES_PER_TASK);
        let layers = &self.layers;
        let close = |input: &Tables| evaluator.close_around(layers, input, &individuals);
        let close_part = |part: &[Triple]| close(&part.iter().copied().collect());
        // A term that gains or loses a link is part of the schema, and so is no individual after all.
        let has_links = |derived: &Tables| derived.predicates().intersects(&links);
        let still_given = StillGiven { layers: self.given_layers(), withdrawn: self.withdrawn };
        let find_affected = || -> Result<_, Stop> {
            let affected = close(&handled)?;
            if has_links(&affected) {
                return Ok(None);
            }
            let links_of = |terms: &IdSet| still_given.links_of(terms, &links);
            let candidates = candidates(evaluator, layers, &affected, &individuals, links_of)?;
            Ok(Some((affected, candidates)))
        };
        let find_kept = || given.par_chunks(share).map(close_part).collect::<Result<Vec<_>, _>>();
        let (affected, kept) = rayon::join(find_affected, find_kept);
        Ok(match (affected?, kept?) {
            (Some((affected, candidates)), kept) if !kept.iter().any(has_links) => {
                Settled { handled, lost: affected.without(&kept), candidates }
            }
            _ => Settled::default(),
        })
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
        let still_given = StillGiven { layers: self.given_layers(), withdrawn: self.withdrawn };
        let with_triples = |&term: &Id| {
            let triples = Vec::from_iter(still_given.triples_of(term).take(MOST_NEIGHBOURS + 1));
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

/// What may be lost with the `affected` triples, beyond those of the `individuals`. `links_of` gives
/// the links of some terms.
fn candidates(
    evaluator: Evaluator<'_>,
    closure: &[&Tables],
    affected: &Tables,
    individuals: &IdSet,
    links_of: impl Fn(&IdSet) -> Tables,
) -> Result<Tables, Stop> {
    // Inheritance keeps the individual in its conclusion. Other rules may lead away from it.
    let may_lead_away = |method: &Method| !method.is_inheritance();
    let mut candidates = evaluator.consequences(closure, affected, true, may_lead_away)?;
    candidates.subtract(&candidates.around(individuals));
    // Most of those say that a class is a class, or the like. The class's own links in the schema
    // prove that too, which is quicker to derive here than to search for.
    let schema = links_of(&candidates.subjects());
    candidates.subtract(&evaluator.close_by(&schema, |it| !it.is_inheritance() && !it.is_join())?);
    // A rule that joins two triples of individuals may have taken a lost one from the closure.
    candidates.unite(evaluator.consequences(closure, affected, false, Method::is_join)?);
    Ok(candidates)
}

/// The given triples that are not withdrawn. Unlike a [`Prover`], which counts its effort, threads
/// can share this.
#[derive(Clone, Copy)]
struct StillGiven<'a> {
    layers: &'a [&'a Tables],
    withdrawn: Option<&'a Tables>,
}

impl<'a> StillGiven<'a> {
    /// Those with the term as subject or object.
    fn triples_of(self, term: Id) -> impl Iterator<Item = Triple> + 'a {
        let patterns = [[Some(term), None, None], [None, None, Some(term)]];
        let matching = move |pattern| self.layers.iter().flat_map(move |it| it.matching(pattern));
        let is_kept = move |&triple: &Triple| self.withdrawn.is_none_or(|it| !it.contains(triple));
        patterns.into_iter().flat_map(matching).filter(is_kept)
    }

    /// Those that link these terms to or from another, by one of the `links`.
    fn links_of(self, terms: &IdSet, links: &IdSet) -> Tables {
        let mut found = Builder::default();
        for layer in self.layers {
            for (link, table) in links.iter().filter_map(|link| Some((link, layer.table(link)?))) {
                let mut add = |source, target| found.add([source, link, target]);
                table.for_each_with_subject(terms, &mut add);
                // A class in a hierarchy has a link of its own, unless it is at the top.
                if let Table::Pairs(_) = table {
                    table.for_each_with_object(terms, add);
                }
            }
        }
        found.build().without(self.withdrawn)
    }
}
