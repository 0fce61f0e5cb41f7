"""Whether our runs bear out what a paper says in words or ranks. docs/statistics.md states the rules."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from surrobench.analysis import dsc, runtimes
from surrobench.analysis.friedman import friedman_test, posthoc_tests
from surrobench.analysis.glicko import ratings
from surrobench.analysis.holm import ALPHA
from surrobench.analysis.order import with_places
from surrobench.analysis.ranks import case_ranks
from surrobench.analysis.results import CASE, CELL, Results
from surrobench.analysis.twins import twin_ranks
from surrobench.study.manifest import Claim

COLUMNS = [
    "says",
    "source",
    "measure",
    "verdict",
    "indication",
    "evidence",
    "ours",
    "runs",
    "planned_runs",
    "main",
    "moved",
]
_MOST_MISSED = 4  # pairs that are named
MIN_CORRELATION = 0.8
_RANKS = ("rank", "run_rank", "dsc")
_HIGHER_IS_BETTER = ("rating", "targets", "area", "feasible")


def analyse(results: Results) -> dict[str, pd.DataFrame]:
    """A row for each claim, and the ranks on twin suites if the study has them."""
    tables = {"claims": pd.DataFrame([_row(results, claim) for claim in results.manifest.claims], columns=COLUMNS)}
    return tables | {"twins": twin_ranks(results)} if results.manifest.twins else tables


def _row(results: Results, claim: Claim) -> dict[str, Any]:
    runs = results.runs
    runs = runs[runs["algorithm"].isin(claim.algorithms) & runs["problem"].isin(claim.problems)]
    runs = runs[runs["dim"].isin(claim.dims)]
    if results.manifest.usual_runs:  # a cell with more would weigh more in a mean
        runs = runs[runs["seed"] < results.manifest.usual_runs]
    row = claim.model_dump(include=set(COLUMNS)) | {"runs": len(runs), "verdict": "not run"}
    if len(runs) < claim.planned_runs and claim.among == "algorithm" and not claim.between:
        runs = _on_shared_cases(runs)
    if runs.empty:
        return row
    if claim.between and claim.measure in _RANKS and set(runs["algorithm"]) != set(claim.algorithms):
        return row  # limits on a rank suit the whole field only
    ranks = _ranks(runs, claim.measure)
    scores = (_scores(results, runs, claim) if ranks is None else ranks.mean()).dropna()
    sign = -1 if claim.measure in _HIGHER_IS_BETTER else 1
    scores = scores.sort_values(ascending=sign > 0, kind="stable")
    if claim.between:
        found = _between(scores[scores.index.isin(claim.about)] if claim.about else scores, *claim.between)
    elif claim.values:
        found = _correlation(scores, claim.values)
    else:
        found = _order(sign * scores, claim.order, ranks if claim.significant else None)
    if found is None:
        return row
    outcome = "agrees" if found[0] else "differs"
    whole = results.manifest.scale == "full" and len(runs) >= claim.planned_runs
    return row | {
        "verdict": outcome if whole else "reduced size",
        "indication": "" if whole else outcome,
        "evidence": found[1],
        "ours": "; ".join(
            f"{name}: {score:.4g}" + (f" (published {claim.values[name]:g})" if name in claim.values else "")
            for name, score in scores.items()
        ),
    }


def _on_shared_cases(runs: pd.DataFrame) -> pd.DataFrame:
    """Without the cases that some of the algorithms lack, since a hard one would count against those that ran it."""
    present = runs.groupby(CASE, dropna=False)["algorithm"].transform("nunique")
    return runs[present == runs["algorithm"].nunique()]


def _run_ranks(runs: pd.DataFrame, algorithms: list[str]) -> pd.DataFrame:
    """Each case's mean ranks among the runs that have the same seed. So cases count alike, whatever their runs."""
    places = with_places(runs).pivot(index=[*CASE, "seed"], columns="algorithm", values="place")[algorithms]
    return places.dropna().rank(axis=1).groupby(level=CASE, dropna=False).mean()


def _ranks(runs: pd.DataFrame, measure: str) -> pd.DataFrame | None:
    """If the measure is a mean rank, the ranks of the algorithms wherever all of them ran."""
    rankers: dict[str, Callable[[pd.DataFrame, list[str]], pd.DataFrame]]
    rankers = {"rank": case_ranks, "run_rank": _run_ranks, "dsc": dsc.dsc_ranks}
    return rankers[measure](runs, list(runs["algorithm"].unique())).dropna() if measure in rankers else None


