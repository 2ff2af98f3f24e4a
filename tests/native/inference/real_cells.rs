//! Measured tissues. `scripts/test` runs the ignored tests if it has their data, and knows them by their first words.

use super::*;
use crate::support::warns;

/// A folder with a copy of these files, from the one that the `variable` names.
fn with_real(variable: &str, names: &[&str]) -> Scratch {
    let folder = std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set"));
    let scratch = Scratch::new();
    for name in names {
        std::fs::copy(std::path::Path::new(&folder).join(name), scratch.path(name)).unwrap();
    }
    scratch
}

#[test]
fn the_bundled_colony_has_cells_a_little_wider_than_their_spacing() {
    let table = include_str!("../../../www/fit/stem-cell-colony.csv");
    let scratch = Scratch::new();
    scratch.write("cells.csv", table);
    let report = scratch.json("infer cells.csv");
    let cells = common::columns(table);
    let nearest = |[x, y]: &[f64; 2]| {
        let distances = cells.iter().map(|at| (at[0] - x).hypot(at[1] - y));
        distances.filter(|&r| r > 0.0).fold(f64::INFINITY, f64::min)
    };
    let mean = cells.iter().map(nearest).sum::<f64>() / cells.len() as f64;
    assert!((1.0..1.4).contains(&(number(&report["diameter"]) / mean)));
    // Rounding to whole pixels alone has a standard deviation of 0.29.
    assert!(number(&report["position_error_interval"][0]) > 0.25);
}

#[test]
#[ignore = "needs CELLSORT_FORMATS"]
fn real_exports_of_a_monolayer_and_a_retina_get_no_confident_adhesion() {
    let names = ["mdck_monolayer_frames.csv", "retina_amacrine_two_types.txt"];
    let scratch = with_real("CELLSORT_FORMATS", &names);
    let monolayer = scratch.json(&format!("infer {} --pool", names[0]));
    let strength = &monolayer["strength_interval"][0][0];
    assert!(
        strength.is_null() || half_width(strength) > 0.15,
        "{strength}"
    );
    assert_warns_of_its_reason(&monolayer);
    let retina = scratch.json(&format!("infer {} --type-column on", names[1]));
    assert_eq!(retina["verdict"], "does_not_describe");
    assert!(retina["adhesion"].is_null() && warns(&retina, "layers"));
    scratch.refuses(&format!("infer {}", names[1]), "--type-column");
}

#[test]
#[ignore = "needs CELLSORT_FORMATS"]
fn real_exports_of_a_spheroid_keep_its_depth() {
    let scratch = with_real("CELLSORT_FORMATS", &["imaris_position.csv"]);
    let report = scratch.json("infer imaris_position.csv");
    assert!(report["dimensions"] == 3 && report["diameter"].is_null());
    assert!(warns(&report, "no_cell_size"));
}

#[test]
#[ignore = "needs CELLSORT_MEASURED"]
fn real_tissue_of_an_islet_has_the_arrangement_that_was_counted_independently() {
    let scratch = with_real("CELLSORT_MEASURED", &["islet.txt"]);
    let report = scratch.json("infer islet.txt");
    assert!(report["dimensions"] == 3 && report["position_error_z"].is_number());
    let shares = ["unlike", "by_chance"]
        .map(|field| (100.0 * number(&report["arrangement"][field])).round());
    assert_eq!(shares, [24.0, 35.0]);
}

#[test]
#[ignore = "needs CELLSORT_MEASURED"]
fn real_tissue_tracks_crawl_only_if_their_steps_are_correlated() {
    // Successive steps have a correlation of −0.44 in the first, and of +0.57 in the second.
    let scratch = with_real(
        "CELLSORT_MEASURED",
        &["mdck-tracks.csv", "btrack-tracks.csv"],
    );
    let [jiggling, crawling] = ["mdck", "btrack"]
        .map(|name| scratch.json(&format!("infer {name}-tracks.csv --interval 1min")));
    assert!(
        jiggling["motion"]["followed"] == "displacement" && jiggling["motion"]["speed"].is_null()
    );
    assert!(crawling["motion"]["persistence"].is_f64() && crawling["noise"].is_null());
}
