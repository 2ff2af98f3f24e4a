//! Parts the nuclei that touch in a mask without labels.
//!
//! The *depth* of a pixel is its distance from the nearest of another value. Each nucleus is a hill of depth, and the
//! neck between two is a saddle. An oval or a rough nucleus has only shallow saddles, and stays whole.

use std::f64::consts::PI;

use super::hills::{Hill, Hills};
use super::parts::{Part, Parts};

/// A neck is under this share of the lower peak,
const NECK: f32 = 0.9;
/// and so many pixels under it, which the steps of an outline cannot make.
const DIP: f32 = 0.8;
/// A hill under this share of its neighbour's height is a bump on that.
const BUMP: f32 = 0.3;
/// Fewer round pieces than this could be those of any shape.
const FEWEST_PACKED: usize = 20;
/// The squares of greater depths would not be exact, and are those of no nucleus.
const DEEPEST: f32 = 2000.0;

pub(super) struct Pieces {
    /// By value, and then in the order of the rows.
    pub all: Vec<Part>,
    /// Whether nearly all of the mask lies in many round pieces of about one size.
    pub are_packed: bool,
}

pub(super) fn cut_at_necks(parts: &Parts) -> Pieces {
    let [width, _, slices] = parts.size;
    let mut values = Vec::from_iter(parts.all.iter().map(|part| part.value));
    values.sort_by(f64::total_cmp);
    values.dedup();
    let (mut all, mut balls) = (Vec::new(), Vec::new());
    for value in values {
        let runs = || {
            let own = parts.runs().filter(|own| own.1.value == value);
            own.map(|(row, run)| {
                (
                    row * width + run.start as usize..row * width + run.end as usize,
                    run.part as usize,
                )
            })
        };
        let mut depths = vec![0.0; parts.size.iter().product()];
        runs().for_each(|(pixels, _)| depths[pixels].fill(DEEPEST * DEEPEST));
        let spacing = rounding_spacing(&depths, parts.size);
        measure_depths(&mut depths, parts.size, spacing);

        let mut hills = Hills::new(&depths, parts.size, 0.0);
        hills.join(|saddle, [one, other]| {
            let (lower, higher) = (one.peak.min(other.peak), one.peak.max(other.peak));
            // The steps from slice to slice are higher.
            let dip = (DIP * (1.0 + spacing) / 2.0).min(lower / 3.0).max(DIP);
            saddle > (NECK * lower).min(lower - dip) || lower < BUMP * higher
        });
        let starts =
            Vec::from_iter(runs().map(|(pixels, part)| (pixels.start as u32, part as u32)));
        let part_of =
            |hill: &Hill| starts[starts.partition_point(|own| own.0 <= hill.pixel) - 1].1 as usize;
        let largest = largest_holed(&hills.all, &parts.all, part_of);
        hills.join(|_, [one, other]| f64::from(one.pixels + other.pixels) < largest[part_of(&one)]);

        let mut places = vec![u32::MAX; hills.all.len()];
        hills.for_each_pixel(|hill, _, place| {
            if places[hill] == u32::MAX {
                places[hill] = all.len() as u32;
                all.push(Part::default());
                let radius = f64::from(hills.all[hill].peak);
                let area = PI * radius * radius;
                let chord = (4.0 / 3.0 * radius / f64::from(spacing)).clamp(1.0, slices as f64);
                balls.push(area * chord);
            }
            all[places[hill] as usize].join(&Part {
                value,
                pixels: 1,
                sums: place.map(|at| at as f64),
                low: place,
                high: place,
                ..Part::default()
            });
        });
    }
    let usual = middle_by_weight(all.iter().map(|piece| piece.pixels).collect());
    let sizes = all.iter().map(|piece| piece.pixels as f64);
    let is_round =
        |&(own, ball): &(f64, f64)| own < 2.5 * ball && (0.4..2.5).contains(&(own / usual));
    let round = sizes.clone().zip(balls).filter(is_round);
    let (count, pixels) = round.fold((0, 0.0), |(count, sum), own| (count + 1, sum + own.0));
    Pieces {
        are_packed: count >= FEWEST_PACKED && usual >= 20.0 && pixels >= 0.8 * sizes.sum::<f64>(),
        all,
    }
}

