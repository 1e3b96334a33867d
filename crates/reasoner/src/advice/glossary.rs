//! Known terms by namespace, to find the one that a misspelt IRI was meant to be.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use hashbrown::HashMap;
use rdfs_reasoner_store::{Dictionary, Id, IdSet};

use super::vocabulary::own_iri;

/// A typing error seldom changes both the start and the end of a name. So a name is compared only
/// with this many neighbours on each side, once in alphabetical order and once in the order of the
/// reversed names.
const NEIGHBOURS: usize = 100;
/// Nobody types a longer name, and comparing it would be slow.
const MOST_NAME_BYTES: usize = 200;

/// The terms that a misspelt IRI may have been meant to be.
pub(crate) struct Glossary<'a> {
    /// The terms by the [`key`] of their namespace, which near misses of that namespace share.
    families: HashMap<String, Family<'a>>,
    /// The lengths of the keys, which say where a namespace that has lost its `#` or `/` may end.
    lengths: BTreeSet<usize>,
}

/// The terms of namespaces that are near misses of each other.
#[derive(Default)]
struct Family<'a> {
    entries: Vec<Entry<'a>>,
    /// Each entry's name in lower case with its position, sorted, and the same for the reverses.
    orders: OnceLock<[Vec<(String, usize)>; 2]>,
}

/// A known term, with its IRI split in two.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub term: Id,
    pub namespace: &'a str,
    pub name: &'a str,
}

/// An IRI that is in a known namespace, or in a near miss of one.
pub(crate) struct Reading<'a> {
    /// Its namespace as it is written, and the rest.
    pub namespace: &'a str,
    pub name: &'a str,
    family: &'a Family<'a>,
}

impl<'a> Glossary<'a> {
    /// Of the `terms`, it keeps those whose namespace, or a near miss of it, has one of `anchors`.
    pub fn new(anchors: &IdSet, terms: &IdSet, dictionary: &'a Dictionary) -> Self {
        Self::of(anchors, terms, |term| own_iri(term, dictionary))
    }

    /// A glossary of all these IRIs. Unlike [`Self::new`], it keeps those of RDF, RDFS, OWL and
    /// XSD.
    #[cfg(feature = "sparql")]
    pub fn with_built_ins(iris: &IdSet, dictionary: &'a Dictionary) -> Self {
        Self::of(iris, iris, |term| dictionary.text(term).strip_prefix('<')?.strip_suffix('>'))
    }

    fn of(anchors: &IdSet, terms: &IdSet, iri_of: impl Fn(Id) -> Option<&'a str>) -> Self {
        let entries = |terms: &IdSet| {
            Vec::from_iter(terms.iter().filter_map(|term| {
                let (namespace, name) = split(iri_of(term)?);
                Some(Entry { term, namespace, name })
            }))
        };
        let same_namespace = |a: &Entry<'_>, b: &Entry<'_>| a.namespace == b.namespace;
        let mut families: HashMap<String, Family<'a>> = HashMap::new();
        for run in entries(anchors).chunk_by(same_namespace) {
            families.entry(key(run[0].namespace)).or_default();
        }
        for run in entries(terms).chunk_by(same_namespace) {
            if let Some(family) = families.get_mut(&key(run[0].namespace)) {
                family.entries.extend(run);
            }
        }
        Self { lengths: families.keys().map(String::len).collect(), families }
    }

    /// Splits an IRI into a known namespace, or a near miss of one, and a name. It returns `None`
    /// for an IRI that has nothing to do with the known namespaces.
    pub fn read<'s>(&'s self, iri: &'s str) -> Option<Reading<'s>> {
        let (namespace, name) = split(iri);
        if let Some(family) = self.families.get(&key(namespace)) {
            return Some(Reading { namespace, name, family });
        }
        // A namespace may have lost its last `#` or `/`. Any IRI could start like that by chance,
        // so the rest has to be a known name.
        let scheme = iri.len() - without_scheme(iri).len();
        let mut ends =
            self.lengths.iter().map(|it| scheme + it).filter(|&end| end > namespace.len());
        ends.find_map(|end| {
            let (namespace, name) = iri.split_at_checked(end)?;
            let reading = Reading { namespace, name, family: self.families.get(&key(namespace))? };
            reading.nearest(0, |_| true).map(|_| reading)
        })
    }
}

impl<'a> Reading<'a> {
    /// The known namespace that this one is a near miss of, unless it is known itself.
    pub fn meant_namespace(&self) -> Option<&'a str> {
        let mut known = self.family.entries.iter().map(|entry| entry.namespace);
        let first = known.clone().next()?;
        known.all(|namespace| namespace != self.namespace).then_some(first)
    }

    /// The term whose name is nearest, within `most_edits` and whatever their case. Of two that are
    /// as near, one that `is_preferred` wins.
    pub fn nearest(
        &self,
        most_edits: usize,
        is_preferred: impl Fn(Id) -> bool,
    ) -> Option<Entry<'a>> {
        if self.name.len() > MOST_NAME_BYTES {
            return None;
        }
        let lower = self.name.to_lowercase();
        let orders = self.family.orders.get_or_init(|| self.family.sorted());
        let near =
            orders.iter().zip([lower.clone(), reversed(&lower)]).flat_map(|(order, name)| {
                let at = order.partition_point(|(other, _)| *other < name);
                let neighbours =
                    &order[at.saturating_sub(NEIGHBOURS)..order.len().min(at + NEIGHBOURS)];
                neighbours.iter().filter_map(move |(other, position)| {
                    // An edit adds or takes away one character, which has at most four bytes.
                    if other.len().abs_diff(name.len()) > 4 * most_edits {
                        return None;
                    }
                    let edits = strsim::osa_distance(other, &name);
                    (edits <= most_edits).then_some((edits, self.family.entries[*position]))
                })
            });
        // In ontologies that number their terms, such as OBO's `GO_0000001`, a term that is one
        // digit away is unrelated.
        let is_numbered =
            2 * self.name.bytes().filter(u8::is_ascii_digit).count() >= self.name.len();
        let near = near.filter(|(edits, _)| *edits == 0 || !is_numbered);
        let rank = |(edits, entry): &(usize, Entry<'_>)| {
            let is_elsewhere = entry.namespace != self.namespace;
            (*edits, !is_preferred(entry.term), entry.name != self.name, is_elsewhere, entry.term)
        };
        near.min_by_key(rank).map(|(_, entry)| entry)
    }
}

impl Family<'_> {
    fn sorted(&self) -> [Vec<(String, usize)>; 2] {
        let names = Vec::from_iter(self.entries.iter().map(|it| it.name.to_lowercase()).zip(0..));
        let reverses = names.iter().map(|(name, position)| (reversed(name), *position)).collect();
        [names, reverses].map(|mut order| {
            order.sort_unstable();
            order
        })
    }
}

fn reversed(name: &str) -> String {
    name.chars().rev().collect()
}

/// An IRI's namespace and its name.
pub(crate) fn split(iri: &str) -> (&str, &str) {
    let end = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'));
    iri.split_at(end.map_or(0, |end| end + 1))
}

fn without_scheme(iri: &str) -> &str {
    let host = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"));
    host.map_or(iri, |host| host.strip_prefix("www.").unwrap_or(host))
}

/// A namespace without what people get wrong: `http` or `https`, `www.`, case, and the final `#` or
/// `/`.
fn key(namespace: &str) -> String {
    without_scheme(namespace).trim_end_matches(['#', '/']).to_ascii_lowercase()
}
