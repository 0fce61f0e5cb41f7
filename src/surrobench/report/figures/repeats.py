"""Where only one algorithm of a comparison was run, its figures would often repeat those of an earlier comparison."""

import itertools
from dataclasses import replace

import pandas as pd

from surrobench.report.data import Section, Study
from surrobench.report.figures.panels import MAX_PANELS


def without_repeats(study: Study, section: Section) -> tuple[Section, list[str]]:
    """The section without the dimensions that are drawn already, and a sentence for each of those."""
    repeated, sentences = [], []
    for dim, runs in section.runs.groupby("dim"):
        lone = runs["algorithm"].nunique() == 1 < len(section.comparison.algorithms)
        if lone and not study.is_early(section) and (earlier := _drawn_in(study, section, runs)):
            where = f"At D\N{NBSP}=\N{NBSP}{dim} only" if study.has_dims else "Only"
            label, title = runs["algorithm"].iloc[0], earlier.comparison.title
            sentences.append(f"{where} {label} has runs. They are drawn under “{title}”.")
            repeated.append(dim)
    return replace(section, runs=section.runs[~section.runs["dim"].isin(repeated)]), sentences


def _drawn_in(study: Study, section: Section, runs: pd.DataFrame) -> Section | None:
    """The first comparison before `section` whose figures show all of `runs` with the same final values."""
    for other in itertools.takewhile(lambda other: other is not section, study.sections):
        whole = not other.comparison.show and not study.is_early(other) and len(other.cases) <= MAX_PANELS
        if whole and other.runs["best"].reindex(runs.index).equals(runs["best"]):
            return other
    return None
