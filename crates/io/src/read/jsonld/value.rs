//! Value Expansion, section 5.3 of *JSON-LD 1.1 Processing Algorithms and API*, and value objects.

use std::rc::Rc;

use oxrdf::BaseDirection;
use oxrdf::vocab::xsd;
use rdfs_reasoner_store::vocab::RDF;

use super::context::{Context, Definition, Relative};
use super::item::{Content, Item, Literal, Name, Node};
use super::json::{Kind, Value};
use super::lexical;

/// A name that expands to nothing keeps its text, so that the warning can show it.
pub fn name(context: &Context, text: &str, at: Value<'_>, relative: Relative) -> Name {
    let expanded = context.expand(text, relative);
    let is_dropped_if_relative =
        context.has_null_base || expanded.as_ref().is_none_or(|it| it.starts_with('@'));
    Name {
        text: expanded.unwrap_or(text.into()).into(),
        at: at.span().start,
        is_dropped_if_relative,
    }
}

/// A string, a number or a boolean, as the value of a term.
pub fn scalar(context: &Context, definition: Option<&Definition>, value: Value<'_>) -> Item {
    let type_ = definition.and_then(|it| it.type_.as_ref());
    let relative = match type_.map(|it| &**it) {
        Some("@id") => Some(Relative::Base),
        Some("@vocab") => Some(Relative::Either),
        _ => None,
    };
    if let Some(relative) = relative
        && let Some(text) = value.as_str()
    {
        let id = Some(name(context, &text, value, relative));
        return Item::node(value.span().start, Node { id, ..Node::default() });
    }
    let datatype = type_.filter(|it| !it.starts_with('@')).cloned();
    let language = definition.and_then(|it| it.language.as_ref()).unwrap_or(&context.language);
    literal(value, datatype, language.clone(), direction(context, definition))
}

pub fn direction(context: &Context, definition: Option<&Definition>) -> Option<BaseDirection> {
    definition.and_then(|it| it.direction).unwrap_or(context.direction)
}

/// The language and the direction count only for a string without a datatype.
pub fn literal(
    value: Value<'_>,
    datatype: Option<Rc<str>>,
    language: Option<Rc<str>>,
    direction: Option<BaseDirection>,
) -> Item {
    let (lexical, own_datatype) = match value.kind() {
        Kind::Number => {
            match lexical::number(value.raw(), datatype.as_deref() == Some(xsd::DOUBLE.as_str())) {
                (lexical, true) => (lexical, Some(xsd::DOUBLE)),
                (lexical, false) => (lexical, Some(xsd::INTEGER)),
            }
        }
        Kind::Boolean => (value.raw().into(), Some(xsd::BOOLEAN)),
        _ => (value.as_str().unwrap_or_default().into(), None),
    };
    let datatype = datatype.or_else(|| own_datatype.map(|it| it.as_str().into()));
    let language = language.filter(|tag| datatype.is_none() && !tag.is_empty());
    let content = Content::Literal(Literal { lexical, datatype, language, direction });
    Item { at: value.span().start, content }
}

/// Any value as an `rdf:JSON` literal.
pub fn json_literal(value: Value<'_>) -> Item {
    let datatype = Some(format!("{RDF}JSON").into());
    let literal =
        Literal { lexical: lexical::canonical(value), datatype, language: None, direction: None };
    Item { at: value.span().start, content: Content::Literal(literal) }
}
