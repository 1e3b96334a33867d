//! The content of a `parseType="Literal"` element, as exclusive canonical XML with comments.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;

use super::events::{Element, Event, Events};
use crate::Result;
use crate::limits::{self, MOST_BYTES};
use crate::xml::{push_attribute, push_text};

/// Reads up to and with the end of the element that is open.
pub(super) fn read(events: &mut Events<'_>) -> Result<String> {
    let mut out = String::new();
    // Each open element's name and the prefixes it declared, and what those now stand for.
    let mut open: Vec<(String, Vec<String>)> = Vec::new();
    let mut declared: HashMap<String, Vec<Rc<str>>> = HashMap::new();
    while let Some(event) = events.next()? {
        match event {
            Event::Start(element) => open.push(start_tag(element, &mut declared, &mut out)),
            Event::End => {
                let Some((name, prefixes)) = open.pop() else { break };
                out.extend(["</", &name, ">"]);
                for prefix in &prefixes {
                    declared.get_mut(prefix).and_then(Vec::pop);
                }
            }
            Event::Text(text) => push_text(&mut out, &text),
            Event::Aside(markup) => out.push_str(&markup),
        }
        if out.len() > MOST_BYTES {
            return Err(limits::too_long("XML literal"));
        }
    }
    Ok(out)
}

/// Declares just the namespaces that the element uses and no element around it has declared.
fn start_tag(
    Element { name, mut attributes }: Element,
    declared: &mut HashMap<String, Vec<Rc<str>>>,
    out: &mut String,
) -> (String, Vec<String>) {
    attributes.sort_by(|(a, _), (b, _)| (&a.namespace, a.local()).cmp(&(&b.namespace, b.local())));
    let prefixed = attributes.iter().map(|(name, _)| name).filter(|name| !name.prefix().is_empty());
    let used: BTreeMap<_, _> =
        prefixed.chain([&name]).map(|name| (name.prefix(), &name.namespace)).collect();

    out.extend(["<", &name.written]);
    let mut prefixes = Vec::new();
    for (prefix, namespace) in used {
        let current = declared.entry_ref(prefix).or_default();
        if prefix != "xml" && current.last().map_or("", |it| it) != &**namespace {
            push_attribute(
                out,
                &["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix].concat(),
                namespace,
            );
            current.push(namespace.clone());
            prefixes.push(prefix.into());
        }
    }
    for (name, value) in &attributes {
        push_attribute(out, &name.written, value);
    }
    out.push('>');
    (name.written, prefixes)
}
