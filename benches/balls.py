"""How often `cellsort infer` is right on damaged pictures of spheroids, which LAMMPS makes as in pictures.py."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count

import numpy as np

from inference import QUANTITIES, infer_cells, patterns, rows, single, verdicts
from pictures import Case, painted, strengths, tissue
from support import table

#: How many balls there are of each kind. A painted one is a control whose types go by place.
KINDS = {"sort": 8, "engulf": 3, "mix": 2, "three types": 1, "one type": 1, "control": 3, "painted": 2}


@dataclass(frozen=True)
class Ball(Case):
    dimensions = 3
    cells = 1500
    #: The standard deviation of z, in µm.
    error_z: float = 0.0
    #: The picture is so many times too long along z.
    stretch: float = 1.0
    #: The deepest nuclei are missed this much more often than the mean, as a share.
    fading: float = 0.0


def ball(kind: str, seed: int) -> Ball:
    random = np.random.default_rng([seed, 4])
    strength, diameter, error = strengths(kind, random), random.uniform(14, 26), random.uniform(0, 1.5)
    has_wall, is_cropped, is_stretched, fades = (bool(chance < 1 / 4) for chance in random.random(4))
    return Ball(
        kind,
        seed,
        strength,
        reach=random.uniform(1.5, 3.0),
        diameter=diameter,
        # More noise than this would turn a weak ball into a gas.
        noise=random.uniform(0.03, np.clip(0.15 * np.mean(strength), 0.04, 0.09)) * diameter / 20,
        hours=random.uniform(3, 8),
        spacing=random.uniform(0.88, 1.0) if has_wall else 1.0,
        spread=random.uniform(0, 0.15),
        missed=random.uniform(0, 0.15),
        error=error,
        error_z=min(error * random.uniform(1, 3), 0.17 * diameter),
        stretch=random.uniform(0.85, 1.18) if is_stretched else 1.0,
        fading=float(fades),
        has_wall=has_wall,
        is_cropped=is_cropped,
    )


def balls(first_seed: int, times: int) -> list[Ball]:
    """The benchmark's first seed is 501; tune on any over 5,000."""
    seeds = count(first_seed)
    return [ball(kind, next(seeds)) for kind, number in KINDS.items() for _ in range(times * number)]


def stack(case: Ball) -> np.ndarray:
    """The ball as a stack of slices shows it. A crop ends the stack within the ball."""
    cells, random = tissue(case), np.random.default_rng([case.seed, 5])
    points = (cells[:, :3] - np.median(cells[:, :3], axis=0)) / case.diameter
    if case.kind == "painted":
        cells[:, 3] = painted(points, random)
    depth = points[:, 2].argsort().argsort() / len(cells)
    seen = depth < (1 / 1.5 if case.is_cropped else 1)
    seen &= random.random(len(cells)) >= case.missed * (1 + case.fading * (2 * depth / depth[seen].max() - 1))
    cells[:, 2] *= case.stretch
    cells[:, :3] += random.normal(0, [case.error, case.error, case.error_z], points.shape)
    return cells[seen]


def ball_coverage() -> None:
    """To tune on other balls, set CELLSORT_BALLS to a first seed over 5,000 and a multiple of the usual number."""
    cases = balls(*map(int, os.environ.get("CELLSORT_BALLS", "501 1").split()))
    with ThreadPoolExecutor(2) as pool:
        plain = list(pool.map(lambda case: (case, infer_cells(stack(case))), cases))
        free = [case for case in cases if not (case.has_wall or case.is_cropped)]
        free = list(pool.map(lambda case: (case, infer_cells(stack(case), "--view", "colony")), free))
    quantities = QUANTITIES | {
        "Error in z": single("position_error_z", lambda case: case.error_z),
        "Stretch": single("stretch_z", lambda case: case.stretch),
    }
    header, every = " | ".join(["Balls", *quantities]), {"All": lambda case: True}
    table("Inference in space: intervals that hold the truth", header, rows(plain, every, quantities))
    table("Those with a free surface, with --view colony", header, rows(free, every, quantities))
    table("Inference in space: patterns", "Truth | Pairs told sort | engulf | mix | cannot tell", patterns(plain))
    print(verdicts(plain))
