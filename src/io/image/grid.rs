//! An image as numbers to be smoothed, and its curvatures.

use super::stack::Channel;
use crate::measure::statistics::quantile;

/// The values of a channel's ground and of its brightest nuclei.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tones {
    pub dark: f64,
    pub range: f64,
    /// The standard deviation of what differs from one pixel to the next, in a [`Grid`].
    pub noise: f64,
}

impl Tones {
    pub fn of(channel: &Channel) -> Self {
        let values = channel.sample();
        let mean = |own: &[f64]| own.iter().sum::<f64>() / own.len() as f64;
        let mut means = Vec::from_iter(values.chunks(4).map(mean));
        let [dark, bright, brightest] = [0.05, 0.999, 1.0].map(|share| quantile(&mut means, share));
        let range = (if bright > dark { bright } else { brightest } - dark).max(1e-30);
        let tones = Self {
            dark,
            range,
            noise: 0.0,
        };
        let bend = |own: &[f64]| {
            let [before, own, after] = [0, 1, 2].map(|at| compressed(tones.scaled(own[at])));
            f64::from(before - 2.0 * own + after).abs()
        };
        let mut bends = Vec::from_iter(values.chunks_exact(3).map(bend).chain([0.0]));
        Self {
            noise: quantile(&mut bends, 0.5) / (0.6745 * 6.0_f64.sqrt()),
            ..tones
        }
    }

    /// The ground is 0, and the brightest nuclei are 4.
    fn scaled(&self, value: f64) -> f32 {
        (4.0 / self.range * (value - self.dark)).clamp(-1e4, 1e4) as f32
    }
}

/// Bright values grow only as their root, so that a few brilliant nuclei do not outweigh the rest.
fn compressed(value: f32) -> f32 {
    value / (1.0 + value * value).sqrt().sqrt()
}

#[derive(Clone)]
pub(super) struct Grid {
    /// The columns, rows and slices.
    pub size: [usize; 3],
    pub values: Vec<f32>,
}

/// How a smoothed image curves at a point, in units of the smoothing.
pub(super) struct Curvature {
    /// Over all directions. It is positive on a bright spot.
    pub mean: f32,
    /// How far the least falls short of the mean. On a ridge or an edge they are about equal.
    pub unevenness: f32,
}

impl Grid {
    /// The sum of these channels, in the means of squares `bin` pixels wide.
    pub fn new(channels: &[(&Channel, Tones)], bin: usize) -> Self {
        let [width, height, slices] = channels[0].0.size();
        let size = [width.div_ceil(bin), height.div_ceil(bin), slices];
        let mut values = vec![0.0; size.iter().product()];
        let (mut read, mut sum) = (vec![0.0; width], vec![0.0_f32; width]);
        for row in 0..height * slices {
            sum.fill(0.0);
            for (channel, tones) in channels {
                channel.read_row(row, &mut read);

                (sum.iter_mut().zip(&read)).for_each(|(sum, &value)| *sum += tones.scaled(value));
            }
            sum.iter_mut().for_each(|value| *value = compressed(*value));
            let (y, z) = (row % height / bin, row / height);
            let out = &mut values[(z * size[1] + y) * size[0]..][..size[0]];
            if bin == 1 {
                out.copy_from_slice(&sum);
                continue;
            }
            let rows = bin.min(height - y * bin);
            for (out, own) in out.iter_mut().zip(sum.chunks(bin)) {
                *out += own.iter().sum::<f32>() / (rows * own.len()) as f32;
            }
        }
        Self { size, values }
    }

    /// Every other column and row.
    pub fn halved(&self) -> Self {
        let [width, height, slices] = self.size;
        let rows = self
            .values
            .chunks(width * height)
            .flat_map(|slice| slice.chunks(width).step_by(2));
        Self {
            size: [width.div_ceil(2), height.div_ceil(2), slices],
            values: rows
                .flat_map(|row| row.iter().step_by(2))
                .copied()
                .collect(),
        }
    }

    /// The mean of the slices.
    pub fn flattened(&self) -> Self {
        let [width, height, slices] = self.size;
        let mut values = vec![0.0; width * height];
        for slice in self.values.chunks(width * height) {
            add(&mut values, slice, 1.0 / slices as f32);
        }
        Self {
            size: [width, height, 1],
            values,
        }
    }

    /// Smooths each slice with a Gaussian. Beyond an edge the image is mirrored.
    pub fn blur(&mut self, sigma: f64) {
        let (weights, [width, height, _]) = (gaussian(sigma), self.size);
        let reach = weights.len() / 2;
        let mut padded = vec![0.0; width + 2 * reach];
        for row in self.values.chunks_mut(width) {
            padded[reach..][..width].copy_from_slice(row);
            for at in (0..reach).chain(reach + width..width + 2 * reach) {
                padded[at] = row[mirrored(at, reach, width)];
            }
            row.fill(0.0);
            (weights.iter().enumerate()).for_each(|(at, &weight)| add(row, &padded[at..], weight));
        }
        for slice in self.values.chunks_mut(width * height) {
            blur_across(slice, width, &weights);
        }
    }

