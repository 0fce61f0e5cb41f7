"""GLoSADE: Wang, Yin, Yang and Sun, IEEE Trans. Cybernetics 2019.

We had only the paper's abstract and a third party's program, which credits the authors with every default but
`underflow`:
https://github.com/JinM-J/benchmarking-and-performance-evaluation-for-physics-informed-evolutionary-optimization

That program guards against underflow; MATLAB's `newgrnn`, as we recall, does not. SAPO's paper says only that it had
the original settings. These choices are ours:

- Our own interior-point search replaces `fmincon`. If the model has no feasible point, it ends at a least violation.
- The box by which the local model is scaled includes the member.
- Distances are taken in the box scaled to a cube.

How far the local search converges matters. Without `underflow`, a single run on C02 ends at 38,890, and at 6,636 if the
search is nine steps of SLSQP; the published mean is 4,032. The published runs may have stopped their search earlier
than we do. No source says so, and we have not adopted it.
"""

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.batch import Batch
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Positive, Probability
from surrobench.operators.archive import Archive
from surrobench.operators.sizing import affordable_size
from surrobench.operators.unit_cube import UnitCube
from surrobench.operators.variation import binomial, distinct_indices
from surrobench.surrogates.distances import squared_distances

_FIGURES = ("global_improvements", "local_improvements", "repeated_points", "random_points")
_UNCERTAINTY_NEIGHBOURS = 100
_LEAST_NEIGHBOURS = 100


def glosade(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    population: Population | None = None,
    trials: Count = 100,
    weight: Positive = 0.8,
    crossover: Probability = 0.4,
    current_weight: Positive = 0.4,
    spread: Positive = 0.5,
    underflow: bool = True,
    neighbours: Population | None = None,
) -> None:
    """Each generation challenges every member twice: with the trial vector that a model picks from many, and with the
    constrained minimum of an RBF around it."""
    # Numba takes half a second to load, which checking a study need not pay.
    from surrobench.algorithms.glosade.local import local_minimum
    from surrobench.algorithms.glosade.screening import Screening

    evaluate.handle_constraints()
    for name in _FIGURES:
        evaluate.count(name, 0)
    size = population or affordable_size(evaluate, 80)
    neighbours = neighbours or max((evaluate.dim + 1) * (evaluate.dim + 2) // 2, _LEAST_NEIGHBOURS)
    spread /= float(np.max(evaluate.upper - evaluate.lower))  # in the unit cube
    archive = Archive(UnitCube(evaluate))
    archive.start(rng, size, least=size)
    members = Batch(archive.x, archive.f, archive.g).order()[:size]  # indices into the archive

    def global_phase(x: Array, values: Array) -> Array:
        parents = x[members]
        models = Screening(x, values, origin=parents.mean(axis=0))
        by_feasibility = rng.permutation(size) < size / 2
        candidates = np.empty_like(parents)
        for i in range(size):
            if by_feasibility[i]:
                vectors = repair(rng, rand_1_bin(rng, parents, i, trials, weight, crossover))
                guess = models.regression(vectors, spread, underflow=underflow)
                candidates[i] = vectors[Batch(vectors, guess[:, 0], guess[:, 1:]).order()[0]]
            else:
                vectors = repair(rng, current_to_rand_1(rng, parents, i, trials, current_weight))
                candidates[i] = vectors[models.uncertainty(vectors, _UNCERTAINTY_NEIGHBOURS).argmax()]
        return candidates

    def local_phase(x: Array, values: Array) -> Array:
        nearest = np.argsort(squared_distances(x[members], x), axis=1)[:, : neighbours + 1]
        # The nearest point is the member itself, which the model leaves out.
        return np.array([local_minimum(x[near[1:]], values[near[1:]], x[near[0]]) for near in nearest])

    while True:
        for phase, figure in (global_phase, "global_improvements"), (local_phase, "local_improvements"):
            candidates = phase(archive.x, np.column_stack([archive.f, archive.g]))
            new = _new_rows(archive, candidates)
            evaluate.count("repeated_points", size - len(new))
            if len(new):
                evaluate.count(figure, select(archive, members, new, candidates[new]))
            else:
                archive.propose_random(rng)


def rand_1_bin(rng: np.random.Generator, parents: Array, i: int, n: int, weight: float, crossover: float) -> Array:
    """n trial vectors of DE/rand/1/bin for member i."""
    a, b, c = parents[distinct_indices(rng, len(parents), n, 3, avoid=np.full(n, i))]
    return binomial(rng, parents[i], a + weight * (b - c), crossover)


def current_to_rand_1(rng: np.random.Generator, parents: Array, i: int, n: int, weight: float) -> Array:
    """n trial vectors of DE/current-to-rand/1 for member i. The member that they move towards may be i itself."""
    a, b, c = parents[distinct_indices(rng, len(parents), n, 3, avoid=np.full(n, i))]
    a[rng.integers(len(parents), size=n) == i] = parents[i]
    return parents[i] + weight * (a - parents[i] + b - c)


def repair(rng: np.random.Generator, vectors: Array) -> Array:
    """Bring each vector into the unit cube: by reflection or by clipping, with equal chances."""
    clipped = vectors.clip(0, 1)
    reflected = (2 * clipped - vectors).clip(0, 1)
    return np.where(rng.random((len(vectors), 1)) < 0.5, reflected, clipped)


def select(archive: Archive, members: Array, challenged: Array, candidates: Array) -> int:
    """Evaluate the candidates. Each replaces its member if the feasibility rule prefers it; returns how many did."""
    first = len(archive)
    succeeded = archive.add(candidates).ok
    challenged = challenged[succeeded]
    challengers = np.arange(first, len(archive))
    violation = Batch(archive.x, archive.f, archive.g).violation
    holders = members[challenged]
    both_feasible = (violation[challengers] == 0) & (violation[holders] == 0)
    wins = np.where(
        both_feasible, archive.f[challengers] < archive.f[holders], violation[challengers] < violation[holders]
    )
    members[challenged[wins]] = challengers[wins]
    return int(wins.sum())


def _new_rows(archive: Archive, points: Array) -> Array:
    """The indices of the points that repeat neither an evaluated point nor an earlier row."""
    firsts = np.sort(np.unique(points, axis=0, return_index=True)[1])
    return firsts[[points[i] not in archive for i in firsts]]
