//! `cellsort sweep`.

use std::{fs, process::Stdio, thread, time::Duration};

use serde_json::json;

use crate::{
    common::run,
    support::{Scratch, fixture, scenario},
};

/// A folder with the sweep of version 1, and its whole table.
fn swept() -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("sweep.json", fixture("sweep-v1.json"));
    scratch.output("sweep sweep.json --out whole.csv");
    let whole = scratch.read("whole.csv");
    (scratch, whole)
}

#[test]
fn a_row_is_the_run_that_it_names_or_its_error() {
    let (_, whole) = swept();
    let rows: Vec<_> = csv::Reader::from_reader(whole.as_bytes())
        .records()
        .map(Result::unwrap)
        .collect();
    assert!(whole.starts_with("run,s,adhesion[0][1],seed,time,d_min,d_max,energy,"));
    assert_eq!(rows.len(), 12);

    let expected = run(
        &scenario(json!({
            "types": [{"name": "light", "count": 40}, {"name": "dark", "count": 40}], "adhesion": [[2.5, 1.5], [1.5, 2.5]],
            "start": {"shape": "disc", "radius": 140, "min_gap": 20}, "seed": 0,
        })),
        7200.0,
    );
    assert_eq!(
        rows[2].iter().take(5).collect::<Vec<_>>(),
        ["2", "1", "1.5", "0", "7200"]
    );
    assert_eq!(rows[2][7].parse(), Ok(expected.summary().energy));
    let column = |name| whole.split(',').position(|found| found == name).unwrap();
    assert_eq!(
        rows[2][column("clusters[1]")].parse(),
        Ok(expected.summary().clusters[1])
    );
    assert_eq!(
        (&rows[2][column("error")], &rows[6][column("error")]),
        ("", "`s`: must be above 0 and at most 2, but is 3")
    );
}

#[test]
fn the_shards_joined_equal_the_whole() {
    let (scratch, whole) = swept();
    let joined: String = (1..=5)
        .map(|i| scratch.output(&format!("sweep sweep.json --shard {i}/5")))
        .collect();
    let mut rows: Vec<_> = joined
        .lines()
        .filter(|row| !row.starts_with("run,"))
        .collect();
    rows.sort_by_key(|row| row.split(',').next().unwrap().parse::<u32>().unwrap());
    assert_eq!(rows, whole.lines().skip(1).collect::<Vec<_>>());

    scratch.write("joined.csv", joined);
    scratch.output("sweep sweep.json --out joined.csv");
    assert_eq!(scratch.read("joined.csv"), whole);
}

#[test]
fn a_table_cut_at_any_place_is_resumed() {
    let (scratch, whole) = swept();
    for length in (0..whole.len()).step_by(97) {
        scratch.write("cut.csv", &whole[..length]);
        scratch.output("sweep sweep.json --out cut.csv");
        assert_eq!(scratch.read("cut.csv"), whole, "cut at {length}");
    }
}

