//! A green outlook comes true. No constant of the outlook was set on these runs.

use cellsort::{OutlookKind::*, Scenario};
use rayon::prelude::*;
use serde_json::json;

use super::{
    fate::{Fate, fate},
    outlook,
    settings::{Setting, Shaking, setting},
    tissue,
};
use crate::support::{free_cells, scenario};

const SEEDS: std::ops::Range<u64> = 10_000..13_000;

#[test]
fn no_spaced_tissue_overlaps_its_nuclei_or_falls_apart_within_a_day() {
    let is_spaced = |it: &Setting| outlook(&it.scenario).kind == Spaced;
    let spaced: Vec<_> = SEEDS.map(setting).filter(is_spaced).take(400).collect();
    let count = |shaking| spaced.iter().filter(|it| it.shaking == shaking).count();
    assert!(spaced.len() == 400 && count(Shaking::Noise) >= 100 && count(Shaking::Crawling) >= 30);
    spaced.par_iter().for_each(|Setting { scenario, .. }| {
        assert_eq!(fate(scenario), Fate::Holds, "{}", scenario.to_json());
    });
}

/// Prints the counts behind the table of docs/model.md. It leaves out crowded or collapsing tissues, which are slow.
#[test]
#[ignore = "takes minutes: scripts/bench outlook"]
fn study() {
    let run = |seed| {
        let Setting { scenario, shaking } = setting(seed);
        let kind = outlook(&scenario).kind;
        (!matches!(kind, Crowded | Collapse)).then(|| (shaking, kind, fate(&scenario)))
    };
    let runs: Vec<_> = SEEDS.into_par_iter().filter_map(run).collect();
    for shaking in [Shaking::Still, Shaking::Noise, Shaking::Crawling] {
        for kind in [Spaced, Borderline, Dispersed] {
            let count = |fate| {
                runs.iter()
                    .filter(|&&run| run == (shaking, kind, fate))
                    .count()
            };
            let [holds, knocks, overlaps, apart] =
                [Fate::Holds, Fate::Knocks, Fate::Overlaps, Fate::FallsApart].map(count);
            println!("{shaking:?} | {kind:?} | {holds} | {knocks} | {overlaps} | {apart}");
        }
    }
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