def _scores(results: Results, runs: pd.DataFrame, claim: Claim) -> pd.Series:
    if claim.measure == "rating":
        rated = ratings(runs, list(runs["algorithm"].unique())).set_index("algorithm")
        return rated["rating"][rated["rounds"] > 0]
    if claim.measure in ("targets", "area"):
        assert results.traces is not None  # the study's check saw to that
        hits = zip(results.traces["runtimes"][runs.index], runs["budget"], strict=True)
        shares = [runtimes.area(t, b) if claim.measure == "area" else np.mean(t <= b) for t, b in hits]
        values = pd.Series(shares, runs.index).where(runs["error"].notna())
    elif claim.measure == "unsolved":
        values = (~runs["feasible"] | (runs["error"] > 0)).astype(float).where(runs["error"].notna())
    else:
        values = runs.reindex(columns=[claim.measure])[claim.measure].astype(float)
    groups = runs["problem"].map(claim.problems) if claim.among == "problem" else runs[claim.among].astype(str)
    of_cells = values.groupby([groups, *(runs[key] for key in CELL)], sort=False, dropna=False).mean()
    return of_cells.groupby(level=0, sort=False).mean()  # so cells count alike, whatever their runs


def _between(scores: pd.Series, low: float, high: float) -> tuple[bool, str] | None:
    inside = scores.between(low, high)
    limits = f"between {low:g} and {high:g}"
    if inside.all():
        subject = {1: "It lies", 2: "Both lie"}.get(len(inside), f"All {len(inside)} lie")
        text = f"{subject} {limits}."
    elif inside.any():
        text = f"Only {inside.sum()} of the {len(inside)} {'lies' if inside.sum() == 1 else 'lie'} {limits}."
    else:
        text = f"{'It does not lie' if len(inside) == 1 else 'None lies'} {limits}."
    return (bool(inside.all()), text) if len(inside) else None


def _correlation(scores: pd.Series, values: dict[str, float]) -> tuple[bool, str] | None:
    both = pd.DataFrame({"ours": scores, "theirs": values}).dropna()
    if len(both) < 3:
        return None
    rho = float(np.corrcoef(both.rank().T)[0, 1]) if (both.nunique() > 1).all() else 0.0
    return (
        rho >= MIN_CORRELATION - 1e-12,
        f"Our order of the {len(both)} and the paper's have a correlation of {rho:.2f} (Spearman).",
    )


def _order(scores: pd.Series, tiers: list[list[str]], ranks: pd.DataFrame | None) -> tuple[bool, str] | None:
    """With `ranks`, a pair is in order only if the post-hoc test tells the two apart."""
    pairs = [pair for tier in itertools.combinations(tiers, 2) for pair in itertools.product(*tier)]
    pairs = [(a, b) for a, b in pairs if a in scores and b in scores]
    if not pairs:
        return None
    held = {(a, b) for a, b in pairs if scores[a] < scores[b]}
    if ranks is not None:
        tests = posthoc_tests(ranks, friedman_test(ranks))
        held &= {(row.algorithm, row.other) for row in tests.itertuples() if row.p_holm < ALPHA}
    missed = [pair for pair in pairs if pair not in held]
    return not missed, _order_sentence(len(pairs), missed, "" if ranks is None else " significantly")


def _order_sentence(pairs: int, missed: list[tuple[str, str]], how: str) -> str:
    if not missed:
        extent = {1: "", 2: " for both pairs"}.get(pairs, f" for all {pairs} pairs")
        return f"The order holds{how}{extent}."
    behind: dict[str, list[str]] = {}
    for first, second in missed[:_MOST_MISSED]:
        behind.setdefault(first, []).append(second)
    faults = "; ".join(f"{first} is not{how} ahead of {' or '.join(others)}" for first, others in behind.items())
    faults += "; and so on" if len(missed) > _MOST_MISSED else ""
    if len(missed) == pairs:
        return f"The order does not hold: {faults}."
    return f"The order holds for {pairs - len(missed)} of the {pairs} pairs, but {faults}."
