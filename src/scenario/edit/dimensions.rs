//! The same experiment in a plane or in space.

use super::{Shape, rounded};
use crate::{
    behaviour::{crowding, division},
    scenario::{Behaviours, Change, Coordinates, CueShape, Error, Region, Scenario, Start},
};

/// A length in space gets a digit more than one in a plane, so that it comes back as it was.
const DIGITS: [usize; 2] = [3, 4];

/// How lengths go from one number of dimensions to the other.
#[derive(Clone, Copy)]
struct Conversion {
    dimensions: usize,
    /// A ball of as many cells, as densely packed, is this many times as wide.
    zoom: f64,
}

impl Conversion {
    fn length(self, length: f64) -> f64 {
        match self.zoom {
            1.0 => length,
            zoom => rounded(zoom * length, DIGITS[self.dimensions - 2]),
        }
    }

    fn point(self, point: &mut Coordinates) {
        *point = Coordinates::new(point.array().map(|at| self.length(at)), self.dimensions);
    }

    /// A box becomes as deep as it is high.
    fn region(self, region: &mut Region) {
        self.point(region.centre_mut());
        match region {
            Region::Disc { radius, .. } => *radius = self.length(*radius),
            Region::Box { size, .. } => {
                *size = [size[0], size[1], size[1]].into();
                self.point(size);
            }
        }
    }

    fn gradient(self, gradient: &mut Coordinates) {
        Self { zoom: 1.0, ..self }.point(gradient);
    }

    /// A packed cell has twice as many contacts in space.
    fn contact_limits(self, behaviours: &mut Behaviours) {
        let limits = [division::MAX_CONTACTS.path, crowding::MAX_CONTACTS.path];
        for (parameter, _, limit) in behaviours.numbers() {
            if limits.contains(&parameter.path) {
                *limit = if self.dimensions == 3 {
                    (2.0 * *limit).min(100.0)
                } else {
                    (*limit / 2.0).floor()
                };
            }
        }
    }
}

impl Scenario {
    /// The forces stay as they are, and the cells keep their density. If they fill a dish, all that is laid out in
    /// it shrinks or grows with it. Listed cells have no counterpart, so they are packed anew.
    pub(super) fn set_dimensions(&mut self, dimensions: usize) -> Result<(), Error> {
        let (old, cells) = (self.packing(), self.cell_count().max(1) as f64);
        if std::mem::replace(&mut self.dimensions, dimensions) == dimensions {
            return Ok(());
        }
        self.check_dimensions()?;
        let (new, mut of_ground) = (
            self.packing(),
            Conversion {
                dimensions,
                zoom: 1.0,
            },
        );
        let of_cells = Conversion {
            dimensions,
            zoom: new.root(cells) / old.root(cells),
        };
        if let (Start::Dish, Some(mut dish)) = (&self.start, self.dish) {
            let spacing = old.root(dish.volume() / (old.unit_site() * cells));
            of_ground.region(&mut dish);
            of_ground.zoom = spacing * new.root(new.unit_site() * cells / dish.volume());
        }
        // Neither a dish nor a spot shrinks to less than a cell.
        let diameter = self.diameter;
        let convert_dish = |dish: &mut Region| {
            of_ground.region(dish);
            *dish = dish.with_halves(|half| half.max(diameter));
        };

        self.drop_moves();
        self.dish.iter_mut().for_each(convert_dish);
        for cue in &mut self.cues {
            match &mut cue.shape {
                CueShape::Ramp { gradient } => of_ground.gradient(gradient),
                CueShape::Spot { centre, width } => {
                    of_ground.point(centre);
                    *width = of_ground.length(*width).max(width.min(diameter));
                }
            }
        }
        (self.types.iter_mut()).for_each(|kind| of_ground.contact_limits(&mut kind.behaviours));
        for event in &mut self.events {
            let Change::Set(settings) = &mut event.change else {
                event
                    .change
                    .region_mut()
                    .into_iter()
                    .for_each(|it| of_ground.region(it));
                continue;
            };
            settings.dish.iter_mut().flatten().for_each(convert_dish);
            (settings.types.iter_mut()).for_each(|it| of_ground.contact_limits(it));
            for cue in &mut settings.cues {
                cue.gradient
                    .iter_mut()
                    .for_each(|it| of_ground.gradient(it));
                cue.centre.iter_mut().for_each(|it| of_ground.point(it));
                cue.width =
                    (cue.width).map(|width| of_ground.length(width).max(width.min(diameter)));
            }
        }
        match &mut self.start {
            Start::Disc { radius, .. } => *radius = of_cells.length(*radius),
            Start::Cells(_) => self.reshape(Shape::Lattice),
            _ => {}
        }
        Ok(())
    }
}
