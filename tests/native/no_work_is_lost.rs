//! No command loses a file or a run, and a long one says how it is doing.

#![cfg(unix)]

use std::{
    fs,
    io::{BufRead, BufReader, Read},
    os::unix::fs::{PermissionsExt, symlink},
    process::{Command, Output, Stdio},
};

use cellsort::Scenario;
use serde_json::{Value, json};

use crate::{
    common::{columns, run},
    support::{Scratch, fixture},
};

const DECK: [&str; 4] = ["cells.data", "in.lammps", "kernel.table", "scenario.json"];

/// A small colony as `colony.csv`.
fn with_colony() -> Scratch {
    let scratch = Scratch::new();
    scratch.output("run crystal --until 1h --out colony.csv");
    scratch
}

#[test]
fn a_failed_write_leaves_the_old_files_and_still_gives_the_result() {
    let scratch = with_colony();
    scratch.output("lammps sorting --until 1min --out .");
    scratch.output("figures kernels --out .");
    let sweep = json!({"version": 1, "base": "crystal", "until": "0s", "seeds": (0..40).collect::<Vec<_>>()});
    scratch.write("sweep.json", sweep.to_string());
    scratch.output("sweep sweep.json --out sweep.csv");
    scratch.write("mine.csv", "mine");
    scratch.write("mine.svg", "mine");
    let before = scratch.files();
    for (arguments, result) in [
        ("run sorting --until 1min --out mine.csv", "\"time\": 60.0"),
        (
            "fit colony.csv --diameter 20 --figure mine.svg",
            "\"ratio\"",
        ),
        ("lammps mixing --until 1min --out .", ""),
        ("figures kernels --out .", ""),
        ("sweep sweep.json --out sweep.csv", ""),
    ] {
        let Output {
            status,
            stdout,
            stderr,
        } = scratch.with_room(1, arguments);
        assert_eq!(
            status.code(),
            Some(1),
            "{arguments}: {}",
            String::from_utf8_lossy(&stderr)
        );
        assert!(
            String::from_utf8_lossy(&stdout).contains(result),
            "{arguments}"
        );
        assert!(scratch.files() == before, "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn cells_that_cannot_be_written_are_saved_elsewhere() {
    let scratch = Scratch::new();
    let output = scratch
        .command("run crystal --until 1min --out /dev/full")
        .env("TMPDIR", scratch.path(""))
        .output()
        .unwrap();
    let (name, state) = scratch.files().pop_first().unwrap();
    assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(&name));
    assert_eq!(
        Scenario::from_json(&state),
        Ok(run(&Scenario::preset("crystal").unwrap(), 60.0).state())
    );
}

#[test]
fn a_file_is_replaced_through_its_link_and_keeps_its_permissions() {
    let scratch = Scratch::new();
    scratch.output("run crystal --until 0s --out state.json");
    fs::set_permissions(
        scratch.path("state.json"),
        fs::Permissions::from_mode(0o640),
    )
    .unwrap();
    symlink("state.json", scratch.path("link.json")).unwrap();
    scratch.output("run link.json --until 1min --out link.json");
    assert!(scratch.path("link.json").is_symlink());
    assert_eq!(
        fs::metadata(scratch.path("state.json"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
    assert_eq!(
        Scenario::from_json(&scratch.read("state.json")),
        Ok(run(&Scenario::preset("crystal").unwrap(), 60.0).state())
    );
}

#[test]
fn a_dash_is_standard_output() {
    let scratch = with_colony();
    let (cells, summary) = scratch.outputs("run crystal --until 1h --out -");
    assert!(cells == scratch.read("colony.csv") && summary.contains("\"time\": 3600.0"));
    assert_eq!(columns::<2>(&cells).len(), 100);
    assert!(
        scratch
            .output("fit colony.csv --diameter 20 --figure -")
            .starts_with("<svg")
    );
    assert!(
        Scenario::from_json(&scratch.output("fit colony.csv --diameter 20 --scenario-out -"))
            .is_ok()
    );
    scratch.write("sweep.json", fixture("sweep-v1.json"));
    assert_eq!(
        scratch.output("sweep sweep.json --out -").lines().count(),
        13
    );
    scratch.refuses("lammps sorting --until 1h --out -", "give `--out` a folder");
    scratch.refuses("figures --out -", "give `--out` a folder");
    assert!(!scratch.path("-").exists());
}

#[test]
fn two_flags_cannot_name_one_file() {
    let scratch = with_colony();
    fs::create_dir(scratch.path("sub")).unwrap();
    symlink("new", scratch.path("link")).unwrap();
    for [figure, scenario] in [
        ["new", "new"],
        ["new", "sub/../new"],
        ["link", "./new"],
        ["-", "-"],
    ] {
        scratch.refuses(
            &format!("fit colony.csv --diameter 20 --figure {figure} --scenario-out {scenario}"),
            "the same file",
        );
    }
}

#[test]
fn a_deck_or_a_figure_replaces_only_its_like() {
    let deck = "lammps sorting --until 1min --out .";
    let mine = DECK
        .map(|name| (name, deck))
        .into_iter()
        .chain(["kernels.csv", "kernels.svg"].map(|name| (name, "figures kernels --out .")));
    for (name, arguments) in mine {
        let scratch = Scratch::new();
        scratch.write(name, "{}");
        scratch.refuses(arguments, "would be replaced");
        assert_eq!(scratch.files(), [(name.into(), "{}".into())].into());
    }

    // A deck of the first release, then our own; but not once its scenario has been changed.
    let scratch = Scratch::new();
    DECK.iter()
        .for_each(|name| scratch.write(name, fixture(&format!("deck-v1/{name}"))));
    scratch.output(deck);
    scratch.output("lammps scenario.json --until 2min --out .");
    scratch.output("lammps mixing --until 1min --out .");
    scratch.output("run crystal --until 1h --out scenario.json");
    scratch.refuses(
        deck,
        "scenario.json: this file was not written by this command",
    );
    // The user's file may be the input, and is still theirs afterwards.
    scratch.output("lammps scenario.json --until 1min --out .");
    scratch.refuses(deck, "would be replaced");
}

/// Sends `signal` to a command once it has logged a line with `words`. Returns how it ended.
fn interrupted(
    scratch: &Scratch,
    arguments: &str,
    words: &str,
    signal: &str,
) -> (Option<i32>, String, String) {
    let mut command = scratch.command(arguments);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut reader, mut log) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    while !log.contains(words) {
        assert!(reader.read_line(&mut log).unwrap() > 0, "{log}");
    }
    assert!(
        Command::new("bash")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    reader.read_to_string(&mut log).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        log,
    )
}

#[test]
fn a_signal_saves_the_last_state() {
    for (signal, out, status) in [
        ("TERM", "--out end.json", 143),
        ("INT", "", 130),
        ("INT", "--out /dev/null", 130),
    ] {
        let scratch = Scratch::new();
        let (code, summary, log) = interrupted(
            &scratch,
            &format!("run complete-sorting --until 1000d {out}"),
            " left",
            signal,
        );
        let (name, state) = scratch.files().pop_first().unwrap();
        assert_eq!(code, Some(status));
        assert!(
            log.contains(" h of 24000 h\n")
                && log.contains("interrupted at")
                && log.contains(&name),
            "{log}"
        );
        let time = serde_json::from_str::<Value>(&summary).unwrap()["time"]
            .as_f64()
            .unwrap();
        assert_eq!(
            Scenario::from_json(&state),
            Ok(run(&Scenario::preset("complete-sorting").unwrap(), time).state())
        );
    }
}

#[test]
fn a_run_of_days_says_so_before_any_progress() {
    let scratch = Scratch::new();
    for (scenario, cause) in [
        (json!({"noise": 1e6}), "the `noise`"),
        (json!({"mass": 1000, "repulsion": 1e6}), "the `mass`"),
    ] {
        scratch.write("slow.json", scenario.to_string());
        let (.., log) = interrupted(
            &scratch,
            "run slow.json --until 8h --out end.csv",
            "\n",
            "TERM",
        );
        let first = log.lines().next().unwrap();
        assert!(
            first.starts_with("warning: this run will take about") && first.ends_with(cause),
            "{log}"
        );
    }
}

#[test]
fn a_cycle_that_was_typed_in_hours_is_named_at_once() {
    let scratch = Scratch::with_cases();
    let base = scratch.read("cycle-in-hours.json");
    let sweep = format!(r#"{{"version": 1, "until": "1d", "base": {base}}}"#);
    scratch.write("sweep.json", sweep);
    for arguments in ["run cycle-in-hours.json --until 1d", "sweep sweep.json"] {
        let (.., log) = interrupted(&scratch, arguments, "\n", "TERM");
        let first = log.lines().next().unwrap();
        // 20 cells double 16.6 times, once in 24 s.
        for words in [
            "in seconds",
            "write 86400",
            "limit of 2000000 after about 6.6 simulated minutes",
        ] {
            assert!(first.contains(words), "{log}");
        }
    }
}

#[test]
fn a_sweep_shows_life_within_a_run_and_keeps_its_rows_at_a_signal() {
    let scratch = Scratch::new();
    let axes = json!([{"field": "noise", "values": [-1, 1e6]}]);
    scratch.write(
        "sweep.json",
        json!({"version": 1, "base": "sorting", "until": "8h", "axes": axes}).to_string(),
    );
    let (code, _, log) = interrupted(
        &scratch,
        "sweep sweep.json --out rows.csv",
        "1 of 2 runs, run 1 at",
        "TERM",
    );
    assert!(
        code == Some(143)
            && log.contains("run 1 will take")
            && log.contains("the same command resumes"),
        "{log}"
    );
    assert_eq!(scratch.read("rows.csv").lines().count(), 2);
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_terminal_saves_the_run_but_does_not_end_one_under_nohup() {
    // The first signal must end the run, or be ignored so that the second does.
    for (launcher, status) in [("env --default-signal=HUP", 129), ("nohup", 143)] {
        let scratch = Scratch::new();
        let script = format!(
            "{launcher} '{}' run complete-sorting --until 1000d --out end.json > /dev/null 2> log &
             until grep -qs left log; do sleep 0.02; done
             kill -HUP $!
             until grep -q interrupted log || [ $(grep -c left log) -gt 1 ]; do sleep 0.02; done
             grep -q interrupted log || kill -TERM $!
             wait $!",
            env!("CARGO_BIN_EXE_cellsort")
        );
        let shell = Command::new("bash")
            .args(["-c", &script])
            .current_dir(scratch.path(""))
            .status();
        assert_eq!(
            shell.unwrap().code(),
            Some(status),
            "{}",
            scratch.read("log")
        );
        assert!(Scenario::from_json(&scratch.read("end.json")).is_ok());
    }
}

/// SLURM kills what is left of a job once its batch shell has gone.
#[test]
fn in_each_slurm_script_of_the_docs_the_command_takes_the_place_of_the_shell() {
    let scratch = Scratch::new();
    // The stand-in is a shell, which runs the script that its subcommand names, and so tells its process.
    symlink("/bin/sh", scratch.path("cellsort")).unwrap();
    scratch.write("run", "echo $$");
    scratch.write("sweep", "echo $$");
    let page = include_str!("../../docs/cluster.md");
    let blocks = page.split("```sh\n").filter_map(|it| it.split_once("```"));
    let scripts: Vec<_> = blocks.filter(|it| it.0.contains("#SBATCH")).collect();
    assert_eq!(scripts.len(), 2);
    for (script, _) in scripts {
        scratch.write("job.sh", script);
        let mut shell = Command::new("/bin/sh");
        shell.arg("job.sh").env("PATH", scratch.path(""));
        shell.current_dir(scratch.path("")).stdout(Stdio::piped());
        let job = shell.spawn().unwrap();
        let id = job.id().to_string();
        let printed = String::from_utf8(job.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(printed.lines().last(), Some(&*id));
    }
}
