"""Each algorithm against a reference, case by case: Wilcoxon's rank-sum test of runs, or Welch's of summaries.

The rank-sum test is exact if one side has at most 8 runs and nothing ties. Otherwise it is normal with tie and
continuity corrections, but never below the exact p where one side's runs all win. Welch's test allows for the printed
digits.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy  # it loads a submodule on first use, which reports, that take only names from here, never pay for

from surrobench.analysis.holm import ALPHA, holm
from surrobench.analysis.order import with_places
from surrobench.analysis.results import CASE, CELL, ROUNDING
from surrobench.analysis.summary import cells, summaries, summarise
from surrobench.analysis.welch import Sample, chance_below, welch

COLUMNS = ["algorithm", "reference", *CASE, "p", "p_holm", "sign", "test", "effect"]
UNTESTABLE = "?"  # the sign where no outcome of so few runs would be significant


def least_p(m: int, n: int) -> float:
    """The rank-sum test's p where m runs all beat n others."""
    return 2 / math.comb(m + n, n)


def rank_sum_tests(runs: pd.DataFrame, algorithms: Sequence[str]) -> pd.DataFrame:
    """Test `algorithms[1:]` against `algorithms[0]`, with Holm's correction over the tests of each case.

    Where either side has no runs, or a summary lacks its spread or size, `p` and `sign` are empty. `effect` is the
    chance that a run beats one of the reference, with a tie as half (Vargha and Delaney's A).
    """
    table = cells(runs, algorithms[1:]).assign(reference=algorithms[0])
    place = with_places(runs)["place"].to_numpy(float)
    samples = {cell: place[rows] for cell, rows in runs.groupby(CELL, dropna=False).indices.items()}
    p = np.full(len(table), np.nan)
    least = np.full(len(table), np.nan)
    effect = np.full(len(table), np.nan)
    tests = np.full(len(table), "", object)
    given = summaries(runs)
    summary = summarise(runs, algorithms).set_index(CELL) if len(given) else given

    # SciPy tests a whole stack of samples at once, but chooses the exact or the normal law for the stack as a whole.
    stacks = defaultdict(list)
    for row, (algorithm, *case) in enumerate(table[CELL].itertuples(index=False)):
        pair = (algorithm, *case), (algorithms[0], *case)
        x, y = map(samples.get, pair)
        if x is None or y is None:
            continue
        if len(given) and any(cell in given.index for cell in pair):
            rounding = sum(given.at[cell, ROUNDING] for cell in pair if cell in given.index)
            a, b = (summary.loc[cell] for cell in pair)
            if all(each["runs"] == each["feasible"] > 1 and np.isfinite(each["std"]) for each in (a, b)):
                ours, theirs = (Sample(each["mean"], each["std"], int(each["runs"])) for each in (a, b))
                p[row], effect[row] = welch(ours, theirs, rounding), chance_below(ours, theirs)
                least[row], tests[row] = 0.0, "Welch"
            continue
        tests[row], effect[row] = "rank sum", 0.5
        least[row] = least_p(len(x), len(y))
        distinct = len({*x.tolist(), *y.tolist()})
        if distinct == 1:
            p[row] = 1.0
        else:
            stacks[len(x), len(y), distinct < len(x) + len(y)].append((row, x, y))
    for (m, n, _), stack in stacks.items():
        rows, xs, ys = map(np.array, zip(*stack, strict=True))
        test = scipy.stats.mannwhitneyu(xs, ys, axis=1)
        p[rows], effect[rows] = test.pvalue, 1 - test.statistic / (m * n)

    case = table.groupby(CASE, dropna=False).ngroup()
    table["p"] = np.maximum(p, least)  # with ties, the normal law can give a few runs a p that they cannot have
    table["p_holm"] = holm(table["p"], case)
    hopeless = holm(pd.Series(least, table.index), case) >= ALPHA
    conditions = [np.isnan(p), hopeless, table["p_holm"] >= ALPHA, effect > 0.5]
    table["sign"] = np.select(conditions, ["", UNTESTABLE, "≈", "+"], "−")
    return table.assign(test=tests, effect=effect)[COLUMNS]
