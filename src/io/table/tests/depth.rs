//! Tables with a z.

use super::*;

/// A ball of cells that keep 10 apart, in the order of z.
fn ball(seed: u64) -> Vec<[f64; 3]> {
    let (random, mut cells) = (&mut Random::new(seed), Vec::<[f64; 3]>::new());
    let length = |v: [f64; 3]| v.iter().map(|x| x * x).sum::<f64>().sqrt();
    while cells.len() < 500 {
        let new = [(); 3].map(|()| 120.0 * random.uniform() - 60.0);
        let is_clear = |old: &[f64; 3]| length([0, 1, 2].map(|axis| old[axis] - new[axis])) > 10.0;
        if length(new) < 60.0 && cells.iter().all(is_clear) {
            cells.push(new);
        }
    }
    cells.sort_by(|a, b| a[2].total_cmp(&b[2]));
    cells
}

fn of_ball(header: &str, seed: u64, row: impl Fn(usize, [f64; 3]) -> String) -> String {
    lines(header, (0..).zip(ball(seed)).map(|(k, cell)| row(k, cell)))
}

fn heights(text: &str, choices: &str) -> Vec<f64> {
    data(text, choices, None).frames.remove(0).heights
}

#[test]
fn z_has_the_unit_and_the_scale_of_x_and_y() {
    for (header, choices, expected) in [
        ("x,y,z", "{}", &[1.0, 3.0][..]),
        ("", "{}", &[1.0, 3.0]),
        ("x,y,z", r#"{"scale": 0.5}"#, &[0.5, 1.5]),
        ("x (mm),y (mm),z", "{}", &[1e3, 3e3]),
        ("x (um),y (um),z (mm)", "{}", &[1e3, 3e3]),
        ("x (um),y (um),z (um)", r#"{"unit": "mm"}"#, &[1e3, 3e3]),
        ("x (px),y (px),z (um)", r#"{"scale": 0.5}"#, &[1.0, 3.0]),
        ("x,y,height", r#"{"z": "height"}"#, &[1.0, 3.0]),
        ("x,y,z", r#"{"z": "none"}"#, &[]),
    ] {
        let text = format!("{header}\n0.5,0.5,1\n20.5,9.5,3\n");
        assert_eq!(heights(&text, choices), expected, "{header} {choices}");
    }
    assert!(heights("x,y,z\n0,0,4\n20,9,4\n", "{}").is_empty());
    let dump = std::fs::read_to_string("tests/cases/three-d.dump").unwrap();
    assert_eq!(heights(&dump, "{}").len(), 8);
}

#[test]
fn a_z_that_cannot_be_used_is_refused() {
    for (text, message) in [
        ("x,y,z\n0,0,1\n20,9,NaN\n40,0,2\n", "line 3: `z` holds no z"),
        (
            "x (px),y (px),z (um)\n0,0,1\n20,9,3\n",
            "give the size of a pixel",
        ),
        ("x (um),y (um),z (slice)\n0,0,1\n20,9,3\n", "convert it"),
    ] {
        assert!(refusal(text, "{}", None).contains(message), "{text}");
        assert!(heights(text, r#"{"z": "none"}"#).is_empty());
    }
    assert!(refusal("x,y\n1,2\n", r#"{"z": "y"}"#, None).contains("is x or y already"));
}

#[test]
fn a_monolayer_that_is_marked_on_several_planes_is_one_picture() {
    for (header, has_z) in [("axis-0,axis-1,axis-2", true), ("Slice,Y,X", false)] {
        let scattered = one_colony(header, |k, x, y| format!("{},{y:.2},{x:.2}", 4 + k % 3));
        let tilted = one_colony(header, |_, x, y| {
            format!("{:.0},{y:.2},{x:.2}", 5.0 + x / 100.0)
        });
        for text in [scattered, tilted] {
            let data = data(&text, "{}", None);
            assert_eq!((data.frames[0].points.len(), data.types.len()), (200, 1));
            assert_eq!(!data.frames[0].heights.is_empty(), has_z);
        }
    }
}

#[test]
fn naparis_first_axis_is_z_in_a_stack_and_time_in_a_film() {
    const HEADER: &str = "axis-0,axis-1,axis-2";
    for step in [1.0, 2.0, 4.0] {
        let stack = of_ball(HEADER, 1, |_, [x, y, z]| {
            format!("{:.0},{y:.2},{x:.2}", (z + 60.0) / step)
        });
        assert_eq!(heights(&stack, "{}").len(), 500, "{step}");
    }
    let sparse = of_ball(HEADER, 1, |k, [x, y, z]| {
        if k % 5 == 0 {
            format!("{:.0},{y:.2},{x:.2}", z / 3.0)
        } else {
            String::new()
        }
    });
    assert_eq!(heights(&sparse, "{}").len(), 100);
    let few = one_colony(HEADER, |k, x, y| {
        let times = 0..if k < 6 { 40 } else { 0 };
        Vec::from_iter(times.map(|t| format!("{t},{y:.2},{:.2}", x + f64::from(t % 3)))).join("\n")
    });
    assert_eq!(frame_sizes(few), [6; 40]);
    let film = one_colony(HEADER, |_, x, y| {
        Vec::from_iter((0..9).map(|t| format!("{t},{y:.2},{:.2}", x + f64::from(t)))).join("\n")
    });
    assert_eq!(frame_sizes(film), [200; 9]);
    let fields = pooled::six_colonies("axis-2,axis-1,axis-0", |k| format!(",{k}"));
    assert_eq!(frame_sizes(fields), [60; 6]);

    let moment = |t| {
        of_ball("", t, |_, [x, y, z]| {
            format!("{t},{:.0},{y:.2},{x:.2}", z + 60.0)
        })
    };
    let both = format!("{HEADER},axis-3{}{}", moment(1), moment(2));
    assert_eq!(heights(&both, r#"{"frame": "2"}"#).len(), 500);
}

#[test]
fn a_tissue_with_depth_is_no_overlay() {
    type Row = fn(usize, [f64; 3]) -> String;
    let tables: [(&str, Row, usize); 5] = [
        ("x,y,z", |_, [x, y, z]| format!("{x:.2},{y:.2},{z:.2}"), 1),
        (
            "x,y,z",
            |_, [x, y, z]| format!("{x:.2},{y:.2},{:.0}", z / 4.0),
            1,
        ),
        (
            "x,y,z,Slice",
            |_, [x, y, z]| format!("{x:.2},{y:.2},{z:.2},{:.0}", z / 4.0 + 20.0),
            1,
        ),
        (
            "x,y,z,layer",
            |k, [x, y, z]| format!("{x:.2},{y:.2},{z:.2},l{}", k / 100),
            5,
        ),
        (
            "",
            |k, [x, y, z]| format!("{} {x:.2} {y:.2} {z:.2} 0.33", 11 + k % 2),
            2,
        ),
    ];
    for (header, row, types) in tables {
        let text = of_ball(header, 1, row);
        let data = data(&text, "{}", None);
        assert_eq!(
            (data.frames[0].heights.len(), data.types.len()),
            (500, types),
            "{header}"
        );
        assert!(heights(&text, r#"{"z": "none"}"#).is_empty());
    }
}

#[test]
fn images_with_a_z_can_still_lie_on_one_another() {
    let spheroid = |k| of_ball("", k, |_, [x, y, z]| format!("{x:.2},{y:.2},{z:.2},s{k}"));
    let spheroids = format!("x,y,z,source{}{}", spheroid(1), spheroid(2));
    assert!(refusal(&spheroids, "{}", None).contains("differ in `source` lie on one another"));
    let focused = pooled::six_colonies("x,y,z,day", |k| format!(",{},{k}", 40 * k));
    let table = read(focused);
    assert!(table.dropped_z().is_none());
    assert_eq!(table.frames.unwrap().counts(), [60; 6]);
}
