"""Ask and tell. The algorithm runs in a thread that sleeps whenever it waits for values."""

import copy
import weakref
from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from surrobench.core.arrays import Array
from surrobench.core.batch import as_batch
from surrobench.core.options import whole_number
from surrobench.core.problem import Problem
from surrobench.core.rules import broken
from surrobench.core.values import Values
from surrobench.driver.start import as_points, as_told, warm_start, with_constraints
from surrobench.system.errors import InputError

if TYPE_CHECKING:
    from surrobench.driver.result import Result


class Optimizer:
    """`minimize` turned inside out, for when you make the evaluations yourself.

        opt = Optimizer(bounds, budget=200, seed=0)
        while not opt.done:
            x = opt.ask()
            opt.tell(x, [fun(point) for point in x])

    The arguments are those of `minimize`, and so is the run. `workers` is how many points a step proposes. With
    named variables, the points are a list of designs by name.
    """

    def __init__(
        self,
        bounds: Any,
        method: str | Callable[..., Any] = "auto",
        budget: int = 1000,
        seed: int | np.random.Generator | None = None,
        options: Mapping[str, Any] | None = None,
        *,
        constraints: Any = None,
        require: Any = None,
        noisy: bool | None = None,
        workers: int = 1,
        asynchronous: bool = False,
        journal: str | PathLike[str] | None = None,
        x0: Any = None,
        f0: ArrayLike | None = None,
        g0: ArrayLike | None = None,
    ) -> None:
        from surrobench.driver.session import Session  # it loads SciPy

        posed = bounds if isinstance(bounds, Problem) else Problem(_never_called, bounds)
        given = {"constraints": constraints, "require": require, "coarse": None}
        problem = posed._amended(None, False, given if noisy is None else given | {"noisy": noisy})
        start = warm_start(problem, x0, f0, g0)
        self._session = Session(problem, method, budget, seed, options, workers, journal, start, asynchronous)
        self._answered: set[bytes] = set()  # points as they were asked
        self._width = start.earlier.g.shape[1] if start.earlier.ok.any() else None
        self._open()

    def ask(self, n: int | None = None) -> Any:
        """The points that wait for a value: the same ones until they are told, and none when `done`.

        With `n`, so many points that have not been asked for yet, or as many as the budget has left. `auto` has them at
        any time, and takes those that wait into account; other methods have only the rest of their batch.
        """
        if n is None:
            self._exchange.request(self._session.workers - len(self._exchange.pending()))
            handles = list(self._exchange.pending())
        else:
            n = whole_number(n, "n", 0)
            if self._session.takes_over and not (self._session.asynchronous or self.done):
                self._go_on_with([point for key, point in self._exchange.pending().items() if key in self._handed])
            self._exchange.request(n)
            handles = [handle for handle in self._exchange.pending() if handle not in self._handed][:n]
        self._handed.update(handles)
        pending, problem = self._exchange.pending(), self._session.problem
        points = np.reshape([pending[handle] for handle in handles], (-1, problem.dim))
        space = problem._named
        return [space.named(space.design(row)) for row in points] if space else points

    def tell(self, x: Any, y: ArrayLike, g: ArrayLike | None = None) -> None:
        """Give the values of any of the waiting points, in any order. NaN marks a failure.

        A point that is not exactly as asked, say because it was rounded, takes the place of the nearest one. `g`
        has a row of measured constraints for each point, feasible where <= 0. An asynchronous run also takes points
        beyond those that wait, such as those that an earlier process asked for.
        """
        self._tell(x, y, g, again=self._session.problem.noisy)

    def _tell(self, x: Any, y: ArrayLike, g: ArrayLike | None, again: bool) -> None:
        """With `again`, a point may be one that has been told before."""
        pending, session = self._exchange.pending(), self._session
        points = as_points(session.problem, x, "x")
        values = as_told(len(points), y, g, "y", "g")
        if len(points) and self.done:
            raise InputError(f"{len(points)} points are told, but the run is over")
        if session.asynchronous and len(points) > (left := session.budget - len(session.journal.entries)):
            raise InputError(f"{len(points)} points are told, but the budget has only {left} left")
        if not session.asynchronous and len(points) > len(pending):
            raise InputError(f"{len(points)} points are told, but only {len(pending)} wait for a value")
        for row in session.problem._numbers(points):
            if rule := broken(session.problem._required, row):
                raise InputError(f"the point {row.tolist()} breaks the rule {rule}")
        if len(points):
            handles, values = self._nearest(points, pending, again), with_constraints(session.problem, points, values)
            self._check_width(points, values)
            asked = [pending[handle].tobytes() for handle in handles if handle is not None]
            self._exchange.answer(handles, points, values)
            self._answered.update(asked)

    @property
    def done(self) -> bool:
        """Whether the run is over."""
        return self._exchange.done

    @property
    def result(self) -> "Result":
        """The result from everything that has been told."""
        running, session = not self.done, self._session
        record, history = copy.deepcopy(session.record), session.history.copy()
        # The algorithm gets a batch only when all of it is told.
        for (_, n), entry in sorted(session.journal.entries.items()):
            if session.record.evaluations <= n - session.gaps < session.budget:
                batch = as_batch(*entry, session.problem.tolerance)
                record.add(batch)
                history.add(batch, record, False)
        return history.result(record, running=running)

    def close(self) -> None:
        """End the run and release its journal. Leaving a `with` block, or dropping the object, does the same."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Optimizer cannot be pickled or copied; give it journal=, from which a new one goes on")

    def _open(self) -> None:
        from surrobench.driver.exchange import AsynchronousExchange, Exchange

        self._handed: set[Any] = set()
        self._exchange = (AsynchronousExchange if self._session.asynchronous else Exchange)(self._session)
        self._close = weakref.finalize(self, self._exchange.close)
        self._exchange.pending()

    def _go_on_with(self, waiting: list[Array]) -> None:
        """Go on asynchronously, with these points as the ones that have been asked for."""
        session = self._session
        self._close.detach()
        self._exchange.close(keep_journal=True)
        later = [point for point in session.start.first if not any((point == other).all() for other in waiting)]
        session.start = session.start._replace(first=np.reshape([*waiting, *later], (-1, session.problem.dim)))
        session.asynchronous = True
        session.rewind()
        self._open()
        self.ask(len(waiting))

    def _nearest(self, points: Array, pending: dict[Any, Array], again: bool) -> list[Any]:
        """The handle of the waiting point that each one stands for, or None where they are too few."""
        from scipy.optimize import linear_sum_assignment
        from scipy.spatial.distance import cdist

        problem = self._session.problem
        told, waiting = (problem._shares(np.reshape(x, (-1, problem.dim)))[0] for x in (points, [*pending.values()]))
        distances = cdist(told, waiting)
        rows, columns = linear_sum_assignment(np.sqrt(distances))  # the root keeps exact matches together
        exact = rows[distances[rows, columns] == 0]
        for point in [] if again else np.delete(points, exact, axis=0):
            if point.tobytes() in self._answered:
                raise InputError(f"the point {point.tolist()} has been told already")
        handles = list(pending)
        matched = {row: handles[column] for row, column in zip(rows, columns, strict=True)}
        return [matched.get(row) for row in range(len(points))]

    def _check_width(self, points: Array, values: Values) -> None:
        """A wrong number of constraints must be refused before it is in the journal."""
        tolerance = self._session.problem.tolerance
        if self._width is None:
            told = (as_batch(*entry, tolerance) for entry in self._session.journal.entries.values())
            self._width = next((batch.g.shape[1] for batch in told if batch.ok.any()), None)
        batch = as_batch(points, values, tolerance)
        if batch.ok.any() and self._width not in (None, batch.g.shape[1]):
            raise InputError(f"earlier points have {self._width} constraints, but these have {batch.g.shape[1]}")


def _never_called(*point: Any, **design: Any) -> float:
    raise NotImplementedError
