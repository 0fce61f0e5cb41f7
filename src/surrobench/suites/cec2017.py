"""The 28 problems of the CEC 2017 constrained suite.

They follow Wu, Mallipeddi and Suganthan's program of September 2024, https://github.com/P-N-Suganthan/CEC2017. We omit
its zeros for absent constraints, and cap the products in C09 and C11 at the largest float. In odd dimensions, the
constraints of C08 and C09 ignore the last coordinate. Generated shifts cover the official range within the inner 80% of
the box, and generated rotations have the official condition numbers.
"""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.problem import Problem
from surrobench.core.run import stream
from surrobench.core.values import Values
from surrobench.suites import cec2017_formulas as formulas
from surrobench.suites import generate
from surrobench.suites.cec2017_data import read_official
from surrobench.suites.cec2017_formulas import Terms
from surrobench.suites.family import Arrays, Family, Instance

_ONE_MATRIX = {"M": 3.0}


def _family(
    number: int,
    formula: Callable[..., Terms],
    *,
    box: float = 100.0,
    reach: float = 50.0,
    matrices: Mapping[str, float] = {},
    min_dim: int = 1,
    optimum: float | None = None,
) -> Family:
    """A problem on ±`box`. Generated shifts lie within ±`reach`; `matrices` gives each rotation's condition number."""

    def arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
        if instance == "official":
            assert data_dir is not None  # `Case` sees to that
            return read_official(data_dir, number, dim, list(matrices))
        rng = stream(f"cec2017 {number} {instance}", dim)
        shift = rng.uniform(-reach, reach, dim)
        rotations = [generate.rotation(rng, dim, condition) for condition in matrices.values()]
        return {"shift": shift, "matrix": np.reshape(rotations, (len(matrices), dim, dim))}

    def build(dim: int, data: Arrays) -> Problem:
        shift, transposed = data["shift"], [matrix.T for matrix in data["matrix"]]

        def values(x: Array) -> Values:
            y = x - shift
            f, g, h = formula(y, *(y @ matrix for matrix in transposed))
            return Values(f, np.array(g).T, np.array(h).T)

        return Problem(values, [(-box, box)] * dim, vectorized=True, optimum=optimum)

    return Family(arrays, build, official=True, needs_data=True, min_dim=min_dim)


def _rotated(formula: Callable[[Array], Terms]) -> Callable[[Array, Array], Terms]:
    return lambda _, z: formula(z)


C01 = _family(1, formulas.c01, optimum=0.0)
C02 = _family(2, formulas.c02, matrices=_ONE_MATRIX, optimum=0.0)
C03 = _family(3, formulas.c03, optimum=0.0)
C04 = _family(4, formulas.c04, box=10, reach=5)
C05 = _family(5, formulas.c05, box=10, reach=5, matrices={"M1": 3.0, "M2": 5.0}, min_dim=2)
C06 = _family(6, formulas.c06, box=20, reach=10)
C07 = _family(7, formulas.c07, box=50, reach=10)
C08 = _family(8, formulas.c08, reach=10, min_dim=2)
C09 = _family(9, formulas.c09, box=10, reach=8, min_dim=2)
C10 = _family(10, formulas.c10)
C11 = _family(11, formulas.c11, reach=10)
C12 = _family(12, formulas.c12)
C13 = _family(13, formulas.c13, min_dim=2)
C14 = _family(14, formulas.c14)
C15 = _family(15, formulas.c15)
C16 = _family(16, formulas.c16)
C17 = _family(17, formulas.c17)
C18 = _family(18, formulas.c18)
C19 = _family(19, formulas.c19, box=50, reach=40)
C20 = _family(20, formulas.c20)
C21 = _family(21, _rotated(formulas.c12), matrices=_ONE_MATRIX)
C22 = _family(22, _rotated(formulas.c13), matrices=_ONE_MATRIX, min_dim=2)
C23 = _family(23, _rotated(formulas.c14), matrices=_ONE_MATRIX)
C24 = _family(24, _rotated(formulas.c15), matrices=_ONE_MATRIX)
C25 = _family(25, _rotated(formulas.c16), matrices=_ONE_MATRIX)
C26 = _family(26, _rotated(formulas.c17), matrices=_ONE_MATRIX)
C27 = _family(27, _rotated(formulas.c18), matrices=_ONE_MATRIX)
C28 = _family(28, _rotated(formulas.c19), box=50, reach=40, matrices=_ONE_MATRIX)
