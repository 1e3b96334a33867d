//! The prefixes that the input declares, kept so that output and messages can use them.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;
use rdfs_reasoner_store::vocab::STANDARD_PREFIXES;

use crate::{iri, names};

const MOST_LISTED: usize = 12;

/// The name of a prefix, where it is compared for each term.
///
/// The commonest name is the empty one. An empty `String`, like the literal `""`, points to no
/// memory, and with AVX-512 glibc takes many times as long to compare such a string as any other.
/// An `Arc` always points to memory, and so does an empty slice of the input.
pub(crate) type PrefixName = Arc<str>;

/// The prefixes that the input declares. The first use of a name, or of a namespace, stands.
#[derive(Clone, Debug, Default)]
pub struct Prefixes {
    /// The namespace of each name.
    namespaces: BTreeMap<String, String>,
    /// The first name of each namespace.
    names: HashMap<String, PrefixName>,
    /// The length and the last byte of each namespace, ascending, so that a look-up tries only those.
    endings: Vec<(usize, Option<u8>)>,
    /// The names in the order of their declarations.
    order: Vec<String>,
    /// For a name that was declared again, the first other namespace. It is `None` for a name that
    /// the caller has chosen.
    rivals: BTreeMap<String, Option<String>>,
}

impl Prefixes {
    /// Adds a prefix, unless its name is taken or Turtle could not declare it.
    pub fn declare(&mut self, name: &str, namespace: &str) {
        if let Some(known) = self.namespaces.get(name) {
            if known != namespace && !self.rivals.contains_key(name) {
                self.rivals.insert(name.into(), Some(namespace.into()));
            }
            return;
        }
        if !names::is_prefix(name) || !iri::has_scheme(namespace) {
            return;
        }
        self.namespaces.insert(name.into(), namespace.into());
        self.names.entry_ref(namespace).or_insert_with(|| name.into());
        self.order.push(name.into());
        let ending = (namespace.len(), namespace.bytes().last());
        if let Err(at) = self.endings.binary_search(&ending) {
            self.endings.insert(at, ending);
        }
    }

    pub fn extend(&mut self, other: &Self) {
        for name in &other.order {
            self.declare(name, &other.namespaces[name]);
            other.rival(name).into_iter().for_each(|rival| self.declare(name, rival));
        }
    }

    /// As [`Self::declare`], for a prefix that is meant to win over those of the input.
    pub fn choose(&mut self, name: &str, namespace: &str) {
        self.declare(name, namespace);
        if self.namespace(name) == Some(namespace) {
            self.rivals.insert(name.into(), None);
        }
    }

    pub fn namespace(&self, name: &str) -> Option<&str> {
        self.namespaces.get(name).map(String::as_str)
    }

    /// Another namespace that the input gives this name, and that does not count.
    pub fn rival(&self, name: &str) -> Option<&str> {
        self.rivals.get(name)?.as_deref()
    }

    /// These, and `rdf:`, `rdfs:`, `xsd:` and `owl:` where the names are free.
    pub fn with_standard(mut self) -> Self {
        for (name, namespace) in &STANDARD_PREFIXES {
            if self.namespace(name).is_none() {
                self.declare(name, namespace);
            }
        }
        self
    }

    /// Each name with its namespace, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// The first few names, for a message.
    pub fn listed(&self) -> String {
        let mut words =
            Vec::from_iter(self.order.iter().take(MOST_LISTED).map(|it| format!("{it}:")));
        let more = self.order.len() - words.len();
        if more > 0 {
            words.push(format!("and {more} more"));
        }
        words.join(" ")
    }

    pub fn name_of(&self, namespace: &str) -> Option<&str> {
        self.names.get(namespace).map(Arc::as_ref)
    }

    /// The prefix and local name of `iri`, under the longest namespace that Turtle allows.
    pub fn abbreviate<'a>(&self, iri: &'a str) -> Option<(&str, &'a str)> {
        self.endings.iter().rev().find_map(|&(length, last)| {
            let (namespace, local) =
                iri.split_at_checked(length).filter(|(it, _)| it.bytes().last() == last)?;
            Some((self.name_of(namespace)?, local)).filter(|_| names::is_local_name(local))
        })
    }
}
