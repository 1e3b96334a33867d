//! Strongly connected components, by Tarjan's algorithm on a stack of its own: a hierarchy may be
//! deeper than any call stack.

use hashbrown::HashMap;
use rayon::prelude::*;

pub(super) const NODES_PER_TASK: usize = 1 << 13;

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
        let mut whole = Self::default();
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

/// The levels of a shallow hierarchy are found by plain passes over all nodes. That is several
/// times as fast as a depth-first search, each step of which waits for memory. After this many
/// passes, Tarjan's algorithm takes the nodes that are left: those far up, and those that lead to a
/// cycle.
const MOST_PASSES: usize = 12;

/// A graph's components, by level. Those of one level lead only to lower ones.
pub(super) struct Condensed {
    /// The level of each node's component, from 1.
    levels: Vec<u32>,
    /// One node of each component that has an edge, by level.
    leaders: Vec<u32>,
    /// The nodes of each component that has several, under its leader.
    cycles: HashMap<u32, Vec<u32>>,
}

impl Condensed {
    pub fn new(graph: &Graph) -> Self {
        // A level of 0 is not yet known.
        let mut levels = vec![0_u32; graph.ends.len()];
        // Most nodes of a hierarchy are leaves. No level waits for theirs, so they need one pass.
        let mut is_leaf = vec![true; levels.len()];
        graph.targets.iter().for_each(|&node| is_leaf[node as usize] = false);
        // This is 0 as long as the level of some target is.
        let level_from = |levels: &[u32], node: u32| {
            let others = graph.targets(node).iter().filter(|&&it| it != node);
            let below = others.map(|&it| levels[it as usize]);
            // `least` is 1 once the levels of all targets are known, and 0 until then.
            let (least, most) = below.fold((1, 0), |(a, b), it| (it.min(a), it.max(b)));
            least * (most + 1)
        };
        let nodes = 0..levels.len() as u32;
        let mut open = Vec::from_iter(nodes.clone().filter(|&node| !is_leaf[node as usize]));
        for _ in 0..MOST_PASSES {
            open.retain(|&node| {
                levels[node as usize] = level_from(&levels, node);
                levels[node as usize] == 0
            });
        }
        // This pass takes in the leaves.
        let last_pass = nodes.into_par_iter().with_min_len(NODES_PER_TASK);
        levels = last_pass.map(|node| level_from(&levels, node)).collect();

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

        // A counting sort puts the leaders in the order of their levels.
        let is_leader =
            |&node: &u32| !is_follower[node as usize] && !graph.targets(node).is_empty();
        let nodes = || (0..levels.len() as u32).filter(is_leader);
        let mut starts = vec![0; levels.iter().max().map_or(0, |&most| most as usize) + 2];
        nodes().for_each(|node| starts[levels[node as usize] as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut leaders = vec![0; starts[starts.len() - 1]];
        for node in nodes() {
            let start = &mut starts[levels[node as usize] as usize];
            leaders[*start] = node;
            *start += 1;
        }
        Self { levels, leaders, cycles }
    }

    pub fn has_cycles(&self) -> bool {
        !self.cycles.is_empty()
    }

    /// The leaders of each level, ascending, from the lowest level.
    pub fn levels(&self) -> impl Iterator<Item = &[u32]> {
        self.leaders.chunk_by(|&a, &b| self.level(a) == self.level(b))
    }

    pub fn level(&self, node: u32) -> u32 {
        self.levels[node as usize]
    }

    /// The nodes of a component, its leader first.
    pub fn component<'a>(&'a self, leader: &'a u32) -> &'a [u32] {
        self.cycles.get(leader).map_or(std::slice::from_ref(leader), Vec::as_slice)
    }
}
