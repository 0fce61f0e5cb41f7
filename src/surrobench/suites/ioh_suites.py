"""The BBOB and CEC 2022 suites, from the optional `ioh` package.

On F3, F5 and F9 of CEC 2022 we follow the competition's program, https://github.com/P-N-Suganthan/2022-SO-BO. ioh
scales the arguments of F3 and F5, and is up to 36% off on F9.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.options import whole_number
from surrobench.core.problem import Problem
from surrobench.suites import cec2022_formulas
from surrobench.suites.family import Arrays, Family, Instance
from surrobench.system.errors import InputError


def _ioh() -> Any:
    with suppress(ImportError):
        import ioh

        if hasattr(ioh, "data_root"):  # an older one has not
            return ioh
    raise InputError("BBOB and CEC 2022 need the package ioh: pip install 'ioh>=0.4.2'")


def _problem(original: Any, objective: Callable[[Array], Array] | None = None) -> Problem:
    """A problem of ioh, or another `objective` with its box and optimum."""
    box = np.column_stack([original.bounds.lb, original.bounds.ub])
    return Problem(objective or original, box, vectorized=True, optimum=original.optimum.y)


def _bbob(number: int) -> Family:
    def arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
        return {"instance": np.array(whole_number(instance, f"instance of bbob_f{number:02}", 1, 100_000))}

    def build(dim: int, data: Arrays) -> Problem:
        return _problem(_ioh().problem.BBOB.create(number, int(data["instance"]), dim))

    near = number in (9, 19)  # their optimum is only ½·√D from the centre
    return Family(arrays, build, centred="every" if near else None, min_dim=2, max_dim=200, check=_ioh)


def _cec2022(number: int, formula: Callable[[Array, Array], Array] | None = None) -> Family:
    """With a `formula` of the offsets from the shifts and of the matrices, ioh supplies only the data."""
    name, dims = f"cec2022_f{number:02}", (10, 20) if number in (6, 7, 8) else (2, 10, 20)

    def arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
        if dim not in dims:
            raise InputError(f"dim of {name} must be {', '.join(map(str, dims[:-1]))} or {dims[-1]}, not {dim}")
        if instance != "official":
            raise InputError(f"instance of {name} must be 'official', its only one, not {instance}")
        folder = Path(_ioh().data_root(), "cec_transformations", "2022")
        return {
            "shift": np.loadtxt(folder / f"shift_data_{number}.txt", ndmin=2)[:, :dim],
            "matrix": np.loadtxt(folder / f"M_{number}_D{dim}.txt").reshape(-1, dim, dim),
        }

    def build(dim: int, data: Arrays) -> Problem:
        original = _ioh().problem.CEC2022.create(1000 + number, 1, dim)
        if formula is None:
            return _problem(original)
        shift, matrix, optimum = data["shift"][:, None], data["matrix"], original.optimum.y
        return _problem(original, lambda x: formula(x - shift, matrix) + optimum)

    return Family(arrays, build, default_instance="official", official=True, min_dim=dims[0], max_dim=20, check=_ioh)


BBOB_F01, BBOB_F02, BBOB_F03, BBOB_F04, BBOB_F05, BBOB_F06, BBOB_F07, BBOB_F08 = map(_bbob, range(1, 9))
BBOB_F09, BBOB_F10, BBOB_F11, BBOB_F12, BBOB_F13, BBOB_F14, BBOB_F15, BBOB_F16 = map(_bbob, range(9, 17))
BBOB_F17, BBOB_F18, BBOB_F19, BBOB_F20, BBOB_F21, BBOB_F22, BBOB_F23, BBOB_F24 = map(_bbob, range(17, 25))

CEC2022_F01, CEC2022_F02, CEC2022_F04 = map(_cec2022, (1, 2, 4))
CEC2022_F06, CEC2022_F07, CEC2022_F08, CEC2022_F10, CEC2022_F11, CEC2022_F12 = map(_cec2022, (6, 7, 8, 10, 11, 12))
CEC2022_F03 = _cec2022(3, cec2022_formulas.f03)
CEC2022_F05 = _cec2022(5, cec2022_formulas.f05)
CEC2022_F09 = _cec2022(9, cec2022_formulas.f09)
