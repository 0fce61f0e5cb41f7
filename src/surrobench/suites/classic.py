"""The 13 classic functions, on the boxes of the centre-bias paper.

Our departures from the paper:

- Table 1 misprints F03, F05, F12 and F13. We use their usual forms.
- The noise of F07 is a hash of the point, so runs repeat and evaluating again gains nothing. Its optimum of 0 is never
  quite reached.
- Outside [−500, 600] the terms of F08 rise linearly, because the formula has deeper minima there.
- F06 has no rounding, as in the paper. F10 is exactly 0 at its optimum, where Table 2 has a rounding error.

Reports call instance 0 centred, except for F08, while `shift` is below 0.05. A shifted optimum wraps around at the
bounds.
"""

from pathlib import Path
from typing import Annotated, TypeAlias

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.arrays import Array
from surrobench.core.problem import Problem
from surrobench.core.run import stream
from surrobench.suites import generate
from surrobench.suites.family import Arrays, Family, Instance

Shift: TypeAlias = Annotated[float, Ge(0), Le(0.3)]
_NEAR = 0.05  # an optimum within this share of the range is next to the centre


def _family(name: str, half_width: float, textbook: float = 0.0, depth: float = 0.0, min_dim: int = 1) -> Family:
    """The function `name` on ±`half_width`. As printed, it is least where every x is `textbook`, at dim·`depth`."""

    def arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
        rng = stream(f"classic {name}", dim, int(instance))
        best = generate.shift(rng, half_width, dim) if instance else np.full(dim, textbook)
        return {"shift": best, "matrix": generate.orthogonal(rng, dim)}

    def build(dim: int, data: Arrays, *, shift: Shift = 0.0, rotate: bool = False) -> Problem:
        from surrobench.suites import compiled_classic

        kernel, turned = getattr(compiled_classic, name), compiled_classic.turned
        s = np.full(dim, shift * 2 * half_width)
        s[data["shift"] - s < -half_width] -= 2 * half_width  # an optimum that would leave the box wraps around
        best, printed, matrix = data["shift"] - s, np.full(dim, textbook), np.array(data["matrix"], order="C")
        offset = printed - data["shift"] + s  # exactly s in instance 0

        def objective(x: Array) -> Array:
            return kernel(turned(x, best, matrix), printed) if rotate else kernel(x, offset)

        return Problem(objective, [(-half_width, half_width)] * dim, vectorized=True, optimum=dim * depth)

    centred = 0 if abs(textbook) < _NEAR * 2 * half_width else None
    return Family(arrays, build, 0, centred=centred, off_centre=lambda given: given["shift"] >= _NEAR, min_dim=min_dim)


SPHERE = _family("sphere", 100.0)
SCHWEFEL_2_22 = _family("schwefel_2_22", 100.0)
SCHWEFEL_2_22_SMALL = _family("schwefel_2_22", 10.0)  # the box of Yao, Liu and Lin
SCHWEFEL_1_2 = _family("schwefel_1_2", 100.0)
SCHWEFEL_2_21 = _family("schwefel_2_21", 100.0)
CLASSIC_ROSENBROCK = _family("rosenbrock", 30.0, textbook=1.0, min_dim=2)
STEP = _family("step", 100.0, textbook=-0.5)
QUARTIC = _family("quartic", 1.28)
SCHWEFEL_2_26 = _family("schwefel_2_26", 500.0, textbook=420.96874635998205, depth=-418.9828872724338)
RASTRIGIN = _family("rastrigin", 5.12)
CLASSIC_ACKLEY = _family("ackley", 32.0)
CLASSIC_GRIEWANK = _family("griewank", 600.0)
PENALIZED_1 = _family("penalized_1", 50.0, textbook=-1.0)
PENALIZED_2 = _family("penalized_2", 50.0, textbook=1.0)
