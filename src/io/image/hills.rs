//! A watershed: each pixel belongs to the hill whose peak it climbs to, and hills are joined across their saddles.

use petgraph::unionfind::UnionFind;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Hill {
    pub peak: f32,
    pub pixels: u32,
    /// The index of one of its pixels.
    pub pixel: u32,
}

pub(super) struct Hills<'a> {
    heights: &'a [f32],
    size: [usize; 3],
    basins: Vec<u32>,
    joined: UnionFind<u32>,
    /// One that has become a part of another has no pixels.
    pub all: Vec<Hill>,
}

impl<'a> Hills<'a> {
    /// Of the pixels over `least`.
    pub fn new(heights: &'a [f32], size: [usize; 3], least: f32) -> Self {
        let (basins, peaks) = basins(heights, size, least);
        let mut all = Vec::from_iter(peaks.into_iter().map(|peak| Hill {
            peak,
            pixels: 0,
            pixel: 0,
        }));
        for (pixel, &basin) in (0..).zip(&basins).filter(|own| *own.1 != NONE) {
            all[basin as usize].pixels += 1;
            all[basin as usize].pixel = pixel;
        }
        Self {
            heights,
            size,
            basins,
            joined: UnionFind::new(all.len()),
            all,
        }
    }

    /// The hill of the pixel with this index, which must lie on one.
    pub fn at(&self, pixel: usize) -> usize {
        self.joined.find(self.basins[pixel]) as usize
    }

    /// Joins the neighbours that `are_one`, given the height of their saddle, from the highest saddle down. That must
    /// hold both before any are joined and when their turn comes.
    pub fn join(&mut self, are_one: impl Fn(f32, [Hill; 2]) -> bool) {
        let mut saddles = Vec::new();
        for_each_place(self.size, &self.basins, |own, place| {
            for_each_neighbour(self.size, own, place, |other| {
                let pair = [self.basins[own], self.basins[other]];
                if pair[0] < pair[1] && pair[1] != NONE {
                    let height = self.heights[own].min(self.heights[other]);
                    let roots = pair.map(|basin| self.joined.find(basin) as usize);
                    if roots[0] != roots[1] && are_one(height, roots.map(|at| self.all[at])) {
                        saddles.push((height, pair));
                    }
                }
            });
        });
        saddles.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        for (height, pair) in saddles {
            let roots = pair.map(|basin| self.joined.find_mut(basin) as usize);
            let [one, other] = roots.map(|at| self.all[at]);
            if are_one(height, [one, other]) && self.joined.union(pair[0], pair[1]) {
                roots.into_iter().for_each(|at| self.all[at].pixels = 0);
                self.all[self.joined.find_mut(pair[0]) as usize] = Hill {
                    peak: one.peak.max(other.peak),
                    pixels: one.pixels + other.pixels,
                    ..one
                };
            }
        }
    }

    /// Visits those on a hill, with its number, their index and their place.
    pub fn for_each_pixel(&self, mut visit: impl FnMut(usize, usize, [usize; 3])) {
        for_each_place(self.size, &self.basins, |own, place| {
            visit(self.at(own), own, place)
        });
    }
}

/// The number of the peak that each pixel over `least` climbs to, and the height of each peak.
fn basins(heights: &[f32], size: [usize; 3], least: f32) -> (Vec<u32>, Vec<f32>) {
    /// Marks a peak's number, as against the index of the next pixel uphill.
    const FOUND: u32 = 1 << 31;
    let (mut basins, mut peaks) = (vec![NONE; heights.len()], Vec::new());
    for (own, place) in places(size).filter(|own| heights[own.0] > least) {
        let (mut highest, mut level) = (own, own);
        for_each_neighbour(size, own, place, |other| {
            if heights[other] > heights[highest] {
                highest = other;
            } else if other < level && heights[other] == heights[own] {
                level = other;
            }
        });
        // A plateau is not to have a peak for each pixel.
        let highest = if highest == own { level } else { highest };
        basins[own] = if highest == own {
            FOUND | peaks.len() as u32
        } else {
            highest as u32
        };
        peaks.extend((highest == own).then_some(heights[own]));
    }
    let mut path = Vec::new();
    for mut at in 0..basins.len() {
        while basins[at] & FOUND == 0 {
            path.push(at);
            at = basins[at] as usize;
        }
        path.drain(..).for_each(|step| basins[step] = basins[at]);
    }
    (basins.iter_mut().filter(|basin| **basin != NONE)).for_each(|basin| *basin &= !FOUND);
    (basins, peaks)
}

/// The index of each pixel, with its column, row and slice.
fn places([width, height, slices]: [usize; 3]) -> impl Iterator<Item = (usize, [usize; 3])> {
    let row = move |row: usize| {
        let (y, z) = (row % height, row / height);
        (0..width).map(move |x| (row * width + x, [x, y, z]))
    };
    (0..height * slices).flat_map(row)
}

/// Visits the pixels that are in a basin.
fn for_each_place(size: [usize; 3], basins: &[u32], mut visit: impl FnMut(usize, [usize; 3])) {
    (places(size).filter(|own| basins[own.0] != NONE)).for_each(|(own, place)| visit(own, place));
}

/// Visits the nine pixels about one in its slice, and those above and below it.
fn for_each_neighbour(
    [width, height, slices]: [usize; 3],
    own: usize,
    [x, y, z]: [usize; 3],
    mut visit: impl FnMut(usize),
) {
    for row in y.saturating_sub(1)..(y + 2).min(height) {
        let start = (z * height + row) * width;
        (start + x.saturating_sub(1)..start + (x + 2).min(width)).for_each(&mut visit);
    }
    if z > 0 {
        visit(own - width * height);
    }
    if z + 1 < slices {
        visit(own + width * height);
    }
}
