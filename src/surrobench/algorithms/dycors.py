"""DYCORS: Regis and Shoemaker, Engineering Optimization 45 (2013), with the settings of pySOT.

The design takes at most half the budget. Several workers take the best candidates under successive weights.
"""

import itertools
import math

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count
from surrobench.operators.archive import Archive
from surrobench.operators.coordinates import coordinate_steps, screen
from surrobench.operators.sampling import latin_hypercube, whole_batches
from surrobench.operators.unit_cube import UnitCube
from surrobench.surrogates.rbf import RBF

_WIDEST, _NARROWEST = 0.2, 0.2 / 2**6
_WEIGHTS = (0.3, 0.5, 0.8, 0.95)  # of the model's value against the distance from known points
_TOO_CLOSE = 1e-3


def dycors(evaluate: Evaluator, rng: np.random.Generator, *, candidates: Count | None = None) -> None:
    """Perturb ever fewer coordinates of the best point, and evaluate the candidate that a cubic RBF likes best and
    that is far from known points. When the step has shrunk to nothing, start afresh."""
    cube = UnitCube(evaluate)
    size = min(2 * (cube.dim + 1), max(cube.budget // 2, 2))
    for restart in itertools.count():
        archive = Archive(cube)
        if restart:
            evaluate.count("restarts")
            archive.add(_symmetric_hypercube(rng, cube.lower, cube.upper, whole_batches(size, cube.workers)))
        else:
            archive.start(rng, size, least=0, design=_symmetric_hypercube)
        if len(archive):
            _search(cube, rng, archive, candidates or min(100 * cube.dim, 5000))


def _symmetric_hypercube(rng: np.random.Generator, lower: Array, upper: Array, n: int) -> Array:
    if n < 2 * len(lower):  # the pairs would not span the space
        return latin_hypercube(rng, lower, upper, n)
    half = latin_hypercube(rng, lower, (lower + upper) / 2, (n + 1) // 2)
    half = np.where(rng.random(half.shape) < 0.5, half, lower + upper - half)
    return np.concatenate([half, lower + upper - half])[:n]


def _search(cube: Evaluator, rng: np.random.Generator, archive: Archive, candidates: int) -> None:
    dim, designed = cube.dim, cube.spent
    model = RBF(archive.x, archive.f, "cubic", polynomial=True, count=cube.count)
    patience = math.ceil(max(dim, 4) / cube.workers)
    sigma, streak, failures, weights = _WIDEST, 0, 0, itertools.cycle(_WEIGHTS)
    while sigma > _NARROWEST and failures < 4 * patience:
        centre, best, modelled = archive.x[archive.f.argmin()], archive.f.min(), len(archive)
        passed = math.log(cube.spent - designed + 1) / math.log(max(cube.budget - designed, 2))
        steps = coordinate_steps(rng, centre, sigma, max(min(20 / dim, 1) * (1 - passed), 1 / dim), candidates)
        values, nearest = screen(model, centre, steps)
        picks = []
        for weight in itertools.islice(weights, cube.workers):
            merit = weight * _rescaled(values) + (1 - weight) * _rescaled(-nearest)
            picks.append(steps[np.where(nearest < _TOO_CLOSE, np.inf, merit).argmin()])
            if len(picks) < cube.workers:
                nearest = np.minimum(nearest, np.linalg.norm(steps - picks[-1], axis=1))
        archive.add(centre + np.array(picks))
        for row in range(modelled, len(archive)):
            model.add(archive.x[row], archive.f[row])

        if archive.f.min() < best - 1e-3 * abs(best):
            streak, failures = max(streak, 0) + 1, 0
        else:
            streak, failures = min(streak, 0) - 1, failures + 1
        if streak in (3, -patience):
            sigma, streak = min(2 * sigma, _WIDEST) if streak > 0 else sigma / 2, 0


def _rescaled(values: Array) -> Array:
    return (values - values.min()) / (np.ptp(values) or 1.0)
