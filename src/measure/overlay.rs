//! Whether groups of cells lie on one another, as those of different images do.
//!
//! Cells of one image keep each other at a distance, whatever their types. Cells of different images
//! do not. So when images are overlaid, the closest pairs join different groups far more often than
//! chance allows, and some are far closer than any pair within a group.

use std::rc::Rc;

use super::statistics::quantile;
use crate::engine::{Point, distance_squared};

/// How many cells are looked at, and how many neighbours of each.
const SAMPLED: usize = 2000;
const NEIGHBOURS: usize = 24;
/// In space, the search around each of more cells than this is long, so fewer are looked at.
const LARGE_TISSUE: usize = 200_000;
/// With fewer cells than this, the positions cannot show that they are one image.
const ENOUGH: usize = 20;
/// Fewer close pairs than this may be a few nuclei that were segmented twice.
const FEWEST_PAIRS: usize = 5;
/// Within this share of the usual distance, two cells may be one.
const DOUBLE: f64 = 0.25;
/// More groups than this could be the numbers that each tile of one image gives its cells. These
/// avoid their like too.
const MANY_GROUPS: usize = 8;

/// What the positions say of some groups.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Groups {
    /// They lie on one another. The number is minus the logarithm of the chance of so few close pairs
    /// within groups; it is 0 if there are too few cells to tell.
    Overlaid(f64),
    /// They interleave without overlapping.
    Mingled,
    /// Each has a place of its own. Some may `touch`, as neighbouring cells do.
    SideBySide {
        touch: bool,
    },
    Unknown,
}

impl Groups {
    pub fn is_overlaid(self) -> bool {
        matches!(self, Self::Overlaid(_))
    }

    pub fn is_one_image(self) -> bool {
        matches!(self, Self::Mingled | Self::SideBySide { .. })
    }
}

/// A distance, the place of one cell in the sample, and the other cell.
type Pair = (f64, u32, u32);

/// The closest pairs of cells within each image that is already known.
pub(crate) struct ClosePairs<'a> {
    images: &'a [u32],
    /// All cells, by image and then by x.
    order: Rc<[u32]>,
    /// The sampled cells, in that order, each with its nearest neighbour and the distance to it.
    sample: Vec<(u32, u32, f64)>,
    /// The closest come first.
    pairs: Vec<Pair>,
    /// Whether the cells, all together, keep their distance as those of one layer do, or in space of one tissue.
    pub is_one_layer: bool,
    /// How many cells lie exactly on an earlier one.
    pub repeats: usize,
}

impl<'a> ClosePairs<'a> {
    pub fn new(points: &[Point], images: &'a [u32]) -> Self {
        let place = |&cell: &u32| (images[cell as usize], points[cell as usize]);
        let mut order: Vec<u32> = (0..points.len() as u32).collect();
        order.sort_unstable_by(|a, b| {
            let ((image, [x, y]), (other, [u, v])) = (place(a), place(b));
            let by_place = x.total_cmp(&u).then(y.total_cmp(&v));
            image.cmp(&other).then(by_place).then(a.cmp(b))
        });
        Self::among(points, &[], images, order.into(), None)
    }

    /// The closest pairs of the same cells at these `heights`.
    pub fn in_space(&self, points: &[Point], heights: &[f64]) -> Self {
        Self::among(points, heights, self.images, self.order.clone(), None)
    }

    /// The same without the pairs of a cell that is listed twice, or of a few that were segmented twice.
    pub fn without_doubles(&self, points: &[Point], heights: &[f64]) -> Self {
        let order = || self.order.clone();
        let beyond = |least| Self::among(points, heights, self.images, order(), Some(least));
        beyond(DOUBLE * beyond(0.0).usual_distance())
    }

    /// The median distance to the nearest neighbour.
    fn usual_distance(&self) -> f64 {
        middle(self.sample.iter().map(|cell| cell.2).collect())
    }

