//! A class hierarchy as a tree, as JSON and as DOT.

use std::cmp::Reverse;
use std::fmt::{self, Write};

use rdfs_reasoner_io::printable;
use rdfs_reasoner_store::{canonical, prefetch};

use super::answer::{Class, Classes};
use crate::questions::notation::{dot_text, json};
use crate::questions::tree::{Cut, Tree};

/// A deeper branch goes on as a tree of its own, so that a long chain keeps to the screen's width.
const MOST_DEPTH: usize = 24;
/// A longer label is cut short in a tree or a picture.
const MOST_LABEL_CHARS: usize = 60;
/// This many names are fetched together, which hides their cache misses.
const FETCHED_NAMES: usize = 64;

impl Classes {
    /// One line: `{"classes": [{"class": c, "parents": […], "equivalent": […], "instances": n,
    /// "direct_instances": m}]}`, with the IRIs as N-Triples. A class with a label has `"label"` too.
    pub fn to_json(&self) -> String {
        // Most classes are named several times, and are escaped only once.
        let terms = Vec::from_iter(self.entries.iter().map(|entry| {
            let mut text = String::with_capacity(entry.iri.len() + 2);
            canonical::push_iri(&mut text, &entry.iri);
            json(&text)
        }));
        let list = |positions: &[usize]| {
            Vec::from_iter(positions.iter().map(|&at| &*terms[at])).join(", ")
        };
        let mut text = String::from(r#"{"classes": ["#);
        for (number, class) in self.iter().enumerate() {
            let entry = class.entry();
            text.extend([
                if number == 0 { "" } else { ", " },
                r#"{"class": "#,
                &terms[class.position],
            ]);
            if let Some(label) = &entry.label {
                text.extend([r#", "label": "#, &json(label)]);
            }
            let _ = write!(
                text,
                r#", "parents": [{}], "equivalent": [{}], "instances": {}, "direct_instances": {}}}"#,
                list(&entry.parents),
                list(&entry.equivalents),
                entry.instances,
                entry.direct_instances
            );
        }
        text + "]}"
    }

    /// A Graphviz `digraph`, with an arrow to each parent. Equivalent classes share a box.
    pub fn to_dot(&self) -> String {
        let groups = Groups::of(self, Layout::Lines);
        let mut dot = String::from("digraph classes {\n  rankdir=RL;\n  node [shape=box];\n");
        for group in 0..groups.len() {
            let label = dot_text(groups.text(group)).replace('\n', "\\n");
            let _ = writeln!(dot, "  class{group} [label=\"{label}\"];");
            for child in groups.children(group) {
                let _ = writeln!(dot, "  class{child} -> class{group};");
            }
        }
        dot + "}"
    }
}

impl fmt::Display for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = Groups::of(self, Layout::OneLine);
        let mut has_parent = vec![false; groups.len()];
        groups.children.iter().for_each(|&child| has_parent[child] = true);
        let mut roots = Vec::from_iter((0..groups.len()).filter(|&group| !has_parent[group]));
        roots.sort_by_key(|&group| Reverse(groups.instances[group]));
        let line = |f: &mut fmt::Formatter<'_>, group: usize, cut| {
            f.write_str(groups.text(group))?;
            f.write_str(match cut {
                None => "",
                Some(Cut::ShownElsewhere) => ", subclasses shown elsewhere",
                Some(Cut::ContinuedBelow) => ", continued below",
            })
        };
        let branches = |group| {
            let children = groups.children(group);
            children.iter().for_each(|&child| prefetch::ends(groups.text(child).as_bytes()));
            children
        };
        let mut tree = Tree::new(groups.len(), MOST_DEPTH, branches);
        // Without rdfs11, a long cycle is no equivalence, and no root leads to it.
        for group in roots.into_iter().chain(0..groups.len()) {
            if !tree.is_shown(group) {
                tree.draw(f, group, line)?;
            }
        }
        Ok(())
    }
}

