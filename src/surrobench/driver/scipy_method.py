"""Our methods in the shape that `scipy.optimize.minimize` expects."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from surrobench.algorithms import find_method
from surrobench.core.bounds import as_bounds
from surrobench.core.constraints import WithArguments
from surrobench.core.options import whole_number
from surrobench.driver.minimize import minimize
from surrobench.system.errors import unknown

_OF_MINIMIZE: tuple[str, ...] = (
    "seed",
    "tolerance",
    "coarse",
    "coarse_cost",
    "workers",
    "executor",
    "journal",
    "progress",
)
_OF_MINIMIZE += ("require", "noisy", "asynchronous")
_SCIPYS_NAMES = {"disp": "progress", "rng": "seed"}
_LIMITS = ("budget", "maxfev", "maxfun", "maxiter")  # an iteration is an evaluation
_UNUSED = ("jac", "hess", "hessp", "tol")


def scipy_method(method: str | Callable[..., Any] = "auto") -> Callable[..., Any]:
    """A value for the `method` of `scipy.optimize.minimize`.

    `x0` is evaluated first, and `bounds` are required. `options` holds `budget` (or `maxfev`, or `maxiter`), `seed`,
    other arguments of `surrobench.minimize`, and the method's own options. Any other gives a warning, as with SciPy's
    methods. Derivatives and `tol` are not used.
    """
    if not callable(method):
        find_method(method, Path.cwd())  # a wrong name shows now
    return partial(_solve, method)


def _solve(
    method: str | Callable[..., Any],
    /,
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    own = {_SCIPYS_NAMES.get(name, name): value for name, value in options.items() if name not in _UNUSED}
    limits = {name: own.pop(name, None) for name in _LIMITS}
    general = {name: own.pop(name) for name in _OF_MINIMIZE if name in own}
    if budgets := [whole_number(limit, name, 1) for name, limit in limits.items() if limit is not None]:
        general["budget"] = min(budgets)
    box = as_bounds(bounds)
    if len(box) == 1:  # SciPy lets one pair stand for all variables
        box = box.repeat(len(x0), axis=0)
    general |= {"options": _known(method, own), "x0": x0, "constraints": constraints}
    return minimize(WithArguments(fun, args), box, method, callback=callback and _shown(callback), **general)


def _known(method: str | Callable[..., Any], options: dict[str, Any]) -> dict[str, Any]:
    """SciPy may pass a custom method parameters that it does not know, so those must not stop it."""
    from scipy.optimize import OptimizeWarning

    function = method if callable(method) else find_method(method, Path.cwd()).load()
    parameters = inspect.signature(function).parameters.values()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return options
    names = [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]
    for name in options.keys() - {parameter.name for parameter in parameters}:
        warnings.warn(unknown("option", name, [*names, *_LIMITS, *_OF_MINIMIZE]), OptimizeWarning, stacklevel=4)
        del options[name]
    return options


def _shown(callback: Callable[..., Any]) -> Callable[[Any], Any]:
    """SciPy shows a callback the result if its parameter is named so, and else the best point."""
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:
        wants_result = False
    return lambda result: callback(intermediate_result=result) if wants_result else callback(result.x)
