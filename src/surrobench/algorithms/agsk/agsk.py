"""The adaptive gaining-sharing knowledge algorithm (Mohamed, Hadi, Mohamed and Awad, 2020).

We follow https://github.com/P-N-Suganthan/2020-Bound-Constrained-Opt-Benchmark. As there, children that equal their
parents are paid for, except after a warm start. minionpy's AGSK gives senior steps a second chance, reflects at random
and stops on convergence. On Rosenbrock at D = 5 its median is 2.9 and ours 1.8; with its first two departures, ours is
2.4.
"""

from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.operators.population import first_population
from surrobench.operators.sampling import whole_batches
from surrobench.operators.sizing import affordable_size

_LAST_SIZE = 12


def agsk(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Annotated[int, Ge(_LAST_SIZE), Le(100_000)] | None = None,
) -> None:
    """The population shrinks to 12. It starts at 40·D, or 100 up to D = 5, but at most a twentieth of the budget."""
    from surrobench.algorithms.agsk.compiled_agsk import adapt, learn, select

    dim = evaluate.dim
    first_size = population or affordable_size(evaluate, 40 * dim if dim > 5 else 100, _LAST_SIZE)
    x, f, _ = first_population(evaluate, rng, first_size)
    box = np.array([evaluate.lower, evaluate.upper])
    kind, draw = rng.random((2, first_size))
    rates = np.where(kind < 0.5, draw, np.floor(20 * draw) + 1)  # K: how soon each member turns from junior to senior
    odds = np.array([0.85, 0.05, 0.05, 0.05])  # of the four settings
    size, progress, warm = first_size, evaluate.spent / evaluate.budget, evaluate.warm
    while True:
        order = f.argsort(kind="stable")
        if size < len(f):
            kept, order = order[:size], np.arange(size)
            x, f, rates = x[kept], f[kept], rates[kept]
        children, settings = learn(x, f, order, rates, odds, progress, rng.random((size, dim + 5)), box)
        children, values = _evaluate_changed(evaluate, children, x, f) if warm else evaluate(children)[:2]
        gains = select(x, f, children, values, settings)
        progress = evaluate.spent / evaluate.budget
        if progress >= 0.1:
            adapt(odds, gains)
        planned = int(first_size - (first_size - _LAST_SIZE) * progress ** (1 - progress) + 0.5)
        size = min(size, whole_batches(planned, evaluate.workers))


def _evaluate_changed(evaluate: Evaluator, children: Array, x: Array, f: Array) -> tuple[Array, Array]:
    """The children and their values. A copy of its parent is free, so that a warm start is not paid for again."""
    changed = (children != x).any(axis=1)
    changed |= not changed.any()  # a population that has collapsed must still spend the budget
    values = f.copy()
    children[changed], values[changed], _ = evaluate(children[changed])
    return children, values
