//! The Expansion Algorithm: section 5.1 of *JSON-LD 1.1 Processing Algorithms and API*.

use std::rc::Rc;

use super::context::{Context, Definition, Relative, is_node_name};
use super::definition::{direction, string};
use super::dropped::{Dropped, Reason};
use super::item::{Content, Graph, Item, Name, Property};
use super::json::{Kind, Member, Value};
use super::object::{Expanded, Object};
use super::processing::{Contexts, Scope};
use super::stack::with_room;
use super::value::{self, json_literal, name, scalar};
use crate::Result;

pub struct Expander<'a> {
    pub contexts: Contexts<'a>,
    pub dropped: Dropped,
}

/// Where a value stands.
#[derive(Clone, Copy, Default)]
pub struct Position<'a> {
    /// The key that it is under, unless that is a keyword.
    key: Option<&'a str>,
    is_reverse_map: bool,
    /// A type-scoped context still holds in the values of a map.
    is_in_map: bool,
    /// An array in a list is a list.
    is_in_list: bool,
}

impl<'a> Position<'a> {
    fn under(key: &'a str) -> Self {
        Self { key: Some(key), ..Self::default() }
    }

    fn definition(self, context: &Context) -> Option<&Definition> {
        context.definition(self.key?).map(AsRef::as_ref)
    }
}

/// The contexts of an object's entries.
#[derive(Clone, Copy)]
struct Active<'a> {
    context: &'a Rc<Context>,
    /// Its types are expanded without the contexts that they bring.
    for_types: &'a Context,
}

