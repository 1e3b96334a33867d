//! The literal that an element with `property` gives.

use std::rc::Rc;

use oxrdf::{Literal, NamedNode};
use rdfs_reasoner_store::vocab::{RDF, XSD};
use rdfs_reasoner_values::Datatype;

use super::term::Term;
use super::tree::{Element, Host, Tree, Visit};
use crate::Result;
use crate::limits::{self, MOST_BYTES};
use crate::read::xml::canonical;

const VOID_ELEMENTS: &str = "area base br col embed hr img input link meta source track wbr";
const RAW_TEXT_ELEMENTS: &str = "iframe noembed noframes plaintext script style xmp";

/// The text that an element gives in an attribute, in place of its content.
pub fn stated(element: &Element, host: Host) -> Option<&str> {
    element
        .attribute("content")
        .or(element.attribute("datetime").filter(|_| host != Host::XhtmlRdfa))
}

pub fn literal(
    tree: &Tree,
    node: usize,
    element: &Element,
    datatype: Option<&str>,
    language: Option<&str>,
) -> Result<Term> {
    let text = match (datatype.and_then(|it| it.strip_prefix(RDF)), stated(element, tree.host)) {
        (Some("XMLLiteral"), _) => inner_xml(tree, node),
        (Some("HTML"), None) => inner_html(tree, node),
        (_, Some(text)) => text.into(),
        (_, None) => tree.text(node),
    };
    if text.len() > MOST_BYTES {
        return Err(limits::too_long("literal").on_line(element.line));
    }
    let is_time = tree.host != Host::XhtmlRdfa
        && (element.is("time") || element.attribute("datetime").is_some())
        && element.attribute("content").or(element.attribute("datatype")).is_none();
    let of_time = if is_time { time_datatype(&text) } else { None };
    Ok(Term::Literal(Rc::new(match (datatype.or(of_time.as_deref()), language) {
        (Some(iri), _) => Literal::new_typed_literal(text, NamedNode::new_unchecked(iri)),
        (None, Some(tag)) => Literal::new_language_tagged_literal_unchecked(text, tag),
        (None, None) => Literal::new_simple_literal(text),
    })))
}

/// The datatype of dates, times or durations that has this lexical form.
fn time_datatype(text: &str) -> Option<String> {
    let names = ["dateTime", "date", "time", "duration", "gYearMonth", "gYear"];
    let mut iris = names.into_iter().map(|name| [XSD, name].concat());
    iris.find(|iri| Datatype::named(iri).is_some_and(|datatype| datatype.value(text).is_some()))
}

fn inner_xml(tree: &Tree, node: usize) -> String {
    let mut writer = canonical::Writer::default();
    for visit in tree.walk(node) {
        match visit {
            Visit::Start(_, element) => writer.start(&element.tag),
            Visit::End(_) => writer.end(),
            Visit::Text(text) => writer.text(text),
            Visit::Aside(markup) => writer.out.push_str(markup),
        }
    }
    writer.out
}

/// As HTML's algorithm for serializing fragments has it.
fn inner_html(tree: &Tree, node: usize) -> String {
    let is_among = |element: &Element, names: &str| names.split(' ').any(|name| element.is(name));
    let escaped = |text: &str| {
        text.replace('&', "&amp;")
            .replace('\u{A0}', "&nbsp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
    };
    let mut out = String::new();
    let mut is_raw = false;
    for visit in tree.walk(node) {
        match visit {
            Visit::Start(_, element) => {
                out.extend(["<", &element.tag.name.written]);
                for (name, value) in &element.tag.attributes {
                    out.extend([
                        " ",
                        &name.written,
                        "=\"",
                        &escaped(value).replace('"', "&quot;"),
                        "\"",
                    ]);
                }
                out.push('>');
                is_raw = is_among(element, RAW_TEXT_ELEMENTS);
            }
            Visit::End(element) => {
                if !is_among(element, VOID_ELEMENTS) {
                    out.extend(["</", &element.tag.name.written, ">"]);
                }
                is_raw = false;
            }
            Visit::Text(text) if !is_raw => out.push_str(&escaped(text)),
            Visit::Text(markup) | Visit::Aside(markup) => out.push_str(markup),
        }
    }
    out
}
