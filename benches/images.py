"""From images to answers: the inference on rendered LAMMPS tissues, and the time to find nuclei beside scikit-image."""

import json
import os
import time
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

import numpy as np
import tifffile
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree
from skimage.feature import blob_log

from inference import CLEAR, preference
from pictures import Case, damaged_case, tissue, waves
from support import COMMAND, WORK, output, table

PAIR = {"types": ["0", "1"]}


def tissues(first_seed: int) -> list[Case]:
    """Eight with a clear preference, one that mixes and one with none. Only the image loses or shifts nuclei."""
    seeds = count(first_seed)

    def drawn(kind: str):
        for seed in seeds:
            case = damaged_case(kind, seed, np.random.default_rng([seed, 0]))
            yield replace(case, missed=0.0, error=0.0, is_masked=False, is_cropped=False)

    clear = (case for case in drawn("sort") if preference(case.strength, PAIR) >= CLEAR)
    return [*islice(clear, 8), next(drawn("mix")), next(drawn("control"))]


def ellipses(side: int, centres: np.ndarray, radii: np.ndarray, values: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """One picture for each column of `values`, with ellipses up to 1.5 times as long as wide."""
    pictures = np.zeros((values.shape[1], side, side))
    for (x, y), radius, own in zip(centres, radii, values):
        stretch, angle = np.sqrt(random.uniform(1, 1.5)), random.uniform(0, np.pi)
        box = tuple(slice(max(0, int(at - 1.3 * radius)), min(side, int(at + 1.3 * radius) + 2)) for at in (y, x))
        rows, columns = np.mgrid[box]
        turned = (columns - x + 1j * (rows - y)) * np.exp(1j * angle)
        inside = np.clip(radius + 0.5 - np.hypot(turned.real / stretch, turned.imag * stretch), 0, 1)
        pictures[:, box[0], box[1]] += own[:, None, None] * inside
    return pictures


def exposed(pictures: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Blurred, on a ground, lit by a lamp that falls to under half in a corner, and with the noise of photons and a camera."""
    side = pictures.shape[-1]
    places = np.stack(np.mgrid[:side, :side], axis=-1) / side
    square = ((places - random.uniform(0.3, 0.7, 2)) ** 2).sum(axis=-1)
    light = (1 - 0.6 * square / square.max()) * (1 + 0.03 * waves(places.reshape(-1, 2), 0.8, random, 6).reshape(side, side))
    blur, photons = random.uniform(1, 1.8), random.uniform(40, 150)
    mean = photons * light * (gaussian_filter(pictures, (0, blur, blur)) + 0.2)
    return (random.poisson(mean) + random.normal(100, 3, mean.shape)).astype(np.uint16)


def render(case: Case) -> tuple[Path, np.ndarray]:
    """The image, and its cells in µm. The marker is in the nuclei or fills the cells, and is either channel."""
    cells, random = tissue(case), np.random.default_rng([case.seed, 4])
    pixel = case.diameter / random.uniform(16, 24)
    cells[:, :2] -= cells[:, :2].min(axis=0) - 2 * case.diameter
    centres, side = cells[:, :2] / pixel, int((cells[:, :2].max() + 2 * case.diameter) / pixel)
    radii = 0.27 * case.diameter / pixel * random.lognormal(0, 0.1, len(cells))
    values = random.lognormal(0, [0.2, 0.3], (len(cells), 2)) * np.c_[np.ones(len(cells)), np.where(cells[:, 2], 1, 0.1)]
    pictures = ellipses(side, centres, radii, values, random)
    if case.seed % 2:
        pictures[1] = ellipses(side, centres, 1.6 * radii, values[:, 1:], random)[0]
    path, channels = WORK / f"image-{case.seed}.tif", random.permutation(exposed(pictures, random))
    tifffile.imwrite(path, channels, imagej=True, resolution=(1 / pixel, 1 / pixel), metadata={"axes": "CYX", "unit": "um"})
    return path, cells


def from_images() -> None:
    """To try other tissues, set CELLSORT_IMAGES to a first seed over 1,000."""
    rows, told, held = [], [], 0
    for case in tissues(int(os.environ.get("CELLSORT_IMAGES", 701))):
        path, cells = render(case)
        found = [line.split(",") for line in output(COMMAND, "cells", path).splitlines()[1:]]
        apart, nearest = cKDTree(cells[:, :2]).query([[float(x), float(y)] for x, y, _ in found])
        hits = len(set(nearest[apart < 0.27 * case.diameter]))
        typed = np.mean([kind.endswith("high") for *_, kind in found] == cells[nearest, 2].astype(bool))
        pair, truth = json.loads(output(COMMAND, "infer", path))["pairs"][0], preference(case.adhesion, PAIR)
        interval = pair["preference_interval"]
        told.append("cannot tell" if pair["pattern"] == "cannot_tell" else "right" if pair["pattern"] == case.kind else "wrong")
        held += bool(interval) and interval[0] <= truth <= interval[1]
        shown = "{:.2f} to {:.2f}".format(*interval) if interval else "none"
        rows.append(f"{case.kind} | {2 * hits / (len(found) + len(cells)):.3f} | {typed:.1%} | {pair['pattern']} | {truth:.2f} | {shown}")
    table("Inference from two-channel images", "Tissue | F1 | Right type | Told | True preference | Interval", rows)
    counts = ", ".join(f"{told.count(word)} {word}" for word in ("right", "cannot tell", "wrong"))
    print(f"\nPatterns: {counts}. Intervals that hold the truth: {held} of {len(rows)}.")


def nuclei() -> None:
    """The whole command, with nothing typed, against the call alone, which is told the size."""
    random, side, rows = np.random.default_rng(1), 2000, []
    for radius in (4, 10):
        sites = np.mgrid[2 * radius : side - 2 * radius : 4 * radius, 2 * radius : side - 2 * radius : 4 * radius].reshape(2, -1).T
        centres = sites + random.uniform(-0.8 * radius, 0.8 * radius, sites.shape)
        sizes, values = radius * random.lognormal(0, 0.1, len(sites)), random.lognormal(0, 0.2, (len(sites), 1))
        picture, path = exposed(ellipses(side, centres, sizes, values, random), random)[0], WORK / "nuclei.tif"
        tifffile.imwrite(path, picture)
        scaled, sigma = ((picture - picture.min()) / np.ptp(picture)).astype(np.float32), radius / np.sqrt(2)
        searches = (
            lambda: len(blob_log(scaled, sigma, sigma, 1, threshold=0.04)),
            lambda: len(blob_log(scaled, sigma / 1.5, sigma * 1.5, threshold=0.04)),
            lambda: output(COMMAND, "cells", path).count("\n") - 1,
        )
        times, counts = np.zeros((3, len(searches))), {}
        for run, which in np.ndindex(times.shape):
            start = time.perf_counter()
            counts[which] = searches[which]()
            times[run, which] = time.perf_counter() - start
        one, ten, ours = np.median(times, axis=0)
        timed = (f"{seconds:.2f} s, {counts[which]:,} found" for which, seconds in enumerate((one, ten, ours)))
        rows.append(f"{len(sites):,} of {2 * radius} px | {' | '.join(timed)} | {ours / one:.2f} | {ours / ten:.2f}")
    header = "Nuclei | `blob_log` at the true size | At its usual ten sizes | cellsort | Over the first | Over the second"
    table("Finding the nuclei of 4 megapixels", header, rows)
