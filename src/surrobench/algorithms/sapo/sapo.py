"""SAPO: Nishihara and Nakata, PPSN 2024.

We follow the authors' program, https://github.com/YNU-NakataLab/SAPO, in its details, and against the text here:

- A round targets the M constraints and then f M times, not f once and first.
- While nothing is feasible, no point counts as better in f than the best feasible one; in the text all do.
- An infeasible point that equals the best feasible f counts as better.
- Donors of best/1 also differ from the best point.

These choices are ours:

- We sort at every step, as the text does; the program keeps part of its sorting for M steps.
- The program has no variants, so ours follow Section 5.
- `initial` extends the paper's sizes to any D.
- If a whole round is skipped, one step targets the objective.
- A known child gives way to the next best.
- The model drops near-duplicates as well as exact ones, and ignores constant coordinates.

With several workers, a batch holds the points of consecutive steps, chosen before any of their values is known.
"""

from typing import Literal

import numpy as np

from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.core.options import Population, Positive, Probability
from surrobench.core.order import best_first, total_violation
from surrobench.operators.archive import Archive

OBJECTIVE = 0  # as a target; g_m is the target m
_LEAST_PARENTS = 4
_BROODS = {"both": (1, 1), "rand": (2, 0), "best": (0, 2)}  # children of a parent by rand/1 and by best/1
_FIGURES = (
    *("objective_evaluations", "constraint_evaluations", "skipped_steps"),
    *("rbf_dropped_points", "rbf_reduced_polynomials", "random_points"),
)


def sapo(
    evaluate: Evaluator,
    rng: np.random.Generator,
    *,
    variant: Literal["full", "vua", "vto", "vtc"] = "full",
    mutation: Literal["both", "rand", "best"] = "both",
    initial: Population | None = None,
    population: Population = 100,
    weight: Positive = 0.5,
    crossover: Probability = 0.9,
) -> None:
    """Each step aims at one function: it breeds from points that are good in the other functions, and evaluates the
    child that an RBF likes best for the target."""
    # Numba takes half a second to load, which checking a study need not pay.
    from surrobench.algorithms.sapo.compiled_cubic import LocalCubic
    from surrobench.algorithms.sapo.compiled_selection import Selection
    from surrobench.operators.compiled_variation import breed

    evaluate.handle_constraints()
    for name in _FIGURES:
        evaluate.count(name, 0)
    dim, box = evaluate.dim, (evaluate.lower, evaluate.upper)
    archive, selection, predict = Archive(evaluate), Selection(), LocalCubic(evaluate.count)
    archive.start(rng, initial or min(max(100, 2 * dim), max(evaluate.budget // 5, 4)), least=_LEAST_PARENTS)

    def select(target: int, size: int, head: int) -> Array:
        return selection.by_feasibility(size) if variant == "vua" else selection.for_target(target, size, head)

    def step(target: int) -> bool:
        x, f, g = archive.x, archive.f, archive.g
        selection.update(f, g)
        parents = select(target, population, head=population // 2)  # Algorithm 1, lines 4 to 7
        if len(parents) < _LEAST_PARENTS:  # hardly a point violates the target
            evaluate.count("skipped_steps")
            return False
        training = select(target, 5 * dim, head=5 * dim)
        best = int(prescreen(f[parents], g[parents], target)[0])
        children = breed(rng, x[parents], best, _BROODS[mutation], weight, crossover, box)  # eq. (4) to (6)
        guess = predict(x[training], np.column_stack([f[training], g[training]]), children)  # eq. (7)
        for i in prescreen(guess[:, 0], guess[:, 1:], target):
            if children[i] not in archive:
                archive.propose(
                    children[i], "objective_evaluations" if target == OBJECTIVE else "constraint_evaluations"
                )
                return True
        archive.propose_random(rng)
        return True

    cycle = targets(variant, archive.g.shape[1])
    while True:
        if not sum(step(target) for target in cycle):
            step(OBJECTIVE)


def targets(variant: str, constraints: int) -> list[int]:
    """One round of targets. The program takes each constraint once, and then the objective as many times."""
    each = list(range(1, constraints + 1))
    return {"full": each + [OBJECTIVE] * constraints, "vtc": each}.get(variant, [OBJECTIVE])


def prescreen(f: Array, g: Array, target: int) -> Array:
    """Algorithm 3, as indices from best to worst: by violation, then by f. A constraint as target counts alone."""
    return best_first(f, total_violation(g if target == OBJECTIVE else g[:, target - 1 : target]))
