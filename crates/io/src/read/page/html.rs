//! Parses a page as a browser does, with `html5ever`.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use hashbrown::HashMap;
use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::{Attribute, Namespace, ParseOpts, QualName, parse_document};

use super::tree::{Content, Element, Host, ROOT, Tree};
use crate::limits::{self, MOST_NESTING};
use crate::read::xml::{self, Name};
use crate::{Error, ErrorKind, Result};

/// The parser takes time for each open element at each tag. So it is fed little at a time, and is
/// stopped soon after it has passed a limit.
const CHUNK_BYTES: usize = 1 << 10;

pub fn parse(text: &str) -> Result<Tree> {
    let builder = Builder {
        tree: Tree::new(Host::Html).into(),
        line: Cell::new(1),
        state: RefCell::default(),
    };
    // No script runs here, so what a `<noscript>` holds is a part of the page.
    let mut options = ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    let mut parser = parse_document(builder, options);
    let mut rest = text;
    while !rest.is_empty() {
        let end = (CHUNK_BYTES..rest.len()).find(|&end| rest.is_char_boundary(end));
        let (chunk, after) = rest.split_at(end.unwrap_or(rest.len()));
        parser.process(chunk.into());
        rest = after;
        parser.tokenizer.sink.sink.check_limits(text.len())?;
    }
    Ok(parser.finish())
}

/// Builds the tree as `html5ever` directs. That takes `&self` throughout, hence the cells.
struct Builder {
    tree: RefCell<Tree>,
    line: Cell<u64>,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    /// How deep each node was when it was last put somewhere.
    depths: Vec<usize>,
    /// The line of the first node that was too deep.
    too_deep: Option<u64>,
    /// What each `<template>` holds, which is no part of the page.
    templates: HashMap<usize, usize>,
    namespaces: HashMap<Namespace, Rc<str>>,
}

/// How `html5ever` refers to a node of the tree.
#[derive(Clone)]
struct Handle {
    node: usize,
    name: Rc<QualName>,
    /// Whether it is a MathML `<annotation-xml>` whose content is HTML.
    holds_html: bool,
}

impl Builder {
    fn check_limits(&self, bytes: usize) -> Result<()> {
        if let Some(line) = self.state.borrow().too_deep {
            return Err(limits::too_deep()
                .with_only_hint("close the elements that are left open")
                .on_line(line));
        }
        // Each paragraph opens again all the formatting that was left open before it.
        if self.tree.borrow().nodes.len() > bytes + MOST_NESTING {
            let error = Error::new(
                ErrorKind::Limit,
                "the page passes the limit of one element for each of its bytes",
            );
            return Err(error
                .with_hint("close the elements that are left open")
                .on_line(self.line.get()));
        }
        Ok(())
    }

    fn unnamed(node: usize) -> Handle {
        Handle {
            node,
            name: Rc::new(QualName::new(None, Namespace::default(), Default::default())),
            holds_html: false,
        }
    }

    fn name(&self, name: &QualName) -> Name {
        let namespaces = &mut self.state.borrow_mut().namespaces;
        let namespace = namespaces.entry(name.ns.clone()).or_insert_with(|| (*name.ns).into());
        Name::new(
            name.prefix.as_deref().filter(|it| !it.is_empty()),
            &name.local,
            namespace.clone(),
        )
    }

    fn add_attributes(&self, tag: &mut xml::Element, attributes: Vec<Attribute>) {
        for Attribute { name, value } in attributes {
            let name = self.name(&name);
            match name.written.strip_prefix("xmlns:") {
                Some(prefix) => tag.declarations.push((prefix.into(), (*value).into())),
                None if name.written == "xmlns" => {}
                None => tag.attributes.push((name, value.into())),
            }
        }
    }

    fn insert(&self, parent: usize, position: usize, child: NodeOrText<Handle>) {
        let tree = &mut *self.tree.borrow_mut();
        match child {
            NodeOrText::AppendText(text) => tree.insert_text(parent, position, &text),
            NodeOrText::AppendNode(child) => {
                tree.insert(parent, position, child.node);
                self.set_depth(child.node, parent, tree);
            }
        }
    }

