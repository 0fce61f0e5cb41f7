"""SA-COSO: Sun, Jin, Cheng, Ding and Zeng, IEEE Trans. Evol. Comput. 21 (2017), by the authors' program.

That is `SA-COSO/MSAMSOA_version2.m` in https://github.com/h-hg/DDEA. We keep four apparent slips, since it is our only
source for the published numbers:

- The nearest neighbour's number is read as a rank, so an unrelated particle gets the estimate.
- A particle's first estimate is capped by its previous value.
- The Latin hypercube's last point is the upper corner.
- The width's running mean divides by one more than its number of terms.

We put the origin, on which estimates depend, at the box's centre. The learners may draw the last kept point, which the
program never does. A failure counts as the worst value so far.
"""

import itertools

import numpy as np

from surrobench.algorithms.sa_coso.estimating_swarm import TOP_SPEED, EstimatingSwarm
from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population
from surrobench.operators.social import learn
from surrobench.operators.swarm_archive import SwarmArchive
from surrobench.surrogates.distances import squared_distances
from surrobench.surrogates.network import grown_network

_ERROR_GOAL = 0.1  # a network with a smaller mean squared error gets no more neurons
_SAME = 1e-4  # a point that is closer than this to a kept one is not kept
_PARTICLES, _LEARNERS = range(2)  # the swarms' rows among the leaders


def sa_coso(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    particles: Population = 30,
    learners: Population = 200,
    neurons: Count = 8,
) -> None:
    """A social-learning swarm explores a small RBF network. Its best point also attracts a particle swarm, whose
    values come from the network and from each other, and are evaluated where both promise a gain."""
    size = particles + learners
    capacity = neurons * evaluate.dim + 10
    same = _SAME / max(float((evaluate.upper - evaluate.lower).max()), 1.0)

    archive = SwarmArchive(evaluate)
    archive.start(rng, min(size, max(evaluate.budget // 3, 4)), least=4, design=cornered_hypercube)
    kept = np.sort(np.argsort(archive.f, kind="stable")[:size])  # the archive's rows that the network learns from
    first, second = np.split(kept, [np.clip(len(kept) * particles // size, 2, len(kept) - 2)])
    swarm = EstimatingSwarm(rng, archive.x[first], archive.f[first])
    x, f = archive.x[second], archive.f[second]  # the learners
    velocity = rng.uniform(-TOP_SPEED, TOP_SPEED, x.shape)
    best = [rows[archive.f[rows].argmin()] for rows in (first, second)]
    leaders_x, leaders_f = archive.x[best], archive.f[best]
    diagonals = 0.0

    def measure(points: Array, chosen: Array) -> Array:
        """The values of the points, evaluated together with the `chosen` learners. A failure counts as the worst."""
        chosen = archive.fill_batch(x, chosen, f, others=sum(point not in archive for point in points))
        values = archive.values(np.vstack([points, x[chosen]]))
        values = np.minimum(values, archive.f.max())
        f[chosen] = values[len(points) :]
        for i in chosen:
            follow(_LEARNERS, x[i], f[i])
        return values[: len(points)]

    def follow(leader: int, point: Array, value: float) -> None:
        if value < leaders_f[leader]:
            leaders_x[leader], leaders_f[leader] = point, value

    for generation in itertools.count():
        spent, known = evaluate.spent, len(archive)
        diagonals += float(np.linalg.norm(np.ptp(archive.x[kept], axis=0)))
        spread = diagonals / (generation + 2) if generation else diagonals
        model = grown_network(archive.x[kept], archive.f[kept], spread, neurons, _ERROR_GOAL)

        # A learner imitates better learners, and better points among a sample of the kept ones.
        sample = rng.choice(kept, len(x), replace=False)
        pool_f = np.concatenate([f, archive.f[sample]])
        order = np.argsort(pool_f, kind="stable")
        better = np.searchsorted(pool_f[order], f)
        learn(rng, x, velocity, np.vstack([x, archive.x[sample]])[order], better, TOP_SPEED)
        f[better > 0] = model(x[better > 0])

        swarm.move(rng, leaders_x)
        if generation:
            predicted = model(swarm.x)
            swarm.estimate(predicted, leaders_x, leaders_f)
            chosen = worth_evaluating(swarm.f, predicted, swarm.best_f)
        else:  # an estimate needs two earlier positions
            swarm.f = swarm.f.copy()
            chosen = np.arange(len(first))
        swarm.f[chosen] = measure(swarm.x[chosen], np.array([f.argmin()]))
        swarm.remember(exact=chosen)

        # Only an evaluated point may lead.
        i = swarm.best_f.argmin()
        if not swarm.best_exact[i]:
            swarm.best_f[i] = measure(swarm.best_x[[i]], chosen[:0])[0]
            swarm.best_exact[i] = True
        follow(_PARTICLES, swarm.best_x[i], swarm.best_f[i])

        if evaluate.spent == spent:
            archive.values(archive.random_points(rng))
        kept = renewed(archive.x, kept, np.arange(known, len(archive)), x, capacity, same)


def worth_evaluating(estimated: Array, predicted: Array, best: Array) -> Array:
    """The particles whose estimate and prediction both beat their best value; or else those where the two differ by
    more than on average. A particle without an estimate has its prediction in `estimated`, and is never chosen."""
    gaps = np.abs(estimated - predicted)
    promising = (gaps > 0) & (np.maximum(estimated, predicted) < best)
    return np.flatnonzero(promising if promising.any() else gaps > gaps.sum() / max(np.count_nonzero(gaps), 1))


def renewed(points: Array, kept: Array, new: Array, swarm: Array, capacity: int, same: float) -> Array:
    """The rows `kept` of `points` after the rows `new` have been offered. Beyond `capacity`, a new row takes the place
    of the one that is farthest from the swarm, if it is nearer itself."""
    rows = np.concatenate([kept, new])
    remoteness = np.zeros(len(points))
    remoteness[rows] = squared_distances(points[rows], swarm).min(axis=1)
    for row in new:
        if squared_distances(points[[row]], points[kept]).min() < same**2:
            continue
        farthest = kept[remoteness[kept].argmax()]
        if len(kept) < capacity:
            kept = np.append(kept, row)
        elif remoteness[row] < remoteness[farthest]:
            kept = np.where(kept == farthest, row, kept)
    return kept


def cornered_hypercube(rng: np.random.Generator, lower: Array, upper: Array, n: int) -> Array:
    """A Latin hypercube of n points at the slices' ends. As in the authors' program, the last is the upper corner."""
    levels = rng.permuted(np.tile(np.arange(1, n), (len(lower), 1)), axis=1).T
    return lower + (upper - lower) * np.vstack([levels / n, np.ones(len(lower))])
