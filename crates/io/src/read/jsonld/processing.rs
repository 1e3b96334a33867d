//! Context Processing: section 4.1 of *JSON-LD 1.1 Processing Algorithms and API*.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::context::{Context, Relative, is_node_name};
use super::copies::Copies;
use super::definition::{Definer, boolean, direction, language, string};
use super::json::{Kind, Member, SharedValue, Value};
use super::stack::with_room;
use crate::iri::{self, Base};
use crate::limits::{self, MOST_NESTING};
use crate::read::options::Options;
use crate::{Error, ErrorKind, Prefixes, Result};

/// The keys of a context that are not terms.
const SETTINGS: [&str; 8] = [
    "@base",
    "@direction",
    "@import",
    "@language",
    "@propagate",
    "@protected",
    "@version",
    "@vocab",
];
/// How many remote contexts may each name the next.
const MOST_REMOTE: usize = 32;
/// The remembered contexts are all forgotten once they have this many terms together. The bound
/// grows with the largest context, so that a huge one is not processed again and again.
const MOST_REMEMBERED_TERMS: usize = 50_000;
/// The memory that a remembered context takes besides its terms, counted in terms.
const TERMS_PER_RESULT: usize = 8;

/// Why a context is applied.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scope {
    /// An object has it as its `@context`.
    Embedded,
    /// It comes with a property, and may define protected terms anew.
    Property,
    /// It comes with a type, and holds only in the object that has that type.
    Type,
}

/// Applies local contexts, and remembers the results, since objects and lines repeat theirs.
pub struct Contexts<'a> {
    pub initial: Rc<Context>,
    /// The terms that have been defined as prefixes.
    pub prefixes: Prefixes,
    copies: Copies<'a>,
    /// The results so far, by the active context, the scope and a hash of the local context.
    remembered: HashMap<(*const Context, Scope, u64), Remembered>,
    remembered_terms: usize,
    largest_terms: usize,
    /// The remote contexts that are being applied, the outermost first.
    remote: Vec<String>,
    /// How many scoped contexts, each inside the one before, are being checked for errors.
    checking: usize,
    /// The remote contexts that such checks have met. They may name each other in a cycle.
    checked: HashSet<String>,
}

struct Remembered {
    /// The key has this context's address, which no other may get while the entry exists.
    _active: Rc<Context>,
    local: SharedValue,
    result: Rc<Context>,
}

impl<'a> Contexts<'a> {
    pub fn new(base: Option<Base>, options: &'a Options) -> Self {
        let mut initial = Context::default();
        initial.base = base.map(Rc::new);
        Self {
            initial: Rc::new(initial),
            prefixes: Prefixes::default(),
            copies: Copies::new(&options.contexts),
            remembered: HashMap::new(),
            remembered_terms: 0,
            largest_terms: 0,
            remote: Vec::new(),
            checking: 0,
            checked: HashSet::new(),
        }
    }

    /// The context that results from applying `local` to `active`.
    pub fn apply(
        &mut self,
        active: &Rc<Context>,
        local: Value<'_>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        // What a check makes is incomplete, and a remote context cannot set the base.
        if self.checking > 0 || !self.remote.is_empty() {
            return self.process(active, local, scope);
        }
        // The ends tell nearly all contexts apart, and a large one need not be hashed at each use.
        let raw = local.raw().as_bytes();
        let ends = (raw.len(), &raw[..raw.len().min(256)], &raw[raw.len().saturating_sub(256)..]);
        let key = (Rc::as_ptr(active), scope, self.remembered.hasher().hash_one(ends));
        let is_same = |known: &&Remembered| {
            let known = known.local.get();
            known.is_written_as(local) && known.json().origin.copy == local.json().origin.copy
        };
        if let Some(known) = self.remembered.get(&key).filter(is_same) {
            return Ok(known.result.clone());
        }
        let result = self.process(active, local, scope)?;
        let terms = TERMS_PER_RESULT + result.terms_not_shared_with(active);
        self.largest_terms = self.largest_terms.max(terms);
        if self.remembered_terms > MOST_REMEMBERED_TERMS.max(16 * self.largest_terms) {
            self.remembered.clear();
            self.remembered_terms = 0;
        }
        // The parts of an array have been counted.
        self.remembered_terms += if local.kind() == Kind::Array { TERMS_PER_RESULT } else { terms };
        let known =
            Remembered { _active: active.clone(), local: local.share(), result: result.clone() };
        self.remembered.insert(key, known);
        Ok(result)
    }

    fn process(
        &mut self,
        active: &Rc<Context>,
        local: Value<'_>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        let propagate = local.get("@propagate").map(|it| boolean(it, "@propagate")).transpose()?;
        let propagates = propagate.unwrap_or(scope != Scope::Type);
        let mut result = match local.kind() {
            // Each part is remembered, so a large remote context in front of many different small
            // ones is processed once.
            Kind::Array => {
                let scope = if scope == Scope::Type { Scope::Embedded } else { scope };
                let mut result = active.clone();
                for part in local.items() {
                    if part.kind() == Kind::Array {
                        return Err(part.error("a list of contexts cannot hold another list"));
                    }
                    result = self.apply(&result, part, scope)?;
                }
                result
            }
            Kind::Null if scope != Scope::Property && active.has_protected_terms() => {
                return Err(local.error("a context with protected terms cannot be set to null"));
            }
            Kind::Null => self.initial.clone(),
            Kind::String => self.apply_remote(active, local, scope)?,
            Kind::Object => self.apply_object(active, local, scope)?,
            _ => return Err(local.error("a context is an object, a URL, null, or a list of those")),
        };
        if !propagates {
            Rc::make_mut(&mut result).previous =
                Some(active.previous.as_ref().unwrap_or(active).clone());
        }
        Ok(result)
    }

