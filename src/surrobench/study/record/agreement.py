"""Whether runs that are made again bear out the record.

Another processor rounds differently. That leaves a run's first value alone, but it can turn the search elsewhere, so
that its end is a fresh draw from the same distribution. Anything beyond that is a contradiction.

- First values: most runs of a method start with a value that is off by more than 0.01%.
- Signs: a method ends better, or worse, than recorded in too many runs.
- Cells: a cell's new results do not fit all its recorded ones.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from surrobench.study.manifest import RecordCheck
from surrobench.study.store import Run

FALSE_ALARMS = 0.002  # the most that rounding alone may fail one check, in each of the two kinds of test
_FIRST_TOLERANCE = 1e-4  # relative; solvers of known models stop at about this
_END_TOLERANCE = 1e-8  # relative or absolute; below it, where a run ends is a matter of rounding


@dataclass(frozen=True)
class Rerun:
    """The recorded runs of a cell, and some of its seeds made again."""

    algorithm: str
    case: str
    recorded: Sequence[Run]
    fresh: Sequence[Run]

    @property
    def pairs(self) -> list[tuple[Run, Run]]:
        """The recorded and the fresh run of each seed that has both."""
        recorded = {run.seed: run for run in self.recorded}
        return [(recorded[run.seed], run) for run in self.fresh if run.seed in recorded]


def check(reruns: Sequence[Rerun]) -> RecordCheck | None:
    """None if no seed has both runs."""
    reruns = [rerun for rerun in reruns if rerun.pairs]
    by_algorithm: dict[str, list[tuple[Run, Run]]] = defaultdict(list)
    for rerun in reruns:
        by_algorithm[rerun.algorithm] += rerun.pairs
    contradictions: list[str] = []
    for algorithm, pairs in by_algorithm.items():
        contradictions += _other_starts(algorithm, pairs)
        contradictions += _drift(algorithm, pairs, FALSE_ALARMS / len(by_algorithm))
    for rerun in reruns:
        contradictions += _other_ends(rerun, FALSE_ALARMS / len(reruns))
    pairs = [pair for rerun in reruns for pair in rerun.pairs]
    identical = sum(recorded.end == fresh.end for recorded, fresh in pairs)
    return RecordCheck(runs=len(pairs), identical=identical, contradictions=contradictions) if pairs else None


def _other_starts(algorithm: str, pairs: list[tuple[Run, Run]]) -> Iterator[str]:
    """A few may differ: rounding can break a tie within a design, and a solver can meet its time limit."""
    moved = sum(
        not math.isclose(a.first_value, b.first_value, rel_tol=_FIRST_TOLERANCE, abs_tol=1e-9) for a, b in pairs
    )
    if 2 * moved > len(pairs):
        yield f"{moved} of {len(pairs)} runs of {algorithm} start with another value than in the record."


def _drift(algorithm: str, pairs: list[tuple[Run, Run]], level: float) -> Iterator[str]:
    """The sign test: rounding helps as often as it harms."""
    signs = [sign for recorded, fresh in pairs if (sign := _compare(fresh, recorded))]
    if signs:
        from scipy.stats import binomtest  # a second, which runs that end as recorded need not pay

        worse = signs.count(1)
        if binomtest(worse, len(signs)).pvalue < level:
            yield f"{algorithm} ends worse than in the record in {worse} runs, and better in {len(signs) - worse}."


def _other_ends(rerun: Rerun, level: float) -> Iterator[str]:
    """The rank-sum test of the fresh runs against all that are recorded."""
    if any(_compare(fresh, recorded) for recorded, fresh in rerun.pairs):
        from scipy.stats import mannwhitneyu

        runs = [*rerun.fresh, *rerun.recorded]
        places = [sum(_compare(run, other) for other in runs) for run in runs]
        if mannwhitneyu(places[: len(rerun.fresh)], places[len(rerun.fresh) :], method="exact").pvalue < level:
            yield f"The results of {rerun.algorithm} on {rerun.case} are not distributed as in the record."


def _compare(a: Run, b: Run) -> int:
    """1 if `a` ends worse than `b`, −1 if better, and 0 if they differ by no more than rounding."""
    for one, other in zip(reversed(a.end), reversed(b.end), strict=True):
        if not math.isclose(one, other, rel_tol=_END_TOLERANCE, abs_tol=_END_TOLERANCE):
            return 1 if one > other else -1
    return 0
