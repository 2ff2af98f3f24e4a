//! The picture of the cells: on their ground, bodies at true size, the headings of those that crawl,
//! and over all the nuclei, marked where they overlap.
//!
//! Flat cells of one size are stamped here. All others are shaded one by one, as a [`Scene`].

use std::f64::consts::TAU;

use super::raster::{Raster, Stamp};
use super::scene::{LEAST_ARROW, LEAST_NUCLEUS, LEAST_RADIUS, Scene};
use super::shapes::Painter;
use super::{Cells, Ground, Look, Pose};
use crate::engine::resized;
use crate::plot::{CellPanel, Point, Theme};

/// A heading is drawn as the nearest of so many directions.
const DIRECTIONS: usize = 32;
/// Shapes are thinned once they would cover the picture this many times over.
const MOST_LAYERS: f64 = 6.0;

/// A shape to stamp: its place in pixels, and which of its layer's looks it has.
#[derive(Clone, Copy)]
struct Spot {
    at: [f32; 2],
    look: u8,
}

/// Pixels, with the buffers that are kept from one frame to the next.
#[derive(Default)]
pub(crate) struct Picture {
    raster: Raster,
    /// The ground alone, and what it was painted for. It serves until the view or the ground changes.
    backdrop: (Raster, Option<(Ground, [f64; 6], Theme)>),
    spots: Vec<Spot>,
    arrow_spots: Vec<Spot>,
    bodies: Layer,
    nuclei: Layer,
    arrows: Layer,
    bins: Bins,
    scene: Scene,
    depths: Vec<f32>,
}

impl Picture {
    /// Draws what `panel` shows, with `ratio` pixels to a CSS pixel. Tells whether any nuclei were
    /// marked as overlapping.
    pub fn draw(
        &mut self,
        cells: &Cells,
        panel: &CellPanel,
        pose: Pose,
        ratio: f64,
        theme: &Theme,
    ) -> bool {
        let eye = pose.eye(cells);
        self.lay_ground(&cells.ground.seen_by(&eye), panel, ratio, theme);
        if !cells.in_space && !cells.sizes.differ() {
            return self.stamp(cells, panel, ratio, theme);
        }
        self.scene.set(cells, &eye, panel, ratio, theme);
        (self.scene).paint(Painter::new(&mut self.raster, &mut self.depths, ratio));
        self.scene.has_overlap()
    }

    fn stamp(&mut self, cells: &Cells, panel: &CellPanel, ratio: f64, theme: &Theme) -> bool {
        let size = [self.raster.width, self.raster.height].map(|side| side as f64);
        let radius = (0.5 * cells.diameter * panel.zoom() * ratio).max(LEAST_RADIUS);

        let in_view =
            |at: Point| (0..2).all(|axis| at[axis] > -radius && at[axis] < size[axis] + radius);
        self.spots.clear();
        self.arrow_spots.clear();
        for (cell, (&position, &look)) in cells.positions.iter().zip(&cells.colours).enumerate() {
            // A dish that has just shrunk is on show before the engine has moved the cells into it.
            let at = panel
                .at(resized(cells.ground.confine(resized(position), 0.0)))
                .map(|c| c * ratio);
            if !in_view(at) {
                continue;
            }
            let at = at.map(|c| c as f32);
            self.spots.push(Spot { at, look });
            if let Some(heading) = cells.heading(cell).filter(|_| radius >= LEAST_ARROW) {
                let direction = (heading / TAU * DIRECTIONS as f64).round() as i32;
                let look = look * DIRECTIONS as u8 + direction.rem_euclid(DIRECTIONS as i32) as u8;
                self.arrow_spots.push(Spot { at, look });
            }
        }

        let kinds = 0..Theme::TYPES.len();
        let looks = kinds.clone().map(|kind| Look::body(kind, theme));
        self.bodies.prepare(looks.collect(), radius, ratio);
        self.bodies
            .stamp(&mut self.raster, &self.spots, &mut self.bins);
        if !self.arrow_spots.is_empty() {
            let looks = (0..Theme::TYPES.len() * DIRECTIONS).map(|look| {
                let heading = TAU * (look % DIRECTIONS) as f64 / DIRECTIONS as f64;
                Look::arrowhead(look / DIRECTIONS, heading)
            });
            // Each has many stamps to make, so they change size in steps while the view glides.
            let rough = libm::exp2((24.0 * libm::log2(radius)).floor() / 24.0);
            self.arrows.prepare(looks.collect(), rough, ratio);
            (self.arrows).stamp(&mut self.raster, &self.arrow_spots, &mut self.bins);
        }
        if 0.5 * radius < LEAST_NUCLEUS {
            return false;
        }

        // The diameter of a nucleus is the radius of its cell.
        self.bins.fill(&self.spots, &self.raster, radius as f32);
        let mut any_overlap = false;
        for index in 0..self.spots.len() {
            if self.bins.has_neighbour(&self.spots, index) {
                self.spots[index].look = kinds.end as u8;
                any_overlap = true;
            }
        }
        let looks = kinds
            .map(Look::nucleus)
            .chain([Look::overlapping_nucleus()]);
        self.nuclei.prepare(looks.collect(), 0.5 * radius, ratio);
        self.nuclei
            .stamp(&mut self.raster, &self.spots, &mut self.bins);
        any_overlap
    }

