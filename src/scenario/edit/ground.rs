//! Edits of the cues and the dish.

use schemars::JsonSchema;
use serde::Deserialize;

use super::rounded;
use crate::behaviour::taxis;
use crate::scenario::{
    Coordinates, Cue, CueShape, Error, Region, Scenario, Start, cue::ShapeName,
    footprint::Footprint,
};

/// The sensitivity in µm²/s with which the first type answers a new cue.
const NEW_SENSITIVITY: f64 = 1.0;
/// The width of a new spot, in cell diameters. A new ramp rises by 1 in two such widths.
const NEW_WIDTH: f64 = 5.0;
/// A new dish is this many times as wide as its cells, and so many cell diameters more on each side.
const DISH_ROOM: [f64; 2] = [1.15, 3.0];

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DishShape {
    Disc,
    Box,
}

impl Scenario {
    /// A cue that nothing answered would do nothing, so the first type with cells does.
    pub(super) fn add_cue(&mut self, shape: ShapeName) {
        let width = rounded(NEW_WIDTH * self.diameter, 2);
        let (word, shape) = match shape {
            ShapeName::Ramp => {
                let gradient =
                    Coordinates::new([rounded(0.5 / width, 1), 0.0, 0.0], self.dimensions);
                ("ramp", CueShape::Ramp { gradient })
            }
            ShapeName::Spot => {
                let place = self.dish.or(Footprint::of(self).map(|room| room.0[1]));
                let [[x, y, z], [half, ..]] = place.map_or([[0.0; 3]; 2], |place| place.bounds());
                // Off the middle, where its pull would not show, and clear of any other spot.
                let (sin, cos) = libm::sincos(2.4 * self.cues.len() as f64);
                let reach = if self.dish.is_some() {
                    half / 2.0
                } else {
                    (half / 2.0).max(width)
                };
                let centre = [x + reach * cos, y + reach * sin, z].map(|at| rounded(at, 3) + 0.0);
                let centre = self.dish.map_or(centre, |dish| dish.confine(centre));
                let centre = Coordinates::new(centre, self.dimensions);
                ("spot", CueShape::Spot { centre, width })
            }
        };
        let (mut name, mut number) = (word.to_owned(), 1);
        while self.cues.iter().any(|cue| cue.name == name) {
            number += 1;
            name = format!("{word} {number}");
        }
        let first = self.types_with_cells().next().unwrap_or(0);
        taxis::set_sensitivity(&mut self.types[first], &name, NEW_SENSITIVITY);
        self.cues.push(Cue { name, shape });
    }

    pub(super) fn remove_cue(&mut self, name: &str) -> Result<(), Error> {
        let index = self.cue_index(name, "cues")?;
        self.cues.remove(index);
        (self.types.iter_mut()).for_each(|kind| kind.behaviours.forget_cue(name));
        self.revise_settings(|settings| {
            settings.cues.retain(|cue| cue.name != name);
            (settings.types.iter_mut()).for_each(|kind| kind.forget_cue(name));
        });
        Ok(())
    }

    /// Another dish, or none, for the whole run. Cells that fill the old one keep their density.
    pub(super) fn set_dish(&mut self, shape: Option<DishShape>) {
        self.revise_settings(|settings| settings.dish = None);
        let (old, diameter) = (self.dish.take(), self.typical_diameter());
        let (volume, packing) = (old.map_or(0.0, |dish| dish.volume()), self.packing());
        let Some(shape) = shape else {
            if self.start == Start::Dish {
                let spacing =
                    packing.root(volume / (packing.unit_site() * self.cell_count() as f64));
                let spacing = rounded(spacing.min(100.0 * diameter), 3);
                self.start = Start::Lattice { spacing };
            }
            return;
        };
        self.dish = Some(match Footprint::of(self) {
            Some(room) => {
                room.0[shape as usize].resized(|half| DISH_ROOM[0] * half + DISH_ROOM[1] * diameter)
            }
            None => {
                let centre =
                    old.map_or(Coordinates::new([0.0; 3], packing.0), |dish| dish.centre());
                let radius = packing.root(volume / packing.unit_ball());
                let size = centre.map(|_| packing.root(volume));
                [
                    Region::Disc { centre, radius },
                    Region::Box { centre, size },
                ][shape as usize]
                    .resized(|half| half.max(diameter).max(self.diameter))
            }
        });
    }

    /// Enlarges a dish that the start has outgrown. Cells that fill it may get denser than the `cells`
    /// that it had, but only until they touch.
    pub(super) fn refit_dish(&mut self, cells: usize) {
        let Some(dish) = self.dish else { return };
        let listed = self.start.saved().cells.points::<3>();
        let holds_listed = self.start.lists_cells() && listed.iter().all(|&at| dish.holds(at));
        let growth = match Footprint::of(self) {
            Some(room) if !holds_listed && room.growth(dish, 0.0) > 1.0 => {
                room.growth(dish, self.typical_diameter())
            }
            Some(_) => 1.0,
            None => {
                let packed = self.sites_in(dish, self.typical_diameter());
                self.packing()
                    .root(self.cell_count() as f64 / packed.max(cells as f64))
            }
        };
        if growth > 1.0 {
            self.dish = Some(dish.resized(|half| growth * half));
            // So that a planned dish has room for them too.
            self.revise_settings(|settings| {
                if let Some(Some(dish)) = &mut settings.dish {
                    *dish = dish.resized(|half| growth * half);
                }
            });
        }
    }
}
