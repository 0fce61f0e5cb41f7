"""`auto` against its own parts, its first release and Optuna's Gaussian process, and what a long run costs.

python benchmarks/auto.py [long] [optuna] [released] [ablation]    # all by default; optuna needs the extra peers-torch
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from unittest import mock

import numpy as np
from scipy.stats import mannwhitneyu, rankdata, wilcoxon
from threadpoolctl import threadpool_limits

import surrobench as sb
from surrobench.study.bundled import ROOT, find_study
from surrobench.study.study import load_study
from surrobench.study.tasks import Task

AUTO = "surrobench.algorithms.auto"
SEEDS = range(10, 12)
WITHOUT = {
    "Probe: always smooth": mock.patch(f"{AUTO}.auto.is_rugged", return_value=False),
    "Probe: always rugged": mock.patch(f"{AUTO}.auto.is_rugged", return_value=True),
    "No learning of the metric": mock.patch(f"{AUTO}.local._LEARNING", 0.0),
    "No coordinate search": mock.patch(f"{AUTO}.auto.coordinate_search"),
}
RELEASE, RELEASE_RUNS = "1ec869a", 3
MOST_OF_OPTUNA = 0.2
# It uses the public interface alone, so that every version can run it.
RUNNER = """
import json, sys
import surrobench as sb
for name, dim, instance, params, budget, runs in json.load(sys.stdin):
    problem = sb.problem(name, dim, instance, **params)
    floor = -1e300 if problem.optimum is None else problem.optimum + 1e-8
    results = [sb.minimize(problem, budget=budget, seed=seed) for seed in range(runs)]
    print(json.dumps([[r.maxcv, 0 if r.maxcv else max(r.fun, floor)] for r in results]))
"""


def _tasks(study: str) -> list[Task]:
    return [task for label, task in load_study(find_study(study), "full").cells if label == "auto"]


def ablation() -> None:
    tasks = [task for task in _tasks("leaderboard-tuning") if task.suite == "box" and task.case.dim <= 30]

    def errors() -> Iterator[float]:
        for task in tasks:
            problem = task.case.build(task.case.arrays())
            found = [sb.minimize(problem, budget=task.budget, seed=seed).fun for seed in SEEDS]
            yield max(np.median(found) - (problem.optimum or 0), 1e-8)

    print(f"| Change | Error | Cases twice as bad | Twice as good, of {len(tasks)} |\n|---|--:|--:|--:|")
    for name, change in {"": nullcontext(), **WITHOUT}.items():
        with change:
            found = np.array(list(errors()))
        if not name:
            whole = found
            continue
        ratios = found / whole
        print(f"| {name} | {np.exp(np.log(ratios).mean()):.2g} | {sum(ratios > 2)} | {sum(ratios < 0.5)} |", flush=True)


def released() -> None:
    """For each case, the chance that a run of today's beats one of the release; Wilcoxon's test is over the cases."""
    print("| Study | Cases | Chance to win | p | Every run better | Every run worse |\n|---|--:|--:|--:|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for study in ("leaderboard", "leaderboard-constrained"):
            tasks = _tasks(study)
            old, new = (_ends(tasks, Path(root, "src")) for root in (folder, ROOT))
            chances, better, worse = [], [], []
            for task, theirs, ours in zip(tasks, old, new, strict=True):
                places = rankdata([sorted(theirs + ours).index(end) for end in theirs + ours])
                test = mannwhitneyu(places[:RELEASE_RUNS], places[RELEASE_RUNS:])
                chances.append(test.statistic / RELEASE_RUNS**2)
                if chances[-1] in (0, 1):
                    (better if chances[-1] > 0.5 else worse).append(f"{task.label} at D = {task.case.dim}")
            p = wilcoxon(np.array(chances) - 0.5).pvalue
            cells = [study, len(tasks), f"{np.mean(chances):.2f}", f"{p:.2g}", len(better), ", ".join(worse) or "none"]
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


def _ends(tasks: list[Task], sources: Path) -> list[list[list[float]]]:
    """The violation and the value at the end of each run."""
    cases = [[t.case.name, t.case.dim, t.case.instance, t.params, t.budget, RELEASE_RUNS] for t in tasks]
    done = subprocess.run(
        [sys.executable, "-c", RUNNER],
        input=json.dumps(cases),
        env=os.environ | {"PYTHONPATH": str(sources)},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def optuna() -> None:
    print("| Problem, 50 evaluations | auto, s | Optuna's GP, s | Ratio | |\n|---|--:|--:|--:|---|")
    for name, dim in (("rosenbrock", 3), ("ackley", 10), ("mixint_f15", 10), ("three_bar_truss", 2)):
        problem, seconds = sb.problem(name, dim), {}
        for method in ("auto", "optuna-gp"):
            sb.minimize(problem, method=method, budget=12, seed=0)  # loads the libraries
            start = time.process_time()
            sb.minimize(problem, method=method, budget=50, seed=0)
            seconds[method] = time.process_time() - start
        ours, theirs = seconds.values()
        verdict = "met" if ours <= MOST_OF_OPTUNA * theirs else "missed"
        print(f"| {name}, D = {dim} | {ours:.2f} | {theirs:.1f} | {ours / theirs:.3f} | {verdict} |", flush=True)


def long() -> None:
    print("| Problem, D = 30 | ms a step, by fifth of 10,000 evaluations | Peak MB |\n|---|---|--:|")
    for name in ("rosenbrock", "cec2005_f10"):
        stamps = _stamps(sb.problem(name, 30, 101))
        steps = ", ".join(f"{seconds / 2:.1f}" for seconds in np.diff(stamps[::2000]))
        print(f"| {name} | {steps} | {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} |", flush=True)


def _stamps(problem: sb.Problem) -> list[float]:
    times = [time.process_time()]

    def timed(x: np.ndarray) -> float:
        times.append(time.process_time())
        return problem(x)

    sb.minimize(timed, problem.bounds, budget=10_000, seed=0)
    return times


if __name__ == "__main__":
    with threadpool_limits(1):
        for part in (long, optuna, released, ablation):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part()
