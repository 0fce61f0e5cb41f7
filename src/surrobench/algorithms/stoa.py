"""The sooty tern optimization algorithm (Dhiman and Kaur, 2019), as in its authors' program.

We had only others' copies of it.
"""

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import whole_batches


def stoa(evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None) -> None:
    """Each coordinate spirals round the best point, at a radius that grows with its distance from 0. 50 terns."""
    x, f, _ = first_population(evaluate, rng, population or whole_batches(50, evaluate.workers))
    best, least = x[0], np.inf
    while True:
        if f.min() < least:
            best, least = x[f.argmin()], f.min()
        s_a = 2 * (1 - evaluate.spent / evaluate.budget)
        pull, turn = rng.random((2, *x.shape))
        radius = s_a * (x + (pull - 1) * (best - x))
        k = 1 + (s_a - 1) * turn
        x, f, _ = evaluate(best + radius * np.exp(k) * np.cos(2 * np.pi * k))
