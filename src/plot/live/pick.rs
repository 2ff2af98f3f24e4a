//! Which cell is under the pointer, and which is next to it. Points are those of the picture's own plane, in µm.

use super::{Cells, Eye};
use crate::engine::{Xyz, difference, distance_squared, dot};
use crate::plot::Point;
use crate::scenario::sorted_by;

/// The arrow keys look at so many cells in space for one that can be seen.
const MOST_TRIED: usize = 400;

impl Cells {
    /// The middle of what is seen of a cell: its centre, or that of its section.
    pub fn mark(&self, cell: usize, eye: &Eye) -> Xyz {
        let [x, y, z] = self.point(cell);
        let cut = eye.open_cut();
        let cut = cut.filter(|cut| (cut - z).abs() < self.radius(cell));
        [x, y, cut.unwrap_or(z)]
    }

    /// The cell that is seen at `point`, or else the nearest that it misses by no more than `miss`.
    pub fn seen_at(&self, point: Point, miss: f64, eye: &Eye) -> Option<usize> {
        let front = || self.least(eye, |cell| Some(-self.depth(cell, point, eye)?));
        (self.in_space.then(front).flatten()).or_else(|| {
            self.least(eye, |cell| {
                // Of a cell that the cut crosses, less may be left than its radius.
                let is_cut = eye
                    .cut
                    .is_some_and(|z| self.point(cell)[2] + self.radius(cell) > z);
                let reach = if is_cut { 0.0 } else { self.radius(cell) } + miss.min(1e12);
                let distance = distance_squared(eye.projects(self.mark(cell, eye)), point);
                Some(distance / (reach * reach)).filter(|&share| share <= 1.0)
            })
        })
    }

    /// The next cell in sight from `cell` in a direction of unit length, preferring one straight ahead.
    pub fn next(&self, cell: usize, [dx, dy]: Point, eye: &Eye) -> Option<usize> {
        let place = |cell: usize| eye.projects(self.mark(cell, eye));
        let [x, y] = (cell < self.count()).then(|| place(cell))?;
        let costs = self.kept(eye).filter_map(|other| {
            let [u, v] = place(other);
            let (ahead, aside) = ((u - x) * dx + (v - y) * dy, (v - y) * dx - (u - x) * dy);
            (ahead > 0.0).then(|| (other, (ahead * ahead + aside * aside) / ahead))
        });
        let nearest = sorted_by(costs, |it| it.1).into_iter().take(MOST_TRIED);
        (nearest.map(|it| it.0))
            .find(|&other| !self.in_space || self.seen_at(place(other), 0.0, eye) == Some(other))
    }

    /// Whether the centre of any cell lies in a disc or a ball.
    pub fn any_within(&self, centre: Xyz, radius: f64) -> bool {
        (0..self.count()).any(|cell| distance_squared(self.point(cell), centre) <= radius * radius)
    }

    /// How near to the viewer a cell comes at `point`. Of two sections, that with its rim farther off counts as nearer.
    fn depth(&self, cell: usize, point: Point, eye: &Eye) -> Option<f64> {
        let (centre, radius) = (self.point(cell), self.radius(cell));
        let seen = eye.sees(centre);
        let [dx, dy] = difference(point, [seen[0], seen[1]]);
        let rise = Some(radius * radius - dx * dx - dy * dy).filter(|&it| it >= 0.0)?;
        let (rise, normal) = (rise.sqrt(), eye.sees([0.0, 0.0, 1.0]));
        let below = eye.cut.map_or(f64::INFINITY, |cut| cut - centre[2]);
        let beyond = dot(normal, [dx, dy, rise]) - below;
        if beyond <= 0.0 {
            return Some(seen[2] + rise);
        }
        let top = Some(rise - beyond / normal[2]).filter(|&top| normal[2] > 0.0 && top >= -rise)?;
        let [rim, out] = [radius * radius, dx * dx + dy * dy + top * top]
            .map(|square| (square - below * below).max(0.0).sqrt());
        Some(seen[2] + top + rim - out)
    }

    /// Those that the cut leaves anything of.
    fn kept(&self, eye: &Eye) -> impl Iterator<Item = usize> {
        let cut = eye.cut.unwrap_or(f64::INFINITY);
        (0..self.count()).filter(move |&cell| self.point(cell)[2] - self.radius(cell) < cut)
    }

    fn least(&self, eye: &Eye, cost: impl Fn(usize) -> Option<f64>) -> Option<usize> {
        let costs = self.kept(eye).filter_map(|cell| Some((cell, cost(cell)?)));
        Some(costs.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::live::{Cut, Pose};
    use crate::scenario::Sizes;

    fn eye(cells: &Cells, turn: [f64; 2], cut: Cut) -> Eye {
        let (turn, cut) = (Some(turn), Some(cut));
        Pose { turn, cut }.eye(cells)
    }

    #[test]
    fn cells_in_a_plane_are_found_by_place_by_size_and_by_direction() {
        let site = |i: i32| [i % 10, i / 10].map(|step| 30.0 * f64::from(step));
        let mut cells = Cells {
            positions: (0..100).map(site).collect(),
            diameter: 20.0,
            ..Cells::default()
        };
        let eye = Pose::default().eye(&cells);
        assert_eq!(cells.seen_at([62.0, 28.0], 0.0, &eye), Some(12));
        assert_eq!(cells.seen_at([45.0, 44.0], 0.0, &eye), None);
        assert_eq!(cells.seen_at([46.0, 44.0], f64::INFINITY, &eye), Some(12));
        assert_eq!(cells.next(12, [1.0, 0.0], &eye), Some(13));
        assert_eq!(cells.next(12, [0.0, 1.0], &eye), Some(22));
        assert_eq!(cells.next(10, [-1.0, 0.0], &eye), None);
        let size = |cell| if cell == 22 { 50.0 } else { 4.0 };
        cells.sizes = Sizes::new((0..100).map(size).collect());
        assert_eq!(cells.seen_at([45.0, 44.0], 0.0, &eye), Some(22));
        assert_eq!(cells.seen_at([63.0, 28.0], 0.0, &eye), None);
    }

    #[test]
    fn in_space_the_cell_in_front_is_found_and_none_that_is_cut_away() {
        let cells = Cells::at(&[[0.0, 0.0, -30.0], [0.0, 0.0, 0.0], [0.0, 0.0, 30.0]]);
        let found = |turn, cut, point| cells.seen_at(point, 0.0, &eye(&cells, turn, cut));
        assert_eq!(found([0.0; 2], Cut::None, [1.0, 1.0]), Some(2));
        assert_eq!(found([180.0, 0.0], Cut::None, [1.0, 1.0]), Some(0));
        assert_eq!(found([90.0, 0.0], Cut::None, [31.0, 1.0]), Some(2));
        assert_eq!(found([90.0, 0.0], Cut::Middle, [31.0, 1.0]), None);
        assert_eq!(found([0.0; 2], Cut::Middle, [1.0, 1.0]), Some(1));
        // The section at z = −8 has a radius of 6.
        assert_eq!(found([0.0; 2], Cut::At(-8.0), [5.0, 0.0]), Some(1));
        assert_eq!(found([0.0; 2], Cut::At(-8.0), [7.0, 0.0]), Some(0));
    }

    #[test]
    fn the_arrow_keys_pass_over_hidden_cells() {
        let cells = Cells::at(&[[0.0; 3], [22.0, 0.0, -40.0], [25.0, 0.0, 0.0]]);
        let eye = eye(&cells, [0.0; 2], Cut::None);
        assert_eq!(cells.next(0, [1.0, 0.0], &eye), Some(2));
    }
}
