"""Harris hawks optimization (Heidari et al., 2019), as in its authors' program.

That is https://github.com/aliasgharheidaricom/Harris-Hawks-Optimization-Algorithm-and-Applications. It evaluates dives
outside the box; we clip them, and pay for its repeats. The pull to the origin comes from a difference that is used as a
position.
"""

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.levy import levy
from surrobench.operators.population import first_population
from surrobench.operators.repeats import reusing_warm_start
from surrobench.operators.sampling import whole_batches


def hho(
    evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None, synchronous: bool = False
) -> None:
    """30 hawks perch at random, besiege the best point, or try up to two dives at it and keep one that improves."""
    from surrobench.algorithms.hho.compiled_hho import Dives, finish_dives, move  # Numba takes half a second to load

    x, f, _ = first_population(evaluate, rng, population or whole_batches(30, evaluate.workers))
    n, dim = x.shape
    evaluate_new = reusing_warm_start(evaluate)
    box = np.array([evaluate.lower, evaluate.upper])
    wait = not synchronous and evaluate.workers == 1
    rabbit, least = x[0], np.inf
    dives = Dives(np.empty(n, np.intp), np.empty((2 * n, dim)))
    while True:
        if f.min() < least:
            rabbit, least = x[f.argmin()].copy(), f.min()
        largest_energy = 2 * (1 - evaluate.spent / evaluate.budget)
        draws = rng.random((n, 5))
        levy_steps = rng.random((n, dim)) * levy(rng, (n, dim))
        x = x.copy()
        start = 0
        while start < n:
            start, diving = move(x, rabbit, largest_energy, draws, box, start, wait, dives)
            for _attempt in range(2):
                if diving:
                    batch = evaluate_new(dives.points[: 2 * diving])
                    diving = finish_dives(x, np.ascontiguousarray(batch.x), batch.f, levy_steps, dives)
        x, f, _ = evaluate_new(x)
