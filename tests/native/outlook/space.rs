//! The outlook of a ball.

use cellsort::{OutlookKind::*, Scenario};
use serde_json::{Value, json};

use super::{
    fate::{Fate, fate_within},
    outlook,
    settings::{BALLS, setting},
    tissue,
};

fn ball(reach: f64, repulsion: f64, adhesion: Value) -> Scenario {
    let mut ball = tissue(1.0, repulsion, adhesion);
    (ball.dimensions, ball.reach) = (3, reach);
    ball
}

/// The expected values come from NumPy.
#[test]
fn the_spacing_is_that_of_a_face_centred_cubic_lattice() {
    for (reach, ratio, expected) in [(60.0, 130.0, 17.739), (40.0, 40.0, 18.830)] {
        let found = outlook(&ball(reach, ratio, json!([[1]])));
        assert!(found.kind == Spaced && found.applies, "{found:?}");
        assert!(
            (found.spacing.unwrap() - expected).abs() < 1e-3,
            "{found:?}"
        );
    }
}

#[test]
fn forces_that_hold_in_a_dish_crush_a_ball() {
    let adhesion = json!([[2.5, 0.25], [0.25, 2.5]]);
    for (scenario, kind, fate) in [
        (tissue(1.0, 100.0, adhesion.clone()), Spaced, Fate::Holds),
        (ball(60.0, 100.0, adhesion), Collapse, Fate::Overlaps),
    ] {
        assert_eq!(
            (outlook(&scenario).kind, fate_within(&scenario, 8).0),
            (kind, fate)
        );
    }
}

#[test]
fn noise_boils_off_a_weakly_bound_ball() {
    let mut weak = ball(40.0, 100.0, json!([[1]]));
    weak.noise = 0.06;
    assert_eq!(
        (outlook(&weak).kind, fate_within(&weak, 24).0),
        (Dispersed, Fate::FallsApart)
    );
}

/// Of the settings on which the margins were set, these are the most prone to shed cells.
#[test]
fn a_ball_holds_together_at_the_most_noise_that_is_spaced() {
    for seed in [19, 261, 730, 795, 2333, 2772, 3638] {
        let mut ball = setting(BALLS, seed).scenario;
        ball.noise *= 10.0;
        while outlook(&ball).kind != Spaced {
            ball.noise /= 1.02;
        }
        assert_ne!(fate_within(&ball, 24).0, Fate::FallsApart, "{seed}");
    }
}