    fn lay_ground(&mut self, ground: &Ground, panel: &CellPanel, ratio: f64, theme: &Theme) {
        let size =
            [panel.frame.width(), panel.frame.height()].map(|side| (side * ratio).round().max(1.0));
        let pixels = size.map(|side| side as usize);
        if ground.cues.is_empty() && ground.dish.is_none() {
            self.backdrop = Default::default();
            return self.raster.clear(pixels, theme.background);
        }
        let ([x, y], [width, height]) = (panel.centre, size);
        let view = [x, y, panel.span, width, height, ratio];
        let wanted = Some((ground.clone(), view, *theme));
        let (backdrop, painted_for) = &mut self.backdrop;
        if *painted_for != wanted {
            backdrop.clear(pixels, theme.background);
            ground.paint(backdrop, panel, ratio, theme);
            *painted_for = wanted;
        }
        self.raster.copy_from(backdrop);
    }

    /// In pixels.
    pub fn width(&self) -> usize {
        self.raster.width
    }

    /// Red, green, blue and opacity of each pixel, row by row.
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.raster.pixels)
    }
}

/// Shapes of one size. Each look's stamp is made when first needed, and kept until the size changes.
#[derive(Default)]
struct Layer {
    looks: Vec<Look>,
    radius: f64,
    ratio: f64,
    stamps: Vec<Option<Stamp>>,
}

impl Layer {
    fn prepare(&mut self, looks: Vec<Look>, radius: f64, ratio: f64) {
        if (&looks, radius, ratio) != (&self.looks, self.radius, self.ratio) {
            *self = Self {
                stamps: looks.iter().map(|_| None).collect(),
                looks,
                radius,
                ratio,
            };
        }
    }

    fn stamp(&mut self, raster: &mut Raster, spots: &[Spot], bins: &mut Bins) {
        // In a collapsed heap nearly every cell is hidden. Only the top one of each bin is drawn,
        // which bounds the work by the size of the picture.
        let area = spots.len() as f64 * (2.0 * self.radius).powi(2);
        let crowded = area > MOST_LAYERS * raster.pixels.len() as f64;
        if crowded {
            bins.fill(spots, raster, (0.7 * self.radius).max(1.0) as f32);
        }
        for (index, spot) in spots.iter().enumerate() {
            if !crowded || bins.is_top(spot, index) {
                let look = usize::from(spot.look);
                let new = || Stamp::new(&self.looks[look], self.radius, 1.5 * self.ratio);
                raster.stamp(self.stamps[look].get_or_insert_with(new), spot.at);
            }
        }
    }
}

