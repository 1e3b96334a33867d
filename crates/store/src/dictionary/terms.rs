//! The dictionary itself: from text to id, and from id to text.

use std::sync::Arc;

use hashbrown::{HashMap, HashTable};

use super::arena::Arena;
use crate::{Id, IdSet, Kind, Triple, batch, canonical, kind, vocab};

/// The look-up table is split by hash, so that threads can fill its shards side by side.
pub(super) const SHARDS: usize = 64;

/// The dictionary holds 2³² − 1 terms, and has no id left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DictionaryFull;

/// Numbers terms densely, in order of first appearance, after those of [`vocab`]. Only after
/// [`Self::retain`] are there gaps, which new terms fill.
#[derive(Clone)]
pub struct Dictionary {
    /// The terms with ids below `first`, where this one only extends another.
    pub(super) base: Option<Arc<Self>>,
    /// The id of the first term in `arena`.
    pub(super) first: Id,
    pub(super) arena: Arena,
    pub(super) shards: Vec<HashTable<Slot>>,
    /// A triple term is kept as three ids. As text, nested ones would take quadratic space.
    pub(super) triple_terms: HashMap<Triple, Id>,
}

/// An entry of a shard. It has part of the term's hash, so a shard grows without reading any text.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) id: Id,
    pub(super) hash: u32,
}

impl Slot {
    /// The table takes its bucket from the low bits and its tag from the high ones, so both get
    /// the hash.
    pub(super) fn table_hash(&self) -> u64 {
        u64::from(self.hash) << 32 | u64::from(self.hash)
    }
}

