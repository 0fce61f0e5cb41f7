"""What each second copy of a shared step gains: its time against the shared code's, at the size at which it is used.

python benchmarks/copies.py
"""

import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from surrobench.algorithms.de import compiled_de
from surrobench.algorithms.esao.evolution import RadialSum, evolve
from surrobench.algorithms.glosade.compiled_scatter import scatter
from surrobench.algorithms.glosade.local import fit_cubic
from surrobench.algorithms.lsade.compiled_offspring import best_1_children
from surrobench.algorithms.sapo.compiled_cubic import LocalCubic
from surrobench.operators import compiled_trust_region
from surrobench.operators.compiled_variation import breed
from surrobench.operators.coordinates import coordinate_steps, screen
from surrobench.operators.variation import best_1, binomial, rand_1
from surrobench.suites import compiled_classic, formulas
from surrobench.surrogates.distances import squared_distances
from surrobench.surrogates.rbf import RBF

LEAST_GAIN = 1.5
DIM = 30
LOWER, UPPER = -np.ones(DIM), np.ones(DIM)
rng = np.random.default_rng(0)

Pair = tuple[str, Callable[[], Any], Callable[[], Any]]  # a name, the copy, and the same work by the shared code


def points(n: int, dim: int = DIM) -> np.ndarray:
    return rng.uniform(-1, 1, (n, dim))


def cubic(x: np.ndarray, values: np.ndarray) -> RBF:
    return RBF(x, values, "cubic", polynomial=True)


def best_1_bin(x: np.ndarray, best: int, n: int) -> np.ndarray:
    return binomial(rng, x[:n], best_1(rng, x[best], x, 0.5, n), 0.5).clip(LOWER, UPPER)


def evolve_in_numpy(model: RadialSum) -> None:
    x = points(150)
    f = np.sqrt(squared_distances(x, model.centres) + 1) @ model.weights
    for _ in range(200):
        children = best_1_bin(x, f.argmin(), len(x))
        values = np.sqrt(squared_distances(children, model.centres) + 1) @ model.weights
        wins = values <= f
        x[wins], f[wins] = children[wins], values[wins]


def variation() -> Iterator[Pair]:
    x, box = points(100), (LOWER, UPPER)
    limits, rows = np.array(box), np.arange(100)

    def de_children() -> np.ndarray:
        draws = rng.random((3, 100)), rng.random(x.shape), rng.integers(DIM, size=100)
        return compiled_de._children(x, *draws, 0.5, 0.9, False, limits)

    yield "DE variation: `de`", de_children, lambda: binomial(rng, x, rand_1(rng, x, 0.5), 0.9)
    settings = {"best": 0, "parents": rows, "mates": rows[:DIM], "weight": 0.5, "crossover": 0.5, "force": True}
    yield "DE variation: `lsade`", lambda: best_1_children(rng, x, box=box, **settings), lambda: best_1_bin(x, 0, DIM)
    yield (
        "DE variation: `sapo`",
        lambda: breed(rng, x, 0, (1, 1), 0.5, 0.9, box),
        lambda: (binomial(rng, x, rand_1(rng, x, 0.5), 0.9).clip(LOWER, UPPER), best_1_bin(x, 0, 100)),
    )
    model = RadialSum(points(2 * DIM), rng.standard_normal(2 * DIM))
    yield "DE on a model: `esao`", lambda: evolve(rng, model, *box), lambda: evolve_in_numpy(model)


def cubics() -> Iterator[Pair]:
    x, values, queries, local = points(5 * DIM), points(5 * DIM, 3), points(200), LocalCubic(lambda *_: None)
    yield "Cubic RBF: `sapo`", lambda: local(x, values, queries), lambda: cubic(x, values)(queries)
    many, outputs = points(496), points(496, 3)
    yield "Cubic RBF: `glosade`", lambda: fit_cubic(many, outputs), lambda: cubic(many, outputs).coefficients()
    columns, weights = many.T.copy(), rng.standard_normal(len(many))
    yield (
        "Cubic RBF's Hessian: `glosade`",
        lambda: scatter(np.zeros(DIM), columns, weights),
        lambda: (weights * columns) @ many,
    )
    near, f = np.vstack([np.zeros(10), points(20, 10)]), rng.random(21)
    yield (
        "Cubic RBF: `orbit`",
        lambda: compiled_trust_region.interpolate(near, f, len(near), 1e-7),
        lambda: cubic(near, f).coefficients(),
    )
    centre, model = np.full(DIM, 0.5), cubic(rng.random((500, DIM)), rng.random(500))
    steps = coordinate_steps(rng, centre, 0.2, 0.2, 100 * DIM)
    yield (
        "Cubic RBF's values: `dycors`",
        lambda: screen(model, centre, steps),
        lambda: (model(centre + steps), squared_distances(centre + steps, model.centres).min(axis=1)),
    )


def test_functions() -> Iterator[Pair]:
    x, shift = points(1), np.zeros(DIM)
    yield "Ackley's function at a point", lambda: compiled_classic.ackley(x, shift), lambda: formulas.ackley(x + shift)


def seconds(call: Callable[[], Any]) -> float:
    """The least CPU time of a call, once it is compiled."""
    call()
    timer = timeit.Timer(call, timer=time.process_time)
    number = max(1, int(0.02 / max(timer.timeit(1), 1e-6)))
    return min(timer.repeat(5, number)) / number


def first_value_seconds(problem: str) -> float:
    """The CPU time from `sb.problem` to a first value, in a new process."""
    script = (
        "import time, numpy, surrobench as sb; sb.problem, sb.minimize; start = time.process_time();"
        f"sb.minimize(sb.problem({problem!r}, 2), method='random-search', budget=1); print(time.process_time() - start)"
    )
    return float(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)


def main() -> int:
    print("| Copy | Its µs | The shared code's | Gain | |\n|---|--:|--:|--:|---|")
    missed = 0
    with threadpool_limits(1):
        for name, copy, shared in (*variation(), *cubics(), *test_functions()):
            own, other = seconds(copy), seconds(shared)
            pays = other / own >= LEAST_GAIN
            missed += not pays
            row = f"{name} | {own * 1e6:,.0f} | {other * 1e6:,.0f} | {other / own:.1f}"
            print(f"| {row} | {'met' if pays else 'missed'} |")
    plain, compiled = first_value_seconds("ackley"), first_value_seconds("classic_ackley")
    print(f"\nA process's first value takes {plain:.2f} s in NumPy and {compiled:.2f} s compiled.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