/// Square bins over the picture, each a linked list of its spots from the last drawn to the first.
#[derive(Default)]
struct Bins {
    side: f32,
    columns: usize,
    rows: usize,
    top: Vec<u32>,
    below: Vec<u32>,
}

impl Bins {
    const NONE: u32 = u32::MAX;

    fn fill(&mut self, spots: &[Spot], raster: &Raster, side: f32) {
        self.side = side;
        // A border of empty bins spares the search any test for the edge.
        [self.columns, self.rows] =
            [raster.width, raster.height].map(|pixels| (pixels as f32 / side) as usize + 3);
        self.top.clear();
        self.top.resize(self.columns * self.rows, Self::NONE);
        self.below.clear();
        for (spot, index) in spots.iter().zip(0..) {
            let bin = self.bin(spot);
            self.below
                .push(std::mem::replace(&mut self.top[bin], index));
        }
    }

    fn bin(&self, spot: &Spot) -> usize {
        let [column, row] = spot.at.map(|c| (c / self.side) as usize + 1);
        row.min(self.rows - 2) * self.columns + column.min(self.columns - 2)
    }

    fn is_top(&self, spot: &Spot, index: usize) -> bool {
        self.top[self.bin(spot)] as usize == index
    }

    /// Whether another spot lies closer than the side of a bin. It stops at the first, and looks in
    /// the spot's own bin first, so a crowd is answered at once.
    fn has_neighbour(&self, spots: &[Spot], index: usize) -> bool {
        let ([x, y], bin) = (spots[index].at, self.bin(&spots[index]));
        for middle in [bin, bin - self.columns, bin + self.columns] {
            for bin in [middle, middle - 1, middle + 1] {
                let mut other = self.top[bin] as usize;
                while let Some(Spot { at: [u, v], .. }) = spots.get(other) {
                    if other != index && (u - x).powi(2) + (v - y).powi(2) < self.side.powi(2) {
                        return true;
                    }
                    other = self.below[other] as usize;
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::plot::{Colour, live::Cut};
    use crate::scenario::{Region, Sizes};

    /// 200 µm across on 100 CSS pixels, at `ratio` pixels to each.
    fn drawn(positions: &[Point], ratio: f64) -> (Picture, bool) {
        let cells = Cells {
            positions: positions.to_vec(),
            colours: [0, 1].into_iter().cycle().take(positions.len()).collect(),
            diameter: 20.0,
            // Only the second type crawls, and upwards.
            headings: vec![std::f32::consts::FRAC_PI_2; positions.len()],
            crawls: [false, true, false, false, false, false],
            ..Cells::default()
        };
        let panel = CellPanel::new([100.0; 2], [0.0; 2], 200.0);
        let mut picture = Picture::default();
        let overlap = picture.draw(&cells, &panel, Pose::default(), ratio, &Theme::LIGHT);
        (picture, overlap)
    }

    fn colour_at(picture: &Picture, [x, y]: [usize; 2]) -> Colour {
        let pixel = &picture.bytes()[4 * (y * picture.width() + x)..];
        Colour::hex(u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]]))
    }

    #[test]
    fn cells_are_drawn_at_true_size_with_y_upwards() {
        let (picture, _) = drawn(&[[-50.0, 50.0], [50.0, -50.0], [1e7, 0.0]], 4.0);
        assert_eq!(picture.width(), 400);
        assert_eq!(picture.bytes().len(), 4 * 400 * 400);
        assert_eq!(colour_at(&picture, [108, 100]), Look::nucleus(0).fill);
        assert_eq!(colour_at(&picture, [115, 100]), Theme::TYPES[0]);
        assert_eq!(colour_at(&picture, [121, 100]), Theme::LIGHT.background);
        assert_eq!(colour_at(&picture, [315, 300]), Theme::TYPES[1]);
    }

    #[test]
    fn only_a_crawling_cell_has_an_arrowhead_and_at_its_front() {
        let (picture, _) = drawn(&[[-50.0, 50.0], [50.0, -50.0]], 4.0);
        assert_eq!(colour_at(&picture, [100, 87]), Theme::TYPES[0]);
        let arrowhead = Look::arrowhead(1, 0.0).fill;
        assert_eq!(colour_at(&picture, [300, 287]), arrowhead);
        assert_eq!(colour_at(&picture, [300, 313]), Theme::TYPES[1]);
    }

    #[test]
    fn nuclei_are_marked_only_where_they_overlap() {
        for angle in 0..12 {
            let towards =
                |length: f64| [libm::cos, libm::sin].map(|f| length * f(f64::from(angle)));
            assert!(!drawn(&[[0.0; 2], towards(10.1)], 2.0).1);
            let (picture, overlap) = drawn(&[[0.0; 2], towards(9.9), [50.0, 50.0]], 2.0);
            assert!(overlap);
            let mark = Look::overlapping_nucleus().fill;
            assert_eq!(colour_at(&picture, [100, 100]), mark);
            assert_eq!(colour_at(&picture, [150, 50]), Look::nucleus(0).fill);
        }
    }

    /// 200 µm across on 401 × 400 pixels, with the origin at `[200.5, 200]`.
    fn seen(cells: &Cells, turn: [f64; 2], cut: Cut) -> (Picture, bool) {
        let (turn, cut) = (Some(turn), Some(cut));
        let panel = CellPanel::new([200.5, 200.0], [0.0; 2], 200.0);
        let mut picture = Picture::default();
        let overlap = picture.draw(cells, &panel, Pose { turn, cut }, 2.0, &Theme::LIGHT);
        (picture, overlap)
    }

    /// In µm², on such a picture.
    fn inked(picture: &Picture) -> f64 {
        let (pixels, _) = picture.bytes().as_chunks::<4>();
        assert!(pixels.len() == 401 * 400 && pixels.iter().all(|pixel| pixel[3] == 255));
        pixels.iter().filter(|pixel| pixel[2] < 200).count() as f64 / 4.0
    }

    fn is_blue(colour: Colour) -> bool {
        colour.rgb[2] > colour.rgb[0]
    }

    #[test]
    fn each_cell_has_its_own_size_in_a_plane_and_in_space() {
        for in_space in [false, true] {
            let mut cells = Cells::at(&[[-50.0, 0.0, 0.0], [30.0, 0.0, 0.0]]);
            (cells.in_space, cells.sizes) = (in_space, Sizes::new(vec![30.0, 80.0]));
            let excess = inked(&seen(&cells, [0.0; 2], Cut::None).0) / (PI * 1825.0) - 1.0;
            assert!(excess.abs() < 0.02, "{in_space}: {excess}");
        }
    }

    #[test]
    fn a_sphere_at_the_right_edge_leaves_the_left_one_alone() {
        let (picture, _) = seen(&Cells::at(&[[100.25, -100.0, 0.0]]), [0.0; 2], Cut::None);
        assert!((inked(&picture) / (PI * 25.0) - 1.0).abs() < 0.05);
        assert!((0..400).all(|y| colour_at(&picture, [0, y]) == Theme::LIGHT.background));
    }

    #[test]
    fn the_nearer_sphere_hides_the_farther_and_is_lit_from_the_upper_left() {
        let cells = Cells::at(&[[0.0, 0.0, 15.0], [0.0, 0.0, -15.0]]);
        let (front, _) = seen(&cells, [0.0; 2], Cut::None);
        assert!(!is_blue(colour_at(&front, [200, 200])));
        let [lit, shaded] = [190, 210].map(|at| colour_at(&front, [at; 2]).brightness());
        assert!(lit > shaded + 30.0, "{lit}, {shaded}");
        assert!(is_blue(colour_at(
            &seen(&cells, [180.0, 0.0], Cut::None).0,
            [200, 200]
        )));
        assert!(is_blue(colour_at(
            &seen(&cells, [90.0, 0.0], Cut::None).0,
            [170, 200]
        )));
    }

    #[test]
    fn a_cut_shows_true_sections_and_marks_the_nuclei_that_overlap() {
        let cells = Cells::at(&[
            [-50.0, 0.0, 6.0],
            [0.0, 0.0, 40.0],
            [50.0, 0.0, 0.0],
            [50.0, 0.0, -10.1],
        ]);
        let (picture, overlap) = seen(&cells, [0.0; 2], Cut::At(0.0));
        // The first has a section of radius 8, clear of its nucleus. The second is gone.
        assert!(!overlap);
        let (fill, nothing) = (Theme::TYPES[0], Theme::LIGHT.background);
        let found = [100, 112, 117, 200].map(|x| colour_at(&picture, [x, 200]));
        assert_eq!(found, [fill, fill, nothing, nothing]);
        assert_eq!(colour_at(&picture, [300, 200]), Look::nucleus(0).fill);

        let cells = Cells::at(&[[0.0; 3], [0.0, 0.0, -9.9]]);
        let (picture, overlap) = seen(&cells, [0.0; 2], Cut::At(0.0));
        assert!(overlap && colour_at(&picture, [200, 200]) == Look::overlapping_nucleus().fill);
        assert!(!seen(&cells, [180.0, 0.0], Cut::At(0.0)).1);
    }

    #[test]
    fn most_of_a_ball_is_never_drawn_and_yet_each_pixel_shows_the_cell_that_is_picked_there() {
        let ball = Region::Disc {
            centre: [0.0; 3].into(),
            radius: 85.0,
        };
        let cells = Cells::at(&ball.sites(15.0));
        let panel = CellPanel::new([200.5, 200.0], [0.0; 2], 200.0);
        for (turn, cut) in [
            ([35.0, 20.0], Cut::None),
            ([35.0, 20.0], Cut::At(4.0)),
            ([110.0, -30.0], Cut::Middle),
        ] {
            let (picture, _) = seen(&cells, turn, cut);
            assert!(2 * picture.scene.spheres.len() < cells.count());
            let eye = Pose {
                turn: Some(turn),
                cut: Some(cut),
            }
            .eye(&cells);
            let mut checked = 0;
            for [x, y] in (0..1600).map(|k| [10 * (k % 40), 10 * (k / 40)]) {
                let picked = |[u, v]: Point| {
                    let point = [
                        x as f64 / 2.0 + 0.25 - panel.frame.centre()[0] + u,
                        99.75 - y as f64 / 2.0 + v,
                    ];
                    cells.seen_at(point, 0.0, &eye)
                };
                // Edges are soft.
                let around = [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]].map(picked);
                let colour = colour_at(&picture, [x, y]);
                let drawn = (colour != Theme::LIGHT.background).then(|| u8::from(is_blue(colour)));
                if around == [picked([0.0; 2]); 4] {
                    assert_eq!(
                        drawn,
                        around[0].map(|cell| cells.colours[cell]),
                        "{turn:?}: {x}, {y}"
                    );
                    checked += usize::from(drawn.is_some());
                }
            }
            assert!(checked > 200);
        }
    }

    #[test]
    fn thinning_a_heap_keeps_a_lone_cell() {
        let mut positions = vec![[0.0; 2]; 5_000];
        positions[0] = [50.0, 50.0];
        let (picture, _) = drawn(&positions, 2.0);
        assert_eq!(colour_at(&picture, [157, 50]), Theme::TYPES[0]);
        assert_eq!(colour_at(&picture, [107, 100]), Theme::TYPES[1]);
    }
}
