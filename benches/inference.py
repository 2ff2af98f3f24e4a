"""How well `cellsort infer` recovers known forces from pictures that LAMMPS made.

Each picture is of cells that start on a lattice, with their types at random, and move for 12 h. The pictures are kept
in target/bench/pictures, since making them takes about a quarter of an hour of processor time.
"""

import json
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from peer import Peer, Tuning
from support import COMMAND, WORK, output, state, table

Matrix = list[list[float]]


def two(light: float, between: float, dark: float) -> Matrix:
    return [[light, between], [between, dark]]


#: For each kind of tissue, its matrices with their noise, at a diameter of 20 µm.
TISSUES: dict[str, list[tuple[Matrix, float]]] = {
    "sort": [
        (two(2.2, 1.2, 2.2), 0.07),
        (two(2.4, 0.8, 1.8), 0.05),
        ([[2.3, 1.1, 1.1], [1.1, 2.3, 1.1], [1.1, 1.1, 2.3]], 0.07),
    ],
    "engulf": [
        (two(2.6, 1.4, 1.1), 0.06),
        (two(2.6, 1.5, 0.9), 0.045),
        ([[2.6, 1.9, 1.2], [1.9, 1.7, 1.3], [1.2, 1.3, 1.0]], 0.05),
    ],
    "mix": [
        (two(1.4, 2.6, 1.4), 0.09),
        (two(1.0, 2.5, 1.5), 0.06),
        ([[1.2, 2.4, 2.4], [2.4, 1.2, 2.4], [2.4, 2.4, 1.2]], 0.07),
    ],
    "control": [
        (two(2.0, 2.0, 2.0), 0.08),
        (two(1.5, 1.5, 1.5), 0.05),
        (two(2.4, 2.4, 2.4), 0.1),
        ([[1.8] * 3] * 3, 0.06),
    ],
}
#: Each matrix gives a picture at each diameter, and the last of them is cropped.
DIAMETERS = (20.0, 14.0, 26.0, 20.0)
CELLS = 2000
#: A square in the middle of a colony of so many cells holds about 2,000.
CELLS_TO_CROP = 4000
#: LAMMPS's long steps are too warm by a tenth, so the last ten minutes have short ones.
LEGS = ((4.0, 12 * 3600 - 600), (0.25, 600))


