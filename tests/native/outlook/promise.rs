//! A green outlook comes true. No constant of the outlook was set on these runs.

use cellsort::{OutlookKind::*, Scenario, Start};
use rayon::prelude::*;
use serde_json::json;

use super::{
    fate::{Fate, fate, fate_within},
    outlook,
    settings::{BALLS, DISCS, Family, Setting, Shaking, UNEVEN_BALLS, UNEVEN_DISCS, setting},
    tissue,
};
use crate::support::{free_cells, scenario};

/// The constants were set on seeds below this.
const FIRST_SEED: u64 = 10_000;

fn spaced(family: Family) -> impl Iterator<Item = Setting> {
    let settings = (FIRST_SEED..2 * FIRST_SEED).map(move |seed| setting(family, seed));
    settings.filter(|it| outlook(&it.scenario).kind == Spaced)
}

/// Whether a fifth more adhesion, or a quarter more noise or speed, would end the promise.
fn is_near_the_border(it: &Setting) -> bool {
    let mut stickier = it.scenario.clone();
    stickier.repulsion /= 1.2;
    let mut livelier = it.scenario.clone();
    livelier.mass /= 1.25;
    [stickier, livelier]
        .iter()
        .any(|it| outlook(it).kind != Spaced)
}

/// So many spaced settings, of which half are near the border.
fn spaced_sample(family: Family, count: usize) -> Vec<Setting> {
    let half = |is_near| {
        let settings = spaced(family).filter(move |it| is_near_the_border(it) == is_near);
        settings.take(count / 2)
    };
    let sample: Vec<_> = half(true).chain(half(false)).collect();
    assert_eq!(sample.len(), count);
    sample
}

/// No tissue overlaps its nuclei or falls apart. With `--nocapture`, it prints at how many hourly looks any nuclei
/// overlapped.
fn check_all_hold(settings: &[Setting], hours: usize) {
    let run = |Setting { scenario, .. }: &Setting| {
        let (fate, looks) = fate_within(scenario, hours);
        assert_eq!(fate, Fate::Holds, "{}", scenario.to_json());
        looks
    };
    let looks: usize = settings.par_iter().map(run).sum();
    let all = hours * settings.len();
    println!("nuclei overlapped at {looks} of {all} looks");
}

#[test]
fn no_spaced_tissue_overlaps_its_nuclei_or_falls_apart_within_a_day() {
    let spaced: Vec<_> = spaced(DISCS).take(400).collect();
    let count = |shaking| spaced.iter().filter(|it| it.shaking == shaking).count();
    assert!(spaced.len() == 400 && count(Shaking::Noise) >= 100 && count(Shaking::Crawling) >= 30);
    check_all_hold(&spaced, 24);
}

#[test]
fn of_200_spaced_balls_none_overlaps_its_nuclei() {
    let balls = spaced_sample(BALLS, 200);
    let count = |shaking| balls.iter().filter(|it| it.shaking == shaking).count();
    assert!(
        count(Shaking::Still) >= 40
            && count(Shaking::Noise) >= 40
            && count(Shaking::Crawling) >= 20
    );
    check_all_hold(&balls, 8);
}

#[test]
fn spaced_cells_of_different_sizes_keep_their_nuclei_apart() {
    check_all_hold(&spaced_sample(UNEVEN_DISCS, 60), 8);
    check_all_hold(&spaced_sample(UNEVEN_BALLS, 30), 8);
}

/// Prints the counts behind the table of docs/model.md. It leaves out crowded or collapsing tissues, which are slow,
/// and shaken cells that start scattered, which may never be a tissue.
fn tabulate(name: &str, family: Family, seeds: u64) {
    let run = |seed| {
        let Setting { scenario, shaking } = setting(family, FIRST_SEED + seed);
        let kind = outlook(&scenario).kind;
        let is_gas = shaking != Shaking::Still && matches!(scenario.start, Start::Disc { .. });
        (!is_gas && !matches!(kind, Crowded | Collapse)).then(|| (shaking, kind, fate(&scenario)))
    };
    let runs: Vec<_> = (0..seeds).into_par_iter().filter_map(run).collect();
    let mut rows = String::new();
    for shaking in [Shaking::Still, Shaking::Noise, Shaking::Crawling] {
        for kind in [Spaced, Borderline, Dispersed] {
            let count = |fate| {
                runs.iter()
                    .filter(|&&run| run == (shaking, kind, fate))
                    .count()
            };
            let [holds, knocks, overlaps, apart] =
                [Fate::Holds, Fate::Knocks, Fate::Overlaps, Fate::FallsApart].map(count);
            rows += &format!(
                "\n{name}, {shaking:?} | {kind:?} | {holds} | {knocks} | {overlaps} | {apart}"
            );
        }
    }
    println!("{rows}");
}

