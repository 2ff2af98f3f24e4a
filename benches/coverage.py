"""How close `cellsort fit` comes to a known ratio, and how often its interval holds it.

Each target is a colony of 500 cells made by `cellsort run`, from a start that the fit does not use. It is
fitted twice: as it is, and with Gaussian noise of 2 µm on each coordinate. Needs only the standard library:

    cargo build --release && python3 benches/coverage.py
"""

import argparse
import itertools
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

CELLS = 500
RATIOS = (45, 60, 90)
NOISES = (0, 2)


def squares(rng: random.Random) -> dict:
    """A round patch of a square grid, shaken."""
    sites = sorted(itertools.product(range(-15, 16), repeat=2), key=lambda site: math.hypot(*site))[:CELLS]
    x, y = ([20 * site[axis] + rng.gauss(0, 3) for site in sites] for axis in (0, 1))
    return {"shape": "cells", "x": x, "y": y, "type": [0] * CELLS}


def starts(rng: random.Random) -> dict[str, dict]:
    return {
        "heap": {"shape": "disc", "radius": 110},
        "scatter": {"shape": "disc", "radius": 270, "min_gap": 10},
        "sparse": {"shape": "disc", "radius": 330, "min_gap": 20},
        "squares": squares(rng),
    }


@dataclass(frozen=True)
class Result:
    start: str
    ratio: float
    noise: float
    estimate: float | None
    interval: list[float]


def output(*command: object, text: str) -> str:
    return subprocess.run([str(part) for part in command], input=text, text=True, check=True, capture_output=True).stdout


def target(command: Path, ratio: float, start: dict, seed: int) -> list[tuple[float, float]]:
    types = [{"name": "cell", "count": CELLS}]
    scenario = {"repulsion": ratio, "types": types, "adhesion": [[1]], "start": start, "seed": seed}
    with tempfile.TemporaryDirectory() as folder:
        end = Path(folder, "end.json")
        output(command, "run", "-", "--until", "24h", "--out", end, text=json.dumps(scenario))
        cells = json.loads(end.read_text())["start"]
    return list(zip(cells["x"], cells["y"]))


def measure(command: Path, seed: int) -> list[Result]:
    rng, results = random.Random(seed), []
    for ratio in RATIOS:
        for name, start in starts(rng).items():
            cells = target(command, ratio, start, rng.randrange(10**6, 10**9))
            for noise in NOISES:
                table = "x,y\n" + "".join(f"{x + rng.gauss(0, noise)},{y + rng.gauss(0, noise)}\n" for x, y in cells)
                fit = json.loads(output(command, "fit", "-", "--diameter", 20, "--reach", 60, text=table))
                ends = reversed(fit["adhesion_interval"] or [])
                interval = [0 if end is None else 100 / end if end else math.inf for end in ends]
                results.append(Result(name, ratio, noise, fit["ratio"] if interval else None, interval))
                print(results[-1], file=sys.stderr)
    return results


def row(name: str, results: list[Result]) -> str:
    count, results = len(results), [result for result in results if result.estimate]
    if not results:
        return f"| {name} | 0 of {count} | | | |"
    errors = [result.estimate / result.ratio - 1 for result in results]
    held = sum(result.interval[0] <= result.ratio <= result.interval[1] for result in results)
    width = statistics.median((result.interval[1] - result.interval[0]) / 2 / result.ratio for result in results)
    return f"| {name} | {len(results)} of {count} | {min(errors):+.0%} to {max(errors):+.0%} | {held} of {len(results)} | ±{width:.0%} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--command", type=Path, default=Path("target/release/cellsort"))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3], help="each gives twelve targets")
    arguments = parser.parse_args()
    results = [result for seed in arguments.seeds for result in measure(arguments.command, seed)]
    print("| Targets | Given an interval | Error of the estimate | Interval holds the truth | Median half-width |\n|---|---|---|---|---|")
    for noise, ratio in itertools.product(NOISES, RATIOS):
        chosen = [result for result in results if (result.noise, result.ratio) == (noise, ratio)]
        print(row(f"Ratio {ratio}, {f'{noise} µm of noise' if noise else 'exact'}", chosen))
    print(row("All", results))


if __name__ == "__main__":
    main()
