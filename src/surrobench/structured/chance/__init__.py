"""Chance-constrained programmes by sampling and discarding: Pool & Discard, after Kůdela and Popela (2020).

Our departures from the paper:

- A round adds several violated rows, since passes over the scenarios cost more than rows. Long-slack rows and hopeless
  candidates for removal are dropped.
- Support scenarios have a positive dual, since with a safe asset every slack can be 0.
- Convex rows become tangents, since HiGHS has no quadratic constraints.
- `sample_size` gives 8,021 by eq. (9) where the paper's 8,547 fits a closed form.
"""

from surrobench.structured.chance.discard import Result, pool_and_discard
from surrobench.structured.chance.guarantees import discard_limit, failure_bound, sample_size
from surrobench.structured.chance.scenarios import ConvexScenarios, LinearScenarios

__all__ = [
    "ConvexScenarios",
    "LinearScenarios",
    "Result",
    "discard_limit",
    "failure_bound",
    "pool_and_discard",
    "sample_size",
]