#[test]
#[ignore = "takes minutes: scripts/bench outlook"]
fn study_of_discs() {
    tabulate("Discs", DISCS, 3000);
}

#[test]
#[ignore = "takes minutes: scripts/bench outlook"]
fn study_of_balls() {
    tabulate("Balls", BALLS, 600);
}

#[test]
#[ignore = "takes minutes: scripts/bench outlook"]
fn study_of_sizes() {
    tabulate("Discs with sizes", UNEVEN_DISCS, 500);
    tabulate("Balls with sizes", UNEVEN_BALLS, 250);
}

#[test]
fn the_green_presets_are_spaced_and_their_runs_bear_it_out() {
    let green = [
        "sorting",
        "mixing",
        "engulfment",
        "crystal",
        "complete-sorting",
        "complete-engulfment",
        "fusion",
        "envelopment",
        "knock-down",
        "sorting-by-crawling",
    ];
    green.par_iter().for_each(|name| {
        let preset = Scenario::preset(name).unwrap();
        let found = outlook(&preset);
        assert!(found.kind == Spaced && found.applies, "{name}: {found:?}");
        assert!(
            matches!(fate(&preset), Fate::Holds | Fate::Knocks),
            "{name}"
        );
    });
}

#[test]
fn strong_unlike_adhesion_at_a_short_reach_is_not_spaced() {
    let case = Scenario::from_json(include_str!("../../cases/strong-unlike.json")).unwrap();
    assert_eq!(
        (outlook(&case).kind, fate(&case)),
        (Borderline, Fate::Overlaps)
    );
}

#[test]
fn it_says_what_pulls_a_tissue_apart() {
    let gas = Scenario::from_json(include_str!("../../cases/gas.json")).unwrap();
    let noisy = |adhesion| {
        let mut scenario = tissue(1.0, 100.0, adhesion);
        scenario.noise = 0.05;
        scenario
    };
    let crawling = free_cells(
        300,
        json!({"motility": {"speed": 0.02, "persistence": 600}}),
        json!({"adhesion": [[0.3]], "start": {"shape": "lattice", "spacing": 20}}),
    );
    for (scenario, cause) in [
        (gas, "noise"),
        (noisy(json!([[0]])), "noise"),
        (noisy(json!([[2.5, 0.2], [0.2, 0.1]])), "noise"),
        (crawling, "crawling"),
    ] {
        let stability = scenario.stability().unwrap();
        assert_eq!(
            (stability.outlook.kind, stability.outlook.spacing),
            (Dispersed, None)
        );
        assert!(
            stability
                .expectation
                .contains(&format!("{cause} pulls the tissue apart"))
        );
        assert_eq!(fate(&scenario), Fate::FallsApart);
    }
}

#[test]
fn noise_that_knocks_nuclei_together_is_not_spaced() {
    let mut soft = tissue(2.0, 100.0, json!([[2.2]]));
    soft.noise = 0.12;
    let stability = soft.stability().unwrap();
    assert_eq!(
        (stability.outlook.kind, fate(&soft)),
        (Borderline, Fate::Overlaps)
    );
    assert!(
        stability
            .expectation
            .contains("noise may knock nuclei together")
    );
}

#[test]
fn noise_counts_against_the_mass_and_a_wall_holds_cells_in() {
    let kind = |mass: f64, noise: f64, dish| {
        let fields = json!({"adhesion": [[1.5, 1.5], [1.5, 1.5]], "mass": mass, "noise": noise, "dish": dish});
        let found = outlook(&scenario(fields));
        (found.kind, found.applies)
    };
    assert_eq!(kind(0.0018, 0.03, json!(null)), (Spaced, true));
    assert_eq!(kind(0.018, 0.3, json!(null)), (Spaced, true));
    assert_eq!(kind(0.00018, 0.03, json!(null)), (Dispersed, true));
    let dish = json!({"shape": "disc", "radius": 500});
    assert_eq!(kind(0.00018, 0.03, dish), (Spaced, false));
}
