//! `a q b . a p y` ⟹ `b p y`, and the same for objects, where other rules make `q` symmetric and
//! transitive.
//!
//! Joined as it stands, this is cubic in the size of a clique. Here each triple is first rewritten
//! with the leaders of its terms' cliques, which makes equal triples one, and then copied once for
//! each member.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, IdSet, Pair, RowTable, Table, Tables};
use smallvec::SmallVec;

use super::cliques::{Cliques, LARGE};
use super::transitive::sources;
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;
use crate::program::{End, Replace};

const ROWS_PER_TASK: usize = 1 << 12;

/// Which ends of a triple are replaced.
#[derive(Clone, Copy)]
struct Ends {
    subject: bool,
    object: bool,
}

/// Tables, each with the terms whose triples are to be copied.
type Selected<'a> = Vec<(Table<'a>, &'a IdSet)>;

pub(super) fn run(shape: &Replace, facts: Facts<'_>, out: &mut Output<'_>) {
    // Where there is a rule for each end, the one for subjects does the work of both. Each would
    // otherwise go over all that the other has copied.
    let has = |end| out.evaluator.program.has_replacement(&Replace { end, ..*shape });
    let ends = Ends { subject: has(End::Subject), object: has(End::Object) };
    let links = Vec::from_iter(tables(facts.layers, shape.relation));
    if links.is_empty() || shape.end == End::Object && ends.subject {
        return;
    }

    // The rule's own conclusions have been copied to all members already.
    let (old, new) = facts.layers.split_at(facts.own_end);
    let changed = sources(&Vec::from_iter(tables(facts.delta(), shape.relation)));
    let mut terms = vec![changed.clone()];
    terms.extend(new.iter().filter(|_| ends.subject).map(|layer| layer.subjects()));
    terms.extend(new.iter().filter(|_| ends.object).map(|layer| layer.objects()));
    let dictionary = out.evaluator.dictionary;
    let may_replace = |term| !shape.spares_literals || !dictionary.kind(term).is_literal();
    let cliques = Cliques::of(&IdSet::union_of(&terms), &links, may_replace);
    if cliques.is_empty() {
        return;
    }

    // In the old triples, only the members of a clique that has grown need to be looked at again.
    let (grown, all) = (cliques.members_with(&changed), cliques.all_members());
    let mut by_predicate: BTreeMap<Id, Selected<'_>> = BTreeMap::new();
    for (layers, terms) in [(old, &grown), (new, &all)] {
        let layers = layers.iter().copied().filter(|_| !terms.is_empty());
        for (predicate, table) in layers.flat_map(Tables::tables) {
            by_predicate.entry(predicate).or_default().push((table, terms));
        }
    }
    // The relation's own triples need no copies, since symmetry and transitivity give them all.
    by_predicate.remove(&shape.relation);
    let by_predicate = Vec::from_iter(by_predicate);
    for some in by_predicate.chunks(4 * rayon::current_num_threads()) {
        let copy = |(predicate, selected): &(Id, Selected<'_>)| {
            let copier = Copier::new(&cliques, *predicate, ends);
            (*predicate, copier.copies(&copier.with_leaders(selected)))
        };
        for (predicate, (pairs, rows)) in some.par_iter().map(copy).collect::<Vec<_>>() {
            out.add_pairs(predicate, pairs);
            out.add_rows(predicate, rows);
        }
        if out.check().is_err() {
            return;
        }
    }
}

/// Copies the triples of one predicate, which it sees as rows of a key and members.
struct Copier<'a> {
    cliques: &'a Cliques,
    replaces_keys: bool,
    replaces_members: bool,
    /// A row of at least this length is handed over as a bitmap, and a shorter one as pairs.
    least_row: u64,
}

impl<'a> Copier<'a> {
    fn new(cliques: &'a Cliques, predicate: Id, ends: Ends) -> Self {
        // The keys are subjects, except under `rdf:type`, which is always rows.
        match predicate {
            TYPE => Self {
                cliques,
                replaces_keys: ends.object,
                replaces_members: ends.subject,
                least_row: 0,
            },
            _ => Self {
                cliques,
                replaces_keys: ends.subject,
                replaces_members: ends.object,
                least_row: LARGE,
            },
        }
    }

