//! Terms and their ids.

mod absorb;
mod arena;
mod oxrdf_terms;
mod wave;

use hashbrown::{HashMap, HashTable};

use self::arena::Arena;
use crate::{Id, IdSet, Kind, Triple, batch, kind, spelling, vocab};

/// The look-up table is split by hash, so that threads can fill its shards side by side.
const SHARDS: usize = 64;

/// The dictionary holds 2³² − 1 terms, and has no id left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DictionaryFull;

/// Numbers terms densely, in order of first appearance, after those of [`vocab`].
#[derive(Clone)]
pub struct Dictionary {
    arena: Arena,
    shards: Vec<HashTable<Slot>>,
    /// A triple term is kept as three ids. As text, nested ones would take quadratic space.
    triple_terms: HashMap<Triple, Id>,
}

/// With part of the hash beside the id, a shard grows without reading any text.
#[derive(Clone, Copy, Default)]
struct Slot {
    id: Id,
    hash: u32,
}

impl Slot {
    fn table_hash(&self) -> u64 {
        u64::from(self.hash) << 32 | u64::from(self.hash)
    }
}

fn shard_of(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

impl Default for Dictionary {
    fn default() -> Self {
        let mut dictionary = Self {
            arena: Arena::default(),
            shards: vec![HashTable::new(); SHARDS],
            triple_terms: HashMap::new(),
        };
        for iri in vocab::IRIS {
            dictionary.insert(&format!("<{iri}>"));
        }
        dictionary
    }
}

impl Dictionary {
    /// The number of terms, which is also the next id.
    pub fn term_count(&self) -> usize {
        self.arena.len()
    }

    pub fn find(&self, spelling: &str) -> Option<Id> {
        let hash = batch::hash(spelling.as_bytes());
        let wanted = Slot { id: 0, hash: hash as u32 };
        let is_wanted = |slot: &Slot| self.arena.bytes(slot.id) == spelling.as_bytes();
        Some(self.shards[shard_of(hash)].find(wanted.table_hash(), is_wanted)?.id)
    }

    /// The term with this spelling, which must be shorter than 4 GiB.
    pub fn intern(&mut self, spelling: &str) -> Result<Id, DictionaryFull> {
        if let Some(id) = self.find(spelling) {
            return Ok(id);
        }
        self.check_room(1)?;
        Ok(self.insert(spelling))
    }

    fn insert(&mut self, spelling: &str) -> Id {
        let hash = batch::hash(spelling.as_bytes());
        let slot = Slot { id: self.arena.push(spelling), hash: hash as u32 };
        self.shards[shard_of(hash)].insert_unique(slot.table_hash(), slot, Slot::table_hash);
        slot.id
    }

    pub fn find_triple_term(&self, parts: Triple) -> Option<Id> {
        self.triple_terms.get(&parts).copied()
    }

    pub fn intern_triple_term(&mut self, parts: Triple) -> Result<Id, DictionaryFull> {
        if !self.triple_terms.contains_key(&parts) {
            self.check_room(1)?;
        }
        Ok(self.triple_term(parts))
    }

    fn triple_term(&mut self, parts: Triple) -> Id {
        *self.triple_terms.entry(parts).or_insert_with(|| self.arena.push_triple_term(parts))
    }

    fn check_room(&self, terms: usize) -> Result<(), DictionaryFull> {
        let fits = terms <= Id::MAX as usize - self.term_count();
        fits.then_some(()).ok_or(DictionaryFull)
    }

    /// Makes two blank nodes trade labels.
    pub fn swap_labels(&mut self, a: Id, b: Id) {
        let buckets = [a, b].map(|id| {
            let hash = batch::hash(self.arena.bytes(id));
            let (shard, wanted) = (shard_of(hash), Slot { id, hash: hash as u32 });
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
        self.arena.kinds[id as usize]
    }

    /// The terms whose kind passes the test.
    pub fn terms_of_kind(&self, is_wanted: impl Fn(Kind) -> bool) -> IdSet {
        let bits = |kinds: &[Kind]| {
            kinds.iter().rfold(0, |bits, &kind| bits << 1 | u8::from(is_wanted(kind)))
        };
        IdSet::from_bits(&Vec::from_iter(self.arena.kinds.chunks(8).map(bits)))
    }

    pub fn has_triple_terms(&self) -> bool {
        !self.triple_terms.is_empty()
    }

    /// The triple inside a triple term.
    #[inline]
    pub fn parts(&self, id: Id) -> Option<Triple> {
        self.arena.parts(id)
    }

    /// The digits of `rdf:_n`.
    pub fn membership_index(&self, id: Id) -> Option<&str> {
        kind::membership_index(self.spelling(id))
    }

    /// The datatype of a literal, if that IRI has an id.
    pub fn datatype(&self, id: Id) -> Option<Id> {
        match self.kind(id) {
            Kind::String => Some(vocab::STRING),
            Kind::LangString => Some(vocab::LANG_STRING),
            Kind::DirLangString => Some(vocab::DIR_LANG_STRING),
            Kind::Typed => {
                self.find(spelling::split_literal(self.spelling(id)).1.strip_prefix("^^")?)
            }
            _ => None,
        }
    }

    /// Empty for a triple term: see [`Self::spell`].
    #[inline]
    pub fn spelling(&self, id: Id) -> &str {
        self.arena.spelling(id)
    }

    /// As [`Self::spelling`] for each id, with the text brought into the cache.
    #[inline]
    pub fn fetch<'a>(&'a self, ids: &[Id], spellings: &mut Vec<&'a [u8]>) {
        spellings.clear();
        spellings.extend(ids.iter().map(|&id| self.arena.bytes(id)));
        arena::warm(spellings.iter().copied());
    }

    /// Appends any term as canonical N-Triples.
    #[inline]
    pub fn spell(&self, id: Id, out: &mut Vec<u8>) {
        match self.arena.bytes(id) {
            [] => self.spell_with(id, out, |id, out| out.extend(self.arena.bytes(id))),
            spelling => out.extend_from_slice(spelling),
        }
    }

    /// Appends a term, leaving all but the brackets of triple terms to `spell_atom`.
    pub fn spell_with(&self, mut id: Id, out: &mut Vec<u8>, spell_atom: impl Fn(Id, &mut Vec<u8>)) {
        let mut depth = 0;
        // Triple terms nest only as objects.
        while let Some([subject, predicate, object]) = self.parts(id) {
            out.extend_from_slice(b"<<( ");
            for atom in [subject, predicate] {
                spell_atom(atom, out);
                out.push(b' ');
            }
            (id, depth) = (object, depth + 1);
        }
        spell_atom(id, out);
        (0..depth).for_each(|_| out.extend_from_slice(b" )>>"));
    }

    /// Any term as canonical N-Triples.
    pub fn to_string(&self, id: Id) -> String {
        let mut out = Vec::new();
        self.spell(id, &mut out);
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
        assert_eq!((dictionary.spelling(a), dictionary.find("_:b")), ("_:b", Some(a)));
        assert_eq!((dictionary.spelling(b), dictionary.find("_:a")), ("_:a", Some(b)));
    }

    #[test]
    fn there_is_room_for_all_ids_but_the_last() {
        let dictionary = Dictionary::default();
        let left = Id::MAX as usize - dictionary.term_count();
        assert_eq!(dictionary.check_room(left), Ok(()));
        assert_eq!(dictionary.check_room(left + 1), Err(DictionaryFull));
    }
}
