"""Pictures of tissues with known forces, made by LAMMPS and then damaged as a microscope would.

This is the design of the coverage benchmark. Nothing of cellsort takes part in it. A tissue is kept in
target/bench/pictures, since making all of them takes about half an hour of processor time.
"""

import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, count

import numpy as np
from scipy.stats import norm

from support import WORK

REPULSION, MASS = 100.0, 0.0018
CELLS = 2000
#: How many tissues there are of each kind. Each control is also painted, which gives one more picture.
KINDS = {"sort": 36, "engulf": 18, "mix": 12, "three types": 10, "one type": 8, "control": 30}
PERFECT = {"sort": 6, "engulf": 4, "mix": 3, "control": 3}
#: Further damaged pictures, in which the types differ in size.
UNEQUAL = {"sort": 10, "engulf": 6, "mix": 4, "control": 10}
#: LAMMPS has a table for each two of its types, so a spread in size is one of so many equal classes.
SIZES = 5
#: The step and the length of the last leg, in seconds for cells of 20 µm. Long steps are too warm by a tenth.
LONG_STEP, SHORT_STEP, LAST_LEG = 4.0, 0.25, 300.0

Matrix = list[list[float]]


def critical_ratio(reach: float, dimensions: int = 2) -> float:
    """F* at s = 1, for a reach in diameters."""
    if dimensions == 3:
        return 32 * (reach**2 - 1) * (2 * reach**2 + reach + 2) / 49
    return 32 * (reach - 1) * (3 * reach**2 + 4 * reach + 3) / 85


@dataclass(frozen=True)
class Case:
    dimensions = 2
    #: About so many are seen.
    cells = CELLS
    kind: str
    seed: int
    #: Adhesions over Fr/F*.
    strength: Matrix
    #: In diameters.
    reach: float
    diameter: float
    noise: float
    hours: float
    #: The spacing of the lattice that the cells start on, or of one as dense, in diameters.
    spacing: float = 1.0
    spread: float = 0.0
    missed: float = 0.0
    #: The standard deviation of each coordinate, in µm.
    error: float = 0.0
    has_wall: bool = False
    has_gaps: bool = False
    is_masked: bool = False
    is_cropped: bool = False
    cells = CELLS

    @property
    def adhesion(self) -> np.ndarray:
        return np.array(self.strength) * REPULSION / critical_ratio(self.reach, self.dimensions)

    @property
    def widths(self) -> np.ndarray:
        """The mean diameter of each type, over that of all cells."""
        return np.ones(len(self.strength))

    @property
    def whole_spread(self) -> float:
        return float(np.sqrt(self.widths.var() + self.spread**2 * np.mean(self.widths**2)))


@dataclass(frozen=True)
class UnequalCase(Case):
    #: The diameter of the second type, over that of the first.
    ratio: float = 1.0

    @property
    def widths(self) -> np.ndarray:
        return np.array([2, 2 * self.ratio]) / (1 + self.ratio)


def strengths(kind: str, random: np.random.Generator) -> Matrix:
    def two(light: float, between: float, dark: float) -> Matrix:
        return [[light, between], [between, dark]]

    like = random.uniform(0.55, 0.8, 3)
    if kind == "sort":
        return two(like[0], max(0.1, like[:2].mean() - random.uniform(0.15, 0.55)), like[1])
    if kind == "engulf":
        weak = random.uniform(0.25, 0.4)
        return two(0.8, weak + random.uniform(0.03, 0.15), weak)
    if kind == "mix":
        return two(like[0] - random.uniform(0.2, 0.4), like[0], like[0] - random.uniform(0.2, 0.4))
    if kind == "three types":
        between = random.uniform(0.15, 0.55, (3, 3))
        return (np.triu(between, 1) + np.triu(between, 1).T + np.diag(like)).tolist()
    level = random.uniform(0.3, 0.8)
    return [[level]] if kind == "one type" else two(level, level, level)


def perfect_case(kind: str, seed: int, random: np.random.Generator) -> Case:
    strength, diameter = strengths(kind, random), random.uniform(14, 26)
    # More noise than this would turn a weak colony into a gas.
    noise = random.uniform(0.04, np.clip(0.16 * np.mean(strength), 0.05, 0.11)) * diameter / 20
    return Case(kind, seed, strength, 3.0, diameter, noise, hours=random.uniform(4, 12))


def damaged_case(kind: str, seed: int, random: np.random.Generator) -> Case:
    has_wall, is_masked, is_cropped = (bool(chance < 1 / 3) for chance in random.random(3))
    case = replace(
        perfect_case(kind, seed, random),
        reach=random.uniform(1.5, 3.5),
        spread=random.uniform(0, 0.15),
        missed=random.uniform(0, 0.15),
        error=random.uniform(0, 1.5),
        is_masked=is_masked,
        is_cropped=is_cropped,
    )
    if has_wall:
        return replace(case, has_wall=True, spacing=random.uniform(0.85, 1.0))
    if random.random() < 0.4:
        return replace(case, has_gaps=True, spacing=random.uniform(1.1, 1.3), hours=random.uniform(2, 8))
    return case


