//! The numbers that a picture is summed up in.
//!
//! Changing any of them needs `scripts/calibrate`. Lengths are in pitches.

use super::algebra::dot;
use super::layer::{Bond, CONTACT, DEPTHS, Layer};
use super::shares::Shares;
use super::{Dimensions, axial, balance, differences};
use crate::engine::for_each_pair;
use crate::measure::statistics::mean;

pub(super) struct Summaries {
    pub dimensions: Dimensions,
    /// Of the cells that have tissue all around them, so that it does not matter what an edge is.
    pub inner: Vec<f64>,
    /// Of the cells on and near the edges, which tell of the adhesion only if those are free rims.
    pub rim: Vec<f64>,
}

impl Summaries {
    /// The pictures count as `1 / repeats` of their cells.
    pub fn of(layers: &[Layer], types: usize, shares: &Shares, repeats: f64) -> Option<Self> {
        let stars: Vec<_> = layers.iter().map(Layer::stars).collect();
        let mut cells = Vec::new();
        for (layer, stars) in layers.iter().zip(&stars) {
            for (cell, star) in stars.iter().enumerate() {
                let row = layer.row(cell);
                cells.push(Cell { row, star });
            }
        }
        let inner: Vec<Cell> = cells.iter().copied().filter(|own| own.row > 0).collect();
        let count = |rows: std::ops::Range<usize>| {
            /// The calibration has no larger pictures, so no interval narrows beyond this.
            const MOST: f64 = 2500.0;
            let cells = cells.iter().filter(|own| rows.contains(&own.row)).count();
            libm::log((cells as f64 / repeats).min(MOST) + 10.0)
        };
        let dimensions = layers[0].dimensions;
        let [inner_balance, rim_balance] = balance::summaries(layers)?;
        Some(Self {
            dimensions,
            inner: [
                vec![count(1..DEPTHS), count(4..DEPTHS)],
                lengths(&inner, dimensions),
                voids(layers),
                together(&inner),
                shells(layers, &stars),
                inner_balance,
                differences::summaries(layers, types, shares)?,
                match dimensions {
                    Dimensions::Plane => Vec::new(),
                    Dimensions::Space => axial::summaries(layers, &inner),
                },
            ]
            .concat(),
            rim: [vec![count(0..1)], rows(&cells, dimensions), rim_balance].concat(),
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    row: usize,
    pub star: &'a [Bond],
}

pub(super) fn contacts(star: &[Bond]) -> impl Iterator<Item = &Bond> + Clone {
    star.iter().filter(|bond| bond.length < CONTACT)
}

/// A mean that is 0 for no values.
#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    pub fn of(values: impl Iterator<Item = f64>) -> f64 {
        let mut mean = Self::default();
        values.for_each(|value| mean.add(value));
        mean.value()
    }

    pub fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    pub fn value(self) -> f64 {
        self.sum / self.count.max(1.0)
    }
}

/// The mean of the values between each two of these shares.
pub(super) fn slices(mut values: Vec<f64>, shares: &[f64]) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    let place = |share: f64| (share * (values.len() - 1) as f64) as usize;
    let slice = |two: &[f64]| mean(values[place(two[0])..=place(two[1])].iter().copied());
    shares.windows(2).map(slice).collect()
}

/// The lengths of the bonds: of all, and of each cell's shortest, second shortest and so on.
fn lengths(cells: &[Cell], dimensions: Dimensions) -> Vec<f64> {
    const ALL: [f64; 15] = [
        0.002, 0.02, 0.06, 0.12, 0.2, 0.3, 0.42, 0.56, 0.68, 0.77, 0.84, 0.9, 0.95, 0.98, 0.998,
    ];
    let sorted = |cell: &Cell| {
        let mut lengths: Vec<f64> = cell.star.iter().map(|bond| bond.length).collect();
        lengths.sort_by(f64::total_cmp);
        lengths
    };
    let sorted: Vec<Vec<f64>> = cells.iter().map(sorted).collect();
    let ranks = dimensions.pick([0, 1, 2, 3, 4, 5], [0, 1, 3, 5, 8, 11]);
    let ranked = ranks.into_iter().flat_map(|rank| {
        let own = sorted.iter().map(|own| own[rank.min(own.len() - 1)]);
        slices(own.collect(), &[0.005, 0.15, 0.5, 0.85])
    });
    let sided = (dimensions.pick([5..6, 6..7, 7..8], [0..14, 14..16, 16..18])).map(|sides| {
        mean(
            sorted
                .iter()
                .map(|own| f64::from(sides.contains(&own.len()))),
        )
    });
    let all = slices(sorted.concat(), &ALL);
    all.into_iter().chain(ranked).chain(sided).collect()
}