pub(super) fn shard_of(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

impl Default for Dictionary {
    fn default() -> Self {
        let mut dictionary = Self::on(None);
        for iri in vocab::IRIS {
            let text = format!("<{iri}>");
            dictionary.insert(batch::hash(text.as_bytes()), &text);
        }
        dictionary
    }
}

impl Dictionary {
    fn on(base: Option<Arc<Self>>) -> Self {
        Self {
            first: base.as_ref().map_or(0, |base| base.term_count() as Id),
            base,
            arena: Arena::default(),
            shards: vec![HashTable::new(); SHARDS],
            triple_terms: HashMap::new(),
        }
    }

    /// A dictionary that has the terms of `base`, without copying them, and takes more.
    pub fn extending(base: Arc<Self>) -> Self {
        Self::on(Some(base))
    }

    /// Every id is less than this.
    pub fn term_count(&self) -> usize {
        self.first as usize + self.arena.len()
    }

    /// About how much memory the terms take.
    pub fn bytes_used(&self) -> usize {
        let entries = self.arena.len() - self.arena.free_ids() + self.arena.pages.len();
        self.arena.text_bytes + 32 * entries
    }

    /// The arena that holds a term, and its place there.
    #[inline]
    fn home(&self, id: Id) -> (&Arena, Id) {
        let mut home = self;
        while id < home.first
            && let Some(base) = &home.base
        {
            home = base;
        }
        (&home.arena, id - home.first)
    }

    #[inline]
    pub(super) fn bytes(&self, id: Id) -> &[u8] {
        let (arena, at) = self.home(id);
        arena.bytes(at)
    }

    fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| layer.base.as_deref())
    }

    /// The id of `owl:sameAs`, which has no fixed one since RDFS does without it.
    pub fn same_as(&self) -> Option<Id> {
        self.find("<http://www.w3.org/2002/07/owl#sameAs>")
    }

    /// The id of the term with this canonical text, which must not be a triple term.
    pub fn find(&self, text: &str) -> Option<Id> {
        self.find_hashed(batch::hash(text.as_bytes()), text)
    }

    #[inline]
    pub(super) fn find_hashed(&self, hash: u64, text: &str) -> Option<Id> {
        let wanted = Slot { id: 0, hash: hash as u32 };
        let is_wanted =
            |slot: &Slot| slot.hash == wanted.hash && self.bytes(slot.id) == text.as_bytes();
        let mut shards = self.layers().map(|layer| &layer.shards[shard_of(hash)]);
        shards.find_map(|shard| Some(shard.find(wanted.table_hash(), is_wanted)?.id))
    }

    /// The term with this canonical text, which must be shorter than 4 GiB.
    pub fn intern(&mut self, text: &str) -> Result<Id, DictionaryFull> {
        self.intern_hashed(batch::hash(text.as_bytes()), text)
    }

    #[inline]
    pub(super) fn intern_hashed(&mut self, hash: u64, text: &str) -> Result<Id, DictionaryFull> {
        if let Some(id) = self.find_hashed(hash, text) {
            return Ok(id);
        }
        self.check_room(1)?;
        Ok(self.insert(hash, text))
    }

    fn insert(&mut self, hash: u64, text: &str) -> Id {
        let id = self.first + self.arena.push(text, Kind::of(text));
        let slot = Slot { id, hash: hash as u32 };
        self.shards[shard_of(hash)].insert_unique(slot.table_hash(), slot, Slot::table_hash);
        id
    }

    /// As [`Self::find`], for a triple term too.
    pub fn find_text(&self, mut text: &str) -> Option<Id> {
        let mut enclosing = Vec::new();
        while let Some([subject, predicate, object]) = canonical::split_triple_term(text) {
            enclosing.push((self.find(subject)?, self.find(predicate)?));
            text = object;
        }
        enclosing
            .into_iter()
            .try_rfold(self.find(text)?, |o, (s, p)| self.find_triple_term([s, p, o]))
    }

    /// The term that [`Self::push_text`] gave this text for, a triple term too.
    pub fn intern_text(&mut self, mut text: &str) -> Result<Id, DictionaryFull> {
        let mut enclosing = Vec::new();
        while let Some([subject, predicate, object]) = canonical::split_triple_term(text) {
            enclosing.push((self.intern(subject)?, self.intern(predicate)?));
            text = object;
        }
        let innermost = self.intern(text)?;
        enclosing.into_iter().try_rfold(innermost, |o, (s, p)| self.intern_triple_term([s, p, o]))
    }

    /// Forgets all but the vocabulary and these terms, which must include the parts of those that
    /// are triple terms. They keep their ids, and new terms get the others.
    pub fn retain(&mut self, terms: &IdSet) {
        let mut is_kept = vec![false; self.term_count()];
        is_kept[..vocab::IRIS.len()].fill(true);
        terms.for_each(|id| is_kept[id as usize] = true);
        self.arena.retain(|at| is_kept[(self.first + at) as usize]);
        self.triple_terms.retain(|_, id| is_kept[*id as usize]);
        for shard in &mut self.shards {
            shard.retain(|slot| is_kept[slot.id as usize]);
        }
    }

    pub fn find_triple_term(&self, parts: Triple) -> Option<Id> {
        self.layers().find_map(|layer| layer.triple_terms.get(&parts).copied())
    }

    pub fn intern_triple_term(&mut self, parts: Triple) -> Result<Id, DictionaryFull> {
        if let Some(id) = self.find_triple_term(parts) {
            return Ok(id);
        }
        self.check_room(1)?;
        Ok(self.triple_term(parts))
    }

    pub(super) fn triple_term(&mut self, parts: Triple) -> Id {
        let push = || self.first + self.arena.push_triple_term(parts);
        *self.triple_terms.entry(parts).or_insert_with(push)
    }

    pub(super) fn check_room(&self, terms: usize) -> Result<(), DictionaryFull> {
        if terms > Id::MAX as usize - self.term_count() {
            return Err(DictionaryFull);
        }
        Ok(())
    }

    /// Makes two blank nodes trade labels. The dictionary must extend no other.
    pub fn swap_labels(&mut self, a: Id, b: Id) {
        let buckets = [a, b].map(|id| {
            let hash = batch::hash(self.arena.bytes(id));
            let shard = shard_of(hash);
            let wanted = Slot { id, hash: hash as u32 };
            let bucket = self.shards[shard].find_bucket_index(wanted.table_hash(), |s| s.id == id);
            (shard, bucket)
        });
        for ((shard, bucket), id) in buckets.into_iter().zip([b, a]) {
            if let Some(slot) = bucket.and_then(|at| self.shards[shard].get_bucket_mut(at)) {
                slot.id = id;
            }
        }
        self.arena.swap(a, b);
    }

    #[inline]
    pub fn kind(&self, id: Id) -> Kind {
        let (arena, at) = self.home(id);
        arena.kinds[at as usize]
    }

    /// Those of `terms` whose kind passes the test.
    pub fn select(&self, terms: &IdSet, is_wanted: impl Fn(Kind) -> bool) -> IdSet {
        // A pass over the whole dictionary is quicker, unless the terms are a small part of it.
        if terms.len() > self.term_count() as u64 / 8 {
            return terms.intersection(&self.terms_of_kind(is_wanted));
        }
        terms.filter(|term| is_wanted(self.kind(term)))
    }

    /// The terms whose kind passes the test.
    pub fn terms_of_kind(&self, is_wanted: impl Fn(Kind) -> bool) -> IdSet {
        let bits = |kinds: &[Kind]| {
            kinds.iter().rfold(0, |bits, &kind| bits << 1 | u8::from(is_wanted(kind)))
        };
        let of_layer = |layer: &Self| {
            IdSet::from_bits(layer.first, &Vec::from_iter(layer.arena.kinds.chunks(8).map(bits)))
        };
        IdSet::union_of(&Vec::from_iter(self.layers().map(of_layer)))
    }

    pub fn has_triple_terms(&self) -> bool {
        self.layers().any(|layer| !layer.triple_terms.is_empty())
    }

    /// The triple inside a triple term.
    #[inline]
    pub fn parts(&self, id: Id) -> Option<Triple> {
        let (arena, at) = self.home(id);
        arena.parts(at)
    }

    /// The digits of `rdf:_n`.
    pub fn membership_index(&self, id: Id) -> Option<&str> {
        kind::membership_index(self.text(id))
    }

    /// The datatype of a literal, if that IRI has an id.
    pub fn datatype(&self, id: Id) -> Option<Id> {
        match self.kind(id) {
            Kind::String => Some(vocab::STRING),
            Kind::LangString => Some(vocab::LANG_STRING),
            Kind::DirLangString => Some(vocab::DIR_LANG_STRING),
            Kind::Typed => self.find(canonical::split_literal(self.text(id)).1.strip_prefix("^^")?),
            _ => None,
        }
    }

    /// The term's canonical text. It is empty for a triple term: see [`Self::push_text`].
    #[inline]
    pub fn text(&self, id: Id) -> &str {
        let (arena, at) = self.home(id);
        arena.text(at)
    }

    /// Appends any term as canonical N-Triples.
    #[inline]
    pub fn push_text(&self, id: Id, out: &mut Vec<u8>) {
        match self.bytes(id) {
            [] => self.push_text_with(id, out, |id, out| out.extend(self.bytes(id))),
            text => out.extend_from_slice(text),
        }
    }

    /// Appends a term, leaving all but the brackets of triple terms to `push_atom`.
    pub fn push_text_with(
        &self,
        mut id: Id,
        out: &mut Vec<u8>,
        push_atom: impl Fn(Id, &mut Vec<u8>),
    ) {
        let mut depth = 0;
        // Triple terms nest only as objects.
        while let Some([subject, predicate, object]) = self.parts(id) {
            out.extend_from_slice(b"<<( ");
            for atom in [subject, predicate] {
                push_atom(atom, out);
                out.push(b' ');
            }
            (id, depth) = (object, depth + 1);
        }
        push_atom(id, out);
        (0..depth).for_each(|_| out.extend_from_slice(b" )>>"));
    }

    /// Any term as canonical N-Triples.
    pub fn to_string(&self, id: Id) -> String {
        let mut out = Vec::new();
        self.push_text(id, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vocabulary_has_its_constant_ids() {
        let dictionary = Dictionary::default();
        assert_eq!(dictionary.find(&format!("<{}range>", vocab::RDFS)), Some(vocab::RANGE));
        assert_eq!(dictionary.kind(vocab::FIRST_MEMBER), Kind::Membership);
    }

    #[test]
    fn swapped_labels_are_found_under_their_new_ids() {
        let mut dictionary = Dictionary::default();
        let [a, b] = ["_:a", "_:b"].map(|label| dictionary.intern(label).unwrap());
        dictionary.swap_labels(a, b);
        assert_eq!((dictionary.text(a), dictionary.find("_:b")), ("_:b", Some(a)));
        assert_eq!((dictionary.text(b), dictionary.find("_:a")), ("_:a", Some(b)));
    }

    #[test]
    fn forgotten_ids_are_given_out_again() {
        let mut dictionary = Dictionary::default();
        let [a, b, c] = ["_:a", "_:b", "_:c"].map(|label| dictionary.intern(label).unwrap());
        let [lost, kept] = [a, b].map(|id| dictionary.intern_triple_term([id, 0, id]).unwrap());
        dictionary.retain(&IdSet::from_sorted([b, kept]));
        assert_eq!(["_:a", "_:b"].map(|label| dictionary.find(label)), [None, Some(b)]);
        assert_eq!(
            ["1", "2", "3"].map(|n| dictionary.intern(&format!("_:{n}")).unwrap()),
            [a, c, lost]
        );
        assert_eq!((dictionary.parts(kept), dictionary.parts(lost)), (Some([b, 0, b]), None));
        assert_eq!((dictionary.text(b), dictionary.find_triple_term([a, 0, a])), ("_:b", None));
    }

    #[test]
    fn an_extension_has_the_terms_of_its_base() {
        let mut base = Dictionary::default();
        let old = base.intern("_:old").unwrap();
        let mut more = Dictionary::extending(base.into());
        assert_eq!(["_:new", "_:old"].map(|label| more.intern(label).unwrap()), [old + 1, old]);
        assert_eq!([old, old + 1].map(|id| more.text(id)), ["_:old", "_:new"]);
        assert!(more.terms_of_kind(|kind| kind == Kind::Blank).iter().eq([old, old + 1]));
    }

    #[test]
    fn there_is_room_for_all_ids_but_the_last() {
        let dictionary = Dictionary::default();
        let left = Id::MAX as usize - dictionary.term_count();
        assert_eq!(dictionary.check_room(left), Ok(()));
        assert_eq!(dictionary.check_room(left + 1), Err(DictionaryFull));
    }
}
