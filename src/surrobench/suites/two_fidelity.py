"""The six pairs of a fine and a coarse model in the appendix of the MGPMDE paper, with its misprints corrected.

The shifts are those printed there, so each pair has one dimension and all its instances are the same.

Table 1's optima need these corrections: Levy's sum has the factor (wᵢ − 1)², and its first term takes w₁. Ackley has
the constant 20 + e, and its fine model has cos(2π·1.3·(xᵢ − sᵢ)).
"""

from collections.abc import Callable
from typing import Annotated, TypeAlias

import numpy as np
from annotated_types import Gt, Le

from surrobench.core.arrays import Array
from surrobench.core.problem import Problem
from surrobench.suites.family import Arrays, Family
from surrobench.suites.formulas import ackley, ellipsoid, sphere

Model: TypeAlias = Callable[[Array, Array], Array]  # from points and the spatial shift

_STYBLINSKI_TANG_LEAST = -39.16616570377142  # for each coordinate
_HEIGHTS = np.array([3, 4, 2, 6, 10, 9, 2, 8, 5, 7, 4, 3, 7, 10, 9, 6, 2, 8, 2, 5]) / 10


def _dixon_price(x: Array) -> Array:
    return (x[:, 0] - 1) ** 2 + (2 * x[:, 1:] ** 2 - x[:, :-1]) ** 2 @ np.arange(2, x.shape[1] + 1)


def _styblinski_tang(x: Array) -> Array:
    return 0.5 * (x**4 - 16 * x**2 + 5 * x).sum(axis=1)


def _levy(x: Array, frequency: float = 1.0) -> Array:
    w = 1 + (x - 1) / 4
    angles = frequency * np.pi * w
    middle = ((w[:, :-1] - 1) ** 2 * (1 + 10 * np.sin(angles[:, :-1] + 1) ** 2)).sum(axis=1)
    return np.sin(angles[:, 0]) ** 2 + middle + (w[:, -1] - 1) ** 2 * (1 + np.sin(2 * angles[:, -1]) ** 2)


def _fine_ackley(x: Array, shift: Array) -> Array:
    """Ackley's function, shifted, with 1.3 ripples for each of the textbook's."""
    z = x - shift
    funnel = -20 * np.expm1(-0.2 * np.sqrt(sphere(z) / len(shift)))
    return funnel - np.e * np.expm1(np.cos(2 * np.pi * 1.3 * z).mean(axis=1) - 1)


def _pair(fine: Model, coarse: Model, shift: list[float], half_width: float = 30.0, optimum: float = 0.0) -> Family:
    def build(dim: int, data: Arrays, *, coarse_cost: Annotated[float, Gt(0), Le(1)] = 0.1) -> Problem:
        return Problem(
            lambda x: fine(x, data["shift"]),
            [(-half_width, half_width)] * dim,
            vectorized=True,
            coarse=lambda x: coarse(x, data["shift"]),
            coarse_cost=coarse_cost,
            optimum=optimum,
        )

    n = len(shift)
    return Family(lambda *_: {"shift": np.array(shift, dtype=float)}, build, min_dim=n, max_dim=n, default_dim=n)


F1 = _pair(
    lambda x, shift: ellipsoid(np.sqrt(_HEIGHTS) * (x - shift)),
    lambda x, shift: ellipsoid(x),
    [1.8, 0.4, 2, 1.2, 1.4, 0.6, 1.6, 0.2, 0.8, 1, 1.3, 1.1, 2, 1.4, 0.5, 0.3, 1.6, 0.7, 0.3, 1.9],
)
F2 = _pair(
    lambda x, shift: _dixon_price(x - shift),
    lambda x, shift: _dixon_price(x),
    [1.8, 0.5, 2, 1.2, 0.4, 0.2, 1.4, 0.3, 1.6, 0.6, 0.8, 1, 1.3, 1.9, 0.7, 1.6, 0.3, 1.1, 2, 1.4],
)
F3 = _pair(
    lambda x, shift: _styblinski_tang(x - shift),
    lambda x, shift: _styblinski_tang(x),
    [0.28, 0.59, 0.47, 0.16, 0.32],
    half_width=5.0,
    optimum=5 * _STYBLINSKI_TANG_LEAST,
)
F4 = _pair(
    lambda x, shift: _levy(x),
    lambda x, shift: _levy(x - shift, frequency=0.8),
    [1.2, 0.3, 1, 0.3, 1.6, 0.8, 1.4, 0.7, 2, 1.5],
)
F5 = _pair(_fine_ackley, lambda x, shift: ackley(x), [1.3, 0.1, 1.4, 0.8, 1.7, 1, 1.5, 0.6, 2, 0.4])
F6 = _pair(
    _fine_ackley,
    lambda x, shift: ackley(x),
    [1.2, 0.2, 1.4, 0.8, 1.8, 1, 1.6, 0.6, 2, 0.4, 1.3, 0.3, 1.5, 0.9, 1.9, 1.1, 1.7, 0.7, 2.1, 0.5],
)