    fn set_depth(&self, node: usize, parent: usize, tree: &Tree) {
        let state = &mut *self.state.borrow_mut();
        state.depths.resize(tree.nodes.len(), 0);
        state.depths[node] = state.depths[parent] + 1;
        if state.depths[node] > MOST_NESTING {
            state.too_deep.get_or_insert(self.line.get());
        }
    }

    /// A node's parent, and its position there.
    fn place(&self, node: usize) -> Option<(usize, usize)> {
        let tree = self.tree.borrow();
        let parent = tree.nodes[node].parent?;
        Some((parent, tree.nodes[parent].children.iter().rposition(|&child| child == node)?))
    }
}

impl TreeSink for Builder {
    type Handle = Handle;
    type Output = Tree;
    type ElemName<'a> = &'a QualName;

    fn finish(self) -> Tree {
        self.tree.into_inner()
    }

    /// HTML says what any text means, so none is refused.
    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn set_current_line(&self, line: u64) {
        self.line.set(line);
    }

    fn get_document(&self) -> Handle {
        Self::unnamed(ROOT)
    }

    fn elem_name<'a>(&'a self, element: &'a Handle) -> &'a QualName {
        &element.name
    }

    fn same_node(&self, a: &Handle, b: &Handle) -> bool {
        a.node == b.node
    }

    fn is_mathml_annotation_xml_integration_point(&self, element: &Handle) -> bool {
        element.holds_html
    }

    fn allow_declarative_shadow_roots(&self, _: &Handle) -> bool {
        false
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Handle {
        let mut tag = xml::Element {
            name: self.name(&name),
            attributes: Vec::new(),
            declarations: Vec::new(),
        };
        self.add_attributes(&mut tag, attributes);
        let element = Element { tag, line: self.line.get(), content_line: self.line.get() };
        let node = self.tree.borrow_mut().create(Content::Element(element));
        Handle {
            node,
            name: Rc::new(name),
            holds_html: flags.mathml_annotation_xml_integration_point,
        }
    }

    fn create_comment(&self, text: StrTendril) -> Handle {
        Self::unnamed(self.tree.borrow_mut().create(Content::Aside(format!("<!--{text}-->"))))
    }

    fn create_pi(&self, target: StrTendril, text: StrTendril) -> Handle {
        Self::unnamed(self.tree.borrow_mut().create(Content::Aside(format!("<?{target} {text}?>"))))
    }

    fn get_template_contents(&self, template: &Handle) -> Handle {
        let tree = &mut *self.tree.borrow_mut();
        let contents = *self
            .state
            .borrow_mut()
            .templates
            .entry(template.node)
            .or_insert_with(|| tree.create(Content::Fragment));
        self.set_depth(contents, template.node, tree);
        Self::unnamed(contents)
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        let end = self.tree.borrow().end_of(parent.node);
        self.insert(parent.node, end, child);
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        if let NodeOrText::AppendNode(child) = &child {
            self.remove_from_parent(child);
        }
        if let Some((parent, position)) = self.place(sibling.node) {
            self.insert(parent, position, child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        element: &Handle,
        previous: &Handle,
        child: NodeOrText<Handle>,
    ) {
        let has_parent = self.tree.borrow().nodes[element.node].parent.is_some();
        if has_parent {
            self.append_before_sibling(element, child)
        } else {
            self.append(previous, child)
        }
    }

    /// Attributes are looked up from the start, so those that the element has already win.
    fn add_attrs_if_missing(&self, element: &Handle, attributes: Vec<Attribute>) {
        if let Content::Element(element) = &mut self.tree.borrow_mut().nodes[element.node].content {
            self.add_attributes(&mut element.tag, attributes);
        }
    }

    fn remove_from_parent(&self, child: &Handle) {
        if let Some((parent, position)) = self.place(child.node) {
            let nodes = &mut self.tree.borrow_mut().nodes;
            nodes[parent].children.remove(position);
            nodes[child.node].parent = None;
        }
    }

    fn reparent_children(&self, old: &Handle, new: &Handle) {
        let tree = &mut *self.tree.borrow_mut();
        for child in std::mem::take(&mut tree.nodes[old.node].children) {
            tree.insert(new.node, tree.end_of(new.node), child);
        }
    }
}
