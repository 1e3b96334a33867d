//! A class hierarchy as a tree, as JSON and as DOT.

use std::cmp::Reverse;
use std::fmt;

use rdfs_reasoner_io::printable;
use rdfs_reasoner_store::canonical;

use super::answer::{Class, Classes};
use crate::questions::notation::{dot_text, json};
use crate::questions::tree::{Cut, Tree};

/// A deeper branch goes on as a tree of its own, so that a long chain keeps to the screen's width.
const MOST_DEPTH: usize = 24;
/// A longer label is cut short in a tree or a picture.
const MOST_LABEL_CHARS: usize = 60;

impl Classes {
    /// One line: `{"classes": [{"class": c, "parents": […], "equivalent": […], "instances": n,
    /// "direct_instances": m}]}`, with the IRIs as N-Triples. A class with a label has `"label"` too.
    pub fn to_json(&self) -> String {
        let term = |class: Class<'_>| {
            let mut text = String::new();
            canonical::push_iri(&mut text, class.iri().as_str());
            json(&text)
        };
        let object = |class: Class<'_>| {
            let label = class.label().map(|it| format!(r#", "label": {}"#, json(it)));
            format!(
                r#"{{"class": {}{}, "parents": [{}], "equivalent": [{}], "instances": {}, "direct_instances": {}}}"#,
                term(class),
                label.unwrap_or_default(),
                Vec::from_iter(class.parents().map(term)).join(", "),
                Vec::from_iter(class.equivalents().map(term)).join(", "),
                class.instances(),
                class.direct_instances()
            )
        };
        format!(r#"{{"classes": [{}]}}"#, Vec::from_iter(self.iter().map(object)).join(", "))
    }

    /// A Graphviz `digraph`, with an arrow to each parent. Equivalent classes share a box.
    pub fn to_dot(&self) -> String {
        let groups = Groups::of(self);
        let mut dot = String::from("digraph classes {\n  rankdir=RL;\n  node [shape=box];\n");
        for (number, members) in groups.members.iter().enumerate() {
            let lines = [names(members), label(members).unwrap_or_default(), counts(members[0])];
            let lines = lines.iter().filter(|line| !line.is_empty()).map(|line| dot_text(line));
            dot += &format!("  class{number} [label=\"{}\"];\n", Vec::from_iter(lines).join("\\n"));
            let children = groups.children[number].iter();
            dot.extend(children.map(|child| format!("  class{child} -> class{number};\n")));
        }
        dot + "}"
    }
}

impl fmt::Display for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = Groups::of(self);
        let count = groups.members.len();
        let mut has_parent = vec![false; count];
        groups.children.iter().flatten().for_each(|&child| has_parent[child] = true);
        let line = |f: &mut fmt::Formatter<'_>, group: usize, cut| {
            let members = &groups.members[group];
            f.write_str(&names(members))?;
            label(members).map_or(Ok(()), |label| write!(f, "  {label}"))?;
            let note = match cut {
                None => "",
                Some(Cut::ShownElsewhere) => "; subclasses shown elsewhere",
                Some(Cut::ContinuedBelow) => "; continued below",
            };
            write!(f, "  [{}{note}]", counts(members[0]))
        };
        let mut tree = Tree::new(count, MOST_DEPTH, |group| &groups.children[group][..]);
        // Without rdfs11, a long cycle is no equivalence, and no root leads to it.
        for group in (0..count).filter(|&group| !has_parent[group]).chain(0..count) {
            if !tree.is_shown(group) {
                tree.draw(f, group, line)?;
            }
        }
        Ok(())
    }
}

/// The classes, with equivalent ones together. Those with the most instances come first.
struct Groups<'a> {
    members: Vec<Vec<Class<'a>>>,
    children: Vec<Vec<usize>>,
}

impl<'a> Groups<'a> {
    fn of(classes: &'a Classes) -> Self {
        let mut order = Vec::from_iter(classes.iter());
        order.sort_by_key(|class| Reverse(class.instances()));
        let mut group_of = vec![None; classes.entries.len()];
        let mut members = Vec::new();
        for class in order {
            // Without rdfs9, equivalent classes may differ in their instances.
            let numbers = |class: Class<'_>| (class.instances(), class.direct_instances());
            let is_free = |other: &Class<'_>| {
                classes.is_listed[other.position] && group_of[other.position].is_none()
            };
            if is_free(&class) {
                let alike =
                    class.equivalents().filter(is_free).filter(|&it| numbers(it) == numbers(class));
                let group = Vec::from_iter([class].into_iter().chain(alike));
                group.iter().for_each(|member| group_of[member.position] = Some(members.len()));
                members.push(group);
            }
        }
        let mut children = vec![Vec::new(); members.len()];
        for (group, classes) in members.iter().enumerate() {
            let parents = classes.iter().flat_map(|class| class.parents());
            for parent in parents.filter_map(|parent| group_of[parent.position]) {
                if children[parent].last() != Some(&group) {
                    children[parent].push(group);
                }
            }
        }
        Self { members, children }
    }
}

fn names(group: &[Class<'_>]) -> String {
    Vec::from_iter(group.iter().map(|class| class.entry().shown.as_str())).join(" = ")
}

/// The first label in quotes, unless it only repeats its class's name.
fn label(group: &[Class<'_>]) -> Option<String> {
    let (class, label) = group.iter().find_map(|class| Some((class, class.label()?)))?;
    let iri = class.iri().as_str();
    let name = iri.rsplit(['#', '/', ':']).next().unwrap_or(iri);
    let letters = |text| {
        str::chars(text).filter(|c| !matches!(c, ' ' | '_' | '-')).flat_map(char::to_lowercase)
    };
    if letters(label).eq(letters(name)) {
        return None;
    }
    Some(match label.char_indices().nth(MOST_LABEL_CHARS) {
        Some((end, _)) => format!("\"{}…\"", printable(&label[..end])),
        None => format!("\"{}\"", printable(label)),
    })
}

fn counts(class: Class<'_>) -> String {
    match (class.instances(), class.direct_instances()) {
        (all, direct) if all == direct => all.to_string(),
        (all, direct) => format!("{all}, {direct} direct"),
    }
}
