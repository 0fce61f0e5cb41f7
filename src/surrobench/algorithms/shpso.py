"""SHPSO: Yu, Tan, Zeng, Sun and Jin, Information Sciences 454–455 (2018), by the steps of the authors' program.

That is `SHPSO/` in https://github.com/h-hg/DDEA. It has `forget`, which gives 7.9 on the ellipsoid at D = 50; without,
we get 4.2, and Table 8 of the ESAO paper has 4.0. Our Latin hypercubes are plain, not the best of five. The program has
no sizes above D = 100, so we keep those of D = 100.
"""

import math

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population, Positive, Probability
from surrobench.operators.social import search
from surrobench.operators.swarm_archive import SwarmArchive
from surrobench.surrogates.distances import squared_distances
from surrobench.surrogates.network import exact_network

_TOP_SPEED = 0.5
_RIM = 0.25  # a particle that leaves the box comes back at most this far


def shpso(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    initial: Population | None = None,
    population: Population = 50,
    model_points: Population | None = None,
    forget: bool = False,
    constriction: Probability = 0.7298,
    acceleration: Positive = 2.05,
) -> None:
    """A social-learning swarm searches a Gaussian RBF of the best points. What it finds may lead a particle swarm,
    of whose moves the same model picks those that are evaluated."""
    dim = evaluate.dim
    initial = initial or min(100 if dim < 100 else 200, max(evaluate.budget // 4, 4))
    model_points = model_points or (100 if dim < 100 else 150)

    archive = SwarmArchive(evaluate)
    archive.start(rng, initial, least=4)
    members = np.argsort(archive.f, kind="stable")[:population]
    x = archive.x[members]
    best_x, best_f = x.copy(), archive.f[members]
    velocity = rng.uniform(-_TOP_SPEED, _TOP_SPEED, x.shape)
    record = math.inf  # the best value of a model's minimiser so far
    ignored: list[int] = []  # the archive's rows of the other minimisers, if no model is to see them

    def training() -> tuple[Array, Array]:
        rows = np.delete(np.arange(len(archive)), ignored)
        rows = rows[np.argsort(archive.f[rows], kind="stable")[:model_points]]
        return archive.x[rows], archive.f[rows]

    def try_minimiser(minimiser: Array, beside: Array) -> None:
        """Evaluate the minimiser, in one batch with the points `beside`. It may become the swarm's best point."""
        nonlocal record
        row = len(archive)
        is_new = minimiser not in archive
        value = archive.values(np.vstack([minimiser, beside]))[0]
        if forget and is_new and record <= value < math.inf:
            ignored.append(row)
        record = min(record, value)
        leader = best_f.argmin()
        if value < best_f[leader]:
            best_x[leader], best_f[leader] = minimiser, value

    while True:
        spent = evaluate.spent
        points, values = training()
        spread = math.sqrt(squared_distances(points, points).max()) / points.size ** (1 / dim)
        model = exact_network(points, values, spread)
        minimiser = search(rng, model, points.min(axis=0), points.max(axis=0))
        if evaluate.workers == 1:
            try_minimiser(minimiser, beside=x[:0])
            model = exact_network(*training(), spread)

        pulls = sum(rng.random(x.shape) * (goal - x) for goal in (best_x, best_x[best_f.argmin()]))
        velocity = np.clip(constriction * (velocity + acceleration * pulls), -_TOP_SPEED, _TOP_SPEED)
        x = brought_back(rng, x + velocity)

        # Evaluate the moves that promise to beat their particle's best.
        predicted = model(x)
        chosen = np.flatnonzero(predicted < best_f)
        if evaluate.workers > 1:
            chosen = archive.fill_batch(x, chosen, predicted, others=int(minimiser not in archive))
            try_minimiser(minimiser, beside=x[chosen])
        values = archive.values(x[chosen])
        better = values < best_f[chosen]
        improved = chosen[better]
        best_x[improved], best_f[improved] = x[improved], values[better]
        if evaluate.spent == spent:
            archive.values(archive.random_points(rng))


def brought_back(rng: np.random.Generator, x: Array) -> Array:
    """`x` with each coordinate outside the unit cube redrawn in the quarter next to the bound that it crossed."""
    depth = _RIM * rng.random(x.shape)
    return np.select([x < 0, x > 1], [depth, 1 - depth], x)
