"""What becomes of the points that a method asks for: designs that exist, keep the rules, and are new."""

import hashlib
from collections.abc import Callable

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.domain import Domain
from surrobench.core.repair import Repair

_NEIGHBOURS = 40  # that are tried at a time
_REACHES = (0.0, 0.05, 0.15, 0.4, 1.0)  # of the ranges, and the share of the variables that move
_DRAWS = 20  # rounds of points from anywhere, before a space that cannot be listed counts as used up


class Admission:
    """It draws no random numbers of the run's, so a point fares the same when a journal is replayed."""

    def __init__(self, domain: Domain, repair: Repair | None, repeats: bool) -> None:
        self._domain, self._repair = domain, repair
        self._repeats = repeats or not domain.discrete
        self._evaluated: dict[bool, set[bytes]] = {False: set(), True: set()}  # by whether the model is the coarse one

    def note(self, points: Array, coarse: bool) -> None:
        """These have been evaluated."""
        if not self._repeats:
            self._evaluated[coarse].update(self._domain.keys(points))

    def __call__(self, points: Array, coarse: bool, pending: Array, replayed: Callable[[int], bool]) -> Array:
        """The points to evaluate; fewer if the designs run out. A journal will answer the rows that are `replayed`."""
        domain = self._domain
        points, taken = domain.snapped(points), set(domain.keys(pending))
        allowed = domain.allows(points, as_evaluated=True)

        def is_new(key: bytes) -> bool:
            return key not in self._evaluated[coarse] and key not in taken

        for i in range(len(points)):
            if replayed(i):
                continue
            if not allowed[i]:
                points[i] = self._repaired(points[i])
            if self._repeats:
                continue
            if not is_new(domain.keys(points[[i]])[0]):
                other = self._nearest_new(points[i], is_new)
                if other is not None:
                    points[i] = other
                elif not coarse:
                    return points[:i]
            taken.update(domain.keys(points[[i]]))
        return points

    def _repaired(self, point: Array) -> Array:
        assert self._repair
        moved = self._repair(point[None], _stream(point))
        return (moved if self._domain.allows(moved, as_evaluated=True)[0] else self._repair.nearest_anchors(moved))[0]

    def _nearest_new(self, point: Array, is_new: Callable[[bytes], bool]) -> Array | None:
        domain, rng = self._domain, _stream(point)

        def nearest(candidates: Array) -> Array | None:
            apart = np.where(domain.unordered, candidates != point, candidates - point)
            ordered = candidates[np.argsort((apart * apart).sum(axis=1), kind="stable")]
            new = (row for row, key in zip(ordered, domain.keys(ordered), strict=True) if is_new(key))
            return next((row for row in new if domain.allows(row[None], as_evaluated=True)[0]), None)

        def allowed(candidates: Array) -> Array:
            return self._repair(candidates, rng) if self._repair else candidates

        for reach in () if domain.real.all() else _REACHES:
            moved = rng.random((_NEIGHBOURS, domain.dim)) < reach
            moved[np.arange(_NEIGHBOURS), rng.choice(np.flatnonzero(domain.levels), _NEIGHBOURS)] = True
            found = nearest(allowed(domain.stepped(rng, np.tile(point, (_NEIGHBOURS, 1)), moved, reach)))
            if found is not None:
                return found
        if domain.listed is not None:
            return nearest(domain.listed)
        draws = (nearest(allowed(domain.spread(rng.random((5 * _NEIGHBOURS, domain.dim))))) for _ in range(_DRAWS))
        return next((found for found in draws if found is not None), None)


def _stream(point: Array) -> np.random.Generator:
    return np.random.default_rng(int.from_bytes(hashlib.sha256(point.tobytes()).digest()[:16]))
