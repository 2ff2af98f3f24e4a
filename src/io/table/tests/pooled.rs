//! Colonies pooled under a column of any name, and colonies that only look so.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::Simulation;
use crate::measure::points::centred;
use crate::scenario::{CellType, Scenario, Start};

static MEASURED: LazyLock<Vec<Point>> = LazyLock::new(|| {
    centred(&read(include_str!("../../../../www/fit/stem-cell-colony.csv")).points)
});

/// A shaken and turned lattice, cells scattered with a gap, or a piece of the measured colony.
pub(super) fn colony(style: u8, cells: usize, random: &mut Random) -> Vec<Point> {
    let placed = |start, random: &mut Random| {
        let scenario = Scenario {
            types: vec![CellType::new("cell", cells)],
            adhesion: vec![vec![1.0]],
            start,
            seed: random.below(1 << 30) as u64,
            ..Scenario::default()
        };
        Simulation::new(&scenario).unwrap().positions().to_vec()
    };
    let points = match style {
        0 => moved(
            &placed(Start::Lattice { spacing: 20.0 }, random),
            3.0,
            random,
        ),
        1 => placed(
            Start::Disc {
                radius: 13.0 * (cells as f64).sqrt(),
                min_gap: 15.0,
            },
            random,
        ),
        _ => {
            let mut all = MEASURED.clone();
            let centre = random.in_disc().map(|x| 100.0 * x);
            all.iter_mut()
                .for_each(|point| *point = [0, 1].map(|axis| 1.8 * (point[axis] - centre[axis])));
            all.sort_by(|a, b| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])));
            all[..cells].to_vec()
        }
    };
    let ((sin, cos), shift) = ((6.3 * random.uniform()).sin_cos(), random.in_disc());
    let turned = |&[x, y]: &Point| {
        [
            cos * x - sin * y + 20.0 * shift[0],
            sin * x + cos * y + 20.0 * shift[1],
        ]
    };
    points.iter().map(turned).collect()
}

fn moved(points: &[Point], farthest: f64, random: &mut Random) -> Vec<Point> {
    let mut shake = |&[x, y]: &Point| {
        let [dx, dy] = random.in_disc();
        [x + farthest * dx, y + farthest * dy]
    };
    points.iter().map(&mut shake).collect()
}

/// A table whose column `name` has each cell's group, beside an id and a measurement that mean nothing.
fn table(name: &str, mut cells: Vec<(Point, usize)>, shuffled: bool, random: &mut Random) -> Table {
    if shuffled {
        random.shuffle(&mut cells);
    }
    let row = |(id, ([x, y], group)): (usize, &(Point, usize))| {
        format!("{id},{},g{group},{x:.2},{y:.2}", 60 + random.below(25))
    };
    let header = format!("id,area,{name},x,y");
    read(lines(&header, cells.iter().enumerate().map(row)))
}

fn any_name() -> impl Strategy<Value = String> {
    let usual = [
        "day",
        "Embryo ID",
        "Slice n°",
        "Ch",
        "condition",
        "genotype",
        "type",
        "Tag",
        "样本",
        "a/b",
    ];
    prop_oneof![
        "[a-w][a-w_ ]{3,10}[a-w]",
        select(usual.to_vec()).prop_map(String::from)
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::with_cases(400) })]

    #[test]
    fn pooled_colonies_are_never_overlaid_unannounced(
        name in any_name(), style in 0..3u8, cells in 25..200usize, images in prop_oneof![2..4usize, 2..40usize],
        is_film: bool, shuffled: bool, seed: u64,
    ) {
        let random = &mut Random::new(seed);
        let (mut all, mut last) = (Vec::new(), colony(style, cells, random));
        for image in 0..images {
            all.extend(last.iter().map(|&point| (point, image)));
            last = if is_film { moved(&last, 2.0, random) } else { colony(style, cells, random) };
        }
        let table = table(&name, all, shuffled, random);
        match &table.overlay {
            Some(overlay) => prop_assert!(overlay.warning.contains(&format!("in `{name}` lie")), "{overlay:?}"),
            None => prop_assert_eq!(table.frames.map(|frames| frames.counts()), Some(vec![cells; images])),
        }
    }

    #[test]
    fn a_mixed_colony_is_never_split(
        name in any_name(), style in 0..3u8, cells in 25..600usize, share in 0.05..0.5f64,
        pattern in 0..3u8, shuffled: bool, seed: u64,
    ) {
        let random = &mut Random::new(seed);
        let points = colony(style, cells, random);
        // At random, in halves, or in stripes; then listed by type.
        let mut kind = |[x, _]: Point| usize::from([random.uniform() < share, x < 0.0, x.rem_euclid(40.0) < 20.0][usize::from(pattern)]);
        let mut cells: Vec<_> = points.into_iter().map(|point| (point, kind(point))).collect();
        cells.sort_by_key(|cell| cell.1);
        let table = table(&name, cells, shuffled, random);
        prop_assert!(table.frames.is_none() && table.overlay.is_none(), "{:?} {:?}", table.frame_column, table.overlay);
    }
}

