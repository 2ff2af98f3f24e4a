"""Time to solution: 8 h of 800 sorting cells, from `sorting-800`, from 32 other starts, and from five in space.

Solving a start with SciPy, and tuning LAMMPS for it, take far longer than the race and do not depend on cellsort's
solver. So `tune` keeps their results in `starts/`. A race checks that LAMMPS is still accurate enough with them.
"""

import json
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import truth
from peer import ALLOWED_ERROR, STEPS, Peer, Run, Tuning
from support import COMMAND, REFERENCE, RELEASE_HEADER, SITE, STARTS, WORK, in_wasm, ratio_row, state, table, write_lines

EIGHT_HOURS = 28_800
REFERENCE_START = "sorting-800"
#: The other starts. They are many, since the step that LAMMPS needs varies widely among them.
SEEDS = [f"seed-{seed}" for seed in range(2, 34)]
BALLS = [f"ball-{seed}" for seed in range(1, 6)]
#: The forces of the reference `ball-400`, and its radius of 102 µm scaled to twice the cells.
SCATTERED_BALL = {
    "dimensions": 3,
    "reach": 40,
    "adhesion": [[3.4, 0.8], [0.8, 3.4]],
    "start": {"shape": "disc", "radius": 129, "min_gap": 20},
}
#: A ball is chaotic: after 8 h, SciPy's own solutions at two tolerances lie microns apart. So its runs are timed to
#: 8 h, but judged at 2 h. That favours LAMMPS, which a later time would hold to shorter steps.
BALL_JUDGED_AT = 7200
TUNINGS, ENDS, BALL_ENDS = (STARTS / name for name in ("tunings.json", "ends.npz", "ball-ends.npz"))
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
    fields = SCATTERED_BALL if start in BALLS else {}
    return state(fields | {"seed": int(start.split("-")[1])}, "0s", folder_of(start))


def judged_at(start: str) -> float:
    return BALL_JUDGED_AT if start in BALLS else EIGHT_HOURS


def peer_of(start: str) -> Peer:
    return Peer(COMMAND, scenario_of(start), folder_of(start))


def reference_end() -> truth.Cells:
    return np.loadtxt(REFERENCE / f"{REFERENCE_START}.at-{EIGHT_HOURS}s.csv", delimiter=",", skiprows=1)


def solve_and_tune(start: str) -> tuple[truth.Cells, Tuning]:
    peer = peer_of(start)
    end = reference_end() if start == REFERENCE_START else truth.solve(peer.scenario, judged_at(start), WORK)
    if start not in BALLS:
        return end, peer.tuned_to_reach(end, EIGHT_HOURS)
    # If no step is short enough, the shortest gives a lower bound on LAMMPS's time. So do the quickest choices.
    tuning = peer.longest_step(end, BALL_JUDGED_AT) or Tuning(STEPS[-1])
    return end, peer.fastest(tuning, 2000 * tuning.step)


def renew(starts: list[str], ends: Path) -> None:
    """With a start on each core. Single precision holds a position to 2×10⁻⁵ µm."""
    with ProcessPoolExecutor() as pool:
        found = dict(zip(starts, pool.map(solve_and_tune, starts)))
    np.savez(ends, **{start: end.astype(np.float32) for start, (end, _) in found.items() if start != REFERENCE_START})
    tunings = json.loads(TUNINGS.read_text()) | {start: asdict(tuning) for start, (_, tuning) in found.items()}
    write_lines(TUNINGS, tunings)
    print(f"Wrote {TUNINGS} and {ends}.")


def tune() -> None:
    renew([REFERENCE_START, *SEEDS], ENDS)


def tune_ball_solution() -> None:
    renew(BALLS, BALL_ENDS)


class Solved(NamedTuple):
    peer: Peer
    tuning: Tuning
    #: The true cells when the runs are judged. Those of the two runs are of that time too.
    end: truth.Cells
    theirs: Run
    ours: dict

    def errors(self) -> tuple[float, float]:
        """LAMMPS's and cellsort's."""
        ours = np.reshape(self.ours["cells"], self.end.shape)
        return truth.median_error(self.theirs.cells, self.end), truth.median_error(ours, self.end)


@cache
def solved(start: str) -> Solved:
    peer, tuning = peer_of(start), Tuning(**json.loads(TUNINGS.read_text())[start])
    end = reference_end() if start == REFERENCE_START else np.load(BALL_ENDS if start in BALLS else ENDS)[start].astype(np.float64)
    judged = judged_at(start)

    def raced(tuning: Tuning) -> Solved:
        theirs, ours = race(peer, tuning, EIGHT_HOURS, 7)
        if judged < EIGHT_HOURS:
            theirs = replace(theirs, cells=peer.run(tuning, judged).cells)
            ours["cells"] = in_wasm(peer.scenario, judged, 1)["cells"]
        return Solved(peer, tuning, end, theirs, ours)

    result = raced(tuning)
    if start in BALLS or result.errors()[0] <= ALLOWED_ERROR:
        return result
    # Another build of LAMMPS rounds differently, which can send it along another path.
    return raced(peer.tuned_to_reach(end, EIGHT_HOURS))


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


def over_seeds(title: str, starts: list[str]) -> None:
    table(title, f"Start | {OUTCOME_HEADER}", (OUTCOME_ROW.format(start, *outcome(start)) for start in starts))
    outcomes = [outcome(start) for start in starts]
    rows = (OUTCOME_ROW.format(name, *summary(outcomes, axis=0)) for name, summary in SUMMARIES.items())
    table("The same, with each column summed up on its own", f"Over the seeds | {OUTCOME_HEADER}", rows)


def seeds() -> None:
    over_seeds("Time to solution from other starts", SEEDS)


def ball_solution() -> None:
    over_seeds("8 h in space, with the errors at 2 h", BALLS)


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

    def times(start: str) -> truth.Cells:
        scenario = scenario_of(start)
        return np.min([[in_wasm(scenario, EIGHT_HOURS, 25, site)["seconds"] for site in sites] for _ in range(RELEASE_ROUNDS)], axis=0)

    row = ratio_row([times(start) for start in [REFERENCE_START, *SEEDS[:4]]])
    table("8 h of 800 sorting cells without noise", RELEASE_HEADER, [row])
