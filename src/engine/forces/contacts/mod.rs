//! The push on cells that touch one another or a barrier: a few of the pairs, and nearly all of the stiffness.
//!
//! Its scalar reference is in the tests. Checking each index here would slow a run in a browser by a tenth.
#![allow(unsafe_code)]

mod exact;

use std::sync::Arc;

use bytemuck::cast;
use wide::{f32x4, f64x2};

use super::{
    Barrier, Forces, Motion,
    extension::Near,
    neighbours::{LANES, Slot},
};
use crate::engine::{PLANE, SPACE, each, resized};
pub use exact::ExactContacts;

/// A move in µm, or a velocity in µm/s, in single precision.
pub type Vector<const W: usize> = [f32; W];

/// Where a cell gets to by a move.
#[inline(always)]
pub fn moved<const W: usize>(from: [f64; W], by: Vector<W>) -> [f64; W] {
    each(|axis| from[axis] + f64::from(by[axis]))
}

/// Four pairs of cells.
#[derive(Clone, Copy)]
struct Block<const W: usize> {
    /// Where the vectors of their slots lie in a list, in bytes.
    places: [[u32; 2]; LANES],
    /// From the second cell of each pair to the first, when the list was built.
    offsets: [Vector<W>; LANES],
}

/// The pairs of a neighbour list that may touch while it holds.
///
/// The model pushes a pair by `k (d/r - 1)` times its offset. Here `d/r - 1` gives way to its Padé
/// approximant `2 (d² - r²) / (d² + 3r²)`, which needs no square root. What that leaves out is
/// small and smooth, and a split step counts it among the slow forces.
#[derive(Clone)]
pub struct ContactList<const W: usize> {
    /// Invariant: every place in them is that of a slot less than `cells`.
    blocks: Vec<Block<W>>,
    /// For each block, the largest diameter over that of each pair. It is empty if all cells have one size.
    smallness: Vec<[f32; LANES]>,
    cells: usize,
    /// `a`, `b` and `c` of the approximant as `a / (r² + b) - c`, and a zero. That is held as data
    /// for the reason given in `ForceLaw`.
    constants: [f32x4; 4],
    /// Each with the slots that are within a diameter of touching it.
    barriers: Vec<(Arc<dyn Barrier>, Near)>,
}

impl<const W: usize> ContactList<W> {
    /// For the neighbour list that the `forces` have now.
    pub fn new(forces: &Forces<W>) -> Self {
        let mut contacts = Self::empty(forces);
        contacts.rebuild(forces);
        contacts
    }

    fn empty(forces: &Forces<W>) -> Self {
        let (k, diameter) = forces.scales.largest_contact();
        let square = diameter * diameter;
        let constants = [8.0 / 9.0 * k * square, square / 3.0, 2.0 / 3.0 * k, 0.0];
        Self {
            // A packed cell has three pairs, or six in space.
            blocks: Vec::with_capacity(3 * W / 2 * forces.neighbours.slots().len() / LANES),
            smallness: Vec::new(),
            cells: 0,
            constants: constants.map(|constant| f32x4::splat(constant as f32)),
            barriers: forces
                .barriers
                .iter()
                .map(|it| (it.clone(), Near::new()))
                .collect(),
        }
    }

    pub fn rebuild(&mut self, forces: &Forces<W>) {
        let (neighbours, scales) = (&forces.neighbours, &forces.scales);
        let (slots, radii) = (neighbours.slots(), &neighbours.radii);
        self.blocks.clear();
        self.cells = slots.len();
        neighbours.close_pairs(|pairs| lay_out(pairs, slots, scales.largest, &mut self.blocks));
        self.smallness.clear();
        if !radii.is_empty() {
            let radius = |place: u32| radii[place as usize / size_of::<Vector<W>>()];
            let smallness = |[i, j]: [u32; 2]| 1.0 / (radius(i) + radius(j));
            self.smallness.extend(
                self.blocks
                    .iter()
                    .map(|block| each(|lane| smallness(block.places[lane]))),
            );
        }
        for (barrier, near) in &mut self.barriers {
            let all = (0..).zip(slots).map(|(k, slot)| {
                (
                    k,
                    resized(slot.position),
                    forces.sizes.of(slot.cell as usize),
                )
            });
            near.clear();
            near.extend(
                all.filter(|&(_, at, size)| {
                    barrier.sides_near(at, size / 2.0 + scales.diameter) > 0
                }),
            );
        }
    }