/// For each part, the pixels up to which two of its hills are one nucleus that a hole, such as a nucleolus, has cut up.
/// Two nuclei enclose no gap, so a hole counts for more in a part with only two hills.
fn largest_holed(hills: &[Hill], parts: &[Part], part_of: impl Fn(&Hill) -> usize) -> Vec<f64> {
    let (mut sizes, mut counts) = (Vec::new(), vec![0; parts.len()]);
    for hill in hills.iter().filter(|hill| hill.pixels > 0) {
        match part_of(hill) {
            part if parts[part].has_holes => counts[part] += 1,
            _ => sizes.push(hill.pixels.into()),
        }
    }
    let holed = parts
        .iter()
        .zip(&counts)
        .filter(|own| matches!(own.1, 1 | 2));
    sizes.extend(holed.map(|own| own.0.pixels));
    let usual = middle_by_weight(sizes);
    let largest = |count| match count {
        0 => 0.0,
        1 | 2 => 1.6 * usual,
        _ => 1.15 * usual,
    };
    counts.into_iter().map(largest).collect()
}

/// The median with each weighed by its size, so that specks count for nothing. It is 0 if there are none.
fn middle_by_weight(mut sizes: Vec<u64>) -> f64 {
    sizes.sort_unstable();
    let (all, mut sum) = (sizes.iter().sum::<u64>(), 0);
    let is_past = |own: &u64| {
        sum += own;
        2 * sum >= all
    };
    sizes.into_iter().find(is_past).unwrap_or(0) as f64
}

/// The distance between slices, in pixels, that makes the nuclei round: they then show as much surface from above as
/// from the side, whether they touch or not.
fn rounding_spacing(mask: &[f32], [width, height, _]: [usize; 3]) -> f32 {
    let faces = |step: usize| {
        mask.iter()
            .zip(&mask[step..])
            .filter(|(a, b)| a != b)
            .count() as f32
    };
    (2.0 * faces(width * height) / (faces(1) + faces(width)).max(1.0)).max(1.0)
}

/// Turns a mask of 0 and a great number into depths, one axis after another. The edge of the image is no outline.
fn measure_depths(mask: &mut [f32], [width, height, slices]: [usize; 3], spacing: f32) {
    let (mut line, mut lowest) = (Vec::new(), Vec::new());
    for (length, step, apart) in [
        (width, 1, 1.0),
        (height, width, 1.0),
        (slices, width * height, spacing),
    ] {
        for block in mask.chunks_mut(length * step).filter(|_| length > 1) {
            for start in 0..step {
                line.clear();
                line.extend(
                    block[start..]
                        .iter()
                        .step_by(step)
                        .map(|&own| f64::from(own)),
                );
                lower_to_parabolas(&line, apart.into(), &mut lowest, |at, square| {
                    block[start + at * step] = square as f32
                });
            }
        }
    }
    mask.iter_mut().for_each(|square| *square = square.sqrt());
}

/// Gives each place that is not 0 the least, over all places, of their square plus that of the way there. This is
/// Felzenszwalb and Huttenlocher's method: `lowest` lists the parabolas that are the least, and from where on.
fn lower_to_parabolas(
    squares: &[f64],
    apart: f64,
    lowest: &mut Vec<(usize, f64)>,
    mut set: impl FnMut(usize, f64),
) {
    let way = |from: usize, to: usize| (apart * from.abs_diff(to) as f64).powi(2);
    let is_near = |&at: &usize| {
        squares[at.saturating_sub(1)..squares.len().min(at + 2)]
            .iter()
            .any(|&own| own > 0.0)
    };
    lowest.clear();
    for at in (0..squares.len()).filter(is_near) {
        let mut from = f64::MIN;
        while let Some(&(other, since)) = lowest.last() {
            let rise = squares[at] + way(at, 0) - squares[other] - way(other, 0);
            from = rise / (2.0 * apart * apart * (at - other) as f64);
            if from > since {
                break;
            }
            lowest.pop();
        }
        lowest.push((at, if lowest.is_empty() { f64::MIN } else { from }));
    }
    let mut own = 0;
    for at in (0..squares.len()).filter(|&at| squares[at] > 0.0) {
        while lowest.get(own + 1).is_some_and(|next| next.1 <= at as f64) {
            own += 1;
        }
        set(at, squares[lowest[own].0] + way(at, lowest[own].0));
    }
}
