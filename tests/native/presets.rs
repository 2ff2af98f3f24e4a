//! Each preset with a behaviour, or in space, shows what its line says, over several seeds. Each is run for the time that
//! the page plays in half a minute or less.

use cellsort::{Scenario, Simulation};
use rayon::prelude::*;

const HOUR: f64 = 3600.0;

fn for_each_seed(name: &str, check: impl Fn(Simulation) + Sync) {
    (1..=3).into_par_iter().for_each(|seed| {
        let mut scenario = Scenario::preset(name).unwrap();
        scenario.seed = seed;
        check(Simulation::new(&scenario).unwrap());
    });
}

fn at(run: &mut Simulation, hours: f64) -> cellsort::Summary {
    run.advance(hours * HOUR - run.time()).unwrap();
    run.summary()
}

#[test]
fn a_few_leaders_tow_the_whole_group_to_the_spot() {
    for_each_seed("chemotaxis", |mut run| {
        let end = at(&mut run, 120.0);
        assert!(5 * end.counts[1] < end.cells);
        // The spot is at x = 380, and the group is some 90 µm in radius.
        assert!(end.mean_x[0] > Some(290.0), "{end:?}");
        assert!(end.d_max < Some(260.0), "{end:?}");
    });
}

#[test]
fn only_the_sensing_cells_gather_on_the_stiff_side() {
    for_each_seed("durotaxis", |mut run| {
        let (start, end) = (run.summary(), at(&mut run, 72.0));
        // The dish reaches 360 µm to either side.
        assert!(start.mean_x[1].unwrap().abs() < 70.0, "{start:?}");
        assert!(end.mean_x[1] > Some(230.0), "{end:?}");
        assert!(end.mean_x[0].unwrap().abs() < 100.0, "{end:?}");
    });
}

#[test]
fn a_scratch_in_a_confluent_dish_closes() {
    for_each_seed("wound", |mut run| {
        let [whole, scratched, healed] = [3.9, 4.0, 48.0].map(|hours| at(&mut run, hours));
        assert!(whole.coverage > Some(0.92), "{whole:?}");
        assert!(scratched.coverage < Some(0.75), "{scratched:?}");
        assert!(healed.coverage > Some(0.95), "{healed:?}");
        assert!(healed.cells > whole.cells * 9 / 10);
    });
}

#[test]
fn one_cell_grows_into_a_monolayer_and_stops() {
    for_each_seed("growth", |mut run| {
        assert_eq!(run.summary().cells, 1);
        let [full, later] = [280.0, 300.0].map(|hours| at(&mut run, hours));
        assert!(full.coverage > Some(0.95), "{full:?}");
        // Free cells would double in that time.
        assert!(later.cells < full.cells * 21 / 20, "{later:?}");
    });
}

#[test]
fn crawling_sorts_without_noise() {
    assert_eq!(Scenario::preset("sorting-by-crawling").unwrap().noise, 0.0);
    for_each_seed("sorting-by-crawling", |mut run| {
        let (start, end) = (run.summary(), at(&mut run, 100.0));
        assert!(start.heterotypic_fraction > Some(0.45));
        assert!(end.heterotypic_fraction.unwrap() < 0.22, "{end:?}");
        // It is still a packed tissue, which has nearly three contacts to a cell.
        assert!(end.contacts > 2 * end.cells as u64, "{end:?}");
    });
}

/// No nuclei overlap, and hardly a cell has left. These 500 cells are 175 µm across as a sphere, and more as a
/// row of domains.
fn assert_is_a_sound_ball(summary: &cellsort::Summary) {
    assert_eq!(summary.overlapping, 0, "{summary:?}");
    assert!(summary.size < Some(320.0), "{summary:?}");
    assert!(summary.clusters.iter().all(|&it| it < 12), "{summary:?}");
}

#[test]
fn a_spheroid_sorts_into_domains() {
    for_each_seed("spheroid", |mut run| {
        let (start, end) = (run.summary(), at(&mut run, 60.0));
        assert!(start.heterotypic_fraction > Some(0.45));
        assert!(end.heterotypic_fraction.unwrap() < 0.15, "{end:?}");
        assert_is_a_sound_ball(&end);
    });
}

#[test]
fn the_stickier_cells_of_a_ball_become_its_core() {
    for_each_seed("core-and-shell", |mut run| {
        let (start, end) = (run.summary(), at(&mut run, 90.0));
        assert!(start.outline_share[0] > 0.2, "{start:?}");
        assert!(end.outline_share[0] < 0.05, "{end:?}");
        assert!(10 * end.largest_cluster[0] > 9 * end.counts[0], "{end:?}");
        assert_is_a_sound_ball(&end);
    });
}

#[test]
fn both_sizes_multiply_until_the_small_cells_crowd_the_large_ones_out() {
    for_each_seed("competition", |mut run| {
        let [start, roomy, full] = [0.0, 30.0, 120.0].map(|hours| at(&mut run, hours));
        assert!(start.counts[0] > start.counts[1]);
        assert!(roomy.counts[0] > start.counts[0], "{roomy:?}");
        assert!(full.coverage > Some(0.9), "{full:?}");
        assert!(2 * full.counts[0] < roomy.counts[0], "{full:?}");
        assert!(full.counts[1] > 20 * full.counts[0], "{full:?}");
    });
}