    /// Smooths from slice to slice.
    pub fn blur_in_depth(&mut self, sigma: f64) {
        blur_across(
            &mut self.values,
            self.size[0] * self.size[1],
            &gaussian(sigma),
        );
    }

    /// Visits the curvatures of each row in turn. The image was smoothed by `sigma`, and by `depth` if they are to be
    /// those in space.
    pub fn curvatures(&self, sigma: f64, depth: Option<f64>, mut visit: impl FnMut(&[Curvature])) {
        let [width, height, slices] = self.size;
        let beside =
            |at: usize, length: usize| [at.saturating_sub(1), at, (at + 1).min(length - 1)];
        let (square, mut out) = ((sigma * sigma) as f32, Vec::with_capacity(width));
        let mut rows: [Vec<f32>; 5] = Default::default();
        let line = |y: usize, z: usize| &self.values[(z * height + y) * width..][..width];
        for (z, y) in (0..slices).flat_map(|z| (0..height).map(move |y| (z, y))) {
            let ([north, _, south], [under, _, over]) = (beside(y, height), beside(z, slices));
            let places = [(north, z), (y, z), (south, z), (y, under), (y, over)];
            for (row, (y, z)) in
                rows.iter_mut()
                    .zip(places)
                    .take(if depth.is_some() { 5 } else { 3 })
            {
                let own = line(y, z);
                row.clear();
                row.push(own[0]);
                row.extend_from_slice(own);
                row.push(own[width - 1]);
            }
            let [up, own, down] = [0, 1, 2].map(|row| &rows[row][..width + 2]);
            let in_plane = |x: usize| {
                let twist = (down[x + 2] - down[x] - up[x + 2] + up[x]) / 4.0;
                let bends = [own[x] + own[x + 2], up[x + 1] + down[x + 1]]
                    .map(|sum| 2.0 * own[x + 1] - sum);
                [square * bends[0], square * bends[1], square * twist]
            };
            out.clear();
            let Some(depth) = depth else {
                out.extend((0..width).map(in_plane).map(|[xx, yy, xy]| Curvature {
                    mean: (xx + yy) / 2.0,
                    unevenness: ((xx - yy) * (xx - yy) / 4.0 + xy * xy).sqrt(),
                }));
                visit(&out);
                continue;
            };
            let [below, above] = [3, 4].map(|row| &rows[row][..width + 2]);
            let corners = [(south, over), (north, over), (south, under), (north, under)]
                .map(|(y, z)| line(y, z));
            let (across, along) = ((sigma * depth / 4.0) as f32, (depth * depth) as f32);
            out.extend((0..width).map(|x| {
                let [xx, yy, xy] = in_plane(x);
                let zz = along * (2.0 * own[x + 1] - below[x + 1] - above[x + 1]);
                let xz = across * (above[x + 2] - above[x] - below[x + 2] + below[x]);
                let yz = across * (corners[0][x] - corners[1][x] - corners[2][x] + corners[3][x]);
                let mean = (xx + yy + zz) / 3.0;
                let [xx, yy, zz] = [xx - mean, yy - mean, zz - mean];
                let squares = xx * xx + yy * yy + zz * zz + 2.0 * (xy * xy + xz * xz + yz * yz);
                // This is exact for a rod, and at most twice too great.
                Curvature {
                    mean,
                    unevenness: (squares * 2.0 / 3.0).sqrt(),
                }
            }));
            visit(&out);
        }
    }
}

fn gaussian(sigma: f64) -> Vec<f32> {
    let reach = (3.5 * sigma).ceil() as i32;
    let weight = |at: i32| libm::exp(-f64::from(at * at) / (2.0 * sigma * sigma));
    let sum: f64 = (-reach..=reach).map(weight).sum();
    (-reach..=reach)
        .map(|at| (weight(at) / sum) as f32)
        .collect()
}

/// The place of `at - reach` in a line of this `length` that is mirrored at both ends.
fn mirrored(at: usize, reach: usize, length: usize) -> usize {
    let place = (at as isize - reach as isize).rem_euclid(2 * length as isize) as usize;
    place.min(2 * length - 1 - place)
}

fn add(sum: &mut [f32], values: &[f32], weight: f32) {
    (sum.iter_mut().zip(values)).for_each(|(sum, value)| *sum += weight * value);
}

/// Smooths across lines of this `length`, in strips that are narrow enough for the cache.
fn blur_across(values: &mut [f32], length: usize, weights: &[f32]) {
    const STRIP: usize = 256;
    let (lines, mut strip) = (values.len() / length, Vec::new());
    for start in (0..length).step_by(STRIP) {
        let width = STRIP.min(length - start);
        strip.clear();
        for at in 0..lines + weights.len() - 1 {
            strip.extend_from_slice(
                &values[mirrored(at, weights.len() / 2, lines) * length + start..][..width],
            );
        }
        for line in 0..lines {
            let out = &mut values[line * length + start..][..width];
            out.fill(0.0);
            (weights.iter().enumerate())
                .for_each(|(at, &weight)| add(out, &strip[(line + at) * width..], weight));
        }
    }
}
