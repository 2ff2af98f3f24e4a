"""Fits the inference's networks to mock pictures with known forces: the second step of scripts/calibrate.

Its argument is the dimensions. It reads one picture to a line of JSON, and writes src/study/infer/weights. `network.rs`
there evaluates the same layers.
"""

import json
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import optax
from scipy.stats import norm

WEIGHTS = Path("src/study/infer/weights")
IN_SPACE = sys.argv[1] == "3"
#: A plane lacks the last two unknowns.
SIZE = 9 if IN_SPACE else 7
UNKNOWNS = ("log diameter", "log temperature", "log reach", "level", "missed", "error", "spread", "error in z", "log stretch")[:SIZE]
#: Those of the regression's patterns, in pitches.
REACHES = np.array([1.65, 2.0, 2.5, 3.1] if IN_SPACE else [1.75, 2.3, 3.0, 3.9])
#: No standard deviation is under these.
FLOORS = np.array([0.003, 0.02, 0.02, 0.02, 0.003, 0.007, 0.01, 0.007, 0.005])[:SIZE]
#: The least factor that `contrasts.rs` puts on the standard error of a slope.
WIDENING = 1.15
MEMBERS, WIDTH, STEPS, BATCH = 4, 72, 12_000 if IN_SPACE else 30_000, 256
Layers = list[jax.Array]


def evaluate(layers: Layers, inputs: jax.Array) -> jax.Array:
    def apply(layer: jax.Array, values: jax.Array) -> jax.Array:
        return values @ layer[:, :-1].T + layer[:, -1]

    state = apply(layers[0], inputs)
    for layer in layers[1:-1]:
        state += apply(layer, jax.nn.silu(state))
    return apply(layers[-1], jax.nn.silu(state))


