"""MGP-SLPSO: Tian, Tan, Zeng, Sun and Jin, IEEE Trans. Evol. Comput. 23 (2019), by the authors' program.

https://github.com/Jetina/MGPSLPSO has programs of 2019 and 2022. The second has an exponential kernel, trains on fewer
points and evaluates at most three a generation. We follow the first, and compared neither with the paper. It sorts
particles but not their velocities. We keep that apparent slip: without it, Ackley at D = 30 ends near 2, against the
published 6.6. Our departures:

- Its `fitrgp` approximates the likelihood afresh each generation. We climb the exact one, usually from the last
  parameters.
- If the trend leaves nothing but noise, it alone is the model.
- Our Latin hypercube is plain, not the best of five.
- No point is evaluated twice. If both fronts are known, we take the best-predicted new particle. The next best fill a
  batch.
"""

import bisect

import numpy as np

from surrobench.algorithms.mgp_slpso.matern import MaternRegression
from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population, Probability
from surrobench.operators.social import learn, learning_chances, swarm_size
from surrobench.operators.swarm_archive import SwarmArchive

_LEAST_POINTS = 4  # of a model
_REGROWTH = 1.25  # the likelihood is climbed from scratch whenever the archive has grown by this factor


def mgp_slpso(
    evaluate: Evaluator, rng: np.random.Generator, *, population: Population | None = None, share: Probability = 0.8
) -> None:
    """A social-learning swarm on a Gaussian process. Its particles are sorted into fronts by predicted value and
    uncertainty, and the first and the last front are evaluated."""
    dim = evaluate.dim
    population = population or min(swarm_size(dim), max(evaluate.budget // 4, _LEAST_POINTS))

    archive = SwarmArchive(evaluate)
    archive.start(rng, population, least=_LEAST_POINTS)
    x = archive.x[np.argsort(archive.f, kind="stable")[:population]]  # always best first
    velocity = np.zeros_like(x)
    ranks = np.arange(len(x))
    chances = learning_chances(len(x), dim)

    def move() -> None:
        learn(rng, x, velocity, x.copy(), np.where(rng.random(len(x)) < chances, ranks, 0))

    if dim > 30:  # a second generation is evaluated in full
        move()
        order = np.argsort(archive.values(x), kind="stable")
        x, velocity = x[order], velocity[order]

    parameters, restarted_at = None, 0
    while True:
        spent = evaluate.spent
        move()
        if len(archive) >= _REGROWTH * restarted_at:
            parameters, restarted_at = None, len(archive)
        drawn = rng.random(len(archive)) < share
        rows = drawn if drawn.sum() >= _LEAST_POINTS else slice(None)
        model = MaternRegression(archive.x[rows], archive.f[rows], parameters)
        parameters = model.parameters
        f, uncertainty = model.predict(x)

        front = fronts(f, uncertainty)
        chosen = archive.fill_batch(x, np.flatnonzero((front == 0) | (front == front.max())), f)
        archive.values(x[chosen])
        known = np.array([point in archive for point in x])
        f[known] = archive.values(x[known])
        x = x[np.argsort(f, kind="stable")]  # as in the authors' program, a velocity stays with its rank
        if evaluate.spent == spent:
            archive.values(archive.random_points(rng))


def fronts(first: Array, second: Array) -> Array:
    """Each point's non-dominated front, counted from 0, when both criteria are minimised."""
    front = np.empty(len(first), dtype=int)
    latest: list[tuple[float, float]] = []  # of each front so far: its last point, with the criteria swapped
    for i in np.lexsort((second, first)):
        point = (float(second[i]), float(first[i]))
        k = front[i] = bisect.bisect_left(latest, point)
        latest[k : k + 1] = [point]
    return front
