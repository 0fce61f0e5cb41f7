"""The gradient-based optimizer (Ahmadianfar, Bozorg-Haddad and Chu, 2020), as in its authors' program.

We had only others' copies of it. The pull to the origin comes from steps that are proportional to a member, and from an
escape that weights the member and the best point unequally.
"""

import math
import operator
from functools import partial

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import uniform, whole_batches
from surrobench.operators.sweep import sweep


def gbo(
    evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None, synchronous: bool = False
) -> None:
    """Each of 50 members mixes two Newton-like steps, which use positions for values; half then try a local escape."""
    from surrobench.algorithms.gbo import compiled_gbo  # Numba takes half a second to load

    x, f, _ = first_population(evaluate, rng, population or whole_batches(50, evaluate.workers))
    n, dim = x.shape
    trials = np.empty_like(x)
    worst = x[f.argmax()].copy()  # the program waits for a member to get worse than this, and none ever can
    while True:
        beta = 0.2 + (1 - (evaluate.spent / evaluate.budget) ** 3) ** 2  # eq. (14.2)
        alpha = abs(beta * math.sin(1.5 * math.pi + math.sin(1.5 * math.pi * beta)))  # eq. (14.1)
        draws = compiled_gbo.draw(rng, n, dim)
        box_points = uniform(rng, evaluate.lower, evaluate.upper, n)
        propose = partial(compiled_gbo.propose, trials, x, worst, box_points, alpha, draws)
        sweep(evaluate, x, f, trials, propose, operator.lt, synchronous)
