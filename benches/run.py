"""The benchmark. `scripts/bench` builds what it needs and runs it; it prints Markdown tables."""

import json
import os
import resource
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

import assignment as scipy_peer
from balls import ball_coverage
from conditions import conditions
from images import from_images, nuclei
from inference import coverage, tables_to_time
from lapses import clock
from peer import Peer, Tuning
from solution import REFERENCE_START, ball_solution, equal_error, race, release, seeds, solution, solved, tune, tune_ball_solution
from stochastic import SEEDS, ball_noise, ball_statistics, behaviours, growth, lively, noise, noisy_release, sizes, statistics
from stochastic import stirred, stirred_ball, tune_ball_noise
from support import COMMAND, SITE, WORK, in_wasm, output, spread, state, table
from truth import cells_of

#: The site and the command, built so that every evaluation is of all forces.
WHOLE_SITE, WHOLE_COMMAND = WORK / "whole/dist", WORK / "whole/cellsort"
#: Simulated seconds of a packed run: long enough that its cells shift and its lists are rebuilt.
PACKED_RUN = 3600
SIZES = (1000, 10_000, 100_000)
SCALING_ROUNDS = 5


def wall_time(*command: object, text: str = "") -> float:
    """The best of three runs of the command, start-up and all."""
    times = []
    for _ in range(3):
        begun = time.perf_counter()
        output(*command, text=text)
        times.append(time.perf_counter() - begun)
    return min(times)


