//! Room for cells of different sizes. They are laid out as if they had one size, and then moved apart.
//!
//! A start's spacing or gap says how much room a cell is to have: all of its diameter, or a share of it if the
//! spacing is less than a cell. A layout in which all cells have that is left alone.

use super::{Draws, Xyz, along, difference, dot};
use crate::{
    behaviour::spread,
    scenario::{Coordinates, Packing, Population, Region, Scenario, Sizes, Start, tidy},
};

/// Cells of different sizes jam at a lower density than a lattice has. They get a lattice of this many times their
/// typical diameter.
const LOOSENESS: f64 = 1.1;
/// A pair lacks room under this share of it, and is then pushed to the second share.
const SHARES: [f64; 2] = [0.999, 1.02];
/// Of its room, a cell gets at least that of its nucleus.
const LEAST_SHARE: f64 = 0.5;
/// Pairs within this many times their room are listed, for so many sweeps over them.
const LISTED: f64 = 1.3;
const SWEEPS: usize = 12;
/// Cells that cannot all have their room, as in a full dish, are left as they are after so many lists.
const MOST_LISTS: usize = 40;
/// If nothing holds them in and they are slow to part, they spread by this factor with each list.
const EASING: f64 = 1.005;

/// The scores that a run gives to cells with the ids from 0.
fn first_scores(scenario: &Scenario, count: usize) -> Vec<f64> {
    let (draws, scored) = (Draws::new(scenario.seed), spread::is_scored(scenario));
    (0..count as u32)
        .filter(|_| scored)
        .map(|id| spread::drawn_score(draws, 0, id))
        .collect()
}

fn share(scenario: &Scenario, spacing: f64) -> f64 {
    (spacing / scenario.diameter.min(scenario.least_diameter())).min(1.0)
}

/// The room of cells of these `kinds` and `scores`, when they are laid out at this `spacing`.
fn rooms(scenario: &Scenario, kinds: &[u8], scores: &[f64], spacing: f64) -> Vec<f64> {
    let (sizes, share) = (scenario.sizes_by(kinds, scores), share(scenario, spacing));
    (0..kinds.len())
        .map(|cell| share * sizes.of(cell))
        .collect()
}

/// The spacing to which a lattice of the scenario's cells may have to swell.
pub fn swollen(scenario: &Scenario, spacing: f64) -> f64 {
    match scenario.has_sizes() {
        true => spacing.max(LOOSENESS * share(scenario, spacing) * scenario.typical_diameter()),
        false => spacing,
    }
}

/// The same for the `radius` of a disc.
pub fn disc_radius(scenario: &Scenario, radius: f64, gap: f64) -> f64 {
    if !scenario.has_sizes() {
        return radius;
    }
    // A cell that is smaller than the gap takes up as much as one of that size.
    let (packing, share) = (scenario.packing(), share(scenario, gap));
    let volumes = scenario.types.iter().map(|kind| {
        let own = share * scenario.typical_diameter_of(kind);
        let excess = own - share * scenario.diameter_of(kind);
        kind.count as f64 * packing.power(LOOSENESS * (own.max(gap) + 2.0 * excess))
    });
    radius.max(packing.root(volumes.sum::<f64>() * packing.unit_site() / packing.unit_ball()))
}

