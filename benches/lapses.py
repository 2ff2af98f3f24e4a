"""How often `cellsort infer` finds the pace of a time lapse that LAMMPS made, with the cells' ids and without.

The tissues are those of pictures.py that sort, filmed from soon after they were mixed.
"""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from pictures import MASS, Case, damaged_case, leg, simulate
from support import COMMAND, WORK, output, table

LAPSES, FRAMES, INTERVAL = 20, 49, 600
#: The fastest tissue over the slowest. The paper's mass lies in the middle.
RANGE = 30
#: The longest step and the time before the first frame, in seconds at the paper's mass for cells of 20 µm.
STEP, LEAD = 1.0, 600


@dataclass(frozen=True)
class Lapse(Case):
    cells = 1200
    #: The true mass, over the paper's.
    pace: float = 1.0


def lapses(first_seed: int) -> list[Lapse]:
    def one(number: int) -> Lapse:
        case = damaged_case("sort", first_seed + number, np.random.default_rng([first_seed + number, 0]))
        case = replace(case, is_masked=False, has_gaps=False, spacing=min(case.spacing, 1.0))
        return Lapse(**vars(case), pace=RANGE ** (number / (LAPSES - 1) - 0.5))

    return [one(number) for number in range(LAPSES)]


def film(case: Lapse) -> tuple[np.ndarray, np.ndarray]:
    """The place of each cell in each frame, and its type."""
    kept = WORK / "pictures" / str(case.seed) / "film.npz"
    if not (kept.exists() and np.load(kept)["case"] == repr(case)):
        kept.parent.mkdir(parents=True, exist_ok=True)
        between = INTERVAL * case.pace * 20 / case.diameter
        steps = int(np.ceil(between / STEP))
        dump = f"reset_timestep 0\ndump film all custom {steps} film.dump id x y\ndump_modify film sort id header no"
        end = simulate(case, leg(case, 0, STEP, round(LEAD / STEP)) + leg(case, 1, between / steps, steps * (FRAMES - 1), dump))
        places = np.loadtxt(kept.parent / "film.dump")[:, 1:].reshape(FRAMES, -1, 2)
        (kept.parent / "film.dump").unlink()
        np.savez(kept, case=repr(case), places=places.astype(np.float32), types=end[:, 2])
    return np.load(kept)["places"], np.load(kept)["types"]


def recorded(case: Lapse, has_ids: bool) -> str:
    """The table that a tracker would give. The stage drifts and jumps, tracks break, and a third of the films lose frames."""
    (places, types), random = film(case), np.random.default_rng([case.seed, 2])
    stage = np.cumsum(random.normal(0, 1, 2) + random.normal(0, 2, (FRAMES, 2)), axis=0)
    breaks = np.cumsum(random.random((FRAMES, len(types))) < random.uniform(0.02, 0.1), axis=0)
    lost = 0.25 * (random.random() < 1 / 3)
    view = np.quantile(np.abs(places[0]).max(axis=1), 1 / 1.5) if case.is_cropped else np.inf
    rows = ["frame,x,y,type" + ",track" * has_ids]
    for frame in np.flatnonzero(random.random(FRAMES) >= lost):
        points = places[frame] + stage[frame] + random.normal(0, case.error, places[0].shape)
        is_seen = (random.random(len(types)) >= case.missed) & (np.abs(points).max(axis=1) <= view)
        for cell in random.permutation(np.flatnonzero(is_seen)):
            track = f",{cell + len(types) * breaks[frame, cell]}" * has_ids
            rows.append(f"{frame},{points[cell, 0]:.2f},{points[cell, 1]:.2f},{types[cell]:.0f}{track}")
    return "\n".join(rows) + "\n"


def clock() -> None:
    """To tune on other films, set CELLSORT_LAPSES to a first seed over 7,000."""
    cases = lapses(int(os.environ.get("CELLSORT_LAPSES", 601)))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(film, cases))

    def row(name: str, has_ids: bool) -> str:
        reports = [json.loads(output(COMMAND, "infer", "-", "--interval", f"{INTERVAL}s", text=recorded(case, has_ids))) for case in cases]
        given = [(MASS * case.pace, own) for case, own in zip(cases, reports) if own["mass_interval"]]
        held = sum(own["mass_interval"][0] <= truth <= own["mass_interval"][1] for truth, own in given)
        # A pace that was not given counts as endlessly wrong.
        missing = [np.inf] * (len(cases) - len(given))
        errors = [abs(own["mass"] / truth - 1) for truth, own in given] + missing
        widths = [np.sqrt(own["mass_interval"][1] / own["mass_interval"][0]) for _, own in given] + missing
        described = sum(own["motion"]["verdict"] == "describes" for own in reports)
        return f"{name} | {len(given)} | {held} | {np.median(errors):.0%} | {np.median(widths):.2f} | {described}"

    header = "Films | Intervals given | That hold the pace | Median error | Median half-width, as a factor | Motion described"
    table(f"The pace of {len(cases)} time lapses", header, [row("With ids", True), row("Without", False)])