def processor_time(*command: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def packed(cells: int) -> dict:
    types = [{"name": name, "count": cells // 2} for name in ("light", "dark")]
    return {"types": types, "mass": 0.0018, "start": {"shape": "lattice", "spacing": 20}}


def packed_repeats(cells: int) -> int:
    return 2 + 50_000 // cells


def cost_per_cell(ours: dict, cells: int) -> float:
    """Of one evaluation, in ns."""
    return 1e9 * ours["seconds"] / ours["evaluations"] / cells


def evaluation() -> None:
    def row(cells: int) -> str:
        peer = Peer(COMMAND, packed(cells), WORK / "deck")
        tuning = peer.fastest(Tuning(), min(PACKED_RUN, 2e7 / cells))
        theirs, ours = race(peer, tuning, PACKED_RUN, packed_repeats(cells), WHOLE_SITE, rounds=3)
        their_cost, our_cost = 1e9 * theirs.seconds / theirs.steps / cells, cost_per_cell(ours, cells)
        return f"{cells:,} | {their_cost:.0f} | {our_cost:.1f} | {their_cost / our_cost:.1f}×"

    table("One force evaluation, in ns per cell", "Cells | LAMMPS step | cellsort evaluation | Ratio", map(row, SIZES))


def scaling() -> None:
    """The sizes take turns, as the programs do in a race."""
    runs: dict[tuple[Path, int], list[dict]] = {case: [] for case in product((WHOLE_SITE, SITE), SIZES)}
    for _, (site, cells) in product(range(SCALING_ROUNDS), runs):
        runs[site, cells].append(in_wasm(packed(cells), PACKED_RUN, packed_repeats(cells), site))
    best = {case: min(found, key=lambda run: run["seconds"]) for case, found in runs.items()}

    def row(cells: int) -> str:
        whole, split = (
            cost_per_cell(best[site, cells], cells) / cost_per_cell(best[site, SIZES[0]], SIZES[0])
            for site in (WHOLE_SITE, SITE)
        )
        gain = best[WHOLE_SITE, cells]["seconds"] / best[SITE, cells]["seconds"]
        return f"{cells:,} | {whole:.2f} | {split:.2f} | {gain:.1f}×"

    header = "Cells | With whole steps | With split steps | Gain from split steps"
    table(f"Cost per cell and evaluation, over that at {SIZES[0]:,}", header, map(row, SIZES))


def ball_scaling() -> None:
    """Whole runs, with their setting up. The sizes take turns."""

    def row(name: str, fields: dict) -> str:
        def seconds(cells: int, seed: int) -> float:
            return in_wasm(stirred_ball(cells, seed) | fields, PACKED_RUN / 2, 1 + 20_000 // cells)["seconds"]

        few, more, most = times = np.transpose([[seconds(cells, seed) for cells in SIZES] for seed in SEEDS])
        return " | ".join([name, *(f"{np.median(own):.3f} s" for own in times), spread(more / few), spread(most / more)])

    header = " | ".join(["Run", *(f"{cells:,} cells" for cells in SIZES), "First tenfold | Range | Second tenfold | Range"])
    table("30 min of a packed ball", header, (row(*case) for case in (("With noise", {}), ("Without", {"noise": 0}))))


def peak_memory(*arguments: object) -> int:
    """Of one command, in bytes. It is never less than that of this script, from which it is forked."""
    child = subprocess.Popen([COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"cellsort {arguments} failed")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def living(scenario: dict, **more: float) -> dict:
    """With every behaviour."""
    turnover = {"division": {"cycle": 72_000}, "lifetime": 104_000}
    return lively(scenario | {"types": [kind | turnover | more for kind in scenario["types"]]})


def memory() -> None:
    for name, cells in (("million", 1_000_000), ("frames", 300_000)):
        (WORK / f"{name}.json").write_text(json.dumps(packed(cells)))
    native = peak_memory("run", WORK / "million.json", "--until", "10min")
    wasm = in_wasm(packed(100_000), 600, 1)["bytes"]
    wasm_living = in_wasm(living(stirred(100_000, 1)), 1800, 1)["bytes"]
    run = ("run", WORK / "frames.json", "--until", "10min", "--trajectory", os.devnull, "--every")
    peaks = " | ".join(f"{peak_memory(*run, every) / 1e6:.0f} MB" for every in ("10min", "2s"))
    table("Peak memory with a trajectory of 300,000 cells", "2 frames | 301 frames", [peaks])
    cases = (("wasm", 100_000, wasm), ("wasm, with noise and every behaviour", 100_000, wasm_living), ("native", 1_000_000, native))
    table("Peak memory", "Build | Cells | Bytes per cell", (f"{name} | {cells:,} | {peak / cells:.0f}" for name, cells, peak in cases))


def ball_memory() -> None:
    """One seed is enough, since the peak hardly depends on it."""
    cells = 100_000
    ball = stirred_ball(cells, 1)
    cases = {
        "Without noise": ball | {"noise": 0},
        "With noise": ball,
        "With every behaviour and a spread of 15%": living(ball, diameter_spread=0.15),
        "With noise, a reach of 60 µm and adhesions of 0.7": ball | {"reach": 60, "adhesion": [[0.7] * 2] * 2},
    }
    rows = (f"{name} | {in_wasm(scenario, 1800, 1)['bytes'] / cells:.0f}" for name, scenario in cases.items())
    table(f"Peak memory in 30 min of a ball of {cells:,} cells", "Run | Bytes per cell", rows)


def studies() -> None:
    colony = {"repulsion": 60, "types": [{"name": "cell", "count": 500}], "adhesion": [[1]]}
    colony["start"] = {"shape": "disc", "radius": 200}
    output(COMMAND, "run", "-", "--until", "24h", "--out", WORK / "colony.csv", text=json.dumps(colony))
    times = {
        "`cellsort figures`": wall_time(COMMAND, "figures", "--out", WORK / "figures"),
        "`cellsort fit`, 500 cells": wall_time(COMMAND, "fit", WORK / "colony.csv", "--diameter", 20),
    }
    rows = [f"{name} | {seconds:.1f} s | {seconds / solved(REFERENCE_START).theirs.seconds:.1f}" for name, seconds in times.items()]
    table(f"Studies, natively on {os.cpu_count()} cores", "Command | Time | Over LAMMPS's one run of sorting-800", rows)

    six = ["kernels", "spacing", "equilibria", "scaling", "evolution", "sorting"]
    groups = (["mean-field"], six, [*six, "taxis", "spacing-map", "adhesion-map"])
    rounds = [[processor_time(COMMAND, "figures", "--out", WORK / "figures", *names) for names in groups] for _ in range(3)]
    own, paper, others = np.min(rounds, axis=0)
    header = "Its processor time | Over that of the paper's six | Over that of all nine others"
    table("The figure `mean-field`", header, [f"{own:.1f} s | {own / paper:.2f} | {own / others:.2f}"])


def inference() -> None:
    """The whole command, with its check by runs, beside that of another release if CELLSORT_OTHER has one."""
    other = Path(os.environ.get("CELLSORT_OTHER", "/"), "cellsort")

    def row(name: str, tables: list[Path]) -> str:
        few, many = (wall_time(COMMAND, "infer", path) for path in tables)
        ratio = f"{few / wall_time(other, 'infer', tables[0]):.2f}" if other.exists() else "not measured"
        return f"{name} | {few:.2f} s | {ratio} | {many:.1f} s | {many / few:.1f}"

    header = "Tissue | 2,000 cells | Over the other release | 20,000 cells | Over the time for 2,000"
    table(f"Inference, natively on {os.cpu_count()} cores", header, (row(*case) for case in tables_to_time()))


def limit() -> None:
    cells, scenario = 10_000, json.dumps(packed(10_000))
    end = state(packed(cells), f"{PACKED_RUN}s")
    pairs = len(cKDTree(cells_of(end)).query_pairs(end["reach"])) / cells
    floor = pairs * float(output("cargo", "bench", "--quiet", "--locked", "--bench", "limit"))
    run = (WHOLE_COMMAND, "run", "-", "--until", f"{PACKED_RUN}s")
    evaluations = json.loads(output(*run, text=scenario))["force_evaluations"]
    cost = 1e9 * wall_time(*run, text=scenario) / evaluations / cells
    header = "Pairs in reach per cell | Their bare arithmetic | One evaluation | Ratio"
    table("The arithmetic limit, natively, in ns per cell", header, [f"{pairs:.1f} | {floor:.1f} | {cost:.1f} | {cost / floor:.1f}"])


def played(doing: str, *arguments: str) -> dict:
    """Prints the frame rates that `browser.mjs` finds, and gives all its figures."""
    found = json.loads(output("node", "benches/browser.mjs", *arguments))
    title = f"{doing} in {found['browser']}, where an empty page has {found['empty_page_frames_per_second']} frames a second"
    header = "Cells | Frame rate over an empty page's | Pictures a second | Simulated time per frame"
    row = "{cells:,} | {ratio_to_empty_page:.2f} | {pictures_per_second:.0f} | {simulated_seconds_per_frame} s"
    table(title, header, map(row.format_map, found["playing"]))
    return found


def ball_page() -> None:
    played("Playing and turning a ball", "ball")


def page() -> None:
    found = played("Playing")
    header = "Cells | Mouse moves | Longest task | Most processor time in a task | Tasks over 16 ms | Simulated meanwhile"
    row = "{cells:,} | {mouse_moves} | {longest_task_ms} ms | {longest_task_cpu_ms} ms | {tasks_over_16_ms} | {simulated_seconds} s"
    table("Dragging a slider", header, [row.format_map(found["dragging"])])


def rewind() -> None:
    found = json.loads(output("node", "benches/rewind.mjs"))
    header = "Computing 400 h | Jumps | Median jump | Longest jump | The run over the longest jump"
    row = "{run_ms:.0f} ms | {jumps} | {median_ms:.0f} ms | {longest_ms:.0f} ms | {ratio:.0f}×"
    table("Rewinding `complete-sorting`", header, [row.format_map(found)])
    header = "Cells | Hours run | Memory for checkpoints"
    table("Checkpoints", header, ("{cells:,} | {hours} | {megabytes:.0f} MB".format_map(case) for case in found["memory"]))


def assignment() -> None:
    rows = (
        f"{name} | {cells:,} | {theirs:.3f} s | {ours:.3f} s | {theirs / ours:.1f}×"
        for name, cells, theirs, ours in scipy_peer.times(COMMAND, WORK)
    )
    table("Assignment", "Case | Cells | SciPy | cellsort | Ratio", rows)


def outlook() -> None:
    study = ("--test", "native", "outlook::promise::study", "--", "--ignored", "--nocapture", "--quiet")
    rows = (line for line in output("cargo", "test", "--locked", *study).splitlines() if " | " in line)
    table("The outlook against runs of 24 h", "Cells | Outlook | Holds | Knocks | Overlaps | Falls apart", rows)


HEADLINE = (solution, seeds, noise)
FURTHER = (equal_error, evaluation, scaling, behaviours, growth, statistics, memory, studies, inference, coverage, ball_coverage, conditions, clock, from_images, nuclei, page, rewind, assignment, limit, outlook)
SPACE = (ball_noise, ball_solution, sizes, ball_scaling, ball_memory, ball_page)
ALL = (*HEADLINE, *FURTHER, *SPACE, ball_statistics)
ON_REQUEST = (release, noisy_release, tune, tune_ball_noise, tune_ball_solution)
PARTS = {part.__name__: (part,) for part in ALL + ON_REQUEST} | {"space": SPACE, "all": ALL}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {', '.join(unknown)}; choose from {', '.join(PARTS)}.")
    WORK.mkdir(parents=True, exist_ok=True)
    for part in [part for name in sys.argv[1:] for part in PARTS[name]] or HEADLINE:
        part()