@dataclass(frozen=True)
class Case:
    kind: str
    adhesion: Matrix
    diameter: float
    noise: float
    is_cropped: bool
    seed: int

    def scenario(self) -> dict:
        types, cells = len(self.adhesion), CELLS_TO_CROP if self.is_cropped else CELLS
        return {
            "diameter": self.diameter,
            "reach": 3 * self.diameter,
            "noise": self.noise,
            "mass": 0.0018,
            "types": [{"name": f"type {kind + 1}", "count": cells // types} for kind in range(types)],
            "adhesion": self.adhesion,
            "start": {"shape": "lattice", "spacing": self.diameter},
            "seed": self.seed,
        }


def cases(first_seed: int = 1) -> Iterator[Case]:
    seeds = iter(range(first_seed, first_seed + 1000))
    for kind, tissues in TISSUES.items():
        for adhesion, noise in tissues:
            for index, diameter in enumerate(DIAMETERS):
                yield Case(kind, adhesion, diameter, noise * diameter / 20, index == len(DIAMETERS) - 1, next(seeds))


def cropped(cells: np.ndarray, count: int = CELLS) -> np.ndarray:
    """The `count` cells that lie in a square about the centre."""
    reach = np.abs(cells[:, :2] - np.median(cells[:, :2], axis=0)).max(axis=1)
    return cells[reach <= np.sort(reach)[count - 1]]


def picture(case: Case) -> np.ndarray:
    """The x, y and type of each cell."""
    folder = WORK / "pictures" / str(case.seed)
    kept, scenario = folder / "cells.txt", case.scenario()
    header = json.dumps([scenario, LEGS])
    if not (kept.exists() and kept.read_text().startswith(f"# {header}\n")):
        folder.mkdir(parents=True, exist_ok=True)
        start = state(scenario, "0s", folder)["start"]
        for leg, (step, seconds) in enumerate(LEGS):
            # Stiffness and speed both go inversely with the size, so a tissue of larger cells is slower.
            size = case.diameter / 20
            peer = Peer(COMMAND, scenario | {"start": start, "seed": case.seed + 1000 * leg}, folder / str(leg))
            x, y = peer.run(Tuning(step=step * size, skin=8 * size, rows=2000), seconds * size).cells.T
            start = start | {"x": x.tolist(), "y": y.tolist()}
        np.savetxt(kept, np.c_[start["x"], start["y"], start["type"]], fmt="%.3f", header=header)
    cells = np.loadtxt(kept)
    return cropped(cells) if case.is_cropped else cells


def as_table(cells: np.ndarray) -> str:
    return "x,y,type\n" + "".join(f"{x:.3f},{y:.3f},type {kind + 1:.0f}\n" for x, y, kind in cells)


def infer(cells: np.ndarray) -> dict:
    return json.loads(output(COMMAND, "infer", "-", "--unit", "um", text=as_table(cells)))


def shaken(cells: np.ndarray, error: float, seed: int) -> np.ndarray:
    """With a normal error of this standard deviation on each coordinate."""
    return cells + np.random.default_rng(seed).normal(0, error, cells.shape) * [1, 1, 0]


Results = list[tuple[Case, dict]]


def entries(results: Results) -> list[tuple[float, list[float]]]:
    """Each entry's true value and interval. One without an interval counts as missed, and as endlessly wide."""
    none = [1e9, 2e9]
    return [
        (truth, (report["adhesion_interval"] and report["adhesion_interval"][p][q]) or none)
        for case, report in results
        for p, row in enumerate(case.adhesion)
        for q, truth in enumerate(row[: p + 1])
    ]


def share(hits: list[bool]) -> str:
    return f"{sum(hits)} of {len(hits)}"


def accuracy(name: str, results: Results) -> str:
    def ratios(field: str) -> list[float]:
        return [(report[field] or 0) / getattr(case, field) for case, report in results]

    def is_held(truth: float, interval: list[float] | None) -> bool:
        return bool(interval) and interval[0] <= truth <= interval[1]

    columns = [name]
    for field, tolerance in (("diameter", 0.05), ("noise", 0.25)):
        columns.append(share([abs(ratio - 1) <= tolerance for ratio in ratios(field)]))
        columns.append(f"{statistics.median(ratios(field)) - 1:+.1%}")
        columns.append(share([is_held(getattr(case, field), report[f"{field}_interval"]) for case, report in results]))
    columns.append(share([is_held(*entry) for entry in entries(results)]))
    columns.append(f"{statistics.median((high - low) / 2 for _, (low, high) in entries(results)):.2f}")
    columns.append(share([report["verdict"] == "describes" for _, report in results]))
    return " | ".join(columns)


def patterns(name: str, results: Results) -> str:
    told = [pair["pattern"] for _, report in results for pair in report["pairs"]]
    any_told = [any(pair["pattern"] != "cannot_tell" for pair in report["pairs"]) for _, report in results]
    return " | ".join([name, *(str(told.count(kind)) for kind in ("sort", "engulf", "mix", "cannot_tell")), share(any_told)])


def summarise(exact: Results, rough: Results) -> None:
    groups = {
        "All": exact,
        "Whole colonies": [result for result in exact if not result[0].is_cropped],
        "Cropped": [result for result in exact if result[0].is_cropped],
        "Three types": [result for result in exact if len(result[0].adhesion) == 3],
        "All, with errors of 1 µm": rough,
    }
    header = (
        "Pictures | Diameter within 5% | Median error | In its interval | Noise within 25% | Median error | In its interval"
        " | Adhesion in its interval | Median half-width | Described"
    )
    table("Inference: accuracy", header, (accuracy(name, results) for name, results in groups.items() if results))
    for title, results in (("exact positions", exact), ("errors of 1 µm", rough)):
        rows = (patterns(kind, [result for result in results if result[0].kind == kind]) for kind in TISSUES)
        header = "Tissue | Pairs told sort | engulf | mix | cannot tell | Pictures told any pattern"
        table(f"Inference: patterns, with {title}", header, rows)
    print("\nThe view is recognised in", share([(report["view"] == "field") == case.is_cropped for case, report in exact]))


def tables_to_time() -> Iterator[tuple[str, list[Path]]]:
    """Tissues with CELLS and with ten times as many, after 12 h in cellsort."""

    def made(adhesion: Matrix, noise: float, count: int, is_cropped: bool) -> Path:
        scenario, path = Case("", adhesion, 20.0, noise, False, 1).scenario(), WORK / f"tissue-{count}.csv"
        each = count * (CELLS_TO_CROP if is_cropped else CELLS) // CELLS // len(adhesion)
        end = state(scenario | {"types": [kind | {"count": each} for kind in scenario["types"]]}, "12h")["start"]
        cells = np.c_[end["x"], end["y"], end["type"]]
        path.write_text(as_table(cropped(cells, count) if is_cropped else cells))
        return path

    for name, tissue, is_cropped in (
        ("Two types that sort", TISSUES["sort"][0], False),
        ("The same, cropped", TISSUES["sort"][0], True),
        ("Two types that mix", TISSUES["mix"][0], False),
        ("Three types that engulf", TISSUES["engulf"][2], False),
    ):
        yield name, [made(*tissue, count, is_cropped) for count in (CELLS, 10 * CELLS)]


def coverage() -> None:
    all_cases = list(cases())
    with ThreadPoolExecutor(2) as pool:
        pictures = list(pool.map(picture, all_cases))
        exact = list(pool.map(infer, pictures))
        rough = list(pool.map(lambda case, cells: infer(shaken(cells, 1.0, case.seed)), all_cases, pictures))
    summarise(list(zip(all_cases, exact)), list(zip(all_cases, rough)))
