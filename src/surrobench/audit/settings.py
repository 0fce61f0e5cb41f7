"""What an audit runs.

Two classic functions are left out. Schwefel 2.26 has its optimum far from the centre, and Schwefel 2.22 would wrongly
flag DE, at a ratio of 300.
"""

import copy
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from surrobench.algorithms import Method, UserMethod, find_method
from surrobench.core.options import resolve_options, whole_number
from surrobench.core.run import Algorithm
from surrobench.suites import CLASSIC

# Schwefel 2.26 has its optimum far from the centre. In Schwefel 2.22 one coordinate of exactly 0, which any method
# reaches by halving the distance between two bounds, cancels a product of 10³⁰, and that would outweigh all the rest.
FUNCTIONS = tuple(name for name in CLASSIC if name not in ("schwefel_2_22", "schwefel_2_26"))
CENTRED, EQUAL, RANDOM = PLACEMENTS = ("centred", "equal shift", "random shift")
UNIFORM = "uniform sampling"  # of the centred function, which shows whether the method searches at all
MAX_RUNS = 1000
_GROWTH = 16  # of the runs, unless the user names their number


@dataclass(frozen=True)
class Settings:
    """A method with its options, and the size of its runs."""

    name: str
    method: Method
    options: dict[str, Any]
    dim: int
    budget: int
    runs: int  # of each function in each placement, at first
    max_runs: int

    @property
    def looks(self) -> list[int]:
        """The numbers of runs after which the verdict is sought: each twice the last, up to the limit."""
        doubled = (self.runs * 2**i for i in range(self.max_runs.bit_length()))
        return [*(runs for runs in doubled if runs < self.max_runs), self.max_runs]

    @classmethod
    def checked(
        cls,
        name: str,
        options: dict[str, Any],
        dim: int | None,
        budget: int | None,
        runs: int | None,
        max_runs: int | None = None,
    ) -> "Settings":
        """What a user asked for. Sizes left out are the smaller the slower the method is."""
        method = find_method(name, Path.cwd())
        if isinstance(method, UserMethod) or 2e-5 < method.seconds <= 2e-4:  # a user's speed is unknown
            usual = 10, 2000, 5
        else:
            usual = (30, 10_000, 10) if method.seconds <= 2e-5 else (10, 300, 5)
        first = whole_number(usual[2] if runs is None else runs, "--runs", 2, MAX_RUNS)
        if max_runs is None:
            max_runs = _GROWTH * first if runs is None else first
        elif runs is None:
            first = min(first, whole_number(max_runs, "--max-runs", 2, MAX_RUNS))
        settings = cls(
            name,
            method,
            options,
            whole_number(usual[0] if dim is None else dim, "--dim", 2, 100),
            whole_number(usual[1] if budget is None else budget, "--budget", 1, 10_000_000),
            first,
            whole_number(max_runs, "--max-runs", first, MAX_RUNS),
        )
        settings.algorithm()
        return settings

    def algorithm(self) -> Algorithm:
        """The method with a copy of its options, checked."""
        function = self.method.load()
        return partial(function, **resolve_options(function, copy.deepcopy(self.options), self.name))
