"""What every part of the benchmark needs: the builds, and a way to run them and to print a table."""

import json
import os
import subprocess
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

COMMAND = Path(os.environ.get("CELLSORT_COMMAND", "target/release/cellsort")).resolve()
WORK = Path("target/bench").resolve()
SITE = Path("dist").resolve()
REFERENCE = Path("tests/reference")
#: What is slow to find, and does not depend on cellsort's solver.
STARTS = Path("benches/starts")
RELEASE_HEADER = "The other build | This one | This over the other | Range"


def output(*command: object, text: str = "") -> str:
    """What a command prints. Its progress and warnings are shown only if it fails."""
    done = subprocess.run([str(part) for part in command], input=text, text=True, capture_output=True)
    if done.returncode:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    return done.stdout


@cache
def browser() -> subprocess.Popen[str]:
    """One for the whole benchmark, since it takes longer to start than most runs do. It ends with its input."""
    return subprocess.Popen(["node", "benches/engine.mjs"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def in_wasm(scenario: dict, seconds: float, repeats: int, site: Path = SITE) -> dict:
    request = {"root": str(site), "scenario": scenario, "seconds": seconds, "repeats": repeats}
    print(json.dumps(request), file=browser().stdin, flush=True)
    if not (answer := browser().stdout.readline()):
        raise RuntimeError("benches/engine.mjs failed, with the error above")
    return json.loads(answer)


def state(scenario: dict, until: str, folder: Path = WORK) -> dict:
    output(COMMAND, "run", "-", "--until", until, "--out", folder / "state.json", text=json.dumps(scenario))
    return json.loads((folder / "state.json").read_text())


def write_lines(path: Path, fields: dict) -> None:
    """As JSON, with a line for each field."""
    lines = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def spread(ratios: np.ndarray) -> str:
    return f"{np.median(ratios):.2f} | {ratios.min():.2f} to {ratios.max():.2f}"


def ratio_row(times: ArrayLike) -> str:
    """From two times for each seed: their medians, and the second over the first."""
    first, second = np.transpose(times)
    return f"{np.median(first):.3f} s | {np.median(second):.3f} s | {spread(second / first)}"


def table(title: str, header: str, rows: Iterable[str]) -> None:
    print(f"\n### {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}", flush=True)
    for row in rows:
        print(f"| {row} |", flush=True)
