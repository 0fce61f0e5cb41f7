"""Moving points into the region that the rules allow, however small it is.

Before the first evaluation, allowed designs are sought among 200,000 random ones and by Gauss–Newton and lattice steps.
"""

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.domain import Domain
from surrobench.system.errors import InputError, shorten

_ANCHORS, _ENOUGH = 1000, 200
_ROUNDS, _DRAWS = 100, 2000  # of uniform points, in search of anchors
_SLOWER = 15  # a rule that is a Python function gets so many times fewer points, unless none is allowed
_DIFFERENCE = 1e-6
_MARGIN = 1e-9  # inside an inequality, so that rounding cannot undo it
_NEWTON_STEPS, _BISECTIONS = 25, 8


class Repair:
    """`anchors` are allowed points from all over the region. They depend on the domain alone.

    Raises:
        InputError: No point was found that keeps the rules.
    """

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        rng = np.random.default_rng(0)
        first = domain.residuals(domain.spread(rng.random((200, domain.dim))))
        sizes = np.where(np.isfinite(first.residual), np.abs(first.residual), 0.0).mean(axis=0)
        self._units = np.where(sizes > 0, sizes, 1.0)
        self._has_equality = bool(first.equal.any())
        found = self._search(rng) if domain.listed is None else rng.permutation(domain.listed)
        self.anchors = found[:_ANCHORS][domain.allows(found[:_ANCHORS], as_evaluated=True)]
        if not len(self.anchors):
            rules = shorten("; ".join(rule.text for rule in domain.rules), 300)
            outcome = "no design was found that keeps" if domain.listed is None else "no design keeps"
            raise InputError(f"{outcome} the bounds and the rules of require, {rules}. Nothing was evaluated")

    def __call__(self, points: Array, rng: np.random.Generator) -> Array:
        """An allowed point near each of `points`, which must be snapped."""
        points, outside = points.copy(), ~self._domain.allows(points)
        if outside.any():
            moved = self._approached(points[outside], rng, rounds=3)
            if (left := ~self._domain.allows(moved)).any():
                moved[left] = self._from_anchors(moved[left])
            points[outside] = moved
        return points

    def nearest_anchors(self, points: Array) -> Array:
        """One for each point."""
        return self.anchors[((self.anchors**2).sum(axis=1) - 2 * points @ self.anchors.T).argmin(axis=1)]

    def _search(self, rng: np.random.Generator) -> Array:
        """Uniform points that are allowed, and if those are few, others that are led into the region."""
        domain, found = self._domain, np.empty((0, self._domain.dim))
        slow = 1 if all(rule.vectorized for rule in domain.rules) else _SLOWER
        for round_ in range(1 if self._has_equality else _ROUNDS // (1 + domain.dim // 50)):
            drawn = domain.spread(rng.random((_DRAWS, domain.dim)))
            found = np.vstack([found, drawn[domain.allows(drawn)]])
            if len(found) >= _ENOUGH:
                return found
            if len(found) > 2 and round_ >= _ROUNDS // slow:
                break
        starts = drawn[: _ANCHORS // (1 + domain.dim // 20) // slow]
        for _ in range(4):
            starts = self._approached(starts, rng, rounds=5)
            if (allowed := domain.allows(starts)).any() or len(found):
                break
            starts = self._descended(starts, rng, np.ones(domain.dim, bool), 100)
        # Those lie on the region's surface, and points between them mostly within it.
        known = np.vstack([found, starts[allowed]])
        share = rng.random((len(known), 1))
        inner = self._projected(domain.snapped(share * known + (1 - share) * rng.permutation(known)))
        return np.vstack([found, inner[domain.allows(inner)], starts[allowed]])

    def _approached(self, points: Array, rng: np.random.Generator, rounds: int) -> Array:
        domain, points = self._domain, self._projected(points)
        for _ in range(0 if domain.real.all() else rounds):
            if not (left := ~domain.allows(points)).any():
                break
            points[left] = self._projected(self._descended(points[left], rng, ~domain.real, 12))
        return points

    def _projected(self, points: Array) -> Array:
        """Gauss–Newton steps of the real variables onto the rules. A variable that meets a bound stays there."""
        domain, points = self._domain, points.copy()
        columns = np.flatnonzero(domain.real)
        rows = np.arange(len(points) if len(columns) else 0)
        held = np.zeros((len(points), len(columns)), bool)
        for _ in range(_NEWTON_STEPS):
            if not len(rows):
                break
            now = domain.residuals(points[rows])
            going = now.excess.any(axis=1) & np.isfinite(now.residual).all(axis=1)
            rows, residual = rows[going], now.residual[going]
            if not len(rows):
                break
            slopes = np.where(held[rows, None], 0.0, self._slopes(points[rows], residual, columns))
            lengths = np.linalg.norm(slopes, axis=2)
            lengths[lengths == 0] = np.inf
            distances = residual / lengths + _MARGIN * ~now.equal
            active = (now.equal | (distances > -_MARGIN)) & (lengths < np.inf)
            normals = slopes * (active / lengths)[..., None]
            gram = normals @ normals.transpose(0, 2, 1) + 1e-13 * np.eye(residual.shape[1])
            step = -(np.linalg.solve(gram, (distances * active)[..., None]) * normals).sum(axis=1)
            moved = points[rows[:, None], columns] + step / np.maximum(2 * np.abs(step).max(axis=1, keepdims=True), 1)
            held[rows] |= (moved < 0) | (moved > 1)
            points[rows[:, None], columns] = moved.clip(0, 1)
            rows = rows[step.any(axis=1)]
        return points

    def _slopes(self, points: Array, residual: Array, columns: Array) -> Array:
        """(n, rules, columns) forward differences that stay within the cube."""
        steps = np.where(points[:, columns] > 0.5, -_DIFFERENCE, _DIFFERENCE)
        moved = np.repeat(points[:, None], len(columns), axis=1)
        moved[:, np.arange(len(columns)), columns] += steps
        beside = self._domain.residuals(moved.reshape(-1, points.shape[1])).residual
        slopes = (beside.reshape(len(points), len(columns), -1) - residual[:, None]) / steps[..., None]
        return np.where(np.abs(slopes) < 1e150, slopes, 0.0).transpose(0, 2, 1)

    def _descended(self, points: Array, rng: np.random.Generator, movable: Array, steps: int) -> Array:
        """Random moves of a variable or two, which are kept unless they break the rules further."""
        domain, points, excess = self._domain, points.copy(), self._excess(points)
        for _ in range(steps):
            if not len(rows := np.flatnonzero(excess)):
                break
            moved = movable & (rng.random((len(rows), domain.dim)) < 0.3 / movable.sum())
            moved[np.arange(len(rows)), rng.choice(np.flatnonzero(movable), len(rows))] = True
            lengths = 0.3 * 0.01 ** rng.random(len(rows))
            trials = domain.stepped(rng, points[rows], moved, lengths)
            trials = (trials + (moved & domain.real) * lengths[:, None] * rng.standard_normal(moved.shape)).clip(0, 1)
            new = self._excess(trials)
            kept = new <= excess[rows]
            points[rows[kept]], excess[rows[kept]] = trials[kept], new[kept]
        return points

    def _excess(self, points: Array) -> Array:
        with np.errstate(over="ignore"):
            return (self._domain.residuals(points).excess / self._units).sum(axis=1)

    def _from_anchors(self, points: Array) -> Array:
        """The allowed points that bisection finds between the points and their nearest anchors."""
        inside, outside = self.nearest_anchors(points), points
        for _ in range(_BISECTIONS):
            middle = (inside + outside) / 2
            trials = self._domain.snapped(middle)
            trials = self._projected(trials) if self._has_equality else trials
            allowed = self._domain.allows(trials)[:, None]
            inside, outside = np.where(allowed, trials, inside), np.where(allowed, outside, middle)
        return inside