    /// Only pairs that are more than `least` apart count.
    fn among(
        points: &[Point],
        heights: &[f64],
        images: &'a [u32],
        order: Rc<[u32]>,
        least: Option<f64>,
    ) -> Self {
        let place = |&cell: &u32| (images[cell as usize], points[cell as usize]);
        let height = |&cell: &u32| heights.get(cell as usize);
        let repeats = order
            .array_windows()
            .filter(|[a, b]| place(a) == place(b) && height(a) == height(b))
            .count();

        let (mut sample, mut pairs, mut fourth) = (Vec::new(), Vec::new(), Vec::new());
        let mut slots_before = 0;
        let is_costly = !heights.is_empty() && points.len() > LARGE_TISSUE;
        let sampled = if is_costly { SAMPLED / 8 } else { SAMPLED };
        let stride = points.len().div_ceil(sampled).max(1);
        for image in order.chunk_by(|a, b| place(a).0 == place(b).0) {
            for slot in (0..image.len()).filter(|slot| (slots_before + slot) % stride == 0) {
                let near = nearest(points, heights, image, slot, least);
                let Some(&(distance, other)) = near.first() else {
                    continue;
                };
                fourth.extend(near.get(3).map(|pair| pair.0));
                let place = sample.len() as u32;
                pairs.extend(near.iter().map(|&(r, other)| (r, place, other)));
                sample.push((image[slot], other, distance));
            }
            slots_before += image.len();
        }
        let ends = |&(_, place, other): &Pair| {
            let cell = sample[place as usize].0;
            (cell.min(other), cell.max(other))
        };
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then(ends(a).cmp(&ends(b))));
        pairs.dedup_by_key(|pair| ends(pair));

