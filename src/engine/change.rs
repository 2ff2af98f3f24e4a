//! What each kind of change does to a world.

use super::{for_each_pair, world::World};
use crate::model::{Addition, Change, Error, Move, Region, limits};

impl World {
    /// Applies the events up to the clock's time. One that fails changes nothing, and stays due.
    pub fn apply_due_events(&mut self) -> Result<(), Error> {
        let events = self.events.clone();
        while self.has_event_due() {
            self.apply(&events[self.happened].change)?;
            self.happened += 1;
        }
        Ok(())
    }

    fn apply(&mut self, change: &Change) -> Result<(), Error> {
        match change {
            Change::Set(settings) => settings.apply_to(&mut self.parameters),
            Change::Remove(region) => self.remove(region),
            Change::Add(addition) => self.add(addition)?,
            &Change::Move(Move { id, to, hold }) => {
                let cell = self.index_of(id);
                self.held = cell.filter(|_| hold).map(|_| id);
                if let Some(cell) = cell {
                    self.positions[cell] = to;
                }
            }
        }
        Ok(())
    }

    fn remove(&mut self, region: &Region) {
        fn retain<T>(list: &mut Vec<T>, gone: &[bool]) {
            let mut gone = gone.iter();
            list.retain(|_| gone.next() != Some(&true));
        }
        let gone: Vec<_> = self.positions.iter().map(|&at| region.holds(at)).collect();
        for (&kind, &is_gone) in self.kinds.iter().zip(&gone) {
            self.parameters.types[usize::from(kind)].count -= usize::from(is_gone);
        }
        retain(&mut self.positions, &gone);
        retain(&mut self.kinds, &gone);
        retain(&mut self.ids, &gone);
        self.noise.lists().for_each(|list| retain(list, &gone));
    }

    fn add(&mut self, &Addition { kind, ref fill }: &Addition) -> Result<(), Error> {
        let diameter = self.parameters.diameter;
        let mut points = fill.sites(self.parameters.packed_spacing());
        let mut is_free = vec![true; points.len()];
        let near = |at: &&[f64; 2]| fill.is_near(**at, diameter);
        points.extend(self.positions.iter().filter(near));
        for_each_pair(&points, diameter, |i, j, _| {
            if let Some(is_free) = is_free.get_mut(i.min(j)) {
                *is_free = false;
            }
        });

        let count = is_free.iter().filter(|&&is_free| is_free).count();
        let next_id = (self.next_id.checked_add(count as u32))
            .filter(|_| self.positions.len() + count <= limits::CELLS)
            .ok_or_else(|| {
                let problem = format!(
                    "these cells would bring the run over the limit of {}; add fewer, or remove some first",
                    limits::CELLS
                );
                Error::field(format!("events[{}].add", self.happened), problem)
            })?;
        let sites = points.into_iter().zip(is_free);
        (self.positions).extend(sites.filter_map(|(site, is_free)| is_free.then_some(site)));
        self.kinds.resize(self.positions.len(), kind);
        self.ids.extend(self.next_id..next_id);
        self.next_id = next_id;
        self.parameters.types[usize::from(kind)].count += count;
        Ok(())
    }
}
