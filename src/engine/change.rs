//! What each kind of change does to a world.

use super::{Point, for_each_pair, world::World};
use crate::scenario::{Addition, Change, Error, Move, Scenario, Settings};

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
                let gone: Vec<_> = self
                    .cells
                    .positions
                    .iter()
                    .map(|&at| region.holds(at))
                    .collect();
                self.remove_cells(&gone);
            }
            Change::Add(addition) => self.add(addition)?,
            &Change::Move(Move { id, to, hold }) => {
                let cell = self.index_of(id);
                self.held = cell.filter(|_| hold).map(|_| id);
                if let Some(cell) = cell {
                    self.cells.positions[cell] = self.confined(to);
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, settings: &Settings) -> Result<(), Error> {
        let mut parameters = self.parameters.clone();
        settings.apply_to(&mut parameters);
        // Cells that have outgrown their dish may be given a larger one, even if that is still too small.
        let area =
            |parameters: &Scenario| parameters.dish.map_or(f64::INFINITY, |dish| dish.area());
        if area(&parameters) < area(&self.parameters) {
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

    pub fn push_cell(&mut self, position: Point, kind: u8, parent: Option<u32>) {
        self.cells.push(position, kind, self.next_id, parent);
        self.next_id += 1;
        self.parameters.types[usize::from(kind)].count += 1;
    }

    fn add(&mut self, &Addition { kind, fill }: &Addition) -> Result<(), Error> {
        let diameter = self.parameters.diameter;
        let mut points = fill.sites(self.parameters.packed_spacing());
        if let Some(dish) = self.parameters.dish {
            let clear = dish.inset(diameter / 2.0);
            points.retain(|&site| clear.holds(site));
        }
        let mut is_free = vec![true; points.len()];
        let near = |at: &&[f64; 2]| fill.is_near(**at, diameter);
        points.extend(self.cells.positions.iter().filter(near));
        for_each_pair(&points, diameter, |i, j, _| {
            if let Some(is_free) = is_free.get_mut(i.min(j)) {
                *is_free = false;
            }
        });

        let count = is_free.iter().filter(|&&is_free| is_free).count();
        if !self.has_room_for(count, self.cells.positions.len()) {
            let problem = format!(
                "these cells would bring the run over the limit of {}; add fewer, or remove some first",
                self.cell_limit
            );
            return Err(Error::field("add", problem));
        }
        let sites = points.into_iter().zip(is_free).filter(|site| site.1);
        sites.for_each(|(site, _)| self.push_cell(site, kind, None));
        Ok(())
    }
}
