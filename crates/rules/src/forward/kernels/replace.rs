//! `a q b . a p y` ⟹ `b p y`, and the same for objects, where other rules make `q` symmetric and
//! transitive.
//!
//! Joined as it stands, this is cubic in the size of a clique. Here the triples of a clique's
//! members are gathered first, and then copied once for each member.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use rdfs_reasoner_store::vocab::TYPE;
use rdfs_reasoner_store::{Id, IdSet, Pair, RowTable, Table, Tables};

use super::equivalence::least_members;
use super::transitive::sources;
use crate::forward::budget::Stop;
use crate::forward::facts::{Facts, tables};
use crate::forward::output::Output;
use crate::program::{End, Replace};

/// A set of this size is a bitmap, and is worth keeping as a row.
const LARGE: u64 = 128;

pub(super) fn run(shape: &Replace, facts: Facts<'_>, out: &mut Output<'_>) -> Result<(), Stop> {
    let links = Vec::from_iter(tables(facts.layers, shape.relation));
    if links.is_empty() {
        return Ok(());
    }
    let dictionary = out.evaluator.dictionary;
    let may_replace = |term| !shape.spares_literals || !dictionary.kind(term).is_literal();
    // The rule's own conclusions have been copied to all members already.
    let (old, new) = facts.layers.split_at(facts.own_end);
    let changed = sources(&Vec::from_iter(tables(facts.delta(), shape.relation)));
    let column = if shape.end == End::Subject { Tables::subjects } else { Tables::objects };
    let mut terms = IdSet::union_of(&Vec::from_iter(new.iter().map(|layer| column(layer))));
    terms.unite(&changed);
    let mut cliques = Cliques::of(&terms, &links, may_replace);
    if cliques.members.is_empty() {
        return Ok(());
    }

    // In the old triples, only the members of a clique that has grown need to be looked at again.
    let grown = cliques.add_members_of(&changed);
    let aliased = IdSet::from_iter(cliques.number.keys().copied().filter(|&it| may_replace(it)));
    let [grown, aliased] = [grown, aliased].map(|set| (Vec::from_iter(set.iter()), set));
    let mut rows_by_predicate: BTreeMap<Id, Vec<(u32, Id, IdSet)>> = BTreeMap::new();
    for (layers, (listed, selected)) in [(old, &grown), (new, &aliased)] {
        let tables = layers.iter().filter(|_| !selected.is_empty()).flat_map(|it| it.tables());
        // The rules that make the cliques give all that this would give in their own table.
        for (predicate, table) in tables.filter(|(predicate, _)| *predicate != shape.relation) {
            // The keys of rows are subjects, except under `rdf:type`.
            if (shape.end == End::Subject) == (predicate == TYPE) {
                cliques.replace_members(predicate, table, selected, out)?;
                continue;
            }
            table.select_rows(listed, |at, row| {
                let gathered = (cliques.number[&listed[at]], listed[at], row.clone());
                rows_by_predicate.entry(predicate).or_default().push(gathered);
            });
        }
    }
    for (predicate, rows) in rows_by_predicate {
        cliques.replace_keys(predicate, rows, out)?;
    }
    Ok(())
}

/// The cliques that some terms are in.
///
/// The rules that close the relation may not have had their turn yet. A clique then lacks members,
/// but has no wrong one, and it will be in the delta again once it is whole.
struct Cliques {
    /// The members of each, without those that may replace nothing.
    members: Vec<IdSet>,
    /// The position of each term's clique, for the terms that are equal to some other.
    number: HashMap<Id, u32>,
    /// The positions of the cliques that are [`LARGE`].
    large: Vec<u32>,
}

