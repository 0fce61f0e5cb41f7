"""The butterfly optimization algorithm (Arora and Singh, 2019), as in its authors' program.

We had only others' copies of it. Our fragrance uses |f|, or 1 for a failure, where the program's can turn complex.
"""

import math
import operator
from functools import partial

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import whole_batches
from surrobench.operators.sweep import sweep
from surrobench.operators.variation import distinct_indices


def boa(
    evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None, synchronous: bool = False
) -> None:
    """Each of 30 butterflies steps towards a shrunken copy of the best, further if its last trial's value was large."""
    from surrobench.algorithms.boa.compiled_boa import flutter  # Numba takes half a second to load

    x, f, _ = first_population(evaluate, rng, population or whole_batches(30, evaluate.workers))
    n, trials, stimulus = len(x), np.empty_like(x), f
    while True:
        c = math.sqrt(0.01**2 + 0.05 * evaluate.spent / evaluate.budget)  # solves c' = 0.025 / c
        fragrance = c * np.where(stimulus < np.inf, np.abs(stimulus), 1) ** 0.1
        propose = partial(flutter, trials, x, fragrance, distinct_indices(rng, n, n, 2), rng.random((n, 3)))
        sweep(evaluate, x, f, trials, propose, operator.le, synchronous)
        stimulus = evaluate(trials).f  # the program pays for every trial a second time
