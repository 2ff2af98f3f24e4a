//! The wall of the dish. It pushes a cell that overlaps it as hard as a cell with that overlap would.
//!
//! That push is at most the repulsion, so something else has to stop a cell that is driven harder.
//! Smooth steps brake it, and random ones reflect it.

use std::sync::Arc;

use super::{Behaviour, Law};
use crate::{
    engine::{Barrier, Xyz, along, difference, dot},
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

#[derive(Clone, Copy)]
struct Wall {
    is_round: bool,
    centre: Xyz,
    /// In a plane, its depth is endless.
    half: Xyz,
    /// The stiffness of a contact, times its diameter.
    spring: f64,
}

/// A side of the wall, as a point sees it.
struct Side {
    /// Outwards.
    normal: Xyz,
    /// From the point, and so negative outside.
    gap: f64,
    /// How far the point lies from the middle, towards it.
    depth: f64,
}

impl Wall {
    fn new(scenario: &Scenario) -> Self {
        let dish = scenario.dish.expect("a wall acts only with a dish");
        let [centre, mut half]: [Xyz; 2] = dish.bounds();
        half[scenario.dimensions..].fill(f64::INFINITY);
        Self {
            is_round: matches!(dish, Region::Disc { .. }),
            centre,
            half,
            spring: 2.0 * scenario.mass * scenario.repulsion,
        }
    }

    /// Visits each side that is nearer to a `point` than `range`. Of two opposite sides only the nearer counts.
    #[inline(always)]
    fn sides_within(&self, range: f64, point: Xyz, mut visit: impl FnMut(Side)) {
        let offset = difference(point, self.centre);
        if self.is_round {
            let (square, clear) = (dot(offset, offset), self.half[0] - range);
            if clear < 0.0 || square > clear * clear {
                let distance = square.sqrt();
                let inverse = 1.0 / distance.max(f64::MIN_POSITIVE);
                visit(Side {
                    normal: offset.map(|part| part * inverse),
                    gap: self.half[0] - distance,
                    depth: distance,
                });
            }
            return;
        }
        for axis in 0..3 {
            let gap = self.half[axis] - offset[axis].abs();
            if gap < range {
                let mut normal = [0.0; 3];
                normal[axis] = 1f64.copysign(offset[axis]);
                visit(Side {
                    normal,
                    gap,
                    depth: offset[axis].abs(),
                });
            }
        }
    }
}

impl Barrier for Wall {
    fn stiffness(&self, diameter: f64) -> f64 {
        // A cell that touches two opposite sides is at least as wide as the dish.
        let narrowest = self.half.into_iter().fold(f64::INFINITY, f64::min);
        self.spring / diameter.min(narrowest.max(diameter / 2.0))
    }

    fn sides_near(&self, point: Xyz, range: f64) -> u32 {
        let mut count = 0;
        self.sides_within(range, point, |_| count += 1);
        count
    }

    #[inline(always)]
    fn push(&self, point: Xyz, diameter: f64) -> Xyz {
        let (mut push, radius) = ([0.0; 3], diameter / 2.0);
        self.sides_within(radius, point, |Side { normal, gap, depth }| {
            // A cell that is wider than the dish is pushed back by the opposite side too.
            let overlap = if radius - gap < 2.0 * depth {
                radius - gap
            } else {
                2.0 * depth
            };
            push = along(push, normal, self.spring / diameter * -overlap);
        });
        push
    }

    /// In proportion to the gap, so that no place of rest inside the dish is moved.
    #[inline(always)]
    fn slow(&self, point: Xyz, diameter: f64, velocity: &mut Xyz) -> f64 {
        let (range, mut stiffness) = (BRAKING_GAP * diameter, 0.0f64);
        self.sides_within(range, point, |Side { normal, gap, .. }| {
            let outwards = dot(*velocity, normal).max(0.0);
            *velocity = along(*velocity, normal, outwards * (gap / range - 1.0));
            stiffness = stiffness.max(outwards / range);
        });
        stiffness
    }

    fn reflected(&self, point: Xyz) -> Option<Xyz> {
        let mut image = None;
        self.sides_within(0.0, point, |Side { normal, gap, .. }| {
            image = Some(along(image.unwrap_or(point), normal, 2.0 * gap));
        });
        image
    }
}
