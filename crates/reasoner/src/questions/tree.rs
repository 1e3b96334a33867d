//! Draws a directed graph as a tree of lines, in which each node's branches are shown only once.
//!
//! So the tree has a line for each edge, even where the graph has exponentially many paths.

use std::collections::VecDeque;
use std::fmt;

/// Why a node's branches are not under it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    /// They are under another of its lines.
    ShownElsewhere,
    /// They would be too deep for a screen, and go on as a tree of their own.
    ContinuedBelow,
}

/// Remembers which nodes have been drawn. The nodes are numbered from 0, and `branches` gives the
/// nodes under each.
pub(super) struct Tree<B> {
    branches: B,
    most_depth: usize,
    is_shown: Vec<bool>,
}

impl<'a, B: Fn(usize) -> &'a [usize]> Tree<B> {
    pub fn new(node_count: usize, most_depth: usize, branches: B) -> Self {
        Self { branches, most_depth, is_shown: vec![false; node_count] }
    }

    pub fn is_shown(&self, node: usize) -> bool {
        self.is_shown[node]
    }

    /// Draws `root` and what is below it. `label` writes a node's line, without its end.
    pub fn draw(
        &mut self,
        f: &mut fmt::Formatter<'_>,
        root: usize,
        label: impl Fn(&mut fmt::Formatter<'_>, usize, Option<Cut>) -> fmt::Result,
    ) -> fmt::Result {
        let mut roots = VecDeque::from([root]);
        let mut gap = "";
        while let Some(root) = roots.pop_front() {
            f.write_str(std::mem::replace(&mut gap, "\n"))?;
            // For each level above the node at hand, whether more branches follow on it.
            let mut trunk: Vec<bool> = Vec::new();
            let mut pending = vec![(root, 0, false)];
            while let Some((node, depth, has_more)) = pending.pop() {
                if depth > 0 {
                    trunk.truncate(depth - 1);
                    for &goes_on in &trunk {
                        f.write_str(if goes_on { "│  " } else { "   " })?;
                    }
                    f.write_str(if has_more { "├─ " } else { "└─ " })?;
                    trunk.push(has_more);
                }
                let branches = (self.branches)(node);
                let is_repeat = std::mem::replace(&mut self.is_shown[node], true) && depth > 0;
                let cut = if branches.is_empty() {
                    None
                } else if is_repeat {
                    Some(Cut::ShownElsewhere)
                } else if depth == self.most_depth {
                    roots.push_back(node);
                    Some(Cut::ContinuedBelow)
                } else {
                    let last_first = branches.iter().rev().enumerate();
                    pending.extend(last_first.map(|(number, &it)| (it, depth + 1, number > 0)));
                    None
                };
                label(f, node, cut)?;
                f.write_str("\n")?;
            }
        }
        Ok(())
    }
}
