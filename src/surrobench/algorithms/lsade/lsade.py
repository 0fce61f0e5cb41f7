"""LSADE: Kůdela and Matoušek, Information Sciences 619 (2023).

The authors' program, https://github.com/JakubKudela89/LSADE, gives the published numbers and the pseudocode does not.
The program crosses mutants with the best point, not a parent, and forces no coordinate. It takes the Lipschitz step
before the RBF step. After iteration 200 it ranks the Lipschitz step's children only every fifth time. We depart from
both here:

- Projected L-BFGS replaces SQP.
- We drop near-duplicates from the local model, which needs no length scale; the program jitters them. That model has at
  least 10 points.
- Table 10's rules and iteration 200 are stretched from 1,000 evaluations to the budget, with periods of at least 1.
- Without a polynomial, a model is fitted to f − mean(f).

With several workers, a batch holds the points of consecutive steps, chosen before any of their values is known.
"""

import itertools
import math
from collections.abc import Callable
from typing import Annotated, Literal, TypeAlias

import numpy as np
from annotated_types import Ge

from surrobench.algorithms.lsade.scaled_gaussian import ScaledGaussian
from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Count, Population, Positive, Probability
from surrobench.operators.archive import Archive
from surrobench.operators.descent import descend
from surrobench.operators.sampling import uniform
from surrobench.surrogates.kernels import KernelName
from surrobench.surrogates.rbf import RBF

Period: TypeAlias = Annotated[int, Ge(0)]
Rule: TypeAlias = Callable[[int], bool]

_LEAST_CHILDREN = 10
_PATIENCE = 20  # known points in a row before a random one is taken
_WITH_POLYNOMIAL = ("cubic", "thin-plate-spline", "scaled-gaussian")  # the kernels that the program lacks


def lsade(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    kernel: Literal[KernelName, "scaled-gaussian"] = "multiquadric",
    polynomial: bool | None = None,
    rbf: bool = True,
    lipschitz: Period | Literal["1-4", "1-6", "1-8"] = "1-4",
    local: Period | Literal["8-1", "6-1", "4-1"] = "8-1",
    variant: Literal["programmed", "printed"] = "programmed",
    initial: Population | None = None,
    children: Count | None = None,
    weight: Positive = 0.5,
    crossover: Probability = 0.5,
    alpha: Positive = 0.01,
    skip_known: bool = True,
) -> None:
    """Each iteration evaluates the child that an RBF likes best and, when their rules fire, the child with the
    lowest Lipschitz bound and the minimiser of a local RBF."""
    # Numba takes half a second to load.
    from surrobench.algorithms.lsade.compiled_rbf import CompiledRBF
    from surrobench.algorithms.lsade.kernel_memory import KernelMemory
    from surrobench.algorithms.lsade.lipschitz import Lipschitz

    dim, budget, printed = evaluate.dim, evaluate.budget, variant == "printed"
    children = children or max(dim, _LEAST_CHILDREN)
    with_polynomial = kernel in _WITH_POLYNOMIAL if polynomial is None else polynomial
    lipschitz_due, local_due = rules(lipschitz, local, budget)
    for name in ("rbf_dropped_points", "rbf_reduced_polynomials", "random_points"):
        evaluate.count(name, 0)

    def fit(x: Array, f: Array, memory: KernelMemory | None = None) -> RBF:
        if kernel == "scaled-gaussian":
            return ScaledGaussian(x, f, polynomial=with_polynomial, count=evaluate.count)
        return CompiledRBF(x, f, kernel, polynomial=with_polynomial, count=evaluate.count, memory=memory)

    archive = Archive(evaluate)
    archive.start(rng, initial or min(100 if dim <= 50 else 200, max(budget // 5, 4)), least=3)
    while not (rbf or lipschitz or local):
        archive.propose_random(rng)
    model = fit(archive.x, archive.f) if rbf else None
    bound = Lipschitz(alpha)
    local_memory = KernelMemory()
    repeats = 0

    def sample(point: Array, step: str) -> None:
        nonlocal repeats
        repeats = repeats + 1 if skip_known and point in archive else 0
        modelled = len(archive)
        if not repeats:
            archive.propose(point, f"{step}_evaluations")
        elif repeats % _PATIENCE == 0:
            archive.propose_random(rng)
        if model:
            for row in range(modelled, len(archive)):
                model.add(archive.x[row], archive.f[row])

    for iteration in itertools.count(1):
        offspring = _offspring(rng, archive, (evaluate.lower, evaluate.upper), children, weight, crossover, printed)
        picks = {}
        if lipschitz_due(iteration):
            # Late in a run the program ranks the children only every fifth time, and else takes the first.
            ranked = printed or iteration < 0.2 * budget or iteration % 5 == 0
            picks["lipschitz"] = bound.update(archive.x, archive.f).lowest(offspring) if ranked else 0
        if model:
            picks["rbf"] = int(model(offspring).argmin())
        for step in reversed(picks) if printed else picks:
            sample(offspring[picks[step]], step)
        # A second local step in one batch would fit the same points again.
        if local_due(iteration) and not (archive.is_proposed("local_evaluations") and (rbf or lipschitz)):
            best = np.argsort(archive.f, kind="stable")[: max(3 * dim, _LEAST_CHILDREN)]
            x = archive.x[best]
            lower, upper = x.min(axis=0), x.max(axis=0)  # eq. (6)
            local_model = fit(x, archive.f[best], local_memory)
            sample(descend(local_model, uniform(rng, lower, upper, 1)[0], lower, upper), "local")


def _offspring(
    rng: np.random.Generator,
    archive: Archive,
    box: tuple[Array, Array],
    n: int,
    weight: float,
    crossover: float,
    printed: bool,
) -> Array:
    """DE/best/1 children, eq. (4) and (5). The text crosses each with a parent, the program with the best point."""
    from surrobench.algorithms.lsade.compiled_offspring import best_1_children

    best = int(archive.f.argmin())
    parents = rng.permutation(len(archive))[: max(n if printed else n - 1, 2)]
    mates = np.resize(parents, n) if printed else np.full(n, best)
    return best_1_children(
        rng,
        archive.x,
        best=best,
        parents=parents,
        mates=mates,
        weight=weight,
        crossover=crossover,
        force=printed,
        box=box,
    )


def rules(lipschitz: int | str, local: int | str, budget: int) -> tuple[Rule, Rule]:
    """Whether the Lipschitz step and the local step are due in an iteration: Table 10, stretched to the budget."""

    def every(period: int) -> Rule:
        return lambda iteration: period > 0 and iteration % period == 0

    def drifting(first: int, drift: int) -> Rule:
        return lambda iteration: iteration % max(1, math.ceil(first + drift * iteration / budget)) == 0

    # The table tunes the drift of some rules to the rule that they are paired with.
    rise = {"1-4": 8, "1-6": 12 if local == "4-1" else 10, "1-8": 15 if local == "4-1" else 14}
    fall = {"8-1": 15, "6-1": 12 if lipschitz == "1-4" else 10, "4-1": 8}
    return (
        drifting(0, rise[lipschitz]) if isinstance(lipschitz, str) else every(lipschitz),
        drifting(int(local[0]), -fall[local]) if isinstance(local, str) else every(local),
    )
