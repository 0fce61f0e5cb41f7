"""The forms in which users state constraints, brought to g <= 0 and h = 0."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.space import ByName, Space
from surrobench.core.values import as_rows
from surrobench.system.errors import InputError, shorten, unknown


class Constraint(NamedTuple):
    """lower <= function(x) <= upper."""

    function: Callable[[Array], Any]
    lower: Array
    upper: Array
    vectorized: bool
    keep_feasible: bool | Array = False  # for all its values, or for each

    def split(self, points: Array) -> tuple[Array, Array]:
        """g and h at the rows of `points`, which must be a single row unless the function is vectorized."""
        return self.limited(as_rows(self.function(points.copy() if self.vectorized else points[0].copy()), len(points)))

    def limited(self, values: Array) -> tuple[Array, Array]:
        """g and h for rows of the function's values."""
        try:
            lower, upper = (np.broadcast_to(limit, values.shape[1:]) for limit in (self.lower, self.upper))
        except ValueError:
            if not np.isfinite(values).any():  # a bare NaN says that the evaluation failed
                return values, values[:, :0]
            limits = max(self.lower.size, self.upper.size)
            raise InputError(f"a constraint returned {values.shape[1]} values for {limits} limits") from None
        equal = lower == upper
        below, above = ~equal & (upper < np.inf), ~equal & (lower > -np.inf)
        g = np.hstack([values[:, below] - upper[below], lower[above] - values[:, above]])
        return g, values[:, equal] - lower[equal]


@dataclass(frozen=True)
class WithArguments:
    """A function with SciPy's `args`. Unlike a lambda, it can be sent to another process."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    def __call__(self, x: Array) -> Any:
        return self.function(x, *self.arguments)


def _linear(matrix: Any, x: Array) -> Array:
    return (matrix @ x.T).T


def as_constraints(given: Any, dim: int, vectorized: bool, space: Space | None = None) -> list[Constraint]:
    """From a function g, SciPy's constraint objects or dictionaries, or a list of those.

    With a `space`, functions take its variables by name.
    """
    listed = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return [_as_constraint(each, dim, vectorized, space) for each in listed]


def _as_constraint(given: Any, dim: int, vectorized: bool, space: Space | None) -> Constraint:
    def of_numbers(function: Callable[..., Any]) -> Callable[..., Any]:
        return ByName(function, space) if space else function

    zero, infinity = np.array(0.0), np.array(np.inf)
    if callable(given):
        return Constraint(of_numbers(given), -infinity, zero, vectorized)
    if isinstance(given, Mapping) and callable(given.get("fun")):
        if given.get("type") not in ("eq", "ineq"):
            raise InputError(f"constraints: {unknown('type', given.get('type'), ('eq', 'ineq'))}")
        upper = zero if given["type"] == "eq" else infinity  # SciPy's "ineq" means fun(x) >= 0
        if space and given.get("args"):
            raise InputError("constraints: args cannot follow named variables; use functools.partial")
        return Constraint(WithArguments(of_numbers(given["fun"]), tuple(given.get("args", ()))), zero, upper, False)
    if not (hasattr(given, "lb") and (hasattr(given, "fun") or hasattr(given, "A"))):
        kinds = "a function, a NonlinearConstraint, a LinearConstraint, one of SciPy's dictionaries, or a list of those"
        raise InputError(f"constraints must be {kinds}, not {shorten(given)}")
    lower, upper = np.array(given.lb, dtype=float), np.array(given.ub, dtype=float)
    if not ((lower <= upper) & (lower < np.inf) & (upper > -np.inf)).all():
        raise InputError(f"constraints: no value lies between the limits {shorten(given.lb)} and {shorten(given.ub)}")
    kept = np.array(getattr(given, "keep_feasible", False), dtype=bool)
    if hasattr(given, "fun"):
        return Constraint(of_numbers(given.fun), lower, upper, False, kept)
    if given.A.shape[1] != dim:
        raise InputError(f"constraints: the matrix has {given.A.shape[1]} columns for {dim} variables")
    return Constraint(partial(_linear, given.A), lower, upper, True, kept)
