"""Improved multi-operator differential evolution (Sallam, Elsayed, Chakrabortty and Ryan, 2020).

We follow the program in https://github.com/subhodipbiswas/MadDE, whose second repair always uses the lower bound. Its
local search is off there but on here, as in the zigzag papers, with SLSQP in place of `fmincon`. We spend the whole
budget, where it stops about four generations early.
"""

import math

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sizing import affordable_size
from surrobench.operators.sqp import sqp


def imode(
    evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None, local_search: bool = True
) -> None:
    """Three mutations share a population that falls from 6·D² to 4. SQP refines the best point near the end."""
    from surrobench.operators import adaptive
    from surrobench.operators.compiled_adaptive import TO_BEST, TO_BEST_WITH_ARCHIVE, WEIGHTED

    size = population or affordable_size(evaluate, 6 * evaluate.dim**2)
    members = adaptive.ShrinkingPopulation(evaluate, first_population(evaluate, rng, size), 2.6)
    successes = adaptive.SuccessMemory(20 * evaluate.dim, 0.2, fallback=0.5)
    strategies = adaptive.Strategies(TO_BEST_WITH_ARCHIVE, TO_BEST, WEIGHTED)
    p_local = 0.1 if local_search else 0.0
    while True:
        members.shrink(rng)
        n = len(members.f)
        repair, below, above, binomial, local = rng.random(5).tolist()
        strategy, parameters = strategies.draw(rng, members.f), successes.draw(rng, n)
        parameters[1].sort()  # better parents get lower crossover rates
        p, q = adaptive.best_count(0.25, n, least=1), adaptive.best_count(0.5, n)
        places = (None, (0.0, 0.0), (below, above))[int(3 * repair)]
        children = members.breed(rng, strategy, parameters, p, q, places=places, exponential=binomial >= 0.4)
        gain = members.select(evaluate(children))
        successes.learn(parameters, gain)
        strategies.learn(gain)
        if local < p_local and evaluate.spent > 0.85 * evaluate.budget:
            best = members.f.argmin()
            x, f = sqp(evaluate, members.x[best], members.f[best], math.ceil(0.02 * evaluate.budget))
            p_local = 0.01
            if f < members.f[best]:
                members.replace_worst(x, f)
                p_local = 0.1
