"""What do workers gain in time, and what do their batches cost in quality?

python benchmarks/workers.py
"""

import sys
import time

import numpy as np

import surrobench as sb

METHODS = ["auto", "lsade", "esao", "sapo", "smas", "mgpmde", "orbit", "cma-es", "de"]
PROBLEMS = ["ellipsoid", "rosenbrock", "ackley", "cec2005_f10"]
WORKERS, TARGET, DIM = 4, 3.0, 10


def seconds(method: str, workers: int) -> float:
    """The wall time of 80 evaluations of a simulator that takes 0.2 s."""
    problem = sb.problem("ackley", DIM, instance=1)

    def simulator(x: np.ndarray) -> float:
        time.sleep(0.2)
        return problem(x)

    start = time.perf_counter()
    sb.minimize(simulator, problem.bounds, method, budget=80, seed=0, workers=workers)
    return time.perf_counter() - start


def error(method: str, workers: int, budget: int) -> float:
    """The geometric mean over the problems of the median error of five runs."""
    medians = []
    for problem in (sb.problem(name, DIM, instance=1) for name in PROBLEMS):
        values = [sb.minimize(problem, None, method, budget, seed, workers=workers).fun for seed in range(5)]
        medians.append(max(np.median(values) - problem.optimum, 1e-8))
    return float(np.exp(np.log(medians).mean()))


def main() -> int:
    print("| Method | Speed-up | Error, equal evaluations | Error, equal time |\n|---|--:|--:|--:|")
    speedups = []
    for method in METHODS:
        batched = error(method, WORKERS, 200)  # first, so that the libraries are loaded before the clock starts
        speedups.append(seconds(method, 1) / seconds(method, WORKERS))
        costs = [batched / error(method, 1, budget) for budget in (200, 200 // WORKERS)]
        print(f"| `{method}` | {speedups[-1]:.1f} | {costs[0]:.2g} | {costs[1]:.2g} |", flush=True)
    return int(min(speedups) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
