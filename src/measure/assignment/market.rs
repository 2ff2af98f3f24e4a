//! Targets with prices. A target's *offer* to a source is its distance plus its price.
//!
//! Prices only ever rise. So a lower bound on offers stays true once found, which lets both the
//! tiles and the shortlists here go stale without going wrong.

use std::ops::Range;

use super::tile::{Bound, Tile};
use super::{FREE, Point, distance};

const TILE_SIZE: usize = 64;
const SHORTLIST_LENGTH: usize = 12;

/// The targets that made a source the best offers when it last looked.
#[derive(Clone, Default)]
pub(super) struct Shortlist {
    pub targets: Vec<usize>,
    /// No target off the list offers less.
    pub floor: f64,
}

pub(super) struct Market<'a> {
    pub sources: &'a [Point],
    /// Tile by tile. Within the market, a target goes by its place here.
    targets: Vec<Point>,
    /// The number that each has outside.
    pub order: Vec<usize>,
    prices: Vec<f64>,
    pub shortlists: Vec<Shortlist>,
    tiles: Vec<Tile>,
    /// A billionth of the targets' width.
    margin: f64,
    bounds: Vec<Bound>,
    /// For each tile, whether a price rose after its bound was drawn.
    have_risen: Vec<bool>,
}

impl<'a> Market<'a> {
    pub fn new(sources: &'a [Point], targets: &[Point]) -> Self {
        let along = |axis: usize| {
            move |a: &usize, b: &usize| targets[*a][axis].total_cmp(&targets[*b][axis])
        };
        let mut order: Vec<usize> = (0..targets.len()).collect();
        order.sort_by(along(0));
        let strip = TILE_SIZE * (targets.len() / TILE_SIZE).isqrt().max(1);
        order
            .chunks_mut(strip)
            .for_each(|strip| strip.sort_by(along(1)));
        let targets: Vec<Point> = order.iter().map(|&target| targets[target]).collect();
        let (tiles, bounds) = targets.chunks(TILE_SIZE).map(Tile::new).unzip();
        let spans = targets.iter().map(|&target| distance(target, targets[0]));
        let width = spans.fold(0.0, f64::max);
        Self {
            sources,
            prices: vec![0.0; targets.len()],
            targets,
            order,
            shortlists: vec![Shortlist::default(); sources.len()],
            have_risen: vec![false; sources.len().div_ceil(TILE_SIZE)],
            tiles,
            margin: 1e-9 * width + f64::MIN_POSITIVE,
            bounds,
        }
    }

    pub fn raise(&mut self, target: usize, by: f64) {
        self.prices[target] += by;
        self.have_risen[target / TILE_SIZE] = true;
    }

    pub fn offer(&self, source: usize, target: usize) -> f64 {
        distance(self.sources[source], self.targets[target]) + self.prices[target]
    }

    /// The target with the best offer to `source`, and a lower bound on its lead over the rest.
    pub fn best_offer(&mut self, source: usize) -> (usize, f64) {
        loop {
            let list = &self.shortlists[source];
            let (mut best, mut first, mut second) = (0, f64::INFINITY, list.floor);
            for &target in &list.targets {
                let offer = self.offer(source, target);
                second = second.min(offer.max(first));
                if offer < first {
                    (best, first) = (target, offer);
                }
            }
            if first <= list.floor {
                return (best, second - first);
            }
            self.renew_shortlist(source);
        }
    }

    /// For each tile, a lower bound on its offers to `source`.
    pub fn least_offers(&self, source: usize) -> impl Iterator<Item = f64> {
        let point = self.sources[source];
        self.bounds
            .iter()
            .map(move |bound| bound.least_offer(point))
    }

    pub fn targets_of(&self, tile: usize) -> Range<usize> {
        tile * TILE_SIZE..self.targets.len().min((tile + 1) * TILE_SIZE)
    }

    fn renew_shortlist(&mut self, source: usize) {
        let (point, old) = (self.sources[source], &self.shortlists[source].targets);
        // The old list still has enough targets that offer less than this. The margin is for rounding
        // in the tiles' bounds, which must not rule those very targets out.
        let offers = old.iter().map(|&target| self.offer(source, target));
        let mut floor = match old.len() {
            SHORTLIST_LENGTH => offers.fold(0.0, f64::max) * (1.0 + 1e-9) + self.margin,
            _ => f64::INFINITY,
        };
        let tiles = self.least_offers(source).zip(0..);
        let mut tiles: Vec<(f64, usize)> = tiles.filter(|&(bound, _)| bound < floor).collect();
        tiles.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        let mut best = [(floor, FREE); SHORTLIST_LENGTH];
        for (bound, tile) in tiles {
            if bound >= floor {
                break;
            }
            let range = self.targets_of(tile);
            let prices = &self.prices[range.clone()];
            let mut offers = [0.0; TILE_SIZE];
            let priced = self.targets[range.clone()].iter().zip(prices);
            for (offer, (&target, price)) in offers.iter_mut().zip(priced) {
                *offer = distance(point, target) + price;
            }
            for (target, offer) in range.zip(offers) {
                if offer < floor {
                    let mut place = SHORTLIST_LENGTH - 1;
                    while place > 0 && best[place - 1].0 > offer {
                        best[place] = best[place - 1];
                        place -= 1;
                    }
                    best[place] = (offer, target);
                    floor = best[SHORTLIST_LENGTH - 1].0;
                }
            }
            if std::mem::take(&mut self.have_risen[tile]) {
                self.tiles[tile].tighten(&mut self.bounds[tile], prices);
            }
        }
        let list = &mut self.shortlists[source];
        list.targets.clear();
        let found = best.iter().map(|&(_, target)| target);
        list.targets.extend(found.filter(|&target| target != FREE));
        list.floor = floor;
    }
}
