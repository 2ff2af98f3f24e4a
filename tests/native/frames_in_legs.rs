//! Files of frames that several legs, two runs or a full disk meet.

use std::{collections::BTreeMap, process::Stdio};

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{
    common::columns,
    support::{Scratch, fixture, seeded, with},
};

const FRAMES: &str = "--every 10min --trajectory t.csv --series s.csv";

fn living() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("state.json", fixture("behaviours-v2.json"));
    scratch
}

fn leg(scratch: &Scratch, seconds: impl std::fmt::Display, frames: &str) -> String {
    let arguments = format!("run state.json --until {seconds}s --out state.json {frames}");
    scratch.outputs(&arguments).1
}

/// The time of each frame of a CSV, in the order of the file.
fn times(table: &str) -> Vec<f64> {
    let mut times = columns::<1>(table).concat();
    times.dedup();
    times
}

fn xyz_times(text: &str) -> Vec<f64> {
    let after = text.split(" Time=").skip(1);
    let times = after.map(|rest| rest.split(' ').next().unwrap().parse().unwrap());
    times.collect()
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn legs_fill_one_file_whose_time_rises(powers in prop::collection::vec(0.0..1.0f64, 6), is_xyz: bool) {
        let (scratch, mut ends) = (living(), vec![0.0]);
        let frames = if is_xyz { FRAMES.replace("t.csv", "t.xyz") } else { FRAMES.into() };
        for seconds in powers.iter().map(|power| 7200f64.powf(*power).round()).chain([0.0]) {
            prop_assert_eq!(leg(&scratch, seconds, &frames), "");
            ends.push(ends[ends.len() - 1] + seconds);
        }
        let even = (0..).map(|k| 600.0 * f64::from(k)).take_while(|time| Some(time) < ends.last());
        let mut expected: Vec<_> = even.chain(ends.clone()).collect();
        expected.sort_by(f64::total_cmp);
        expected.dedup();
        prop_assert_eq!(&columns::<1>(&scratch.read("s.csv")).concat(), &expected);
        if is_xyz {
            prop_assert_eq!(xyz_times(&scratch.read("t.xyz")), expected);
        } else {
            let rows = columns::<2>(&scratch.read("t.csv"));
            prop_assert!(rows.is_sorted_by(|a, b| a < b), "no cell stands twice in a frame");
            prop_assert_eq!(times(&scratch.read("t.csv")), expected);
        }
    }
}

#[test]
fn a_newborn_cell_names_its_mother_who_was_beside_it() {
    let scratch = living();
    for _ in 0..2 {
        leg(&scratch, 1000, "--every 32s --trajectory t.csv");
    }
    let (table, mut seen, mut births) = (scratch.read("t.csv"), BTreeMap::new(), 0);
    for (line, [time, id, x, y]) in table.lines().skip(1).zip(columns::<4>(&table)) {
        let parent = line.rsplit(',').next().unwrap().parse::<u32>().ok();
        let before = seen.insert(id as u32, (parent, [x, y]));
        assert_eq!(before.map_or(parent, |before| before.0), parent);
        if before.is_none() && time > 0.0 {
            let [u, v] = seen[&parent.unwrap()].1;
            assert!((x - u).hypot(y - v) < 12.0, "{line}");
            births += 1;
        }
        assert_eq!(parent.is_none(), id < 100.0);
    }
    assert!(births > 3);
    // The reader of tables takes the new column for neither a type nor a frame.
    assert!((scratch.output("cells t.csv --frame 2000")).starts_with("x,y,type,frame\n"));
}

#[test]
fn a_leg_that_was_killed_or_is_repeated_leaves_no_frame_twice() {
    let scratch = living();
    leg(&scratch, 1500, FRAMES);
    let state = scratch.read("state.json");
    leg(&scratch, 1500, FRAMES);
    let whole = scratch.files();
    scratch.write("state.json", state);
    scratch.write("t.csv", &whole["t.csv"][..whole["t.csv"].len() - 30]);
    assert!(leg(&scratch, 1500, FRAMES).contains("t.csv goes on from 1500 s"));
    assert_eq!(scratch.files(), whole);
}