/// How a group's names, label and counts are set apart.
#[derive(Clone, Copy)]
enum Layout {
    OneLine,
    Lines,
}

/// The classes, with equivalent ones together. Drawing a tree visits them in no predictable order,
/// so all that it needs is kept in a few flat arrays, which miss the cache less often.
#[derive(Default)]
struct Groups {
    /// The descriptions of all groups, one after another.
    text: String,
    /// The children of all groups. Of one group's, those with the most instances come first.
    children: Vec<usize>,
    /// Where each group's part of `text` and of `children` starts, and then where they end.
    starts: Vec<[usize; 2]>,
    instances: Vec<u64>,
}

impl Groups {
    fn of(classes: &Classes, layout: Layout) -> Self {
        let mut groups = Self::default();
        let mut group_of = vec![None; classes.entries.len()];
        // Each parent's position, with the group of its child.
        let mut links = Vec::new();
        let mut members = Vec::new();
        for class in classes.iter() {
            if class.position % FETCHED_NAMES == 0 {
                let next = classes.entries[class.position..].iter().take(FETCHED_NAMES);
                next.for_each(|entry| prefetch::ends(entry.shown.as_bytes()));
            }
            if group_of[class.position].is_some() {
                continue;
            }
            // Without rdfs9, equivalent classes may differ in their instances.
            let counts = |class: Class<'_>| (class.instances(), class.direct_instances());
            let joins = |&other: &Class<'_>| {
                let is_free =
                    classes.is_listed[other.position] && group_of[other.position].is_none();
                is_free && counts(other) == counts(class)
            };
            members.clear();
            members.extend([class].into_iter().chain(class.equivalents().filter(joins)));
            let group = groups.len();
            for member in &members {
                group_of[member.position] = Some(group);
                links.extend(member.entry().all_parents().map(|&parent| (parent, group)));
            }
            groups.starts.push([groups.text.len(), 0]);
            groups.instances.push(class.instances());
            describe(&members, layout, &mut groups.text);
        }
        groups.starts.push([groups.text.len(), 0]);
        let links =
            links.into_iter().filter_map(|(parent, child)| Some((group_of[parent]?, child)));
        groups.link(links.collect());
        groups
    }

    /// Fills in the children from pairs of a parent and a child.
    fn link(&mut self, mut links: Vec<(usize, usize)>) {
        links.sort_unstable_by_key(|&(parent, _)| parent);
        for family in links.chunk_by_mut(|a, b| a.0 == b.0) {
            family.sort_unstable_by_key(|&(_, child)| (Reverse(self.instances[child]), child));
        }
        links.dedup();
        let mut start = 0;
        for (group, starts) in self.starts.iter_mut().enumerate() {
            starts[1] = start;
            start += links[start..].iter().take_while(|(parent, _)| *parent == group).count();
        }
        self.children = links.into_iter().map(|(_, child)| child).collect();
    }

    fn len(&self) -> usize {
        self.instances.len()
    }

    fn text(&self, group: usize) -> &str {
        &self.text[self.starts[group][0]..self.starts[group + 1][0]]
    }

    fn children(&self, group: usize) -> &[usize] {
        &self.children[self.starts[group][1]..self.starts[group + 1][1]]
    }
}

fn describe(group: &[Class<'_>], layout: Layout, out: &mut String) {
    let gap = match layout {
        Layout::OneLine => "  ",
        Layout::Lines => "\n",
    };
    for (number, class) in group.iter().enumerate() {
        out.extend([if number == 0 { "" } else { " = " }, &class.entry().shown]);
    }
    if let Some(label) = label(group) {
        out.extend([gap, &label]);
    }
    let _ = match (group[0].instances(), group[0].direct_instances()) {
        (all, direct) if all == direct => write!(out, "{gap}[{all}]"),
        (all, direct) => write!(out, "{gap}[{all}, {direct} direct]"),
    };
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
