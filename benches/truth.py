"""An independent solution of the model, with SciPy, against which both programs' errors are measured."""

import hashlib
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.spatial import cKDTree

Cells = NDArray[np.float64]


def solve(scenario: dict, seconds: float, cache: Path) -> Cells:
    """The cells of a symmetric, noiseless scenario with a `cells` start, by RK45 to 1e-7 µm.

    Its `set` and `remove` events, which must be in order, cut the run into pieces that are solved one by one.
    """
    path = cache / f"truth-{hashlib.sha256(json.dumps([scenario, seconds]).encode()).hexdigest()[:16]}.npy"
    if path.exists():
        return np.load(path)
    start, time = scenario["start"], 0.0
    cells, kinds = np.column_stack([start["x"], start["y"]]), np.array(start["type"])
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
        return np.hypot(*offsets.T) <= region["radius"]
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


def piece(scenario: dict, first: Cells, kinds: NDArray[np.int64], seconds: float) -> Cells:
    dr, da, adhesion = scenario["diameter"], scenario["reach"], np.array(scenario["adhesion"])

    def velocities(_time: float, flat: Cells) -> Cells:
        cells = flat.reshape(-1, 2)
        i, j = cKDTree(cells).query_pairs(da, output_type="ndarray").T
        dx, dy = (cells[i] - cells[j]).T
        r = np.sqrt(dx * dx + dy * dy)
        force = 4 * adhesion[kinds[i], kinds[j]] * (da - r) * (r - dr) / (da - dr) ** 2
        force = np.where(r > dr, force, 2 * scenario["repulsion"] * (r - dr) / dr)
        core = r <= dr / 2
        force[core] = -scenario["repulsion"] * (2 * r[core] / dr) ** (2 * scenario["s"] - 3)
        pulls = [scenario["mass"] * force / r * d for d in (dx, dy)]
        pairs = np.column_stack([np.bincount(j, p, len(cells)) - np.bincount(i, p, len(cells)) for p in pulls])
        return (pairs + taxis(scenario, cells, kinds) + wall(scenario, cells)).ravel()

    return solve_ivp(velocities, (0, seconds), first.ravel(), t_eval=[seconds], atol=1e-7, rtol=1e-13).y[:, 0].reshape(-1, 2)


def median_error(cells: Cells, truth: Cells) -> float:
    return float(np.median(np.hypot(*(cells - truth).T)))
