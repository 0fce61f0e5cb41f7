"""The Komodo mlipir algorithm (Suyanto, Ariyanto and Ariyanto, 2022), as in its authors' program.

We had only others' copies of it. It is told the optimal value and stops there; we do not. Our numbers of males are
multiples of `workers`. The pull to the origin comes from small males, who go to a random share of their leader, who may
be all zeros.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.batch import Batch, concatenate
from surrobench.core.evaluator import Evaluator
from surrobench.operators.levy import levy
from surrobench.operators.repeats import reusing_warm_start
from surrobench.operators.sampling import whole_batches
from surrobench.operators.warm_start import covered

Evaluate: TypeAlias = Callable[[Array], Batch]

FEWEST_SWARMS, MOST_SWARMS = 4, 40
STREAK = 3  # generations in a row, with or without progress, that change the number of swarms


def kma(evaluate: Evaluator, rng: np.random.Generator) -> None:
    """One swarm of five for up to 1,000 generations, then 4 to 40 swarms: fewer while the best improves."""
    size = 2 * whole_batches(2, evaluate.workers) + 1
    evaluate_new, width = reusing_warm_start(evaluate), evaluate.upper - evaluate.lower
    drawn = evaluate(evaluate.lower + width * corners(rng, size - covered(evaluate, size), evaluate.dim))
    x, f, _ = concatenate([drawn, evaluate.known()]).take(np.arange(size))

    improvements, rate = 0, 0.0
    for age in range(1, 1001):
        least = f.min()
        x, f = generation(evaluate_new, rng, x, f, size, width)
        if f.min() < least:
            improvements += 1
            rate = improvements / age
        if age == 100 and rate < 0.5:
            break

    x, f = _joined(x, f, evaluate(evaluate.lower + width * corners(rng, (MOST_SWARMS - 1) * size, evaluate.dim)))
    least, streak = f.min(), 0  # the streak is negative without progress
    while True:
        x, f = generation(evaluate_new, rng, x, f, size, width)
        streak = max(streak, 0) + 1 if f.min() < least else min(streak, 0) - 1
        least = f.min()
        if streak == STREAK:
            kept = f.argsort(kind="stable")[: max(len(f) - size, FEWEST_SWARMS * size)]
            x, f, streak = x[kept], f[kept], 0
        elif streak == -STREAK and len(f) < MOST_SWARMS * size:
            x, f = _joined(x, f, evaluate(x[f.argmin()] + 0.05 * width * levy(rng, (size, evaluate.dim))))
            streak = 0
        elif streak == -STREAK:
            moved = evaluate_new(_mutants(rng, x, width / 4))
            wins = moved.f < f
            x[wins], f[wins], streak = moved.x[wins], moved.f[wins], 0
        shuffled = rng.permutation(len(f))
        x, f = x[shuffled], f[shuffled]


def corners(rng: np.random.Generator, n: int, dim: int) -> Array:
    """n points of the unit cube, within 2% of four corners in turn. Each half of the coordinates is low or high."""
    turn = np.arange(n)[:, None]
    high = np.where(np.arange(dim) < dim // 2, turn // 2 % 2, turn % 2)
    return 0.98 * high + 0.02 * rng.random((n, dim))


def generation(
    evaluate_new: Evaluate, rng: np.random.Generator, x: Array, f: Array, size: int, width: Array
) -> tuple[Array, Array]:
    """The next population. Every `size` rows are a swarm: by rank, its big males, one female and its small males."""
    from surrobench.algorithms.kma.compiled_kma import challenge, rear, settle  # Numba is slow to load

    swarms, q, dim = len(f) // size, size // 2, len(width)
    ranked = f.reshape(swarms, size).argsort(kind="stable") + np.arange(0, len(f), size)[:, None]
    x, f = x[ranked], f[ranked]
    board = np.zeros((swarms * size, dim + 1))  # big males that all swarms see, each with its value
    board[: swarms * q, :dim], board[: swarms * q, dim] = x[:, :q].reshape(-1, dim), f[:, :q].ravel()
    choices, noise = rng.random((swarms, size, 10)), rng.random((swarms, q, 3, 2, dim))
    rivals, start = np.empty((swarms * q, dim)), 0
    while start < swarms:
        stop = challenge(rivals, x, f, board, choices, start)
        batch = evaluate_new(rivals[start * q : stop * q])
        settle(x, f, board, np.ascontiguousarray(batch.x), batch.f, choices, noise, start)
        start = stop

    winner, female = x[:, 0], x[:, q]
    alone = (f[:, 0] >= f[:, q]) & (choices[:, q, 0] < 0.5)
    step = rng.random((swarms, dim)) * (winner - female)
    first, second = female + step, (winner - step)[~alone]
    if len(second) < swarms:
        first[alone] = _mutants(rng, female[alone], width / 2)
    batch = evaluate_new(np.concatenate([x[:, q + 1 :].reshape(-1, dim), first, second]))
    rear(x, f, np.ascontiguousarray(batch.x), batch.f, alone)
    return x.reshape(-1, dim), f.ravel()


def _mutants(rng: np.random.Generator, x: Array, radius: Array) -> Array:
    chosen, step = rng.random((2, *x.shape))
    return x + (chosen < 0.5) * (2 * step - 1) * radius


def _joined(x: Array, f: Array, batch: Batch) -> tuple[Array, Array]:
    return np.concatenate([x, batch.x]), np.concatenate([f, batch.f])
