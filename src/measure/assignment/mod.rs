//! The cheapest one-to-one matching of two sets of points, by Euclidean distance.
//!
//! The answer comes from shortest augmenting paths (Jonker and Volgenant), which are exact from
//! any starting prices. An auction (Bertsekas) first brings the prices close to their final
//! values, so that the paths stay short. Distances are computed as they are needed, because a
//! cost matrix for 5,000 cells would take 200 MB.

mod market;
mod paths;
mod tile;

use std::collections::{BTreeSet, VecDeque};

use super::points::{centred, distance, gyration_radius};
use crate::engine::Point;
use market::Market;

/// The most points in a set. Colonies this large take seconds; the worst case is cubic.
pub(crate) const MAX_POINTS: usize = 10_000;

/// For progress: the auction is nearly all the work on colonies, and the paths are on odd shapes.
const AUCTION_SHARE: f64 = 0.5;

/// Marks a point that has no partner yet.
const FREE: usize = usize::MAX;

/// The least mean distance between partners over all one-to-one matchings of two equally large
/// sets, after moving both centroids to the origin: the paper's `mean_err`.
pub(crate) fn mean_err(a: &[Point], b: &[Point]) -> f64 {
    mean_err_watched(a, b, |_| {})
}

/// As [`mean_err`], telling `progress` roughly what share is done.
pub(crate) fn mean_err_watched(a: &[Point], b: &[Point], progress: impl Fn(f64)) -> f64 {
    let (a, b) = (centred(a), centred(b));
    total_distance(&a, &b, &assign(&a, &b, progress)) / a.len() as f64
}

/// For each of `sources`, the index of its partner among as many `targets`, such that the sum of
/// the distances is least. All distances must be finite.
fn assign(sources: &[Point], targets: &[Point], progress: impl Fn(f64)) -> Vec<usize> {
    // Sources at one point all want the same targets, and every path then passes all of them. Targets
    // at one point do no harm.
    let width = gyration_radius(sources).max(gyration_radius(targets));
    if 2 * places_taken(sources, width) < places_taken(targets, width) {
        let mut partners = vec![FREE; sources.len()];
        for (target, source) in assign(targets, sources, progress).into_iter().enumerate() {
            partners[source] = target;
        }
        return partners;
    }
    let mut market = Market::new(sources, targets);
    if sources.len() > 1 {
        auction(&mut market, |done| progress(AUCTION_SHARE * done));
    }
    paths::match_all(market, |done| {
        progress(AUCTION_SHARE + (1.0 - AUCTION_SHARE) * done)
    })
}

/// How many squares hold a point, of a grid that is fine against `width`.
fn places_taken(points: &[Point], width: f64) -> usize {
    let squares = points
        .iter()
        .map(|point| point.map(|x| (1000.0 * x / width) as i64));
    squares.collect::<BTreeSet<_>>().len()
}

fn total_distance(sources: &[Point], targets: &[Point], partners: &[usize]) -> f64 {
    let pairs = sources.iter().zip(partners);
    pairs
        .map(|(&source, &partner)| distance(source, targets[partner]))
        .sum()
}