    /// Adds the push to the `velocities` of cells that have made these `moves` since the list was
    /// built. Both are in the order of its slots.
    #[inline(never)]
    pub fn add(&self, moves: &[Vector<W>], velocities: &mut [Vector<W>]) {
        let [a, b, c, zero] = self.constants;
        self.add_barriers(moves, velocities);
        self.add_pairs(moves, velocities, |squares| {
            (a / (squares + b) - c).fast_max(zero)
        });
    }

    fn add_barriers(&self, moves: &[Vector<W>], velocities: &mut [Vector<W>]) {
        for (barrier, near) in &self.barriers {
            barrier.add_near(near, Motion::new(moves, velocities));
        }
    }

    /// `law` gives the push on the largest cells per µm of offset, from the squares of their distances.
    #[inline(always)]
    fn add_pairs(
        &self,
        moves: &[Vector<W>],
        velocities: &mut [Vector<W>],
        mut law: impl FnMut(f32x4) -> f32x4,
    ) {
        if self.smallness.is_empty() {
            return self.add_blocks(moves, velocities, |_, squares| law(squares));
        }
        self.add_blocks(moves, velocities, |block, squares| {
            let smallness = f32x4::from(self.smallness[block]);
            law(squares * (smallness * smallness)) * smallness
        });
    }

    #[inline(always)]
    fn add_blocks(
        &self,
        moves: &[Vector<W>],
        velocities: &mut [Vector<W>],
        mut law: impl FnMut(usize, f32x4) -> f32x4,
    ) {
        assert!(moves.len() == self.cells && velocities.len() == self.cells);
        let (Some(first), Some(last)) = (self.blocks.first(), self.blocks.last()) else {
            return;
        };
        // SAFETY: by the invariant and the assertion, every slot is within both lists.
        unsafe {
            // Each block is weighed a turn before it is spread, so nothing waits for the division.
            let (mut offsets, squares) = first.measure(moves);
            let mut weights = law(0, squares);
            for (index, blocks) in (1..).zip(self.blocks.windows(2)) {
                let (next, squares) = blocks[1].measure(moves);
                let next = (next, law(index, squares));
                blocks[0].spread(offsets, weights, velocities);
                (offsets, weights) = next;
            }
            last.spread(offsets, weights, velocities);
        }
    }
}

/// Adds blocks that hold these `pairs` of `slots`.
fn lay_out<const W: usize>(
    pairs: &[[u32; 2]],
    slots: &[Slot<W>],
    diameter: f64,
    blocks: &mut Vec<Block<W>>,
) {
    let (first, count) = (blocks.len(), pairs.len().div_ceil(LANES));
    // A lane left over pairs slot 0 with itself, too far apart to push.
    let idle = Block {
        places: [[0; 2]; LANES],
        offsets: [each(|axis| {
            if axis == 0 {
                2.0 * diameter as f32
            } else {
                0.0
            }
        }); LANES],
    };
    blocks.resize(first + count, idle);
    // A lane takes a quarter of the pairs, so that those of a block seldom share a cell and wait for
    // each other's sums.
    for (lane, pairs) in (0..LANES).zip(pairs.chunks(count.max(1))) {
        for (block, &pair) in blocks[first..].iter_mut().zip(pairs) {
            // This index is checked, which upholds the invariant.
            let [a, b] = each(|end| &slots[pair[end] as usize].position);
            block.places[lane] = each(|end| pair[end] * size_of::<Vector<W>>() as u32);
            block.offsets[lane] = each(|axis| (a[axis] - b[axis]) as f32);
        }
    }
}

/// The offsets of a block's pairs, as they lie in memory: two to a register, or one in space.
type Offsets<const W: usize> = [f32x4; W];