/// The voids, of which the wide ones are missed nuclei, and the room that a cell takes.
fn voids(layers: &[Layer]) -> Vec<f64> {
    const OF_CIRCLES: [f64; 11] = [
        0.45, 0.52, 0.58, 0.64, 0.7, 0.77, 0.85, 0.93, 1.02, 1.13, 1.28,
    ];
    const OF_SPHERES: [f64; 11] = [
        0.56, 0.61, 0.66, 0.71, 0.76, 0.81, 0.87, 0.93, 1.0, 1.08, 1.18,
    ];
    let radii = layers[0].dimensions.pick(OF_CIRCLES, OF_SPHERES);
    let voids = Vec::from_iter(layers.iter().flat_map(Layer::inner_voids));
    let voids = voids.iter();
    let wider = |least: f64| mean(voids.clone().map(|void| f64::from(void.radius > least))).sqrt();
    let size = |widest: f64| {
        let narrow = voids.clone().filter(|void| void.radius < widest);
        Mean::of(narrow.map(|void| void.size))
    };
    [&radii.map(wider)[..], &[0.75, 2.0].map(size)].concat()
}

/// How two contacts of one cell vary together, by the angle between them. A large cell lengthens them all alike,
/// and an error of position shortens one as it lengthens the opposite one.
fn together(cells: &[Cell]) -> Vec<f64> {
    /// The cosines that part the angles.
    const ANGLES: [f64; 4] = [-0.85, -0.3, 0.25, 0.55];
    let of_lengths = |longest: f64| {
        let length = |bond: &Bond| bond.length.min(longest);
        let all = || cells.iter().flat_map(|cell| contacts(cell.star));
        let usual = Mean::of(all().map(length));
        let variance = Mean::of(all().map(|bond| (length(bond) - usual).powi(2))) + 1e-6;
        let (mut products, mut pairs) = ([Mean::default(); ANGLES.len() + 1], 0.0);
        for cell in cells {
            for (k, a) in contacts(cell.star).enumerate() {
                for b in contacts(cell.star).take(k) {
                    let cosine = dot(&a.direction, &b.direction);
                    products[ANGLES.partition_point(|&end| end < cosine)]
                        .add((length(a) - usual) * (length(b) - usual) / variance);
                    pairs += 1.0;
                }
            }
        }
        let own = products.map(|product| product.sum / f64::max(pairs, 1.0));
        let shares = products.map(|product| product.count / f64::max(pairs, 1.0));
        ([&own[..], &[libm::log(variance), usual]].concat(), shares)
    };
    let ((whole, shares), (pressed, _)) = (of_lengths(CONTACT), of_lengths(1.05));
    [whole, pressed, shares.into()].concat()
}

