"""The two examples of Kůdela and Popela (2017), and the solvers that are compared on them.

We read N(0, 3) as a standard deviation of 3, and draw M for each scenario.
"""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.options import Count
from surrobench.core.outcome import Layer, Outcome, Sketch
from surrobench.structured.benders import Convex, Solution, solve, solve_whole
from surrobench.structured.extra import require
from surrobench.suites.family import Arrays, Family, Instance


def _seed(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
    return {"seed": np.array([dim, instance])}


def _example_1(dim: int, arrays: Arrays, *, scenarios: Count = 60) -> Convex:
    normal = np.abs(np.random.default_rng(arrays["seed"]).normal(size=(scenarios, 2, 2)))
    data = {"q": 3 * normal[:, 0], "h": 0.7 * normal[:, 1] + 0.5}
    return Convex(n=2, first=_first_1, second=_second_1, scenarios=data)


def _first_1(x: Any) -> tuple[Any, list[Any]]:
    cp = require("cvxpy")
    return (x[0] - 4) ** 4 + (x[1] - 3) ** 4, [x[1] - cp.log(x[0] + 1) <= 1, x[1] + x[0] ** 3 <= 8, x >= 0]


def _second_1(x: Any, q: Array, h: Array) -> tuple[Any, list[Any]]:
    cp = require("cvxpy")
    y = cp.Variable(h.shape)
    costs = cp.multiply(q[:, 0], cp.exp(y[:, 0])) + cp.multiply(q[:, 1], y[:, 1] ** 4)
    return costs, [x[j] + h[:, j] <= y[:, j] for j in range(2)]


def _example_2(dim: int, arrays: Arrays, *, scenarios: Count = 125) -> Convex:
    sizes, places, counts = np.random.default_rng(arrays["seed"]).spawn(3)
    normal = np.abs(sizes.normal(size=(scenarios, 7, 5)))
    M = places.random((scenarios, 5, 5)).argsort(axis=1) >= counts.integers(1, 4, (scenarios, 1, 5))
    data = {"q": normal[:, 0], "h": -0.7 * normal[:, 1] - 1, "T": 0.2 * normal[:, 2:] * M}
    return Convex(n=5, first=_first_2, second=_second_2, scenarios=data)


def _first_2(x: Any) -> tuple[Any, list[Any]]:
    cp = require("cvxpy")
    cost = (x[0] - 4) ** 4 + (x[1] - 3) ** 4 + (x[2] - 2.5) ** 2 + 3 * cp.abs(x[0] + x[3] + 4 * x[4] - 15)
    return cost, [
        x[1] - cp.log(x[0] + 1) - cp.sqrt(x[2]) + x[3] + x[4] ** 2 <= 10,
        x[1] + x[0] ** 3 + x[2] ** 3 <= 10,
        x[3] + cp.sqrt(x[4]) >= 5,
        x >= 0,
    ]


def _second_2(x: Any, q: Array, h: Array, T: Array) -> tuple[Any, list[Any]]:
    cp = require("cvxpy")
    y = cp.Variable(h.shape)
    terms = cp.exp(y[:, 0]), y[:, 1] ** 4, (y[:, 2] - 2) ** 2, cp.abs(y[:, 3] + cp.multiply(q[:, 4], y[:, 4]))
    costs = sum(cp.multiply(q[:, j], term) for j, term in enumerate(terms))
    return costs, [T[:, j] @ x - y[:, j] <= h[:, j] for j in range(5)]


EXAMPLE_1, EXAMPLE_2 = (
    Family(_seed, build, min_dim=n, max_dim=n, default_dim=n, check=partial(require, "cvxpy"))
    for n, build in ((2, _example_1), (5, _example_2))
)


def benders(
    model: Convex, rng: np.random.Generator, *, warm_start: bool = False, bunch: Count = 1, multicut: bool = False
) -> Outcome:
    """Decompose, and measure the `difference` from the undecomposed problem's value. That solve is not in `cpu`."""
    optimum = solve_whole(model).value
    solution, figures = _timed(model, partial(solve, warm_start=warm_start, bunch=bunch, multicut=multicut))
    figures |= {"iterations": solution.iterations, "difference": abs(solution.value - optimum)}
    figures |= {"cuts": solution.optimality_cuts, "fell_back": solution.warm_start == "dropped"}
    gaps = np.c_[1 + np.arange(solution.iterations), np.diff(solution.history)]
    curve = Layer("line", gaps[np.isfinite(gaps[:, 1]) & (gaps[:, 1] > 0)])
    sketch = Sketch("The gap between the bounds", [curve], ("iteration", "upper − lower bound"), "y")
    return Outcome(solution.value if solution.status == "optimal" else np.nan, figures, [sketch], optimum)


def whole(model: Convex, rng: np.random.Generator) -> Outcome:
    """Solve the full recourse problem."""
    solution, figures = _timed(model, solve_whole)
    return Outcome(solution.value, figures, optimum=solution.value)


def _timed(model: Convex, solver: Callable[[Convex], Solution]) -> tuple[Solution, dict[str, float]]:
    start = time.process_time()
    solution = solver(model)
    return solution, {"cpu": time.process_time() - start, "scenarios": np.shape(model.scenarios["q"])[0]}
