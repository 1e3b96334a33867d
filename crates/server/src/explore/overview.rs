//! What is in the data: its size, its classes, and queries that show some of it.

use rdfs_reasoner::Cancellation;
use rdfs_reasoner::oxrdf::{NamedNode, NamedNodeRef, Term};
use serde_json::{Value, json};

use super::paging::{PAGE_SIZE, page};
use crate::class_tree::ClassTree;
use crate::parameters::Parameters;
use crate::refusal::Result;
use crate::work::Work;

impl Work<'_> {
    /// Other requests share it, so it is finished even if this one's client leaves.
    pub fn class_tree(&self) -> Result<&ClassTree> {
        let compute = || Cancellation::new().watch(|| self.closure.classes().map(ClassTree::new));
        self.snapshot.class_tree.get_or_init(compute).as_ref().map_err(|error| self.refusal(error))
    }

    /// The IRI as a query can have it.
    fn written(&self, iri: NamedNodeRef<'_>) -> String {
        let short = self.short(iri);
        let is_read_back =
            self.closure.parse_term(&short).is_ok_and(|term| term == iri.into_owned().into());
        if is_read_back { short } else { iri.to_string() }
    }
}

pub fn overview(work: &Work<'_>, _: &Parameters) -> Result<Value> {
    let tree = work.class_tree()?;
    Ok(json!({
        "title": work.options.title,
        "rules": work.options.rules,
        "triples": work.closure.len(),
        "asserted": work.closure.stats().asserted,
        "inferred": work.closure.stats().inferred,
        "classes": tree.classes.len(),
        "hasInstances": !tree.children("", false).is_empty(),
    }))
}

pub fn classes(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (tree, with_empty) = (work.class_tree()?, parameters.optional("empty")?.is_some());
    let children = tree.children(parameters.optional("parent")?.unwrap_or_default(), with_empty);
    Ok(page(children.iter(), parameters.offset()?, PAGE_SIZE, |iri| {
        let class = tree.classes.get(iri);
        json!({
            "term": work.show(iri),
            "instances": class.map(|it| it.instances()),
            "direct": class.map(|it| it.direct_instances()),
            "children": tree.children(iri.as_str(), with_empty).len(),
        })
    }))
}

pub fn examples(work: &Work<'_>, _: &Parameters) -> Result<Value> {
    let count = |variable: &str, pattern: &str| {
        format!(
            "SELECT {variable} (COUNT(*) AS ?count)\nWHERE {{ {pattern} }}\nGROUP BY {variable}\nORDER BY DESC(?count)"
        )
    };
    let mut examples = Vec::new();
    if let Some(class) = work.class_tree()?.fullest() {
        // Its parent has instances that only follow.
        let wider = work.written(class.parents().next().unwrap_or(class).iri());
        let pattern = format!("  ?x a {wider} .\n  OPTIONAL {{ ?x rdfs:label ?label }}");
        examples
            .push((format!("Each {wider}"), format!("SELECT ?x ?label\nWHERE {{\n{pattern}\n}}")));
        let name = work.written(class.iri());
        examples.push((
            format!("What a {name} has"),
            count("?property", &format!("?x a {name} ; ?property ?value")),
        ));
        if let Some(one) = work
            .closure
            .instances_of(class.iri())
            .find_map(|it| NamedNode::try_from(Term::from(it)).ok())
        {
            examples
                .push((format!("One {name}"), format!("DESCRIBE {}", work.written(one.as_ref()))));
        }
    }
    examples.push(("Instances of each class".into(), count("?class", "?x a ?class")));
    examples.push(("Uses of each property".into(), count("?property", "?x ?property ?value")));
    Ok(examples.into_iter().map(|(title, text)| json!({ "title": title, "text": text })).collect())
}
