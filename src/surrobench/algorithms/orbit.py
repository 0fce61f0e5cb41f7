"""ORBIT with restarts.

We follow section 2.4 of the MGPMDE paper, which gives no constants. Ours are those of Wild's program, except for a
model's limit of 3·D + 1 points and the rule to stop.

- The paper stops at a gradient of 1e-4, which depends on units. We stop at 1e-8 of the first model's gradient, or at a
  radius of 1e-9, as happens at a kink.
- The radius never exceeds half the diagonal. Steps stay in the box, and outward components of the gradient do not
  count.
- A step to a failed or known point is unsuccessful. If no point can be gained in a missing direction, the radius
  halves.
"""

import itertools
from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.evaluator import Evaluator
from surrobench.operators.archive import Archive
from surrobench.operators.sampling import uniform
from surrobench.operators.trust_region import trust_region_search
from surrobench.operators.unit_cube import UnitCube


def orbit(evaluate: Evaluator, rng: np.random.Generator, *, radius: Annotated[float, Ge(1e-6), Le(1)] = 0.2) -> None:
    """Descend from the best known or a uniform point by cubic RBF models in a trust region, and start again
    whenever that converges."""
    cube = UnitCube(evaluate)
    evaluate.count("orbit_searches", 0)
    for restart in itertools.count():
        archive = Archive(cube)  # an earlier search's points would lead straight back to its minimum
        if cube.warm and not restart:
            archive.recall()
        else:
            archive.add(uniform(rng, cube.lower, cube.upper, cube.workers))
        if len(archive):
            evaluate.count("orbit_searches")
            trust_region_search(archive, int(archive.f.argmin()), radius, largest=0.5 * evaluate.dim**0.5)
