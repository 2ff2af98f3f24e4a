//! What is seen without a model.

use super::*;

fn painted(paint: impl Fn([f64; 2]) -> bool) -> Value {
    let cells = lattice(20, 0.5, 0.75f64.sqrt()).into_iter();
    let cells: Vec<Cell> = cells
        .map(|([x, y], _)| ([x, y], paint([x - 175.0, y - 148.0]).into()))
        .collect();
    infer(&cells, "--type-column type")["arrangement"].clone()
}

#[test]
fn the_shares_are_those_of_a_count_by_hand() {
    // Twenty clusters of seven cells, far apart. Five are of one type, and the rest have one cell of another.
    let cell = |index: u8| {
        let [cluster, own] = [index / 7, index % 7].map(f64::from);
        let at = [1000.0 * cluster + own, own * own + 30.0 * (cluster % 3.0)];
        (at, u8::from(own == 0.0 && cluster >= 5.0))
    };
    let seen = &infer(&Vec::from_iter((0..140).map(cell)), "--type-column type")["arrangement"];
    assert!((number(&seen["unlike"]) - 15.0 * 12.0 / 840.0).abs() < 1e-4);
    assert!((number(&seen["by_chance"]) - 2.0 * 15.0 * 125.0 / (140.0 * 139.0)).abs() < 1e-4);
}

#[test]
fn sorted_mixed_and_outside_are_told_even_where_no_model_fits() {
    let halves = painted(|[x, _]| x > 0.0);
    assert!(
        number(&halves["sorting"]) > 0.8 && halves["p"] == 0.001 && halves["outside"].is_null()
    );
    // Four of a cell's six neighbours are in the next rows.
    let rows = painted(|[_, y]| (((y + 150.0) / 15.59) as u32).is_multiple_of(2));
    assert!((number(&rows["unlike"]) - 4.0 / 6.0).abs() < 0.04);
    assert!(rows["text"].as_str().unwrap().contains("are mixed"));
    assert_eq!(painted(|[x, y]| x.hypot(y) > 120.0)["outside"], "b");
    assert_eq!(painted(|[x, y]| x.hypot(y) < 120.0)["outside"], "a");
    assert!(painted(|[x, y]| x > 90.0 && y > 70.0)["outside"].is_null());
    assert!(painted(|_| true).is_null());
}

#[test]
fn shuffled_types_give_an_even_p() {
    let mut random = uniform(1);
    let shuffled = |_| {
        let cells = lattice(9, 0.5, 0.75f64.sqrt()).into_iter();
        let cells: Vec<Cell> = cells
            .map(|(at, _)| (at, u8::from(random() < 0.4)))
            .collect();
        number(&infer(&cells, "--type-column type")["arrangement"]["p"])
    };
    let values: Vec<f64> = (0..40).map(shuffled).collect();
    // The mean of 40 even numbers has a standard deviation of 0.046.
    assert!(
        (values.iter().sum::<f64>() / 40.0 - 0.5).abs() < 0.14,
        "{values:?}"
    );
}