/// Gives room to the cells of a start that has been laid out at these `points`.
pub fn give_to_start(scenario: &Scenario, points: &mut [Xyz], kinds: &[u8]) {
    let spacing = match scenario.start {
        _ if !scenario.has_sizes() => return,
        Start::Cells(_) | Start::Disc { min_gap: 0.0, .. } => return,
        Start::Disc { min_gap, .. } => min_gap,
        Start::Lattice { spacing }
        | Start::Shell { spacing, .. }
        | Start::Aggregates { spacing, .. } => spacing,
        Start::Dish => scenario.diameter,
    };
    let mut rooms = rooms(
        scenario,
        kinds,
        &first_scores(scenario, kinds.len()),
        spacing,
    );
    if let Some(dish) = scenario.dish {
        // In a dish that is too full for that, each gets the same share of its room.
        let (packing, typical) = (scenario.packing(), scenario.typical_diameter());
        let sites = dish.inset(typical / 8.0).volume() / packing.unit_site();
        let volume: f64 = rooms
            .iter()
            .map(|&room| packing.power(LOOSENESS * room))
            .sum();
        let share = packing.root(sites / volume).clamp(LEAST_SHARE, 1.0);
        rooms.iter_mut().for_each(|room| *room *= share);
    }
    let mut crowd = Crowd::new(scenario, &rooms);
    if !crowd.lacks_room(points) {
        return;
    }
    match scenario.start {
        Start::Disc { radius, min_gap } => {
            let wider = disc_radius(scenario, radius, min_gap);
            points
                .iter_mut()
                .for_each(|at| *at = at.map(|x| x * wider / radius.max(f64::MIN_POSITIVE)));
            let centre = Coordinates::new([0.0; 3], scenario.dimensions);
            (crowd.gap, crowd.region) = (
                min_gap,
                Some(Region::Disc {
                    centre,
                    radius: wider,
                }),
            );
        }
        Start::Aggregates { gap, .. } => line_up(scenario, points, &rooms, [spacing, gap]),
        Start::Shell { .. } => swell_outwards(points, &rooms, spacing, scenario.packing()),
        Start::Lattice { .. } => swell(points, &rooms, spacing, scenario.packing()),
        _ => {}
    }
    crowd.part(points);
}

/// The same for cells that are to be listed, and lie on a lattice of this `spacing`. They get their scores too.
pub fn give_to_listed(scenario: &Scenario, cells: &mut Population, spacing: f64) {
    if !scenario.has_sizes() {
        return;
    }
    cells.size_scores = first_scores(scenario, cells.count())
        .into_iter()
        .map(|score| tidy(score, 1.0))
        .collect();
    let (mut points, rooms) = (
        cells.points(),
        rooms(scenario, &cells.kinds, &cells.size_scores, spacing),
    );
    // The dish is fitted to them afterwards.
    let crowd = Crowd {
        dish: None,
        ..Crowd::new(scenario, &rooms)
    };
    if crowd.lacks_room(&points) {
        swell(&mut points, &rooms, spacing, scenario.packing());
        crowd.part(&mut points);
    }
    points
        .iter_mut()
        .for_each(|at| *at = at.map(|x| tidy(x, 0.1 * spacing)));
    cells.place_at(&points, scenario.dimensions);
}

/// Widens a lattice about its middle, if cells of these `rooms` need that.
fn swell(points: &mut [Xyz], rooms: &[f64], spacing: f64, packing: Packing) {
    let volume = rooms.iter().map(|&room| packing.power(room)).sum::<f64>() / rooms.len() as f64;
    let growth = (LOOSENESS * packing.root(volume) / spacing - 1.0).max(0.0);
    let middle = crate::measure::points::centroid(points);
    (points.iter_mut()).for_each(|at| *at = along(*at, difference(*at, middle), growth));
}

/// The same for cells that are in order of their distance from the origin: each by as much as those inside it need.
fn swell_outwards(points: &mut [Xyz], rooms: &[f64], spacing: f64, packing: Packing) {
    let mut volume = 0.0;
    for (inside, (at, &room)) in (1..).zip(points.iter_mut().zip(rooms)) {
        volume += packing.power((LOOSENESS * room / spacing).max(1.0));
        let factor = packing.root(volume / f64::from(inside));
        *at = at.map(|x| x * factor);
    }
}

