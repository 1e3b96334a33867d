//! Strongly connected components, by Tarjan's algorithm on a stack of its own: a hierarchy may be
//! deeper than any call stack.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use hashbrown::HashMap;
use rayon::prelude::*;

pub(super) const NODES_PER_TASK: usize = 1 << 13;
/// After this many passes over the nodes, Tarjan's algorithm takes those that are left.
const MOST_PASSES: usize = 12;

/// A directed graph on the nodes `0..n`.
#[derive(Default)]
pub(super) struct Graph {
    targets: Vec<u32>,
    /// Where each node's targets end.
    ends: Vec<usize>,
}

impl Graph {
    /// Gives the next node an edge.
    pub fn push_target(&mut self, target: u32) {
        self.targets.push(target);
    }

    pub fn end_node(&mut self) {
        self.ends.push(self.targets.len());
    }

    /// The graph that has the nodes of each part in turn.
    pub fn concat(parts: Vec<Self>) -> Self {
        let mut whole = Self {
            targets: Vec::with_capacity(parts.iter().map(|part| part.targets.len()).sum()),
            ends: Vec::with_capacity(parts.iter().map(|part| part.ends.len()).sum()),
        };
        for part in parts {
            whole.ends.extend(part.ends.iter().map(|end| whole.targets.len() + end));
            whole.targets.extend(part.targets);
        }
        whole
    }

    pub fn targets(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.targets[start..self.ends[node as usize]]
    }

    /// Each node's level: one more than the highest of its targets. It is 0 for the nodes that lead
    /// to a cycle of several nodes. Depending on the threads' timing, it may also be 0 for those far
    /// from the lowest level.
    ///
    /// Plain passes over the nodes are several times as fast as a depth-first search, each step of
    /// which waits for memory, and threads can share them.
    fn shallow_levels(&self) -> Vec<u32> {
        // A level only goes from 0 to its final value, so seeing a write late does no harm.
        let levels = Vec::from_iter(self.ends.iter().map(|_| AtomicU32::new(0)));
        // This is 0 as long as the level of some target is.
        let level_of = |node: u32| {
            let others = self.targets(node).iter().filter(|&&it| it != node);
            let below = others.map(|&it| levels[it as usize].load(Relaxed));
            // `least` is 1 once the levels of all targets are known, and 0 until then.
            let (least, most) = below.fold((1, 0), |(a, b), it| (it.min(a), it.max(b)));
            least * (most + 1)
        };
        let stays_open = |&node: &u32| {
            let level = level_of(node);
            if level > 0 {
                levels[node as usize].store(level, Relaxed);
            }
            level == 0
        };
        // Most nodes of a hierarchy are leaves. No level waits for theirs, so they need one pass.
        let mut is_inner = vec![false; levels.len()];
        self.targets.iter().for_each(|&node| is_inner[node as usize] = true);
        let inner = |(part, is_inner): (usize, &[bool])| {
            let nodes = ((part * NODES_PER_TASK) as u32..).zip(is_inner);
            Vec::from_iter(nodes.filter(|(_, is_inner)| **is_inner).map(|(node, _)| node))
        };
        let mut open: Vec<_> = is_inner.par_chunks(NODES_PER_TASK).enumerate().map(inner).collect();
        for _ in 0..MOST_PASSES {
            open.par_iter_mut().for_each(|part| part.retain(stays_open));
            open.retain(|part| !part.is_empty());
        }
        let nodes = (0..levels.len() as u32).into_par_iter();
        nodes.with_min_len(NODES_PER_TASK).map(level_of).collect()
    }

    /// Visits each component after all those that it leads to. It skips the nodes that are `done`.
    fn for_each_component(&self, done: impl Iterator<Item = bool>, mut visit: impl FnMut(&[u32])) {
        const UNSEEN: u32 = 0;
        const DONE: u32 = u32::MAX;
        // For a node on `open`: the lowest height there that it is known to reach.
        let mut low = Vec::from_iter(done.map(|is_done| if is_done { DONE } else { UNSEEN }));
        // The nodes whose component is not finished. A node's height is its place here, from 1.
        let mut open = Vec::new();
        // Each node on the way down, with its height and the targets that it has yet to try.
        let mut path = Vec::new();
        for root in 0..self.ends.len() as u32 {
            let mut entering = (low[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    low[node as usize] = open.len() as u32;
                    path.push((node as usize, open.len(), self.targets(node)));
                }
                let Some((node, height, targets)) = path.last_mut() else { break };
                match **targets {
                    [next, ..] if low[next as usize] == UNSEEN => entering = Some(next),
                    [next, ref rest @ ..] => {
                        low[*node] = low[*node].min(low[next as usize]);
                        *targets = rest;
                    }
                    [] => {
                        if low[*node] as usize == *height {
                            visit(&open[*height - 1..]);
                            open.drain(*height - 1..).for_each(|node| low[node as usize] = DONE);
                        }
                        path.pop();
                    }
                }
            }
        }
    }
}

/// A graph's components, by level. Those of one level lead only to lower ones.
pub(super) struct Condensed {
    /// The level of each node's component, from 1.
    levels: Vec<u32>,
    /// One node of each component that has an edge, by level.
    leaders: Vec<Vec<u32>>,
    /// The nodes of each component that has several, under its leader.
    cycles: HashMap<u32, Vec<u32>>,
}

impl Condensed {
    pub fn new(graph: &Graph) -> Self {
        let mut levels = graph.shallow_levels();
        let (mut cycles, mut is_follower) = (HashMap::new(), vec![false; levels.len()]);
        if levels.contains(&0) {
            let done = Vec::from_iter(levels.iter().map(|&level| level > 0));
            graph.for_each_component(done.into_iter(), |component| {
                let targets = component.iter().flat_map(|&node| graph.targets(node));
                let level = 1 + targets.map(|&node| levels[node as usize]).max().unwrap_or(0);
                component.iter().for_each(|&node| levels[node as usize] = level);
                if let [leader, followers @ ..] = component
                    && !followers.is_empty()
                {
                    followers.iter().for_each(|&node| is_follower[node as usize] = true);
                    cycles.insert(*leader, component.to_vec());
                }
            });
        }

        let highest = levels.iter().copied().max().unwrap_or(0);
        let mut leaders = vec![Vec::new(); highest as usize + 1];
        for (node, &level) in (0..).zip(&levels) {
            if !is_follower[node as usize] && !graph.targets(node).is_empty() {
                leaders[level as usize].push(node);
            }
        }
        leaders.retain(|of_level| !of_level.is_empty());
        Self { levels, leaders, cycles }
    }

    pub fn has_cycles(&self) -> bool {
        !self.cycles.is_empty()
    }

    /// The leaders of each level, ascending, from the lowest level.
    pub fn levels(&self) -> impl Iterator<Item = &[u32]> {
        self.leaders.iter().map(Vec::as_slice)
    }

    pub fn level(&self, node: u32) -> u32 {
        self.levels[node as usize]
    }

    /// The nodes of a component, its leader first.
    pub fn component<'a>(&'a self, leader: &'a u32) -> &'a [u32] {
        self.cycles.get(leader).map_or(std::slice::from_ref(leader), Vec::as_slice)
    }
}
