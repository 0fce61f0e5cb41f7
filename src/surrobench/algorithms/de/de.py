"""Differential evolution (Storn and Price, 1997).

With `midpoint` it is the DE of https://github.com/P-N-Suganthan/2021-SO-BCO, except that a child wins ties. The repair
matters: on Schwefel 2.21 at D = 50, the mean error after 50,000 evaluations is 13 with `midpoint` and 72 with `clip`.
"""

from typing import Literal

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population, Positive, Probability
from surrobench.operators.population import first_population
from surrobench.operators.sizing import affordable_size
from surrobench.operators.variation import binomial, rand_1

_LONG = 20_000  # a smaller budget is spent in a fraction of the time that loading numba takes


def de(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Population | None = None,
    weight: Positive = 0.5,
    crossover: Probability = 0.9,
    repair: Literal["clip", "midpoint"] = "clip",
) -> None:
    """DE/rand/1/bin. The population is 10·D unless that would leave fewer than 20 generations.

    A coordinate that leaves the box is put on the bound, or at the midpoint of the bound and the parent's.
    """
    x, f, _ = first_population(evaluate, rng, population or affordable_size(evaluate, 10 * evaluate.dim))
    if evaluate.budget >= _LONG or repair == "midpoint":
        from surrobench.algorithms.de.compiled_de import evolve

        evolve(evaluate, rng, x, f, float(weight), float(crossover), repair == "midpoint")
    while True:
        children = evaluate(binomial(rng, x, rand_1(rng, x, weight), crossover))
        wins = children.f <= f
        x[wins], f[wins] = children.x[wins], children.f[wins]
