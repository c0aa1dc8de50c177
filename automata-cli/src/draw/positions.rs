//! Positions for a program that draws the machine itself, as JFLAP does: with circles of one size,
//! and one quadratic Bézier curve for each arrow.

use std::collections::BTreeMap;

use automata_compiler::theory::Machine;

use super::geometry::Point;
use super::layout::{self, Link, Route};
use super::{arrows, is_drawable};

/// The room for a state, its loop and the loop's labels.
const CELL: Point = Point { x: 80.0, y: 90.0 };

/// Keeps the start arrow and the topmost loops in the window.
const MARGIN: Point = Point { x: 30.0, y: 40.0 };

pub(crate) struct Positions {
    pub centres: Vec<Point>,
    /// The control point of each arrow that passes other states, by its source and target.
    pub controls: BTreeMap<(usize, usize), Point>,
}

/// A layered layout, or a grid for a machine that is too large to draw.
pub(crate) fn positions(machine: &Machine) -> Positions {
    let (count, arrows) = (machine.states().len(), arrows(machine));
    if !is_drawable(count, arrows.len()) {
        let columns = count.isqrt();
        let centre = |id: usize| {
            let (column, row) = ((id % columns) as f64, (id / columns) as f64);
            MARGIN + Point::new((column * 1.5 + 0.5) * CELL.x, (row * 1.5 + 0.5) * CELL.y)
        };
        return Positions { centres: (0..count).map(centre).collect(), controls: BTreeMap::new() };
    }
    let links: Vec<Link> = (arrows.iter().filter(|arrow| arrow.source != arrow.target))
        .map(|arrow| Link { source: arrow.source, target: arrow.target, label: CELL * 0.1 })
        .collect();
    let (centres, routes) = layout::place(&vec![CELL; count], machine.start(), &links);

    // At its middle, a quadratic curve is half way from its chord to its control point.
    let control = |(link, route): (&Link, &Route)| {
        let chord = (centres[link.source] + centres[link.target]) * 0.5;
        let control = route.bends[route.bends.len() / 2] * 2.0 - chord;
        (route.bends.len() > 1).then_some(((link.source, link.target), control + MARGIN))
    };
    let controls = links.iter().zip(&routes).filter_map(control).collect();
    Positions { centres: centres.into_iter().map(|centre| centre + MARGIN).collect(), controls }
}
