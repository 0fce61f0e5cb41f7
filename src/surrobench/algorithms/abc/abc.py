"""The artificial bee colony (Karaboga, 2005).

We follow https://github.com/JakubKudela89/Robotics-Benchmarking, but compare f, since its fitness cannot tell values
below 1e-16 apart.
"""

from typing import Literal

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population
from surrobench.operators.population import first_population
from surrobench.operators.sampling import uniform
from surrobench.operators.sizing import affordable_size


def abc(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Population | None = None,
    variant: Literal["programmed", "textbook"] = "programmed",
) -> None:
    """A colony with 10·D food sources, unless that would leave fewer than 20 cycles.

    In the program of the robotics paper, the bees of a phase fly at once, and a source gets an onlooker with its share
    of the fitness as the chance: one onlooker a cycle, on average. In the textbook the bees fly in turn, and there are
    as many onlookers as sources.
    """
    from surrobench.algorithms.abc import compiled_abc as bees

    size = population or affordable_size(evaluate, 10 * evaluate.dim)
    x, f, _ = first_population(evaluate, rng, size)
    everyone, trials = np.arange(size), np.zeros(size, dtype=np.intp)

    def at_once(sources: Array, draws: Array) -> None:
        found = evaluate(bees.forage(x, sources, draws))
        bees.settle(x, f, trials, sources, found.x, found.f)

    def in_turn(sources: Array, draws: Array) -> None:
        waves = bees.waves(sources, draws, size, evaluate.dim)
        for wave in range(waves.max() + 1):
            flying = waves == wave
            at_once(sources[flying], draws[flying])

    while True:
        if variant == "textbook":
            in_turn(everyone, rng.random((size, 3)))
            in_turn(rng.choice(size, size, p=bees.shares(f)), rng.random((size, 3)))
        else:
            at_once(everyone, rng.random((size, 3)))
            (watched,) = (rng.random(size) < bees.shares(f)).nonzero()
            if len(watched):
                at_once(watched, rng.random((len(watched), 3)))
        stalest = trials.argmax()
        if trials[stalest] > size * evaluate.dim:
            scout = evaluate(uniform(rng, evaluate.lower, evaluate.upper, 1))
            x[stalest], f[stalest], trials[stalest] = scout.x[0], scout.f[0], 0
