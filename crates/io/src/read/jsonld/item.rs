//! The expanded form of a document, in which no context is needed any more.

use std::rc::Rc;

use oxrdf::BaseDirection;

use super::context::Context;
use super::json::SharedValue;

pub struct Item {
    /// The byte at which it starts in the text.
    pub at: usize,
    pub content: Content,
}

pub enum Content {
    Node(Box<Node>),
    Literal(Literal),
    List(Vec<Item>),
}

#[derive(Default)]
pub struct Node {
    pub id: Option<Name>,
    pub types: Vec<Name>,
    pub properties: Vec<Property>,
    /// What is in the graph that the node names.
    pub graph: Option<Graph>,
    pub included: Vec<Item>,
    /// Whether it has a key that is not about its graph, its `@id` or its `@index`.
    pub has_description: bool,
}

pub enum Graph {
    Expanded(Vec<Item>),
    /// The value of `@graph` is often nearly all of a document, so its items are expanded one at a
    /// time, when their statements are made.
    Written(Rc<Context>, SharedValue),
}

pub struct Property {
    pub name: Name,
    pub is_reverse: bool,
    pub values: Vec<Item>,
}

/// An IRI or a blank node's label, unless the document is at fault.
pub struct Name {
    pub text: String,
    pub at: usize,
    /// Whether a relative name is dropped with a warning, as after `"@base": null`. Otherwise it is
    /// an error, since the user can give a base.
    pub is_dropped_if_relative: bool,
}

pub struct Literal {
    pub lexical: String,
    pub datatype: Option<Rc<str>>,
    pub language: Option<Rc<str>>,
    pub direction: Option<BaseDirection>,
}

impl Item {
    pub fn node(at: usize, node: Node) -> Self {
        Self { at, content: Content::Node(node.into()) }
    }

    /// A graph without a name that has only this item.
    pub fn into_graph(self) -> Self {
        Self::node(self.at, Node { graph: Some(Graph::Expanded(vec![self])), ..Node::default() })
    }

    pub fn is_graph(&self) -> bool {
        matches!(&self.content, Content::Node(node) if node.graph.is_some() && !node.has_description)
    }

    pub fn is_node(&self) -> bool {
        matches!(self.content, Content::Node(_))
    }
}
