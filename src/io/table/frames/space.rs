//! Judges groups of cells as they are seen from above, and in space too if they have a z.

use std::cell::OnceCell;

use crate::io::table::Table;
use crate::measure::overlay::{ClosePairs, Groups};
use crate::measure::points::span;

pub(super) struct Space<'a> {
    pub flat: ClosePairs<'a>,
    /// Cells that keep their distance from above need no z to be judged.
    solid: Option<ClosePairs<'a>>,
    heights: &'a [f64],
    is_stack: OnceCell<bool>,
}

impl<'a> Space<'a> {
    /// `images` numbers the frames that are known already, for each row.
    pub fn new(table: &'a Table, images: &'a [u32]) -> Self {
        let heights = &table.heights.values[..];
        let flat = ClosePairs::new(&table.points, images);
        let has_depth = !flat.is_one_layer
            && table.heights.first_gap.is_none()
            && heights.iter().any(|&z| z != heights[0]);
        Self {
            solid: has_depth.then(|| flat.in_space(&table.points, heights)),
            flat,
            heights,
            is_stack: OnceCell::new(),
        }
    }

    pub fn without_doubles(&self, table: &Table) -> Self {
        Self {
            flat: self.flat.without_doubles(&table.points, &[]),
            solid: (self.solid.as_ref())
                .map(|own| own.without_doubles(&table.points, self.heights)),
            heights: self.heights,
            is_stack: self.is_stack.clone(),
        }
    }

    /// Whether the cells, all together, keep their distance as those of one tissue do.
    pub fn is_one_tissue(&self) -> bool {
        self.solid.as_ref().unwrap_or(&self.flat).is_one_layer
    }

    /// How many cells lie exactly on an earlier one.
    pub fn repeats(&self) -> usize {
        self.solid.as_ref().unwrap_or(&self.flat).repeats
    }

    /// As `ClosePairs::judge`. Groups at different heights are layers of one tissue, unless they are `named` as
    /// images, each of which may have its own focus.
    pub fn judge(&self, groups: &[u32], count: usize, tried: usize, named: bool) -> Groups {
        let flat = self.flat.judge(groups, count, tried);
        let Some(solid) = &self.solid else {
            return flat;
        };
        let solid = solid.judge(groups, count, tried);
        if !flat.is_overlaid() && !solid.is_overlaid() {
            return solid;
        }
        let are_layers = self.flat.differ_in_height(groups, self.heights);
        if are_layers && (!named && !solid.is_overlaid() || self.is_stack()) {
            Groups::SideBySide { touch: true }
        } else if solid.is_overlaid() {
            solid
        } else {
            flat
        }
    }

    /// Whether z is the depth in one tissue. This holds whatever its unit is.
    pub fn is_stack(&self) -> bool {
        const PLANES: usize = 64;
        let test = || {
            let all = self.heights.iter().copied();
            let [low, high] = span(all.clone());
            let bin = |z: f64| ((z - low) / (high - low) * (PLANES - 1) as f64).round() as usize;
            let mut is_used = [false; PLANES];
            all.clone().for_each(|z| is_used[bin(z)] = true);
            let ranks: [u32; PLANES] = std::array::from_fn(|bin| {
                is_used[..bin].iter().filter(|&&used| used).count() as u32
            });
            let planes: Vec<u32> = all.map(|z| ranks[bin(z)]).collect();
            self.flat.are_planes(&planes, PLANES)
        };
        self.solid.is_some() && *self.is_stack.get_or_init(test)
    }
}
