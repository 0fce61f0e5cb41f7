"""BIRMIN (Paulavičius, Sergeyev, Kvasov and Žilinskas, 2020).

We follow `dBIRMIN` in https://github.com/blockchain-group/DIRECTGO, which the GKLS paper ran, and did not check it
against the article. Our departures:

- SLSQP replaces `fmincon`, which changes the counts of evaluations.
- A failure counts as 1e100, and a side is halved at most 50 times.
- A warm start begins with a local search.
- Spare workers get the largest rectangles, which changes the run.

Without the bias and the local search, we match the published counts to the iteration on 797 of 800 GKLS functions. With
them, our iterations match DIRECTGO's results to within one on 14 of 16 classic problems. For an unknown reason, Shubert
takes 1,401 evaluations for the published 1,106, and Michalewicz at D = 5 takes 21,676 for 13,949.
"""

from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from surrobench.algorithms.birmin.birect import Partition
from surrobench.algorithms.birmin.limits import HUGE
from surrobench.core.arrays import Array
from surrobench.core.evaluator import Evaluator
from surrobench.operators.sqp import sqp

_GAIN = 0.01  # the share by which a value must fall to count as progress
_LOCAL_EVALUATIONS = 3000


def birmin(
    evaluate: Evaluator, rng: np.random.Generator, *, offset: Annotated[float, Ge(-1e50), Le(1e50)] = 0.0
) -> None:
    """BIRECT that turns to large rectangles when it stalls, with a local search from each new record.

    It draws no random numbers. Progress is measured in shares of |f + `offset`|.
    """
    partition = Partition(evaluate.lower, evaluate.upper, evaluate.workers)

    def polished(x: Array, f: float) -> float:
        evaluate.count("local_searches")
        return sqp(evaluate, x, f, _LOCAL_EVALUATIONS)[1]

    known = evaluate.known()
    best = polished(known.x[0], known.f[0]) if evaluate.warm else HUGE
    batch = evaluate(partition.first())
    sampled, start = min(float(batch.f.min()), HUGE), batch.x[batch.f.argmin()]  # the partition's own best
    best = settled = min(best, sampled)  # the best of all, and what it was after the last local search
    mark, stalled = sampled, 0  # `sampled` at its last progress, and the iterations since
    while True:
        biased = stalled > 5 * evaluate.dim and stalled % 5 > 0
        batch = evaluate(partition.bisect(batch.f, best, max(1e-4 * abs(best + offset), 1e-8), biased))
        i = batch.f.argmin()
        if batch.f[i] < sampled:
            sampled, start = float(batch.f[i]), batch.x[i]
            best = min(best, sampled)
        if mark - sampled < _GAIN * abs(sampled + offset):
            stalled += 1
            if settled - best > _GAIN * abs(best + offset):
                best = settled = polished(start, sampled)
        else:
            mark, stalled = sampled, 0
