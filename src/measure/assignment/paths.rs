//! Shortest augmenting paths: Dijkstra's search from each source in turn to a free target.
//!
//! Invariant: every matched source holds its best offer. When all are matched, the prices are
//! the dual solution that proves the matching optimal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::FREE;
use super::market::Market;

/// What the search does next. Among equally long paths, the earlier variant goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The path ends at this free target.
    Finish(usize),
    /// Paths have grown so long that targets off this source's shortlist could matter.
    Widen(usize),
    /// The same, for the targets of one tile.
    Tile(usize, usize),
    /// The path goes on through the owner of this target.
    Pass(usize),
}

/// Lengths are not negative, so their bits sort as they do.
fn entry(length: f64, event: Event) -> Reverse<(u64, Event)> {
    Reverse((length.to_bits(), event))
}

struct Search<'a> {
    market: Market<'a>,
    partner: Vec<usize>,
    owner: Vec<usize>,
    /// By target: the length of the shortest path found, and the source that it comes through.
    reached: Vec<(f64, usize)>,
    /// By source: what to add to an offer to get the length of a path through it.
    offset: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, Event)>>,
    touched: Vec<usize>,
    /// The length of the shortest complete path so far.
    bound: f64,
}

/// Matches every source, whatever the market's prices; the closer they are, the sooner.
pub(super) fn match_all(market: Market, progress: impl Fn(f64)) -> Vec<usize> {
    let count = market.sources.len();
    let mut search = Search {
        market,
        partner: vec![FREE; count],
        owner: vec![FREE; count],
        reached: vec![(f64::INFINITY, FREE); count],
        offset: vec![0.0; count],
        queue: BinaryHeap::new(),
        touched: Vec::new(),
        bound: f64::INFINITY,
    };
    for root in 0..count {
        progress(root as f64 / count as f64);
        search.augment(root);
    }
    let order = &search.market.order;
    search.partner.iter().map(|&target| order[target]).collect()
}

impl Search<'_> {
    fn augment(&mut self, root: usize) {
        let mut passed = Vec::new();
        self.enter(root, 0.0);
        while let Some(Reverse((bits, event))) = self.queue.pop() {
            let length = f64::from_bits(bits);
            match event {
                Event::Finish(target) => {
                    for &(target, at) in &passed {
                        self.market.raise(target, length - at);
                    }
                    self.flip_path(target);
                    break;
                }
                Event::Widen(source) => {
                    let offers = self.market.least_offers(source);
                    let lengths = offers.map(|offer| (self.offset[source] + offer).max(length));
                    for (tile, least) in lengths.enumerate().filter(|own| own.1 < self.bound) {
                        self.queue.push(entry(least, Event::Tile(source, tile)));
                    }
                }
                Event::Tile(source, tile) => self
                    .market
                    .targets_of(tile)
                    .for_each(|target| self.relax(source, target, length)),
                Event::Pass(target) if length == self.reached[target].0 => {
                    passed.push((target, length));
                    self.enter(self.owner[target], length);
                }
                Event::Pass(_) => {}
            }
        }
        for target in self.touched.drain(..) {
            self.reached[target].0 = f64::INFINITY;
        }
        self.queue.clear();
        self.bound = f64::INFINITY;
    }

    /// Extends a path of `length` from `source` to the targets on its shortlist.
    fn enter(&mut self, source: usize, length: f64) {
        let (best, _) = self.market.best_offer(source);
        self.offset[source] = length - self.market.offer(source, best);
        for place in 0..self.market.shortlists[source].targets.len() {
            let target = self.market.shortlists[source].targets[place];
            self.relax(source, target, length);
        }
        let beyond = self.offset[source] + self.market.shortlists[source].floor;
        self.queue
            .push(entry(beyond.max(length), Event::Widen(source)));
    }

    /// `so_far` is the length that the search has come to: rounding must not take a path below it.
    fn relax(&mut self, source: usize, target: usize, so_far: f64) {
        let length = (self.offset[source] + self.market.offer(source, target)).max(so_far);
        if length >= self.reached[target].0.min(self.bound) {
            return;
        }
        self.reached[target] = (length, source);
        self.touched.push(target);
        let event = if self.owner[target] == FREE {
            self.bound = length;
            Event::Finish(target)
        } else {
            Event::Pass(target)
        };
        self.queue.push(entry(length, event));
    }

    fn flip_path(&mut self, mut target: usize) {
        while target != FREE {
            let source = self.reached[target].1;
            self.owner[target] = source;
            target = std::mem::replace(&mut self.partner[source], target);
        }
    }
}
