//! XML namespaces: from a name as it is written to its namespace and local name.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::{Error, Prefixes, Result, names};

pub(super) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The name of an element or attribute.
pub(super) struct Name {
    /// As written, with its prefix.
    pub written: String,
    /// Empty for none.
    pub namespace: Rc<str>,
    local_start: usize,
}

impl Name {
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

    /// Opens an element, and takes the declarations out of its attributes.
    pub fn open(&mut self, attributes: &mut Vec<(String, String)>) {
        let mut declared = Vec::new();
        attributes.retain(|(name, namespace)| {
            let Some(prefix) = name.strip_prefix("xmlns:").or((name == "xmlns").then_some(""))
            else {
                return true;
            };
            self.bound.entry_ref(prefix).or_default().push(namespace.as_str().into());
            self.prefixes.declare(prefix, namespace);
            declared.push(prefix.into());
            false
        });
        self.declared.push(declared);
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
