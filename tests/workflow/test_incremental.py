"""The workflow runs what is new, and only that."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from project import RUNS, STUDY, Project

import surrobench as sb
from surrobench.study.bundled import ROOT

pytestmark = pytest.mark.slow


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def test_a_second_call_does_nothing_and_more_runs_or_algorithms_add_only_those(tmp_path):
    project = Project(tmp_path)
    assert project.ran(RUNS) == [("de", "0-1"), ("random-search", "0-1")]
    assert "Nothing to be done" in project.call(RUNS)
    project.write(runs=5)
    assert project.ran(RUNS) == [("de", "2-4"), ("random-search", "2-4")]
    project.write(runs=4, algorithms={"new": {"method": "de", "options": {"weight": 0.7}}, **STUDY["algorithms"]})
    assert project.ran(RUNS) == [("de", "0-3")]
    assert "Nothing to be done" in project.call(RUNS)
    expected = [sb.minimize(sb.problem("ackley", 3, 1), None, "de", 60, seed).fun for seed in range(4)]
    assert project.numbers().query("algorithm == 'DE'")["best"].tolist() == expected


def test_editing_code_reruns_what_executes_it_and_no_more(tmp_path):
    project = Project(tmp_path)
    sources = project.copy_sources()
    project.call()
    assert "Nothing to be done" in project.call()

    edit(sources / "algorithms/de/de.py", "    while True:", "    # A comment.\n\n    while True:")
    edit(sources / "core/evaluator.py", "The one door", "The only door")
    assert "Nothing to be done" in project.call()

    with (sources / "report/figures/style.py").open("a") as file:
        file.write("EDITED = True\n")
    plan = project.call("--dry-run")
    assert "draw_figures" in plan
    assert "run_block" not in plan
    assert "aggregate_runs" not in plan

    project.write(algorithms={"Random": "random-search", "Renamed": {"method": "de", "options": {"weight": 0.5}}})
    assert project.ran(RUNS) == []
    assert project.numbers()["algorithm"].tolist() == ["Random"] * 2 + ["Renamed"] * 2

    edit(sources / "algorithms/de/de.py", "children.f <= f", "children.f < f")
    assert project.ran(RUNS) == [("de", "0-1")]
    edit(sources / "operators/variation.py", "a + weight * (b - c)", "a + weight * (c - b)")
    assert project.ran(RUNS) == [("de", "0-1")]


def test_one_job_rebuilds_a_recorded_report_as_the_five_stages_do(tmp_path):
    project = Project(tmp_path)
    sources = project.copy_sources()
    shutil.copytree(ROOT / "results/_record/lsade-rules", sources.parents[1] / "results/_record/lsade-rules")
    page = "reports/lsade-rules/full/index.html"

    def files():
        found = tmp_path.glob("reports/lsade-rules/**/*.*")
        return {path: path.read_bytes() for path in found if path.suffix in (".csv", ".tex", ".png", ".md")}

    project.call(page, "--config", "scoreboard=true")
    assert not list(tmp_path.glob("results/lsade-rules/full/logs/*"))
    assert "Nothing to be done" in project.call(page, "--config", "scoreboard=true")
    rebuilt = files()
    assert len(rebuilt) > 10

    staged = [sys.executable, "-m", "surrobench", "run", "lsade-rules", page, "--scale", "full", "--recorded"]
    subprocess.run(staged, cwd=tmp_path, env=project.env, check=True, capture_output=True)
    assert len(list(tmp_path.glob("results/lsade-rules/full/logs/*"))) == 5
    assert files() == rebuilt


MIXED = {"algorithms": {"LSADE": "lsade", "DE": "de"}, "problems": [{"name": ["ackley", "cec2005_f10"], "dim": 10}]}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("one-core"), **MIXED)
    project.call(RUNS, "--cores", "1")
    return project.numbers()


def test_two_cores_give_the_numbers_of_one(tmp_path, undisturbed):
    project = Project(tmp_path, **MIXED)
    project.call(RUNS, "--cores", "2")
    pd.testing.assert_frame_equal(project.numbers(), undisturbed, check_exact=True)


def test_after_a_kill_the_next_call_finishes_with_the_same_numbers(tmp_path, undisturbed):
    project = Project(tmp_path, **MIXED)
    command = project.command(RUNS, "--cores", "1")
    process = subprocess.Popen(command, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL)
    while len(list(tmp_path.glob("results/_store/runs/*/0-1.npz"))) < 1:
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGSTOP)
    assert "another call is running" in project.call(RUNS, status=2)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert 1 <= len(project.ran(RUNS)) < 4
    pd.testing.assert_frame_equal(project.numbers(), undisturbed, check_exact=True)
