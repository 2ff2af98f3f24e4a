//! What each kind of change does to a world.

use super::{Xyz, room::Crowd, world::World};
use crate::{
    behaviour::spread,
    scenario::{Addition, Change, Coordinates, Error, Move, Region, Scenario, Settings, Sizes},
};

impl World {
    /// Applies the next event. If it fails it changes nothing, and stays due.
    pub fn apply_next_event(&mut self) -> Result<(), Error> {
        let (events, index) = (self.events.clone(), self.happened);
        self.grow_older();
        (self.apply(&events[index].change))
            .map_err(|error| error.inside(format_args!("events[{index}]")))?;
        self.happened += 1;
        self.equip_cells();
        Ok(())
    }

    fn apply(&mut self, change: &Change) -> Result<(), Error> {
        match change {
            Change::Set(settings) => self.set(settings)?,
            Change::Remove(region) => {
                let gone: Vec<_> = (0..self.cells.count())
                    .map(|cell| region.holds(self.cells.point(cell)))
                    .collect();
                self.remove_cells(&gone);
            }
            Change::Add(addition) => self.add(addition)?,
            &Change::Move(Move { id, to, hold }) => {
                let cell = self.index_of(id);
                self.held = cell.filter(|_| hold).map(|_| id);
                if let Some(cell) = cell {
                    self.cells.set_point(cell, self.confined(to.array()));
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, settings: &Settings) -> Result<(), Error> {
        let mut parameters = self.parameters.clone();
        settings.apply_to(&mut parameters);
        // Cells that have outgrown their dish may be given a larger one, even if that is still too small.
        let volume =
            |parameters: &Scenario| parameters.dish.map_or(f64::INFINITY, |dish| dish.volume());
        if volume(&parameters) < volume(&self.parameters) {
            (parameters.check_room_in_dish()).map_err(|error| error.inside("set"))?;
        }
        self.parameters = parameters;
        self.confine_cells();
        Ok(())
    }

    /// Takes out the cells that are `gone`. The rest keep their order.
    pub(super) fn remove_cells(&mut self, gone: &[bool]) {
        for (&kind, &is_gone) in self.cells.kinds.iter().zip(gone) {
            self.parameters.types[usize::from(kind)].count -= usize::from(is_gone);
        }
        self.cells.remove(gone);
    }

    /// Whether so many `new` cells can join those that are `staying`, and each get an id.
    pub(super) fn has_room_for(&self, new: usize, staying: usize) -> bool {
        staying + new <= self.cell_limit && self.next_id.checked_add(new as u32).is_some()
    }

    pub fn push_cell(&mut self, position: Xyz, kind: u8, parent: Option<u32>) {
        self.cells.push(
            Coordinates::new(position, self.parameters.dimensions),
            kind,
            self.next_id,
            parent,
        );
        self.next_id += 1;
        self.parameters.types[usize::from(kind)].count += 1;
    }

    fn add(&mut self, &Addition { kind, fill }: &Addition) -> Result<(), Error> {
        let new = self.newcomers(kind, fill);
        if !self.has_room_for(new.len(), self.cells.count()) {
            let problem = format!(
                "these cells would bring the run over the limit of {}; add fewer, or remove some first",
                self.cell_limit
            );
            return Err(Error::field("add", problem));
        }
        let is_scored = spread::is_scored(&self.parameters);
        for Newcomer { at, score, .. } in new {
            self.push_cell(at, kind, None);
            self.cells.size_scores.extend(is_scored.then_some(score));
        }
        Ok(())
    }

    /// The cells of one type that a region has room for.
    fn newcomers(&self, kind: u8, fill: Region) -> Vec<Newcomer> {
        let parameters = &self.parameters;
        let of_type = &parameters.types[usize::from(kind)];
        let (mean, spread) = (parameters.diameter_of(of_type), spread::Spread::of(of_type));
        let newcomer = |(number, at): (u32, Xyz)| {
            let score = spread::drawn_score(self.noise.draws, 1 + u64::from(self.next_id), number);
            let diameter = mean * spread.map_or(1.0, |spread| spread.factor(score));
            Newcomer {
                at,
                score,
                diameter,
            }
        };
        let sites = fill.sites(parameters.packed_spacing_of(kind));
        let mut new: Vec<_> = (0..).zip(sites).map(newcomer).collect();
        new.retain(|it| {
            parameters
                .dish
                .is_none_or(|dish| dish.inset(it.diameter / 2.0).holds(it.at))
        });

        let (sizes, largest) = (
            self.sizes(),
            new.iter().map(|it| it.diameter).fold(mean, f64::max),
        );
        let old = (0..self.cells.count()).map(|cell| (self.cells.point(cell), sizes.of(cell)));
        let old: Vec<_> = old
            .filter(|&(at, size)| fill.holder((size + largest) / 2.0)(at))
            .collect();
        let together = |new: &[Newcomer]| -> (Vec<Xyz>, Vec<f64>) {
            new.iter()
                .map(|it| (it.at, it.diameter))
                .chain(old.iter().copied())
                .unzip()
        };
        // Drops those that overlap an old cell, or if they are `at_rest` any other.
        let thin = |new: &mut Vec<Newcomer>, at_rest: bool| {
            let ((points, diameters), mut is_free) = (together(new), vec![true; new.len()]);
            Sizes::new(diameters).for_each_pair(&points, 1.0, &mut |i, j, _| {
                if let Some(is_free) = is_free.get_mut(i.min(j)) {
                    *is_free &= !at_rest && i.max(j) < new.len();
                }
            });
            let mut is_free = is_free.into_iter();
            new.retain(|_| is_free.next() == Some(true));
        };
        thin(&mut new, false);
        if spread.is_some() {
            let (mut points, mut rooms) = together(&new);
            // So that a pair which has nearly enough is moved too.
            rooms.iter_mut().for_each(|room| *room *= 1.002);
            let crowd = Crowd {
                free: new.len(),
                region: Some(fill),
                ..Crowd::new(parameters, &rooms)
            };
            crowd.part(&mut points);
            (new.iter_mut().zip(points)).for_each(|(it, at)| it.at = at);
            thin(&mut new, true);
        }
        new
    }
}

struct Newcomer {
    at: Xyz,
    score: f64,
    diameter: f64,
}
