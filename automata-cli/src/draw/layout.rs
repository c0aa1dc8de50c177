//! Places states and arrows in layers from left to right, with the dagre library.
//!
//! Dagre knows boxes and polylines. A state's box is made large enough for its loop, which dagre
//! never sees, and the start arrow comes from a box of no size.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::geometry::Point;

/// An arrow between two different states, and the size of its label.
pub(super) struct Link {
    pub source: usize,
    pub target: usize,
    pub label: Point,
}

/// The way of a link.
pub(super) struct Route {
    /// The points between its two states. There is at least one.
    pub bends: Vec<Point>,
    /// The index of the bend where there is room for the label.
    pub label_at: usize,
}

/// The centre of each state, given the size of its box, and the route of each link.
pub(super) fn place(sizes: &[Point], start: usize, links: &[Link]) -> (Vec<Point>, Vec<Route>) {
    let options = GraphOptions { directed: true, multigraph: true, compound: true };
    let mut graph: Graph<NodeLabel, EdgeLabel> = Graph::with_options(options);
    // Dagre breaks cycles by a search from the first node, so this puts the start on the left.
    graph.set_node("start", Some(NodeLabel::default()));
    for (id, size) in sizes.iter().enumerate() {
        let node = NodeLabel { width: size.x, height: size.y, ..NodeLabel::default() };
        graph.set_node(id.to_string(), Some(node));
    }
    let entry = EdgeLabel { weight: 8, ..EdgeLabel::default() };
    graph.set_edge("start", start.to_string(), Some(entry), None);
    for link in links {
        // The label goes beside the line, on either side, so it needs twice its height.
        let (width, height) = (link.label.x, link.label.y * 2.0);
        let edge = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(link.source.to_string(), link.target.to_string(), Some(edge), None);
    }
    let spacing = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 24.0,
        edgesep: 10.0,
        ranksep: 40.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(spacing));

    let centre = |id: usize| {
        let node = graph.node(&id.to_string()).expect("the layout keeps its nodes");
        Point::new(node.x.unwrap_or_default(), node.y.unwrap_or_default())
    };
    let route = |link: &Link| {
        let edge = graph.edge(&link.source.to_string(), &link.target.to_string(), None);
        let edge = edge.expect("the layout keeps its edges");
        let inner = &edge.points[1..edge.points.len() - 1];
        let bends: Vec<Point> = inner.iter().map(|point| Point::new(point.x, point.y)).collect();
        let label_at = bends.iter().position(|bend| Some(bend.x) == edge.x);
        Route { label_at: label_at.unwrap_or(bends.len() / 2), bends }
    };
    ((0..sizes.len()).map(centre).collect(), links.iter().map(route).collect())
}
