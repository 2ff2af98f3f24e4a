//! The contacts of noisy steps, under the model's own repulsion. All that they leave out is adhesion and drives.

use wide::f32x4;

use super::{ContactList, Vector};
use crate::engine::forces::{Forces, force_law::ForceLaw};

#[derive(Clone)]
pub struct ExactContacts<const W: usize> {
    list: ContactList<W>,
    /// `k d`, `k`, and the square of a nucleus's diameter.
    constants: [f32x4; 3],
    law: ForceLaw,
    mass: f32,
}

impl<const W: usize> ExactContacts<W> {
    /// It has no pairs until it is [rebuilt](Self::rebuild).
    pub fn new(forces: &Forces<W>) -> Self {
        let (k, d) = forces.scales.largest_contact();
        Self {
            list: ContactList::empty(forces),
            constants: [k * d, k, d * d / 4.0].map(|value| f32x4::splat(value as f32)),
            law: forces.law,
            mass: forces.scales.mass as f32,
        }
    }

    pub fn rebuild(&mut self, forces: &Forces<W>) {
        self.list.rebuild(forces);
    }

    /// The slots that may meet the barrier of this `index` while the list holds.
    pub fn by_barrier(&self, index: usize) -> impl Iterator<Item = usize> {
        self.list.barriers[index]
            .1
            .iter()
            .map(|&(slot, ..)| slot as usize)
    }

    /// As [`ContactList::add`].
    #[inline(never)]
    pub fn add(&self, moves: &[Vector<W>], velocities: &mut [Vector<W>]) {
        let [push, k, nucleus] = self.constants;
        let mut least = nucleus;
        self.list.add_barriers(moves, velocities);
        // Right for the bodies, and level inside a nucleus. Nuclei seldom overlap, so they have their own pass.
        self.list.add_pairs(moves, velocities, |squares| {
            least = least.fast_min(squares);
            (push / squares.fast_max(nucleus).sqrt()).fast_max(k) - k
        });
        if least.simd_lt(nucleus).any() {
            self.add_nuclei(moves, velocities);
        }
    }

    #[inline(never)]
    fn add_nuclei(&self, moves: &[Vector<W>], velocities: &mut [Vector<W>]) {
        let [_, k, nucleus] = self.constants;
        let per_unit = f32x4::splat(self.law.grains_per_unit as f32);
        self.list.add_pairs(moves, velocities, |squares| {
            let inside = squares.simd_lt(nucleus);
            if !inside.any() {
                return f32x4::ZERO;
            }
            // As in the loop over all forces, no pair is closer than a grain.
            let grains = (squares.sqrt() * per_unit).fast_max(f32x4::ONE);
            (self.law.core(grains) / grains * per_unit * -self.mass - k) & inside
        });
    }
}