/// A table with the `row` for each place of a grid of 20 by 20.
fn grid(header: &str, row: impl Fn(usize, usize) -> String) -> String {
    lines(header, (0..400).map(|k| row(k % 20, k / 20)))
}

#[test]
fn types_that_avoid_their_like_are_one_colony() {
    let board = |i, j| format!("{},{},{},{i},{j}", 20 * i, 20 * j, (i + j) % 2);
    let mut mixing = Simulation::new(&Scenario::preset("mixing").unwrap()).unwrap();
    mixing.advance(8.0 * 3600.0).unwrap();
    let cells = mixing.positions().iter().zip(mixing.kinds());
    let mixed = cells.map(|([x, y], kind)| format!("{x},{y},{kind}"));
    // Four tiles of one image, each of which numbers its cells from 0.
    let tiles = |i, j| format!("{},{},{}", 20 * i, 20 * j, i % 10 + 10 * (j % 10));
    for text in [
        grid("x,y,channel,i,j", board),
        lines("x,y,group", mixed),
        grid("x,y,object", tiles),
    ] {
        let (table, header) = (read(&text), &text[..12]);
        assert!(
            table.frames.is_none() && table.overlay.is_none(),
            "{header}"
        );
    }
}

/// Six colonies of 60 cells, with the fields that `label` gives the number of each.
pub(super) fn six_colonies(header: &str, label: impl Fn(usize) -> String) -> String {
    let random = &mut Random::new(5);
    let rows = (0..6).flat_map(|k| {
        let label = label(k);
        colony(1, 60, random)
            .into_iter()
            .map(move |[x, y]| format!("{x:.2},{y:.2}{label}"))
    });
    lines(header, rows)
}