/// Swells each of a row of aggregates, and puts them side by side again.
fn line_up(scenario: &Scenario, points: &mut [Xyz], rooms: &[f64], [spacing, gap]: [f64; 2]) {
    let (mut first, mut end) = (0, 0.0);
    for count in scenario
        .aggregate_counts()
        .into_iter()
        .filter(|&count| count > 0)
    {
        let (ball, rooms) = (
            &mut points[first..first + count],
            &rooms[first..first + count],
        );
        swell(ball, rooms, spacing, scenario.packing());
        Crowd {
            dish: None,
            ..Crowd::new(scenario, rooms)
        }
        .part(ball);
        let edges = (ball.iter().zip(rooms))
            .flat_map(|(at, room)| [at[0] - room / 2.0, at[0] + room / 2.0]);
        let [left, right] = crate::measure::points::span(edges);
        ball.iter_mut().for_each(|at| at[0] += end - left);
        (first, end) = (first + count, end + right - left + gap);
    }
    points.iter_mut().for_each(|at| at[0] -= (end - gap) / 2.0);
}

/// Cells that are to be moved until no two are closer than the mean of their `rooms`.
pub struct Crowd<'a> {
    pub rooms: &'a [f64],
    /// Nor closer than this.
    pub gap: f64,
    /// Only so many of them, from the first, may move.
    pub free: usize,
    /// Their centres stay in this, and their bodies in the dish.
    pub region: Option<Region>,
    pub dish: Option<Region>,
}

impl<'a> Crowd<'a> {
    pub fn new(scenario: &Scenario, rooms: &'a [f64]) -> Self {
        Self {
            rooms,
            gap: 0.0,
            free: rooms.len(),
            region: None,
            dish: scenario.dish,
        }
    }

    /// The pairs within so many times their room, with that room.
    fn pairs(&self, points: &[Xyz], multiple: f64) -> Vec<(u32, u32, f64)> {
        let sizes = Sizes::new(self.rooms.iter().map(|room| room.max(self.gap)).collect());
        let mut pairs = Vec::new();
        sizes.for_each_pair(points, multiple, &mut |i, j, r2| {
            let room = ((self.rooms[i] + self.rooms[j]) / 2.0).max(self.gap / SHARES[0]);
            if i.min(j) < self.free && r2 < (multiple * room) * (multiple * room) {
                pairs.push((i as u32, j as u32, room));
            }
        });
        pairs
    }

    fn lacks_room(&self, points: &[Xyz]) -> bool {
        !self.pairs(points, SHARES[0]).is_empty()
    }

    fn confine(&self, points: &mut [Xyz]) {
        for (at, room) in points[..self.free].iter_mut().zip(self.rooms) {
            *at = self.region.map_or(*at, |region| region.confine(*at));
            *at = self
                .dish
                .map_or(*at, |dish| dish.inset(room / 2.0).confine(*at));
        }
    }

    /// Pushes each pair that lacks room apart in turn. The smaller cell goes the farther.
    pub fn part(&self, points: &mut [Xyz]) {
        let mobility =
            |cell: usize| f64::from(cell < self.free) / (self.rooms[cell] * self.rooms[cell]);
        self.confine(points);
        for list in 0..MOST_LISTS {
            if list >= MOST_LISTS / 4 && self.region.or(self.dish).is_none() {
                points
                    .iter_mut()
                    .for_each(|at| *at = at.map(|x| x * EASING));
            }
            let pairs = self.pairs(points, LISTED);
            for sweep in 0..SWEEPS {
                let mut is_done = true;
                for &(i, j, room) in &pairs {
                    let (i, j) = (i as usize, j as usize);
                    let mut offset = difference(points[i], points[j]);
                    if dot(offset, offset) >= (SHARES[0] * room) * (SHARES[0] * room) {
                        continue;
                    }
                    // Cells at one point part along x.
                    offset[0] += 1e-9 * room;
                    let push = (SHARES[1] * room / dot(offset, offset).sqrt() - 1.0)
                        / (mobility(i) + mobility(j));
                    points[i] = along(points[i], offset, push * mobility(i));
                    points[j] = along(points[j], offset, -push * mobility(j));
                    is_done = false;
                }
                match (is_done, sweep) {
                    (true, 0) => return,
                    (true, _) => break,
                    _ => self.confine(points),
                }
            }
        }
    }
}
