"""GPEME: Liu, Zhang and Gielen, IEEE TEVC 2014.

We had neither the text nor the authors' program. We used the abstract, a summary, section IV of the ESAO paper,
`GPEME.m` in https://github.com/HawkTom/VESAEA and SADE-Sammon in https://github.com/BIMK/PlatEMO. `initial` is recalled
and not checked. ESAO's sketch implies `train_on: best` and `omega: 0`; we follow the other sources.

These choices are ours: a map by majorisation from the principal components, a Gaussian correlation with one θ a
dimension, and SMAS's treatment of scaling, bounds, the start of θ and known points. Neither `train_on: best` nor
`likelihood_steps: 10` brings our results up to the published ones.
"""

from itertools import islice
from typing import Literal

import numpy as np

from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Positive, Probability
from surrobench.operators.archive import Archive
from surrobench.operators.prescreening import COUNTS, LEAST_POPULATION, Omega, Parents, default_population
from surrobench.operators.unit_cube import UnitCube
from surrobench.operators.variation import best_1, binomial
from surrobench.surrogates.gp import GaussianProcess

_MAPPED_FROM = 50  # the paper models 20 and 30 variables directly, and maps 50
_MAPPED_TO = 4
_TOLERANCE = 0.01  # a smaller gain in log-likelihood is not worth a step


def gpeme(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    initial: Population | None = None,
    population: Parents | None = None,
    training: Population = 100,
    train_on: Literal["newest", "best"] = "newest",
    model_dim: Count | None = None,
    weight: Positive = 0.8,
    crossover: Probability = 0.8,
    omega: Omega = 2.0,
    likelihood_steps: Count = 5,
) -> None:
    """Each iteration breeds around the best point, and evaluates the child with the lowest confidence bound. In many
    variables, the Gaussian process sees only a Sammon map of its training points and the children."""
    from surrobench.algorithms.gpeme.compiled_sammon import sammon_map  # Numba takes half a second to load

    for name in COUNTS:
        evaluate.count(name, 0)
    size = population or default_population(evaluate.budget)
    model_dim = model_dim or (_MAPPED_TO if evaluate.dim >= _MAPPED_FROM else evaluate.dim)
    archive = Archive(UnitCube(evaluate))
    archive.start(rng, initial or max(size, min(100, evaluate.budget // 3)), least=LEAST_POPULATION)
    while True:
        ranking = np.argsort(archive.f, kind="stable")
        parents = archive.x[ranking[:size]]
        mutants = best_1(rng, parents[0], parents, weight, len(parents))
        children = binomial(rng, parents, mutants, crossover)
        outside = (children < 0) | (children > 1)
        children[outside] = rng.random(np.count_nonzero(outside))

        known = ranking[:training] if train_on == "best" else np.arange(len(archive))[-training:]
        points = np.vstack([archive.x[known], children])
        if model_dim < evaluate.dim:
            points = sammon_map(points, model_dim)
        model = GaussianProcess(
            points[: len(known)],
            archive.f[known],
            iterations=likelihood_steps,
            tolerance=_TOLERANCE,
            count=evaluate.count,
        )
        mean, deviation = model.predict(points[len(known) :])
        ranked = children[np.argsort(mean - omega * deviation, kind="stable")]

        chosen = list(islice((child for child in ranked if child not in archive), evaluate.workers))
        if chosen:
            archive.add(np.array(chosen))
        else:
            archive.propose_random(rng)
