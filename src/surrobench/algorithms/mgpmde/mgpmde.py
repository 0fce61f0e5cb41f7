"""MGPMDE: Liu, Koziel and Zhang, Journal of Computational Science 12 (2016).

docs/methods/mgpmde.md has the readings of the text that were chosen with its tables in view. Further:

- We test the diversity itself, where step 2 speaks of a difference.
- Intelligent k-means is forced to the paper's number of clusters. The pool's best fill in missing seeds.
- We add limits to the paper's thresholds. Stage 1 gets at most a quarter of the budget and 200·D evaluations, and is
  skipped below 5. The population is at most a third of the rest. ORBIT starts after two thirds of the budget at the
  latest.
- If ORBIT converges early, SMAS goes on without its points, and restarts it from each better one.
"""

import numpy as np

from surrobench.algorithms.mgpmde.mining import Grouping, Nearest, level_groups, seed_population
from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Positive, Probability
from surrobench.operators.prescreening import COUNTS, LEAST_POPULATION, Omega, Parents, Prescreening, default_population
from surrobench.operators.sampling import whole_batches
from surrobench.operators.trust_region import trust_region_search
from surrobench.operators.unit_cube import UnitCube

_CALM = 50  # iterations in a row with little diversity that end the first stage
_COARSE_SHARE = 1 / 4  # of the budget, at most, for the first stage
_COARSE_PER_DIM = 200  # and no more evaluations than this for each variable, however cheap they are
_ORBIT_SHARE = 1 / 3  # of the budget is left when ORBIT starts at the latest, as in section 4.2


def mgpmde(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    orbit: bool = True,
    coarse_diversity: Probability = 0.03,
    fine_diversity: Probability = 0.002,
    grouping: Grouping = "rank",
    groups: Count = 5,
    samples: Count = 2,
    seeds: Parents = 10,
    population: Parents | None = None,
    training: Population | None = None,
    weight: Positive = 0.8,
    crossover: Probability = 0.8,
    omega: Omega = 2.0,
    likelihood_steps: Count = 5,
    nearest: Nearest = "group",
    gradient_tolerance: Positive | None = None,
    repeat: bool = True,
    evaluate_pool: bool = False,
) -> None:
    """SMAS explores the coarse model, its points are mined for a population of the fine model, and SMAS and then
    ORBIT continue from there."""
    for name in (*COUNTS, "orbit_searches"):
        evaluate.count(name, 0)

    def smas(evaluations: float, coarse: bool) -> Prescreening:
        size = population or default_population(evaluations)
        return Prescreening(
            UnitCube(evaluate, coarse=coarse), rng, size, training, weight, crossover, omega, likelihood_steps
        )

    # Stage 1: the pool of representative solutions.
    allowance = _coarse_allowance(evaluate)
    pool = smas(allowance, coarse=True)
    if allowance >= max(LEAST_POPULATION, evaluate.workers):
        _explore(pool, allowance, coarse_diversity, evaluate.workers)
    if evaluate_pool and len(pool.archive):  # f_rp of Table 3, in place of the other stages
        UnitCube(evaluate)(pool.archive.x[np.argsort(pool.archive.f, kind="stable")])
        return

    # Stage 2: the initial population.
    search = smas(evaluate.budget - evaluate.spent, coarse=False)
    if len(pool.archive):
        levels = level_groups(pool.archive.f, groups, grouping)
        seeds = min(seeds, search.size)
        search.members = seed_population(pool.archive, search.archive, levels, samples, seeds, nearest)
        _report(evaluate, "seed_best", search.best)
        search.recall()
        while len(search.members) < search.size:
            search.develop()
        _report(evaluate, "initial_best", search.best)
    else:
        search.start(min(search.size, evaluate.budget))

    # Stage 3: memetic SMAS.
    handover = (1 - _ORBIT_SHARE) * evaluate.budget
    while not (orbit and search.ready and (evaluate.spent >= handover or search.diversity() <= fine_diversity)):
        search.step()
    evaluate.count("orbit_start", evaluate.spent)
    flat = None if gradient_tolerance is None else gradient_tolerance * (evaluate.upper - evaluate.lower)
    try:
        polished = _polish(evaluate, search, flat)
    finally:  # the budget may end the run first
        evaluate.count("first_orbit_best", float(search.archive.f.min()))
        evaluate.count("first_orbit_end", evaluate.spent)

    # The paper ends here. SMAS spends the rest without ORBIT's points, and hands over whenever it has a better one.
    while repeat:
        search.step()
        if search.best < polished:
            polished = _polish(evaluate, search, flat)


def _polish(evaluate: Evaluator, search: Prescreening, flat: Array | None) -> float:
    """Run ORBIT from the best point, with radii from the spread of SMAS's children. Returns the least value."""
    children = search.children()
    distances = np.linalg.norm(children - children.mean(axis=0), axis=1)
    evaluate.count("orbit_searches")
    trust_region_search(search.archive, int(search.archive.f.argmin()), distances.mean(), distances.max(), flat)
    return float(search.archive.f.min())


def _coarse_allowance(evaluate: Evaluator) -> int:
    """How many coarse evaluations the first stage may make. At least one fine evaluation is always left."""
    if evaluate.coarse_cost is None:
        return 0
    share = min(_COARSE_SHARE * evaluate.budget, evaluate.budget - 1)
    return int(min(share / evaluate.coarse_cost, _COARSE_PER_DIM * evaluate.dim))


def _explore(pool: Prescreening, allowance: int, threshold: float, workers: int) -> None:
    """Run SMAS until it only fine-tunes, or has made `allowance` evaluations."""
    made, calm = min(whole_batches(pool.size, workers), allowance - allowance % workers), 0
    pool.start(made)
    while made + workers <= allowance and calm < _CALM and len(pool.archive):
        pool.step()
        made, calm = made + workers, calm + workers if pool.diversity() < threshold else 0


def _report(evaluate: Evaluator, name: str, value: float) -> None:
    if np.isfinite(value):
        evaluate.count(name, value)
