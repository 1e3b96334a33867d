//! Parses a page as XML.

use html5ever::data::NAMED_ENTITIES;

use super::tree::{Content, Element, Host, ROOT, Tree};
use crate::limits::{self, MOST_NESTING};
use crate::read::blocks::Blocks;
use crate::read::xml::{Event, Events};
use crate::{Error, Result};

pub fn parse(blocks: Blocks<'_>, is_strict: bool) -> Result<Tree> {
    let mut events = Events::new(blocks, is_strict);
    build(&mut events).map_err(|error| events.locate(error))
}

fn build(events: &mut Events<'_>) -> Result<Tree> {
    let mut tree = Tree::new(Host::Xhtml);
    let mut current = ROOT;
    while let Some(event) = events.next()? {
        let end = tree.end_of(current);
        match event {
            Event::Start(_) if events.depth() > MOST_NESTING => return Err(limits::too_deep()),
            Event::Start(tag) => {
                let line = events.line();
                let element = Element { tag, line, content_line: line + events.line_ends_in_tag() };
                if current == ROOT
                    && element.attribute("version").is_some_and(|it| it.starts_with("XHTML+RDFa"))
                {
                    tree.host = Host::XhtmlRdfa;
                }
                let node = tree.create(Content::Element(element));
                tree.insert(current, end, node);
                current = node;
            }
            Event::End => current = tree.nodes[current].parent.unwrap_or(ROOT),
            Event::Text(text) if current == ROOT && !text.trim_ascii().is_empty() => {
                let error = Error::syntax("text is not allowed outside the root element");
                return Err(error.with_hint("mend the XML, or name the file .html"));
            }
            Event::Text(text) => tree.insert_text(current, end, &text),
            Event::Aside(markup) => {
                let node = tree.create(Content::Aside(markup));
                tree.insert(current, end, node);
            }
            Event::Doctype(doctype) => {
                if doctype.contains("//DTD XHTML") {
                    declare_html_entities(events);
                }
                if doctype.contains("//DTD XHTML+RDFa") {
                    tree.host = Host::XhtmlRdfa;
                }
            }
        }
    }
    Ok(tree)
}

/// As a browser does, in place of reading the DTD.
fn declare_html_entities(events: &mut Events<'_>) {
    for (name, &(first, second)) in &NAMED_ENTITIES {
        // The table also has the start of each name, and the names that HTML takes without `;`.
        if let Some(name) = name.strip_suffix(';') {
            let codes = [first, second].into_iter().filter(|&code| code != 0);
            events.declare_entity(name, codes.map(|code| format!("&#{code};")).collect());
        }
    }
}