/// By distance: how many other cells there are, and how alike they are in their spacing and their lattice.
fn shells(layers: &[Layer], stars: &[Vec<Vec<Bond>>]) -> Vec<f64> {
    const SHELLS: usize = 14;
    const FIRST: f64 = 1.4;
    const WIDTH: f64 = 0.15;
    const FARTHEST: f64 = FIRST + WIDTH * SHELLS as f64;
    let (mut counts, mut centres) = ([0.0; SHELLS], [0.0; SHELLS]);
    let mut alike = [[Mean::default(); 2]; 4];
    for (layer, stars) in layers.iter().zip(stars) {
        let spacing = |star: &Vec<Bond>| Mean::of(contacts(star).map(|bond| bond.length - 1.0));
        let spacings: Vec<f64> = stars.iter().map(spacing).collect();
        let usual = Mean::of(layer.inner_cells().map(|cell| spacings[cell]));
        let orders: Vec<_> = stars.iter().map(|star| sixfold(star)).collect();
        let mut compare = |i: usize, j: usize, r: f64| {
            if layer.is_inner(i) && layer.is_inner(j) {
                let [spacing, order] = &mut alike[(r + 0.5).min(3.0) as usize];
                spacing.add((spacings[i] - usual) * (spacings[j] - usual));
                order.add(dot(&orders[i], &orders[j]));
            }
        };
        // A shell counts about the cells that are so deep that no edge cuts it.
        let is_whole =
            |cell: usize, shell: usize| layer.depths[cell] > FIRST + WIDTH * shell as f64 - 0.6;
        for cell in layer.inner_cells() {
            compare(cell, cell, 0.0);
            (0..SHELLS).for_each(|shell| centres[shell] += f64::from(is_whole(cell, shell)));
        }
        for_each_pair(layer.points, FARTHEST, |i, j, r2| {
            let r = r2.sqrt();
            compare(i, j, r.max(0.5));
            if r > FIRST {
                let shell = (((r - FIRST) / WIDTH) as usize).min(SHELLS - 1);
                counts[shell] += f64::from(is_whole(i, shell)) + f64::from(is_whole(j, shell));
            }
        });
    }
    // Five cells with the usual density stand in where none is deep enough.
    let usual = |shell: usize| {
        let r = FIRST + WIDTH * (shell as f64 + 0.5);
        layers[0].dimensions.pick(7.0, 15.0 * r) * WIDTH * r
    };
    let density = |shell: usize| (counts[shell] / usual(shell) + 5.0) / (centres[shell] + 5.0);
    let [spacing, order] = alike[0].map(|own| own.value() + 1e-6);
    let relative = (alike[1..].iter()).flat_map(|[a, b]| [a.value() / spacing, b.value() / order]);
    ((0..SHELLS).map(density))
        .chain([libm::log(spacing), order])
        .chain(relative)
        .collect()
}

/// ψ₆: the mean of e^(6iθ) over a cell's contacts. In space it is the spherical harmonic of that order about z.
fn sixfold(star: &[Bond]) -> [f64; 2] {
    let sixth = |bond: &Bond| {
        let [x, y, _] = bond.direction;
        let [x, y] = [x * (x * x - 3.0 * y * y), y * (3.0 * x * x - y * y)];
        [x * x - y * y, 2.0 * x * y]
    };
    [0, 1].map(|k| Mean::of(contacts(star).map(|bond| sixth(bond)[k])))
}

/// Adhesion presses a colony together over a reach from its rim, and holds the rim's cells on.
fn rows(cells: &[Cell], dimensions: Dimensions) -> Vec<f64> {
    let lengths = |rows: std::ops::Range<usize>| {
        let own = cells.iter().filter(move |cell| rows.contains(&cell.row));
        own.flat_map(|cell| contacts(cell.star).map(|bond| bond.length))
    };
    let mut values = Vec::new();
    for longest in [CONTACT, 1.1] {
        let usual = Mean::of(lengths(1..DEPTHS).map(|r| r.min(longest)));
        let of_row = |row| Mean::of(lengths(row..row + 1).map(|r| r.min(longest) - usual));
        values.extend((0..DEPTHS).map(of_row));
    }
    let outermost = || cells.iter().filter(|cell| cell.row == 0);
    let class = |cell: &Cell| contacts(cell.star).count() / dimensions.pick(1, 2);
    let with = |count| mean(outermost().map(|own| f64::from(class(own) == count)));
    values.extend((0..6).map(with).map(f64::sqrt));
    let share = |row| mean(cells.iter().map(|cell| f64::from(cell.row == row)));
    values.extend((0..DEPTHS).map(share));
    let count = cells.len() as f64;
    let girth = dimensions.pick(count.sqrt(), libm::cbrt(count * count));
    values.push(outermost().count() as f64 / girth.max(1.0));
    values
}