        // For points at random these two ratios are 0.27 and 2.3. Tracks have a second ratio of 2 or more.
        // In space, distances go as the cube root of the number of neighbours.
        let [closest, widest] = if heights.is_empty() {
            [0.4, 1.9]
        } else {
            [0.54, 1.53]
        };
        let mut first: Vec<f64> = sample.iter().map(|cell| cell.2).collect();
        let is_one_layer = !fourth.is_empty() && {
            let median = quantile(&mut first, 0.5);
            quantile(&mut first, 0.05) > closest * median
                && quantile(&mut fourth, 0.5) < widest * median
        };
        Self {
            images,
            order,
            sample,
            pairs,
            is_one_layer,
            repeats,
        }
    }

    /// Judges the `count` groups that `groups` puts the cells in. The more sets of groups are `tried` on
    /// one table, the stronger the evidence must be.
    pub fn judge(&self, groups: &[u32], count: usize, tried: usize) -> Groups {
        let (chances, accompanied) = self.chances(groups, count);
        let is_within = |pair: &Pair| {
            let [a, b] = self.cells_of(pair);
            groups[a] == groups[b]
        };
        // Points at random pass by chance in about one table of a thousand. Two small images cannot give
        // such evidence, so less will do for them: cells that keep their distance still never pass.
        let strict = libm::log(1000.0 * tried as f64);
        let lenient = (self.sample.len() as f64 / 12.0).clamp(libm::log(100.0), strict);
        let are_few = count <= MANY_GROUPS;
        let least_evidence = if are_few { lenient } else { strict };
        let (mut within, mut expected) = (0.0, 0.0);
        let (mut evidence, mut some_are_much_closer) = (0.0f64, false);
        for (closer, pair) in self.pairs.iter().enumerate() {
            let ends_a_stretch = is_within(pair) || closer + 1 == self.pairs.len();
            if ends_a_stretch && closer >= FEWEST_PAIRS && 4.0 * within < expected {
                let surprise = surprise(within, expected, closer as f64);
                let much_closer = self.pairs.partition_point(|other| other.0 <= pair.0 / 2.0);
                evidence = evidence.max(surprise);
                some_are_much_closer |= surprise > least_evidence && 10 * much_closer >= closer;
            }
            within += f64::from(is_within(pair));
            expected += chances[pair.1 as usize];
        }
        let avoid_their_like = evidence > least_evidence;
        if avoid_their_like
            && (are_few || !self.is_one_layer)
            && (some_are_much_closer || self.are_strangers_nearer(is_within))
        {
            return Groups::Overlaid(evidence);
        }

        // A handful of cells gives no such evidence, but may plainly be there twice.
        let most = |cells: usize| 3 * cells >= 2 * self.sample.len();
        let closest_within = self.pairs.iter().find(|pair| is_within(pair));
        let within = closest_within.map_or(0.0, |pair| pair.0);
        let doubled = self.sample.iter().filter(|cell| cell.2 < within / 4.0);
        if !self.is_one_layer && most(doubled.count()) && most(accompanied) {
            return Groups::Overlaid(0.0);
        }

        let strangers = (self.sample.iter())
            .filter(|&&(cell, other, _)| groups[cell as usize] != groups[other as usize]);
        let by_chance: f64 = chances.iter().map(|chance| 1.0 - chance).sum();
        let lie_apart = 5.0 * (strangers.count() as f64) < by_chance;
        if self.sample.len() >= ENOUGH && !avoid_their_like && (self.is_one_layer || lie_apart) {
            if !lie_apart {
                return Groups::Mingled;
            }
            let contact = 2.0 * self.usual_distance();
            let mut near = self.pairs.iter().take_while(|pair| pair.0 <= contact);
            return Groups::SideBySide {
                touch: near.any(|pair| !is_within(pair)),
            };
        }
        Groups::Unknown
    }

    fn cells_of(&self, &(_, place, other): &Pair) -> [usize; 2] {
        [self.sample[place as usize].0, other].map(|cell| cell as usize)
    }

    /// Whether neighbours of different groups are much farther apart in height than those of one group.
    pub fn differ_in_height(&self, groups: &[u32], heights: &[f64]) -> bool {
        let [within, between] = [true, false].map(|is_within| {
            let pairs = self.pairs.iter().map(|pair| self.cells_of(pair));
            let own = pairs.filter(|&[a, b]| (groups[a] == groups[b]) == is_within);
            middle(own.map(|[a, b]| (heights[a] - heights[b]).abs()).collect())
        });
        between > 2.0 * within
    }

    /// Whether the `count` groups, in their order, are planes through one tissue.
    ///
    /// A cell is thicker than a plane, so it keeps the cells of the next planes away too. In a film it is closest
    /// to itself in the next frames, and separate images know nothing of one another.
    pub fn are_planes(&self, planes: &[u32], count: usize) -> bool {
        const FARTHEST: usize = 16;
        let image_of = |cell: u32| self.images[cell as usize];
        let plane_of = |cell: u32| planes[cell as usize] as usize;
        // For each sampled cell, the share of its image that is so many planes away.
        let (mut sizes, mut shares) = (vec![0.0; count], Vec::new());
        for image in self.order.chunk_by(|&a, &b| image_of(a) == image_of(b)) {
            image.iter().for_each(|&cell| sizes[plane_of(cell)] += 1.0);
            let rest = self.sample[shares.len()..].iter();
            for &(cell, ..) in rest.take_while(|cell| image_of(cell.0) == image_of(image[0])) {
                let size = |plane: usize| sizes.get(plane).copied().unwrap_or(0.0);
                shares.push(std::array::from_fn::<f64, { FARTHEST + 1 }, _>(|gap| {
                    let below = f64::from(gap > 0) * size(plane_of(cell).wrapping_sub(gap));
                    (below + size(plane_of(cell) + gap)) / image.len() as f64
                }));
            }
            image.iter().for_each(|&cell| sizes[plane_of(cell)] = 0.0);
        }
        let closest = &self.pairs[..self.pairs.len().min(self.sample.len() / 2)];
        let tally = |gaps: std::ops::RangeInclusive<usize>| {
            let pairs = closest.iter().map(|pair| self.cells_of(pair));
            let found =
                pairs.filter(|&[a, b]| gaps.contains(&(planes[a].abs_diff(planes[b]) as usize)));
            let expected = closest
                .iter()
                .flat_map(|pair| &shares[pair.1 as usize][gaps.clone()]);
            (found.count() as f64, expected.sum::<f64>())
        };
        // Groups that lie side by side have their closest pairs within them.
        let (within, by_chance) = tally(0..=0);
        // Cells that come back to their places, if only every few frames, pile up as no tissue does.
        let middle = self.pairs.get(self.pairs.len() / 2);
        within <= by_chance
            && middle.is_some_and(|pair| pair.0 < 10.0 * self.usual_distance())
            && [1, 2, 4, 8, FARTHEST].into_iter().any(|farthest| {
                let (found, expected) = tally(1..=farthest);
                4.0 * found < expected
                    && surprise(found, expected, closest.len() as f64) > libm::log(5000.0)
            })
    }

    /// Whether a cell's nearest neighbour is usually much nearer than the nearest of its own group.
    ///
    /// One triangular lattice laid on another gives a ratio of 0.58 at most. The two types of a
    /// chequerboard, which avoid their like but keep their distance, give 0.71.
    fn are_strangers_nearer(&self, is_within: impl Fn(&Pair) -> bool) -> bool {
        // As many pairs as could give every cell a partner.
        let mut within = self.pairs.iter().filter(|pair| is_within(pair));
        let own = within.nth(self.sample.len() / 2);
        own.is_some_and(|own| self.usual_distance() < 0.6 * own.0)
    }

    /// For each sampled cell, the chance that any two cells of its image are of one group; and how many
    /// of these cells share their group with another.
    fn chances(&self, groups: &[u32], count: usize) -> (Vec<f64>, usize) {
        let image_of = |cell: u32| self.images[cell as usize];
        let group_of = |cell: u32| groups[cell as usize] as usize;
        let (mut sizes, mut chances, mut accompanied) = (vec![0u32; count], Vec::new(), 0);
        for image in self.order.chunk_by(|&a, &b| image_of(a) == image_of(b)) {
            let mut pairs_within = 0.0;
            for &cell in image {
                pairs_within += f64::from(sizes[group_of(cell)]);
                sizes[group_of(cell)] += 1;
            }
            let cells = image.len() as f64;
            let rest = self.sample[chances.len()..].iter();
            for &(cell, ..) in rest.take_while(|cell| image_of(cell.0) == image_of(image[0])) {
                chances.push(2.0 * pairs_within / (cells * (cells - 1.0)));
                accompanied += usize::from(sizes[group_of(cell)] > 1);
            }
            image.iter().for_each(|&cell| sizes[group_of(cell)] = 0);
        }
        (chances, accompanied)
    }
}