#[test]
fn a_shard_cut_at_any_place_is_resumed_when_joined() {
    let scratch = Scratch::with_cases();
    scratch.output("sweep joined-sweep.json --out whole.csv");
    let (whole, joined) = (
        scratch.read("whole.csv"),
        scratch.read("joined-after-cut-shard.csv"),
    );
    let [first, second] =
        [1, 2].map(|i| scratch.output(&format!("sweep joined-sweep.json --shard {i}/2")));
    let second_rows = second.split_once('\n').unwrap().1;
    // Shards of the first release keep its columns.
    let narrow = |row: &str| {
        let fields: Vec<_> = row.split(',').collect();
        [&fields[..11], &fields[fields.len() - 2..]]
            .concat()
            .join(",")
            + "\n"
    };
    for table in [
        joined.clone(),
        format!("\u{feff}{joined}\n"),
        format!("{}\0\0", joined.replace('\n', "\r\n")),
    ] {
        scratch.write("joined.csv", &table);
        scratch.output("sweep joined-sweep.json --out joined.csv");
        assert_eq!(
            scratch.read("joined.csv"),
            whole.lines().map(narrow).collect::<String>()
        );
    }
    // Joined to a later shard, their rows have no values for the later measures.
    scratch.write(
        "both.csv",
        first.lines().map(narrow).collect::<String>() + &second,
    );
    scratch.output("sweep joined-sweep.json --out both.csv");
    for (k, (row, expected)) in scratch
        .read("both.csv")
        .lines()
        .zip(whole.lines())
        .enumerate()
    {
        assert_eq!(
            (narrow(row), row.split(',').count()),
            (narrow(expected), expected.split(',').count())
        );
        assert_eq!(row == expected, k % 2 == 0, "{row}");
    }

    let header = first.lines().next().unwrap();
    let mut tables = vec![format!("{header}\n0{second_rows}")];
    for cut in (0..first.len()).step_by(11).map(|length| &first[..length]) {
        tables.extend([format!("{cut}{second}"), format!("{cut}\n\u{feff}{second}")]);
        // As `tail -n +2` joins them.
        tables.extend(cut.contains('\n').then(|| format!("{cut}{second_rows}")));
    }
    for table in tables {
        scratch.write("joined.csv", &table);
        scratch.output("sweep joined-sweep.json --out joined.csv");
        assert_eq!(scratch.read("joined.csv"), whole, "{table}");
    }

    // A column of the user's own is not thrown away.
    let annotated: String = whole.lines().map(|line| format!("1,{line}\n")).collect();
    scratch.write("annotated.csv", annotated.replacen('1', "mine", 1));
    scratch.refuses(
        "sweep joined-sweep.json --out annotated.csv",
        "line 1 is not from this sweep",
    );
}

#[test]
fn counts_are_rounded_and_a_sweep_without_one_good_run_fails() {
    let scratch = Scratch::with_cases();
    // The first release failed on the counts with a fraction.
    scratch.write("rows.csv", fixture("sweep-count-v1.csv"));
    scratch.output("sweep sweep-count.json --out rows.csv");
    let rows = scratch.read("rows.csv");
    let counts: Vec<_> = rows
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(1).unwrap())
        .collect();
    assert!(
        counts == ["10", "13", "17", "20"] && !rows.contains('`'),
        "{rows}"
    );
    scratch.refuses(
        "sweep sweep-all-fail.json --out failed.csv",
        "every run failed",
    );
}

