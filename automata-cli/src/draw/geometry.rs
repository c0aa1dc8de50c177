//! Points, ovals and curves. As in SVG, y grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    /// The vector of length 1 in the same direction.
    pub fn unit(self) -> Point {
        // Unlike `hypot`, `sqrt` gives the same bits on every platform.
        self * (1.0 / self.dot(self).sqrt().max(f64::EPSILON))
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

/// Points all over the rectangle that reaches `half` each way from `centre`.
pub(super) fn grid(centre: Point, half: Point) -> impl Iterator<Item = Point> {
    const STEPS: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];
    STEPS.into_iter().flat_map(move |x| STEPS.map(|y| centre + Point::new(x * half.x, y * half.y)))
}

/// A state: a circle, stretched if its name is long.
#[derive(Clone, Copy, Debug)]
pub(super) struct Oval {
    pub centre: Point,
    pub radii: Point,
    /// Whether a loop stands on top of it.
    pub has_loop: bool,
}

impl Oval {
    /// The point of the outline that lies in `direction`, were the oval a circle.
    pub fn rim(self, direction: Point) -> Point {
        let unit = direction.unit();
        self.centre + Point::new(unit.x * self.radii.x, unit.y * self.radii.y)
    }

    /// Where a line from `outside` meets the outline. It keeps clear of the loop.
    pub fn port(self, outside: Point) -> Point {
        let offset = outside - self.centre;
        let mut direction = Point::new(offset.x / self.radii.x, offset.y / self.radii.y);
        if self.has_loop && direction.y < 0.0 {
            direction.y /= 1.0 - direction.y / direction.x.abs().max(f64::EPSILON);
        }
        self.rim(direction)
    }
}

/// A quadratic Bézier curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub from: Point,
    pub bend: Point,
    pub to: Point,
}

impl Piece {
    /// A quadratic B-spline: a smooth line that rounds off each of the bends.
    pub fn spline(from: Point, bends: &[Point], to: Point) -> Vec<Piece> {
        let middles = bends.windows(2).map(|pair| (pair[0] + pair[1]) * 0.5);
        let joints: Vec<Point> = [from].into_iter().chain(middles).chain([to]).collect();
        let piece = |(ends, &bend): (&[Point], &Point)| Piece { from: ends[0], bend, to: ends[1] };
        joints.windows(2).zip(bends).map(piece).collect()
    }

    /// The point at `t`, which runs from 0 to 1.
    pub fn at(self, t: f64) -> Point {
        let s = 1.0 - t;
        self.from * (s * s) + self.bend * (2.0 * s * t) + self.to * (t * t)
    }

    /// Points all along the curve.
    pub fn points(self) -> impl Iterator<Item = Point> {
        (0..=16).map(move |step| self.at(f64::from(step) / 16.0))
    }

    /// The unit normal at `t` that points to the outside of the curve, or up from a straight line.
    pub fn outward(self, t: f64) -> Point {
        let along = ((self.bend - self.from) * (1.0 - t) + (self.to - self.bend) * t).unit();
        let up = Point::new(along.y, -along.x) * along.x.signum();
        let bulge = self.bend - (self.from + self.to) * 0.5;
        if bulge.dot(up) < -2.0 { up * -1.0 } else { up }
    }
}
