//! What functions need besides their arguments.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use hashbrown::HashMap;
use rdfs_reasoner_store::Dictionary;
use rdfs_reasoner_store::iri::Base;
use rdfs_reasoner_values::arithmetic::{Decimal, Duration, Instant};

use crate::error::Failure;
use crate::regex::Regex;

/// Patterns that come from the data are forgotten once their weights add up to this.
const MOST_REGEX_WEIGHT: usize = 250_000;
/// What even the shortest pattern counts as.
const LEAST_REGEX_WEIGHT: usize = 50;

type Regexes = HashMap<(String, String), Result<Arc<Regex>, Failure>>;

/// The base IRI, the time, new blank nodes and compiled regular expressions. All threads of a query
/// share one.
pub struct Environment<'a> {
    pub dictionary: &'a Dictionary,
    pub base: Option<Base>,
    start: SystemTime,
    blank_nodes: AtomicU64,
    /// The cache of compiled patterns, and the sum of their weights.
    regexes: Mutex<(Regexes, usize)>,
}

impl<'a> Environment<'a> {
    pub fn new(dictionary: &'a Dictionary, base: Option<&str>) -> Self {
        Self {
            dictionary,
            base: base.map(|base| Base::parse_unchecked(base.into())),
            start: SystemTime::now(),
            blank_nodes: AtomicU64::new(0),
            regexes: Mutex::default(),
        }
    }

    /// When the query started.
    pub fn now(&self) -> Option<Instant> {
        let elapsed = self.start.duration_since(UNIX_EPOCH).ok()?;
        let seconds = format!("{}.{:06}", elapsed.as_secs(), elapsed.subsec_micros());
        Instant::unix_epoch().add(&Duration::of_seconds(Decimal::parse(&seconds)?))
    }

    /// The label of a blank node that is neither in the data nor was made before.
    pub fn new_label(&self) -> String {
        loop {
            let label = format!("q{}", self.blank_nodes.fetch_add(1, Relaxed));
            if self.dictionary.find(&format!("_:{label}")).is_none() {
                return label;
            }
        }
    }

    /// Compiles a regular expression, or takes it from the cache.
    pub fn regex(&self, pattern: &str, flags: &str) -> Result<Arc<Regex>, Failure> {
        let key = (pattern.to_owned(), flags.to_owned());
        let regexes = || self.regexes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = regexes().0.get(&key) {
            return known.clone();
        }
        let regex = Regex::new(pattern, flags).map(Arc::new);
        let (regexes, weight) = &mut *regexes();
        if *weight >= MOST_REGEX_WEIGHT {
            (*regexes, *weight) = Default::default();
        }
        *weight = weight
            .saturating_add(regex.as_ref().map_or(0, |it| it.weight()).max(LEAST_REGEX_WEIGHT));
        regexes.insert(key, regex.clone());
        regex
    }
}
