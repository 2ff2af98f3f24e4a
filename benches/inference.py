"""How often `cellsort infer` is right on the damaged pictures of pictures.py, with nothing typed."""

import json
import os
import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

from pictures import CELLS, Case, cases, picture
from support import COMMAND, WORK, output, state, table

Results = list[tuple[Case, dict]]
#: A true value, and the interval that was given for it, if any.
Claim = tuple[float, list[float] | None]
Quantity = Callable[[Case, dict], list[Claim]]
#: The least preference that counts as clear, over Fr/F*.
CLEAR = 1 / 3

DAMAGE: dict[str, Callable[[Case], bool]] = {
    "All": lambda case: True,
    "Over 7.5% missed": lambda case: case.missed > 0.075,
    "Errors over 0.75 µm": lambda case: case.error > 0.75,
    "A spread over 7.5%": lambda case: case.spread > 0.075,
    "A wall": lambda case: case.has_wall,
    "A mask": lambda case: case.is_masked,
    "A crop": lambda case: case.is_cropped,
    "Closing gaps": lambda case: case.has_gaps,
    "A reach under 2.5": lambda case: case.reach < 2.5,
    "A longer reach": lambda case: case.reach >= 2.5,
    "Painted types": lambda case: case.kind == "painted",
}


def as_table(cells: np.ndarray) -> str:
    lines = ("".join(f"{x:.3f}," for x in point) + f"{kind:.0f}\n" for *point, kind in cells)
    return ",".join([*"xyz"[: cells.shape[1] - 1], "type\n"]) + "".join(lines)


def infer_cells(cells: np.ndarray, *flags: str) -> dict:
    return json.loads(output(COMMAND, "infer", "-", *flags, text=as_table(cells)))


def infer(case: Case, *flags: str) -> tuple[Case, dict]:
    return case, infer_cells(picture(case), *flags)


def preference(matrix: np.ndarray, pair: dict) -> float:
    p, q = map(int, pair["types"])
    return (matrix[p][p] + matrix[q][q]) / 2 - matrix[p][q]


def entries(matrix: np.ndarray, report: dict, field: str) -> list[Claim]:
    kinds, intervals = [int(name) for name in report["types"]], report[f"{field}_interval"]
    places = combinations_with_replacement(range(len(kinds)), 2)
    return [(matrix[kinds[p]][kinds[q]], intervals and intervals[p][q]) for p, q in places]


def single(field: str, truth: Callable[[Case], float]) -> Quantity:
    return lambda case, report: [(truth(case), report[f"{field}_interval"])]


QUANTITIES: dict[str, Quantity] = {
    "Preference": lambda case, report: [(preference(case.adhesion, own), own["preference_interval"]) for own in report["pairs"]],
    "Adhesion": lambda case, report: entries(case.adhesion, report, "adhesion"),
    "Strength": lambda case, report: entries(case.strength, report, "strength"),
    "Reach": single("reach", lambda case: case.reach * case.diameter),
    "Diameter": single("diameter", lambda case: case.diameter),
    "Spread": single("diameter_spread", lambda case: case.whole_spread),
    "Noise": single("noise", lambda case: case.noise),
    "Missed": single("missed", lambda case: case.missed),
    "Error": single("position_error", lambda case: case.error),
}


def claims(results: Results, quantity: Quantity) -> list[Claim]:
    return [claim for result in results for claim in quantity(*result)]


def percent(hits: list[bool]) -> str:
    return f"{np.mean(hits):.0%}" if hits else "none"


def held(all_claims: list[Claim]) -> str:
    """Of the intervals that were given."""
    return percent([interval[0] - 1e-9 <= truth <= interval[1] + 1e-9 for truth, interval in all_claims if interval])


def half_width(all_claims: list[Claim], is_relative: bool) -> str:
    """The median. One that was not given counts as endless."""
    widths = [(own[1] - own[0]) / 2 / (truth if is_relative else 1) if own else np.inf for truth, own in all_claims]
    return f"{statistics.median(widths):.0%}" if is_relative else f"{statistics.median(widths):.2g}"


