"""What a wrong program scores: the starter's (1+1)-ES under the label of each paper's algorithm.

python benchmarks/impostor.py [DATA_DIR]    # SAPO is left out without the folder of the CEC 2017 data
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from surrobench.analysis.results import Results
from surrobench.analysis.verdicts import verdicts
from surrobench.core.run import run
from surrobench.inputs.published import read_all_published, split
from surrobench.study.bundled import ROOT, find_study
from surrobench.study.study import Study, load_study
from surrobench.system.plugins import load_user

LABELS = {"lsade": "LSADE-MQ", "esao": "ESAO", "sapo": "SAPO", "mgpmde": "MGPMDE"}
FEW_RUNS = 5
OUTCOMES = {
    "Agrees": ["agrees"],
    "Worse or better": ["worse", "better"],
    "Inconclusive": ["inconclusive"],
    "No evidence": ["no evidence"],
}


def published_cells(study: Study, label: str) -> pd.DataFrame:
    """The paper's final values for `label`, on the instances that we have."""
    cells = split(read_all_published(study.published))[0]
    return cells[(cells["algorithm"] == label) & (cells["metric"] == "") & (cells["instance"] != "unpublished")]


def impostor_runs(study: Study, label: str) -> pd.DataFrame:
    """The columns of runs.csv that a verdict reads, with the study's own budgets and seeds."""
    search = load_user("my_optimizer.py:search", ROOT / "workflow" / "starter")
    printed = set(published_cells(study, label)[["problem", "dim"]].itertuples(index=False, name=None))
    rows = []
    for algorithm, task in study.cells:
        if algorithm != label or (task.label, task.case.dim) not in printed:
            continue
        problem = task.case.build(task.case.arrays(study.data_dir))
        cell = {"algorithm": label, "problem": task.label, "dim": task.case.dim, "instance": str(task.case.instance)}
        optimum = np.nan if problem.optimum is None else problem.optimum
        for seed in range(study.runs):
            _, best, violation = np.reshape(run(search, problem, task.budget, seed).improvements, (-1, 3))[-1]
            outcome = {"best": best, "error": best - optimum, "violation": violation, "feasible": violation == 0}
            rows.append(cell | {"seed": seed, "budget": task.budget} | outcome)
    return pd.DataFrame(rows)


def score(study: Study, label: str, runs: pd.DataFrame) -> str:
    """A row of the table. A cell without a verdict counts by its indication."""
    manifest = study.manifest.model_copy(update={"comparisons": []})  # their checkpoints would need traces
    table = verdicts(Results(manifest, runs.reset_index(drop=True), None), published_cells(study, label))
    outcome = table["indication"].where(table["indication"] != "", table["verdict"])
    counts = [str(outcome.isin(names).sum()) for names in OUTCOMES.values()]
    passed = [f"{row.problem} D{row.dim} ({row.ratio:.2f})" for row in table[outcome == "agrees"].itertuples()]
    return f"| {' | '.join([label, str(table['runs'].max()), str(len(table)), *counts, ', '.join(passed)])} |"


def main(data_dir: Path | None) -> None:
    print(f"| Label | Runs | Cells | {' | '.join(OUTCOMES)} | Where it agrees (ratio) |")
    print(f"|---|--:|--:|{'--:|' * len(OUTCOMES)}---|")
    for name, label in LABELS.items():
        study = load_study(find_study(name), "full", data_dir)
        if any(task.stands_in for _, task in study.cells):
            continue
        runs = impostor_runs(study, label)
        print(score(study, label, runs))
        print(score(study, label, runs[runs["seed"] < FEW_RUNS]), flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(Path(sys.argv[1]) if sys.argv[1:] else None)
