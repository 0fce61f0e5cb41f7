"""What the paper claims, beside what we found."""

from typing import Any

import pandas as pd

from surrobench.report.data import Study
from surrobench.report.table import Cell, Column, Table
from surrobench.report.text import MISSING, listing
from surrobench.report.verdicts import verdict_cell

TITLE = "Claims"
_TEXT = ("says", "source", "indication", "evidence", "ours")
_MEASURES = {
    "rank": "Mean rank",
    "run_rank": "Mean rank among runs with the same seed",
    "dsc": "Mean DSC rank",
    "rating": "Glicko-2 rating",
    "unsolved": "Share of unsolved runs",
    "targets": "Share of targets reached",
    "area": "Area under the runtime curve",
    "best": "Mean value",
}
_VERBS = {
    "agrees": ("holds", "hold"),
    "differs": ("fails", "fail"),
    "not run": ("was not run", "were not run"),
    "reduced size": ("was tested only at reduced size", "were tested only at reduced size"),
}


def findings(study: Study) -> list[str]:
    """How many of all the claims hold, and how many of those survive a moved optimum."""
    claims, twins = _claims(study)
    text = tally(claims)
    held = claims["says"][(claims[["verdict", "indication"]] == "agrees").any(axis=1)]
    tested = [twins[says] for says in held if says in twins and twins[says].verdict != "not run"]
    if lost := sum("agrees" not in (row.verdict, row.indication) for row in tested):
        text += f" Moving the optimum overturns {lost} of those that held ({len(tested)} tested)."
    elif tested:
        text += f" Moving the optimum overturns none of those that held ({len(tested)} tested)."
    return [text]


def tally(claims: pd.DataFrame) -> str:
    """One sentence that counts the `verdict`s, and the `indication`s of those claims that were not run in full."""
    n = claims["verdict"].value_counts()
    verbs = {verdict: words[int(n[verdict] > 1)] for verdict, words in _VERBS.items() if verdict in n}
    if list(verbs) == ["not run"]:
        return "The claim was not run." if len(claims) == 1 else f"None of the {len(claims)} claims was run."
    if "reduced size" in verbs:
        verbs["reduced size"] += f", where {_seeming(claims['indication'])}"
    if len(verbs) == 1:
        subject = {1: "The claim", 2: "Both claims"}.get(len(claims), f"All {len(claims)} claims")
        return f"{subject} {verbs.popitem()[1]}."
    return f"Of the {len(claims)} claims, {listing(f'{n[verdict]} {verb}' for verdict, verb in verbs.items())}."


def _seeming(indications: pd.Series) -> str:
    """`they seem to hold`, or `3 seem to hold and 14 to fail`."""
    hold, fail = (int((indications == kind).sum()) for kind in ("agrees", "differs"))
    if hold and fail:
        return f"{hold} {'seems' if hold == 1 else 'seem'} to hold and {fail} to fail"
    return f"{'it seems' if hold + fail == 1 else 'they seem'} to {'hold' if hold else 'fail'}"


def _claims(study: Study) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The paper's claims, and by their words the rows of their twins."""
    table = study.extra("claims", _TEXT)
    return table[~table["moved"]], {row.says: row for row in table[table["moved"]].itertuples()}


def _claim(row: Any) -> str:
    source = f" ({row.source})" if row.source else ""
    return f"Main conclusion: {row.says}{source}" if row.main else f"{row.says}{source}"


def _row(heading: str, row: Any) -> list[Cell]:
    measure = _MEASURES.get(row.measure, f"Mean of {row.measure.replace('_', ' ')}")
    scores = row.ours.replace("); ", ");\n")  # each on a line of its own, if it has a published one beside it
    return [
        Cell(heading, kind="long"),
        verdict_cell(row),
        Cell(row.evidence or MISSING, kind="long"),
        Cell(f"{measure}.\n{scores}" if scores else MISSING, kind="long lines"),
    ]


def tables(study: Study) -> list[Table]:
    """Every claim, also those without runs, each with its twin."""
    claims, twins = _claims(study)
    rows = []
    for row in claims.itertuples():
        rows.append(_row(_claim(row), row))
        if row.says in twins:
            rows.append(_row("The same with the optimum moved.", twins[row.says]))
    columns = [Column(title, numeric=False) for title in ("Claim", "Verdict", "Evidence", "Our measure, best first")]
    caption = "A claim is judged only when every run that it speaks of was made at full scale."
    return [Table("claims", TITLE, caption, columns, rows)] if rows else []
