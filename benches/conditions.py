"""How often `cellsort infer --by` finds a knock-down, and how often it takes a change in the imaging for one.

An experiment has a control and a second condition, each of three colonies of 800 cells that LAMMPS has run for 12 h.
They are kept beside those of pictures.py, since making them takes about twenty minutes of processor time.
"""

import json
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from inference import Claim, half_width, held
from pictures import REPULSION, Case, critical_ratio, tissue
from support import COMMAND, output, table

REPLICATES, REACH, DIAMETER, HOURS = 3, 3.0, 20.0, 12.0
#: Experiments take these in turn.
NOISES = (0.05, 0.06)
#: Like, unlike and like adhesions.
Adhesions = tuple[float, float, float]
CONTROL, KNOCK_DOWN, ALL_LOWER = (2.2, 1.2, 2.2), (1.4, 1.2, 2.2), (1.4, 0.76, 1.4)


class Colony(Case):
    cells = 800


@dataclass(frozen=True)
class Design:
    name: str
    experiments: int
    #: Designs with the same number share their controls, and any other colonies that they have in common.
    series: int
    adhesions: Adhesions = CONTROL
    is_dim: bool = False
    #: The standard deviation of each adhesion between the replicates of a condition, over its mean.
    variation: float = 0.0


DESIGNS = (
    Design("A knock-down from 2.2 to 1.4", 20, 0, KNOCK_DOWN),
    Design("Worse imaging alone", 20, 1, is_dim=True),
    Design("That knock-down, and worse imaging", 20, 0, KNOCK_DOWN, is_dim=True),
    Design("All adhesions lower by 36%", 10, 0, ALL_LOWER),
    Design("No change, and replicates that vary by 15%", 10, 2, variation=0.15),
)


def colony(adhesions: Adhesions, variation: float, noise: float, seed: int) -> np.ndarray:
    factors = 1 + variation * np.random.default_rng([seed, 0]).normal(size=3)
    first, between, second = (float(own) for own in factors * adhesions * critical_ratio(REACH) / REPULSION)
    return tissue(Colony("", seed, [[first, between], [between, second]], REACH, DIAMETER, noise, HOURS))


def dimmed(colonies: list[np.ndarray], random: np.random.Generator) -> Iterator[np.ndarray]:
    """With 5% to 15% of the nuclei missed. Half of the conditions have errors of position too, and a third a crop."""
    missed, error = random.uniform(0.05, 0.15), random.uniform(0.5, 1.5) * (random.random() < 1 / 2)
    share = random.uniform(0.6, 0.8) if random.random() < 1 / 3 else 1
    for cells in colonies:
        size = np.abs(cells[:, :2] - np.median(cells[:, :2], axis=0)).max(axis=1)
        seen = cells[(size <= np.quantile(size, share)) & (random.random(len(cells)) >= missed)]
        yield seen + random.normal(0, error, seen.shape) * [1, 1, 0]


def experiment(design: Design, number: int, first_seed: int) -> str:
    seed = first_seed + 1000 * design.series + 20 * number
    second = REPLICATES * (1 + (CONTROL, KNOCK_DOWN, ALL_LOWER).index(design.adhesions))
    control, treated = (
        [colony(adhesions, design.variation, NOISES[number % 2], seed + offset + own) for own in range(REPLICATES)]
        for adhesions, offset in ((CONTROL, 0), (design.adhesions, second))
    )
    if design.is_dim:
        treated = list(dimmed(treated, np.random.default_rng([seed, 4])))
    rows = (
        f"{x:.2f},{y:.2f},{'AB'[int(kind)]},{name},{replicate}\n"
        for name, colonies in (("control", control), ("treated", treated))
        for replicate, cells in enumerate(colonies, 1)
        for x, y, kind in cells
    )
    return "x (um),y (um),type,condition,replicate\n" + "".join(rows)


def claims(design: Design, difference: dict) -> dict[str, list[Claim]]:
    first, between, second = np.subtract(design.adhesions, CONTROL)
    adhesions, strengths = (difference[f"{field}_interval"] for field in ("adhesion", "strength"))
    entries, unit = ((0, 0, first), (0, 1, between), (1, 1, second)), REPULSION / critical_ratio(REACH)
    return {
        "Adhesion": [(truth, adhesions and adhesions[p][q]) for p, q, truth in entries],
        "Strength": [(truth / unit, strengths and strengths[p][q]) for p, q, truth in entries],
        "Preference": [((first + second) / 2 - between, difference["pairs"][0]["preference_interval"])],
    }


def row(design: Design, differences: list[dict]) -> str:
    def count(is_it) -> str:
        return str(sum(any(map(is_it, own["findings"])) for own in differences))

    firsts = [own["adhesion_interval"][0][0] for own in differences if own["adhesion_interval"]]
    told = (
        str(sum(bool(own) and own[1] < 0 for own in firsts)),
        count(lambda found: found["quantity"] == "adhesion" and found["types"] == ["A", "A"] and not found["is_higher"]),
        count(lambda found: found["quantity"] != "segregation"),
        count(lambda found: found["quantity"] == "segregation"),
        count(lambda found: True),
    )
    each = [claims(design, own) for own in differences]
    columns = [[claim for own in each for claim in own[quantity]] for quantity in each[0]]
    intervals = (f"{held(own)} ±{half_width(own, False)}" for own in columns)
    return " | ".join([design.name, str(len(differences)), *told, *intervals])


def conditions() -> None:
    """To tune on other colonies, set CELLSORT_COLONIES to a first seed over 20,000. CELLSORT_COMMAND names another build."""
    first_seed = int(os.environ.get("CELLSORT_COLONIES", 10_000))
    command = os.environ.get("CELLSORT_COMMAND", COMMAND)

    def compared(design: Design) -> str:
        def difference(number: int) -> dict:
            report = output(command, "infer", "-", "--by", "condition", text=experiment(design, number, first_seed))
            return json.loads(report)["differences"][0]

        with ThreadPoolExecutor(2) as pool:
            return row(design, list(pool.map(difference, range(design.experiments))))

    header = "Second condition | Experiments | First adhesion’s interval under 0 | Sentence names it | Any force | Segregation | Anything"
    table("Comparing conditions", header + " | Adhesion held | Strength held | Preference held", map(compared, DESIGNS))