def unequal_case(kind: str, seed: int, random: np.random.Generator) -> Case:
    return UnequalCase(**vars(damaged_case(kind, seed, random)), ratio=float(random.uniform(1.05, 1.25) ** random.choice([-1, 1])))


def cases(first_seed: int, share: float = 1.0) -> tuple[list[Case], ...]:
    """The damaged pictures, the perfect ones, and those of unequal types. The benchmark's first seed is 1; tune on any over 1,000."""
    seeds = count(first_seed)

    def drawn(kinds: dict[str, int], make) -> Iterator[Case]:
        for kind, number in kinds.items():
            for _, seed in zip(range(round(share * number)), seeds):
                yield make(kind, seed, np.random.default_rng([seed, 0]))

    damaged = list(drawn(KINDS, damaged_case))
    painted = [replace(case, kind="painted") for case in damaged if case.kind == "control"]
    return damaged + painted, list(drawn(PERFECT, perfect_case)), list(drawn(UNEQUAL, unequal_case))


def start(case: Case, cells: int, random: np.random.Generator) -> np.ndarray:
    """A round piece of a lattice. Where there are to be gaps, it is a finer one of which some sites stay empty."""
    spacing = 0.9 if case.has_gaps else case.spacing
    sites = round(cells * (case.spacing / spacing) ** 2)
    if case.dimensions == 3:
        grid = np.mgrid[-20:21, -20:21, -20:21].reshape(3, -1).T
        points = (grid[grid.sum(axis=1) % 2 == 0] + [0.1, 0.2, 0.35]) / np.sqrt(2) * spacing * case.diameter
        points = points[np.argsort(np.linalg.norm(points, axis=1))[:sites]]
    else:
        i, j = np.mgrid[-80:81, -80:81].reshape(2, -1)
        points = np.c_[i + j / 2 + 0.1, j * np.sqrt(0.75) + 0.2] * spacing * case.diameter
        points = points[np.argsort(np.hypot(*points.T))[:sites]]
    return random.permutation(points)[:cells] + random.normal(0, 0.05 * case.diameter, (cells, case.dimensions))


def force_table(name: str, diameter: float, reach: float, adhesion: float) -> str:
    r = np.sqrt(np.linspace((diameter / 50) ** 2, reach**2, 2000))
    pull = 4 * adhesion * (reach - r) * (r - diameter) / (reach - diameter) ** 2
    push = np.where(r < diameter / 2, REPULSION * diameter / (2 * r), 2 * REPULSION * (diameter - r) / diameter)
    rows = (f"{k} {x:.9g} 0 {f:.7g}" for k, (x, f) in enumerate(zip(r, np.where(r < diameter, push, -pull)), 1))
    return f"{name}\nN {len(r)}\n\n" + "\n".join(rows) + "\n\n"


def leg(case: Case, number: int, step: float, steps: int, before: str = "") -> str:
    """Overdamped steps. Stiffness goes inversely with the size, so a `step` is that of cells of 20 µm."""
    seconds, temperature, is_flat = step * case.diameter / 20, case.noise / MASS, case.dimensions == 2
    return f"""
        timestep {seconds}
        mass * {seconds / MASS}
        fix friction all langevin {temperature} {temperature} {seconds} {case.seed + 100_000 * number}
        {"fix plane all enforce2d" if is_flat else ""}
        {before}
        run {steps}
        {"unfix plane" if is_flat else ""}
        unfix friction
        velocity all set 0 0 0
    """


