"""Where a user's run gets its values: from the journal if it has them, and else from one or several workers."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import TypeAlias

from surrobench.core.arrays import Array
from surrobench.core.problem import Problem
from surrobench.core.values import Values
from surrobench.driver.journal import Entry, Journal, Key

# Like a source, but it is told each point's key, under which it writes the evaluation into the journal.
Solver: TypeAlias = Callable[[Array, list[Key]], Iterator[Entry]]


class Replay:
    """A source for which the n-th point that is asked for is the journal's n-th, even if rounding made it another.

    `first` has the number of each model's first point, by whether it is the coarse one.
    """

    def __init__(self, journal: Journal, solve: Solver, first: Sequence[int]) -> None:
        self._journal, self._solve, self._next = journal, solve, list(first)

    def holds(self, coarse: bool, ahead: int) -> bool:
        """Whether the journal has the point that is so far `ahead` of a model's next one."""
        return (coarse, self._next[coarse] + ahead) in self._journal.entries

    def __call__(self, points: Array, coarse: bool) -> Iterator[Entry]:
        first = self._next[coarse]
        self._next[coarse] += len(points)
        keys = list(zip(itertools.repeat(coarse), range(first, first + len(points))))
        return self._replay(points, keys) if self._journal.entries else self._solve(points, keys)

    def _replay(self, points: Array, keys: list[Key]) -> Iterator[Entry]:
        stored = [self._journal.entries.get(key) for key in keys]
        missing = [i for i, entry in enumerate(stored) if entry is None]
        fresh = self._solve(points[missing], [keys[i] for i in missing])
        if len(missing) == len(points):
            yield from fresh
            return
        rows = ((x[[i]], Values(*(part[[i]] for part in values))) for x, values in fresh for i in range(len(x)))
        for entry in stored:
            yield entry or next(rows)


def evaluated(problem: Problem, x: Array, coarse: bool, executor: Executor | None) -> Values:
    """The values of some points, from this thread or from the executor."""
    if executor:
        return executor.submit(problem._bare().evaluate, x, coarse=coarse).result()
    return problem.evaluate(x, coarse=coarse)


@contextmanager
def working(problem: Problem, journal: Journal, workers: int, executor: Executor | None) -> Iterator[Solver]:
    """A solver that keeps `workers` evaluations going. Leaving the block waits for them, so none is lost."""
    stops: list[BaseException] = []  # once there is one, no further evaluation starts

    def work(points: Array, keys: list[Key], rows: slice) -> Entry:
        x, coarse = points[rows], keys[0][0]
        if stops:
            raise stops[0]
        try:
            journal.reserve(len(x))
            values = evaluated(problem, x, coarse, executor)
            if journal.path:
                journal.write(keys[rows], x, values)
        except BaseException as error:
            stops.append(error)
            raise
        return x, values

    def solve(points: Array, keys: list[Key]) -> Iterator[Entry]:
        n = len(points)
        calls = min(n, workers) if problem.vectorized else n
        parts = [slice(i * n // calls, (i + 1) * n // calls) for i in range(calls)]
        job = partial(work, points, keys)
        yield from in_order([pool.submit(job, part) for part in parts]) if pool else map(job, parts)

    def in_order(futures: list[Future[Entry]]) -> Iterator[Entry]:
        """An exception is passed on after the evaluations that were running have been."""
        for i, future in enumerate(futures):
            try:
                entry = future.result()
            except BaseException as error:
                stops.append(error)
                yield from (other.result() for other in futures[i:] if other.exception() is None)
                raise
            yield entry

    pool = ThreadPoolExecutor(workers, "surrobench") if workers > 1 else None
    try:
        yield solve
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
