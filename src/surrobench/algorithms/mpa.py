"""The marine predators algorithm (Faramarzi et al., 2020) with the local escaping operator of Oszust (2021).

We follow https://github.com/afshinfaramarzi/Marine-Predators-Algorithm, whose mean step from x is −r²·x, towards the
origin. We have Oszust's operator, which differs from GBO's, but not the loop that calls it. That half of the prey
escape, and do so in place of the drift, are our choices.
"""

from typing import Annotated

import numpy as np
from annotated_types import Ge, Le
from scipy.spatial.distance import cdist

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Probability
from surrobench.operators.levy import levy
from surrobench.operators.population import first_population
from surrobench.operators.repeats import reusing_warm_start
from surrobench.operators.sampling import uniform, whole_batches

P = 0.5
FADS = 0.2


def mpa(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Annotated[int, Ge(4), Le(5000)] | None = None,
    escaping: Probability = 0.5,
) -> None:
    """25 prey take a hunting step, then a drift; in place of the drift, the worst share `escaping` try an escape."""
    x, f, _ = first_population(evaluate, rng, population or whole_batches(25, evaluate.workers))
    evaluate_new, escapes = reusing_warm_start(evaluate), int(escaping * len(x))

    def attempt(trials: Array) -> None:
        batch = evaluate_new(trials)
        wins = batch.f <= f
        np.copyto(x, batch.x, where=wins[:, None])
        np.copyto(f, batch.f, where=wins)

    while True:
        t = evaluate.spent / evaluate.budget
        cf = (1 - t) ** (2 * t)
        attempt(hunt(rng, x, x[f.argmin()], t, cf))
        trials, order = drift(rng, x, cf, evaluate.lower, evaluate.upper), f.argsort(kind="stable")
        trials[order[len(x) - escapes :]] = escape(rng, x, x[order[0]], 1 - t, escapes)
        attempt(trials)


def hunt(rng: np.random.Generator, x: Array, elite: Array, t: float, cf: float) -> Array:
    """Steps from the prey in the first third of the run, from the elite in the last, and half of each in between."""
    if t < 1 / 3:
        split, steps = len(x), rng.standard_normal(x.shape)
    elif t < 2 / 3:
        split = len(x) // 2
        steps = np.concatenate([0.05 * levy(rng, x[:split].shape), rng.standard_normal(x[split:].shape)])
    else:
        split, steps = 0, 0.05 * levy(rng, x.shape)
    prey, r, s = x[:split], steps[:split], steps[split:]
    from_prey = prey + P * rng.random(prey.shape) * r * (elite - r * prey)
    return np.concatenate([from_prey, elite + P * cf * s * (s * elite - x[split:])])


def drift(rng: np.random.Generator, x: Array, cf: float, lower: Array, upper: Array) -> Array:
    """The effect of fish aggregating devices: a long jump in some coordinates, or else a difference of two prey."""
    if rng.random() < FADS:
        return x + cf * uniform(rng, lower, upper, len(x)) * (rng.random(x.shape) < FADS)
    return x + (FADS + (1 - FADS) * rng.random()) * (x[rng.permutation(len(x))] - x[rng.permutation(len(x))])


def escape(rng: np.random.Generator, x: Array, best: Array, sigma: float, n: int) -> Array:
    """n points by Oszust's operator, which reads the prey's mean, their box, and the most and least central of them."""
    remoteness = cdist(x, x).sum(axis=0)
    central, remote = x[remoteness.argmin()], x[remoteness.argmax()]
    a, b, c, d = sigma * rng.standard_normal((4, n, 1))
    mixed, from_best, share = rng.random((3, n, 1))
    near = best + a * (best - x.sum(axis=0) / len(x))
    anywhere = uniform(rng, x.min(axis=0), x.max(axis=0), n)
    blend = anywhere + share * (np.where(from_best < 0.5, best, near) - anywhere)
    return np.where(mixed < 0.66, blend + d * (b * (best - central) - c * (best - remote)), near)
