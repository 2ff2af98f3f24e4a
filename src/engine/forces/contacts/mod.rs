//! The push on cells that touch one another or a barrier: a few of the pairs, and nearly all of the stiffness.
//!
//! Its scalar reference is in the tests. Checking each index here would slow a run in a browser by a tenth.
#![allow(unsafe_code)]

mod exact;

use std::sync::Arc;

use bytemuck::cast;
use wide::{f32x4, f64x2};

use super::{
    Barrier, Forces,
    extension::Near,
    neighbours::{LANES, Neighbours, Slot},
};
use crate::engine::Point;
pub use exact::ExactContacts;

/// A move in µm, or a velocity in µm/s, in single precision.
pub type Vector = [f32; 2];

/// Where a cell gets to by a move.
#[inline(always)]
pub fn moved(from: Point, by: Vector) -> Point {
    [0, 1].map(|axis| from[axis] + f64::from(by[axis]))
}

/// Four pairs of cells.
#[derive(Clone, Copy, Debug)]
struct Block {
    slots: [[u32; 2]; LANES],
    /// From the second cell of each pair to the first, when the list was built.
    offsets: [Vector; LANES],
}

/// The pairs of a neighbour list that may touch while it holds.
///
/// The model pushes a pair by `k (d/r - 1)` times its offset. Here `d/r - 1` gives way to its Padé
/// approximant `2 (d² - r²) / (d² + 3r²)`, which needs no square root. What that leaves out is
/// small and smooth, and a split step counts it among the slow forces.
#[derive(Clone, Debug)]
pub struct ContactList {
    /// Invariant: every slot in them is less than `cells`.
    blocks: Vec<Block>,
    cells: usize,
    /// `a`, `b` and `c` of the approximant as `a / (r² + b) - c`, and a zero. That is held as data
    /// for the reason given in `ForceLaw`.
    constants: [f32x4; 4],
    /// Each with the slots that are within a diameter of touching it.
    barriers: Vec<(Arc<dyn Barrier>, Near)>,
    diameter: f64,
}

impl ContactList {
    /// For the neighbour list that the `forces` have now.
    pub fn new(forces: &Forces) -> Self {
        let mut contacts = Self::empty(forces);
        contacts.rebuild(&forces.neighbours);
        contacts
    }

    fn empty(forces: &Forces) -> Self {
        let (k, diameter) = (forces.scales.contact_stiffness, forces.scales.diameter);
        let square = diameter * diameter;
        let constants = [8.0 / 9.0 * k * square, square / 3.0, 2.0 / 3.0 * k, 0.0];
        Self {
            // A packed cell has three pairs.
            blocks: Vec::with_capacity(3 * forces.neighbours.slots().len() / LANES),
            cells: 0,
            constants: constants.map(|constant| f32x4::splat(constant as f32)),
            barriers: forces
                .barriers
                .iter()
                .map(|it| (it.clone(), Near::new()))
                .collect(),
            diameter,
        }
    }

    pub fn rebuild(&mut self, neighbours: &Neighbours) {
        let slots = neighbours.slots();
        self.blocks.clear();
        self.cells = slots.len();
        neighbours.close_pairs(|pairs| lay_out(pairs, slots, self.diameter, &mut self.blocks));
        for (barrier, near) in &mut self.barriers {
            barrier.list_near(slots, self.diameter, near);
        }
    }

    /// Adds the push to the `velocities` of cells that have made these `moves` since the list was
    /// built. Both are in the order of its slots.
    #[inline(never)]
    pub fn add(&self, moves: &[Vector], velocities: &mut [Vector]) {
        let [a, b, c, zero] = self.constants;
        self.add_barriers(moves, velocities);
        self.add_pairs(moves, velocities, |squares| {
            (a / (squares + b) - c).fast_max(zero)
        });
    }

    fn add_barriers(&self, moves: &[Vector], velocities: &mut [Vector]) {
        for (barrier, near) in &self.barriers {
            barrier.add_near(near, moves, velocities);
        }
    }