impl<const W: usize> Block<W> {
    /// The offsets of its pairs now, and the squares of their lengths.
    ///
    /// # Safety
    /// Every slot must be within `moves`.
    #[inline(always)]
    unsafe fn measure(&self, moves: &[Vector<W>]) -> (Offsets<W>, f32x4) {
        let moved = |lane: usize, end: usize| {
            load(unsafe { &*moves.as_ptr().byte_add(self.places[lane][end] as usize) })
        };
        let offsets: Offsets<W> = each(|k| match W {
            SPACE => load(&self.offsets[k]) + (moved(k, 0) - moved(k, 1)),
            _ => {
                let [a, b] = [2 * k % LANES, (2 * k + 1) % LANES];
                let listed = load::<SPACE>(&self.offsets.as_flattened().as_chunks().0[k]);
                listed + (join(moved(a, 0), moved(b, 0)) - join(moved(a, 1), moved(b, 1)))
            }
        });
        let squares = |register: usize| offsets[register % W] * offsets[register % W];
        if W == SPACE {
            // Of two pairs, `x² + z²` and then `y²`.
            let halfway = |k: usize| {
                squares(k).interleave_low(squares(k + 1))
                    + squares(k).interleave_high(squares(k + 1))
            };
            let [first, second] = each(|k| cast::<_, f64x2>(halfway(2 * k)));
            let [low, high] = [first.interleave_low(second), first.interleave_high(second)];
            return (offsets, cast::<_, f32x4>(low) + cast::<_, f32x4>(high));
        }
        let (low, high) = (
            squares(0).interleave_low(squares(1)),
            squares(0).interleave_high(squares(1)),
        );
        (
            offsets,
            low.interleave_low(high) + low.interleave_high(high),
        )
    }

    /// # Safety
    /// Every slot must be within `velocities`.
    #[inline(always)]
    unsafe fn spread(&self, offsets: Offsets<W>, weights: f32x4, velocities: &mut [Vector<W>]) {
        let pushes: [f32x4; LANES] = if W == SPACE {
            each(|lane| offsets[lane % W] * weights.to_array()[lane])
        } else {
            let low = offsets[0] * weights.interleave_low(weights);
            let high = offsets[1] * weights.interleave_high(weights);
            let upper = |both: f32x4| cast(f64x2::splat(cast::<_, [f64; 2]>(both)[1]));
            [low, upper(low), high, upper(high)]
        };
        for (pair, &push) in self.places.iter().zip(&pushes) {
            let first = unsafe { &mut *velocities.as_mut_ptr().byte_add(pair[0] as usize) };
            store(load(first) + push, first);
            let second = unsafe { &mut *velocities.as_mut_ptr().byte_add(pair[1] as usize) };
            store(load(second) - push, second);
        }
    }
}

/// A vector in the low lanes of a register. It is moved in one piece, which the compiler would not do by itself.
#[inline(always)]
fn load<const W: usize>(vector: &Vector<W>) -> f32x4 {
    const { assert!(W == PLANE || W == SPACE) };
    // SAFETY: each reads just the bytes of the vector.
    unsafe {
        match W {
            SPACE => vector.as_ptr().cast::<f32x4>().read_unaligned(),
            _ => cast(f64x2::from([
                vector.as_ptr().cast::<f64>().read_unaligned(),
                0.0,
            ])),
        }
    }
}

#[inline(always)]
fn store<const W: usize>(register: f32x4, vector: &mut Vector<W>) {
    const { assert!(W == PLANE || W == SPACE) };
    // SAFETY: each writes just the bytes of the vector.
    unsafe {
        match W {
            SPACE => vector
                .as_mut_ptr()
                .cast::<f32x4>()
                .write_unaligned(register),
            _ => vector
                .as_mut_ptr()
                .cast::<f64>()
                .write_unaligned(cast::<_, [f64; 2]>(register)[0]),
        }
    }
}

/// The low halves of two registers.
#[inline(always)]
fn join(a: f32x4, b: f32x4) -> f32x4 {
    cast(f64x2::from([
        cast::<_, [f64; 2]>(a)[0],
        cast::<_, [f64; 2]>(b)[0],
    ]))
}
