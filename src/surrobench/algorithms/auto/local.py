"""The local search: a trust region on quadratic models, in a metric that learns the objective's curvature."""

from functools import partial

import numpy as np
from scipy.linalg import eigh

from surrobench.algorithms.auto.dispatch import Dispatch
from surrobench.algorithms.auto.quadratic import least_change
from surrobench.algorithms.auto.steps import Quadratics, Step, best_step
from surrobench.core.arrays import Array

_SHRINK = 0.3  # of the resolution, at a time
_VAGUEST = 1.25  # the gradient is well known if its error is at most that of a difference over so many resolutions
_ADOPTED = 3.0  # radii within which a better point of another search becomes the centre
_LEARNING = 0.15  # of the metric, in D steps


class LocalSearch:
    """As in Powell's NEWUOA, steps stay within a `radius` that never falls below the `resolution`, and that falls only
    when steps fail although the gradient is well known. Both are lengths in the search's own metric."""

    def __init__(
        self, dispatch: Dispatch, x: Array, values: Array, resolution: float, prior: Quadratics | None
    ) -> None:
        dim, outputs = dispatch.dim, len(values)
        self._dispatch, self._history = dispatch, dispatch.history
        axes, h = (np.eye(dim), np.zeros((outputs, dim, dim))) if prior is None else (prior.axes, prior.h)
        self.models = Quadratics(x, axes, values, np.zeros((outputs, dim)), h)
        self._inverse = np.linalg.inv(axes)
        self.resolution = self._radius = resolution
        terms = (dim + 1) * (dim + 2) // 2
        self._points = int(min(max(2.5 * dim, 80), 1.2 * terms))
        self._precision = np.zeros((dim, dim))  # of the gradient, in units of the resolution
        self._errors = np.zeros(outputs - 1)  # of the constraints' models, over the squared length of the step
        self._penalties = np.zeros(outputs - 1)
        self._failed, self._trusted = False, True
        self._beaten_steps = np.zeros(outputs, dtype=int)  # steps in a row that the fresh model predicted far better
        self._fresh = self.models, np.eye(dim)  # fitted without the old Hessians; with the rotation to its axes

    def refine(self) -> None:
        """Search until the resolution falls."""
        resolution, dim = self.resolution, self._history.dim
        steps = surveys = 0
        while self.resolution == resolution:
            self._fit()
            if self._failed:
                self._failed = False
                # On a face of the cube some directions can never be known well, so surveys are limited.
                if surveys <= dim and self._survey():
                    surveys += self._dispatch.workers
                    continue
                # The two aims of a constrained search can undo each other, so its steps are limited too.
                if self._radius <= 1.001 * resolution or (len(self._errors) and steps > 10 * dim + 100):
                    self.resolution = self._radius = _SHRINK * resolution
                    return
            self._try(self._step())
            self._adapt_metric()
            steps, surveys = steps + 1, surveys * self._failed

    def _fit(self) -> None:
        """Keep each Hessian as far as the new points allow, unless a fit without it has been predicting better."""
        models, scale = self.models, self.resolution
        x, values = self._history.recent()
        z = (x - models.x) @ (self._inverse.T / scale)
        squares = np.einsum("ij,ij->i", z, z)
        nearest = np.argsort(squares)
        nearest = nearest[squares[nearest] > 1e-14][: self._points]
        if not len(nearest):
            self._precision = np.zeros_like(self._precision)
            return
        z, y = z[nearest], values[nearest] - models.c
        bends = np.column_stack([(z * z) @ models.h[0].diagonal(), *((z @ models.h[1:]) * z).sum(axis=2)])
        slopes, changes, precision = least_change(z, np.hstack([y - 0.5 * scale**2 * bends, y]))
        g, fresh_g = np.split((slopes / scale).clip(-1e130, 1e130), 2)
        h, fresh_h = np.split((changes / scale**2).clip(-1e130, 1e130), 2)
        h += models.h
        stale = self._beaten_steps >= 3
        g[stale], h[stale], self._beaten_steps[stale] = fresh_g[stale], fresh_h[stale], 0
        self.models, turn = models._replace(g=g, h=h).diagonalised()
        self._fresh = models._replace(g=fresh_g, h=fresh_h), turn
        self._inverse, self._precision = turn.T @ self._inverse, turn.T @ precision @ turn

    def _step(self) -> Step:
        margins = np.minimum(self._errors * self.resolution**2, self._history.greatest_slack)
        return best_step(self.models, self._radius, margins, self._history.units)

    def _merit(self, values: Array, step: Step | None) -> float:
        if values[0] == np.inf:
            return np.inf
        if step is not None and step.multipliers is None:
            return float(self._history.violation(values))
        return float(values[0] + self._penalties @ values[1:].clip(0))

    def _try(self, step: Step) -> None:
        models, length = self.models, float(np.linalg.norm(step.z))
        if step.multipliers is not None:
            self._penalties = np.maximum(2 * step.multipliers, (self._penalties + 2 * step.multipliers) / 2)
        predicted, point = models.c + models.change(step.z), (models.x + models.axes @ step.z).clip(0, 1)
        promise = self._merit(models.c, step) - self._merit(predicted, step)
        short = length < self.resolution / 2
        if short or not promise > 0:
            self._radius, self._failed = self.resolution, True
            worth = self._trusted or (models.c[1:] > 0).any()
            if not (promise > 0 and worth) or point in self._history:
                return
        values = self._evaluate(point, step)[0]
        if values[0] < np.inf and length:
            missed = np.abs(values - predicted)[1:] / max(length, self.resolution) ** 2
            self._errors = np.maximum(missed, self._errors / 2)
            fresh, turn = self._fresh
            beaten = 3 * np.abs(values - fresh.c - fresh.change(turn @ step.z)) < np.abs(values - predicted)
            self._beaten_steps = beaten * (self._beaten_steps + 1)
        ratio = (self._merit(models.c, step) - self._merit(values, step)) / promise
        self._trusted = ratio > 0.7
        if ratio < 0.1:
            self._radius, self._failed = max(self.resolution, length / 2), True
            return
        self._radius = min(max(self.resolution, self._radius / 2, (2 if self._trusted else 1) * length), 10.0)
        if short and 0.7 < ratio < 1.3:
            self.resolution = self._radius = max(2 * length, self.resolution / 10)
            self._failed = False

    def _survey(self) -> bool:
        """If the gradient is badly known, evaluate a step along which it is least so. Whether anything was learnt."""
        if eigh(self._precision, subset_by_index=[0, 0], eigvals_only=True, check_finite=False)[0] * _VAGUEST**2 >= 1:
            return False
        points = self._least_known(1, self._dispatch.pending)
        if not len(points):
            return False
        values = self._evaluate(points[0], None)
        self._adapt_metric()
        return bool(np.isfinite(values).any())

    def _least_known(self, n: int, pending: Array, centre: Array | None = None) -> Array:
        """Up to n steps along which the gradient is least known, once the pending points are."""
        models, precision = self.models if centre is None else self.models._replace(x=centre), self._precision
        if len(pending):
            z = (pending - models.x) @ (self._inverse.T / self.resolution)
            z /= np.maximum((z * z).sum(axis=1, keepdims=True), 1.0)
            precision = precision + z.T @ z
        points = []
        for direction in eigh(precision, subset_by_index=[0, min(n, len(precision)) - 1], check_finite=False)[1].T:
            z = direction * np.copysign(self.resolution, -direction @ models.g[0])
            ends = (models.x + np.outer([1, -1], models.axes @ z)).clip(0, 1)
            downhill, uphill = np.abs((ends - models.x) @ (z @ self._inverse))
            end = ends[int(uphill > 1.5 * downhill)]
            if end not in self._history and max(uphill, downhill) > 0.01 * (z @ z):
                points.append(end)
        return np.reshape(points, (-1, len(precision)))

    def _evaluate(self, point: Array, step: Step | None) -> Array:
        """The values of the point, and of those that idle workers surveyed meanwhile. The best becomes the centre."""
        # What other workers find comes too late for this step, so they survey the likely next centre.
        ahead = point if step is not None and self._trusted else None
        x, values = self._dispatch.evaluate(point, "local", partial(self._least_known, centre=ahead))
        near = np.linalg.norm((x - self.models.x) @ self._inverse.T, axis=1) < _ADOPTED * self._radius
        near[0] = True
        for other, own in zip(x[near], values[near], strict=True):
            if step is not None:
                better = self._merit(own, step) < self._merit(self.models.c, step)
            else:
                better = own[0] < self.models.c[0] and (own[1:] <= self.models.c[1:].clip(0)).all()
            if better:
                self.models = self.models._replace(x=other, c=own)
        return values

    def _adapt_metric(self) -> None:
        """Stretch the axes a little towards those along which the objective is equally curved."""
        models = self.models
        curvatures = np.abs(models.h[0].diagonal())
        middle = np.sort(curvatures)[len(curvatures) // 2]
        if middle > 0 and not self._penalties.any():
            logs = np.log(curvatures.clip(middle * np.exp(-2), middle * np.exp(2)) / middle)
            stretch = np.exp(-_LEARNING / len(logs) * (logs - logs.mean()))
            lengths = np.linalg.norm(models.axes, axis=0) * stretch
            if lengths.max() < 1e6 * lengths.min():
                h = models.h * np.outer(stretch, stretch)
                self.models = models._replace(axes=models.axes * stretch, g=models.g * stretch, h=h)
                self._inverse = self._inverse / stretch[:, None]