def rows(results: Results, groups: dict[str, Callable[[Case], bool]], quantities: dict[str, Quantity] = QUANTITIES) -> Iterator[str]:
    for name, has_it in groups.items():
        if own := [result for result in results if has_it(result[0])]:
            yield " | ".join([f"{name} ({len(own)})", *(held(claims(own, quantity)) for quantity in quantities.values())])
    yield " | ".join(["Given", *(percent([bool(own) for _, own in claims(results, quantity)]) for quantity in quantities.values())])
    widths = (half_width(claims(results, own), name in ("Reach", "Diameter", "Noise")) for name, own in quantities.items())
    yield " | ".join(["Median half-width", *widths])


def patterns(results: Results) -> Iterator[str]:
    told: dict[str, list[str]] = {name: [] for name in ("Clear preference", "Faint preference", "Mix", "control", "painted")}
    for case, report in results:
        for pair in report["pairs"]:
            truth = preference(case.strength, pair)
            kind = "Clear preference" if truth >= CLEAR else "Faint preference" if truth > 0 else "Mix"
            told[case.kind if case.kind in told else kind].append(pair["pattern"])
    for name, own in told.items():
        yield " | ".join([name.capitalize(), *(str(own.count(kind)) for kind in ("sort", "engulf", "mix", "cannot_tell"))])


def verdicts(results: Results) -> str:
    told = [report["verdict"] for _, report in results]
    return "\nVerdicts: " + ", ".join(f"{told.count(verdict)} {verdict}" for verdict in sorted(set(told)))


def coverage() -> None:
    """To tune on other pictures, set CELLSORT_PICTURES to a first seed over 1,000 and a share of the usual number."""
    first_seed, share = os.environ.get("CELLSORT_PICTURES", "1 1").split()
    damaged, perfect, unequal = cases(int(first_seed), float(share))
    with ThreadPoolExecutor(2) as pool:
        # A painted picture shares its tissue with a control, which comes long before it.
        plain = list(pool.map(infer, damaged))
        sized = list(pool.map(infer, unequal))
        free = list(pool.map(lambda case: infer(case, "--view", "colony"), perfect))
        given = list(pool.map(lambda case: infer(case, "--view", "colony", "--scenario", "sorting"), perfect))
    header = " | ".join(["Pictures", *QUANTITIES])
    table("Inference: intervals that hold the truth", header, rows(plain, DAMAGE))
    table("Inference: patterns", "Truth | Pairs told sort | engulf | mix | cannot tell", patterns(plain))
    table("Inference: types that differ in size by 5% to 25%", header, rows(sized, {"All": DAMAGE["All"]}))
    table("Their patterns", "Truth | Pairs told sort | engulf | mix | cannot tell", patterns(sized))
    table("Inference: perfect colonies, with --view colony", header, rows(free, {"All": DAMAGE["All"]}))
    table("The same, with the reach given", header, rows(given, {"All": DAMAGE["All"]}))
    print(verdicts(plain + sized + free))


def tables_to_time() -> Iterator[tuple[str, list[Path]]]:
    """Tissues with CELLS and with ten times as many, after 12 h in cellsort."""

    def made(adhesion: list[list[float]], noise: float, share: float, count: int) -> Path:
        """The `share` of a colony that lies in a square about its centre."""
        types = [{"name": str(kind), "count": round(count / share / len(adhesion))} for kind in range(len(adhesion))]
        scenario = {"types": types, "adhesion": adhesion, "noise": noise, "start": {"shape": "lattice", "spacing": 20}}
        end, path = state(scenario, "12h")["start"], WORK / f"tissue-{count}.csv"
        cells = np.c_[end["x"], end["y"], end["type"]]
        path.write_text(as_table(cells[np.argsort(np.abs(cells[:, :2]).max(axis=1))[:count]]))
        return path

    for name, *tissue in (
        ("Two types that sort", [[2.2, 1.2], [1.2, 2.2]], 0.07, 1),
        ("The same, cropped", [[2.2, 1.2], [1.2, 2.2]], 0.07, 0.5),
        ("Two types that mix", [[1.4, 2.6], [2.6, 1.4]], 0.09, 1),
        ("Three types that engulf", [[2.6, 1.9, 1.2], [1.9, 1.7, 1.3], [1.2, 1.3, 1.0]], 0.05, 1),
    ):
        yield name, [made(*tissue, count) for count in (CELLS, 10 * CELLS)]
