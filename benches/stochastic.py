"""The parts of the benchmark on noise and behaviours. A figure is the median of five seeds, unless it says otherwise."""

import json
import os
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

import truth
from peer import Peer, Tuning
from support import COMMAND, SITE, WORK, in_wasm, output, state, table

SEEDS = range(1, 6)
HOUR = 3600
CELLS, SECONDS = 3000, 2 * HOUR
#: The programs take turns so many times, and each one's best run counts.
ROUNDS = 3
#: LAMMPS's step in the race, in the check of that race, and for the statistics, in seconds.
LONG_STEP, CHECK_STEP, SHORT_STEP = 8.0, 2.0, 0.25
STATISTICS = ("lower quartile", "median", "upper quartile", "energy", "unlike contacts")


def stirred(cells: int, seed: int) -> dict:
    """The tissue of `complete-sorting`, at any size."""
    return {
        "types": [{"name": name, "count": cells // 2} for name in ("light", "dark")],
        "adhesion": [[2.2, 1.2], [1.2, 2.2]],
        "mass": 0.0018,
        "noise": 0.07,
        "start": {"shape": "lattice", "spacing": 21},
        "seed": seed,
    }


def lively(seed: int, cells: int = CELLS) -> dict:
    """Every cell crawls and answers two cues, in a dish whose wall the rim touches from the start."""
    scenario = stirred(cells, seed)
    behaviours = {"taxis": {"food": 0.8, "scent": 0.8}, "motility": {"speed": 0.01, "persistence": 900}}
    return scenario | {
        "types": [kind | behaviours for kind in scenario["types"]],
        "cues": [{"name": "food", "shape": "ramp", "gradient": [0.002, 0]}, {"name": "scent", "shape": "spot", "width": 300}],
        "dish": {"shape": "disc", "radius": 11.03 * cells**0.5 + 6},
    }


def quartiles(cells: truth.Cells) -> truth.Cells:
    """Of the distance to the nearest neighbour."""
    return np.percentile(cKDTree(cells).query(cells, 2)[0][:, 1], (25, 50, 75))


def best_times(cases: list[tuple[dict, Path]]) -> truth.Cells:
    return np.min([[in_wasm(scenario, SECONDS, 5, site)["seconds"] for scenario, site in cases] for _ in range(ROUNDS)], axis=0)


def spread(ratios: truth.Cells) -> str:
    return f"{np.median(ratios):.2f} | {ratios.min():.2f} to {ratios.max():.2f}"


def noise() -> None:
    peers = [Peer(COMMAND, stirred(CELLS, seed), WORK / f"deck-noise-{seed}") for seed in SEEDS]
    tuning = peers[0].fastest(Tuning(LONG_STEP), SECONDS)
    times, gaps = [], []
    for peer in peers:
        rounds = [(peer.run(tuning, SECONDS), in_wasm(peer.scenario, SECONDS, 5)) for _ in range(ROUNDS)]
        times.append([min(theirs.seconds for theirs, _ in rounds), min(ours["seconds"] for _, ours in rounds)])
        expected = quartiles(peer.run(Tuning(CHECK_STEP), SECONDS).cells)
        ends = (rounds[0][0].cells, np.reshape(rounds[0][1]["cells"], (-1, 2)))
        gaps.append([np.abs(quartiles(cells) - expected).max() for cells in ends])
    (theirs, ours), worst = np.transpose(times), np.max(gaps, axis=0)
    header = "LAMMPS at 8 s | cellsort | Ratio | Range | Farthest quartile from LAMMPS at 2 s, of any seed: LAMMPS at 8 s | cellsort"
    row = f"{np.median(theirs):.3f} s | {np.median(ours):.3f} s | {spread(theirs / ours)} | {worst[0]:.2f} µm | {worst[1]:.2f} µm"
    table("2 h of 3,000 noisy cells", header, [row])


def noisy_release() -> None:
    sites = (Path(os.environ["CELLSORT_OTHER"]), SITE)
    other, ours = np.transpose([best_times([(stirred(CELLS, seed), site) for site in sites]) for seed in SEEDS])
    row = f"{np.median(other):.3f} s | {np.median(ours):.3f} s | {spread(other / ours)}"
    table("2 h of 3,000 noisy cells", "The other build | This one | Times as fast | Range", [row])


def behaviours() -> None:
    plain, full = np.transpose([best_times([(stirred(CELLS, seed), SITE), (lively(seed), SITE)]) for seed in SEEDS])
    row = f"{np.median(plain):.3f} s | {np.median(full):.3f} s | {spread(full / plain)}"
    table("2 h of 3,000 noisy cells, with taxis, motility and a wall", "Without | With | Ratio | Range", [row])


def growth() -> None:
    def row(name: str, diffusion: float, division: dict) -> str:
        kind = {"name": "cell", "count": 1, "division": {"cycle": 72_000} | division}
        scenario = {"types": [kind], "adhesion": [[1.5]], "noise": diffusion, "start": {"shape": "lattice", "spacing": 20}}
        request = json.dumps([scenario | {"seed": seed} for seed in SEEDS])
        seconds, shares = np.transpose(json.loads(output("node", "benches/growth.mjs", text=request)))
        return f"{name} | {np.median(seconds):.1f} s | {np.median(shares):.0%} | {shares.min():.0%} to {shares.max():.0%}"

    cases = (("D = 0.05", 0.05, {}), ("The same, with `max_contacts` 5", 0.05, {"max_contacts": 5}), ("No noise", 0, {}))
    table("Growth from 1 to 10,000 cells", "Run | Time | Births and rebuilding | Range", (row(*case) for case in cases))


def measures(scenario: dict, cells: truth.Cells) -> list[float]:
    """The `STATISTICS` of cells that have the types of the `scenario`'s start. The energy is that of one cell."""
    start = scenario["start"] | {"x": cells[:, 0].tolist(), "y": cells[:, 1].tolist()}
    summary = json.loads(output(COMMAND, "run", "-", "--until", "0s", text=json.dumps(scenario | {"start": start})))
    return [*quartiles(cells), summary["energy"] * len(cells) / (2 * scenario["mass"]), summary["heterotypic_fraction"]]


def statistics() -> None:
    """Also writes LAMMPS's values, of which the tests keep a copy."""
    cells, hours, seeds = 400, 8, range(1, 17)

    def ours(seed: int) -> list[float]:
        end = state(stirred(cells, seed), f"{hours}h")
        return measures(end, np.column_stack([end["start"]["x"], end["start"]["y"]]))

    def theirs(seed: int) -> list[float]:
        end = Peer(COMMAND, stirred(cells, seed), WORK / "deck").run(Tuning(SHORT_STEP), hours * HOUR).cells
        return measures(state(stirred(cells, seed), "0s"), end)

    found = [np.array([run(seed) for seed in seeds]) for run in (theirs, ours)]
    np.savetxt(WORK / "noisy-400.at-28800s.csv", found[0], "%.5g", ",", header=",".join(STATISTICS), comments="")
    rows = (
        " | ".join([name, *(f"{values[:, k].mean():.4g} ± {values[:, k].std(ddof=1):.2g}" for values in found)])
        for k, name in enumerate(STATISTICS)
    )
    title = f"{cells} noisy cells after {hours} h: the mean and the standard deviation of {len(seeds)} seeds"
    table(title, f"Measure | LAMMPS at {SHORT_STEP} s | cellsort", rows)