def fit(sizes: list[int], loss: Callable, batch: Callable, steps: int, decay: float, seed: int = 0) -> Layers:
    random = np.random.default_rng(seed)
    layers = [jnp.array(random.normal(0, 0.5 / np.sqrt(a), (b, a + 1)), jnp.float32) for a, b in zip(sizes, sizes[1:])]
    layers[-1] *= 0.1
    rate = optax.warmup_cosine_decay_schedule(0, 3e-3, steps // 20, steps)
    optimiser = optax.chain(optax.clip_by_global_norm(3), optax.adamw(rate, weight_decay=decay))

    def step(carried: tuple, key: jax.Array) -> tuple:
        layers, state = carried
        gradient = jax.grad(loss)(layers, *batch(key))
        change, state = optimiser.update(gradient, state, layers)
        return (optax.apply_updates(layers, change), state), None

    keys = jax.random.split(jax.random.key(seed), steps)
    return jax.lax.scan(step, (layers, optimiser.init(layers)), keys)[0][0]


def scales(values: np.ndarray) -> np.ndarray:
    """The centre and the scale of each column."""
    low, centre, high = np.quantile(values, [0.05, 0.5, 0.95], axis=0)
    return np.c_[centre, np.maximum((high - low) / 2, 1e-3)]


def tamed(values: np.ndarray, scale: np.ndarray) -> np.ndarray:
    return np.arcsinh((values - scale[:, 0]) / scale[:, 1]).astype(np.float32)


def whitening(values: np.ndarray) -> np.ndarray:
    """Summaries are so alike that their small differences would otherwise be learnt last."""
    variances, axes = np.linalg.eigh(np.cov(values.T))
    return (axes / (variances + 0.003) ** 0.3 @ axes.T).astype(np.float32)


def write(name: str, matrices: list) -> None:
    numbers = np.concatenate([np.r_[matrix.shape, np.ravel(matrix)] for matrix in matrices])
    numbers.astype("<f4").tofile(WEIGHTS / f"{name}{'-space' if IN_SPACE else ''}.f32")


def posterior(outputs: jax.Array, floors: np.ndarray) -> tuple[jax.Array, jax.Array]:
    """The mean, and the lower triangle of the covariance."""
    rows, columns = np.tril_indices(SIZE, -1)
    root = jnp.tile(jnp.eye(SIZE), (len(outputs), 1, 1)).at[:, rows, columns].set(outputs[:, 2 * SIZE :])
    lengths = jnp.hypot(jnp.exp(outputs[:, SIZE : 2 * SIZE]), floors) / jnp.linalg.norm(root, axis=2)
    return outputs[:, :SIZE], root * lengths[:, :, None]


def fit_posterior(pictures: dict[str, np.ndarray], is_held_out: np.ndarray) -> np.ndarray:
    """Returns each picture's estimate with nothing given."""
    truth, is_free = pictures["truth"], pictures["is_free"]
    columns = [pictures["inner"], pictures["rim"], truth[:, [0, 2]], np.ones((len(truth), 3))]
    scale = np.r_[scales(columns[0]), scales(columns[1][is_free]), scales(columns[2]), [[0, 1]] * 3]
    inputs, inner, rim = tamed(np.hstack(columns), scale), columns[0].shape[1], columns[1].shape[1]
    #: For each input, what must be given for it to count: nothing, a free rim, the diameter or the reach.
    needs = np.array([0] * inner + [1] * rim + [2, 3, 1, 2, 3])
    white = np.eye(len(needs), dtype=np.float32)
    white[:inner, :inner] = whitening(inputs[:, :inner])
    white[inner:-5, inner:-5] = whitening(inputs[is_free, inner:-5])
    centre, spread = truth.mean(axis=0), truth.std(axis=0) * [0.3, 0.5, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.3][:SIZE]
    inputs, targets = jnp.array(inputs @ white), jnp.array((truth - centre) / spread, jnp.float32)
    learnt, could_be_free = jnp.array(np.flatnonzero(~is_held_out)), jnp.array(is_free)

    def batch(key: jax.Array) -> tuple:
        first, second, third = jax.random.split(key, 3)
        rows = jax.random.choice(first, learnt, (BATCH,))
        given = jax.random.uniform(second, (BATCH, 4)) < jnp.array([1, 0.7, 0.15, 0.15])
        given = given.at[:, 1].set(given[:, 1] & could_be_free[rows])
        return inputs[rows] * given[:, needs], targets[rows], given

    def loss(layers: Layers, inputs: jax.Array, targets: jax.Array, given: jax.Array) -> jax.Array:
        mean, root = posterior(evaluate(layers, inputs), FLOORS / spread)
        # What is given has no error, and no part in that of the others.
        is_open = jnp.ones((len(inputs), SIZE)).at[:, jnp.array([0, 2])].set(~given[:, 2:])
        scores: list[jax.Array] = []
        for k in range(SIZE):
            explained = sum(root[:, k, j] * score for j, score in enumerate(scores))
            scores.append(is_open[:, k] * (targets[:, k] - mean[:, k] - explained) / root[:, k, k])
        logs = is_open * jnp.log(jnp.diagonal(root, axis1=1, axis2=2))
        # The square of each error, over its variance, is also scored alone, since each gets an interval.
        variances = (root**2 * is_open[:, None, :]).sum(axis=2) + (1 - is_open)
        alone = is_open * ((targets - mean) ** 2 / variances + jnp.log(variances))
        return ((jnp.stack(scores, 1) ** 2 + 2 * logs + alone).sum(axis=1) / 4).mean()

    def member(seed: int) -> list[np.ndarray]:
        sizes = [len(needs), *[WIDTH] * 3, SIZE * (SIZE + 3) // 2]
        layers = [np.array(layer, float) for layer in fit(sizes, loss, batch, STEPS, 0.08, seed)]
        layers[-1][:SIZE] *= spread[:, None]
        layers[-1][:SIZE, -1] += centre
        layers[-1][SIZE : 2 * SIZE, -1] += np.log(spread)
        return layers

    with ThreadPoolExecutor() as pool:
        members = list(pool.map(member, range(MEMBERS)))

    def errors(rows: np.ndarray, has_rim: bool) -> tuple[np.ndarray, np.ndarray]:
        """For each member, picture and unknown: the error of the mean, and the standard deviation."""
        means, roots = zip(*(posterior(evaluate(own, inputs[rows] * (needs <= has_rim)), FLOORS) for own in members))
        return np.array(means) - truth[rows], np.linalg.norm(roots, axis=3)

    def held(error: np.ndarray, width: np.ndarray) -> np.ndarray:
        return (np.abs(norm.cdf(error / width).mean(axis=0) - 0.5) < 0.475).mean(axis=0)

    # A network is surer of what it has learnt than of anything new, so its widths are set on other tissues.
    sets = [errors(is_held_out, False), errors(is_held_out & is_free, True)]
    factors = np.arange(1, 3, 0.02)
    is_enough = [np.min([held(error, factor * width) for error, width in sets], axis=0) >= 0.95 for factor in factors]
    widening = factors[np.argmax(is_enough, axis=0)]
    for layers in members:
        layers[-1][SIZE : 2 * SIZE, -1] += np.log(widening)
    print("Widened by", widening.round(2), "for", UNKNOWNS)
    is_usual = is_held_out & (columns[0][:, 0] > np.log(600 if IN_SPACE else 1200)) & (truth[:, 4:7] < [0.15, 0.1, 0.15]).all(axis=1)
    is_perfect = is_usual & is_free & (np.abs(truth[:, 4:]) < 0.03).all(axis=1)
    for name, rows, has_rim in (("Usual", is_usual, False), ("Free", is_usual & is_free, True), ("Perfect", is_perfect, True)):
        error, width = errors(rows, has_rim)
        half_widths = np.median(1.96 * np.hypot(width.mean(axis=0), error.std(axis=0)), axis=0)
        print(f"{name} ({rows.sum()}): half-widths", half_widths.round(3), "held", held(error, width).round(2))
    estimates = errors(np.ones(len(truth), bool), False)[0].mean(axis=0) + truth
    for layers in members:
        layers[0][:, :-1] = layers[0][:, :-1] @ white
    write("posterior", [scale, *(layer for layers in members for layer in layers)])
    return estimates


def fit_gain(pictures: list[dict], estimates: np.ndarray, is_held_out: np.ndarray) -> None:
    """Each picture of two types counts once, with the reach of patterns that the inference would take."""
    rows = np.flatnonzero([bool(picture["contrasts"]) for picture in pictures])
    nearest = np.abs(np.log(REACHES) - estimates[rows][:, [0, 2]].sum(axis=1, keepdims=True)).argmin(axis=1)
    values = np.c_[[pictures[row]["truth"] for row in rows], [pictures[row]["sorting"] for row in rows], REACHES[nearest]]
    contrasts = np.array([[[truth, *slopes[k]] for truth, slopes in pictures[row]["contrasts"]] for row, k in zip(rows, nearest)])
    scale, learnt = scales(values), jnp.array(np.flatnonzero(~is_held_out[rows]))
    inputs, contrasts = jnp.array(tamed(values, scale)), jnp.array(contrasts, jnp.float32)

    # The logarithm of the gain is normal, and is summed over by Gauss's rule.
    nodes, weights = np.polynomial.hermite_e.hermegauss(15)
    weights /= weights.sum()

    def scores(layers: Layers, inputs: jax.Array, contrasts: jax.Array) -> tuple[jax.Array, jax.Array]:
        """For each picture, contrast and node: how far the slope is from the expected one, in these standard errors."""
        outputs, (truth, slope, error) = evaluate(layers, inputs), jnp.moveaxis(contrasts, 2, 0)
        gains, (bend, leak), doubts = jnp.exp(outputs[:, :3]), outputs[:, 3:5].T, jnp.exp(jnp.minimum(outputs[:, 5:], 0.5)).T
        # A leak is taken off by the size that was measured.
        (preference, difference, size), measured = truth.T, jax.lax.stop_gradient(slope[:, 2] / gains[:, 2])
        factors = jnp.exp(doubts[0, :, None] * nodes)
        expected = [
            (preference + bend * difference**2)[:, None] * factors,
            difference[:, None] * factors + (leak * measured)[:, None],
            size[:, None] + 0 * factors,
        ]
        variances = [(doubts[3] * size) ** 2, (doubts[1] * difference) ** 2 + (doubts[2] * size) ** 2, 0.01**2 + 0 * size]
        error = jnp.sqrt((WIDENING * error) ** 2 + gains**2 * jnp.stack(variances, 1) + 1e-12)[..., None]
        return (slope[..., None] - gains[..., None] * jnp.stack(expected, 1)) / error, error

    def loss(*arguments: jax.Array) -> jax.Array:
        score, error = scores(*arguments)
        return -jax.nn.logsumexp(-optax.huber_loss(score, delta=3) - jnp.log(error), axis=2, b=weights).mean()

    def batch(key: jax.Array) -> tuple:
        rows = jax.random.choice(key, learnt, (BATCH,))
        return inputs[rows], contrasts[rows]

    layers = fit([values.shape[1], 32, 9], loss, batch, 15_000, 0.1)
    held = is_held_out[rows]
    is_held = np.abs(norm.cdf(scores(layers, inputs[held], contrasts[held])[0]) @ weights - 0.5) < 0.475
    print("Preferences, differences and sizes held:", is_held.mean(axis=0).round(2))
    print("The median doubts:", np.exp(np.median(evaluate(layers, inputs[held])[:, 5:], axis=0)).round(2))
    write("gain", [scale, *layers])


def main() -> None:
    pictures = sorted(map(json.loads, sys.stdin), key=lambda picture: picture["seed"])
    columns = {name: np.array([picture[name] for picture in pictures]) for name in ("seed", "truth", "is_free", "inner", "rim")}
    is_held_out = columns["seed"] % 8 == 0
    print(len(pictures), "pictures of", len(set(columns["seed"])), "tissues")
    fit_gain(pictures, fit_posterior(columns, is_held_out), is_held_out)


main()
