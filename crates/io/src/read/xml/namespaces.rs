//! XML namespaces: from a name as it is written to its namespace and local name.

use std::borrow::Cow;
use std::rc::Rc;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use crate::prefixes::PrefixName;
use crate::{Error, Prefixes, Result, names};

pub(in crate::read) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The name of an element or attribute.
pub(in crate::read) struct Name {
    /// As written, with its prefix.
    pub written: CompactString,
    /// Empty for none.
    pub namespace: Rc<str>,
    local_start: usize,
}

impl Name {
    /// A name that HTML's parser has made, in which a colon may be just a character.
    #[cfg(feature = "html")]
    pub fn new(prefix: Option<&str>, local: &str, namespace: Rc<str>) -> Self {
        let written: CompactString =
            prefix.map_or_else(|| local.into(), |prefix| format!("{prefix}:{local}").into());
        Self { local_start: written.len() - local.len(), written, namespace }
    }

    pub fn local(&self) -> &str {
        &self.written[self.local_start..]
    }

    pub fn prefix(&self) -> &str {
        &self.written[..self.local_start.saturating_sub(1)]
    }

    pub fn iri(&self) -> String {
        [&self.namespace, self.local()].concat()
    }
}

pub(in crate::read) struct Element {
    pub name: Name,
    /// Without the namespace declarations.
    pub attributes: Vec<(Name, String)>,
    /// Each prefix that it declares, with its namespace.
    pub declarations: Vec<(CompactString, Rc<str>)>,
}

/// Some programs declare a namespace anew on each element. Up to this many namespaces are
/// remembered for each prefix, so that such a repeat allocates nothing.
const MOST_REMEMBERED: usize = 1 << 10;

/// The declarations in scope.
pub(super) struct Namespaces {
    bindings: Vec<Binding>,
    /// Where each prefix is in `bindings`.
    positions: HashMap<PrefixName, usize>,
    /// For each declaration in scope, its element's depth and its prefix's position in `bindings`.
    declared: Vec<(usize, usize)>,
    depth: usize,
    /// The empty string, which all names without a namespace share.
    none: Rc<str>,
    /// All prefixes that the document has declared, in scope or not.
    pub prefixes: Prefixes,
}

/// The namespaces of one prefix.
#[derive(Default)]
struct Binding {
    /// Those that the open elements gave it, the innermost last.
    open: Vec<Rc<str>>,
    remembered: HashSet<Rc<str>>,
}

impl Namespaces {
    pub fn new() -> Self {
        Self {
            bindings: vec![Binding { open: vec![XML.into()], ..Binding::default() }],
            positions: HashMap::from([("xml".into(), 0)]),
            declared: Vec::new(),
            depth: 0,
            none: "".into(),
            prefixes: Prefixes::default(),
        }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Opens an element. Takes the declarations out of its attributes, and returns them.
    pub fn open(
        &mut self,
        attributes: &mut Vec<(Cow<'_, str>, Cow<'_, str>)>,
    ) -> Vec<(CompactString, Rc<str>)> {
        self.depth += 1;
        let mut declarations = Vec::new();
        attributes.retain(|(name, namespace)| {
            let prefix = match name.strip_prefix("xmlns") {
                // `PrefixName` says why this stays a slice of the input.
                default @ Some("") => default,
                rest => rest.and_then(|it| it.strip_prefix(':')).filter(|it| !it.is_empty()),
            };
            declarations.extend(prefix.map(|it| (it.into(), self.declare(it, namespace))));
            prefix.is_none()
        });
        declarations
    }

    fn declare(&mut self, prefix: &str, namespace: &str) -> Rc<str> {
        let position = self.positions.get(prefix).copied().unwrap_or_else(|| {
            self.positions.insert(prefix.into(), self.bindings.len());
            self.bindings.push(Binding::default());
            self.bindings.len() - 1
        });
        let binding = &mut self.bindings[position];
        let namespace = binding.remembered.get(namespace).cloned().unwrap_or_else(|| {
            self.prefixes.declare(prefix, namespace);
            let namespace = Rc::<str>::from(namespace);
            if binding.remembered.len() < MOST_REMEMBERED {
                binding.remembered.insert(namespace.clone());
            }
            namespace
        });
        binding.open.push(namespace.clone());
        self.declared.push((self.depth, position));
        namespace
    }

    pub fn close(&mut self) {
        while let Some((_, position)) = self.declared.pop_if(|(depth, _)| *depth == self.depth) {
            self.bindings[position].open.pop();
        }
        self.depth = self.depth.saturating_sub(1);
    }

    /// The default namespace applies to elements only.
    pub fn resolve(&self, written: &str, is_element: bool) -> Result<Name> {
        let colon = written.bytes().position(|byte| byte == b':');
        let (prefix, local) =
            colon.map_or((None, written), |at| (Some(&written[..at]), &written[at + 1..]));
        if !names::is_xml_name(local) || !prefix.is_none_or(names::is_xml_name) {
            return Err(Error::syntax(format!("`{written}` is not an XML name")));
        }
        let bound = |prefix: &str| {
            self.bindings[*self.positions.get(prefix)?].open.last().filter(|it| !it.is_empty())
        };
        let namespace = match prefix {
            Some(prefix) => bound(prefix).ok_or_else(|| {
                Error::syntax(format!("the prefix `{prefix}:` is not declared"))
                    .with_hint(format!("add xmlns:{prefix}=\"…\" to the root element"))
            })?,
            // `PrefixName` says why this is a slice of the input.
            None => bound(&written[..0]).filter(|_| is_element).unwrap_or(&self.none),
        };
        Ok(Name {
            local_start: written.len() - local.len(),
            namespace: namespace.clone(),
            written: written.into(),
        })
    }
}
