//! Draws a machine as SVG.
//!
//! The picture has no ids and no style sheet, so that several can stand in one page. Its states and
//! arrows carry their numbers in `data-` attributes, by which the report highlights them.

use automata_compiler::theory::Machine;
use unicode_width::UnicodeWidthStr;

use super::geometry::{Oval, Piece, Point, grid};
use super::layout::{self, Link, Route};
use super::{Arrow, LONGEST_LABEL, MOST_ARROWS, MOST_STATES, arrows, is_drawable};
use crate::error::{Error, Result};
use crate::text::{clipped, counted, markup, visible};

/// A character of the monospace font, whose fixed width is what lets us measure text.
const GLYPH: Point = Point { x: 8.5, y: 16.0 };
const RADIUS: f64 = 19.0;
const LOOP_HEIGHT: f64 = 26.0;
const HEAD_LENGTH: f64 = 9.0;
const MARGIN: f64 = 10.0;
const INK: &str = "#1f2328";

pub fn svg(machine: &Machine) -> Result<String> {
    let (states, arrows) = (machine.states(), arrows(machine));
    if !is_drawable(states.len(), arrows.len()) {
        let (states, arrows) = (counted(states.len(), "state"), counted(arrows.len(), "arrow"));
        return Err(Error::new(
            format!(
                "the machine is too large to draw: it has {states} and {arrows}, and the limits \
                 are {MOST_STATES} and {MOST_ARROWS}"
            ),
            "use `--format table`, or `--format dot` with Graphviz",
        ));
    }
    let names: Vec<String> =
        states.iter().map(|state| clipped(&state.name, LONGEST_LABEL)).collect();
    let radii = |name: &String| {
        let half_width = RADIUS.max(size_of(name).x * 0.55 + 6.0);
        Point::new(half_width, RADIUS + (half_width - RADIUS) / 8.0)
    };
    let radii: Vec<Point> = names.iter().map(radii).collect();

    let (loops, others): (Vec<&Arrow>, Vec<&Arrow>) =
        arrows.iter().partition(|a| a.source == a.target);
    let mut sizes: Vec<Point> = radii.iter().map(|&radii| radii * 2.0).collect();
    for arrow in &loops {
        let size = &mut sizes[arrow.source];
        *size =
            Point::new(size.x.max(size_of(&arrow.label).x), size.y + 2.0 * (LOOP_HEIGHT + GLYPH.y));
    }
    let link = |a: &&Arrow| Link { source: a.source, target: a.target, label: size_of(&a.label) };
    let links: Vec<Link> = others.iter().map(link).collect();
    let (centres, routes) = layout::place(&sizes, machine.start(), &links);
    let oval = |id: usize| {
        let has_loop = loops.iter().any(|arrow| arrow.source == id);
        Oval { centre: centres[id], radii: radii[id], has_loop }
    };
    let ovals: Vec<Oval> = (0..states.len()).map(oval).collect();

    let mut canvas = Canvas::default();
    canvas.start_arrow(ovals[machine.start()], machine.start());
    for arrow in loops {
        canvas.self_loop(arrow, ovals[arrow.source]);
    }
    let curve = |(arrow, route): (&&Arrow, &Route)| {
        canvas.curve(arrow, ovals[arrow.source], route, ovals[arrow.target])
    };
    let label_pieces: Vec<Piece> = others.iter().zip(&routes).map(curve).collect();
    for (id, state) in states.iter().enumerate() {
        canvas.state(id, ovals[id], &names[id], state.accepting);
    }
    for (arrow, piece) in others.into_iter().zip(label_pieces) {
        canvas.label(arrow, canvas.free_place(piece, size_of(&arrow.label) * 0.5));
    }
    Ok(canvas.finish(&format!("A finite automaton with {}", counted(states.len(), "state"))))
}

fn size_of(text: &str) -> Point {
    Point::new(visible(text).width() as f64 * GLYPH.x, GLYPH.y)
}

