import pandas as pd
import pytest

from surrobench.report.chapters.claims import tally
from surrobench.report.text import listing
from surrobench.report.verdicts import headline

SEEMS, SEEMS_NOT = ("reduced size", "agrees"), ("reduced size", "differs")


@pytest.mark.parametrize(
    ("claims", "sentence"),
    [
        ([("agrees", "")] * 2, "Both claims hold."),
        ([("not run", "")] * 3, "None of the 3 claims was run."),
        ([SEEMS], "The claim was tested only at reduced size, where it seems to hold."),
        ([SEEMS_NOT] * 2, "Both claims were tested only at reduced size, where they seem to fail."),
        (
            [("differs", ""), SEEMS, SEEMS_NOT, SEEMS_NOT, ("not run", "")],
            "Of the 5 claims, 1 fails, 1 was not run and 3 were tested only at reduced size, "
            "where 1 seems to hold and 2 to fail.",
        ),
    ],
)
def test_claims_are_counted_in_one_sentence(claims, sentence):
    assert tally(pd.DataFrame(claims, columns=["verdict", "indication"])) == sentence


@pytest.mark.parametrize(
    ("verdicts", "sentence"),
    [
        (["agrees"] * 3, "We reproduce all 3 published results."),
        (["agrees", "differs"], "We reproduce 1 of the 2 published results. Ours differ in 1."),
        (["worse", "not run"], "We reproduce none of the 2 published results. Ours are worse in 1; 1 was not run."),
        (["other instance"] * 2, "No verdict can be given on the 2 published results."),
        (["other instance", "not run"], "No verdict can be given on the 2 published results. We ran 1 of them."),
    ],
)
def test_cells_are_counted_without_saying_anything_twice(verdicts, sentence):
    assert headline(pd.DataFrame({"verdict": verdicts, "fitted": ""})) == sentence


def test_a_list_is_never_cut_for_a_single_item():
    assert listing("abc", 2) == "a, b and c"
    assert listing("abcd", 2) == "a, b and 2 more"
