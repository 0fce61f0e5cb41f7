"""Success-history adaptive DE with linear population size reduction (Tanabe and Fukunaga, 2014).

We follow the MATLAB program in https://github.com/subhodipbiswas/MadDE, which is also the robotics paper's. As there, a
child must be strictly better. Unlike there, the archive keeps duplicates, and replacing a failed parent counts as the
largest gain. Both hold for IMODE and MadDE too.

minionpy departs from those programs: it lets a child win ties, lets a zero CR recover, and stops on convergence. Its
L-SHADE has 6 slots, an archive of 2.6 and no midpoint repair, and learns from only some rows after shrinking. Its IMODE
has other shares and repairs, and searches by projected BFGS.
"""

from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Probability
from surrobench.operators.population import first_population
from surrobench.operators.sizing import affordable_size


def lshade(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Population | None = None,
    memory: Count = 5,
    best: Probability = 0.11,
    archive: Annotated[float, Ge(0), Le(10)] = 1.4,
) -> None:
    """DE/current-to-pbest/1/bin with F and CR from a memory of successes. The population falls from 18·D to 4."""
    from surrobench.operators.adaptive import ShrinkingPopulation, SuccessMemory, best_count
    from surrobench.operators.compiled_adaptive import TO_BEST_WITH_ARCHIVE

    size = population or affordable_size(evaluate, 18 * evaluate.dim)
    members = ShrinkingPopulation(evaluate, first_population(evaluate, rng, size), archive)
    successes, strategy = SuccessMemory(memory, 0.5), np.full(size, TO_BEST_WITH_ARCHIVE)
    while True:
        n = len(members.f)
        parameters = successes.draw(rng, n)
        children = evaluate(members.breed(rng, strategy[:n], parameters, best_count(best, n)))
        successes.learn(parameters, members.select(children))
        members.shrink(rng)
