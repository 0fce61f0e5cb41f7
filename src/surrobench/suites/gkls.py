"""The GKLS generator (Gaviano, Kvasov, Lera and Sergeyev, 2003).

The functions are those of the original program, as copied in https://github.com/JakubKudela89/GKLS-GECCO, except that
we do not return 1e100 outside the box. PyPI's `gkls` draws different ones.
"""

from pathlib import Path
from typing import Annotated, Literal, TypeAlias, get_args

import numpy as np
from annotated_types import Ge, Le, Lt

from surrobench.core.arrays import Array
from surrobench.core.options import whole_number
from surrobench.core.problem import Problem
from surrobench.suites.family import Arrays, Family, Instance
from surrobench.suites.gkls_basins import OPTIMUM, basins
from surrobench.system.errors import InputError

Kind: TypeAlias = Literal["ND", "D", "D2"]
Length: TypeAlias = Annotated[float, Ge(1e-9), Lt(1)]

# The canonical classes: distance and radius by dimension.
_CLASSES = {
    "simple": {2: (0.9, 0.2), 3: (0.66, 0.2), 4: (0.66, 0.2), 5: (0.66, 0.3)},
    "hard": {2: (0.9, 0.1), 3: (0.9, 0.2), 4: (0.9, 0.2), 5: (0.66, 0.2)},
}


def _number(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
    return {"number": np.array(whole_number(instance, "instance of a GKLS class", 1, 100))}


def _gkls(
    dim: int,
    data: Arrays,
    *,
    kind: Kind = "D",
    difficulty: Literal["simple", "hard"] = "simple",
    minima: Annotated[int, Ge(2), Le(1000)] = 10,
    distance: Length | None = None,
    radius: Length | None = None,
) -> Problem:
    """`distance` is from the paraboloid's vertex to the global minimum, and `radius` is that of its basin."""
    usual = _CLASSES[difficulty][min(dim, 5)]
    distance, radius = distance or usual[0], radius or usual[1]
    if radius > distance / 2:
        raise InputError(f"gkls: radius must be at most half of distance, but they are {radius} and {distance}")
    from surrobench.suites.compiled_gkls import gkls

    centres, radii, values, delta = basins(dim, int(data["number"]), minima, distance, radius)
    columns, smoothness = centres.T.copy(), get_args(Kind).index(kind)

    def objective(x: Array) -> Array:
        return gkls(x, columns, radii, values, delta, smoothness)

    return Problem(objective, [(-1, 1)] * dim, vectorized=True, optimum=OPTIMUM)


def _mod(dim: int, data: Arrays) -> Problem:
    """The class "mod" of Kůdela and Juříček (2023), with the parameters that their program drew.

    It takes four numbers a function from MATLAB's Mersenne Twister with seed 1, and then 100·D for another purpose.
    Its radius is d²/u, where the paper prints d/u.
    """
    d, u, c, coin = np.random.RandomState(1).random_sample((int(data["number"]), 4 + 100 * dim))[-1, :4]
    kind: Kind = "D" if coin < 0.5 else "ND"
    return _gkls(dim, data, kind=kind, minima=round(10 ** (1 + 2 * c)), distance=d, radius=d * d / (2 + int(9 * u)))


GKLS = Family(_number, _gkls, min_dim=2)
MOD = Family(_number, _mod, min_dim=2)