def simulate(case: Case, legs: str) -> np.ndarray:
    """The cells at the end."""
    random, folder = np.random.default_rng([case.seed, 1]), WORK / "pictures" / str(case.seed)
    cells = round(case.cells * (1.5 if case.is_cropped else 1) * (1.1 if case.is_masked else 1) / (1 - case.missed))
    points, types = start(case, cells, random), len(case.strength)
    offsets = norm.ppf((np.arange(SIZES) + 0.5) / SIZES)
    sizes = case.diameter * (1 + case.spread * offsets / offsets.std()) if case.spread else [case.diameter]
    classes = [(kind, size * case.widths[kind]) for kind in range(types) for size in sizes]
    own = np.arange(cells) % len(classes)

    tables, coefficients = "", ""
    for (a, (p, first)), (b, (q, second)) in combinations_with_replacement(enumerate(classes, 1), 2):
        diameter = (first + second) / 2
        tables += force_table(f"K{a}_{b}", diameter, case.reach * diameter, case.adhesion[p, q])
        coefficients += f"pair_coeff {a} {b} forces.table K{a}_{b}\n"
    (folder / "forces.table").write_text(tables)
    side = np.abs(points).max() + 3 * case.diameter
    is_flat, places = case.dimensions == 2, np.pad(points, [(0, 0), (0, 3 - case.dimensions)])
    atoms = "\n".join(f"{k} {kind + 1} {x} {y} {z}" for k, (kind, (x, y, z)) in enumerate(zip(own, places), 1))
    box = "\n".join(f"{-half} {half} {axis}lo {axis}hi" for axis, half in zip("xyz", [side, side, 0.5 if is_flat else side]))
    (folder / "cells.data").write_text(f"cells\n\n{cells} atoms\n{len(classes)} atom types\n{box}\n\nAtoms\n\n{atoms}\n")

    # The wall is as stiff as a cell. It starts at the rim, a diameter before the end of its region.
    radius = np.sqrt(cells * np.sqrt(0.75) / np.pi) if is_flat else np.cbrt(0.75 * cells / np.sqrt(2) / np.pi)
    end = case.spacing * case.diameter * radius - case.diameter / 3 + case.diameter
    shape = f"cylinder z 0 0 {end} -1e4 1e4" if is_flat else f"sphere 0 0 0 {end}"
    wall = f"""
        region dish {shape} side in units box
        fix wall all wall/region dish harmonic {REPULSION / case.diameter} 1 {case.diameter}
    """
    deck = f"""
        units lj
        dimension {case.dimensions}
        boundary s s {"p" if is_flat else "s"}
        read_data cells.data
        pair_style table linear 1000
        {coefficients}
        neighbor {0.4 * case.diameter} bin
        neigh_modify every 1 delay 0 check yes
        fix move all nve
        {wall if case.has_wall else ""}
        {legs}
        write_dump all custom end.dump id x y {"" if is_flat else "z"} modify sort id format float %.8g
    """
    done = subprocess.run(["lmp", "-log", "none"], input=deck, cwd=folder, text=True, capture_output=True)
    if done.returncode:
        raise RuntimeError(f"LAMMPS failed on {case}:\n{done.stdout[-2000:]}{done.stderr}")
    (folder / "forces.table").unlink()
    return np.c_[np.loadtxt(folder / "end.dump", skiprows=9)[:, 1:], own // len(sizes)]


def tissue(case: Case) -> np.ndarray:
    """The coordinates and the type of each cell."""
    kept, header = WORK / "pictures" / str(case.seed) / "cells.txt", repr(replace(case, kind=""))
    if not (kept.exists() and kept.read_text().startswith(f"# {header}\n")):
        kept.parent.mkdir(parents=True, exist_ok=True)
        legs = leg(case, 0, LONG_STEP, round(3600 * case.hours / LONG_STEP)) + leg(case, 1, SHORT_STEP, round(LAST_LEG / SHORT_STEP))
        np.savetxt(kept, simulate(case, legs), fmt="%.3f", header=header)
    return np.loadtxt(kept)


def waves(points: np.ndarray, length: float, random: np.random.Generator, number: int = 12) -> np.ndarray:
    """A smooth random field, with this wavelength."""
    angles, phases = random.uniform(0, 2 * np.pi, (2, number))
    ways = [np.cos(angles), np.sin(angles)]
    if points.shape[1] == 3:
        rises = random.uniform(-1, 1, number)
        ways = [*(np.sqrt(1 - rises**2) * ways), rises]
    return np.cos(2 * np.pi / length * points @ ways + phases).sum(axis=1)


def painted(points: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Types by place, in diameters: stripes, patches, or a core in a ring. Half have blurred borders."""
    points = points + random.normal(0, random.choice([0, 0.7]), points.shape)
    length, shape = random.uniform(6, 24), random.integers(3)
    field = np.linalg.norm(points, axis=1) if shape == 2 else waves(points, length, random, (1, 12)[shape])
    return field > np.quantile(field, random.uniform(0.35, 0.65))


def picture(case: Case) -> np.ndarray:
    """The tissue as the microscope shows it."""
    cells, random = tissue(case), np.random.default_rng([case.seed, 2 + (case.kind == "painted")])
    points = (cells[:, :2] - np.median(cells[:, :2], axis=0)) / case.diameter
    if case.kind == "painted":
        cells[:, 2] = painted(points, random)
    seen = random.random(len(cells)) >= case.missed
    if case.is_cropped:
        # A rectangle, an ellipse or a freehand outline, which may take in a part of the rim.
        angle, stretch, shape = random.uniform(0, np.pi), random.uniform(1, 1.25), random.integers(3)
        turned = (points - random.normal(0, 2, 2)) @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        turned *= [stretch, 1 / stretch]
        size = np.hypot(*turned.T) + (shape == 2) * waves(points, 25, random) if shape else np.abs(turned).max(axis=1)
        seen &= size <= np.quantile(size, 1 / 1.5)
    if case.is_masked:
        # One hole or several, or ragged patches.
        centres = points[random.choice(np.flatnonzero(seen), random.integers(1, 6))]
        holes = np.linalg.norm(points[:, None] - centres, axis=2).min(axis=1)
        field = holes if random.random() < 0.5 else waves(points, 20, random)
        seen &= field > np.quantile(field[seen], 1 / 11)
    cells[:, :2] += random.normal(0, case.error, points.shape)
    return cells[seen]
