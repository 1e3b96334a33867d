//! The processing sequence of RDFa Core 1.1, section 7.5, with the additions of HTML+RDFa 1.1.
//!
//! The comments give the numbers of its steps.

use std::collections::BTreeMap;
use std::rc::Rc;

use rdfs_reasoner_store::vocab::{FIRST, NIL, REST, TYPE};

use super::scope::{Mappings, Scope};
use super::term::{RDFA, Statement, Term};
use super::tree::{Element, Host, ROOT, Tree, Visit};
use super::value;
use crate::iri::Base;
use crate::{Prefixes, Result};

/// The page's statements, and the prefixes that it declares. `location` is its base without `<base>`.
pub fn statements(
    tree: &Tree,
    base: Option<Base>,
    location: Option<Base>,
) -> Result<(Vec<Statement>, Prefixes)> {
    let scope = Scope { base: base.map(Rc::new), ..Scope::default() };
    let page = scope.iri("");
    let mut walker = Walker {
        tree,
        mappings: Mappings::new(tree.host, location),
        statements: Vec::new(),
        lists: Vec::new(),
        anonymous: 0,
        line: 1,
    };
    let outermost =
        Context { scope, subject: page, object: None, incomplete: Rc::default(), list_depth: 0 };
    let mut open = vec![outermost];
    for visit in tree.walk(ROOT) {
        match (visit, open.last()) {
            (Visit::Start(node, element), Some(parent)) => {
                walker.line = element.line;
                walker.mappings.open(element);
                let context = walker.element(node, element, parent)?;
                open.push(context);
            }
            (Visit::End(element), _) => {
                walker.line = element.line;
                walker.mappings.close(element);
                let depth = open.pop().map_or(0, |context| context.list_depth);
                while walker.lists.len() > depth {
                    walker.finish_lists();
                }
            }
            _ => {}
        }
    }
    Ok((walker.statements, walker.mappings.declared))
}

/// The evaluation context, which an element gives to its children.
#[derive(Clone)]
struct Context {
    scope: Scope,
    subject: Term,
    /// `None` only around the root element.
    object: Option<Term>,
    incomplete: Rc<Vec<Incomplete>>,
    /// How many entries [`Walker::lists`] had before the element.
    list_depth: usize,
}

/// A statement about the parent's subject that waits for a child to name its other term.
enum Incomplete {
    Forward(Rc<str>),
    Reverse(Rc<str>),
    /// An item of a list, which is in this entry of [`Walker::lists`].
    Item(usize, Rc<str>),
}

/// The lists that one subject has so far, by predicate. Each item has its line.
struct Lists {
    subject: Term,
    items: BTreeMap<Rc<str>, Vec<(Term, u64)>>,
}

/// What steps 5 and 6 make of an element's attributes.
struct Roles {
    subject: Term,
    object: Option<Term>,
    /// What `typeof` is about.
    typed: Option<Term>,
    /// Whether the element says nothing, so that its children go on where its parent left off.
    is_skipped: bool,
}

struct Walker<'a> {
    tree: &'a Tree,
    mappings: Mappings,
    statements: Vec<Statement>,
    /// The lists of each open element that has a new subject, from the outermost on.
    lists: Vec<Lists>,
    anonymous: usize,
    line: u64,
}

