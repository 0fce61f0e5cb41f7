"""A method that its sources do not pin down says so wherever its name stands."""

import pytest
import yaml
from project import STUDY

from surrobench.algorithms import METHODS
from surrobench.cli import main
from surrobench.study.bundled import ROOT
from surrobench.study.study import load_study

UNSURE = [name for name, method in METHODS.entries.items() if method.caveat]


@pytest.mark.parametrize("name", UNSURE)
def test_the_listing_the_page_and_a_study(name, tmp_path, capsys):
    main(["list"])
    assert METHODS[name].caveat in capsys.readouterr().out
    page = (ROOT / "docs/methods/rivals.md").read_text(encoding="utf-8")
    assert f"\n- `{name}` " in page.partition("do not pin the method down")[2]
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(STUDY | {"algorithms": {"Rival": name, "DE": "de"}}))
    (caution,) = load_study(tmp_path / "s.yaml").manifest.cautions
    assert caution.startswith("Rival is not pinned down")


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("optimize problem.yaml", "problem-results/report.html"),
        ("audit gpeme --dim 2 --budget 3 --runs 2 --cores 1", "audit-gpeme/index.html"),
    ],
)
def test_the_reports_of_an_optimization_and_of_an_audit(tmp_path, monkeypatch, words, page):
    monkeypatch.chdir(tmp_path)
    problem = {"variables": {"a": [0, 1]}, "minimize": "f", "function": "f.py:f", "budget": 3, "method": "gpeme"}
    (tmp_path / "problem.yaml").write_text(yaml.safe_dump(problem))
    (tmp_path / "f.py").write_text("def f(a):\n    return a\n")
    assert main(words.split()) == 0
    assert "gpeme is not pinned down" in (tmp_path / page).read_text(encoding="utf-8")