/// Sources outbid each other for their best targets, in rounds with ever smaller least bids.
fn auction(market: &mut Market, progress: impl Fn(f64)) {
    const ROUNDS: usize = 9;
    let count = market.sources.len();
    let offers = (0..count).map(|target| market.offer(0, target));
    let mut least_bid = offers.fold(0.0, f64::max) / 100.0;
    // Tied offers start price wars. The paths finish the job however far the auction came.
    let mut bids_left = 200 * count;
    for round in 0..ROUNDS {
        progress(round as f64 / ROUNDS as f64);
        let mut owner = vec![FREE; count];
        let mut waiting: VecDeque<usize> = (0..count).collect();
        while bids_left > 0
            && let Some(source) = waiting.pop_front()
        {
            bids_left -= 1;
            let (target, lead) = market.best_offer(source);
            market.raise(target, lead + least_bid);
            let outbid = std::mem::replace(&mut owner[target], source);
            if outbid != FREE {
                waiting.push_back(outbid);
            }
        }
        least_bid /= 4.0;
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The least total over every subset of targets that the first sources could take.
    fn exhaustive(sources: &[Point], targets: &[Point]) -> f64 {
        let mut least = vec![0.0; 1 << targets.len()];
        for taken in 1..least.len() {
            let source = sources[taken.count_ones() as usize - 1];
            least[taken] = (0..targets.len())
                .filter(|target| taken >> target & 1 == 1)
                .map(|target| least[taken ^ 1 << target] + distance(source, targets[target]))
                .fold(f64::INFINITY, f64::min);
        }
        least[least.len() - 1]
    }

    /// Whether passing targets round some cycle of sources would save anything (Floyd–Warshall).
    fn can_be_improved(sources: &[Point], targets: &[Point], partners: &[usize]) -> bool {
        let cost = |i: usize, j: usize| distance(sources[i], targets[partners[j]]);
        let all = 0..sources.len();
        let row = |i| {
            all.clone()
                .map(|j| cost(i, j) - cost(i, i) + 1e-9)
                .collect()
        };
        let mut change: Vec<Vec<f64>> = all.clone().map(row).collect();
        for k in all.clone() {
            for i in all.clone() {
                for j in all.clone() {
                    change[i][j] = change[i][j].min(change[i][k] + change[k][j]);
                }
            }
        }
        all.into_iter().any(|i| change[i][i] < 0.0)
    }

    /// Pairs of sets on grids from very coarse, where most distances tie, to fine.
    fn sets(most: usize) -> impl Strategy<Value = (Vec<Point>, Vec<Point>)> {
        (1..=most, prop::sample::select(vec![1, 3, 10, 1000]), 1..50).prop_flat_map(
            |(count, width, height)| {
                let point = (0..width, 0..height).prop_map(|(x, y)| [f64::from(x), f64::from(y)]);
                let set = prop::collection::vec(point, count);
                (set.clone(), set)
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(150) })]

        #[test]
        fn equals_brute_force((sources, targets) in sets(11)) {
            let total = total_distance(&sources, &targets, &assign(&sources, &targets, |_| {}));
            prop_assert!((total - exhaustive(&sources, &targets)).abs() < 1e-9);
        }

        #[test]
        fn no_exchange_improves_it_with_or_without_the_auction((sources, targets) in sets(160)) {
            for mut partners in [assign(&sources, &targets, |_| {}), paths::match_all(Market::new(&sources, &targets), |_| {})] {
                prop_assert!(!can_be_improved(&sources, &targets, &partners));
                partners.sort_unstable();
                prop_assert!(partners.into_iter().eq(0..sources.len()));
            }
        }
    }

    #[test]
    fn a_heap_scores_the_mean_radius_of_the_other_set_either_way_round() {
        let ring =
            |k: u32| [f64::from(k).cos(), f64::from(k).sin()].map(|x| x * f64::from(k).sqrt());
        let spread = centred(&(0..1000).map(ring).collect::<Vec<_>>());
        let radius = spread.iter().map(|[x, y]| x.hypot(*y)).sum::<f64>() / 1000.0;
        let heap = [[5.0; 2]; 1000];
        for found in [mean_err(&heap, &spread), mean_err(&spread, &heap)] {
            assert!((found - radius).abs() < 1e-9);
        }
    }

    #[test]
    fn a_shifted_copy_in_another_order_scores_zero() {
        let a = [[0.0, 0.0], [4.0, 0.0], [0.0, 8.0], [4.0, 4.0]];
        let b = [a[2], a[0], a[3], a[1]].map(|[x, y]| [x + 100.0, y - 7.0]);
        assert_eq!(mean_err(&a, &b), 0.0);
    }
}
