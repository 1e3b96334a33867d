//! A page as a tree, whichever parser has read it.

use crate::read::xml;

pub const XHTML: &str = "http://www.w3.org/1999/xhtml";
/// The document, which holds the root element.
pub const ROOT: usize = 0;

/// The language that RDFa's attributes stand in.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Html,
    /// HTML written as XML.
    Xhtml,
    /// XHTML+RDFa, which its doctype or its `version` names.
    XhtmlRdfa,
}

/// Nodes refer to each other by their positions, so nothing about a deep tree recurses.
pub struct Tree {
    pub nodes: Vec<Node>,
    pub host: Host,
}

pub struct Node {
    pub content: Content,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
}

pub enum Content {
    /// The document, or what a `<template>` holds.
    Fragment,
    Element(Element),
    Text(String),
    /// A comment or a processing instruction, as markup.
    Aside(String),
}

pub struct Element {
    pub tag: xml::Element,
    /// A line that its start tag is on, and the line on which that ends.
    pub line: u64,
    pub content_line: u64,
}

pub enum Visit<'a> {
    Start(usize, &'a Element),
    End(&'a Element),
    Text(&'a str),
    Aside(&'a str),
}

impl Element {
    /// Whether it is HTML's element of this name.
    pub fn is(&self, name: &str) -> bool {
        self.tag.name.local() == name && matches!(&*self.tag.name.namespace, XHTML | "")
    }

    pub fn attribute(&self, written: &str) -> Option<&str> {
        let found = self.tag.attributes.iter().find(|(name, _)| name.written == written);
        found.map(|(_, value)| value.as_str())
    }
}

impl Tree {
    pub fn new(host: Host) -> Self {
        let mut tree = Self { nodes: Vec::new(), host };
        tree.create(Content::Fragment);
        tree
    }

    /// A node that is nowhere yet.
    pub fn create(&mut self, content: Content) -> usize {
        self.nodes.push(Node { content, parent: None, children: Vec::new() });
        self.nodes.len() - 1
    }

    /// Puts a node that is nowhere among the children of `parent`.
    pub fn insert(&mut self, parent: usize, position: usize, node: usize) {
        self.nodes[parent].children.insert(position, node);
        self.nodes[node].parent = Some(parent);
    }

    /// Text that follows other text joins it.
    pub fn insert_text(&mut self, parent: usize, position: usize, text: &str) {
        let before = self.nodes[parent].children[..position].last().copied();
        if let Some(Content::Text(known)) = before.map(|node| &mut self.nodes[node].content) {
            known.push_str(text);
            return;
        }
        let node = self.create(Content::Text(text.into()));
        self.insert(parent, position, node);
    }

    /// The position after a node's last child.
    pub fn end_of(&self, parent: usize) -> usize {
        self.nodes[parent].children.len()
    }

    /// All that is inside a node, in the order of the page.
    pub fn walk(&self, node: usize) -> impl Iterator<Item = Visit<'_>> {
        let mut open = vec![(None, self.nodes[node].children.iter())];
        std::iter::from_fn(move || {
            let Some(&node) = open.last_mut()?.1.next() else {
                return open.pop()?.0.map(Visit::End);
            };
            Some(match &self.nodes[node].content {
                Content::Element(element) => {
                    open.push((Some(element), self.nodes[node].children.iter()));
                    Visit::Start(node, element)
                }
                Content::Text(text) => Visit::Text(text),
                Content::Aside(markup) => Visit::Aside(markup),
                Content::Fragment => Visit::Text(""),
            })
        })
    }

    /// All the text inside a node.
    pub fn text(&self, node: usize) -> String {
        self.walk(node)
            .filter_map(|visit| if let Visit::Text(text) = visit { Some(text) } else { None })
            .collect()
    }
}
