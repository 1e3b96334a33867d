//! XML namespaces: from a name as it is written to its namespace and local name.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::{Error, Prefixes, Result, names};

pub(in crate::read) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The name of an element or attribute.
pub(in crate::read) struct Name {
    /// As written, with its prefix.
    pub written: String,
    /// Empty for none.
    pub namespace: Rc<str>,
    local_start: usize,
}

impl Name {
    /// A name that HTML's parser has made, in which a colon may be just a character.
    #[cfg(feature = "html")]
    pub fn new(prefix: Option<&str>, local: &str, namespace: Rc<str>) -> Self {
        let written = prefix.map_or_else(|| local.into(), |prefix| format!("{prefix}:{local}"));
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
    pub declarations: Vec<(String, String)>,
}

/// The declarations in scope.
pub(super) struct Namespaces {
    bound: HashMap<String, Vec<Rc<str>>>,
    /// The prefixes that each open element declared.
    declared: Vec<Vec<String>>,
    none: Rc<str>,
    /// All that were ever declared.
    pub prefixes: Prefixes,
}

impl Namespaces {
    pub fn new() -> Self {
        let bound = HashMap::from([("xml".into(), vec![XML.into()])]);
        Self { bound, declared: Vec::new(), none: "".into(), prefixes: Prefixes::default() }
    }

    pub fn depth(&self) -> usize {
        self.declared.len()
    }

    /// Opens an element. Takes the declarations out of its attributes, and returns them.
    pub fn open(&mut self, attributes: &mut Vec<(String, String)>) -> Vec<(String, String)> {
        let mut declared: Vec<(String, String)> = Vec::new();
        attributes.retain(|(name, namespace)| {
            let Some(prefix) = name
                .strip_prefix("xmlns:")
                .filter(|it| !it.is_empty())
                .or((name == "xmlns").then_some(""))
            else {
                return true;
            };
            self.bound.entry_ref(prefix).or_default().push(namespace.as_str().into());
            self.prefixes.declare(prefix, namespace);
            declared.push((prefix.into(), namespace.clone()));
            false
        });
        self.declared.push(declared.iter().map(|(prefix, _)| prefix.clone()).collect());
        declared
    }

    pub fn close(&mut self) {
        for prefix in self.declared.pop().into_iter().flatten() {
            self.bound.get_mut(&prefix).and_then(Vec::pop);
        }
    }

    /// The default namespace applies to elements only.
    pub fn resolve(&self, written: String, is_element: bool) -> Result<Name> {
        let (prefix, local) = written
            .split_once(':')
            .map_or((None, &*written), |(prefix, local)| (Some(prefix), local));
        if !names::is_xml_name(local) || !prefix.is_none_or(names::is_xml_name) {
            return Err(Error::syntax(format!("`{written}` is not an XML name")));
        }
        let bound = |prefix: &str| self.bound.get(prefix)?.last().filter(|it| !it.is_empty());
        let namespace = match prefix {
            Some(prefix) => bound(prefix).ok_or_else(|| {
                Error::syntax(format!("the prefix `{prefix}:` is not declared"))
                    .with_hint(format!("add xmlns:{prefix}=\"…\" to the root element"))
            })?,
            None => bound("").filter(|_| is_element).unwrap_or(&self.none),
        };
        Ok(Name { local_start: written.len() - local.len(), namespace: namespace.clone(), written })
    }
}
