//! The energy of a cell in each regular arrangement, against the spacing.
//!
//! The sums over the lattices are taken once, and then serve every repulsion and adhesion.

use crate::theory::Kernel;
use crate::theory::lattice::{Lattice, Sums};

/// Spacings are tried from the diameter down, in steps of this share of it.
const STEP: f64 = 0.005;
/// The number of steps, which end at 0.15 diameters.
const STEPS: u32 = 170;

/// The sums of every lattice at every step, for one `s`, diameter and reach.
#[derive(Clone)]
pub(super) struct Energies {
    kernel: Kernel,
    /// In the order of [`Lattice::all`].
    tables: Vec<Vec<Sums>>,
}

/// In diameters.
fn spacing_at(step: usize) -> f64 {
    1.0 - STEP * step as f64
}

impl Energies {
    pub fn new(kernel: Kernel) -> Self {
        let table = |lattice: &Lattice| {
            (0..=STEPS as usize)
                .map(|step| lattice.sums(&kernel, spacing_at(step) * kernel.diameter))
                .collect()
        };
        Self {
            tables: Lattice::all(kernel.dimensions).iter().map(table).collect(),
            kernel,
        }
    }

    /// The same at another `s`, which leaves the adhesive sums as they are.
    pub fn with_s(mut self, s: f64) -> Self {
        self.kernel.s = s;
        let kernel = &self.kernel;
        for (table, lattice) in self.tables.iter_mut().zip(Lattice::all(kernel.dimensions)) {
            for (step, sums) in table.iter_mut().enumerate() {
                sums.barrier = lattice.barrier(kernel, spacing_at(step) * kernel.diameter);
            }
        }
        self
    }

    /// The spacing, in diameters and to the nearest step, at which the densest lattice of like
    /// cells stops shrinking. It is the last step if the lattice never does.
    pub fn first_minimum(&self, repulsion: f64, adhesion: f64) -> f64 {
        spacing_at(self.resting_step(repulsion, adhesion))
    }

    /// The energy that it takes to free a cell from the rim of that lattice, where it has half of its bonds.
    pub fn binding(&self, repulsion: f64, adhesion: f64) -> f64 {
        -0.5 * self.tables[0][self.resting_step(repulsion, adhesion)]
            .energy(repulsion, [adhesion; 2])
    }

    fn resting_step(&self, repulsion: f64, adhesion: f64) -> usize {
        let energy = |sums: &Sums| sums.energy(repulsion, [adhesion; 2]);
        let falling = |[wide, close]: &&[Sums; 2]| energy(close) < energy(wide);
        self.tables[0].array_windows().take_while(falling).count()
    }

    /// A result of [`Self::first_minimum`] in µm, to six digits, by ternary search.
    pub fn refine(&self, repulsion: f64, adhesion: f64, spacing: f64) -> f64 {
        let energy = |spacing: f64| {
            Lattice::all(self.kernel.dimensions)[0]
                .sums(&self.kernel, spacing * self.kernel.diameter)
                .energy(repulsion, [adhesion; 2])
        };
        let [mut low, mut high] = [spacing - STEP, (spacing + STEP).min(1.0)];
        while high - low > 1e-7 {
            let third = (high - low) / 3.0;
            if energy(low + third) < energy(high - third) {
                high -= third;
            } else {
                low += third;
            }
        }
        high * self.kernel.diameter
    }

    /// The spacing, in diameters, of the arrangement with the least energy: like cells at
    /// `adhesion`, or any of `pairs` of types, given by their like and unlike adhesion.
    pub fn least_energy(
        &self,
        repulsion: f64,
        adhesion: f64,
        pairs: impl Iterator<Item = [f64; 2]>,
    ) -> f64 {
        let mixed = pairs.flat_map(|pair| self.tables.iter().map(move |table| (table, pair)));
        let dense = &self.tables[..Lattice::dense(self.kernel.dimensions).len()];
        let mut least = (f64::INFINITY, 0);
        for (table, adhesions) in mixed.chain(dense.iter().map(|table| (table, [adhesion; 2]))) {
            for (step, sums) in table.iter().enumerate() {
                let energy = sums.energy(repulsion, adhesions);
                if energy < least.0 {
                    least = (energy, step);
                }
            }
        }
        spacing_at(least.1)
    }
}
