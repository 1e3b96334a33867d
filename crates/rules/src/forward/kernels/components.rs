//! Strongly connected components, by Tarjan's algorithm on a stack of its own: a hierarchy may be
//! deeper than any call stack.

/// A directed graph on the nodes `0..n`.
#[derive(Default)]
pub(super) struct Graph {
    targets: Vec<u32>,
    /// Where each node's targets end.
    ends: Vec<usize>,
}

impl Graph {
    pub fn push_node(&mut self, targets: impl Iterator<Item = u32>) {
        self.targets.extend(targets);
        self.ends.push(self.targets.len());
    }

    pub fn targets(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.targets[start..self.ends[node as usize]]
    }

    /// Visits each component after all those that it leads to. It stops at the first error.
    pub fn for_each_component<E>(
        &self,
        mut visit: impl FnMut(&[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        const UNSEEN: u32 = 0;
        const DONE: u32 = u32::MAX;
        // For a node on `open`: the lowest height there that it is known to reach.
        let mut low = vec![UNSEEN; self.ends.len()];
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
                            visit(&open[*height - 1..])?;
                            open.drain(*height - 1..).for_each(|node| low[node as usize] = DONE);
                        }
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }
}
