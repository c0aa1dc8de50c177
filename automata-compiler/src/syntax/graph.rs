//! A language that is given as a state graph, which an expression could only match at
//! exponential length.

use super::{Expr, SetId};

/// A finite automaton inside an [`Expr`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    /// What the edges read. These are the graph's children as an expression, so a stage that
    /// rewrites symbols needs to know nothing of graphs. None matches the empty string.
    pub labels: Vec<Expr>,
    pub nodes: Vec<Node>,
    pub start: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub accepting: bool,
    /// The number of a label, or `None` for ε, and the target.
    pub edges: Vec<(Option<usize>, usize)>,
}

impl Graph {
    /// Whether ε-edges alone lead from the start to an accepting node.
    pub fn is_nullable(&self) -> bool {
        let mut seen = vec![false; self.nodes.len()];
        let mut pending = vec![self.start];
        while let Some(id) = pending.pop() {
            let node = &self.nodes[id];
            if node.accepting {
                return true;
            } else if !std::mem::replace(&mut seen[id], true) {
                pending.extend(node.edges.iter().filter(|edge| edge.0.is_none()).map(|e| e.1));
            }
        }
        false
    }

    /// As [`Expr::expanded_size_by`].
    pub fn expanded_size_by(&self, size_of: &dyn Fn(SetId) -> u64) -> u64 {
        let sizes: Vec<u64> = self.labels.iter().map(|l| l.expanded_size_by(size_of)).collect();
        let edges = self.nodes.iter().flat_map(|node| &node.edges);
        let edge_sizes = edges.map(|edge| edge.0.map_or(0, |label| sizes[label]).saturating_add(1));
        edge_sizes.fold(self.nodes.len() as u64, u64::saturating_add)
    }
}
