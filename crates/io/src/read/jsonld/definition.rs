//! Create Term Definition: section 4.2 of *JSON-LD 1.1 Processing Algorithms and API*.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::HashMap;
use oxrdf::BaseDirection;

use super::context::{
    Container, Context, Definition, Relative, Scoped, is_node_name, keyword, looks_like_keyword,
    split_prefix,
};
use super::json::{Kind, Member, Value};
use super::stack::with_room;
use crate::{Error, ErrorKind, Result, iri};

/// How many terms may each wait for the definition of the next.
const MOST_DEPENDENCIES: usize = 10_000;
const ENTRIES: [&str; 11] = [
    "@container",
    "@context",
    "@direction",
    "@id",
    "@index",
    "@language",
    "@nest",
    "@prefix",
    "@protected",
    "@reverse",
    "@type",
];

/// Defines the terms of one local context, each after those that it uses.
pub struct Definer<'a> {
    context: &'a mut Context,
    terms: HashMap<&'a str, (Value<'a>, Progress)>,
    /// Whether a term is protected unless its definition says otherwise.
    protects: bool,
    /// Whether protected terms may be defined anew, as in a property's scoped context.
    may_override: bool,
    /// How many definitions are waiting for the current one.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

impl<'a> Definer<'a> {
    /// `protects` is the context's `@protected`. Of two members with one name, the later counts.
    pub fn new(
        context: &'a mut Context,
        members: &'a [Member<'a>],
        protects: bool,
        may_override: bool,
    ) -> Self {
        let terms = members.iter().map(|it| (&*it.name, (it.value, Progress::Waiting))).collect();
        Self { context, terms, protects, may_override, depth: 0 }
    }

    /// Does nothing if the local context has no such term, or has defined it already.
    pub fn define(&mut self, term: &str) -> Result<()> {
        let Some((value, progress)) = self.terms.get_mut(term) else { return Ok(()) };
        let value = *value;
        match std::mem::replace(progress, Progress::Started) {
            Progress::Done => {}
            Progress::Started => {
                return Err(value.error(format!("the term `{term}` is defined by itself")));
            }
            Progress::Waiting if self.depth == MOST_DEPENDENCIES => {
                let message = "terms that are defined by each other pass the limit of 10,000";
                return Err(value.locate(
                    Error::new(ErrorKind::Limit, message).with_hint("write their IRIs in full"),
                ));
            }
            Progress::Waiting => {
                self.depth += 1;
                with_room(|| self.replace(term, value))?;
                self.depth -= 1;
            }
        }
        self.finish(term);
        Ok(())
    }

    fn finish(&mut self, term: &str) {
        if let Some((_, progress)) = self.terms.get_mut(term) {
            *progress = Progress::Done;
        }
    }

    fn replace(&mut self, term: &str, value: Value<'_>) -> Result<()> {
        let is_about_type = |member: Member<'_>| {
            member.name == "@protected"
                || member.name == "@container" && member.value.raw() == "\"@set\""
        };
        if term.is_empty() {
            return Err(value.error("a term cannot be empty"));
        } else if term == "@type"
            && value.members().next().is_some()
            && value.members().all(is_about_type)
        {
            // This says only how types are to be written.
        } else if keyword(term).is_some() {
            return Err(value.error(format!("the keyword {term} cannot be defined")));
        } else if looks_like_keyword(term) {
            return Ok(());
        }
        let previous = self.context.definition(term).cloned();
        if previous.is_some() {
            self.context.define(term, None);
        }
        let mut definition = self.read(term, value)?.map(Rc::new);
        if let Some(previous) = previous.filter(|it| it.is_protected && !self.may_override) {
            let protected =
                definition.map(|it| Definition { is_protected: true, ..Definition::clone(&it) });
            if protected.as_ref() != Some(&previous) {
                return Err(value.error(format!(
                    "the term `{term}` is protected, and cannot be defined otherwise"
                )));
            }
            definition = Some(previous);
        }
        self.context.define(term, definition);
        Ok(())
    }

    /// `None` for a definition that is to be ignored.
    fn read(&mut self, term: &str, value: Value<'_>) -> Result<Option<Definition>> {
        let is_simple = value.kind() == Kind::String;
        let id = match value.kind() {
            Kind::Null | Kind::String => Some(value),
            Kind::Object => value.get("@id"),
            _ => return Err(value.error("a term is defined by a string, an object or null")),
        };
        if let Some(other) = value.members().find(|member| !ENTRIES.contains(&&*member.name)) {
            return Err(other
                .key
                .error(format!("a term's definition cannot have `{}`", other.name)));
        }
        let mut definition = Definition {
            is_protected: value
                .get("@protected")
                .map_or(Ok(self.protects), |it| boolean(it, "@protected"))?,
            type_: value.get("@type").map(|it| self.type_mapping(it)).transpose()?,
            scoped: value.get("@context").map(|it| Scoped(it.share())),
            ..Definition::default()
        };
        let reverse = value.get("@reverse");
        let target = reverse.or(id.filter(|id| id.as_str().as_deref() != Some(term)));
        if let Some(reverse) = reverse {
            if id.is_some() || value.get("@nest").is_some() {
                return Err(value.error("a term with @reverse cannot have @id or @nest"));
            }
            string(reverse, "@reverse")?;
            definition.is_reverse = true;
        }
        match target {
            None => definition.iri = Some(self.iri_from_name(term, value)?),
            Some(null) if null.is_null() => {}
            Some(target) => {
                let name = string(target, "@id")?;
                if looks_like_keyword(&name) && (keyword(&name).is_none() || reverse.is_some()) {
                    return Ok(None);
                }
                let iri = self.iri_from_target(term, &name, target, reverse.is_some())?;
                let is_namespace =
                    iri.ends_with([':', '/', '?', '#', '[', ']', '@']) || iri.starts_with("_:");
                definition.is_prefix = is_simple && is_namespace && !term.contains([':', '/']);
                definition.iri = Some(iri);
            }
        }
        self.read_container(value, &mut definition)?;
        read_other_entries(term, value, &mut definition)?;
        Ok(Some(definition))
    }

    /// Expands a name as a key is, once the terms that it uses are defined.
    fn expand(&mut self, name: &str) -> Result<Option<String>> {
        if !looks_like_keyword(name) {
            self.define(name)?;
        }
        if let Some((prefix, _)) =
            split_prefix(name).filter(|_| self.context.definition(name).is_none())
        {
            self.define(prefix)?;
        }
        Ok(self.context.expand(name, Relative::Vocabulary).map(Cow::into_owned))
    }

    fn type_mapping(&mut self, value: Value<'_>) -> Result<Rc<str>> {
        match self.expand(&string(value, "@type")?)? {
            Some(it)
                if matches!(&*it, "@id" | "@json" | "@none" | "@vocab") || iri::has_scheme(&it) =>
            {
                Ok(it.into())
            }
            _ => Err(value.error("a term's @type is an absolute IRI, @id, @vocab, @json or @none")),
        }
    }

    fn iri_from_target(
        &mut self,
        term: &str,
        name: &str,
        at: Value<'_>,
        is_reverse: bool,
    ) -> Result<String> {
        let is_allowed =
            |iri: &String| is_node_name(iri) || keyword(iri).is_some_and(|it| it != "@context");
        let Some(iri) = self.expand(name)?.filter(is_allowed) else {
            return Err(at.error(format!(
                "the term `{term}` must stand for an absolute IRI, and `{name}` is none"
            )));
        };
        let looks_like_iri = term.contains('/') || term.trim_matches(':').contains(':');
        if looks_like_iri && !is_reverse {
            self.finish(term);
            if self.expand(term)?.as_ref() != Some(&iri) {
                return Err(at.error(format!(
                    "the term `{term}` is an IRI itself, and cannot stand for another"
                )));
            }
        }
        Ok(iri)
    }

    /// The IRI of a term that has no `@id` other than its own name.
    fn iri_from_name(&mut self, term: &str, at: Value<'_>) -> Result<String> {
        if let Some((prefix, suffix)) = split_prefix(term) {
            self.define(prefix)?;
            if let Some(namespace) =
                self.context.definition(prefix).and_then(|it| it.iri.as_deref())
            {
                return Ok([namespace, suffix].concat());
            }
        }
        match &self.context.vocabulary {
            _ if term == "@type" || term.find(':').is_some_and(|at| at > 0) => Ok(term.into()),
            Some(vocabulary) => Ok([vocabulary, term].concat()),
            None => {
                Err(at
                    .error(format!("the term `{term}` has no @id, and the context has no @vocab")))
            }
        }
    }

    fn read_container(&mut self, value: Value<'_>, definition: &mut Definition) -> Result<()> {
        if let Some(written) = value.get("@container").filter(|it| !it.is_null()) {
            let container = container(written)
                .ok_or_else(|| written.error("JSON-LD has no such @container"))?;
            let only_set_or_index =
                Container { set: container.set, index: container.index, ..Container::default() };
            if definition.is_reverse && container != only_set_or_index {
                return Err(written.error("the @container of a reverse term is @set or @index"));
            }
            if container.type_
                && !matches!(&**definition.type_.get_or_insert("@id".into()), "@id" | "@vocab")
            {
                return Err(
                    written.error("a term whose @container is @type has the @type @id or @vocab")
                );
            }
            definition.container = container;
        }
        if let Some(index) = value.get("@index") {
            let name = string(index, "@index")?;
            if !definition.container.index
                || !self.expand(&name)?.is_some_and(|it| iri::has_scheme(&it))
            {
                return Err(index
                    .error("a term's @index names a property, and needs the @container @index"));
            }
            definition.index = Some(name.into());
        }
        Ok(())
    }
}