#[test]
fn frames_go_on_after_an_edit_a_leg_without_any_or_the_last_death() {
    let scratch = living();
    leg(&scratch, 600, FRAMES);
    let state: Value = scratch.read("state.json").parse().unwrap();
    let events = json!([
        {"at": 1300, "remove": {"shape": "disc", "radius": 1000}},
        {"at": 2000, "add": {"type": 0, "fill": {"shape": "disc", "radius": 0}}},
    ]);
    let edits = json!({"repulsion": 80, "events": events});
    scratch.write("state.json", with(state, edits).to_string());
    leg(&scratch, 700, "");
    leg(&scratch, 1100, FRAMES);
    leg(&scratch, 600, FRAMES);
    let expected = [0.0, 600.0, 1300.0, 1800.0, 2400.0, 3000.0];
    assert_eq!(times(&scratch.read("s.csv")), expected);
    assert_eq!(
        times(&scratch.read("t.csv")),
        [0.0, 600.0, 1300.0, 1800.0, 3000.0]
    );
}

#[test]
fn the_frames_of_another_run_are_neither_continued_nor_lost() {
    let scratch = living();
    leg(&scratch, 600, FRAMES);
    scratch.output("run crystal --until 10min --every 10min --trajectory other.csv");
    scratch.output("run crystal --until 10min --every 10min --trajectory other.xyz");
    let before = scratch.files();
    for frames in [
        "--trajectory other.csv",
        "--trajectory other.xyz --series s.csv",
        "--series t.csv",
    ] {
        let arguments = format!("run state.json --until 1h --every 1min {frames}");
        scratch.refuses(&arguments, "name another file");
        assert_eq!(scratch.files(), before);
    }
    // A leg can have a file of its own, and write it again.
    for _ in 0..2 {
        scratch.output("run state.json --until 10min --every 10min --series own.csv");
        assert_eq!(times(&scratch.read("own.csv")), [600.0, 1200.0]);
    }
}

#[test]
fn a_file_that_one_run_is_writing_is_refused_to_any_other() {
    let scratch = Scratch::new();
    scratch.write("sweep.json", fixture("sweep-v1.json"));
    let long = "run complete-sorting --until 1000d --every 1d --trajectory t.csv --series s.csv";
    let mut first = scratch.command(long).stderr(Stdio::null()).spawn().unwrap();
    while !scratch
        .path("s.csv")
        .metadata()
        .is_ok_and(|data| data.len() > 0)
    {
        assert!(first.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    let begun = scratch.read("s.csv");
    let outcomes = [
        "run crystal --until 1min --every 1min --trajectory t.csv",
        "run crystal --until 1min --every 1min --trajectory new.csv --series ./s.csv",
        "run crystal --until 1min --out t.csv",
        "sweep sweep.json --out s.csv",
    ]
    .map(|arguments| scratch.command(arguments).output().unwrap());
    first.kill().unwrap();
    first.wait().unwrap();
    for output in outcomes {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains("is writing this file"));
    }
    assert!(scratch.read("s.csv").starts_with(&begun) && !scratch.path("new.csv").exists());
    assert_eq!(columns::<2>(&scratch.read("t.csv"))[399], [0.0, 399.0]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_whole_frames_and_the_next_leg_goes_on_with_them() {
    for (name, kilobytes) in [("t.csv", 40), ("t.xyz", 40), ("t.csv", 57), ("t.xyz", 23)] {
        let scratch = Scratch::new();
        let frames = format!("--every 1min --trajectory {name} --series s.csv");
        let arguments = format!("run crystal --until 1h --out state.json {frames}");
        assert_eq!(
            scratch.with_room(kilobytes, &arguments).status.code(),
            Some(1)
        );
        let check = || {
            let text = scratch.read(name);
            let (times, lines) = match name {
                "t.csv" => (times(&text), 1 + 100 * times(&text).len()),
                _ => (xyz_times(&text), 102 * xyz_times(&text).len()),
            };
            assert!(text.ends_with('\n') && text.lines().count() == lines);
            assert!(
                times
                    .iter()
                    .zip(0..)
                    .all(|(&time, k)| time == 60.0 * f64::from(k))
            );
            times.len()
        };
        let whole = check();
        leg(&scratch, 120, &frames);
        assert_eq!(
            [check(), times(&scratch.read("s.csv")).len()],
            [whole + 3; 2]
        );
    }
}
