//! The active context, and IRI Expansion: section 5.2 of *JSON-LD 1.1 Processing Algorithms and API*.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::HashMap;
use oxrdf::BaseDirection;

use super::json::SharedValue;
use super::lexical;
use crate::iri::{self, Base};

const KEYWORDS: [&str; 23] = [
    "@base",
    "@container",
    "@context",
    "@direction",
    "@graph",
    "@id",
    "@import",
    "@included",
    "@index",
    "@json",
    "@language",
    "@list",
    "@nest",
    "@none",
    "@prefix",
    "@propagate",
    "@protected",
    "@reverse",
    "@set",
    "@type",
    "@value",
    "@version",
    "@vocab",
];

pub fn keyword(text: &str) -> Option<&'static str> {
    if text.starts_with('@') { KEYWORDS.into_iter().find(|it| *it == text) } else { None }
}

/// Such text is reserved for later versions, and is ignored unless it is a keyword.
pub fn looks_like_keyword(text: &str) -> bool {
    let letters = text.strip_prefix('@').unwrap_or_default();
    !letters.is_empty() && letters.bytes().all(|byte| byte.is_ascii_alphabetic())
}

/// Whether this is an absolute IRI, or the label of a blank node.
pub fn is_node_name(text: &str) -> bool {
    iri::has_scheme(text) || text.starts_with("_:")
}

/// The two parts of what may be a compact IRI.
pub fn split_prefix(text: &str) -> Option<(&str, &str)> {
    let (prefix, suffix) = text.split_once(':').filter(|(prefix, _)| !prefix.is_empty())?;
    (prefix != "_" && !suffix.starts_with("//")).then_some((prefix, suffix))
}

/// The definitions of some terms. `None` hides a definition in the layers below.
type Layer = HashMap<Box<str>, Option<Rc<Definition>>>;

/// The active context: the terms and the defaults that hold at some place in a document.
#[derive(Clone, Default)]
pub struct Context {
    /// The term definitions, of which those in later layers win. Layers let a small context share
    /// the terms of the large one that it extends, and not copy them.
    layers: Vec<Rc<Layer>>,
    protected_terms: usize,
    pub base: Option<Rc<Base>>,
    /// Whether the document has taken the base away, so that it means relative IRIs to be dropped.
    pub has_null_base: bool,
    pub vocabulary: Option<Rc<str>>,
    pub language: Option<Rc<str>>,
    pub direction: Option<BaseDirection>,
    /// What holds again in the next node, if this context does not propagate.
    pub previous: Option<Rc<Context>>,
}

/// What a context says about one term.
#[derive(Clone, Default, PartialEq)]
pub struct Definition {
    /// An IRI, a blank node's label or a keyword. `None` leaves the term out on purpose.
    pub iri: Option<String>,
    pub is_prefix: bool,
    pub is_protected: bool,
    pub is_reverse: bool,
    /// An IRI, `@id`, `@vocab`, `@json` or `@none`.
    pub type_: Option<Rc<str>>,
    pub container: Container,
    /// The term whose values the keys of an index map are.
    pub index: Option<String>,
    /// For this and the direction, `None` leaves the context's default, and `Some(None)` removes
    /// it.
    pub language: Option<Option<Rc<str>>>,
    pub direction: Option<Option<BaseDirection>>,
    pub nest: Option<String>,
    pub scoped: Option<Scoped>,
}

/// Which keywords a term's `@container` has.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Container {
    pub graph: bool,
    pub id: bool,
    pub index: bool,
    pub language: bool,
    pub list: bool,
    pub set: bool,
    pub type_: bool,
}

/// The context that a term brings with it.
#[derive(Clone)]
pub struct Scoped(pub SharedValue);

impl PartialEq for Scoped {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.0.get(), other.0.get());
        a.is_written_as(b) || lexical::canonical(a) == lexical::canonical(b)
    }
}

/// What a name that is no absolute IRI is taken relative to.
#[derive(Clone, Copy, PartialEq)]
pub enum Relative {
    /// The terms and `@vocab`, as a key is.
    Vocabulary,
    /// The base, as an `@id` is.
    Base,
    /// The first of those that applies, as a type is.
    Either,
}

impl Context {
    pub fn definition(&self, term: &str) -> Option<&Rc<Definition>> {
        self.layers.iter().rev().find_map(|layer| layer.get(term))?.as_ref()
    }

    /// A measure of the memory that it takes beyond that of `other`.
    pub fn terms_not_shared_with(&self, other: &Self) -> usize {
        let is_own = |layer: &&Rc<Layer>| !other.layers.iter().any(|it| Rc::ptr_eq(it, layer));
        self.layers.iter().filter(is_own).map(|layer| layer.len()).sum()
    }

    pub fn has_protected_terms(&self) -> bool {
        self.protected_terms > 0
    }

    /// Sets or removes a term's definition.
    pub fn define(&mut self, term: &str, definition: Option<Rc<Definition>>) {
        let count = |it: Option<&Rc<Definition>>| usize::from(it.is_some_and(|it| it.is_protected));
        self.protected_terms =
            self.protected_terms + count(definition.as_ref()) - count(self.definition(term));
        match self.layers.last_mut().and_then(Rc::get_mut) {
            Some(own) => drop(own.insert(term.into(), definition)),
            None => self.layers.push(Rc::new(Layer::from([(term.into(), definition)]))),
        }
    }

    /// Merges layers until each is less than half the one below, so that a look-up tries few.
    pub fn compact(&mut self) {
        while let [.., below, top] = &mut self.layers[..]
            && 2 * top.len() >= below.len()
        {
            Rc::make_mut(below).extend(top.iter().map(|(term, it)| (term.clone(), it.clone())));
            self.layers.pop();
        }
    }

    /// The keyword that a key is, or is an alias of.
    pub fn keyword(&self, key: &str) -> Option<&'static str> {
        keyword(key).or_else(|| keyword(self.definition(key)?.iri.as_deref()?))
    }

    /// Expands a term, a compact IRI or a relative IRI. The result is still relative if nothing
    /// applies, and is `None` for a name that is to be left out.
    pub fn expand<'a>(&'a self, name: &'a str, relative: Relative) -> Option<Cow<'a, str>> {
        if looks_like_keyword(name) {
            return keyword(name).map(Cow::from);
        }
        if let Some(definition) = self.definition(name)
            && (relative != Relative::Base || definition.iri.as_deref().and_then(keyword).is_some())
        {
            return definition.iri.as_deref().map(Cow::from);
        }
        if let Some((prefix, suffix)) = split_prefix(name)
            && let Some(Definition { iri: Some(namespace), is_prefix: true, .. }) =
                self.definition(prefix).map(AsRef::as_ref)
        {
            return Some([namespace, suffix].concat().into());
        }
        Some(match (&self.vocabulary, &self.base) {
            _ if is_node_name(name) => name.into(),
            (Some(vocabulary), _) if relative != Relative::Base => {
                [vocabulary, name].concat().into()
            }
            (_, Some(base)) if relative != Relative::Vocabulary => iri::join(base, name).into(),
            _ => name.into(),
        })
    }
}
