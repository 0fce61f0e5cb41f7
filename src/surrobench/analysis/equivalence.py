"""What our runs show about one published number: a test for a difference, and an interval for equivalence.

Throughout, n counts our runs and m the paper's. docs/statistics.md states the rule. Its special cases:

- Rounding. A published mean and standard deviation may be off by half a unit of the last digit: 0.005 for `27.06`, 0.5
  for `5.400e+03`, and 1e-8 for `0` and `0.00e+00`.
- No published spread. The paper is lent our coefficient of variation, but at least 0.1, and the degrees of freedom are
  n − 1.
- Errors of 0. If the published error may be 0 within its rounding, all errors up to the largest that it may be are
  alike, and the ratio is measured against that.
- Rare failures. A mean may owe its size to a few bad runs, which the other side missed by chance. p is never below that
  chance, and if it is 5% or more the interval reaches 1. Our share of bad runs is the share above the published mean.
  The paper's is 1/(1 + c²) for a coefficient of variation c, the least that its spread allows, unless even its best run
  is above our mean.
- No origin. The ratio is ours / published, and without a published spread the band is of our own standard deviations.
  With values on both sides of 0, Welch's test replaces the logarithm's, and with a published spread the band is the
  only condition.
- Shares of feasible runs. Fisher's exact test compares them, and their ratio has Katz's interval, with half a run
  added.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln, stdtr, stdtrit
from scipy.stats import fisher_exact

from surrobench.analysis.holm import ALPHA
from surrobench.analysis.welch import Sample, welch

LEAST_BORROWED_CV = 0.1  # that our runs hardly vary does not show that the paper's did not
_LARGEST_EXPONENT = 700.0  # exp overflows soon after
_ARITHMETIC = 4 * math.ulp(1.0)  # relative differences up to this come from floating point


@dataclass(frozen=True)
class Ours:
    """Our values. `n` can exceed their number, to ask what more runs like them would show."""

    values: np.ndarray
    mean: float
    std: float
    n: int


@dataclass(frozen=True)
class Printed:
    """A published mean, which may be off by `rounding`. `std` includes its own rounding. NaN is not published."""

    mean: float
    rounding: float
    std: float
    best: float
    m: int


@dataclass(frozen=True)
class Evidence:
    """Ours over published with its 90% interval, and the unadjusted p for a difference. NaN where there is none."""

    ratio: float = math.nan
    low: float = math.nan
    high: float = math.nan
    p: float = math.nan
    equivalent: bool = False


def compare_errors(ours: Ours, printed: Printed, origin: float, precision: float, margin: float) -> Evidence:
    """Compare means by their distances from `origin`, below which no value lies."""
    floor = max(precision, _ARITHMETIC * abs(origin))
    errors = replace(ours, values=ours.values - origin, mean=ours.mean - origin)
    published = replace(printed, mean=printed.mean - origin, best=printed.best - origin)
    return _compare_sizes(errors, published, floor, margin)


def compare_values(ours: Ours, printed: Printed, margin: float) -> Evidence:
    """Compare means that have no known origin. An offset takes any ratio towards 1, so the ratio is not enough."""
    difference = ours.mean - printed.mean
    rounding = printed.rounding + _ARITHMETIC * abs(printed.mean)
    if min(ours.n, printed.m) < 2:
        return Evidence(_plain_ratio(ours.mean, printed))
    borrowed = math.isnan(printed.std)
    spread = ours.std if borrowed else printed.std
    half_width = _half_width(max(ours.std, spread), ours.n, printed)
    reach = abs(difference) + half_width
    near = reach <= margin * spread + rounding

    if _on_one_side(ours, printed):
        sign = math.copysign(1.0, printed.mean)
        sizes = replace(ours, values=sign * ours.values, mean=sign * ours.mean)
        published = replace(printed, mean=abs(printed.mean), best=printed.best if sign > 0 else math.nan)
        found = _compare_sizes(sizes, published, 0.0, margin)
        return replace(found, equivalent=found.equivalent and near)

    p = welch(Sample(ours.mean, ours.std, ours.n), Sample(printed.mean, spread, printed.m), printed.rounding)
    ratio = _plain_ratio(ours.mean, printed)
    if abs(printed.mean) <= printed.rounding:
        low = high = ratio
    else:
        low = ratio - half_width / abs(printed.mean)
        high = ratio + half_width / abs(printed.mean)
    if borrowed:  # the wilder our runs, the wider a band of our own standard deviations
        near = reach <= rounding or (near and _within(low, high, margin))
    return Evidence(ratio, low, high, p, near)


def compare_shares(ours: int, n: int, theirs: int, m: int, margin: float) -> Evidence:
    """Compare `ours` of n with `theirs` of m by Fisher's exact test, and by Katz's interval of their ratio."""
    p = float(fisher_exact([[ours, n - ours], [theirs, m - theirs]]).pvalue)
    if theirs == 0:
        return Evidence(p=p)
    # Half a run more of each kind keeps the variance of 0 of n, and of n of n, finite and above 0.
    our_share = (ours + 0.5) / (n + 1)
    their_share = (theirs + 0.5) / (m + 1)
    error = math.sqrt((1 - our_share) / (ours + 0.5) + (1 - their_share) / (theirs + 0.5))
    factor = math.exp(_quantile(n + m) * error)
    ratio = ours * m / (theirs * n)
    low = min(ratio, our_share / their_share / factor)
    high = max(ratio, our_share / their_share * factor)
    return Evidence(ratio, low, high, p, _within(low, high, margin))


def compare_exactly(mean: float, printed: Printed, tolerance: float, origin: float) -> Evidence:
    """Compare with a value that is no sample. The interval is that of the tolerance and the rounding."""
    allowed = tolerance + printed.rounding
    near = abs(mean - printed.mean) <= allowed
    ours = mean - origin
    theirs = printed.mean - origin
    if abs(theirs) <= allowed:  # the published value may be the origin itself
        ratio = 1.0 if near else math.nan
        return Evidence(ratio, ratio, ratio, equivalent=near)
    if not ours / theirs >= 0:
        return Evidence()
    low = abs(ours) / (abs(theirs) + allowed)
    high = abs(ours) / (abs(theirs) - allowed)
    return Evidence(ours / theirs, low, high, equivalent=near)


def _compare_sizes(ours: Ours, printed: Printed, floor: float, margin: float) -> Evidence:
    """The test and the interval of log(ours / published), for values from 0 up. Those to `floor` are alike."""
    theirs = printed.mean
    least = theirs - printed.rounding
    most = theirs + printed.rounding
    if least <= floor:  # the published value may be 0, so its digits tell nothing apart below `most`
        floor = theirs = least = most = max(most, floor, math.ulp(0.0))
    size = max(ours.mean, floor)
    if min(ours.n, printed.m) < 2:
        return Evidence(size / theirs)

    our_cv = ours.std / size if size else 0.0
    if math.isnan(printed.std):
        their_cv = max(our_cv, LEAST_BORROWED_CV)
        spread = their_cv * theirs
    else:
        their_cv = min(printed.std / theirs, math.sqrt(printed.m))  # m values from 0 up cannot vary more
        spread = printed.std
    cv = max(our_cv, their_cv, _ARITHMETIC)
    error = cv * math.sqrt(1 / ours.n + 1 / printed.m)
    nearest = min(max(size, least), most)
    gap = abs(math.log(size) - math.log(nearest)) if size else math.inf
    p = float(2 * stdtr(_freedom(ours.n, printed), -gap / error))

    factor = math.exp(min(_half_width(cv, ours.n, printed), _LARGEST_EXPONENT))
    low = max(ours.mean / factor, floor) / most
    high = max(ours.mean * factor, floor) / least

    # The larger mean may come from a few bad runs, of which the other side had none by chance.
    if size > most:
        missed = _chance_of_none(float(np.mean(ours.values > most)), ours.n, printed.m)
    elif size < least and not printed.best > size:
        missed = _chance_of_none(1 / (1 + their_cv**2), printed.m, ours.n)
    else:
        missed = 0.0
    if missed >= ALPHA:
        low = min(low, 1.0)
        high = max(high, 1.0)

    # Far from the optimum every method has a ratio near 1, and runs that vary widely hide a difference from the test.
    reach = abs(size - nearest) + _half_width(max(ours.std, spread), ours.n, printed)
    near = reach <= margin * spread + floor + printed.rounding
    return Evidence(size / theirs, low, high, max(p, missed), near and _within(low, high, margin))


def _chance_of_none(share: float, runs: int, other_runs: int) -> float:
    """The chance that the other runs have no bad one, if both sides are alike and this `share` of `runs` is bad.

    This is Fisher's exact test. Taking the share for the true one would make a single bad run significant against a
    large enough sample.
    """
    bad, total = share * runs, runs + other_runs
    return math.exp(gammaln(runs + 1) - gammaln(runs - bad + 1) + gammaln(total - bad + 1) - gammaln(total + 1))


def _on_one_side(ours: Ours, printed: Printed) -> bool:
    """Whether all our values have the sign of the published mean, and all the paper's can have had it."""
    size = abs(printed.mean)
    too_wide = printed.std > size * math.sqrt(printed.m)
    return size > printed.rounding and not too_wide and bool((ours.values * np.sign(printed.mean) >= 0).all())


def _plain_ratio(mean: float, printed: Printed) -> float:
    if abs(printed.mean) <= printed.rounding:
        return 1.0 if abs(mean) <= printed.rounding else math.nan
    ratio = mean / printed.mean
    return ratio if ratio >= 0 else math.nan


def _freedom(n: int, printed: Printed) -> int:
    """A borrowed spread rests on our runs alone."""
    return n - 1 if math.isnan(printed.std) else n + printed.m - 2


def _quantile(freedom: int) -> float:
    """Two one-sided tests at the level `ALPHA` make a 90% interval."""
    return float(stdtrit(freedom, 1 - ALPHA))


def _half_width(spread: float, n: int, printed: Printed) -> float:
    """Of the 90% interval of a difference of two means."""
    return _quantile(_freedom(n, printed)) * spread * math.sqrt(1 / n + 1 / printed.m)


def _within(low: float, high: float, margin: float) -> bool:
    return low >= 1 / margin and high <= margin