    fn apply_remote(
        &mut self,
        active: &Rc<Context>,
        name: Value<'_>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        let url = self.url(name)?;
        if self.checking > 0 && (self.remote.contains(&url) || !self.checked.insert(url.clone())) {
            return Ok(active.clone());
        }
        if self.remote.len() == MOST_REMOTE {
            let message = format!("contexts that name each other pass the limit of {MOST_REMOTE}");
            let error = Error::new(ErrorKind::Limit, message);
            return Err(name.locate(error.with_hint("look for a context that includes itself")));
        }
        let local = self.copies.get(&url).map_err(|error| name.locate(error))?;
        self.remote.push(url);
        let result = with_room(|| self.process(active, local.get(), scope));
        self.remote.pop();
        result
    }

    /// A reference to a context is relative to the document that it stands in.
    fn url(&self, name: Value<'_>) -> Result<String> {
        let reference = string(name, "a reference to a context")?;
        let own =
            name.json().origin.copy.as_ref().map(|(_, url)| url).filter(|it| iri::has_scheme(it));
        let own = own.map(|url| Base::parse_unchecked(url.clone()));
        Ok(match own.as_ref().or(self.initial.base.as_deref()) {
            Some(base) if !iri::has_scheme(&reference) => iri::join(base, &reference),
            _ => reference.into(),
        })
    }

    fn apply_object(
        &mut self,
        active: &Context,
        local: Value<'_>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        let imported = local.get("@import").map(|name| self.import(name)).transpose()?;
        let members = imported.iter().flat_map(|it| it.get().members()).chain(local.members());
        let (settings, terms): (Vec<_>, Vec<_>) =
            members.partition(|it| SETTINGS.contains(&&*it.name));
        let setting = |name| settings.iter().rfind(|it| it.name == name).map(|it| it.value);

        let mut context = active.clone();
        if let Some(version) = setting("@version").filter(|it| it.raw() != "1.1") {
            return Err(version.error("@version takes the number 1.1"));
        }
        if let Some(base) = setting("@base").filter(|_| self.remote.is_empty()) {
            set_base(&mut context, base)?;
        }
        if let Some(vocabulary) = setting("@vocab") {
            set_vocabulary(&mut context, vocabulary)?;
        }
        if let Some(value) = setting("@language") {
            context.language = language(value)?;
        }
        if let Some(value) = setting("@direction") {
            context.direction = direction(value)?;
        }
        let protects = setting("@protected").map(|it| boolean(it, "@protected")).transpose()?;
        let mut definer =
            Definer::new(&mut context, &terms, protects == Some(true), scope == Scope::Property);
        terms.iter().try_for_each(|term| definer.define(&term.name))?;
        drop(definer);
        context.compact();
        let context = Rc::new(context);
        terms.iter().try_for_each(|term| self.check_term(&context, term))?;
        Ok(context)
    }

    fn import(&mut self, name: Value<'_>) -> Result<SharedValue> {
        string(name, "@import")?;
        let imported = self.copies.get(&self.url(name)?).map_err(|error| name.locate(error))?;
        if imported.get().kind() != Kind::Object || imported.get().get("@import").is_some() {
            return Err(name.error("an imported context is one object, with no @import of its own"));
        }
        Ok(imported)
    }

    /// Keeps a new term's prefix. A fault in its scoped context is an error even if that is unused.
    fn check_term(&mut self, context: &Rc<Context>, term: &Member<'_>) -> Result<()> {
        let Some(definition) = context.definition(&term.name) else { return Ok(()) };
        if let Some(namespace) = definition.iri.as_ref().filter(|_| definition.is_prefix) {
            self.prefixes.declare(&term.name, namespace);
        }
        let Some(scoped) = &definition.scoped else { return Ok(()) };
        if self.checking == MOST_NESTING {
            return Err(term.value.locate(limits::too_deep()));
        }
        self.checking += 1;
        let checked = with_room(|| self.process(context, scoped.0.get(), Scope::Property));
        self.checking -= 1;
        checked.map(drop)
    }
}

fn set_base(context: &mut Context, value: Value<'_>) -> Result<()> {
    context.has_null_base = value.is_null();
    if value.is_null() {
        context.base = None;
        return Ok(());
    }
    let reference = string(value, "@base")?;
    let base = iri::resolve(&reference, context.base.as_deref()).map_err(|it| value.locate(it))?;
    context.base = Some(Rc::new(Base::parse_unchecked(base.into())));
    Ok(())
}

fn set_vocabulary(context: &mut Context, value: Value<'_>) -> Result<()> {
    if value.is_null() {
        context.vocabulary = None;
        return Ok(());
    }
    let name = string(value, "@vocab")?;
    context.vocabulary = Some(match context.expand(&name, Relative::Either) {
        Some(iri) if is_node_name(&iri) => iri.into(),
        // This fails, and names the setting that gives a base.
        Some(iri) if !iri.starts_with('@') => {
            iri::resolve(&iri, None).map_err(|it| value.locate(it))?.into()
        }
        _ => return Err(value.error("@vocab takes an IRI")),
    });
    Ok(())
}
