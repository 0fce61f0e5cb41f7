from statistics import fmean

import pytest
import yaml
from scipy.stats import spearmanr
from synthetic import runs_frame

from surrobench.analysis.claims import analyse
from surrobench.analysis.results import Results
from surrobench.study.study import load_study
from surrobench.system.errors import InputError

KS = range(1, 9)
STUDY = {
    "budget": 10,
    "runs": 3,
    "problems": [{"name": "zigzag2022_f1", "dim": 10, "instance": 0, "label": "k{k}", "grid": {"k": list(KS)}}],
    "algorithms": dict.fromkeys("abcd", "de"),
    "scales": {"quick": {"runs": 3}},
}
# a is best on every case, and alone solves k = 1; b has the lower mean, but c wins two runs of three.
CELLS = {
    (label, f"k{k}"): [k * value - 1 for value in values]
    for k in KS
    for label, values in {"a": [1, 1, 1], "b": [4, 4, 4], "c": [2, 2, 20], "d": [50, 50, 50]}.items()
}


@pytest.fixture
def judge(tmp_path):
    def judge(scale="full", cells=CELLS, more_runs=(), **claim):
        study = STUDY | {"more_runs": list(more_runs), "claims": [{"says": "So.", **claim}]}
        (tmp_path / "s.yaml").write_text(yaml.safe_dump(study))
        runs = runs_frame(cells)
        runs["seed"] = runs.groupby(["algorithm", "problem"]).cumcount()
        return analyse(Results(load_study(tmp_path / "s.yaml", scale).manifest, runs, None))["claims"].iloc[0]

    return judge


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"order": ["a", "b", "c", "d"]}, "agrees"),
        ({"order": ["a", "c", "b"]}, "differs"),
        ({"order": ["a", ["c", "b"]]}, "agrees"),
        ({"order": ["a", "c", "b"], "measure": "run_rank"}, "agrees"),
        ({"order": ["a", "d"], "measure": "rating"}, "agrees"),
        ({"order": ["d", "a"], "measure": "rating"}, "differs"),
        ({"order": ["a", "d"], "significant": True}, "agrees"),
        ({"order": ["a", "b"], "significant": True}, "differs"),
        ({"order": [1, 2.0], "among": "k", "measure": "unsolved"}, "agrees"),
        ({"order": [2, 3], "among": "k", "measure": "unsolved"}, "differs"),
        ({"between": [0.25, 0.25], "among": "k", "measure": "error", "where": {"k": 1}}, "differs"),
        ({"between": [0, 7], "measure": "error", "where": {"k": 1, "algorithm": ["a", "b", "c"]}}, "agrees"),
    ],
)
def test_verdicts(judge, claim, verdict):
    assert judge(**claim)["verdict"] == verdict


@pytest.mark.parametrize(("theirs", "verdict"), [([1, 3, 2, 4], "agrees"), ([2, 1, 4, 3], "differs")])
def test_published_values_are_compared_by_their_order(judge, theirs, verdict):
    row = judge(values=dict(zip("abcd", theirs, strict=True)))
    assert row["verdict"] == verdict
    assert f"{spearmanr([1, 2, 3, 4], theirs).statistic:.2f}" in row["evidence"]


def test_the_main_claim_is_marked_even_without_runs(judge):
    assert not judge(order=["a", "b"])["main"]
    assert judge(cells={("c", "k1"): [1]}, order=["a", "b"], main=True)[["verdict", "main"]].tolist() == [
        "not run",
        True,
    ]


def test_the_further_runs_of_a_cell_neither_weigh_in_a_claim_nor_make_up_for_missing_ones(judge):
    more_runs = [{"runs": 6, "algorithms": "a", "problems": "k1"}]
    cells = CELLS | {("a", "k1"): [0, 0, 0, 1e6, 1e6, 1e6]}
    assert judge(cells=cells, more_runs=more_runs, order=["a", "b"], measure="best")["verdict"] == "agrees"
    del cells["a", "k8"]
    assert judge(cells=cells, more_runs=more_runs, order=["a", "b"])["verdict"] == "reduced size"


def test_a_case_with_fewer_runs_counts_as_much_in_the_ranks_of_runs(judge):
    cells = {("a", "k1"): [1, 1, 1], ("b", "k1"): [2, 2, 2]}
    cells |= {(label, problem): [value] for label, value in (("a", 2), ("b", 1)) for problem in ("k2", "k3")}
    assert judge(cells=cells, order=["b", "a"], measure="run_rank")["ours"] == "b: 1.333; a: 1.667"


@pytest.mark.parametrize(
    ("missing", "outcome"), [(["k2", "k3", "k4", "k5", "k6", "k7", "k8"], "agrees"), (["k1"], "agrees"), ([], "")]
)
def test_a_part_compares_algorithms_only_on_the_cases_that_all_of_them_ran(judge, missing, outcome):
    cells = {cell: values for cell, values in CELLS.items() if cell[0] != "b" or cell[1] not in missing}
    row = judge(cells=cells, order=["a", "b"], measure="best", where={"algorithm": ["a", "b"]})
    k = fmean(k for k in KS if f"k{k}" not in missing)
    assert (row["indication"], row["ours"]) == (outcome, f"a: {k - 1:g}; b: {4 * k - 1:g}")


def test_a_cell_with_fewer_runs_counts_as_much_in_a_mean(judge):
    cells = {("a", "k1"): [0, 0, 0], ("a", "k2"): [8], ("b", "k1"): [3], ("b", "k2"): [3, 3, 3]}
    row = judge(cells=cells, order=["a", "b"], measure="best")
    assert (row["indication"], row["ours"]) == ("differs", "b: 3; a: 4")


def test_a_part_gives_only_an_indication(judge):
    part = {key: values for key, values in CELLS.items() if key[1] != "k8"}
    for row in (judge(cells=part, order=["a", "b"]), judge("quick", order=["a", "b"])):
        assert (row["verdict"], row["indication"]) == ("reduced size", "agrees")
    assert judge(cells=part, order=["a", "b"], where={"k": 8})["verdict"] == "not run"
    assert judge(cells=part, order=["a", "b"], where={"k": 7})["verdict"] == "agrees"


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({}, "exactly one of"),
        ({"order": ["a", "e"]}, "algorithm 'e'"),
        ({"order": ["a", "a"]}, "twice"),
        ({"order": ["a", "b"], "where": {"kk": 1}}, "key 'kk'"),
        ({"order": ["a", "b"], "where": {"k": 9}}, "k '9'"),
        ({"order": ["a", "b"], "measure": "ranks"}, "'rank'"),
        ({"order": [1, 2], "among": "k"}, "compares algorithms"),
        ({"order": ["a", "b"], "measure": "area"}, "needs runtimes"),
        ({"order": ["a", "b"], "measure": "error", "significant": True}, "significant needs"),
        ({"between": [2, 1]}, "lower limit first"),
    ],
)
def test_mistakes(judge, claim, message):
    with pytest.raises(InputError, match=message):
        judge(**claim)
