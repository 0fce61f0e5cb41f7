"""How many targets each algorithm reaches, and how soon."""

import numpy as np
import pandas as pd

from surrobench.core.targets import TARGETS
from surrobench.report.chapters.sections import by_section, opening
from surrobench.report.data import Section, Study
from surrobench.report.table import Cell, Column, Table
from surrobench.report.text import count, listing, number

TITLE = "Runtimes"
_SHOWN = {TARGETS[i]: text for i, text in ((5, "10"), (10, "1"), (20, "0.01"), (35, "1e−5"), (50, "1e−8"))}
_MAX_ROWS = 400  # of a table of expected running times


def _means(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.groupby(["dim", "algorithm"])[["area", "reached"]].mean()


def _leaders(dim: int, means: pd.DataFrame) -> str:
    where, share = f"At D\N{NBSP}=\N{NBSP}{dim},", means["reached"].max()
    if not share:
        return f"{where} no run reaches a target."
    if len(means) == 1:
        return f"{where} {means.index[0]} reaches {share:.0%} of the targets."
    fastest, furthest = (list(means.index[means[key] == means[key].max()]) for key in ("area", "reached"))
    text = (
        f"{where} {listing(furthest, 3)} {'reaches' if len(furthest) == 1 else 'reach'} the most targets ({share:.0%})"
    )
    if fastest == furthest:
        return f"{text}, and soonest."
    return f"{text}; {listing(fastest, 3)} {'is' if len(fastest) == 1 else 'are'} the fastest over the whole run."


def findings(study: Study) -> list[str]:
    """Who leads in each comparison and dimension, and what was left out."""
    traces, runs = study.results.traces, study.results.runs
    if traces is None or "runtimes" not in traces:
        return ["There are no runtimes, because these results do not say when each target was reached."]
    sentences = []
    for section, rows in by_section(study, "runtimes"):
        leaders = (_leaders(dim, means.droplevel("dim")) for dim, means in _means(rows).groupby("dim"))
        sentences.append(opening(study, section) + " ".join(leaders))
    unknown = runs["problem"][np.isnan(traces["runtimes"][:, 0])].unique()
    if len(unknown):
        sentences.append(f"There are no runtimes for {listing(unknown)}: targets need a known optimum.")
    if len(runs) < study.manifest.planned_runs or not sentences:
        sentences.append("Runtimes cover only the cases that every algorithm of a comparison ran.")
    return sentences


def _areas(section: Section, rows: pd.DataFrame) -> Table:
    means = _means(rows)
    dims, best = means.index.unique("dim"), means.groupby("dim").max()
    body = [
        [Cell(label)]
        + [
            Cell(f"{means.loc[(dim, label), key]:.3f}", bold=0 < means.loc[(dim, label), key] == best.loc[dim, key])
            if (dim, label) in means.index
            else Cell("not run", kind="muted")
            for dim in dims
            for key in ("area", "reached")
        ]
        for label in section.algorithms
    ]
    columns = [Column(title, f"D = {dim}") for dim in dims for title in ("Area", "Reached")]
    caption = (
        f"The area under the distribution of runtimes, over log(evaluations) from 1 to the budget, and the share of "
        f"the {len(TARGETS)} targets that the runs reached. Both are means over problems, and 1 is best."
    )
    title = f"{section.comparison.title}: targets"
    return Table(f"{section.slug}-runtimes", title, caption, [Column("Algorithm", numeric=False), *columns], body)


def _expected_times(section: Section, rows: pd.DataFrame) -> Table:
    shown = rows[np.isclose(rows["target"].to_numpy()[:, None], list(_SHOWN), atol=0).any(axis=1)]
    shown = shown.assign(least=shown.groupby(["problem", "dim", "target"])["ert"].transform("min"))
    body = [
        [Cell(problem), Cell(str(dim)), Cell(label)]
        + [
            Cell(number(row.ert, 3), f"{row.successes}/{row.runs}", bold=row.ert == row.least < np.inf)
            for row in pool.itertuples()
        ]
        for (problem, dim), pools in shown.groupby(["problem", "dim"], sort=False)
        for label, pool in pools.groupby("algorithm", sort=False)
    ]
    columns = [Column("Problem", numeric=False), Column("D"), Column("Algorithm", numeric=False)]
    columns += [Column(text, "Target error") for text in _SHOWN.values()]
    caption = "Expected running time in evaluations (runs that reached the target). The least of each problem is bold."
    if len(body) > _MAX_ROWS:
        caption += f" These are the first {_MAX_ROWS} of {count(len(body), 'row')}; runtimes_ert.csv has all."
    title = f"{section.comparison.title}: expected running time"
    return Table(f"{section.slug}-ert", title, caption, columns, body[:_MAX_ROWS], keys=3)


def tables(study: Study) -> list[Table]:
    """Areas under the curves, then expected running times to five of the targets."""
    areas = [_areas(*part) for part in by_section(study, "runtimes")]
    return areas + [_expected_times(*part) for part in by_section(study, "runtimes_ert")]
