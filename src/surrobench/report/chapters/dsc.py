"""The order of the algorithms by Deep Statistical Comparison."""

import pandas as pd

from surrobench.analysis.dsc import runs_needed
from surrobench.analysis.holm import ALPHA
from surrobench.analysis.results import CASE, CELL
from surrobench.report.chapters.sections import by_section, opening
from surrobench.report.data import Section, Study
from surrobench.report.table import Cell, Column, Table
from surrobench.report.text import MISSING, count, friedman_clause, listing

TITLE = "Deep Statistical Comparison"


def rank_matrix(section: Section, rows: pd.DataFrame) -> pd.DataFrame:
    """The cases that every algorithm ran, in the study's order, with the algorithms as columns by their mean rank."""
    ranks = rows.fillna({"dim": 0}).astype({"dim": int}).pivot(index=CASE, columns="algorithm", values="rank")
    ranks = ranks.reindex(index=section.cases, columns=section.comparison.algorithms).dropna()
    return ranks[ranks.mean().sort_values(kind="stable").index]


def obstacle(section: Section, ranks: pd.DataFrame) -> str:
    """Why the ranks say nothing, if that is so."""
    k, most = ranks.shape[1], section.runs.groupby(CELL).size().max()
    if k < 2 or ranks.empty:
        return "Deep Statistical Comparison needs two algorithms or more, and a case that all of them ran."
    if (ranks.nunique(axis=1) > 1).any():
        return ""
    if most < runs_needed(k):
        return (
            f"Deep Statistical Comparison needs {runs_needed(k)} runs a case to tell any two of {k} algorithms apart. "
            f"With {count(most, 'run')} they all tie."
        )
    return "Deep Statistical Comparison tells no two algorithms apart on any case."


def overall_test(study: Study, section: Section) -> pd.Series:
    """The row of Friedman's test on the ranks."""
    return study.extra("dsc_friedman", ("method",)).set_index("comparison").loc[section.comparison.name]


def overall_p(study: Study, section: Section) -> float:
    """The p-value of Friedman's test on the ranks; NaN where it cannot be made."""
    return float(overall_test(study, section)["p"])


def leads(study: Study, section: Section) -> pd.DataFrame:
    """The post-hoc tests, with `leads` where `algorithm` is significantly better than `other`, and overall too."""
    pairs = study.extra("dsc_posthoc")
    pairs = pairs[pairs["comparison"] == section.comparison.name]
    significant = (pairs["p_holm"] < ALPHA) & (overall_p(study, section) < ALPHA)
    return pairs.assign(leads=significant & (pairs["mean_rank"] < pairs["other_mean_rank"]))


def _finding(study: Study, section: Section, ranks: pd.DataFrame) -> str:
    means, p = ranks.mean(), overall_p(study, section)
    first = list(means.index[means == means.min()])
    text = (
        f"By Deep Statistical Comparison, {listing(first)} {'ranks first' if len(first) == 1 else 'tie for first'}, "
        f"with a mean rank of {means.min():.2f} over {count(len(ranks), 'case')}."
    )
    if pd.isna(p):
        return f"{text} Significance was not tested, because that needs two cases."
    test = friedman_clause(overall_test(study, section))
    if p >= ALPHA:
        return f"{text} The differences in rank are not significant ({test})."
    pairs = leads(study, section)
    beaten = listing(pairs["other"][pairs["leads"] & (pairs["algorithm"] == first[0])], 8) or "none of the others"
    return f"{text} The ranks differ ({test}), and {first[0]} significantly leads {beaten}."


def _forced_ties(section: Section, ranks: pd.DataFrame) -> str:
    """A sentence after a space, if some of the cases have too few runs to tell anything."""
    needed = runs_needed(ranks.shape[1])
    most = section.runs.groupby(CELL).size().groupby(level=CASE).max()
    forced = int((most.reindex(ranks.index) < needed).sum())
    if not forced:
        return ""
    return f" All tie in {forced:,} of the cases, for want of the {needed} runs that it takes to tell any two apart."


def findings(study: Study) -> list[str]:
    """A sentence or two for each comparison."""
    sentences = []
    for section, rows in by_section(study, "dsc_ranks"):
        ranks = rank_matrix(section, rows)
        text = obstacle(section, ranks) or _finding(study, section, ranks) + _forced_ties(section, ranks)
        sentences.append(opening(study, section) + text)
    return sentences


def _table(study: Study, section: Section, ranks: pd.DataFrame) -> Table:
    pairs, means = leads(study, section), ranks.mean()
    firsts = ranks.eq(ranks.min(axis=1), axis=0).sum()
    rows = []
    for label, mean in means.items():
        beaten = set(pairs["other"][pairs["leads"] & (pairs["algorithm"] == label)])
        names = ", ".join(other for other in means.index if other in beaten) or MISSING
        rank = Cell(f"{mean:.2f}", bold=mean == means.min())
        rows.append([Cell(label), rank, Cell(str(firsts[label])), Cell(names, kind="long")])
    columns = [Column("Algorithm", numeric=False), Column("Mean rank"), Column("Cases first")]
    columns.append(Column("Significantly better than", numeric=False))
    caption = (
        f"Ranks by Deep Statistical Comparison over {count(len(ranks), 'case')}; 1 is best, and a first place can be "
        f"shared. Leads are by post-hoc tests with Holm's correction at the {ALPHA:.0%} level."
    )
    return Table(f"{section.slug}-dsc", f"{section.comparison.title}: DSC ranks", caption, columns, rows)


def tables(study: Study) -> list[Table]:
    """Mean ranks and significant leads, for each comparison in which the ranks say something."""
    matrices = ((section, rank_matrix(section, rows)) for section, rows in by_section(study, "dsc_ranks"))
    return [_table(study, section, ranks) for section, ranks in matrices if not obstacle(section, ranks)]