#[derive(Default)]
struct Canvas {
    shapes: String,
    /// Drawn last, so that no line crosses them out.
    labels: String,
    /// Points along all that is drawn, which a label should not cover.
    ink: Vec<Point>,
    /// The least and the greatest corner of all that is drawn.
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    fn state(&mut self, id: usize, oval: Oval, name: &str, accepting: bool) {
        let Oval { centre, radii, .. } = oval;
        self.ink.extend(grid(Point::default(), radii).map(|direction| oval.rim(direction)));
        self.cover(centre, radii);
        let ellipse = |inset: f64| {
            let (Point { x, y }, rx, ry) = (centre, radii.x - inset, radii.y - inset);
            format!(r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}" fill="white"/>"#)
        };
        let inner = if accepting { ellipse(3.5) } else { String::new() };
        let name = text(centre, name, r#"stroke="none""#);
        self.shapes += &format!("<g data-state=\"{id}\">{}{inner}{name}</g>\n", ellipse(0.0));
    }

    fn start_arrow(&mut self, oval: Oval, id: usize) {
        let tip = oval.rim(Point::new(-1.0, 0.0));
        let tail = tip - Point::new(30.0, 0.0);
        self.cover(tail, Point::default());
        let line = format!("M{} L{}", pair(tail), pair(base(tail, tip)));
        self.shapes +=
            &format!("<g data-start=\"{id}\">{}</g>\n", shaft_and_head(&line, tail, tip));
    }

    fn self_loop(&mut self, arrow: &Arrow, oval: Oval) {
        let (from, tip) = (oval.rim(Point::new(-0.5, -1.0)), oval.rim(Point::new(0.5, -1.0)));
        let lift = LOOP_HEIGHT * 1.3;
        let (left, right) = (from + Point::new(-12.0, -lift), tip + Point::new(12.0, -lift));
        let line =
            format!("M{} C{} {} {}", pair(from), pair(left), pair(right), pair(base(right, tip)));
        let label = oval.centre - Point::new(0.0, oval.radii.y + LOOP_HEIGHT + GLYPH.y / 2.0);
        self.ink.extend(grid(label + Point::new(0.0, LOOP_HEIGHT * 0.8), Point::new(11.0, 11.0)));
        self.arrow(arrow, &shaft_and_head(&line, right, tip));
        self.label(arrow, label);
    }

    /// Draws an arrow, and returns the piece of it that has room for the label.
    fn curve(&mut self, arrow: &Arrow, source: Oval, route: &Route, target: Oval) -> Piece {
        let (first, last) = (route.bends[0], route.bends[route.bends.len() - 1]);
        let (from, tip) = (source.port(first), target.port(last));
        let pieces = Piece::spline(from, &route.bends, base(last, tip));
        let mut line = format!("M{}", pair(from));
        for piece in &pieces {
            self.cover(piece.bend, Point::default());
            self.ink.extend(piece.points());
            line += &format!(" Q{} {}", pair(piece.bend), pair(piece.to));
        }
        self.arrow(arrow, &shaft_and_head(&line, last, tip));
        pieces[route.label_at]
    }

    /// The place beside `piece` where a label of twice this size is least crowded.
    fn free_place(&self, piece: Piece, half: Point) -> Point {
        let place = |t: f64, side: f64| {
            let normal = piece.outward(t) * side;
            let clearance = (normal.x * half.x).abs() + (normal.y * half.y).abs() + 1.0;
            piece.at(t) + normal * clearance.min(1.5 * GLYPH.y)
        };
        let places = [0.5, 0.35, 0.65, 0.2, 0.8].map(|t| [place(t, 1.0), place(t, -1.0)]);
        // The margin is wider than the gap to the label's own line, so that no other line is nearly
        // as close. Hence the own line is not counted.
        let reach = half + Point::new(7.0, 5.0);
        let own: Vec<Point> = piece.points().collect();
        let crowding = |centre: &Point| {
            let is_near = |point: &&Point| {
                (point.x - centre.x).abs() < reach.x && (point.y - centre.y).abs() < reach.y
            };
            self.ink.iter().filter(is_near).filter(|point| !own.contains(point)).count()
        };
        places.into_iter().flatten().min_by_key(crowding).unwrap_or(piece.bend)
    }

    fn arrow(&mut self, arrow: &Arrow, drawing: &str) {
        self.shapes += &format!("<g {}>{drawing}</g>\n", ends(arrow));
    }

    fn label(&mut self, arrow: &Arrow, centre: Point) {
        let half = size_of(&arrow.label) * 0.5;
        self.cover(centre, half);
        self.ink.extend(grid(centre, half));
        self.labels += &(text(centre, &arrow.label, &ends(arrow)) + "\n");
    }

    fn cover(&mut self, centre: Point, half: Point) {
        let (low, high) = (centre - half, centre + half);
        let (least, most) = self.bounds.get_or_insert((low, high));
        *least = Point::new(least.x.min(low.x), least.y.min(low.y));
        *most = Point::new(most.x.max(high.x), most.y.max(high.y));
    }

    fn finish(self, description: &str) -> String {
        let Canvas { shapes, labels, bounds, .. } = self;
        let (least, most) = bounds.unwrap_or_default();
        let margin = Point::new(MARGIN, MARGIN);
        let (Point { x, y }, Point { x: width, y: height }) =
            (least - margin, most - least + margin * 2.0);
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" role="img" aria-label="{description}" color="{INK}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" text-anchor="middle">
<rect x="{x:.0}" y="{y:.0}" {size} fill="white"/>
<g stroke="{INK}" stroke-width="1.3">
{shapes}</g>
<g stroke="white" stroke-width="4" stroke-linejoin="round" paint-order="stroke">
{labels}</g>
</svg>
"#
        )
    }
}

fn ends(arrow: &Arrow) -> String {
    format!(r#"data-from="{}" data-to="{}""#, arrow.source, arrow.target)
}

fn text(centre: Point, content: &str, attributes: &str) -> String {
    let (x, baseline) = (centre.x, centre.y + 4.8);
    let content = markup(content);
    format!(
        r#"<text x="{x:.1}" y="{baseline:.1}" fill="currentColor" {attributes}>{content}</text>"#
    )
}

/// Where the head begins on an arrow that comes from the direction of `behind`.
fn base(behind: Point, tip: Point) -> Point {
    tip - (tip - behind).unit() * HEAD_LENGTH
}

fn shaft_and_head(line: &str, behind: Point, tip: Point) -> String {
    let base = base(behind, tip);
    let wing = Point::new(base.y - tip.y, tip.x - base.x) * 0.4;
    let corners = [tip, base + wing, base - wing].map(pair).join(" ");
    format!(
        r#"<path d="{line}" fill="none"/><polygon points="{corners}" fill="currentColor" stroke="none"/>"#
    )
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}