#[test]
fn a_killed_sweep_is_resumed_with_nothing_lost_or_doubled() {
    let scratch = Scratch::new();
    let sweep = json!({"version": 1, "base": "sorting", "until": "1h", "seeds": (0..24).collect::<Vec<_>>()});
    scratch.write("sweep.json", sweep.to_string());
    let lines =
        || fs::read_to_string(scratch.path("killed.csv")).map_or(0, |table| table.lines().count());
    let lines_at_the_kill = || {
        scratch.write("killed.csv", "");
        let mut child = scratch
            .command("sweep sweep.json --out killed.csv")
            .env("RAYON_NUM_THREADS", "1")
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while lines() < 3 && child.try_wait().unwrap().is_none() {
            thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        lines()
    };
    // A sweep may end before this thread gets its turn. One that holds its rows back always does.
    let left = (0..50)
        .map(|_| lines_at_the_kill())
        .find(|&left| left != 25);
    assert!(matches!(left, Some(3..25)), "{left:?}");

    assert!(
        scratch
            .outputs("sweep sweep.json --out killed.csv")
            .1
            .contains("resuming")
    );
    scratch.output("sweep sweep.json --out whole.csv");
    assert_eq!(scratch.read("killed.csv"), scratch.read("whole.csv"));
}

#[test]
fn a_stored_table_of_version_1_is_resumed_with_its_rows_kept() {
    let (scratch, _) = swept();
    let stored = fixture("sweep-v1.unfinished.csv");
    scratch.write("stored.csv", &stored);
    scratch.output("sweep sweep.json --out stored.csv");
    assert!(scratch.read("stored.csv").starts_with(&stored));
    assert_eq!(scratch.read("stored.csv").lines().count(), 13);
}

/// A table of one axis and one type as 0.1 wrote it, had every run settled after 1 s.
fn as_of_the_first_release(table: &str) -> String {
    let row = |(k, line): (usize, &str)| {
        let mut fields: Vec<_> = line.split(',').collect();
        fields.drain(11..fields.len() - 2);
        if k > 0 {
            (fields[3], fields[8]) = ("1", "true");
        }
        fields.join(",") + "\n"
    };
    table.lines().enumerate().map(row).collect()
}

#[test]
fn rows_that_the_first_release_called_settled_are_done_again_and_only_once() {
    for until in ["equilibrium", "1min"] {
        let scratch = Scratch::new();
        let sweep = fixture("release-0.2/command/settling.json").replace("equilibrium", until);
        scratch.write("sweep.json", sweep);
        scratch.output("sweep sweep.json --out whole.csv");
        let whole = scratch.read("whole.csv");
        let old = as_of_the_first_release(&scratch.output("sweep sweep.json --shard 1/2"));
        let newer = scratch.output("sweep sweep.json --shard 2/2");
        // As 0.2 joined them, with empty fields.
        let blanks = ",".repeat(whole.lines().next().unwrap().split(',').count() - 11);
        let widened = old
            .split_once('\n')
            .unwrap()
            .1
            .replace(",,s", &format!("{blanks}s"));
        for table in [old.clone(), old.clone() + &newer, newer.clone() + &widened] {
            scratch.write("old.csv", table);
            for is_first in [true, false] {
                let log = scratch.outputs("sweep sweep.json --out old.csv").1;
                assert_eq!(log.contains("2 rows were judged"), is_first, "{log}");
                assert_eq!(scratch.read("old.csv"), whole);
            }
        }
    }
}

#[test]
fn a_row_that_the_first_release_did_not_call_settled_is_kept_unless_it_is() {
    let scratch = Scratch::new();
    // Under the strongest adhesion the cells settle within 11 minutes, and under the weakest they hardly move.
    let sweep = fixture("release-0.2/command/settling.json").replace("equilibrium", "11min");
    scratch.write("sweep.json", sweep);
    let old = as_of_the_first_release(&scratch.output("sweep sweep.json --shard 1/2"));
    let old = old.replace("true", "false");
    scratch.write("old.csv", &old);
    scratch.output("sweep sweep.json --out old.csv");
    let new = scratch.read("old.csv");
    let rows: Vec<_> = new.lines().collect();
    assert!(old.contains(rows[1]) && rows[3].starts_with("2,2,1,660,") && rows[3].contains("true"));
}

#[test]
fn a_table_from_before_the_latest_measures_keeps_its_columns() {
    let (scratch, whole) = swept();
    let names: Vec<_> = whole.lines().next().unwrap().split(',').collect();
    let [first, end] =
        ["coverage", "error"].map(|name| names.iter().position(|it| *it == name).unwrap());
    let narrowed = |line: &str| {
        let mut fields: Vec<_> = line.split(',').collect();
        fields.drain(first..end);
        fields.join(",") + "\n"
    };
    let old: Vec<_> = whole.lines().map(narrowed).collect();
    scratch.write("old.csv", old[..5].concat());
    assert!(
        scratch
            .outputs("sweep sweep.json --out old.csv")
            .1
            .contains("holds 4 rows")
    );
    assert_eq!(scratch.read("old.csv"), old.concat());

    // Joined to later rows, its own get empty fields.
    scratch.write("joined.csv", old[..2].concat() + &whole);
    scratch.output("sweep sweep.json --out joined.csv");
    let joined = scratch.read("joined.csv");
    assert!(
        joined
            .lines()
            .nth(1)
            .unwrap()
            .contains(&",".repeat(end - first + 2))
    );
    assert!(joined.lines().skip(2).eq(whole.lines().skip(2)));
}

#[test]
fn another_file_is_never_taken_for_the_table() {
    let (scratch, whole) = swept();
    scratch.write("other.json", fixture("sweep-v1.json").replace("2h", "3h"));
    scratch.write("notes.txt", "my notes");
    scratch.refuses(
        "sweep other.json --out whole.csv",
        "line 2 is not from this sweep",
    );
    scratch.refuses(
        "sweep sweep.json --out notes.txt",
        "line 1 is not from this sweep",
    );
    assert_eq!(
        (scratch.read("whole.csv"), scratch.read("notes.txt")),
        (whole, "my notes".into())
    );

    scratch.write("later.json", r#"{"version": 2, "grid": []}"#);
    scratch.refuses("sweep later.json", "version 2 is newer");
    scratch.refuses("sweep sweep.json --shard 0/2", "from 1 to N");
}
