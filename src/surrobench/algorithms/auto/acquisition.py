"""What a point promises, by Gaussian processes of the objective, the constraints and the failures."""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize
from scipy.special import erfcx, log_ndtr

from surrobench.core.arrays import Array
from surrobench.core.domain import Domain

_CAUTION = 0.5  # deviations by which a greedy step keeps within a constraint
_PRICE = 30.0  # of a constraint's excess to a greedy step, both in deviations of the data
_DIFFERENCE = 1e-5
_RULE_MARGIN = 3e-9  # in the unit cube
_FIRST_STEP = 0.2  # of the box
_BRIEF = {False: {"maxiter": 15, "ftol": 1e-4}, True: {"maxiter": 15, "ftol": 1e-7}}  # by whether the step is greedy
_THOROUGH = {"maxiter": 35, "ftol": 1e-13}  # to the bottom of a narrow valley
_MOST_COLUMNS = 100  # the steepest; the time of an iteration grows with their cube

# (outputs, n) means and deviations at (n, dim) points. The first output is the objective; the others must be <= 0.
Prediction = Callable[[Array], tuple[Array, Array]]


class Acquisition:
    """The logarithm of the expected improvement on `incumbent`, times the chance of feasibility (Ament et al., NeurIPS
    2023; Gardner et al., ICML 2014). Without an incumbent it is that chance alone. If `greedy`, it is the negated mean
    of the objective, less a price for the constraints' excess.
    """

    def __init__(self, predict: Prediction, incumbent: float | None, greedy: bool) -> None:
        self._predict, self._incumbent, self._greedy = predict, incumbent, greedy

    def __call__(self, points: Array) -> Array:
        """The higher, the better."""
        gain, excess = self._terms(points)
        return gain - _PRICE * excess.clip(0).sum(axis=0)

    def climbed(self, start: Array, columns: Array, box: tuple[Array, Array], domain: Domain) -> Array:
        """The local maximum over some variables within a box and the rules, by SLSQP."""
        columns = self._steepest(start, columns, box) if len(columns) > _MOST_COLUMNS else columns
        lower, widths = box[0][columns], (box[1] - box[0])[columns]
        steps = _DIFFERENCE * np.eye(len(columns))
        known: dict[bytes, tuple[Array, Array]] = {}

        def points(shares: Array) -> Array:
            rows = np.tile(start, (len(shares), 1))
            rows[:, columns] = lower + widths * shares
            return rows

        def terms(shares: Array) -> tuple[Array, Array]:
            """The values and the slopes of what is minimised, and then of what must be <= 0 or be 0."""
            if (key := shares.tobytes()) not in known:
                stencil = np.vstack([shares, shares + steps, shares - steps]).clip(0, 1)
                rows = points(stencil)
                gain, excess = self._terms(rows)
                rules = domain.residuals(rows).residual.T if domain.rules else excess[:0]
                values = np.nan_to_num(np.vstack([-gain, excess, rules]), nan=1e100, posinf=1e100, neginf=-1e100)
                ahead, behind = np.split(values[:, 1:], 2, axis=1)
                spans = (stencil[1 : 1 + len(columns)] - stencil[1 + len(columns) :]).diagonal()
                known[key] = values[:, 0], (ahead - behind) / spans
            return known[key]

        first = (start[columns] - lower) / widths
        if ((first + _DIFFERENCE <= 0) | (first - _DIFFERENCE >= 1)).any():  # the rules moved it out of the box
            return start
        values, slopes = terms(first)
        lengths = np.linalg.norm(slopes, axis=1)
        if not lengths[0] > 0:
            return start
        equal, margins = np.zeros(len(values), bool), np.zeros(len(values))
        if domain.rules:
            kinds = domain.residuals(start[None]).equal
            equal[-len(kinds) :] = kinds
            margins[-len(kinds) :] = ~kinds * _RULE_MARGIN * np.linalg.norm(slopes / widths, axis=1)[-len(kinds) :]
        units = np.where(lengths > 0, lengths, 1.0)
        units[0] /= _FIRST_STEP
        limited = (lengths > 0) & (np.arange(len(values)) > 0)
        constraints = [
            {
                "type": kind,
                "fun": lambda shares, rows=rows: -((terms(shares)[0] + margins) / units)[rows],
                "jac": lambda shares, rows=rows: -(terms(shares)[1] / units[:, None])[rows],
            }
            for kind, rows in (("ineq", limited & ~equal), ("eq", limited & equal))
            if rows.any()
        ]
        with warnings.catch_warnings(action="ignore"):
            found = minimize(
                lambda shares: ((terms(shares)[0][0] - values[0]) / units[0], terms(shares)[1][0] / units[0]),
                first,
                jac=True,
                method="SLSQP",
                bounds=[(0, 1)] * len(columns),
                constraints=constraints,
                options=_THOROUGH if self._greedy and not constraints else _BRIEF[self._greedy],
            )
        return points(found.x.clip(0, 1)[None])[0] if np.isfinite(found.x).all() else start

    def _steepest(self, start: Array, columns: Array, box: tuple[Array, Array]) -> Array:
        rows = np.tile(start, (len(columns), 1))
        rows[np.arange(len(columns)), columns] += _DIFFERENCE * (box[1] - box[0])[columns]
        return columns[np.argsort(-np.abs(self(rows) - self(start[None])))[:_MOST_COLUMNS]]

    def _terms(self, points: Array) -> tuple[Array, Array]:
        """What is maximised, and what must be <= 0."""
        means, deviations = self._predict(points)
        if self._greedy:
            return -means[0], means[1:] + _CAUTION * deviations[1:]
        gain = log_ndtr(-means[1:] / deviations[1:]).sum(axis=0)
        if self._incumbent is not None:
            gain += np.log(deviations[0]) + log_improvement((self._incumbent - means[0]) / deviations[0])
        return gain, means[:0]


def log_improvement(z: Array) -> Array:
    """log(φ(z) + z·Φ(z)), the expected improvement of a standard normal variable on z, without underflow."""
    inner = z.clip(-1e4, 6.0)
    log_density = -0.5 * np.minimum(z, 6.0) ** 2 - 0.5 * np.log(2 * np.pi)
    near = log_density + np.log1p(inner * np.sqrt(np.pi / 2) * erfcx(-inner / np.sqrt(2)))
    return near + np.log(np.maximum(z, 6.0) / 6.0)
