//! The wall of the dish. It pushes a cell that overlaps it as hard as a cell with that overlap would.
//!
//! That push is at most the repulsion, so something else has to stop a cell that is driven harder.
//! Smooth steps brake it, and random ones reflect it.

use std::sync::Arc;

use super::{Behaviour, Law};
use crate::{
    engine::{Barrier, Point},
    scenario::{Region, Scenario},
};

/// It is no field of a type: the scenario's `dish` holds all cells alike.
pub const BEHAVIOUR: Behaviour = Behaviour {
    field: "dish",
    control: "dish",
    title: "Dish",
    about: "A wall that no cell passes",
    parameters: &[],
    is_by_cue: false,
    law: Law {
        acts: |scenario, _| scenario.dish.is_some(),
        is_in_deck: true,
        squeezes: Some("a wall"),
        barrier: Some(|scenario| Arc::new(Wall::new(scenario))),
        ..Law::INERT
    },
};

/// A centre that is nearer to the wall than this, in diameters, is braked.
const BRAKING_GAP: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
struct Wall {
    dish: Region,
    /// Of a cell.
    radius: f64,
    stiffness: f64,
}

impl Wall {
    fn new(scenario: &Scenario) -> Self {
        Self {
            dish: scenario.dish.expect("a wall acts only with a dish"),
            radius: scenario.diameter / 2.0,
            stiffness: 2.0 * scenario.mass * scenario.repulsion / scenario.diameter,
        }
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
}

impl Barrier for Wall {
    fn stiffness(&self) -> f64 {
        self.stiffness
    }

    #[inline(always)]
    fn sides_near(&self, point: Point, margin: f64) -> u32 {
        let mut count = 0;
        self.sides_within(self.radius + margin, point, |_, _| count += 1);
        count
    }

    #[inline(always)]
    fn push(&self, point: Point) -> Point {
        let mut push = [0.0; 2];
        self.sides_within(self.radius, point, |normal, gap| {
            push = along(push, normal, self.stiffness * (gap - self.radius));
        });
        push
    }

    /// In proportion to the gap, so that no place of rest inside the dish is moved.
    fn brake(&self, positions: &[Point], velocities: &mut [Point]) -> f64 {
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

    fn reflected(&self, point: Point) -> Option<Point> {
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