/// The median, or 0 if there are no values.
fn middle(mut values: Vec<f64>) -> f64 {
    match values.len() {
        0 => 0.0,
        _ => quantile(&mut values, 0.5),
    }
}

/// Minus the logarithm of Chernoff's bound on the chance of only `found` successes in so many `trials`.
fn surprise(found: f64, expected: f64, trials: f64) -> f64 {
    let term = |found: f64, expected: f64| {
        if found > 0.0 {
            found * libm::log(found / expected)
        } else {
            0.0
        }
    };
    term(found, expected) + term(trials - found, trials - expected)
}

/// The distances and numbers of the cells nearest to the one in `slot`, of `cells` in order of x.
fn nearest(
    points: &[Point],
    heights: &[f64],
    cells: &[u32],
    slot: usize,
    least: Option<f64>,
) -> Vec<(f64, u32)> {
    /// Bounds the work on cells that all have one x.
    const FARTHEST_SLOT: usize = 30_000;
    // In space far more cells have nearly the same x, so fewer neighbours are sought.
    let wanted = if heights.is_empty() {
        NEIGHBOURS
    } else {
        NEIGHBOURS / 2
    };
    let centre = points[cells[slot] as usize];
    let rise =
        |cell: u32| (heights.get(cell as usize)).map_or(0.0, |z| z - heights[cells[slot] as usize]);
    let mut found: Vec<(f64, u32)> = Vec::with_capacity(NEIGHBOURS + 1);
    for gap in 1..FARTHEST_SLOT {
        let worst = found.get(wanted - 1).map_or(f64::INFINITY, |last| last.0);
        let mut goes_on = false;
        let sides = [slot.wrapping_sub(gap), slot + gap];
        for &cell in sides.iter().filter_map(|&other| cells.get(other)) {
            let point = points[cell as usize];
            goes_on |= (point[0] - centre[0]) * (point[0] - centre[0]) < worst;
            let mut r2 = distance_squared(centre, point);
            if r2 < worst {
                r2 += rise(cell) * rise(cell);
            }
            if r2 < worst && least.is_none_or(|least| r2 > least * least) {
                found.insert(found.partition_point(|kept| kept.0 <= r2), (r2, cell));
                found.truncate(wanted);
            }
        }
        if !goes_on {
            break;
        }
    }
    found.iter().map(|&(r2, cell)| (r2.sqrt(), cell)).collect()
}
