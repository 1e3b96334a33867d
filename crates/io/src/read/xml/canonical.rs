//! XML content as exclusive canonical XML with comments, which is what an XML literal holds.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;

use super::events::{Event, Events};
use super::namespaces::Element;
use crate::Result;
use crate::limits::{self, MOST_BYTES};
use crate::read::blocks::Blocks;
use crate::xml::{push_attribute, push_text};

/// XML content in canonical form, if it is well balanced and declares its own prefixes.
pub fn canonical_xml(content: &str) -> Option<String> {
    let mut events = Events::new(Blocks::of(format!("<a>{content}</a>").into()), false);
    events.next().ok()?;
    let canonical = read(&mut events).ok()?;
    events.next().ok()?.is_none().then_some(canonical)
}

/// Reads up to and with the end of the element that is open.
pub(in crate::read) fn read(events: &mut Events<'_>) -> Result<String> {
    let mut writer = Writer::default();
    while let Some(event) = events.next()? {
        match event {
            Event::Start(element) => writer.start(&element),
            Event::End if writer.open.is_empty() => break,
            Event::End => writer.end(),
            Event::Text(text) => writer.text(&text),
            Event::Aside(markup) => writer.out.push_str(&markup),
            Event::Doctype(_) => {}
        }
        if writer.out.len() > MOST_BYTES {
            return Err(limits::too_long("XML literal"));
        }
    }
    Ok(writer.out)
}

/// Writes elements and text in canonical form.
#[derive(Default)]
pub(in crate::read) struct Writer {
    pub out: String,
    /// Each open element's name, and the prefixes that it declared.
    open: Vec<(String, Vec<String>)>,
    /// The namespaces that the open elements gave each prefix, the innermost last.
    declared: HashMap<String, Vec<Rc<str>>>,
}

impl Writer {
    pub fn start(&mut self, element: &Element) {
        let prefixes = start_tag(element, &mut self.declared, &mut self.out);
        self.open.push((element.name.written.to_string(), prefixes));
    }

    pub fn end(&mut self) {
        let Some((name, prefixes)) = self.open.pop() else { return };
        self.out.extend(["</", &name, ">"]);
        for prefix in &prefixes {
            self.declared.get_mut(prefix).and_then(Vec::pop);
        }
    }

    pub fn text(&mut self, text: &str) {
        push_text(&mut self.out, text);
    }
}

/// Declares just the namespaces that the element uses and no element around it has declared.
fn start_tag(
    Element { name, attributes, .. }: &Element,
    declared: &mut HashMap<String, Vec<Rc<str>>>,
    out: &mut String,
) -> Vec<String> {
    let mut attributes = Vec::from_iter(attributes);
    attributes.sort_by(|(a, _), (b, _)| (&a.namespace, a.local()).cmp(&(&b.namespace, b.local())));
    let prefixed = attributes.iter().map(|(name, _)| name).filter(|name| !name.prefix().is_empty());
    let used: BTreeMap<_, _> =
        prefixed.chain([name]).map(|name| (name.prefix(), &name.namespace)).collect();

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
    prefixes
}