    /// The key and member of each selected triple, each replaced by the leader of its clique. The
    /// pairs ascend, without repeats.
    fn with_leaders(&self, selected: &Selected<'_>) -> Vec<Pair> {
        let mut pairs = Vec::new();
        let leader = |term, is_replaced| if is_replaced { self.cliques.leader(term) } else { term };
        for &(table, terms) in selected {
            if let Table::Pairs(_) = table {
                let mut add = |s, o| {
                    pairs.push(Pair::new(
                        leader(s, self.replaces_keys),
                        leader(o, self.replaces_members),
                    ));
                };
                if self.replaces_keys {
                    table.for_each_with_subject(terms, &mut add);
                }
                if self.replaces_members {
                    table.for_each_with_object(terms, &mut add);
                }
                continue;
            }
            let mut add = |key, members: &IdSet| {
                let key = leader(key, self.replaces_keys);
                if self.replaces_members {
                    self.cliques.for_each_leader(members, |it| pairs.push(Pair::new(key, it)));
                } else {
                    members.for_each(|member| pairs.push(Pair::new(key, member)));
                }
            };
            let mut keys = if self.replaces_keys { terms.clone() } else { IdSet::default() };
            if self.replaces_members {
                keys.unite(&table.keys_of_any(terms));
            }
            let keys = keys.to_vec();
            table.select_rows(&keys, |at, row| {
                if row.len() < LARGE || self.replaces_keys && terms.contains(keys[at]) {
                    add(keys[at], row);
                } else {
                    add(keys[at], &row.intersection(terms));
                }
            });
        }
        Pair::sorted(&pairs)
    }

    /// All triples that the pairs stand for: short rows as ascending pairs, and long ones as rows
    /// that share their bitmaps.
    fn copies(&self, pairs: &[Pair]) -> (Vec<Pair>, RowTable) {
        let rows = Vec::from_iter(pairs.chunk_by(|a, b| a.first() == b.first()));
        let members: Vec<IdSet> =
            rows.par_iter().with_min_len(ROWS_PER_TASK).map(|row| self.members(row)).collect();
        // Each key, with the position of its row.
        let mut keys = Vec::new();
        for (at, row) in (0..).zip(&rows) {
            match self.cliques.get(row[0].first()).filter(|_| self.replaces_keys) {
                Some(clique) => clique.for_each(|key| keys.push(Pair::new(key, at))),
                None => keys.push(Pair::new(row[0].first(), at)),
            }
        }
        let keys = Pair::sorted(&keys);

        let lengths = keys.iter().map(|it| members[it.second() as usize].len());
        let mut short =
            Vec::with_capacity(lengths.filter(|&it| it < self.least_row).sum::<u64>() as usize);
        let mut long: BTreeMap<Id, IdSet> = BTreeMap::new();
        for (key, row) in keys.iter().map(|it| (it.first(), &members[it.second() as usize])) {
            if row.len() < self.least_row {
                row.for_each(|member| short.push(Pair::new(key, member)));
            } else {
                long.entry(key).or_default().unite(row);
            }
        }
        let (keys, rows) = long.into_iter().unzip();
        (short, RowTable::new(keys, rows))
    }

    /// All members that the leaders in a row stand for.
    fn members(&self, row: &[Pair]) -> IdSet {
        let mut members: SmallVec<[Id; 64]> = SmallVec::new();
        let mut large = IdSet::default();
        for leader in row.iter().map(|pair| pair.second()) {
            match self.cliques.get(leader).filter(|_| self.replaces_members) {
                Some(clique) if clique.len() >= LARGE => large.unite(clique),
                Some(clique) => clique.for_each(|member| members.push(member)),
                None => members.push(leader),
            }
        }
        members.sort_unstable();
        members.dedup();
        let mut all = IdSet::from_slice(&members);
        all.unite(&large);
        all
    }
}