#[test]
fn images_that_take_two_columns_to_tell_apart_are_found() {
    let both = |k| format!(",{},{}", k / 3, k % 3);
    assert_eq!(frame_sizes(six_colonies("x,y,day,embryo", both)), [60; 6]);
    for header in ["x,y,Tag,Schale", "x,y,frame,Schale"] {
        let text = six_colonies(header, both);
        let offer = read(&text).overlay.unwrap().column.unwrap();
        let apart = chosen(&text, &format!(r#"{{"frame_column": "{offer}"}}"#));
        assert!(apart.overlay.is_none(), "{offer}");
        assert_eq!(apart.frames.unwrap().counts(), [60; 6]);
        assert!(
            chosen(&text, r#"{"frame_column": "none"}"#)
                .overlay
                .is_none()
        );
    }
}

#[test]
fn an_inference_gets_no_overlay_but_on_the_users_word() {
    for name in ["source", "type"] {
        let text = six_colonies(&format!("x,y,{name}"), |k| format!(",{k}"));
        for pool in [None, Some(&[][..])] {
            let message = refusal(&text, "{}", pool);
            assert!(
                message.contains(&format!("choose `{name}` as the column of frames")),
                "{message}"
            );
        }
        let apart = format!(r#"{{"frame_column": "{name}"}}"#);
        assert_eq!(data(&text, &apart, Some(&[])).frames.len(), 6);
        let one = data(&text, r#"{"frame_column": "none"}"#, None);
        assert_eq!(
            (one.frames[0].points.len(), one.source.overlay),
            (360, None)
        );
        let layers = data(&text, &format!(r#"{{"type_column": "{name}"}}"#), None);
        assert!(layers.types.len() == 6 && layers.source.overlay.is_some());
    }
    let unnamed = six_colonies("x,y", |_| String::new());
    assert!(refusal(&unnamed, "{}", None).contains("export that column too"));
}

#[test]
fn beside_a_column_of_types_groups_that_lie_on_one_another_are_frames() {
    let text = one_colony("x,y,type,source", |k, x, y| {
        format!(
            "{x:.2},{y:.2},{kind},A\n{:.2},{y:.2},{kind},B",
            x + 143.0,
            kind = k % 2
        )
    });
    assert_eq!(frame_sizes(text), [200, 200]);
}

#[test]
fn doubles_and_a_chequerboard_do_not_stop_an_inference() {
    let rows = one_colony("", |_, x, y| format!("{x:.2},{y:.2}"));
    let near = one_colony("", |k, x, y| {
        if k < 15 {
            format!("{:.2},{y:.2}", x + 0.5)
        } else {
            String::new()
        }
    });
    let board = |i, j| format!("{},{},{}", 20 * i, 28 * j, (i + j) % 2);
    for (text, cells) in [
        (format!("x,y{rows}{near}"), 215),
        (format!("x,y{rows}{rows}{near}"), 415),
        (grid("x,y,type", board), 400),
    ] {
        assert_eq!(data(&text, "{}", None).frames[0].points.len(), cells);
    }
}

#[test]
fn a_column_that_says_the_same_again_leaves_the_names_of_the_frames() {
    let table = read(six_colonies("x,y,frame,day", |k| format!(",{k},d{k}")));
    assert_eq!(table.frames.unwrap().names, ["0", "1", "2", "3", "4", "5"]);
}

#[test]
fn images_that_no_column_names_get_a_warning() {
    let overlay = read(six_colonies("x,y", |_| String::new()))
        .overlay
        .unwrap();
    assert!(overlay.column.is_none() && overlay.warning.contains("no column tells them apart"));
    assert!(has_note(&read("x,y\n1,2\n5,6\n1,2\n"), "One row repeats"));
}

#[test]
fn tiles_in_one_system_of_coordinates_are_one_image() {
    let row = |i, j| format!("{},{},{}", 20 * i, 20 * j, i / 10);
    let table = read(grid("x,y,tile_id", row));
    assert!(
        table.frames.is_none()
            && has_note(&table, "`tile_id` show no sign of lying on one another")
    );
}

#[test]
fn a_few_tracked_cells_in_many_frames_are_kept_apart() {
    for tracks in 1..4 {
        let (random, mut text) = (&mut Random::new(2), String::from("Track n°,Slice n°,X,Y\n"));
        for track in 0..tracks {
            let mut at = vec![[100.0 * f64::from(track), 50.0]];
            for slice in 1..=73 {
                at = moved(&at, 6.0, random);
                text += &format!("{track},{slice},{:.0},{:.0}\n", at[0][0], at[0][1]);
            }
        }
        assert_eq!(frame_sizes(text), [tracks as usize; 73]);
    }
}

#[test]
fn a_small_image_within_a_large_one_is_found() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let large = colony(0, 1000, random).into_iter().map(|point| (point, 0));
        let cells = large
            .chain(colony(0, 15, random).into_iter().map(|point| (point, 1)))
            .collect();
        assert!(
            table("Versuch", cells, false, random).overlay.is_some(),
            "{seed}"
        );
    }
}

#[test]
fn where_sparse_cells_tell_nothing_the_order_of_the_rows_decides() {
    type Value = fn(usize, &mut Random) -> String;
    let columns: [(&str, Value, usize, bool); 5] = [
        ("mouse", |k, _| (k / 100).to_string(), 3, false),
        ("mouse", |_, random| random.below(2).to_string(), 0, true),
        (
            "time_h",
            |_, random| format!("{:.1}", 50.0 * random.uniform()),
            0,
            false,
        ),
        ("image_path", |k, _| format!("crop{k}.png"), 0, false),
        ("track_id", |k, _| (k / 20).to_string(), 0, true),
    ];
    for (name, value, frames, warns) in columns {
        let random = &mut Random::new(3);
        let row = |k| {
            let [x, y] = random.in_disc().map(|x| 500.0 * x);
            format!("{x:.2},{y:.2},{}", value(k, random))
        };
        let table = read(lines(&format!("x,y,{name}"), (0..300).map(row)));
        assert_eq!(table.frame_names().len(), frames, "{name}");
        assert_eq!(table.overlay.is_some(), warns, "{name}");
    }
}

#[test]
fn slices_of_z_are_offered_as_frames() {
    let text = six_colonies("x,y,z", |k| format!(",{k}"));
    assert_eq!(read(&text).overlay.unwrap().column.unwrap(), "z");
    assert!(chosen(&text, r#"{"frame_column": "z"}"#).notes.is_empty());
}
