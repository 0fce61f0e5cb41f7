"""From the landscape features in `runs.csv` to a map of the problems.

The steps follow Section 6 of the robotics paper, with our own thresholds. Features are dropped if they are `invalid`,
`constant`, `sensitive` to shifts and scales, `blind` to f, or `correlated` beyond ±0.95 with an earlier one. Then t-SNE
maps the principal components that explain 99% of the variance.
"""

import re

import numpy as np
import pandas as pd
import scipy

from surrobench.analysis.results import CASE, Results
from surrobench.system.errors import InputError

COLUMNS = {
    "landscape_features": ["feature", "fate", "like"],
    "landscape_ranges": ["suite", "feature", "min", "max"],
    "landscape_components": ["component", "explained", "cumulative", "used"],
    "landscape_map": ["suite", *CASE, "x", "y"],
    "landscape_neighbours": ["suite", "problems", "share", "chance"],
}
KEPT = "kept"
CORRELATION, EXPLAINED = 0.95, 0.99
MIN_CASES = 5  # of a map
FEATURE = re.compile(r"(ela_distr|ela_meta|disp|nbc|pca|ic)\.")
# These change when x or f is shifted or scaled, and those do not depend on f at all.
SENSITIVE = re.compile(r"ela_meta\.lin_simple\.(intercept|coef\.m..)$|disp\.diff_|pca\..*\.cov_init|ic\.eps_")
BLIND = re.compile(r"pca\..*_x$")
_UNNAMED = 12  # up to this many problems outside any suite count as a suite each


def analyse(results: Results) -> dict[str, pd.DataFrame]:
    """The tables of `COLUMNS`. Those of the map have no rows if there are too few cases or features for one."""
    values = case_features(results.runs)
    tables = {stem: pd.DataFrame(columns=columns) for stem, columns in COLUMNS.items()}
    if values.empty:
        return tables
    suite = _suites(values.index.get_level_values("problem"), results.manifest.suites)
    long = values.assign(suite=suite).melt("suite", var_name="feature").dropna()
    ranges = long.groupby(["suite", "feature"], sort=False)["value"].agg(["min", "max"])
    fates = select_features(values)
    tables |= {"landscape_features": fates, "landscape_ranges": ranges.reset_index()}
    kept = values[fates["feature"][fates["fate"] == KEPT]]
    if len(kept) >= MIN_CASES and kept.shape[1] >= 2:
        scores, tables["landscape_components"] = components(kept.to_numpy())
        x, y = _embedding(scores).T
        tables["landscape_map"] = values.index.to_frame(index=False).assign(suite=suite, x=x, y=y)
        tables["landscape_neighbours"] = neighbours(scores, suite)
    return {stem: tables[stem][columns] for stem, columns in COLUMNS.items()}


def case_features(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each case that has features, with their medians over its runs."""
    names = [name for name in runs.columns if FEATURE.match(name)]
    return runs.dropna(subset=names, how="all").groupby(CASE, sort=False)[names].median()


def select_features(values: pd.DataFrame) -> pd.DataFrame:
    """Each feature's `fate`. One that is correlated with an earlier kept one names it under `like`."""
    rows = []
    kept: list[str] = []
    for name, column in values.items():
        fate, like = _flaw(name, column), ""
        if not fate and kept:
            r = values[kept].corrwith(column).abs()
            if r.max() > CORRELATION:
                fate, like = "correlated", r.idxmax()
        if not fate:
            kept.append(name)
        rows.append((name, fate or KEPT, like))
    return pd.DataFrame(rows, columns=COLUMNS["landscape_features"])


def _flaw(name: str, column: pd.Series) -> str:
    if not np.isfinite(column).all():
        return "invalid"
    if np.ptp(column) <= 1e-9 * column.abs().max():
        return "constant"
    return "sensitive" if SENSITIVE.match(name) else "blind" if BLIND.match(name) else ""


def components(values: np.ndarray) -> tuple[np.ndarray, pd.DataFrame]:
    """Scale each column to [0, 1]. Gives the scores on the leading principal components, and every one's variance."""
    unit = (values - values.min(axis=0)) / np.ptp(values, axis=0)
    u, s, _ = np.linalg.svd(unit - unit.mean(axis=0), full_matrices=False)
    explained, number = s**2 / np.sum(s**2), np.arange(1, len(s) + 1)
    used = number <= max(int(np.sum(explained.cumsum() < EXPLAINED)) + 1, 2)
    table = {"component": number, "explained": explained, "cumulative": explained.cumsum(), "used": used}
    return (u * s)[:, used], pd.DataFrame(table)


def neighbours(scores: np.ndarray, suite: np.ndarray) -> pd.DataFrame:
    """The share of each suite's cases whose nearest other case is of that suite, and what chance would give."""
    two = scipy.spatial.KDTree(scores).query(scores, k=2)[1]
    nearest = np.where(two[:, 0] == np.arange(len(scores)), two[:, 1], two[:, 0])  # a twin may come before itself
    same = pd.DataFrame({"suite": suite, "same": suite[nearest] == suite})
    table = same.groupby("suite", sort=False)["same"].agg(problems="size", share="mean").reset_index()
    return table.assign(chance=(table["problems"] - 1) / (len(suite) - 1))


def _suites(problems: pd.Index, named: dict[str, str]) -> np.ndarray:
    few = len(set(problems) - set(named)) <= _UNNAMED
    return np.array([named.get(label, label if few else "other") for label in problems], dtype=object)


def _embedding(scores: np.ndarray) -> np.ndarray:
    try:
        from sklearn.manifold import TSNE
    except ImportError:
        raise InputError("the analysis `landscapes` needs scikit-learn: pip install 'surrobench[landscapes]'") from None
    return TSNE(perplexity=min(30, (len(scores) - 1) / 3), random_state=0).fit_transform(scores)