impl Expander<'_> {
    pub fn expand(
        &mut self,
        context: &Rc<Context>,
        position: Position<'_>,
        value: Value<'_>,
    ) -> Result<Expanded> {
        match value.kind() {
            Kind::Null => Ok(Expanded::Nothing),
            Kind::Array => with_room(|| self.array(context, position, value)).map(Expanded::Many),
            Kind::Object => with_room(|| self.object(context, position, value)?.finish(value)),
            _ => {
                let context =
                    self.scoped(context, position.definition(context), Scope::Property)?;
                Ok(Expanded::One(scalar(&context, position.definition(&context), value)))
            }
        }
    }

    /// The items of a whole document. An object that has only a `@graph` stands for the default one.
    pub fn document(&mut self, root: Value<'_>) -> Result<Graph> {
        let context = self.contexts.initial.clone();
        if root.kind() != Kind::Object {
            return Ok(Graph::Written(context, root.share()));
        }
        let mut object = self.object(&context, Position::default(), root)?;
        self.dropped.has_asides |= object.has_only(&[]) && root.get("@context").is_some();
        if object.has_only(&["@graph"])
            && let Some(graph) = object.node.graph.take()
        {
            return Ok(graph);
        }
        Ok(Graph::Expanded(object.finish(root)?.into_items()))
    }

    /// `context`, with what a term brings with it.
    fn scoped(
        &mut self,
        context: &Rc<Context>,
        term: Option<&Definition>,
        scope: Scope,
    ) -> Result<Rc<Context>> {
        match term.and_then(|it| it.scoped.as_ref()) {
            Some(scoped) => self.contexts.apply(context, scoped.0.get(), scope),
            None => Ok(context.clone()),
        }
    }

    fn array(
        &mut self,
        context: &Rc<Context>,
        position: Position<'_>,
        array: Value<'_>,
    ) -> Result<Vec<Item>> {
        let is_list =
            position.is_in_list || position.definition(context).is_some_and(|it| it.container.list);
        let mut items = Vec::new();
        for value in array.items() {
            match self.expand(context, position, value)? {
                Expanded::Many(inner) if is_list => {
                    items.push(Item { at: value.span().start, content: Content::List(inner) });
                }
                expanded => expanded.append_to(&mut items),
            }
        }
        Ok(items)
    }

    fn object<'v>(
        &mut self,
        outer: &Rc<Context>,
        position: Position<'_>,
        whole: Value<'v>,
    ) -> Result<Object<'v>> {
        let keywords = || whole.members().map(|member| outer.keyword(&member.name));
        let is_new_node =
            || !keywords().any(|it| it == Some("@value")) && !keywords().eq([Some("@id")]);
        let context = outer
            .previous
            .as_ref()
            .filter(|_| !position.is_in_map && is_new_node())
            .unwrap_or(outer);
        let mut for_types = self.scoped(context, position.definition(outer), Scope::Property)?;
        for member in whole.members().filter(|member| member.name == "@context") {
            for_types = self.contexts.apply(&for_types, member.value, Scope::Embedded)?;
        }

        let mut scoped_types = Vec::new();
        for member in whole.members().filter(|it| for_types.keyword(&it.name) == Some("@type")) {
            for type_ in member.value.items().filter_map(Value::as_str) {
                let definition = for_types.definition(&type_).filter(|it| it.scoped.is_some());
                scoped_types.extend(definition.map(|it| ((member.name.clone(), type_), it)));
            }
        }
        scoped_types.sort_by(|a, b| a.0.cmp(&b.0));
        let mut context = for_types.clone();
        for (_, definition) in scoped_types {
            context = self.scoped(&context, Some(definition), Scope::Type)?;
        }

        let mut object = Object::default();
        self.entries(
            Active { context: &context, for_types: &for_types },
            position,
            whole,
            &mut object,
        )?;
        Ok(object)
    }

    fn entries<'v>(
        &mut self,
        active: Active<'_>,
        position: Position<'_>,
        whole: Value<'v>,
        object: &mut Object<'v>,
    ) -> Result<()> {
        for member in whole.members().filter(|member| member.name != "@context") {
            if let Some(keyword) = active.context.keyword(&member.name) {
                self.keyword(active, position, keyword, &member, object)?;
            } else if let Some(name) = self.property_name(active.context, &member.name, member.key)
            {
                object.node.properties.extend(self.property(active.context, name, &member)?);
            }
        }
        Ok(())
    }

    fn property_name(&mut self, context: &Context, key: &str, at: Value<'_>) -> Option<Name> {
        let name = name(context, key, at, Relative::Vocabulary);
        if context.definition(key).is_some_and(|it| it.iri.is_none()) {
            self.dropped.has_asides = true;
        } else if is_node_name(&name.text) {
            return Some(name);
        } else {
            self.dropped.add(Reason::UnmappedKey, key, at.json(), at.span());
        }
        None
    }

    fn keyword<'v>(
        &mut self,
        active: Active<'_>,
        position: Position<'_>,
        keyword: &'static str,
        member: &Member<'v>,
        object: &mut Object<'v>,
    ) -> Result<()> {
        let (context, value) = (active.context, member.value);
        if position.is_reverse_map {
            return Err(member
                .key
                .error(format!("@reverse holds properties, and cannot have {keyword}")));
        } else if keyword == "@nest" {
            return self.nest(active, member, object);
        } else if !object.keywords.contains(&keyword) {
            object.keywords.push(keyword);
        } else if !matches!(keyword, "@type" | "@included") {
            return Err(member.key.error(format!("this object has {keyword} twice")));
        }
        match keyword {
            "@id" => {
                object.node.id = Some(name(context, &string(value, "@id")?, value, Relative::Base))
            }
            "@type" => {
                object.has_array_of_types |= value.kind() == Kind::Array;
                for type_ in value.items() {
                    object.node.types.push(name(
                        active.for_types,
                        &string(type_, "@type")?,
                        type_,
                        Relative::Either,
                    ));
                }
            }
            "@graph" => object.node.graph = Some(Graph::Written(context.clone(), value.share())),
            "@included" => {
                let items = self.expand(context, Position::default(), value)?.into_items();
                if !items.iter().all(Item::is_node) {
                    return Err(value.error("@included takes nodes, and no values or lists"));
                }
                object.node.included.extend(items);
            }
            "@value" => object.value = Some(value),
            "@language" => object.language = Some(string(value, "@language")?.into()),
            "@direction" => object.direction = direction(value)?,
            "@index" => {
                string(value, "@index")?;
                self.dropped.has_asides = true;
            }
            "@list" => {
                let inside =
                    Position { key: position.key, is_in_list: true, ..Position::default() };
                object.list = Some(self.expand(context, inside, value)?.into_items());
            }
            "@set" => {
                let inside = Position { key: position.key, ..Position::default() };
                object.set = Some(self.expand(context, inside, value)?);
            }
            "@reverse" => object.node.properties.extend(self.reverse(context, value)?),
            _ => {
                object.keywords.pop();
                self.dropped.add(
                    Reason::UnmappedKey,
                    &member.name,
                    value.json(),
                    member.key.span(),
                );
            }
        }
        Ok(())
    }

    /// The entries of a nested object count as those of the object around it.
    fn nest<'v>(
        &mut self,
        active: Active<'_>,
        member: &Member<'v>,
        object: &mut Object<'v>,
    ) -> Result<()> {
        let position = Position::under(&member.name);
        let context =
            &self.scoped(active.context, position.definition(active.context), Scope::Property)?;
        for nested in member.value.items() {
            let has_value =
                || nested.members().any(|it| context.keyword(&it.name) == Some("@value"));
            if nested.kind() != Kind::Object || has_value() {
                return Err(nested.error("@nest takes objects of properties"));
            }
            with_room(|| self.entries(Active { context, ..active }, position, nested, object))?;
        }
        Ok(())
    }

    fn reverse(&mut self, context: &Rc<Context>, map: Value<'_>) -> Result<Vec<Property>> {
        if map.kind() != Kind::Object {
            return Err(map.error("@reverse takes an object of properties"));
        }
        let position = Position { is_reverse_map: true, ..Position::default() };
        let mut properties = with_room(|| self.object(context, position, map))?.node.properties;
        for property in &mut properties {
            property.is_reverse = !property.is_reverse;
            check_reverse(property, map)?;
        }
        Ok(properties)
    }

    fn property(
        &mut self,
        context: &Rc<Context>,
        name: Name,
        member: &Member<'_>,
    ) -> Result<Option<Property>> {
        let (position, value) = (Position::under(&member.name), member.value);
        let definition = position.definition(context);
        let container = definition.map(|it| it.container).unwrap_or_default();
        let is_map = value.kind() == Kind::Object;
        let expanded = match definition {
            Some(term) if term.type_.as_deref() == Some("@json") => {
                Expanded::One(json_literal(value))
            }
            Some(term) if is_map && container.language => {
                Expanded::Many(language_map(context, term, value)?)
            }
            Some(term) if is_map && (container.index || container.id || container.type_) => {
                Expanded::Many(self.map(context, term, member)?)
            }
            _ => self.expand(context, position, value)?,
        };
        let mut values = match expanded {
            Expanded::Nothing => return Ok(None),
            Expanded::One(list @ Item { content: Content::List(_), .. }) => vec![list],
            items if container.list => {
                vec![Item { at: value.span().start, content: Content::List(items.into_items()) }]
            }
            items => items.into_items(),
        };
        if container.graph && !container.id && !container.index {
            values = values.into_iter().map(Item::into_graph).collect();
        }
        let property =
            Property { name, is_reverse: definition.is_some_and(|it| it.is_reverse), values };
        check_reverse(&property, value)?;
        Ok(Some(property))
    }

    /// A map whose keys are the indexes, the IRIs or the types of its values.
    fn map(
        &mut self,
        context: &Rc<Context>,
        term: &Definition,
        map: &Member<'_>,
    ) -> Result<Vec<Item>> {
        let container = term.container;
        let outer = context.previous.as_ref().filter(|_| !container.index).unwrap_or(context);
        let position = Position { is_in_map: true, ..Position::under(&map.name) };
        let mut items = Vec::new();
        for entry in map.value.members() {
            let type_ = outer.definition(&entry.name).filter(|_| container.type_);
            let inner = self.scoped(outer, type_.map(AsRef::as_ref), Scope::Type)?;
            for mut item in with_room(|| self.array(&inner, position, entry.value))? {
                if container.graph && !item.is_graph() {
                    item = item.into_graph();
                }
                let says_something = !container.index || term.index.is_some();
                self.dropped.has_asides |= !says_something;
                if says_something && context.keyword(&entry.name) != Some("@none") {
                    self.add_key(context, term, &entry, &mut item)?;
                }
                items.push(item);
            }
        }
        Ok(items)
    }

    /// Gives an item of a map what its key says of it.
    fn add_key(
        &mut self,
        context: &Context,
        term: &Definition,
        entry: &Member<'_>,
        item: &mut Item,
    ) -> Result<()> {
        let Content::Node(node) = &mut item.content else {
            return Err(entry.value.error(
                "the keys of this map describe nodes, so it cannot hold a value or a list",
            ));
        };
        if let Some(index) = &term.index {
            let values =
                vec![scalar(context, Position::under(index).definition(context), entry.key)];
            let name = self.property_name(context, index, entry.key);
            node.properties.extend(name.map(|name| Property { name, is_reverse: false, values }));
        } else if term.container.type_ {
            node.types.push(name(context, &entry.name, entry.key, Relative::Either));
        } else {
            node.id.get_or_insert_with(|| name(context, &entry.name, entry.key, Relative::Base));
        }
        Ok(())
    }
}

fn check_reverse(property: &Property, at: Value<'_>) -> Result<()> {
    if property.is_reverse && !property.values.iter().all(Item::is_node) {
        return Err(at.error("a reverse property takes nodes, and no values or lists"));
    }
    Ok(())
}

fn language_map(context: &Context, term: &Definition, map: Value<'_>) -> Result<Vec<Item>> {
    let direction = value::direction(context, Some(term));
    let mut items = Vec::new();
    for entry in map.members() {
        let language =
            (context.keyword(&entry.name) != Some("@none")).then(|| Rc::from(entry.name));
        for text in entry.value.items().filter(|it| !it.is_null()) {
            string(text, "a language map")?;
            items.push(value::literal(text, None, language.clone(), direction));
        }
    }
    Ok(items)
}
