//! Sweeps that give a time series for each run.

use serde_json::json;

use crate::{
    common::columns,
    support::{Scratch, with},
};

fn swept(fields: serde_json::Value) -> (Scratch, String) {
    let scratch = Scratch::new();
    let sweep = json!({
        "version": 1, "base": "crystal", "until": "25min", "every": "10min",
        "axes": [{"field": "s", "values": [1, 3]}], "seeds": [4, 5],
    });
    scratch.write("sweep.json", with(sweep, fields).to_string());
    scratch.output("sweep sweep.json --out whole.csv");
    let whole = scratch.read("whole.csv");
    (scratch, whole)
}

#[test]
fn the_rows_of_a_run_are_the_series_of_that_seed() {
    for until in ["25min", "equilibrium"] {
        let (scratch, whole) = swept(json!({"until": until}));
        assert!(whole.starts_with("run,s,seed,frame,frames,time,d_min,"));
        let arguments = format!("run crystal --seed 5 --until {until} --every 10min --series -");
        let series = scratch.output(&arguments);
        let rows: Vec<_> = whole.lines().filter(|row| row.starts_with("1,")).collect();
        assert_eq!(rows.len() + 1, series.lines().count());
        for (k, (row, frame)) in rows.iter().zip(series.lines().skip(1)).enumerate() {
            let row = row.replace(concat!(",", env!("CARGO_PKG_VERSION")), "");
            assert!(row.starts_with(&format!("1,1,5,{k},{},{frame},", rows.len())));
        }
        let last = whole.lines().last().unwrap();
        assert!(last.starts_with("3,3,5,0,1,,") && last.contains("at most 2"));
    }
}

#[test]
fn a_run_that_lacks_any_of_its_rows_is_done_again() {
    let (scratch, whole) = swept(json!({}));
    let lines: Vec<_> = whole.split_inclusive('\n').collect();
    let cut = (0..whole.len()).step_by(211).map(|end| whole[..end].into());
    let holed = (1..lines.len()).map(|k| [&lines[..k], &lines[k + 1..]].concat().concat());
    let shards = [2, 1, 2].map(|i| scratch.output(&format!("sweep sweep.json --shard {i}/2")));
    for table in cut.chain(holed).chain([shards.concat()]) {
        scratch.write("part.csv", &table);
        scratch.output("sweep sweep.json --out part.csv");
        assert_eq!(scratch.read("part.csv"), whole, "{table}");
    }
    let sweep = scratch.read("sweep.json");
    scratch.write("other.json", sweep.replace("10min", "5min"));
    scratch.refuses("sweep other.json --out whole.csv", "not from this sweep");
    for (every, message) in [("0s", "from 0.001 s"), ("10", "its unit"), ("0.001s", "")] {
        let long = sweep.replace("10min", every).replace("25min", "9h");
        scratch.write("bad.json", long);
        scratch.refuses("sweep bad.json", "`every`: ");
        scratch.refuses("sweep bad.json", message);
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_whole_runs() {
    let fields = json!({"axes": [], "seeds": (0..20).collect::<Vec<_>>()});
    let (scratch, whole) = swept(fields);
    let output = scratch.with_room(4, "sweep sweep.json --out part.csv");
    let part = scratch.read("part.csv");
    assert_eq!(output.status.code(), Some(1));
    assert!(
        part.lines()
            .all(|line| whole.contains(&format!("{line}\n")))
    );
    let rows = columns::<1>(&part).len();
    assert!(rows > 0 && rows.is_multiple_of(4), "{rows}");
}
