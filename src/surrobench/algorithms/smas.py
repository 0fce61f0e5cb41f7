"""SMAS, as section 3.2 of the MGPMDE paper states it.

The paper refers elsewhere for F, CR, ω and τ, and we have not checked those sources. These choices are ours:

- A coordinate outside the box is redrawn, since clipping would pile points on the faces.
- Each fit starts afresh from the likeliest isotropic θ.
- The trend has at most τ/2 terms.
- A known child gives way to the next best.
"""

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Positive, Probability
from surrobench.operators.prescreening import COUNTS, Omega, Parents, Prescreening, default_population
from surrobench.operators.unit_cube import UnitCube


def smas(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Parents | None = None,
    training: Population | None = None,
    weight: Positive = 0.8,
    crossover: Probability = 0.8,
    omega: Omega = 2.0,
    likelihood_steps: Count = 5,
) -> None:
    """Each iteration breeds the best points so far, and evaluates the child with the lowest confidence bound."""
    for name in COUNTS:
        evaluate.count(name, 0)
    size = population or default_population(evaluate.budget)
    search = Prescreening(UnitCube(evaluate), rng, size, training, weight, crossover, omega, likelihood_steps)
    search.start(min(size, evaluate.budget))
    while True:
        search.step()