fn read_other_entries(term: &str, value: Value<'_>, definition: &mut Definition) -> Result<()> {
    if value.get("@type").is_none() {
        definition.language = value.get("@language").map(language).transpose()?;
        definition.direction = value.get("@direction").map(direction).transpose()?;
    }
    if let Some(nest) = value.get("@nest") {
        let name = string(nest, "@nest")?;
        if keyword(&name).is_some_and(|it| it != "@nest") {
            return Err(nest.error("a term's @nest is another term, or @nest"));
        }
        definition.nest = Some(name.into());
    }
    if let Some(prefix) = value.get("@prefix") {
        definition.is_prefix = boolean(prefix, "@prefix")?;
        let is_keyword = definition.iri.as_deref().and_then(keyword).is_some();
        if term.contains([':', '/']) || definition.is_prefix && is_keyword {
            return Err(prefix.error(format!("the term `{term}` cannot be a prefix")));
        }
    }
    Ok(())
}

/// Reads a `@container`. It is `None` for a combination of keywords that JSON-LD does not allow.
fn container(value: Value<'_>) -> Option<Container> {
    let mut container = Container::default();
    for item in value.items() {
        let flag = match &*item.as_str()? {
            "@graph" => &mut container.graph,
            "@id" => &mut container.id,
            "@index" => &mut container.index,
            "@language" => &mut container.language,
            "@list" => &mut container.list,
            "@set" => &mut container.set,
            "@type" => &mut container.type_,
            _ => return None,
        };
        *flag = true;
    }
    let Container { graph, id, index, language, list, set, type_ } = container;
    let kinds_of_map = [id, index, language, type_].into_iter().filter(|&it| it).count();
    let is_valid = match (list, graph) {
        (true, _) => kinds_of_map == 0 && !graph && !set,
        (_, true) => kinds_of_map <= 1 && !language && !type_,
        _ => kinds_of_map == 1 || kinds_of_map == 0 && set,
    };
    is_valid.then_some(container)
}

pub fn string<'a>(value: Value<'a>, key: &str) -> Result<Cow<'a, str>> {
    value.as_str().ok_or_else(|| value.error(format!("{key} takes a string")))
}

pub fn boolean(value: Value<'_>, key: &str) -> Result<bool> {
    value.as_bool().ok_or_else(|| value.error(format!("{key} takes true or false")))
}

pub fn language(value: Value<'_>) -> Result<Option<Rc<str>>> {
    if value.is_null() { Ok(None) } else { Ok(Some(string(value, "@language")?.into())) }
}

pub fn direction(value: Value<'_>) -> Result<Option<BaseDirection>> {
    match value.as_str().as_deref() {
        _ if value.is_null() => Ok(None),
        Some("ltr") => Ok(Some(BaseDirection::Ltr)),
        Some("rtl") => Ok(Some(BaseDirection::Rtl)),
        _ => Err(value.error("@direction takes \"ltr\" or \"rtl\"")),
    }
}
