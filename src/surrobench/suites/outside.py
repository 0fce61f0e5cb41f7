"""Problems of BOCoDe and of COCO's bbob-mixint, from their own packages.

BOCoDe's listed values are unordered choices only where its text calls them categorical. We negate its objectives, since
it maximises, and correct its speed reducer's reversed bounds. We omit problems that download data, have equalities
(which it returns as inequalities), or have a central optimum.
"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

import numpy as np
from annotated_types import Ge, Le

from surrobench.core.options import whole_number
from surrobench.core.problem import Problem
from surrobench.core.values import Values
from surrobench.suites.family import Arrays, Family
from surrobench.suites.noise import with_noise
from surrobench.suites.outside_names import BOCODE, COCO, TORCH, Source
from surrobench.system.errors import InputError

_MIXINT_DIMS = (5, 10, 20, 40, 80, 160)


def __getattr__(name: str) -> Family:
    """The family for a problem's name in capitals."""
    if name.lower() in BOCODE:
        return _bocode(BOCODE[name.lower()])
    if name.startswith("MIXINT_F"):
        return _mixint(int(name.removeprefix("MIXINT_F")))
    raise AttributeError(name)


def _family(problem: Callable[[int, Arrays], Problem], arrays: Callable[..., Arrays], **settings: Any) -> Family:
    def build(dim: int, data: Arrays, *, noise: Annotated[float, Ge(0), Le(100)] = 0.0) -> Problem:
        return with_noise(problem(dim, data), noise) if noise else problem(dim, data)

    return Family(arrays, build, seconds=1e-3, **settings)


def _bocode(source: Source) -> Family:
    def problem(dim: int, data: Arrays) -> Problem:
        with warnings.catch_warnings():  # importing it would mute every warning
            import bocode
            import torch

            original = bocode.get_problem(source.name)()

        def values(**design: Any) -> Values:
            f, g = original.evaluate(torch.tensor([list(design.values())], dtype=torch.float64))
            return Values(-f.detach().numpy()[:, 0], g.detach().numpy(), np.empty((1, 0)))  # it maximises

        kinds = zip(original.torch_bounds.double().tolist(), original.resolved_variable_types(), strict=True)
        return Problem(values, {f"x{j}": _variable(*kind, source.choices) for j, kind in enumerate(kinds)})

    dims = dict.fromkeys(("min_dim", "max_dim", "default_dim"), source.dim)
    return _family(problem, lambda *_: {}, default_instance=0, check=partial(TORCH.check, "it"), **dims)


def _variable(bounds: list[float], kind: Any, choices: bool) -> dict[str, Any]:
    if isinstance(kind, str):
        return {"bounds": sorted(bounds), "integer": kind == "integer"}  # the speed reducer has them reversed
    return {"choices" if choices else "values": list(dict.fromkeys(kind))}


def _mixint(number: int) -> Family:
    name = f"mixint_f{number:02}"

    def arrays(dim: int, instance: Any, data_dir: Any) -> Arrays:
        if dim not in _MIXINT_DIMS:
            raise InputError(f"dim of {name} must be one of {', '.join(map(str, _MIXINT_DIMS))}, not {dim}")
        return {"instance": np.array(whole_number(instance, f"instance of {name}", 1, 1000))}

    def problem(dim: int, data: Arrays) -> Problem:
        import cocoex

        suite = cocoex.Suite(
            "bbob-mixint", f"instances:{data['instance']}", f"dimensions:{dim} function_indices:{number}"
        )
        original = suite.get_problem(0)
        bounds = np.column_stack([original.lower_bounds, original.upper_bounds]).tolist()
        integers = original.number_of_integer_variables

        def value(**design: Any) -> float:
            assert suite  # the problem lives only as long as its suite
            return float(original(list(design.values())))

        return Problem(value, {f"x{j}": {"bounds": each, "integer": j < integers} for j, each in enumerate(bounds)})

    return _family(problem, arrays, min_dim=5, max_dim=160, check=partial(COCO.check, "it"))
