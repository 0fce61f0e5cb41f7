"""SAMSO: Li, Cai, Gao and Shen, IEEE Trans. Cybernetics (2020), by the steps of the authors' program.

That is `SAMSO/f_SAMSO.m` in https://github.com/h-hg/DDEA. Our departures:

- Projected L-BFGS replaces MATLAB's interior-point search of the model, for the iterations that its 3,000 calls pay
  for. Above D = 50 they may stop at different points.
- The first velocities come from a design that we measure from the box's centre. The program also evaluates it, but
  neither counts nor uses the values.
- Up to D = 50, the program gives its first best point the first point's value. We use its own.
"""

import math

import numpy as np
from scipy.spatial.distance import pdist

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population, Positive, Probability
from surrobench.operators.descent import descend
from surrobench.operators.swarm_archive import SwarmArchive
from surrobench.surrogates.distances import squared_distances
from surrobench.surrogates.rbf import RBF

_DESIGNS = 5  # Latin hypercubes, of which the best is taken
_SCHEDULE = 1000  # evaluations, at most, over which the learners turn into particles
_MODEL_CALLS = 3000  # for a search of the model, of which a gradient by differences takes dim + 1
_TOP_SPEED = 0.5


def samso(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    initial: Population | None = None,
    population: Population | None = None,
    inertia: Probability = 0.729,
    acceleration: Positive = 1.491,
    eigen: Probability = 0.5,
) -> None:
    """A swarm of learners turns, member by member, into a particle swarm. A cubic RBF picks the moves that are
    evaluated, and its minimiser may lead the particles."""
    dim = evaluate.dim
    initial = initial or min(40 if dim <= 50 else 2 * dim, max(evaluate.budget // 2, 4))
    population = population or (40 if dim <= 50 else 80)
    lower, upper = np.zeros(dim), np.ones(dim)
    spacing = math.sqrt(dim) * min(5e-5, 1e-3 / float((evaluate.upper - evaluate.lower).min()))

    archive = SwarmArchive(evaluate)
    archive.start(rng, initial, least=4, design=lattice_hypercube)
    members = np.argsort(archive.f, kind="stable")[:population] if len(archive) > population else slice(None)
    x = archive.x[members].copy()
    best_x, best_f = x.copy(), archive.f[members].copy()
    size = len(x)
    velocity = 0.25 * (lattice_hypercube(rng, lower, upper, size) - 0.5)
    model = RBF(archive.x, archive.f, "cubic", polynomial=True, count=evaluate.count)

    def measure(points: Array) -> Array:
        """Evaluate the points, and take them into the model."""
        start = len(archive)
        values = archive.values(points)
        for row in range(start, len(archive)):
            model.add(archive.x[row], archive.f[row])
        return values

    while True:
        spent = evaluate.spent
        minimiser = descend(model, archive.x[archive.f.argmin()], lower, upper, max(_MODEL_CALLS // (dim + 1), 1))[None]
        waiting = minimiser[spaced(minimiser, archive.tried, spacing)]
        if evaluate.workers == 1:  # several workers evaluate it together with the moves
            measure(waiting)
            waiting = waiting[:0]

        # The first members fly as particles, some along the principal axes of the best points.
        n = particles(size, evaluate.spent, min(evaluate.budget, _SCHEDULE))
        ranked = archive.x[np.argsort(archive.f, kind="stable")[: 2 * dim]]
        axes = np.linalg.eigh(np.atleast_2d(np.cov(ranked, rowvar=False)))[1]
        rotated = rng.random(n) < eigen
        pulls = sum(pull(rng, goal - x[:n], axes, rotated) for goal in (ranked[0], best_x[:n]))
        velocity[:n] = np.clip(inertia * velocity[:n] + acceleration * pulls, -_TOP_SPEED, _TOP_SPEED)
        x[:n] = np.clip(x[:n] + velocity[:n], 0, 1)

        # The others are learners: each tries a step towards a better member, or away from a worse one.
        learners = np.arange(n, size)
        peers = (learners + rng.integers(1, size, len(learners))) % size
        steps = np.where((best_f[peers] < best_f[learners])[:, None], 1, -1) * (x[peers] - x[learners])
        trials = np.vstack([x[:n], np.clip(x[n:] + rng.random(steps.shape) * steps, 0, 1)])

        # Evaluate the moves that promise to beat their member's best, or else the most promising one.
        predicted = model(trials)
        chosen = np.flatnonzero(predicted < best_f)
        chosen = chosen[spaced(trials[chosen], archive.tried, spacing)]
        chosen = archive.fill_batch(trials, chosen, predicted, others=len(waiting))
        values = measure(np.vstack([trials[chosen], waiting]))[: len(chosen)]
        better = values < best_f[chosen]
        improved = chosen[better]
        x[improved] = best_x[improved] = trials[improved]
        best_f[improved] = values[better]
        if evaluate.spent == spent:
            measure(archive.random_points(rng))


def particles(size: int, spent: float, schedule: int) -> int:
    """How many of `size` members fly as particles: none at first, and all but three from `schedule` on."""
    learners = 3 + math.floor(size * max(schedule - spent, 0) / schedule + 0.5)
    return max(size - learners, 0)


def pull(rng: np.random.Generator, offsets: Array, axes: Array, rotated: Array) -> Array:
    """Each offset, shortened by a uniform factor along each coordinate, or if `rotated` along each column of `axes`."""
    factors = rng.random(offsets.shape)
    return np.where(rotated[:, None], (offsets @ axes * factors) @ axes.T, offsets * factors)


def spaced(points: Array, known: Array, spacing: float) -> Array:
    """Which points lie more than `spacing` from the known ones, and from the earlier points that do."""
    kept = squared_distances(points, known).min(axis=1) > spacing**2
    close = np.tril(squared_distances(points, points) <= spacing**2, -1)
    for i in np.flatnonzero(close.any(axis=1)):
        kept[i] &= not (close[i] & kept).any()
    return kept


def lattice_hypercube(rng: np.random.Generator, lower: Array, upper: Array, n: int) -> Array:
    """Of a few Latin hypercubes on n levels from bound to bound, the one whose closest points are farthest apart."""
    levels = np.linspace(0, 1, n) if n > 1 else rng.random(1)
    designs = [rng.permuted(np.tile(levels, (len(lower), 1)), axis=1).T for _ in range(_DESIGNS)]
    return lower + (upper - lower) * max(designs, key=lambda design: pdist(design).min(initial=np.inf))
