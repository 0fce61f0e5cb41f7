import json
from pathlib import Path

import numpy as np
import pytest

from surrobench.core.targets import TARGETS
from surrobench.study import store
from surrobench.study.bundled import find_study
from surrobench.study.plan import Plan
from surrobench.study.settings import plan_workflow
from surrobench.study.study import load_study
from surrobench.system.errors import InputError


def run_with(trace):
    return store.Run(0, 10, 0, 1.0, {}, np.zeros(2), trace)


def test_a_thinned_trace_is_exact_at_round_counts():
    spent = np.unique(np.random.default_rng(0).integers(1, 10**7, 50_000)).astype(float)
    trace = np.column_stack([spent, 1 / spent, 0 * spent])
    thin, moments = store.thinned(trace, 10**7), np.array([1, 300, 25_000, 1_230_000, 10**7])
    assert len(thin) <= store.MAX_TRACE
    assert (run_with(thin).best_after(moments) == run_with(trace).best_after(moments)).all()


def test_a_thinned_trace_keeps_the_first_feasible_hit_of_each_target():
    spent = np.unique(np.random.default_rng(1).integers(1, 10**7, 50_000)).astype(float)
    f = 3 + np.geomspace(1e3, 2e-7, len(spent))
    violation = np.maximum(100 - np.arange(len(spent)), 0)
    trace = np.column_stack([spent, np.where(violation > 0, 3.0, f), violation])
    thin = store.thinned(trace, 10**7, 3.0)
    expected = [spent[(f - 3 <= target) & (violation == 0)].min(initial=np.inf) for target in TARGETS]
    assert len(thin) <= store.MAX_TRACE
    assert run_with(thin).runtimes(3.0).tolist() == expected
    assert np.isinf(expected).sum() == 7
    assert run_with(store.thinned(trace, 10**7)).runtimes(3.0).tolist() != expected


def test_a_target_is_reached_on_equality_and_never_without_a_point_or_an_optimum():
    assert run_with(np.array([[4, 1.0, 0]])).runtimes(0.0).tolist() == [4] * 11 + [np.inf] * 40
    assert np.isinf(run_with(np.empty((0, 3))).runtimes(0.0)).all()
    assert np.isnan(run_with(np.array([[4, 1.0, 0]])).runtimes(None)).all()


def test_format_1_opens(tmp_path):
    runs = [{"seed": seed, "evaluations": 9, "failures": 1, "seconds": 0.5, "figures": {"a": 2.0}} for seed in (4, 5)]
    header = json.dumps({"format": 1, "job": {}, "optimum": None, "versions": {}, "runs": runs}).encode()
    arrays = {"x": np.eye(2), "trace": [[1, 7.0, 2], [3, 8, 0], [2, 5, 0]], "trace_lengths": [2, 1]}
    np.savez(tmp_path / "4-5.npz", header=np.frombuffer(header, np.uint8), **arrays)
    first, second = store.read_runs(tmp_path / "4-5.npz")[1]
    assert (second.seed, second.failures, second.figures, second.x.tolist()) == (5, 1, {"a": 2}, [0, 1])
    assert first.best_after(np.array([2, 9])).tolist() == [[7, 2], [8, 0]]
    assert second.best_after(np.array([1, 9])).tolist() == [[np.inf, np.inf], [5, 0]]


def test_damaged_and_newer_files_are_named(tmp_path):
    path = tmp_path / "0-1.npz"
    store.write_runs(path, {"format": store.FORMAT + 1}, [run_with(np.zeros((0, 3)))])
    with pytest.raises(InputError, match="needs a newer surrobench"):
        store.read_runs(path)
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(InputError, match=r"0-1\.npz: the file is damaged"):
        store.read_runs(path)


def test_studies_share_runs_whatever_their_labels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = Plan([load_study(find_study(name), "quick") for name in ("lsade", "lsade-ablation")])
    assert set(plan.run_files("lsade")) <= set(plan.run_files("lsade-ablation"))


def test_a_folder_without_a_recorded_studys_data_still_gets_its_report(tmp_path):
    study = load_study(find_study("hc12"), "full", tmp_path, official=True)
    with pytest.raises(InputError, match="data_dir"):
        Plan([study], root=tmp_path)
    plan = Plan([], root=tmp_path)
    plan.show(study)
    assert plan.layout("hc12", "full")["manifest"]["recorded_runs"] == 26_000


def test_a_part_runs_only_itself_and_keeps_what_is_stored(tmp_path, monkeypatch):
    def cells(**only):
        layout = plan_workflow({"study": "lsade", "scale": "full", "only": only}).layout("lsade")
        assert layout["manifest"]["planned_runs"] == 55 * 20 + 200
        for file in (Path(file) for cell in layout["cells"] for file in cell["files"]):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch()
        return {(cell["algorithm"], cell["dim"]): cell["runs"] for cell in layout["cells"]}

    monkeypatch.chdir(tmp_path)
    assert cells(dim="30", algorithms="LSADE-C") == {("LSADE-C", 30): 20}
    assert cells(dim=30, runs="3") == {("LSADE-C", 30): 20, ("LSADE-MQ", 30): 3}
    with pytest.raises(InputError, match="only: unknown algorithm 'LSADE-Q'; did you mean 'LSADE-MQ'"):
        cells(algorithms="LSADE-Q")


def test_a_gap_in_the_store_is_filled_and_no_more(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = load_study(find_study("lsade"), "full")
    folder = Path(Plan([study]).run_files("lsade")[0]).parent
    folder.mkdir(parents=True)
    (folder / "5-11.npz").touch()
    files = Plan([study]).layout("lsade")["cells"][0]["files"]
    assert [Path(file).stem for file in files] == ["0-4", "5-11", "12-19"]
