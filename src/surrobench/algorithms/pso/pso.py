"""Particle swarm optimization with falling inertia, as shipped with the CEC 2020 benchmark.

That is https://github.com/P-N-Suganthan/2020-Bound-Constrained-Opt-Benchmark.
"""

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import uniform
from surrobench.operators.sizing import affordable_size


def pso(evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None) -> None:
    """A global-best swarm, of 10·D particles unless that would leave fewer than 20 generations."""
    from surrobench.algorithms.pso.compiled_pso import fly, reenter
    from surrobench.operators.compiled_survival import replace_parents

    size = population or affordable_size(evaluate, 10 * evaluate.dim)
    best_x, best_f, _ = first_population(evaluate, rng, size)
    box = np.array([evaluate.lower, evaluate.upper])
    top_speed = (box[1] - box[0]) / 2
    x, velocity = best_x, uniform(rng, -top_speed, top_speed, size)
    pulls = np.empty((2, size, evaluate.dim))
    while True:
        inertia = 0.9 - 0.5 * min((evaluate.spent + size) / evaluate.budget, 1.0)
        x, escaped = fly(x, velocity, best_x, best_f, inertia, rng.random(out=pulls), box)
        if escaped:
            reenter(x, rng.random(escaped), box)
        x, f, _ = evaluate(x)
        replace_parents(best_x, best_f, x, f)
