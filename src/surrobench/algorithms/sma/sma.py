"""The slime mould algorithm (Li, Chen, Wang, Heidari and Mirjalili, 2020), as in its authors' program.

That is https://github.com/aliasgharheidaricom/Slime-Mould-Algorithm-A-New-Method-for-Stochastic-Optimization-
"""

import math

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import whole_batches

RESTART = 0.03  # z


def sma(evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None) -> None:
    """30 members, whose coordinates land near the best point or shrink towards 0; a few restart on the diagonal."""
    from surrobench.algorithms.sma.compiled_sma import move  # Numba takes half a second to load

    x, f, _ = first_population(evaluate, rng, population or whole_batches(30, evaluate.workers))
    box = np.array([evaluate.lower, evaluate.upper])
    best, least = x[0], np.finfo(float).max
    while True:
        if f.min() < least:
            best, least = x[f.argmin()].copy(), f.min()
        b = 1 - max(evaluate.spent, 1) / evaluate.budget
        p = np.tanh(2 * np.minimum(f / 2 - least / 2, 20))  # halves cannot overflow
        restart, place = rng.random((2, len(x)))
        place[restart >= RESTART] = -1
        x = x.copy()
        move(x, best, weight_amplitude(f), p, place, math.atanh(b), b, rng.random((*x.shape, 5)), box)
        x, f, _ = evaluate(x)


def weight_amplitude(f: Array) -> Array:
    """The most by which each member's weight W differs from 1: upwards in the better half. A failure is the worst."""
    order = f.argsort(kind="stable")
    finite = order[: np.count_nonzero(f < np.inf)]
    share = np.ones(len(f))
    if len(finite):
        excess = f[finite] / 2 - f[finite[0]] / 2
        share[finite] = excess / (excess[-1] + np.finfo(float).eps / 2)
    amplitude = np.log10(1 + share)
    amplitude[order[len(f) // 2 :]] *= -1
    return amplitude
