"""The parts of the benchmark on noise, behaviours and sizes. A figure is the median of five seeds, unless it says otherwise."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

import truth
from peer import Failure, Peer, Tuning
from support import COMMAND, RELEASE_HEADER, SITE, STARTS, WORK, in_wasm, output, ratio_row, spread, state, table, write_lines

SEEDS = range(1, 6)
HOUR = 3600
CELLS, SECONDS = 3000, 2 * HOUR
#: The programs take turns so many times, and each one's best run counts.
ROUNDS = 3
#: LAMMPS's step in the race, in the check of that race, and for the statistics, in seconds.
LONG_STEP, CHECK_STEP, SHORT_STEP = 8.0, 2.0, 0.25
STATISTICS = ("lower quartile", "median", "upper quartile", "energy", "unlike contacts")
#: In space, LAMMPS races at the first of these steps that keeps its quartiles so near, in µm, to those at a short one.
BALL_STEPS, ALLOWED_GAP, BALL_CHECK_STEP = (14.0, 13.0, 12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0), 0.35, 0.5
BALL_NOISE = STARTS / "ball-noise.json"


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


def stirred_ball(cells: int, seed: int) -> dict:
    return stirred(cells, seed) | {"dimensions": 3, "reach": 40, "adhesion": [[3.4, 2], [2, 3.4]], "noise": 0.055}


def lively(scenario: dict) -> dict:
    """Every cell crawls and answers two cues, in a dish whose wall a flat tissue touches from the start."""
    behaviours = {"taxis": {"food": 0.8, "scent": 0.8}, "motility": {"speed": 0.01, "persistence": 900}}
    cells = sum(kind["count"] for kind in scenario["types"])
    gradient = [0.002, 0, 0][: scenario.get("dimensions", 2)]
    return scenario | {
        "types": [kind | behaviours for kind in scenario["types"]],
        "cues": [{"name": "food", "shape": "ramp", "gradient": gradient}, {"name": "scent", "shape": "spot", "width": 300}],
        "dish": {"shape": "disc", "radius": 11.03 * cells**0.5 + 6},
    }


def quartiles(cells: truth.Cells) -> truth.Cells:
    """Of the distance to the nearest neighbour."""
    return np.percentile(cKDTree(cells).query(cells, 2)[0][:, 1], (25, 50, 75))


def gap(cells: truth.Cells, expected: truth.Cells) -> float:
    """That of the quartile which is farthest from the `expected` one."""
    return np.abs(quartiles(cells) - expected).max()


def best_times(cases: list[tuple[dict, Path]], seconds: float = SECONDS) -> truth.Cells:
    return np.min([[in_wasm(scenario, seconds, 5, site)["seconds"] for scenario, site in cases] for _ in range(ROUNDS)], axis=0)


def peers_of(tissue: Callable[[int, int], dict]) -> list[Peer]:
    return [Peer(COMMAND, tissue(CELLS, seed), WORK / f"deck-{tissue.__name__}-{seed}") for seed in SEEDS]


def race_noisily(title: str, peers: list[Peer], tuning: Tuning, check_step: float, expected: list[truth.Cells]) -> None:
    """`expected` has the quartiles of each peer at the `check_step`."""
    times, gaps = [], []
    for peer, own in zip(peers, expected):
        rounds = [(peer.run(tuning, SECONDS), in_wasm(peer.scenario, SECONDS, 5)) for _ in range(ROUNDS)]
        times.append([min(theirs.seconds for theirs, _ in rounds), min(ours["seconds"] for _, ours in rounds)])
        theirs, ours = rounds[0]
        gaps.append([gap(cells, own) for cells in (theirs.cells, np.reshape(ours["cells"], theirs.cells.shape))])
    (theirs, ours), long = np.transpose(times), f"LAMMPS at {tuning.step:g} s"
    header = f"{long} | cellsort | Ratio | Range | Farthest quartile from LAMMPS at {check_step:g} s: {long} | cellsort"
    gaps = " | ".join(f"{np.median(own):.2f} µm, at most {own.max():.2f}" for own in np.transpose(gaps))
    table(title, header, [f"{np.median(theirs):.3f} s | {np.median(ours):.3f} s | {spread(theirs / ours)} | {gaps}"])


def noise() -> None:
    peers = peers_of(stirred)
    expected = [quartiles(peer.run(Tuning(CHECK_STEP), SECONDS).cells) for peer in peers]
    race_noisily("2 h of 3,000 noisy cells", peers, peers[0].fastest(Tuning(LONG_STEP), SECONDS), CHECK_STEP, expected)


def tune_ball_noise() -> None:
    peers = peers_of(stirred_ball)
    expected = [quartiles(peer.run(Tuning(BALL_CHECK_STEP), SECONDS).cells) for peer in peers]

    def is_near(tuning: Tuning) -> bool:
        with suppress(Failure):
            return np.median([gap(peer.run(tuning, SECONDS).cells, own) for peer, own in zip(peers, expected)]) <= ALLOWED_GAP
        return False

    tuning = peers[0].fastest(next(filter(is_near, map(Tuning, BALL_STEPS))), SECONDS)
    write_lines(BALL_NOISE, {"tuning": asdict(tuning), "quartiles": np.round(expected, 3).tolist()})
    print(f"Wrote {BALL_NOISE}.")


def ball_noise() -> None:
    stored = json.loads(BALL_NOISE.read_text())
    tuning, expected = Tuning(**stored["tuning"]), stored["quartiles"]
    race_noisily("2 h of 3,000 noisy cells in space", peers_of(stirred_ball), tuning, BALL_CHECK_STEP, expected)


def noisy_release() -> None:
    sites = (Path(os.environ["CELLSORT_OTHER"]), SITE)
    times = [best_times([(stirred(CELLS, seed), site) for site in sites]) for seed in SEEDS]
    table("2 h of 3,000 noisy cells", RELEASE_HEADER, [ratio_row(times)])


def behaviours() -> None:
    times = [best_times([(plain, SITE), (lively(plain), SITE)]) for plain in (stirred(CELLS, seed) for seed in SEEDS)]
    table("2 h of 3,000 noisy cells, with taxis, motility and a wall", "Without | With | Ratio | Range", [ratio_row(times)])


def sizes() -> None:
    def times(plain: dict, seconds: float) -> truth.Cells:
        sized = plain | {"types": [kind | {"diameter": diameter} for kind, diameter in zip(plain["types"], (14, 24))]}
        return best_times([(plain, SITE), (sized, SITE)], seconds)

    types = [{"name": name, "count": 400} for name in ("light", "dark")]
    rows = [
        "8 h of `sorting` | " + ratio_row([times({"types": types, "seed": seed}, 8 * HOUR) for seed in SEEDS]),
        "2 h of 3,000 noisy cells | " + ratio_row([times(stirred(CELLS, seed), SECONDS) for seed in SEEDS]),
    ]
    table("Two sizes in a plane", "Run | All of 20 µm | 14 and 24 µm | Ratio | Range", rows)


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
    start = scenario["start"] | dict(zip("xyz", cells.T.tolist()))
    summary = json.loads(output(COMMAND, "run", "-", "--until", "0s", text=json.dumps(scenario | {"start": start})))
    return [*quartiles(cells), summary["energy"] * len(cells) / (2 * scenario["mass"]), summary["heterotypic_fraction"]]


def compare_statistics(name: str, tissue: Callable[[int, int], dict], hours: int) -> None:
    """Also writes LAMMPS's values under the `name`, of which the tests keep a copy."""
    cells, seeds = 400, range(1, 17)

    def ours(seed: int) -> list[float]:
        end = state(tissue(cells, seed), f"{hours}h")
        return measures(end, truth.cells_of(end))

    def theirs(seed: int) -> list[float]:
        end = Peer(COMMAND, tissue(cells, seed), WORK / "deck").run(Tuning(SHORT_STEP), hours * HOUR).cells
        return measures(state(tissue(cells, seed), "0s"), end)

    found = [np.array([run(seed) for seed in seeds]) for run in (theirs, ours)]
    np.savetxt(WORK / f"{name}.at-{hours * HOUR}s.csv", found[0], "%.5g", ",", header=",".join(STATISTICS), comments="")
    rows = (
        " | ".join([measure, *(f"{values[:, k].mean():.4g} ± {values[:, k].std(ddof=1):.2g}" for values in found)])
        for k, measure in enumerate(STATISTICS)
    )
    title = f"`{name}` after {hours} h: the mean and the standard deviation of {len(seeds)} seeds"
    table(title, f"Measure | LAMMPS at {SHORT_STEP} s | cellsort", rows)


def statistics() -> None:
    compare_statistics("noisy-400", stirred, 8)


def ball_statistics() -> None:
    compare_statistics("noisy-ball-400", stirred_ball, 2)
