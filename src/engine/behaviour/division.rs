//! Division: a cell that has run through its cycle becomes two, unless it is crowded and waits.

use super::Wall;
use crate::{
    engine::{Random, draws::Purpose, for_each_pair, world::World},
    scenario::CONTACT,
};

/// The standard deviation of a cycle, as a share of the mean. None is off by more than three.
const SPREAD: f64 = 0.1;
/// How far apart two daughters start, in diameters. Their nuclei are just clear of each other.
const SEPARATION: f64 = 0.55;
/// The wall takes the place of two of a packed cell's six neighbours.
const WALL_CONTACTS: u32 = 2;
/// Daughters keep the age that their mother gained while she waited for the tick, but not more than
/// this, which is more than a tick can bring.
const MOST_HEAD_START: f64 = 0.02;

/// A cell's own cycle over the mean of its type.
fn own_cycle(random: &mut Random) -> f64 {
    1.0 + SPREAD * random.normal_pair()[0].clamp(-3.0, 3.0)
}

impl World {
    /// Gives an age and a cycle to each cell that needs them and has none. The ages are those of a population
    /// in steady growth, where the newborn are twice as common as those about to divide.
    pub(super) fn draw_first_cycles(&mut self) {
        let (ages, cycles) = (&mut self.cells.ages, &mut self.cells.cycles);
        if (self.parameters.types.iter()).all(|kind| kind.division.is_none()) {
            ages.clear();
            return cycles.clear();
        }
        let known = ages.len().min(cycles.len());
        for (cell, &id) in self.cells.ids.iter().enumerate().skip(known) {
            let mut random = self.noise.draws.for_cell(Purpose::FirstCycle, 0, id);
            let age = -libm::log(1.0 - random.uniform() / 2.0) / std::f64::consts::LN_2;
            ages.extend((cell == ages.len()).then_some(age));
            cycles.extend((cell == cycles.len()).then(|| own_cycle(&mut random)));
        }
    }

    /// The cells that are due to divide, but for the `dead`: those that can, and those that must wait.
    pub(super) fn mothers(&self, dead: &[bool]) -> (Vec<usize>, Vec<usize>) {
        let division =
            |cell: usize| self.parameters.types[usize::from(self.cells.kinds[cell])].division;
        let ages = self.cells.ages.iter().enumerate();
        let due = ages.filter(|&(cell, &age)| age >= 1.0 && !dead[cell]);
        let range = CONTACT * self.parameters.diameter;
        let (wall, mut contacts) = (Wall::new(&self.parameters), None);
        let (mut free, mut waiting) = (Vec::new(), Vec::new());
        for (cell, division) in due.filter_map(|(cell, _)| Some((cell, division(cell)?))) {
            let is_crowded = division.max_contacts.is_some_and(|most| {
                let margin = (range - self.parameters.diameter) / 2.0;
                let sides = wall.map_or(0, |wall| {
                    wall.sides_near(self.cells.positions[cell], margin)
                });
                let cells = contacts.get_or_insert_with(|| self.contacts(range))[cell];
                f64::from(cells + WALL_CONTACTS * sides) > most
            });
            if is_crowded { &mut waiting } else { &mut free }.push(cell);
        }
        (free, waiting)
    }

    /// How many others lie within `range` of each cell.
    fn contacts(&self, range: f64) -> Vec<u32> {
        let mut counts = vec![0; self.cells.positions.len()];
        for_each_pair(&self.cells.positions, range, |i, j, _| {
            counts[i] += 1;
            counts[j] += 1;
        });
        counts
    }

    /// One daughter keeps the place in the lists and the id of her `mother`. The other comes last.
    pub(super) fn divide(&mut self, mother: usize) {
        let (id, at) = (self.cells.ids[mother], self.cells.positions[mother]);
        let mut random = (self.noise.draws).for_cell(Purpose::Division, self.turnover.ticks, id);
        let [x, y] = random.in_disc();
        let scale = SEPARATION * self.parameters.diameter / (x * x + y * y).sqrt();
        let shares = if self.held == Some(id) {
            [0.0, 1.0]
        } else {
            [-0.5, 0.5]
        };
        let [first, second] = shares
            .map(|share| self.confined([at[0] + share * scale * x, at[1] + share * scale * y]));
        self.cells.positions[mother] = first;
        self.push_cell(second, self.cells.kinds[mother], Some(id));

        let (ages, cycles) = (&mut self.cells.ages, &mut self.cells.cycles);
        ages[mother] = (ages[mother] - 1.0).min(MOST_HEAD_START);
        ages.push(ages[mother]);
        cycles[mother] = own_cycle(&mut random);
        cycles.push(own_cycle(&mut random));
    }
}
