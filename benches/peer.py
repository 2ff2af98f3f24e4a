"""LAMMPS at its best: a bare deck, on one core, with its step, table and neighbour list tuned."""

import json
import re
import subprocess
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from truth import Cells, median_error

#: LAMMPS gets the longest step whose median error is about 0.1 µm.
ALLOWED_ERROR = 0.12
STEPS = (12.0, 10.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.4, 2.0, 1.6, 1.25, 1.0, 0.8, 0.64, 0.5, 0.4, 0.25)
MOST_HALVINGS = 3
#: What is tried for speed, one after another.
CHOICES = {"skin": (1.0, 2.0, 3.0, 4.0, 6.0, 9.0), "every": (1, 4, 10), "rows": (500, 1000, 2000, 4000)}


@dataclass(frozen=True)
class Tuning:
    """The defaults are on the accurate side, so that the step alone limits the error."""

    step: float = 1.0
    skin: float = 4.0
    #: Steps between checks of the neighbour list.
    every: int = 1
    rows: int = 4000


@dataclass(frozen=True)
class Run:
    #: Of the processor, in LAMMPS's loop: its start-up is not counted.
    seconds: float
    steps: int
    cells: Cells


class Failure(RuntimeError):
    """LAMMPS stopped with an error, as it does when its step is unstable."""


class Peer:
    """One scenario, exported by `cellsort lammps` and run without the export's safety margins."""

    def __init__(self, command: Path, scenario: dict, folder: Path) -> None:
        self.folder, self.scenario = folder, scenario
        export = [command, "lammps", "-", "--until", "1s", "--out", folder]
        subprocess.run(export, input=json.dumps(scenario), text=True, check=True, stdout=subprocess.DEVNULL)
        self.coefficients = "\n".join(re.findall(r"^pair_coeff.*", (folder / "in.lammps").read_text(), re.M))

    def run(self, tuning: Tuning, duration: float) -> Run:
        steps, friction = round(duration / tuning.step), 1 / self.scenario["mass"]
        is_flat = self.scenario.get("dimensions", 2) == 2
        dimension, boundary, axes = (2, "s s p", "x y") if is_flat else (3, "s s s", "x y z")
        damping = f"viscous {friction}"
        if temperature := friction * self.scenario.get("noise", 0):
            damping = f"langevin {temperature} {temperature} {tuning.step} {self.scenario['seed']}" + is_flat * "\nfix plane all enforce2d"
        deck = f"""
            units lj
            dimension {dimension}
            boundary {boundary}
            read_data cells.data
            pair_style table linear {tuning.rows}
            {self.coefficients}
            neighbor {tuning.skin} bin
            neigh_modify every {tuning.every} delay 0 check yes
            timestep {tuning.step}
            mass * {friction * tuning.step}
            fix move all nve
            fix friction all {damping}
            run {steps}
            write_dump all custom end.dump id {axes} modify sort id format float %.12g
        """
        done = subprocess.run(["lmp", "-log", "none"], input=deck, cwd=self.folder, text=True, capture_output=True)
        loop = re.search(r"Loop time of (\S+).*?(\S+)% CPU use", done.stdout, re.S)
        if done.returncode or not loop:
            raise Failure(f"LAMMPS failed:\n{done.stdout[-2000:]}{done.stderr}")
        return Run(float(loop[1]) * float(loop[2]) / 100, steps, np.loadtxt(self.folder / "end.dump", skiprows=9)[:, 1:])

    def longest_step(self, truth: Cells, duration: float) -> Tuning | None:
        """The longest that is accurate enough, if any is."""
        for tuning in map(Tuning, STEPS):
            with suppress(Failure):
                if median_error(self.run(tuning, duration).cells, truth) <= ALLOWED_ERROR:
                    return tuning
        return None

    def tuned_to_reach(self, truth: Cells, duration: float) -> Tuning:
        """That step, with the quickest choices that keep it accurate enough."""
        if not (tuning := self.longest_step(truth, duration)):
            raise RuntimeError("no step is accurate enough")
        return self.fastest(tuning, duration, truth)

    def time_short_of(self, error: float, tuning: Tuning, truth: Cells, duration: float) -> float | None:
        """A lower bound on the time to reach `error`: that of the last halving of the step that falls short of it."""
        seconds = None
        for halvings in range(1, MOST_HALVINGS + 1):
            run = self.run(replace(tuning, step=tuning.step / 2**halvings, rows=Tuning.rows), duration)
            if median_error(run.cells, truth) <= error:
                break
            seconds = run.seconds
        return seconds

    def fastest(self, tuning: Tuning, duration: float, truth: Cells | None = None) -> Tuning:
        """The quickest choices that, if the `truth` is given, still reach it."""

        @cache
        def cost(trial: Tuning) -> float:
            run = self.run(trial, duration)
            return run.seconds if truth is None or median_error(run.cells, truth) <= ALLOWED_ERROR else np.inf

        for name, values in CHOICES.items():
            tuning = min((replace(tuning, **{name: value}) for value in values), key=cost)
        return tuning
