"""Differential evolution with multiple adaptation (Biswas, Saha, De, Cobb, Das and Jalaian, 2021).

We follow the program in https://github.com/subhodipbiswas/MadDE, but archive the beaten parents, where it takes other
rows. Our Sobol sequence does not skip or leap.
"""

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sizing import affordable_size

_P = 0.18  # the share of members that count as the best


def madde(evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None) -> None:
    """Three mutations share a population that falls from 2·D² to 4. One mutant in 100 is crossed with a good point."""
    from surrobench.operators import adaptive
    from surrobench.operators.compiled_adaptive import TO_BEST_WITH_ARCHIVE, TO_RANDOM_WITH_ARCHIVE, WEIGHTED

    size = population or affordable_size(evaluate, 2 * evaluate.dim**2)
    members = adaptive.ShrinkingPopulation(evaluate, first_population(evaluate, rng, size, _sobol), 2.3)
    successes = adaptive.SuccessMemory(10 * evaluate.dim, 0.2, fallback=0.5)
    strategies = adaptive.Strategies(TO_BEST_WITH_ARCHIVE, TO_RANDOM_WITH_ARCHIVE, WEIGHTED)
    while True:
        n, progress = len(members.f), evaluate.spent / evaluate.budget
        q_rate = _P * (2 - progress)
        p, q = adaptive.best_count(_P, n), adaptive.best_count(q_rate, n)
        strategy, parameters = strategies.draw(rng, members.f), successes.draw(rng, n)
        mates = _mates(rng, members.x, members.pool[: adaptive.best_count(q_rate, len(members.pool))])
        children = members.breed(rng, strategy, parameters, p, q, attraction=0.5 + 0.5 * progress, mates=mates)
        gain = members.select(evaluate(children))
        successes.learn(parameters, gain)
        strategies.learn(gain)
        members.shrink(rng)


def _sobol(rng: np.random.Generator, lower: Array, upper: Array, n: int) -> Array:
    """The first n points of a scrambled Sobol sequence."""
    from scipy.stats import qmc

    return lower + (upper - lower) * qmc.Sobol(len(lower), rng=rng).random_base2(n.bit_length())[:n]


def _mates(rng: np.random.Generator, parents: Array, good: Array) -> Array:
    """What each mutant is crossed with: its parent, or with probability 0.01 one of the `good` points."""
    draws = 100 * rng.random(len(parents))
    (rows,) = (draws < 1).nonzero()
    if not len(rows):
        return parents
    mates = parents.copy()
    mates[rows] = good[(draws[rows] * len(good)).astype(int)]
    return mates