impl Cliques {
    fn of(terms: &IdSet, links: &[Table<'_>], may_replace: impl Fn(Id) -> bool) -> Self {
        let terms = Vec::from_iter(terms.iter());
        let leaders = terms.iter().zip(least_members(links, &terms));
        let leaders = Vec::from_iter(leaders.filter_map(|(&term, it)| Some((term, term.min(it?)))));
        let distinct = Vec::from_iter(IdSet::from_unsorted(leaders.iter().map(|it| it.1)).iter());

        let mut cliques = Self { members: Vec::new(), number: HashMap::new(), large: Vec::new() };
        let mut number_of_leader = HashMap::new();
        for (&leader, mut members) in distinct.iter().zip(Table::rows_of(links, &distinct)) {
            members.unite(&IdSet::of(leader));
            if members.len() > 1 {
                let number = cliques.members.len() as u32;
                number_of_leader.insert(leader, number);
                if members.len() >= LARGE {
                    cliques.large.push(number);
                }
                cliques.members.push(members.filter(&may_replace));
            }
        }
        let numbered =
            leaders.iter().filter_map(|(term, it)| Some((*term, *number_of_leader.get(it)?)));
        cliques.number.extend(numbered);
        cliques
    }

    /// Takes in all members of the cliques of these terms, and returns them.
    fn add_members_of(&mut self, terms: &IdSet) -> IdSet {
        let numbers = IdSet::from_iter(terms.iter().filter_map(|it| self.number.get(&it).copied()));
        let mut all = Vec::new();
        for number in numbers.iter() {
            self.members[number as usize].for_each(|member| {
                self.number.entry(member).or_insert(number);
                all.push(member);
            });
        }
        IdSet::from_iter(all)
    }

    /// Gives each member of a clique the rows of all. Each row comes with its clique and its key.
    fn replace_keys(
        &self,
        predicate: Id,
        mut rows: Vec<(u32, Id, IdSet)>,
        out: &mut Output<'_>,
    ) -> Result<(), Stop> {
        rows.sort_unstable_by_key(|&(clique, key, _)| (clique, key));
        let mut copies = Copies::new(predicate);
        for rows in rows.chunk_by(|a, b| a.0 == b.0) {
            let mut union = rows[0].2.clone();
            rows[1..].iter().for_each(|(.., row)| union.unite(row));
            let size = union.len();
            let drops_known = out.drops_known();
            let complete = rows.iter().filter(|(.., row)| drops_known && row.len() == size);
            let mut complete = complete.map(|&(_, key, _)| key).peekable();
            for member in self.members[rows[0].0 as usize].iter() {
                while complete.next_if(|&key| key < member).is_some() {}
                if complete.peek() != Some(&member) {
                    copies.add(member, &union, out)?;
                }
            }
        }
        copies.finish(out);
        Ok(())
    }

    /// Adds to each row the whole clique of each of its members that is `selected`.
    fn replace_members(
        &self,
        predicate: Id,
        table: Table<'_>,
        selected: &IdSet,
        out: &mut Output<'_>,
    ) -> Result<(), Stop> {
        let keys = Vec::from_iter(table.keys_of_any(selected).iter());
        let mut copies = Copies::new(predicate);
        let mut numbers = Vec::new();
        let mut outcome = Ok(());
        table.select_rows(&keys, |at, row| {
            let mut rest = row.intersection(selected);
            numbers.clear();
            // A large clique is taken out of a long row at once, and not member by member.
            if rest.len() > LARGE.max(4 * self.large.len() as u64) {
                numbers.extend(
                    self.large.iter().filter(|&&it| rest.intersects(&self.members[it as usize])),
                );
                numbers.iter().for_each(|&it: &u32| rest.subtract(&self.members[it as usize]));
            }
            rest.for_each(|member| numbers.push(self.number[&member]));
            numbers.sort_unstable();
            numbers.dedup();
            let mut all = match numbers[..] {
                [only] => self.members[only as usize].clone(),
                _ => IdSet::union_of(numbers.iter().map(|&it| &self.members[it as usize])),
            };
            if all.len() < LARGE && out.drops_known() {
                all.subtract(row);
            }
            outcome = outcome.and_then(|()| copies.add(keys[at], &all, out));
        });
        copies.finish(out);
        outcome
    }
}

/// Collects rows of one predicate: the short ones as pairs, and the long ones as shared bitmaps.
struct Copies {
    predicate: Id,
    pairs: Vec<Pair>,
    rows: BTreeMap<Id, IdSet>,
}

impl Copies {
    fn new(predicate: Id) -> Self {
        Self { predicate, pairs: Vec::new(), rows: BTreeMap::new() }
    }

    fn add(&mut self, key: Id, members: &IdSet, out: &mut Output<'_>) -> Result<(), Stop> {
        if self.predicate == TYPE {
            out.add_subjects(members, TYPE, key);
        } else if members.len() >= LARGE {
            self.rows.entry(key).or_default().unite(members);
        } else {
            members.for_each(|member| self.pairs.push(Pair::new(key, member)));
            if self.pairs.len() as u64 > out.room() {
                out.add_pairs(self.predicate, std::mem::take(&mut self.pairs));
            }
        }
        out.check()
    }

    fn finish(self, out: &mut Output<'_>) {
        out.add_pairs(self.predicate, self.pairs);
        if !self.rows.is_empty() {
            let (keys, rows) = self.rows.into_iter().unzip();
            out.add_rows(self.predicate, RowTable::new(keys, rows));
        }
    }
}
