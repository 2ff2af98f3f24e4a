"""Time to solution: 8 h of 800 sorting cells, from `sorting-800` and from 32 other starts.

Solving a start with SciPy, and tuning LAMMPS for it, take far longer than the race and do not depend on cellsort's
solver. So `tune` keeps their results in `starts/`. A race checks that LAMMPS is still accurate enough with them.
"""

import json
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import truth
from peer import ALLOWED_ERROR, Peer, Run, Tuning
from support import COMMAND, REFERENCE, SITE, WORK, in_wasm, state, table

EIGHT_HOURS = 28_800
REFERENCE_START = "sorting-800"
#: The other starts. They are many, since the step that LAMMPS needs varies widely among them.
SEEDS = [f"seed-{seed}" for seed in range(2, 34)]
TUNINGS, ENDS = Path("benches/starts/tunings.json"), Path("benches/starts/ends.npz")
#: A race goes on until LAMMPS has run this many seconds in all. So the closest races get the most rounds.
LEAST_SECONDS = 4.0
RELEASE_ROUNDS = 3


def race(peer: Peer, tuning: Tuning, seconds: float, repeats: int, site: Path = SITE, rounds: int = 1) -> tuple[Run, dict]:
    """The best run of each program, in at least so many `rounds`. They take turns, so that a busy spell slows both."""
    theirs: list[Run] = []
    ours: list[dict] = []
    while len(theirs) < rounds or sum(run.seconds for run in theirs) < LEAST_SECONDS:
        theirs.append(peer.run(tuning, seconds))
        ours.append(in_wasm(peer.scenario, seconds, repeats, site))
    return min(theirs, key=lambda run: run.seconds), min(ours, key=lambda run: run["seconds"])


def folder_of(start: str) -> Path:
    folder = WORK / f"deck-{start}"
    folder.mkdir(exist_ok=True)
    return folder


def scenario_of(start: str) -> dict:
    if start == REFERENCE_START:
        return json.loads((REFERENCE / f"{start}.json").read_text())
    return state({"seed": int(start.removeprefix("seed-"))}, "0s", folder_of(start))


def peer_of(start: str) -> Peer:
    return Peer(COMMAND, scenario_of(start), folder_of(start))


def reference_end() -> truth.Cells:
    return np.loadtxt(REFERENCE / f"{REFERENCE_START}.at-{EIGHT_HOURS}s.csv", delimiter=",", skiprows=1)


def solve_and_tune(start: str) -> tuple[truth.Cells, Tuning]:
    peer = peer_of(start)
    end = reference_end() if start == REFERENCE_START else truth.solve(peer.scenario, EIGHT_HOURS, WORK)
    return end, peer.tuned_to_reach(end, EIGHT_HOURS)


def tune() -> None:
    """Renews `starts/`, with a start on each core. Single precision holds a position to 2×10⁻⁵ µm."""
    starts = [REFERENCE_START, *SEEDS]
    with ProcessPoolExecutor() as pool:
        found = dict(zip(starts, pool.map(solve_and_tune, starts)))
    np.savez(ENDS, **{start: found[start][0].astype(np.float32) for start in SEEDS})
    lines = (f"  {json.dumps(start)}: {json.dumps(asdict(tuning))}" for start, (_, tuning) in found.items())
    TUNINGS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(f"Wrote {TUNINGS} and {ENDS}.")


class Solved(NamedTuple):
    peer: Peer
    tuning: Tuning
    #: The true cells after 8 h.
    end: truth.Cells
    theirs: Run
    ours: dict

    def errors(self) -> tuple[float, float]:
        """LAMMPS's and cellsort's."""
        ours = np.reshape(self.ours["cells"], (-1, 2))
        return truth.median_error(self.theirs.cells, self.end), truth.median_error(ours, self.end)


@cache
def solved(start: str) -> Solved:
    peer, tuning = peer_of(start), Tuning(**json.loads(TUNINGS.read_text())[start])
    end = reference_end() if start == REFERENCE_START else np.load(ENDS)[start].astype(np.float64)
    result = Solved(peer, tuning, end, *race(peer, tuning, EIGHT_HOURS, 7))
    if result.errors()[0] <= ALLOWED_ERROR:
        return result
    # Another build of LAMMPS rounds differently, which can send it along another path.
    tuning = peer.tuned_to_reach(end, EIGHT_HOURS)
    return Solved(peer, tuning, end, *race(peer, tuning, EIGHT_HOURS, 7))


def outcome(start: str) -> list[float]:
    """The columns of a table of times to solution."""
    result = solved(start)
    (their_error, our_error), theirs, ours = result.errors(), result.theirs.seconds, result.ours["seconds"]
    return [result.tuning.step, their_error, theirs, our_error, ours, theirs / ours]


OUTCOME_HEADER = "LAMMPS step | Error | Time | cellsort error | Time | Ratio"
OUTCOME_ROW = "{} | {:g} s | {:.3f} µm | {:.2f} s | {:.3f} µm | {:.3f} s | {:.1f}×"
SUMMARIES = {"Least": np.min, "Median": np.median, "Greatest": np.max}


def solution() -> None:
    table("Time to solution", f"Start | {OUTCOME_HEADER}", [OUTCOME_ROW.format(REFERENCE_START, *outcome(REFERENCE_START))])


def seeds() -> None:
    rows = (OUTCOME_ROW.format(start, *outcome(start)) for start in SEEDS)
    table("Time to solution from other starts", f"Start | {OUTCOME_HEADER}", rows)
    outcomes = [outcome(start) for start in SEEDS]
    rows = (OUTCOME_ROW.format(name, *summary(outcomes, axis=0)) for name, summary in SUMMARIES.items())
    table("The same, with each column summed up on its own", f"Over the seeds | {OUTCOME_HEADER}", rows)


def equal_error() -> None:
    """Rough, from one untuned run for each start. Where LAMMPS is the more accurate, it is the plain ratio."""

    def ratio(start: str) -> float:
        result = solved(start)
        their_error, our_error = result.errors()
        longer = None
        if our_error < their_error:
            longer = result.peer.time_short_of(our_error, result.tuning, result.end, EIGHT_HOURS)
        return (longer or result.theirs.seconds) / result.ours["seconds"]

    ratios = [ratio(start) for start in SEEDS]
    row = [ratio(REFERENCE_START), *(summary(ratios) for summary in SUMMARIES.values())]
    header = " | ".join([REFERENCE_START, *SUMMARIES])
    table("Ratio at cellsort's error", header, [" | ".join(f"{value:,.0f}×" for value in row)])


def release() -> None:
    """This build and another take turns, so that a change of speed between releases shows."""
    sites = (Path(os.environ["CELLSORT_OTHER"]), SITE)

    def row(start: str) -> str:
        scenario = scenario_of(start)
        rounds = [[in_wasm(scenario, EIGHT_HOURS, 25, site)["seconds"] for site in sites] for _ in range(RELEASE_ROUNDS)]
        other, ours = np.min(rounds, axis=0)
        return f"{start} | {other:.4f} s | {ours:.4f} s | {other / ours:.2f}"

    header = "Start | The other build | This one | Times as fast"
    table("Time to solution without noise", header, map(row, [REFERENCE_START, *SEEDS[:4]]))
