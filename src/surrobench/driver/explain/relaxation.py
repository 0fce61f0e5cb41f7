"""Which limits hold the best design back, and what moving each would gain.

A limit's step is 5% of it, or of the output's spread if that is less. Its gain is the change in the model's optimum,
and is withheld if its error is larger. A limit binds if its slack is under a fifth of a step, or a step gains
something.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from surrobench.core.arrays import Array
from surrobench.core.order import best_first
from surrobench.driver.explain.emulator import (
    GOOD,
    Emulator,
    Process,
    jackknife_error,
)
from surrobench.driver.explain.observations import Observations

_STEP = 0.05  # of a limit, or of the output's spread if that is less
_TIGHT, _NEAR = 0.2, 5.0  # slacks, in steps: within which a limit binds, and may be met once another is moved
_MOST_MOVED = 8  # limits whose gain is worked out
_MARGIN = 0.25  # of the nearby points' extent, by which the search may leave them
_NEIGHBOURS = 300  # on the lattice
_DIFFERENCE, _TOLERANCE = 1e-5, 1e-3


def relaxations(data: Observations, emulator: Emulator, local: Emulator) -> pd.DataFrame:
    """`Explanation.constraints`, from the models of all evaluations and of those near the best."""
    excess, f = data.excess(data.y), data.sign * data.y[:, 0]
    if data.noisy and emulator.can_be_checked:
        excess[data.best] = data.excess(emulator.whole(data.x[[data.best]]))[0]
    slack = -excess[data.best] + 0.0
    steps = np.array([_step(emulator.y[: emulator.leaders, j], value) for j, _, value in data.limits])
    seen = np.full((len(steps), 2), np.nan)
    gains = np.full((len(steps), 2), np.nan)
    if len(steps) and (data.noisy or (slack >= 0).all()):
        gains = _gains(data, local, steps, slack)
        if np.isnan(gains[slack < _NEAR * steps]).any():
            gains = np.where(np.isnan(gains), _gains(data, emulator, steps, slack), gains)
        if not data.noisy:  # one draw proves nothing
            seen = np.array([_seen(excess, f[data.best] - f, k, step) for k, step in enumerate(steps)])
    return pd.DataFrame(
        {
            "output": [data.outputs[limit.output] for limit in data.limits],
            "side": ["max" if limit.side > 0 else "min" for limit in data.limits],
            "limit": [limit.value for limit in data.limits],
            "value": [limit.value - limit.side * free for limit, free in zip(data.limits, slack, strict=True)],
            "slack": slack,
            "binds": (slack <= _TIGHT * steps) | (gains[:, 0] > 2 * gains[:, 1]) | (seen[:, 0] <= steps),
            "step": steps,
            "gain": gains[:, 0],
            "gain_error": gains[:, 1],
            "seen_step": seen[:, 0],
            "seen_gain": seen[:, 1],
        }
    )


def _step(values: Array, limit: float) -> float:
    """A round amount."""
    spread = float(np.ptp(np.quantile(values, [0.1, 0.9])))
    return float(f"{_STEP * min(filter(None, (abs(limit), spread)), default=1.0):.1g}")


def _seen(excess: Array, gains: Array, k: int, step: float) -> tuple[float, float]:
    """Among better designs that break limit k alone: the best within a step of it, or else the nearest."""
    rows = np.flatnonzero((gains > 0) & (excess[:, k] > 0) & (np.delete(excess, k, axis=1) <= 0).all(axis=1))
    if not len(rows):
        return np.nan, np.nan
    row = rows[best_first(-gains[rows], np.maximum(excess[rows, k], step))[0]]
    return excess[row, k], gains[row]


def _gains(data: Observations, emulator: Emulator, steps: Array, slack: Array) -> Array:
    """(limits, 2): the gain and its error. NaN where the model is poor, or the limit far away."""
    gains = np.full((len(steps), 2), np.nan)
    near = np.flatnonzero(slack < _NEAR * steps)
    needed = [0, *(data.limits[k].output for k in near)]
    if not (len(near) and emulator.can_be_checked) or (emulator.quality[needed] < GOOD).any():
        return gains
    search = _Search(data, emulator, steps)
    models = [emulator.whole, *emulator.folds]
    now = np.array([search.least(model, np.zeros(len(steps))) for model in models])
    for k in near[np.argsort(slack[near] / steps[near])][:_MOST_MOVED]:
        moved = now - [search.least(model, steps * (np.arange(len(steps)) == k)) for model in models]
        moved[moved < _TOLERANCE**2 * search.unit] = 0.0
        folds = moved[1:][np.isfinite(moved[1:])]
        if len(folds) > len(emulator.folds) / 2 and (error := jackknife_error(folds)) <= moved[0]:
            gains[k] = moved[0], error
    return gains


class _Search:
    """Finds a model's best design near the run's."""

    def __init__(self, data: Observations, emulator: Emulator, steps: Array) -> None:
        self._data, self._steps, domain = data, steps, data.domain
        self.unit = float(emulator.y[:, 0].std()) or 1.0
        margin = _MARGIN * np.ptp(emulator.x, axis=0)
        self._box = np.column_stack([emulator.x.min(axis=0) - margin, emulator.x.max(axis=0) + margin]).clip(0, 1)
        self._starts = emulator.x
        if not domain.real.all():
            rng = np.random.default_rng(0)
            moved = rng.random((_NEIGHBOURS, domain.dim)) < 2 / domain.dim
            around = domain.stepped(rng, np.tile(emulator.x[0], (_NEIGHBOURS, 1)), moved, 0.05)
            self._starts = np.vstack([emulator.x, around[domain.allows(around)]])

    def least(self, model: Process, relaxed: Array) -> float:
        """The least objective with the limits moved so far; NaN if the model sees no feasible design."""

        def scaled(points: Array) -> Array:
            y = model(points)
            return np.column_stack(
                [self._data.sign * y[:, 0] / self.unit, (self._data.excess(y) - relaxed) / self._steps]
            )

        def best(points: Array) -> tuple[Array, Array]:
            values = scaled(points)
            row = best_first(values[:, 0], (values[:, 1:] - _TOLERANCE).clip(0).sum(axis=1))[0]
            return points[row], values[row]

        point, values = best(self._starts)
        if self._data.domain.real.any():
            starts = np.unique([point, self._starts[0]], axis=0)
            _, values = best(np.vstack([point, *(self._refined(scaled, start) for start in starts)]))
        return float(values[0] * self.unit) if (values[1:] <= _TOLERANCE).all() else np.nan

    def _refined(self, scaled: Callable[[Array], Array], start: Array) -> Array:
        """What SLSQP makes of the real variables."""
        domain = self._data.domain
        columns = np.flatnonzero(domain.real)
        rules = domain.residuals(start[None]).equal if domain.rules else np.empty(0, bool)
        equal = np.concatenate([np.zeros(1 + len(self._steps), bool), rules])

        @lru_cache(maxsize=1)
        def with_slopes(*reals: float) -> tuple[Array, Array]:
            points = np.tile(start, (1 + len(columns), 1))
            points[:, columns] = reals
            differences = np.where(points[0, columns] > 0.5, -_DIFFERENCE, _DIFFERENCE)
            points[1 + np.arange(len(columns)), columns] += differences
            values = np.hstack([scaled(points), *([domain.residuals(points).residual] if domain.rules else [])])
            return values[0], (values[1:] - values[0]).T / differences

        def constraint(kind: str, rows: Array) -> dict[str, Any]:
            return {
                "type": kind,
                "fun": lambda z: -with_slopes(*z)[0][rows],
                "jac": lambda z: -with_slopes(*z)[1][rows],
            }

        kinds = {"eq": np.flatnonzero(equal), "ineq": np.flatnonzero(~equal)[1:]}
        found = minimize(
            lambda z: tuple(part[0].copy() for part in with_slopes(*z)),
            start[columns],
            jac=True,
            method="SLSQP",
            bounds=self._box[columns],
            constraints=[constraint(kind, rows) for kind, rows in kinds.items() if len(rows)],
            options={"maxiter": 25, "ftol": 1e-7},
        )
        point = start.copy()
        point[columns] = found.x
        kept = np.isfinite(point).all() and (not domain.rules or domain.residuals(point[None]).excess.max() < 1e-6)
        return point if kept else start
