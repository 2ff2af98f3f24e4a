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

#[derive(Clone, Copy, Debug)]
struct Wall {
    is_round: bool,
    centre: Xyz,
    /// In a plane, its depth is endless.
    half: Xyz,
    /// The stiffness of a contact, times its diameter.
    spring: f64,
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

    /// Calls `visit` with the outward normal, and the gap to a `point`, of each side that is nearer than
    /// `range`. A gap is negative outside. Of two opposite sides only the nearer counts.
    #[inline(always)]
    fn sides_within(&self, range: f64, point: Xyz, mut visit: impl FnMut(Xyz, f64)) {
        let offset = difference(point, self.centre);
        if self.is_round {
            let (square, clear) = (dot(offset, offset), self.half[0] - range);
            if clear < 0.0 || square > clear * clear {
                let distance = square.sqrt();
                let inverse = 1.0 / distance.max(f64::MIN_POSITIVE);
                visit(offset.map(|part| part * inverse), self.half[0] - distance);
            }
            return;
        }
        for axis in 0..3 {
            let gap = self.half[axis] - offset[axis].abs();
            if gap < range {
                let mut normal = [0.0; 3];
                normal[axis] = 1f64.copysign(offset[axis]);
                visit(normal, gap);
            }
        }
    }
}

impl Barrier for Wall {
    #[inline(always)]
    fn stiffness(&self, diameter: f64) -> f64 {
        self.spring / diameter
    }

    fn sides_near(&self, point: Xyz, range: f64) -> u32 {
        let mut count = 0;
        self.sides_within(range, point, |_, _| count += 1);
        count
    }

    #[inline(always)]
    fn push(&self, point: Xyz, diameter: f64) -> Xyz {
        let (mut push, radius) = ([0.0; 3], diameter / 2.0);
        self.sides_within(radius, point, |normal, gap| {
            push = along(push, normal, self.stiffness(diameter) * (gap - radius));
        });
        push
    }

    /// In proportion to the gap, so that no place of rest inside the dish is moved.
    #[inline(always)]
    fn slow(&self, point: Xyz, diameter: f64, velocity: &mut Xyz) -> f64 {
        let (range, mut stiffness) = (BRAKING_GAP * diameter, 0.0f64);
        self.sides_within(range, point, |normal, gap| {
            let outwards = dot(*velocity, normal).max(0.0);
            *velocity = along(*velocity, normal, outwards * (gap / range - 1.0));
            stiffness = stiffness.max(outwards / range);
        });
        stiffness
    }

    fn reflected(&self, point: Xyz) -> Option<Xyz> {
        let mut image = None;
        self.sides_within(0.0, point, |normal, gap| {
            image = Some(along(image.unwrap_or(point), normal, 2.0 * gap));
        });
        image
    }
}