impl Walker<'_> {
    fn element(&mut self, node: usize, element: &Element, parent: &Context) -> Result<Context> {
        // Steps 2 to 4.
        let mut scope = parent.scope.clone();
        scope.enter(element, self.tree.host);
        if let Some(vocabulary) =
            scope.vocabulary.clone().filter(|_| element.attribute("vocab").is_some())
        {
            self.add(&scope.iri(""), Term::iri(RDFA, "usesVocabulary"), Term::Iri(vocabulary));
        }
        let [rel, rev] = ["rel", "rev"].map(|name| self.links(element, name, &scope));
        let has_links = rel.is_some() || rev.is_some();
        let resource = self.resource(element, "resource", &scope).or_else(|| {
            element.attribute("href").or(element.attribute("src")).map(|it| scope.iri(it))
        });
        let Roles { subject, mut object, typed, is_skipped } =
            self.roles(element, parent, &scope, resource.as_ref(), has_links);

        // Steps 7 and 8.
        if let Some(typed) = &typed {
            for type_ in self.names(element.attribute("typeof").unwrap_or_default(), &scope) {
                self.add(typed, Term::of_rdf(TYPE), type_);
            }
        }
        let list_depth = self.lists.len();
        if parent.object.as_ref() != Some(&subject) {
            self.lists.push(Lists { subject: subject.clone(), items: BTreeMap::new() });
        }

        // Steps 9 and 10.
        let is_in_list = element.attribute("inlist").is_some();
        let mut links =
            Vec::from_iter(rel.into_iter().flatten().map(|it| self.link(it, is_in_list)));
        links.extend(rev.into_iter().flatten().map(Incomplete::Reverse));
        if let Some(object) = &object {
            self.complete(&std::mem::take(&mut links), &subject, object);
        } else if !links.is_empty() {
            object = Some(self.anonymous());
        }

        // Step 11.
        let properties = self.predicates(element.attribute("property").unwrap_or_default(), &scope);
        if !properties.is_empty() {
            let typed = typed.filter(|_| element.attribute("about").is_none());
            let value =
                self.value(node, element, &scope, resource.filter(|_| !has_links).or(typed))?;
            let properties =
                Vec::from_iter(properties.into_iter().map(|it| self.link(it, is_in_list)));
            self.complete(&properties, &subject, &value);
        }

        // Steps 12 and 13.
        if is_skipped {
            return Ok(Context { scope, list_depth, ..parent.clone() });
        }
        self.complete(&parent.incomplete, &parent.subject, &subject);
        // The children describe the object, so the lists that they add to are its own.
        if let Some(object) = object.as_ref().filter(|&object| *object != subject) {
            self.lists.push(Lists { subject: object.clone(), items: BTreeMap::new() });
        }
        let object = Some(object.unwrap_or_else(|| subject.clone()));
        Ok(Context { scope, subject, object, incomplete: Rc::new(links), list_depth })
    }

    /// Steps 5 and 6. `resource` is what `resource`, `href` or `src` names.
    fn roles(
        &mut self,
        element: &Element,
        parent: &Context,
        scope: &Scope,
        resource: Option<&Term>,
        has_links: bool,
    ) -> Roles {
        let has = |name| element.attribute(name).is_some();
        let page = || parent.object.is_none().then(|| scope.iri(""));
        let inherited = || parent.object.clone().unwrap_or_else(|| scope.iri(""));
        let about = self.resource(element, "about", scope);
        let has_literal = has("datatype") || value::stated(element, self.tree.host).is_some();

        if has_links || has("property") && !has_literal {
            let about = about.or_else(page);
            let mut object = resource.filter(|_| has_links).cloned();
            let typed = match &about {
                _ if !has("typeof") => None,
                Some(about) => Some(about.clone()),
                None => Some(
                    object.insert(resource.cloned().unwrap_or_else(|| self.anonymous())).clone(),
                ),
            };
            return Roles {
                subject: about.unwrap_or_else(inherited),
                object,
                typed,
                is_skipped: false,
            };
        }
        let is_head_or_body = element.is("head") || element.is("body");
        let named =
            about.or(resource.cloned()).or_else(page).or_else(|| is_head_or_body.then(inherited));
        let is_skipped = named.is_none() && !has("typeof") && !has("property");
        let subject =
            named.unwrap_or_else(|| if has("typeof") { self.anonymous() } else { inherited() });
        Roles { typed: has("typeof").then(|| subject.clone()), subject, object: None, is_skipped }
    }

    /// The value of `property`: `resource` if the element states no text, and else a literal.
    fn value(
        &self,
        node: usize,
        element: &Element,
        scope: &Scope,
        resource: Option<Term>,
    ) -> Result<Term> {
        let datatype = element.attribute("datatype");
        if let Some(resource) =
            resource.filter(|_| datatype.or(value::stated(element, self.tree.host)).is_none())
        {
            return Ok(resource);
        }
        let datatype = datatype.and_then(|it| self.predicates(it, scope).into_iter().next());
        value::literal(self.tree, node, element, datatype.as_deref(), scope.language.as_deref())
    }

    fn resource(&self, element: &Element, attribute: &str, scope: &Scope) -> Option<Term> {
        self.mappings.resource(element.attribute(attribute)?, scope)
    }

    fn names(&self, words: &str, scope: &Scope) -> Vec<Term> {
        words.split_ascii_whitespace().filter_map(|word| self.mappings.name(word, scope)).collect()
    }

    fn predicates(&self, words: &str, scope: &Scope) -> Vec<Rc<str>> {
        let iri = |name| if let Term::Iri(iri) = name { Some(iri) } else { None };
        self.names(words, scope).into_iter().filter_map(iri).collect()
    }

    /// The predicates of `rel` or `rev`, if the element counts as having that attribute.
    fn links(&self, element: &Element, attribute: &str, scope: &Scope) -> Option<Vec<Rc<str>>> {
        let words = element.attribute(attribute)?;
        if self.tree.host == Host::XhtmlRdfa || element.attribute("property").is_none() {
            return Some(self.predicates(words, scope));
        }
        // Beside `property`, HTML's own link types, such as `nofollow`, are not there at all.
        let words =
            Vec::from_iter(words.split_ascii_whitespace().filter(|word| word.contains(':')));
        (!words.is_empty()).then(|| self.predicates(&words.join(" "), scope))
    }

    /// A list exists from the moment that it is named, even if it gets no item.
    fn link(&mut self, predicate: Rc<str>, is_in_list: bool) -> Incomplete {
        let Some(lists) = self.lists.last_mut().filter(|_| is_in_list) else {
            return Incomplete::Forward(predicate);
        };
        lists.items.entry(predicate.clone()).or_default();
        Incomplete::Item(self.lists.len() - 1, predicate)
    }

    fn complete(&mut self, incomplete: &[Incomplete], subject: &Term, other: &Term) {
        for statement in incomplete {
            match statement {
                Incomplete::Forward(predicate) => {
                    self.add(subject, Term::Iri(predicate.clone()), other.clone())
                }
                Incomplete::Reverse(predicate) => {
                    self.add(other, Term::Iri(predicate.clone()), subject.clone())
                }
                Incomplete::Item(entry, predicate) => {
                    self.lists[*entry]
                        .items
                        .entry(predicate.clone())
                        .or_default()
                        .push((other.clone(), self.line));
                }
            }
        }
    }

    /// Step 14.
    fn finish_lists(&mut self) {
        let Some(Lists { subject, items }) = self.lists.pop() else { return };
        for (predicate, items) in items {
            let (mut before, mut link) = (subject.clone(), Term::Iri(predicate));
            for (item, line) in items {
                let cell = self.anonymous();
                self.line = line;
                self.add(&before, link, cell.clone());
                self.add(&cell, Term::of_rdf(FIRST), item);
                (before, link) = (cell, Term::of_rdf(REST));
            }
            self.add(&before, link, Term::of_rdf(NIL));
        }
    }

    fn anonymous(&mut self) -> Term {
        self.anonymous += 1;
        Term::Anonymous(self.anonymous)
    }

    fn add(&mut self, subject: &Term, predicate: Term, object: Term) {
        self.statements
            .push(Statement { triple: [subject.clone(), predicate, object], line: self.line });
    }
}
