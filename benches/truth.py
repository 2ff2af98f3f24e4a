"""An independent solution of the model, with SciPy, against which both programs' errors are measured."""

import hashlib
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

Cells = NDArray[np.float64]
#: Pairs are listed this much beyond the reach, in µm, and again once a cell has moved half as far.
SKIN = 1.0


def cells_of(scenario: dict) -> Cells:
    """Those that its start lists, with two or three coordinates."""
    return np.column_stack([scenario["start"][axis] for axis in "xyz" if axis in scenario["start"]])


def solve(scenario: dict, seconds: float, cache: Path) -> Cells:
    """The cells of a symmetric, noiseless scenario of one size with a `cells` start, by RK45 to 1e-7 µm.

    Its `set` and `remove` events, which must be in order, cut the run into pieces that are solved one by one.
    """
    path = cache / f"truth-{hashlib.sha256(json.dumps([scenario, seconds]).encode()).hexdigest()[:16]}.npy"
    if path.exists():
        return np.load(path)
    cells, kinds, time = cells_of(scenario), np.array(scenario["start"]["type"]), 0.0
    for event in scenario.get("events", []):
        cells, time = piece(scenario, cells, kinds, event["at"] - time), event["at"]
        if "set" in event:
            scenario = scenario | event["set"]
        else:
            kept = ~inside(event["remove"], cells)
            cells, kinds = cells[kept], kinds[kept]
    end = piece(scenario, cells, kinds, seconds - time)
    np.save(path, end)
    return end


def inside(region: dict, cells: Cells) -> NDArray[np.bool_]:
    offsets = np.abs(cells - region["centre"])
    if region["shape"] == "disc":
        return np.linalg.norm(offsets, axis=1) <= region["radius"]
    return np.all(2 * offsets <= region["size"], axis=1)


def taxis(scenario: dict, cells: Cells, kinds: NDArray[np.int64]) -> Cells:
    total = np.zeros_like(cells)
    for cue in scenario.get("cues", []):
        if cue["shape"] == "ramp":
            gradient = np.array(cue["gradient"])
        else:
            scaled = (cells - cue["centre"]) / cue["width"]
            gradient = -scaled / cue["width"] * np.exp(-np.sum(scaled**2, axis=1, keepdims=True) / 2)
        sensitivities = np.array([kind.get("taxis", {}).get(cue["name"], 0) for kind in scenario["types"]])
        total += sensitivities[kinds, None] * gradient
    return total


def wall(scenario: dict, cells: Cells) -> Cells | float:
    """Its push alone, which is enough while no centre comes within a tenth of a diameter of it."""
    if "dish" not in scenario:
        return 0.0
    dish, dr = scenario["dish"], scenario["diameter"]
    offsets = cells - dish["centre"]
    if dish["shape"] == "disc":
        distances = np.linalg.norm(offsets, axis=1, keepdims=True)
        gaps, outwards = dish["radius"] - distances, offsets / distances
    else:
        gaps, outwards = np.array(dish["size"]) / 2 - np.abs(offsets), np.sign(offsets)
    return -scenario["mass"] * 2 * scenario["repulsion"] / dr * np.maximum(dr / 2 - gaps, 0) * outwards


class Pairs:
    """All that can be within `reach` while the cells stay near these places."""

    def __init__(self, cells: Cells, reach: float) -> None:
        self.cells, self.ends = cells.copy(), cKDTree(cells).query_pairs(reach + SKIN, output_type="ndarray")
        count = len(self.ends)
        #: Takes a coordinate of the cells to its difference in each pair.
        self.differences = csr_matrix((np.tile([1.0, -1.0], count), self.ends.ravel(), 2 * np.arange(count + 1)), (count, len(cells)))
        self.sums = self.differences.T.tocsr()

    def hold_for(self, cells: Cells) -> bool:
        return np.square(cells - self.cells).sum(axis=1).max() < (SKIN / 2) ** 2


def piece(scenario: dict, first: Cells, kinds: NDArray[np.int64], seconds: float) -> Cells:
    dr, da, adhesion = scenario["diameter"], scenario["reach"], np.array(scenario["adhesion"])
    pairs, strengths = None, None

    def velocities(_time: float, flat: Cells) -> Cells:
        nonlocal pairs, strengths
        cells = flat.reshape(first.shape)
        if not pairs or not pairs.hold_for(cells):
            pairs = Pairs(cells, da)
            strengths = 4 * adhesion[tuple(kinds[pairs.ends].T)] / (da - dr) ** 2
        offsets = [pairs.differences @ axis for axis in cells.T]
        r = np.sqrt(sum(d * d for d in offsets))
        force = strengths * np.maximum((da - r) * (r - dr), 0) + 2 * scenario["repulsion"] / dr * np.minimum(r - dr, 0)
        core = r <= dr / 2
        force[core] = -scenario["repulsion"] * (2 * r[core] / dr) ** (2 * scenario["s"] - 3)
        pull = -scenario["mass"] * force / r
        between = np.column_stack([pairs.sums @ (pull * d) for d in offsets])
        return (between + taxis(scenario, cells, kinds) + wall(scenario, cells)).ravel()

    return solve_ivp(velocities, (0, seconds), first.ravel(), t_eval=[seconds], atol=1e-7, rtol=1e-13).y[:, 0].reshape(first.shape)


def median_error(cells: Cells, truth: Cells) -> float:
    return float(np.median(np.linalg.norm(cells - truth, axis=1)))