    /// `law` gives the push per µm of offset, from the squares of the distances.
    #[inline(always)]
    fn add_pairs(
        &self,
        moves: &[Vector],
        velocities: &mut [Vector],
        mut law: impl FnMut(f32x4) -> f32x4,
    ) {
        assert!(moves.len() == self.cells && velocities.len() == self.cells);
        let (Some(first), Some(last)) = (self.blocks.first(), self.blocks.last()) else {
            return;
        };
        // SAFETY: by the invariant and the assertion, every slot is within both lists.
        unsafe {
            // Each block is weighed a turn before it is spread, so nothing waits for the division.
            let mut weighed = first.weigh(moves, &mut law);
            for blocks in self.blocks.windows(2) {
                let next = blocks[1].weigh(moves, &mut law);
                blocks[0].spread(weighed, velocities);
                weighed = next;
            }
            last.spread(weighed, velocities);
        }
    }
}

/// Adds blocks that hold these `pairs` of `slots`.
fn lay_out(pairs: &[[u32; 2]], slots: &[Slot], diameter: f64, blocks: &mut Vec<Block>) {
    let (first, count) = (blocks.len(), pairs.len().div_ceil(LANES));
    // A lane left over pairs slot 0 with itself, too far apart to push.
    let idle = Block {
        slots: [[0; 2]; LANES],
        offsets: [[2.0 * diameter as f32, 0.0]; LANES],
    };
    blocks.resize(first + count, idle);
    // A lane takes a quarter of the pairs, so that those of a block seldom share a cell and wait for
    // each other's sums.
    for (lane, pairs) in (0..LANES).zip(pairs.chunks(count.max(1))) {
        for (block, &pair) in blocks[first..].iter_mut().zip(pairs) {
            // This index is checked, which upholds the invariant.
            let [a, b] = pair.map(|slot| slots[slot as usize].position);
            block.slots[lane] = pair;
            block.offsets[lane] = [(a[0] - b[0]) as f32, (a[1] - b[1]) as f32];
        }
    }
}

/// The offsets of a block's pairs, as `[x, y, x, y]` twice, and the push on each per µm of it.
type Weighed = ([f32x4; 2], f32x4);

impl Block {
    /// # Safety
    /// Every slot must be within `moves`.
    #[inline(always)]
    unsafe fn weigh(&self, moves: &[Vector], law: impl FnOnce(f32x4) -> f32x4) -> Weighed {
        let listed: [f32x4; 2] = cast(self.offsets);
        let offsets = [0, 1].map(|half| {
            let moved = |lane: usize, end: usize| unsafe {
                *moves.get_unchecked(self.slots[2 * half + lane][end] as usize)
            };
            listed[half] + (join(moved(0, 0), moved(1, 0)) - join(moved(0, 1), moved(1, 1)))
        });
        let [p, q] = offsets.map(|offset| (offset * offset).to_array());
        let squares = f32x4::from([p[0], p[2], q[0], q[2]]) + f32x4::from([p[1], p[3], q[1], q[3]]);
        (offsets, law(squares))
    }

    /// # Safety
    /// Every slot must be within `velocities`.
    #[inline(always)]
    unsafe fn spread(&self, ([low, high], weights): Weighed, velocities: &mut [Vector]) {
        let low = low * weights.interleave_low(weights);
        let high = high * weights.interleave_high(weights);
        let upper = |both: f32x4| join(part(both)[1], part(both)[1]);
        let pushes = [low, upper(low), high, upper(high)];
        for (pair, &push) in self.slots.iter().zip(&pushes) {
            let [i, j] = pair.map(|slot| slot as usize);
            let first = unsafe { velocities.get_unchecked_mut(i) };
            *first = part(join(*first, [0.0; 2]) + push)[0];
            let second = unsafe { velocities.get_unchecked_mut(j) };
            *second = part(join(*second, [0.0; 2]) - push)[0];
        }
    }
}

/// Moves each vector as one 64-bit lane, which halves the loads and the stores.
#[inline(always)]
fn join(a: Vector, b: Vector) -> f32x4 {
    cast(f64x2::from([cast::<_, f64>(a), cast(b)]))
}

#[inline(always)]
fn part(both: f32x4) -> [Vector; 2] {
    cast::<_, [f64; 2]>(both).map(cast)
}
