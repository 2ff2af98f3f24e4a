//! The wall of the dish. It pushes a cell that overlaps it as hard as a cell with that overlap would.
//!
//! That push is at most the repulsion, so something else has to stop a cell that is driven harder.
//! Smooth steps [brake](Wall::brake) it, and random ones [reflect](Wall::reflected) it.

use crate::{
    engine::Point,
    scenario::{Region, Scenario},
};

/// A centre that is nearer to the wall than this, in diameters, is braked.
const BRAKING_GAP: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Wall {
    dish: Region,
    /// Of a cell.
    radius: f64,
    /// That of a contact, in 1/s.
    pub stiffness: f64,
}

impl Wall {
    pub fn new(scenario: &Scenario) -> Option<Self> {
        Some(Self {
            dish: scenario.dish?,
            radius: scenario.diameter / 2.0,
            stiffness: 2.0 * scenario.mass * scenario.repulsion / scenario.diameter,
        })
    }

    /// Calls `visit` with the outward normal, and the gap to a `point`, of each side that is nearer than
    /// `range`. A gap is negative outside. Of two opposite sides only the nearer counts.
    #[inline(always)]
    fn sides_within(&self, range: f64, point: Point, mut visit: impl FnMut(Point, f64)) {
        let [centre, half] = self.dish.bounds();
        let offset = [point[0] - centre[0], point[1] - centre[1]];
        if let Region::Disc { radius, .. } = self.dish {
            let (square, clear) = (
                offset[0] * offset[0] + offset[1] * offset[1],
                radius - range,
            );
            if clear < 0.0 || square > clear * clear {
                let distance = square.sqrt();
                let inverse = 1.0 / distance.max(f64::MIN_POSITIVE);
                visit(offset.map(|part| part * inverse), radius - distance);
            }
            return;
        }
        for axis in 0..2 {
            let gap = half[axis] - offset[axis].abs();
            if gap < range {
                let mut normal = [0.0; 2];
                normal[axis] = 1f64.copysign(offset[axis]);
                visit(normal, gap);
            }
        }
    }

    /// How many sides a cell at this `point` would touch if its radius grew by `margin`.
    #[inline(always)]
    pub fn sides_near(&self, point: Point, margin: f64) -> u32 {
        let mut count = 0;
        self.sides_within(self.radius + margin, point, |_, _| count += 1);
        count
    }

    /// The velocity that the wall gives a cell at this `point`.
    #[inline(always)]
    pub fn push(&self, point: Point) -> Point {
        let mut push = [0.0; 2];
        self.sides_within(self.radius, point, |normal, gap| {
            push = along(push, normal, self.stiffness * (gap - self.radius));
        });
        push
    }

    pub fn add(&self, positions: &[Point], velocities: &mut [Point]) {
        for (velocity, &point) in velocities.iter_mut().zip(positions) {
            *velocity = along(*velocity, self.push(point), 1.0);
        }
    }

    /// Slows each cell that is about to meet the wall in proportion to its gap, so that it never quite
    /// does. No place of rest inside the dish is moved. Returns the stiffness of that, in 1/s.
    pub fn brake(&self, positions: &[Point], velocities: &mut [Point]) -> f64 {
        let (range, mut fastest) = (2.0 * BRAKING_GAP * self.radius, 0.0f64);
        for (velocity, &point) in velocities.iter_mut().zip(positions) {
            self.sides_within(range, point, |normal, gap| {
                let outwards = (velocity[0] * normal[0] + velocity[1] * normal[1]).max(0.0);
                *velocity = along(*velocity, normal, outwards * (gap / range - 1.0));
                fastest = fastest.max(outwards);
            });
        }
        fastest / range
    }

    /// The mirror image of a `point` that has passed the wall.
    #[inline(always)]
    pub fn reflected(&self, point: Point) -> Option<Point> {
        let mut image = None;
        self.sides_within(0.0, point, |normal, gap| {
            image = Some(along(image.unwrap_or(point), normal, 2.0 * gap));
        });
        image
    }
}

#[inline(always)]
fn along(from: Point, direction: Point, length: f64) -> Point {
    [0, 1].map(|axis| from[axis] + length * direction[axis])
}
