"""A linear or mixed-integer programme that stays in HiGHS, so that each solve starts from the last basis."""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from surrobench.core.arrays import Array
from surrobench.structured.extra import require
from surrobench.system.errors import InputError

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "time limit", "iteration limit"]

_WORDS: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kTimeLimit": "time limit",
    "kIterationLimit": "iteration limit",
}
_NOTHING = np.empty(0)
_SMALLEST = 1e-9  # HiGHS drops entries of the matrix up to this size
_CUT_NOISE = 1e-7  # beside the largest entry of a row that was computed, one this small is rounding error
_EXCESS = 1e-6  # what dropped entries may add to a row at a solution


@dataclass(frozen=True)
class Solved:
    """The end of a solve. Without a feasible point, `value` is NaN and the arrays are empty."""

    status: Status
    value: float
    bound: float  # no feasible point has a lower value
    x: Array
    duals: Array  # of a linear programme: the value's derivative by each row's active limit
    reduced_costs: Array  # likewise, by each variable's


class Programme:
    """Minimise `cost @ x` with `low <= matrix @ x <= high` and `lower <= x <= upper`, silently and on one thread.

    Scalars are broadcast, `matrix` is dense or sparse, `integer` is a mask, and `options` are those of HiGHS.
    """

    def __init__(
        self,
        cost: ArrayLike,
        matrix: Any = None,
        low: ArrayLike = -math.inf,
        high: ArrayLike = math.inf,
        *,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        integer: ArrayLike = False,
        **options: float | str,
    ) -> None:
        self._highs = require("highspy").Highs()
        self.set_options(**{"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, **options})
        n = np.size(cost)
        self._columns = np.arange(n, dtype=np.int32)
        _accepted(self._highs.addVars(n, _filled(lower, n), _filled(upper, n)), "bounds")
        self.set_cost(cost)
        self.set_integer(integer)
        self._dropped = np.zeros(n)  # in each column, the largest entry that HiGHS has dropped
        if matrix is not None:
            self.add_rows(matrix, low, high, noise=0.0)

    @property
    def rows(self) -> int:
        """How many there are."""
        return int(self._highs.getNumRow())

    def set_options(self, **options: float | str) -> None:
        """Change options of HiGHS."""
        for name, value in options.items():
            _accepted(self._highs.setOptionValue(name, value), f"option {name}")

    def add_rows(
        self, matrix: Any, low: ArrayLike = -math.inf, high: ArrayLike = math.inf, *, noise: float = _CUT_NOISE
    ) -> None:
        """Append constraints. Entries up to `noise` times the largest of their row may be dropped without harm."""
        a = sparse.csr_array(matrix if sparse.issparse(matrix) else np.atleast_2d(matrix), dtype=float)
        m = a.shape[0]
        limits, entries = (_filled(low, m), _filled(high, m)), _filled(a.data, a.nnz)
        _accepted(self._highs.addRows(m, *limits, a.nnz, a.indptr[:-1], a.indices, entries), "constraints")
        sizes = np.abs(entries)
        if ((sizes > 0) & (sizes <= _SMALLEST)).any():
            largest = np.repeat(abs(a).max(axis=1).toarray().ravel(), np.diff(a.indptr))
            lost = (sizes <= _SMALLEST) & (sizes > noise * largest)
            np.maximum.at(self._dropped, a.indices[lost], sizes[lost])

    def delete_rows(self, rows: ArrayLike) -> None:
        """Remove constraints; later ones move up."""
        at = np.unique(np.asarray(rows, np.int32))
        _accepted(self._highs.deleteRows(len(at), at), "rows")

    def set_limits(self, rows: ArrayLike, low: ArrayLike = -math.inf, high: ArrayLike = math.inf) -> None:
        """Change the limits of some rows. By default they are freed."""
        at = np.atleast_1d(np.asarray(rows, np.int32))
        _accepted(self._highs.changeRowsBounds(len(at), at, _filled(low, len(at)), _filled(high, len(at))), "limits")

    def set_bounds(self, columns: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        """Change the bounds of some variables."""
        at = np.atleast_1d(np.asarray(columns, np.int32))
        n = len(at)
        _accepted(self._highs.changeColsBounds(n, at, _filled(lower, n), _filled(upper, n)), "bounds")

    def set_cost(self, cost: ArrayLike) -> None:
        """Change the whole objective."""
        n = len(self._columns)
        self._cost = _filled(cost, n)
        _accepted(self._highs.changeColsCost(n, self._columns, self._cost), "costs")

    def set_integer(self, integer: ArrayLike) -> None:
        """Say anew which variables are whole numbers."""
        mask = _filled(integer, len(self._columns)).astype(np.uint8)
        self._integer = bool(mask.any())
        _accepted(self._highs.changeColsIntegrality(len(mask), self._columns, mask), "integers")

    def solve(self, time_limit: float = math.inf, start: ArrayLike | None = None) -> Solved:
        """Solve within `time_limit` seconds. `start` is a feasible point for branch and bound to begin with."""
        if time_limit <= 0:
            return Solved("time limit", math.nan, -math.inf, _NOTHING, _NOTHING, _NOTHING)
        # The simplex method's clock runs on from solve to solve, while branch and bound starts its own.
        self.set_options(time_limit=float(time_limit + (0 if self._integer else self._highs.getRunTime())))
        if start is not None:
            self._highs.setSolution(len(self._columns), self._columns, _filled(start, len(self._columns)))
        status = self._run()
        self._check_dropped(status)
        info = self._highs.getInfo()
        bound = math.inf if status == "infeasible" else -math.inf
        if self._integer and status in ("optimal", "time limit"):
            bound = info.mip_dual_bound
        if status != "optimal" and not (self._integer and status == "time limit" and info.primal_solution_status == 2):
            return Solved(status, math.nan, bound, _NOTHING, _NOTHING, _NOTHING)
        found, value = self._highs.getSolution(), info.objective_function_value
        if self._integer:
            return Solved(status, value, bound, np.array(found.col_value), _NOTHING, _NOTHING)
        return Solved(status, value, value, *map(np.array, (found.col_value, found.row_dual, found.col_dual)))

    def ray(self) -> Array | None:
        """After "unbounded": a direction in which the cost falls for ever."""
        _, exists, ray = self._highs.getPrimalRay()
        return np.array(ray) if exists else None

    def _check_dropped(self, status: Status) -> None:
        """Refuse an answer that may be owed to the entries that HiGHS has dropped."""
        if not self._dropped.any() or status not in ("optimal", "infeasible", "unbounded"):
            return
        if status != "optimal" or self._dropped @ np.abs(self._highs.getSolution().col_value) > _EXCESS:
            raise InputError(
                f"HiGHS takes coefficients up to {_SMALLEST:g} for 0, and the answer may depend on one of size "
                f"{self._dropped.max():.3g}; rescale the variables or the constraints"
            )

    def _run(self) -> Status:
        word = self._word()
        if word not in _WORDS and word != "kUnboundedOrInfeasible":
            # An old basis can be ill-conditioned, and other code may have started HiGHS with more threads.
            self._highs.clearSolver()
            self._highs.resetGlobalScheduler(True)
            word = self._word()
        if word == "kUnboundedOrInfeasible":
            cost = self._cost
            self.set_cost(0.0)
            word = self._word().replace("kOptimal", "kUnbounded")
            self.set_cost(cost)
        if word not in _WORDS:
            raise InputError(f"HiGHS could not solve the problem ({word[1:]}); its numbers may be badly scaled")
        return _WORDS[word]

    def _word(self) -> str:
        self._highs.run()
        return str(self._highs.getModelStatus().name)


def _filled(values: ArrayLike, n: int) -> Array:
    filled = np.empty(n)
    filled[:] = values
    if np.isnan(filled).any():
        raise InputError("the problem's data contain NaN")
    return filled


def _accepted(status: Any, what: str) -> None:
    if status.name == "kError":
        raise InputError(f"HiGHS refused the problem's {what}; a number may be infinite or beyond 1e15")
