//! The entries of one JSON object as they are expanded, and what they turn out to be.

use std::rc::Rc;

use oxrdf::BaseDirection;

use super::item::{Content, Item, Node};
use super::json::{Kind, Value};
use super::value::{json_literal, literal};
use crate::{Result, iri};

/// What a JSON value expands to. One item differs from an array of one only under a list.
pub enum Expanded {
    Nothing,
    One(Item),
    Many(Vec<Item>),
}

impl Expanded {
    pub fn append_to(self, items: &mut Vec<Item>) {
        match self {
            Self::Nothing => {}
            Self::One(item) => items.push(item),
            Self::Many(more) => items.extend(more),
        }
    }

    pub fn into_items(self) -> Vec<Item> {
        match self {
            Self::Nothing => Vec::new(),
            Self::One(item) => vec![item],
            Self::Many(items) => items,
        }
    }
}

#[derive(Default)]
pub struct Object<'a> {
    pub node: Node,
    /// The keywords that it has had.
    pub keywords: Vec<&'static str>,
    pub has_array_of_types: bool,
    pub value: Option<Value<'a>>,
    pub language: Option<Rc<str>>,
    pub direction: Option<BaseDirection>,
    pub list: Option<Vec<Item>>,
    pub set: Option<Expanded>,
}

impl Object<'_> {
    /// Whether it has no property, and no keyword but these.
    pub fn has_only(&self, keywords: &[&str]) -> bool {
        self.node.properties.is_empty() && self.keywords.iter().all(|it| keywords.contains(it))
    }

    /// Takes steps 15 to 18 of the Expansion Algorithm. `whole` is the JSON object.
    pub fn finish(mut self, whole: Value<'_>) -> Result<Expanded> {
        let at = whole.span().start;
        if let Some(value) = self.value {
            return self.into_literal(value, whole);
        }
        let has_more = |keyword| !self.has_only(&[keyword, "@index"]);
        if self.list.is_some() && has_more("@list") || self.set.is_some() && has_more("@set") {
            return Err(whole.error("an object with @list or @set can have only an @index besides"));
        }
        self.node.has_description = !self.has_only(&["@graph", "@id", "@index"]);
        Ok(match (self.list.take(), self.set.take()) {
            (Some(items), _) => Expanded::One(Item { at, content: Content::List(items) }),
            (_, Some(expanded)) => expanded,
            _ if self.language.is_some() && self.has_only(&["@language"]) => Expanded::Nothing,
            _ => Expanded::One(Item::node(at, self.node)),
        })
    }

    fn into_literal(self, value: Value<'_>, whole: Value<'_>) -> Result<Expanded> {
        if !self.has_only(&["@value", "@index", "@type"])
            && !self.has_only(&["@value", "@index", "@language", "@direction"])
        {
            let message = "an object with @value can have a @type, or a @language and a @direction, and no property";
            return Err(whole.error(message));
        }
        let datatype = self.node.types.first().map(|it| it.text.as_str());
        let item = match (value.kind(), datatype) {
            (_, Some("@json")) if !self.has_array_of_types => json_literal(value),
            (Kind::Null, _) => return Ok(Expanded::Nothing),
            (Kind::Array | Kind::Object, _) => {
                return Err(value.error(
                    "@value takes a string, a number or a boolean, unless its @type is @json",
                ));
            }
            (Kind::Number | Kind::Boolean, _) if self.language.is_some() => {
                return Err(value.error("only a string can have a @language"));
            }
            _ if self.has_array_of_types
                || self.node.types.len() > 1
                || !datatype.is_none_or(iri::has_scheme) =>
            {
                return Err(whole.error("the @type of a @value is one absolute IRI"));
            }
            _ => literal(value, datatype.map(Rc::from), self.language, self.direction),
        };
        Ok(Expanded::One(item))
    }
}
