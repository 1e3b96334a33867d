//! What an element's attributes mean where it stands: section 7.4 of RDFa Core 1.1.

use std::fmt::Write;
use std::rc::Rc;

use hashbrown::HashMap;
use rdfs_reasoner_store::canonical::is_barred_from_iri;

use super::initial_context::{PREFIXES, TERMS, XHTML_TERMS, XHTML_VOCABULARY};
use super::term::Term;
use super::tree::{Element, Host};
use crate::iri::{self, Base};
use crate::{Prefixes, names};

/// What an element passes on to all those inside it.
#[derive(Clone, Default)]
pub struct Scope {
    pub base: Option<Rc<Base>>,
    pub vocabulary: Option<Rc<str>>,
    pub language: Option<Rc<str>>,
}

impl Scope {
    /// Takes in an element's `xml:base`, `vocab` and language.
    pub fn enter(&mut self, element: &Element, host: Host) {
        if let Some(base) = element.attribute("xml:base").filter(|_| host == Host::Xhtml) {
            let base = Some(resolve(base, self.base.as_deref())).filter(|it| iri::has_scheme(it));
            self.base = base.map(|it| Rc::new(Base::parse_unchecked(it)));
        }
        if let Some(vocabulary) = element.attribute("vocab").map(str::trim_ascii) {
            self.vocabulary =
                (!vocabulary.is_empty()).then(|| resolve(vocabulary, self.base.as_deref()).into());
        }
        if let Some(tag) =
            element.attribute("xml:lang").or(element.attribute("lang")).map(str::trim_ascii)
        {
            self.language = (!tag.is_empty()).then(|| tag.into());
        }
    }

    pub fn iri(&self, reference: &str) -> Term {
        Term::Iri(resolve(reference, self.base.as_deref()).into())
    }
}

/// Reads a link as a browser does: without the white space around it and line ends in it, and with
/// what no IRI can hold percent-encoded. Without a base, a relative one stays so.
pub fn resolve(reference: &str, base: Option<&Base>) -> String {
    let mut clean = String::new();
    for c in reference.trim_ascii().chars().filter(|c| !matches!(c, '\t' | '\n' | '\r')) {
        match u8::try_from(c) {
            Ok(byte) if c.is_ascii() && is_barred_from_iri(byte) => {
                _ = write!(clean, "%{byte:02X}")
            }
            _ => clean.push(c),
        }
    }
    match base {
        Some(base) if !iri::has_scheme(&clean) => iri::join(base, &clean),
        _ => clean,
    }
}

/// The prefixes that the open elements declare, and those of the initial context.
pub struct Mappings {
    host: Host,
    /// A relative namespace is resolved against this, and not against a `<base>`.
    location: Option<Base>,
    /// For each prefix in lower case, its namespaces from the outermost on.
    bound: HashMap<String, Vec<String>>,
    /// All that the page has declared.
    pub declared: Prefixes,
}

impl Mappings {
    pub fn new(host: Host, location: Option<Base>) -> Self {
        let bound =
            PREFIXES.iter().map(|&(prefix, namespace)| (prefix.into(), vec![namespace.into()]));
        Self { host, location, bound: bound.collect(), declared: Prefixes::default() }
    }

    pub fn open(&mut self, element: &Element) {
        for (prefix, namespace) in declarations(element) {
            let namespace = resolve(namespace, self.location.as_ref());
            self.declared.declare(prefix, &namespace);
            self.bound.entry(prefix.to_lowercase()).or_default().push(namespace);
        }
    }

    pub fn close(&mut self, element: &Element) {
        for (prefix, _) in declarations(element) {
            self.bound.get_mut(&prefix.to_lowercase()).and_then(Vec::pop);
        }
    }

    fn curie(&self, text: &str) -> Option<Term> {
        let (prefix, reference) = text.split_once(':')?;
        let namespace = match prefix {
            "_" => return Some(Term::Labelled(reference.into())),
            "" => XHTML_VOCABULARY,
            _ if reference.starts_with("//") => return None,
            _ => self.bound.get(&prefix.to_lowercase())?.last()?,
        };
        Some(Term::Iri(resolve(&[namespace, reference].concat(), None).into()))
    }

    /// The value of `about` or `resource`: a CURIE, one in brackets, or an IRI.
    pub fn resource(&self, text: &str, scope: &Scope) -> Option<Term> {
        let text = text.trim_ascii();
        match text.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(safe) => self.curie(safe),
            None => Some(self.curie(text).unwrap_or_else(|| scope.iri(text))),
        }
    }

    /// A word of `property`, `rel`, `rev`, `typeof` or `datatype`: a term, a CURIE or an absolute IRI.
    pub fn name(&self, word: &str, scope: &Scope) -> Option<Term> {
        if word.contains(':') {
            return self.curie(word).or_else(|| iri::has_scheme(word).then(|| scope.iri(word)));
        } else if !word.starts_with(names::is_name_start)
            || !word.chars().all(|c| c == '/' || names::is_name_char(c))
        {
            return None;
        } else if let Some(vocabulary) = &scope.vocabulary {
            return Some(Term::iri(vocabulary, word));
        }
        let of_host = if self.host == Host::XhtmlRdfa { XHTML_TERMS } else { "" };
        let mut terms = TERMS
            .into_iter()
            .chain(of_host.split_ascii_whitespace().map(|it| (it, XHTML_VOCABULARY)));
        terms
            .find(|(term, _)| term.eq_ignore_ascii_case(word))
            .map(|(term, namespace)| Term::iri(namespace, term))
    }
}

/// Those of `xmlns:`, and then those of `prefix`, which win.
fn declarations(element: &Element) -> impl Iterator<Item = (&str, &str)> {
    let mut words = element.attribute("prefix").unwrap_or_default().split_ascii_whitespace();
    let listed = std::iter::from_fn(move || {
        Some((words.find_map(|it| it.strip_suffix(':'))?, words.next()?))
    });
    let of_xml =
        element.tag.declarations.iter().map(|(prefix, namespace)| (&**prefix, &**namespace));
    of_xml.chain(listed).filter(|(prefix, _)| *prefix != "_" && names::is_xml_name(prefix))
}
